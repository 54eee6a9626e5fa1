"""Machines that are repaired: whether they are wearing out, and when they will fail next."""

import streamlit as st

from pages.widgets.repairable.choices import STATE, VIEW_IN_URL
from pages.widgets.repairable.data import choose_history
from pages.widgets.repairable.fleet import show_fleet
from pages.widgets.repairable.history import show_history
from pages.widgets.shared.frame import start_page
from pages.widgets.shared.saved import open_analysis_button
from pages.widgets.state.control import Control

SIMULATOR = "Simulator"


def simulate(on: bool) -> None:
    VIEW_IN_URL.keep({"view": SIMULATOR} if on else {})


start_page("Repairable systems")
# The simulator is no part of an analysis, so only the address holds it, until one is opened.
simulating = st.query_params.get("view") == SIMULATOR
if simulating and "analysis_page" in st.session_state:
    simulate(simulating := False)
open_analysis_button("repairable")

with st.container(horizontal=True, vertical_alignment="center"):
    st.markdown(
        "Is a machine, or a fleet, wearing out? The **gaps** between failures tell.",
        width="stretch",
    )
    Control("simulating", simulating, simulate)(st.toggle, "Simulate a machine instead")

if simulating:
    from pages.widgets.repairable.simulator import show_simulator

    show_simulator()
elif data := choose_history():
    if view := VIEW_IN_URL.followed().get("view"):
        STATE.change({"tab": view[:100]})
    (show_fleet if data.fleet else show_history)(data)
