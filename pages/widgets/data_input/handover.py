"""Changing the chosen data from elsewhere: another page, or a button.

On a page that has a chooser, call these in a callback, or before the chooser is drawn.
"""

from dataclasses import replace
from typing import NoReturn

import streamlit as st

from lifetimes_core import Sample
from lifetimes_core.analyses.data import Kind
from lifetimes_core.analyses.record import Record
from lifetimes_core.reading.corrections import corrected
from lifetimes_core.reading.saved import SavedData
from pages.widgets.state import keeper
from pages.widgets.state.keeper import BUNDLED, SENT


def show_record(record: Record, kind: Kind = "lifetimes") -> None:
    """What the visitor uploaded or pasted stays one click away."""
    keeper.put(kind, BUNDLED if record.data.dataset else SENT, record)


def send_to_fit(sample: Sample, name: str, unit: str = "") -> NoReturn:
    """Open Fit on this sample. Call it in the page's body, as under `if st.button(...)`."""
    show_record(Record(SavedData.of_sample(sample, name, unit)))
    st.switch_page("pages/fit.py")


def set_option(name: str, value: object, kind: Kind = "lifetimes") -> None:
    """Give one of the reader's keywords for the visitor's own data."""
    if not (saved := keeper.record(kind).data).dataset:
        keeper.reread(kind, corrected(saved, {name: value}))


def set_rounding(direction: str | None, step: float | None = None) -> None:
    """Take the chosen times as rounded "nearest", "up" or "down", or with None as exact."""
    saved = keeper.record("lifetimes").data
    keeper.reread("lifetimes", corrected(saved, {"rounding_step": step, "rounded": direction}))


def set_wording(name: str) -> None:
    keeper.reread("lifetimes", replace(keeper.record("lifetimes").data, wording=name))
