"""Projector mode: the sidebar and the heading give their room to the charts."""

import streamlit as st

from pages.widgets.shared.url_state import UrlState
from pages.widgets.state.control import Control

_STYLE = """<style>
[data-testid="stSidebar"], [data-testid="stHeader"] {display: none}
.stElementContainer:has([data-testid="stHeading"]) {position: absolute; clip-path: inset(50%)}
.stMain .stMainBlockContainer {padding-block: 0.75rem 0}
.stSelectbox :is(input, [data-baseweb="select"] div) {font-size: 1.4rem}
</style>"""


def projector_toggle(control: Control[bool]) -> bool:
    if on := control(st.toggle, "Projector"):
        st.html(_STYLE)
    return on


def projector_control() -> Control[bool]:
    """For a page that keeps the choice in the visit, and as `?projector=on` in the URL."""
    state, url = st.session_state, UrlState("projector", ("projector",))
    if url.followed():
        state["projector"] = st.query_params["projector"] == "on"
    on = state.get("projector", False)
    url.keep({"projector": "on"} if on else {})
    return Control("projector_switch", on, lambda new: state.update(projector=new))
