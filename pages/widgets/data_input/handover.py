"""Changing the chosen data from elsewhere: another page, a button, or a saved analysis.

On a page that has a chooser, call these in a callback, or before the chooser is drawn.
"""

from typing import NoReturn

import streamlit as st

from lifetimes_core import Sample
from lifetimes_core.errors import unknown_name
from lifetimes_core.reading.saved import SavedData
from lifetimes_core.samples.datasets import dataset_names, fleet_logs
from pages.widgets.data_input.document import Document

BUNDLED, UPLOAD, PASTE, SENT = "Example data", "Upload a file", "Paste numbers", "Sent here"
_SLOTS = {UPLOAD: "file", PASTE: "pasted", SENT: "sent"}


def document_key(prefix: str, source: str) -> str:
    """Where in the session a source's document is kept."""
    return f"{prefix}_{_SLOTS[source]}"


def restore_data(saved: SavedData, prefix: str = "sample") -> None:
    """Make these the chosen data. What the visitor uploaded or pasted stays one click away."""
    state = st.session_state
    if saved.dataset is None:
        state.update({document_key(prefix, SENT): Document.of(saved), f"{prefix}_source": SENT})
        return
    if saved.dataset not in (known := [*dataset_names(), *fleet_logs()]):
        raise unknown_name("data set", saved.dataset, known)
    state.update({f"{prefix}_source": BUNDLED, f"{prefix}_dataset": saved.dataset})
    state[f"{prefix}_chose"], state[f"{prefix}_rounded"] = True, {saved.dataset: saved.options}


def send_to_fit(sample: Sample, name: str, unit: str = "") -> NoReturn:
    """Open Fit on this sample. Call it in the page's body, as under `if st.button(...)`."""
    restore_data(SavedData.of_sample(sample, name, unit))
    st.switch_page("pages/fit.py")


def set_option(name: str, value: object, prefix: str = "sample") -> None:
    """Give one of the reader's keywords for the visitor's own data."""
    source = st.session_state.get(f"{prefix}_source")
    if source in _SLOTS and (document := st.session_state.get(document_key(prefix, source))):
        document.set(name, value)


def set_rounding(direction: str | None, step: float | None = None) -> None:
    """Take the chosen times as rounded "nearest", "up" or "down", or with None as exact."""
    state = st.session_state
    if state["sample_source"] == BUNDLED:
        given = {"rounded": direction, "rounding_step": step}
        options = {name: value for name, value in given.items() if direction and value}
        state["sample_rounded"] = {state["sample_dataset"]: options}
    else:
        set_option("rounding_step", step)
        set_option("rounded", direction)
