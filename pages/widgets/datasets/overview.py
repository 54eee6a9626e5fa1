"""A data set's four charts, with what the data say of the hazard, and its values."""

from typing import NamedTuple

import pandas as pd
import streamlit as st

from lifetimes_core import MODELS
from lifetimes_core.analyses.data import Data
from lifetimes_core.analyses.fit.options import FitOptions
from lifetimes_core.analyses.fit.sections import chart_notes
from lifetimes_core.notes import worded
from lifetimes_core.plots.fit_parts import curves_of
from lifetimes_core.samples.datasets import Dataset, load_table
from pages.widgets.data_input.summary import show_summary
from pages.widgets.fit.answer import show_course, show_plateau
from pages.widgets.fit.links import fit_links
from pages.widgets.fit.model_names import model_label
from pages.widgets.fit.state import result_of
from pages.widgets.shared.downloads import table_downloads
from pages.widgets.shared.four_charts import display_controls, offer_pp_plots, show_four_charts
from pages.widgets.shared.frame import as_text
from pages.widgets.shared.sections import show_blocks
from pages.widgets.state.page_state import ViewState

_WITHOUT_A_PAPER = ("exponential", "weibull", "lognormal")
_COLUMN_MEANINGS = {
    "event": "event is 1 where the time is a failure, and 0 where it is censored.",
    "entry": "entry is the age at which a unit came under observation.",
    "count": "count units failed between lower and upper; with no upper, they outlived lower.",
}


class Opened(NamedTuple):
    dataset: Dataset
    data: Data


def show_overview(opened: Opened) -> None:
    dataset, data = opened
    usual = [fit.model for fit in dataset.published.fits] if dataset.published else _WITHOUT_A_PAPER
    drawn = tuple(dict.fromkeys(filter(None, [*usual, dataset.suits])))
    state = ViewState(f"datasets_{dataset.name}", FitOptions(drawn=drawn))
    result = result_of(data, state.options)
    # The charts do not wait for the sentence above them.
    course = st.container(gap=None)
    with st.container(horizontal=True, vertical_alignment="center"):
        models = state.control("drawn")(
            st.multiselect,
            "Models in the charts",
            MODELS,
            format_func=model_label,
            placeholder="Add models to the charts",
            label_visibility="collapsed",
            select_all=False,
            wrap=False,
        )
        display_controls(state.control)
    with st.container(gap=None):
        fits = [result.single_fit(name) for name in models]
    show_four_charts(result, curves_of(fits))
    with course:
        show_course(result)
    with st.container(width=480):
        show_blocks(result.summary.shapes)
    show_plateau(result)
    if dataset.in_time_order:
        st.caption(
            "This treats the gaps as independent. The paper fits a geometric process, in which "
            "each gap tends to be a fixed multiple of the last."
        )
    for fit in fits:
        if fit.status != "converged":
            st.caption(as_text(f"{fit.model.label}: {worded(fit.message, data.terms)}"))
    show_blocks(chart_notes(result))
    offer_pp_plots(result, curves_of(fits))
    if dataset.suits:
        with st.container(horizontal=True):
            fit_links(result.single_fit(dataset.suits))


def show_values(opened: Opened) -> None:
    dataset, data = opened
    show_summary(data)
    table = load_table(dataset.name) if data.dataset else pd.DataFrame({"time": data.sample.time})
    st.dataframe(table, hide_index=True, height=320, width="content", placeholder="")
    if meanings := [text for column, text in _COLUMN_MEANINGS.items() if column in table]:
        st.caption(" ".join(meanings))
    table_downloads(table, dataset.name, f"{dataset.title} ({dataset.unit}). {dataset.source}")
