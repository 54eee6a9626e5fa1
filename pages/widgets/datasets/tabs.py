"""What follows a set's answer: its paper, single models on it, and its values."""

from typing import NamedTuple

import pandas as pd
import streamlit as st

from lifetimes_core import MODELS
from lifetimes_core.plots.fit_parts import curves_of
from lifetimes_core.samples.datasets import Dataset, load_table
from pages.widgets.data_input.chooser import ChosenData
from pages.widgets.data_input.summary import show_summary
from pages.widgets.datasets.paper import show_published
from pages.widgets.fit.analysis import single_fit
from pages.widgets.fit.links import fit_links
from pages.widgets.fit.model_names import model_label
from pages.widgets.shared.downloads import table_downloads
from pages.widgets.shared.four_charts import (
    display_options,
    kept_styles,
    show_chart_notes,
    show_four_charts,
)
from pages.widgets.shared.frame import as_text
from pages.widgets.shared.tabs import show_open_tab

_WITHOUT_A_PAPER = ("exponential", "weibull", "lognormal")
_COLUMN_MEANINGS = {
    "event": "event is 1 where the time is a failure, and 0 where it is censored.",
    "entry": "entry is the age at which a unit came under observation.",
    "count": "count units failed between lower and upper; with no upper, they outlived lower.",
}


class Opened(NamedTuple):
    dataset: Dataset
    data: ChosenData


def _models(opened: Opened) -> None:
    dataset, data = opened
    usual = [fit.model for fit in dataset.published.fits] if dataset.published else _WITHOUT_A_PAPER
    with st.container(horizontal=True, vertical_alignment="center"):
        models = st.multiselect(
            "Models in the charts",
            list(MODELS),
            default=[*usual, dataset.suits] if dataset.suits else usual,
            format_func=model_label,
            key=f"datasets_models_{dataset.name}",
            placeholder="Add models to the charts",
            label_visibility="collapsed",
            select_all=False,
            wrap=False,
            persist_state="session",
        )
        display = display_options(data)
    with st.container(gap="xsmall"):
        with st.container(gap=None):
            fits = [single_fit(data, name) for name in models]
        curves = curves_of(fits)
        show_four_charts(data, curves, kept_styles(data, curves, "datasets"), display)
        for fit in fits:
            if fit.status != "converged":
                st.caption(as_text(f"{fit.model.label}: {fit.message}"))
        show_chart_notes(data)
    if dataset.suits:
        with st.container(horizontal=True):
            fit_links(single_fit(data, dataset.suits))


def _values(opened: Opened) -> None:
    dataset, data = opened
    show_summary(data)
    table = load_table(dataset.name) if data.dataset else pd.DataFrame({"time": data.sample.time})
    st.dataframe(table, hide_index=True, height=320, width="content", placeholder="")
    if meanings := [text for column, text in _COLUMN_MEANINGS.items() if column in table]:
        st.caption(" ".join(meanings))
    table_downloads(table, dataset.name, f"{dataset.title} ({dataset.unit}). {dataset.source}")


def show_tabs(opened: Opened) -> None:
    tabs = {"Single models": _models, "The values": _values}
    if opened.dataset.published:
        tabs = {"The paper's figures beside ours": lambda opened: show_published(*opened), **tabs}
    # Sets with and without a paper have other tabs, and so each kind keeps its own choice.
    show_open_tab(tabs, opened, "paper_set" if opened.dataset.published else "plain_set")
