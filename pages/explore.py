"""Explore: move a model's parameters and watch its curves."""

import streamlit as st

from pages.widgets.explore import tabs as explore_tabs
from pages.widgets.explore import toolbar as explore_toolbar
from pages.widgets.explore.explorer import current_view, show_explorer
from pages.widgets.shared.frame import start_page
from pages.widgets.state.page_state import show_open_tab

TABS = {
    "Formulas": explore_tabs.formulas,
    "Measures": explore_tabs.measures,
    "Moments and entropy": explore_tabs.moments,
    "Skewness and kurtosis": explore_tabs.surfaces,
    "Remaining life": explore_tabs.remaining_life,
    "TTT and inequality": explore_tabs.inequality,
    "Order statistics": explore_tabs.order_statistics,
    "Figure for a paper": explore_tabs.figure,
}


# A fragment, so that releasing a slider does not redraw the frame around it.
@st.fragment
def explore() -> None:
    view = current_view()

    with st.container(horizontal=True, vertical_alignment="center"):
        explore_toolbar.model_picker(view)
        explore_toolbar.model_builder()
        explore_toolbar.share_menu(view)
        explore_toolbar.fit_link(view.d.model)
        explore_toolbar.projector_switch(view)

    show_explorer(view)
    if not view.projected:
        show_open_tab(TABS, view, "explore")


start_page("Explore")
explore()
