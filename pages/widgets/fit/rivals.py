"""The four charts of a paper, for the answer or for models of the visitor's choosing."""

from collections.abc import Sequence

import pandas as pd
import streamlit as st

import lifetimes_core as lc
from lifetimes_core.arrays import Progress
from lifetimes_core.explain.calculator import label_of
from lifetimes_core.explain.wording import PAPER_COLUMNS, paper_table
from lifetimes_core.plots.fit_average import curve_of
from lifetimes_core.plots.fit_parts import Curves, curves_of
from pages.widgets.data_input.chosen import ChosenData
from pages.widgets.fit.analysis import Analysis
from pages.widgets.fit.model_names import by_family, with_family
from pages.widgets.fit.state import control, current, update
from pages.widgets.shared.four_charts import Display, kept_styles, show_four_charts
from pages.widgets.shared.remembered import remembered
from pages.widgets.shared.result_table import SCORE_MEANINGS, show_grid


def papers_models(data: ChosenData) -> tuple[str, ...]:
    published = lc.load_dataset(data.dataset).published if data.dataset else None
    is_of_lifetimes = published and not published.geometric_process
    return tuple(fit.model for fit in published.fits) if published and is_of_lifetimes else ()


def show_rivals(analysis: Analysis, display: Display) -> None:
    data, drawn, method = analysis.data, analysis.choices.drawn, analysis.choices.method
    _picker(data, drawn)
    curves, table, sample, source = {}, None, data.sample, analysis.source
    if not (drawn and analysis.is_averaged):
        curves[label_of(source)] = analysis.of_answer(
            "curve", "Drawing", lambda _: curve_of(source)
        )
    if drawn:

        def fit_them(progress: Progress) -> tuple[Curves, pd.DataFrame]:
            comparison = lc.compare(sample, drawn, method, progress)
            return curves_of(comparison.fits[name] for name in drawn), paper_table(comparison)

        theirs, table = remembered(data, ("drawn", drawn, method), "Fitting", fit_them)
        curves |= theirs
    show_four_charts(data, curves, kept_styles(data, curves, "fit"), display)
    if table is not None:
        caption = f"Estimates by {lc.METHODS[method].title} and goodness of fit: {data.name}"
        show_grid(table, "models", SCORE_MEANINGS, PAPER_COLUMNS, caption, PAPER_COLUMNS)


def _picker(data: ChosenData, drawn: tuple[str, ...]) -> None:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        st.multiselect(
            "Models to compare, in these charts and in a table",
            by_family(drawn),
            format_func=with_family,
            placeholder="Choose models",
            filter_mode="contains",
            select_all=False,
            **control("drawn", list(drawn), _draw),
        )
        if (theirs := papers_models(data)) and theirs != drawn:
            st.button("The paper's models", on_click=_draw, args=(theirs,))


def _draw(names: Sequence[str]) -> None:
    # An average of the visitor's models follows the list.
    averaged = tuple(names) if current().averaged and len(names) > 1 else ()
    update(drawn=tuple(names), averaged=averaged)
