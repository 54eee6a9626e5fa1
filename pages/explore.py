"""Explore: move a model's parameters and watch its curves."""

import streamlit as st

from pages.widgets.explore import tabs as explore_tabs
from pages.widgets.explore import toolbar as explore_toolbar
from pages.widgets.explore.explorer import current_view, show_explorer
from pages.widgets.shared.frame import reporting_errors, start_page

TABS = {
    "Formulas": explore_tabs.formulas,
    "Measures": explore_tabs.measures,
    "Moments and entropy": explore_tabs.moments,
    "Skewness and kurtosis": explore_tabs.surfaces,
    "Remaining life": explore_tabs.remaining_life,
    "TTT and inequality": explore_tabs.inequality,
    "Order statistics": explore_tabs.order_statistics,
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

    show_explorer(view)

    # Streamlit forgets a widget on another page, so the open tab is noted apart from it.
    st.session_state.setdefault("explore_tab", st.session_state.get("explore_last_tab", "Formulas"))
    tabs = st.tabs(list(TABS), key="explore_tab", on_change="rerun")
    for tab, (title, show) in zip(tabs, TABS.items(), strict=True):
        if tab.open:
            st.session_state["explore_last_tab"] = title
            with tab, reporting_errors():
                show(view)


start_page("Explore")
explore()
