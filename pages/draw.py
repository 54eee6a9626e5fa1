"""Draw a hazard, and see what follows from it."""

import streamlit as st

from pages.widgets.draw import tabs as draw_tabs
from pages.widgets.draw.board import drawing_board
from pages.widgets.shared.frame import start_page
from pages.widgets.shared.projector import corner, projector_control, projector_toggle
from pages.widgets.state.page_state import show_open_tab

TABS = {
    "Closest models": draw_tabs.closest,
    "Can a sample find it?": draw_tabs.sampled,
    "Share": draw_tabs.share,
}


# A fragment, so that a stroke does not redraw the frame around it.
@st.fragment
def draw() -> None:
    switch = projector_control()
    with corner():
        projected = projector_toggle(switch)
    sketch = drawing_board(projected)
    if not projected:
        show_open_tab(TABS, sketch, "draw")


start_page("Draw a hazard")
draw()
