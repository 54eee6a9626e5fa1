"""Explore: move a model's parameters and watch its curves."""

import streamlit as st

from pages.widgets.explore import toolbar
from pages.widgets.explore.builder import builder_button, show_builder
from pages.widgets.explore.explorer import current_view, follow_link, show_explorer
from pages.widgets.explore.paper import for_a_paper
from pages.widgets.explore.tabs import formulas, show_properties
from pages.widgets.shared.frame import reporting_errors, start_page
from pages.widgets.state.page_state import show_open_tab

TABS = {"Formulas": formulas, "Properties": show_properties, "For a paper": for_a_paper}


# A fragment, so that releasing a slider does not redraw the frame around it.
@st.fragment
def explore() -> None:
    view = current_view()

    with st.container(horizontal=True, vertical_alignment="center"):
        toolbar.model_picker(view)
        builder_button()
        toolbar.share_menu(view)
        toolbar.fit_link(view)
        toolbar.projector_switch(view)

    # Always there, so that the sliders keep their place when the panel comes and goes.
    with st.container():
        show_builder(view)
    with reporting_errors():
        show_explorer(view)
        if not view.projected:
            show_open_tab(TABS, view, "explore")


start_page("Explore")
follow_link()
explore()
