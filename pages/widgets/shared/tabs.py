"""Tabs of which only the open one is computed."""

from collections.abc import Callable, Mapping
from typing import TypeVar

import streamlit as st

from pages.widgets.shared.frame import reporting_errors

Subject = TypeVar("Subject")


def show_open_tab(
    tabs: Mapping[str, Callable[[Subject], None]], subject: Subject, page: str
) -> None:
    """The open tab's title is kept as `st.session_state[f"{page}_tab"]`."""
    # Streamlit forgets a widget on another page, so the open tab is noted apart from it.
    state, key, last = st.session_state, f"{page}_tab", f"{page}_last_tab"
    if key not in state and state.get(last) in tabs:
        state[key] = state[last]
    for tab, title in zip(st.tabs(list(tabs), key=key, on_change="rerun"), tabs, strict=True):
        if tab.open:
            state[last] = title
            with tab, reporting_errors():
                tabs[title](subject)
