"""Projector mode: the sidebar and the heading give their room to the charts."""

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from pages.widgets.shared.url_state import UrlState
from pages.widgets.state.control import Control

_STYLE = """<style>
[data-testid="stSidebar"], [data-testid="stHeader"] {display: none}
.stElementContainer:has(.stHeading) {position: absolute; left: 0; clip-path: inset(50%)}
.stMain .stMainBlockContainer {padding-block: 0.75rem 0; --corner: 1rem; --corner-width: 8rem;
  --around: 24px}
.stSelectbox :is(input, [data-baseweb="select"] div) {font-size: 1.4rem}
</style>"""
_CORNER = """<style>
.stMainBlockContainer {position: relative}
div:has(> .st-key-corner) {position: absolute; top: var(--corner, 4.7rem); z-index: 2;
  right: min(3vw, 2.5rem); width: auto}
</style>"""


def projector_toggle(control: Control[bool]) -> bool:
    if on := control(st.toggle, "Projector"):
        st.html(_STYLE)
    return on


def projector_control() -> Control[bool]:
    """For a page that keeps the choice in the visit, and as `?projector=1` in the URL."""
    state, url = st.session_state, UrlState("projector", ("projector",))
    if url.followed():
        state["projector"] = st.query_params["projector"] != "0"
    on = state.get("projector", False)
    url.keep({"projector": "1"} if on else {})
    return Control("projector_switch", on, lambda new: state.update(projector=new))


def corner() -> DeltaGenerator:
    """A place at the page's top right, which takes no room from the charts."""
    st.html(_CORNER)
    return st.container(key="corner", width="content")
