"""The drawing board, and the sketch that it and the URL share."""

from dataclasses import dataclass

import numpy as np
import streamlit as st

from lifetimes_core import DataError
from lifetimes_core.plots.drawing import sketch as sketches
from lifetimes_core.plots.drawing.board import OPENING, board_component, board_data
from lifetimes_core.plots.drawing.sketch import Sketch
from pages.widgets.shared.frame import as_text
from pages.widgets.shared.url_state import UrlState

LINK_NAME = "hazard"
_URL = UrlState("draw", (LINK_NAME,))


@dataclass
class _Visit:
    sketch: Sketch = OPENING
    # Counts the links followed, so that the board knows when to give up its own drawing.
    links: int = 0
    fault: str = ""


def _take_drawing() -> None:
    visit, drawn = st.session_state["draw_visit"], st.session_state["board"].get("drawn")
    if drawn:
        visit.sketch, visit.fault = Sketch.through(np.divide(drawn["levels"], sketches.STEPS)), ""


def drawing_board(projected: bool = False) -> Sketch:
    """Shows the board, and gives what is on it: a link's drawing, or else the visitor's last."""
    visit = st.session_state.setdefault("draw_visit", _Visit())
    if (text := _URL.followed().get(LINK_NAME)) is not None:
        try:
            visit.sketch, visit.links, visit.fault = Sketch.from_text(text), visit.links + 1, ""
        except DataError as error:
            visit.fault = str(error)
    _URL.keep({LINK_NAME: visit.sketch.text})
    # The slot is always there, so that the board keeps its place when the note goes.
    slot = st.empty()
    if visit.fault:
        note = f"The link's drawing could not be used. {as_text(visit.fault)}"
        slot.warning(note, icon=":material/link_off:")
    board = st.components.v2.component(**board_component()._asdict())
    data = board_data(visit.sketch, visit.links) | {"projected": projected}
    board(key="board", data=data, on_drawn_change=_take_drawing)
    return visit.sketch
