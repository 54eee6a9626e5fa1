"""The four charts of a paper, for the answer or for models of the visitor's choosing."""

import streamlit as st

import lifetimes_core as lc
from lifetimes_core.analyses.data import Data
from lifetimes_core.analyses.fit.result import FitResult
from lifetimes_core.analyses.fit.sections import models_table
from pages.widgets.fit.model_names import by_family, with_family
from pages.widgets.fit.state import STATE
from pages.widgets.shared.four_charts import offer_pp_plots, show_four_charts
from pages.widgets.shared.result_table import SCORE_MEANINGS, show_grid


def papers_models(data: Data) -> tuple[str, ...]:
    published = lc.load_dataset(data.dataset).published if data.dataset else None
    is_of_lifetimes = published and not published.geometric_process
    return tuple(fit.model for fit in published.fits) if published and is_of_lifetimes else ()


def show_model_comparison(result: FitResult) -> None:
    drawn = result.options.drawn
    with st.container(horizontal=True, vertical_alignment="bottom"):
        STATE.control("drawn", on_change=_draw)(
            st.multiselect,
            "Models to compare, in these charts and in a table",
            by_family(result.options.named),
            format_func=with_family,
            placeholder="Choose models",
            filter_mode="contains",
            select_all=False,
        )
        if (theirs := papers_models(result.data)) and theirs != drawn:
            st.button("The paper's models", on_click=_draw, args=(theirs,))
    show_four_charts(result, result.drawn[0])
    if table := models_table(result):
        show_grid(
            table.frame, table.name, SCORE_MEANINGS, table.columns, table.caption, table.columns
        )
    offer_pp_plots(result, result.drawn[0])


def _draw(names: tuple[str, ...]) -> None:
    # An average of the visitor's models follows the list.
    averaged = names if STATE.options.averaged and len(names) > 1 else ()
    STATE.change({"drawn": names, "averaged": averaged})
