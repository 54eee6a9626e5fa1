"""A file uploader that only reports files. What it is given is kept in a record."""

from collections.abc import Callable
from typing import Any

import streamlit as st
from streamlit.runtime.uploaded_file_manager import UploadedFile

from lifetimes_core.errors import DataError
from pages.widgets.shared.frame import as_text
from pages.widgets.state import keeper
from pages.widgets.state.control import fresh_key


def uploader(
    name: str, label: str, take: Callable[[UploadedFile | None], bool], **settings: Any
) -> None:
    """`take` gets None for a file that is removed. It says whether the file is to stay in sight."""
    state, key = st.session_state, lasting_key(name)

    def report() -> None:
        state.pop(f"{name}_fault", None)
        try:
            if take(state[key]):
                return
        except DataError as error:
            state[f"{name}_fault"] = str(error), _shelves()
        renew_key(name)

    st.file_uploader(label, key=key, on_change=report, **settings)
    fault, shelves = state.get(f"{name}_fault", ("", None))
    # The message stays until the visitor goes on to something else.
    if shelves == _shelves():
        st.error(as_text(fault), icon=":material/error:")


def lasting_key(name: str) -> str:
    """The same throughout a visit, until it is renewed."""
    return st.session_state.setdefault(f"{name}_key", fresh_key(name))


def renew_key(name: str) -> None:
    """Empties an uploader, or closes a popover."""
    st.session_state.pop(f"{name}_key", None)


def _shelves() -> object:
    return keeper.shelf("lifetimes"), keeper.shelf("repairs")
