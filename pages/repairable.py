"""Machines that are repaired: whether they are wearing out, and when they will fail next."""

import streamlit as st

from pages.widgets.repairable.choices import PAGE, TAB, VIEW_IN_URL
from pages.widgets.repairable.data import choose_history
from pages.widgets.repairable.fleet import show_fleet
from pages.widgets.repairable.history import show_history
from pages.widgets.shared.frame import start_page
from pages.widgets.shared.saved import open_analysis_button

SIMULATOR = "Simulator"

start_page("Repairable systems")
if view := VIEW_IN_URL.followed().get("view"):
    st.session_state.update({TAB: view, "simulating": view == SIMULATOR})
if st.session_state.get("choices_to_apply"):
    st.session_state["simulating"] = False

with st.container(horizontal=True, vertical_alignment="center"):
    st.markdown(
        "Is a machine, or a fleet, wearing out? The **gaps** between failures tell.",
        width="stretch",
    )
    simulating = st.toggle(
        "Simulate a machine instead", key="simulating", on_change=VIEW_IN_URL.keep, args=({},)
    )
    open_analysis_button(PAGE)

if simulating:
    from pages.widgets.repairable.simulator import show_simulator

    VIEW_IN_URL.keep({"view": SIMULATOR})
    show_simulator()
elif data := choose_history():
    (show_fleet if data.fleet else show_history)(data)
