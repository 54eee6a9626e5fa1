"""A row of buttons whose choice is kept in the URL under a short, stable name."""

from collections.abc import Container, Mapping

import streamlit as st

from pages.widgets.shared.frame import as_text
from pages.widgets.shared.url_state import UrlState
from pages.widgets.state.control import Control


def url_choice(name: str, labels: Mapping[str, str]) -> str:
    """The chosen key of `labels`, which is also `st.session_state[name]` and `?name=` in the URL.

    Streamlit's own binding would put the label there, and rewording it would break old links.
    """
    return linked_choice(name, labels, next(iter(labels)), name)(
        st.pills,
        name.capitalize(),
        labels,
        format_func=labels.__getitem__,
        required=True,
        wrap=True,
        label_visibility="collapsed",
    )


def linked_choice(name: str, options: Container[str], opening: str, noun: str) -> Control[str]:
    """The control of the choice that is kept under `name`, in the visit and in the URL."""
    state, url = st.session_state, UrlState(name, (name,))
    asked, slot = url.followed().get(name), st.empty()
    if asked in options:
        state[name] = asked
    elif asked is not None:
        slot.info(f"The link asks for a {noun} called “{as_text(asked[:40])}”, but there is none.")
    chosen = state.setdefault(name, opening)
    url.keep({name: chosen})
    return Control(f"{name}_choice", chosen, lambda new: state.update({name: new}))
