"""A row of buttons whose choice is kept in the URL under a short, stable name."""

from collections.abc import Mapping

import streamlit as st

from pages.widgets.shared.frame import as_text
from pages.widgets.shared.url_state import UrlState


def url_choice(name: str, labels: Mapping[str, str]) -> str:
    """The chosen key of `labels`, which is also `st.session_state[name]` and `?name=` in the URL.

    Streamlit's own binding would put the label there, and rewording it would break old links.
    """
    url = UrlState(name, (name,))
    asked = url.followed().get(name)
    if asked in labels:
        st.session_state[name] = asked
    st.session_state.setdefault(name, next(iter(labels)))
    st.pills(
        name.capitalize(),
        list(labels),
        format_func=labels.__getitem__,
        key=name,
        required=True,
        wrap=True,
        label_visibility="collapsed",
        persist_state="session",
    )
    chosen = st.session_state[name]
    if asked is not None and asked not in labels:
        st.info(f"The link asks for a {name} called “{as_text(asked[:40])}”, but there is none.")
    url.keep({name: chosen})
    return chosen
