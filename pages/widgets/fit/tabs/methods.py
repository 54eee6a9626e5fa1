"""One model by every method of estimation."""

from collections.abc import Callable
from functools import partial

import pandas as pd
import plotly.graph_objects as go
import streamlit as st

from lifetimes_core import METHODS, Fit
from lifetimes_core.explain.adequacy import QUICK_REPLICATES
from lifetimes_core.explain.by_method import fit_by_every_method, methods_table
from lifetimes_core.explain.wording import fit_label
from lifetimes_core.plots.fit_overview import cdf_figure, density_figure
from pages.widgets.fit.analysis import Analysis, fit_key
from pages.widgets.fit.state import MANY_ROWS
from pages.widgets.shared.remembered import remembered
from pages.widgets.shared.result_table import show_table
from pages.widgets.workers.priority import Priority


def show_methods(analysis: Analysis, fit: Fit) -> None:
    data, sample, which = analysis.data, analysis.data.sample, fit_key(fit)
    st.markdown(f"**By each of {len(METHODS)} estimators**")
    if not sample.is_complete:
        st.caption(analysis.say("All but maximum likelihood need every unit's exact lifetime."))
        return
    # A long wait that was asked of one fit must not start for the next.
    key = f"{data.key}_{fit.model.name}"
    if sample.n > MANY_ROWS and not st.toggle(
        "Fit them all: it may take minutes", key=f"all_{key}"
    ):
        return
    fits = remembered(
        data,
        ("methods", which),
        "Fitting by every method",
        lambda progress: fit_by_every_method(sample, fit.model, fit.fixed, progress),
        Priority.RANKING,
    )
    slot = st.container()
    replicates = analysis.choices.bootstrap or QUICK_REPLICATES
    label = f"Add bootstrap KS p-values, from {replicates:,} samples. The textbook ones run large."
    replicates *= st.toggle(label, key=f"methods_bootstrap_{key}")
    with slot:
        table = remembered(
            data,
            ("methods table", which, replicates),
            "Scoring the fits",
            lambda progress: methods_table(fits, replicates, progress),
            Priority.RANKING,
        )
        caption = f"{fit_label(fit)} by each estimator: {data.name}"
        show_table(table, "methods", caption, [h for h in table if h not in ("Result", "Note")])
    panel = st.expander(
        "The estimators' curves, and what each does", key="fit_curves", on_change="rerun"
    )
    if panel.open:
        with panel:
            _curves(analysis, fits, which)


def _curves(analysis: Analysis, fits: dict[str, Fit], which: object) -> None:
    curves = {
        METHODS[name].title: f.distribution for name, f in fits.items() if f.status != "failed"
    }
    figures = {"pdf": density_figure, "cdf": cdf_figure}
    for column, (name, draw) in zip(st.columns(2), figures.items(), strict=True):
        with column:
            drawing = partial(_tall, draw, analysis.data.sample, curves, None, analysis.axis)
            analysis.chart(f"methods_{name}", which, drawing)
    rows = [(method.title, method.description) for method in METHODS.values()]
    show_table(pd.DataFrame(rows, columns=["Method", "What it does"]))


def _tall(draw: Callable[..., go.Figure], *drawing: object) -> go.Figure:
    """With room for a legend of ten."""
    return draw(*drawing).update_layout(height=480)
