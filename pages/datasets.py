"""Data sets: each set's story and four charts, its paper's figures beside ours, and its values."""

from functools import partial

import streamlit as st

import lifetimes_core as lc
from lifetimes_core.samples.unbundled import unbundled_sets
from pages.widgets.data_input.chooser import bundled_data
from pages.widgets.datasets.choice import choose_dataset
from pages.widgets.datasets.overview import Opened, show_overview, show_values
from pages.widgets.datasets.paper import show_published
from pages.widgets.datasets.unbundled import ask_for_values
from pages.widgets.shared.frame import as_text, reporting_errors, start_page
from pages.widgets.shared.links import link_to
from pages.widgets.shared.sections import on_request


def show_links(opened: Opened) -> None:
    dataset, data = opened
    # Values that a visitor gave are already on the other pages.
    query = {"dataset": dataset.name} if data.dataset else {}
    with st.container(horizontal=True):
        link_to("Ask more of these data on Fit", "pages/fit.py", query)
        if dataset.in_time_order:
            link_to("Look for a trend in the gaps", "pages/repairable.py", query)
        if dataset.covariates:
            link_to("See what affects the lifetimes", "pages/compare.py", query)


start_page("Data sets")
picker, words = st.columns([2, 3], gap="medium")
with picker:
    name = choose_dataset()
unbundled = unbundled_sets().get(name)
about = unbundled or lc.load_dataset(name)
picker.caption(f"Source: {as_text(about.source)}")
words.markdown(as_text(about.story))

opened = (
    ask_for_values(unbundled) if unbundled else Opened(lc.load_dataset(name), bundled_data(name))
)
if opened:
    with st.container(gap="xsmall"), reporting_errors():
        show_overview(opened)
    if opened.dataset.published:
        st.subheader("The paper's figures beside ours", anchor=False)
        show_published(*opened)
    show_links(opened)
    on_request("The values", "dataset_values", partial(show_values, opened))
