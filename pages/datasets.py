"""Data sets: each set's story and answer, its paper's figures beside ours, and its values."""

import streamlit as st

import lifetimes_core as lc
from lifetimes_core.samples.unbundled import unbundled_sets
from pages.widgets.data_input.chooser import bundled_data
from pages.widgets.datasets.choice import choose_dataset
from pages.widgets.datasets.tabs import Opened, show_tabs
from pages.widgets.datasets.unbundled import ask_for_values
from pages.widgets.fit.answer import show_answer
from pages.widgets.shared.frame import as_text, start_page
from pages.widgets.shared.links import link_to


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
    if opened.dataset.in_time_order:
        st.caption(
            "This answer treats the gaps as independent. The paper fits a geometric process, in "
            "which each gap tends to be a fixed multiple of the last."
        )
    show_answer(opened.data, "survival" if opened.dataset.case_of == "plateau" else "hazard")
    show_links(opened)
    show_tabs(opened)
