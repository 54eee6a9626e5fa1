"""The chosen model by every method of estimation."""

from collections.abc import Callable
from functools import partial

import pandas as pd
import plotly.graph_objects as go
import streamlit as st

from lifetimes_core import METHODS
from lifetimes_core.explain.by_method import fit_by_every_method, methods_table
from lifetimes_core.explain.wording import fit_label
from lifetimes_core.formatting import listed
from lifetimes_core.plots.fit_overview import cdf_figure, density_figure
from pages.widgets.fit.analysis import Analysis
from pages.widgets.fit.controls import MANY_ROWS
from pages.widgets.shared.frame import as_text
from pages.widgets.shared.result_table import show_table


def show(analysis: Analysis) -> None:
    fit, sample = analysis.chosen or analysis.fit, analysis.data.sample
    st.markdown(f"**{as_text(fit_label(fit))}**, fitted by each of {len(METHODS)} methods.")
    slow = sample.is_complete and sample.n > MANY_ROWS
    key = f"fit_all_methods_{analysis.data.key[:12]}"
    if slow and not st.toggle("Fit them all. With this many units it may take minutes.", key=key):
        return
    fits = analysis.of_fit(
        "methods",
        "Fitting by every method",
        lambda progress: fit_by_every_method(sample, fit.model, fit.fixed, progress),
    )
    if not sample.is_complete:
        others = listed((method.title for name, method in METHODS.items() if name != "mle"), 10)
        st.info(
            f"Only maximum likelihood is defined for censored times and late entry. {others} "
            "need every unit's exact lifetime."
        )
        fits = {"mle": fits["mle"]}
    table = analysis.of_fit("methods table", "Scoring the fits", lambda _: methods_table(fits))
    show_table(table, "methods")
    st.caption(
        as_text(
            "−ℓ is minus the log-likelihood. KS, W* and A* measure the gap between model and "
            "data. Lower is better in each, but maximum likelihood wins on −ℓ by design."
        )
    )
    curves = {
        METHODS[name].title: f.distribution for name, f in fits.items() if f.status != "failed"
    }
    if len(curves) > 1:
        for column, name, draw in zip(
            st.columns(2), ("pdf", "cdf"), (density_figure, cdf_figure), strict=True
        ):
            with column:
                analysis.chart(
                    f"methods_{name}",
                    None,
                    partial(_tall, draw, sample, curves, None, analysis.axis),
                )
    with st.expander("What each method does"):
        rows = [(method.title, method.description) for method in METHODS.values()]
        show_table(pd.DataFrame(rows, columns=["Method", "What it does"]))


def _tall(draw: Callable[..., go.Figure], *drawing: object) -> go.Figure:
    """With room for a legend of ten."""
    return draw(*drawing).update_layout(height=480)
