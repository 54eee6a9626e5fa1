"""A still picture of a chart, in its place until the browser has loaded Plotly.

That takes longer than all the rest of a page, and happens once in a visit.
"""

import base64
import re
import time
from contextlib import AbstractContextManager, nullcontext

import plotly.graph_objects as go
import streamlit as st

from lifetimes_core.plots.preview import preview_svg

_FIRST_CHARTS = 3
# Loading Plotly blocks the browser, which must paint the answer and the picture before it begins.
_SECONDS_TO_PAINT = 0.35


def previewed(figure: go.Figure, key: str) -> AbstractContextManager[object]:
    """The place in which to show the chart with this `key`."""
    shown = st.session_state["charts_shown"] = st.session_state.get("charts_shown", 0) + 1
    if shown > _FIRST_CHARTS or (picture := preview_svg(figure)) is None:
        return nullcontext()
    name = f"st-key-{re.sub(r'[^A-Za-z0-9_-]', '-', key)}"
    waiting = f".{name}:not(:has(.main-svg))"
    address = f"data:image/svg+xml;base64,{base64.b64encode(picture.encode()).decode()}"
    st.html(
        f"<style>{waiting} {{min-height: {figure.layout.height}px; --preview: 1; "
        f"background: url({address}) 0 0 / 100% 100% no-repeat}} "
        f"{waiting} > * {{opacity: 0}}</style>"
    )
    if shown > 1:
        return nullcontext()
    place = st.empty()
    place.html(f'<div class="{name}"></div>')
    time.sleep(_SECONDS_TO_PAINT)
    return place
