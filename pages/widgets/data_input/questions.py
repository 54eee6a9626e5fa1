"""What the reader has to say about a file: its question, its fault, or its notes."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

import streamlit as st

from lifetimes_core.reading import AmbiguousFileError, Reading
from lifetimes_core.reading.findings import CHECK
from lifetimes_core.reading.options import ALL
from pages.widgets.data_input.document import Document
from pages.widgets.data_input.handover import restore_data
from pages.widgets.data_input.settings import Settings, option_control
from pages.widgets.shared.frame import as_text

_MOST_BUTTONS, _ONE_LINE = 6, 150
_CHANGES = ("Left out", "Skipped as a total", "at time zero")


def ask(
    document: Document, error: AmbiguousFileError, reading: Reading, prefix: str, settings: Settings
) -> None:
    st.warning(as_text(error.question), icon=":material/help:")
    name, choices, key = error.argument, error.choices, f"{prefix}_answer_{error.argument}"
    with st.container(horizontal=True, vertical_alignment="bottom"):
        if name == "failed" or len(choices) > _MOST_BUTTONS:
            _pick_from_list(document, error, settings[name]["label"], key)
            return
        for number, (value, meaning) in enumerate(choices.items()):
            # A column's name keeps its own spelling.
            own = "column" in settings[name] and value not in ("", ALL)
            text = meaning if own else meaning[0].upper() + meaning[1:]
            st.button(as_text(text), f"{key}_{number}", on_click=document.set, args=(name, value))
        if not choices or name in ("until", "total"):
            option_control(name, None, document, reading, key, settings)


def _pick_from_list(document: Document, error: AmbiguousFileError, label: str, key: str) -> None:
    choices, name = error.choices, error.argument
    common: dict[str, Any] = {"format_func": choices.get, "key": key, "width": 420}
    if name == "failed":
        st.multiselect(label, list(choices), list(error.likely), **common)
    else:
        st.selectbox(label, list(choices), **common)
    st.button(
        "Use this",
        key=f"{key}_done",
        type="primary",
        on_click=lambda: document.set(name, st.session_state[key]),
    )


def offer_repairable(document: Document) -> None:
    if st.button("Analyse it as a log of repairs", icon=":material/build:", key="to_repairable"):
        restore_data(replace(document.saved, options={}), "gaps")
        st.switch_page("pages/repairable.py")


def swap_button(document: Document, reading: Reading, prefix: str) -> None:
    failed = reading.settings.get("failed")
    if failed is not None and reading.settings.get("arranged") != "cohorts":
        others = tuple(value for value in reading.status_values if value not in failed)
        st.button(
            "Swap failed and running",
            icon=":material/swap_horiz:",
            key=f"{prefix}_swap",
            on_click=document.set,
            args=("failed", others),
        )


def show_notes(notes: Sequence[str], say: Callable[[str], str], in_full: bool) -> None:
    """What may be wrong stands out. Of the rest, one line shows, unless wanted `in_full`."""
    doubts = [note for note in notes if CHECK in note]
    rest = [
        n for n in notes if CHECK not in n and (in_full or not n.startswith("Columns not used"))
    ]
    rest.sort(key=lambda note: not any(change in note for change in _CHANGES))
    while_short = [
        n for i, n in enumerate(rest) if not i or len(" ".join(rest[: i + 1])) < _ONE_LINE
    ]
    shown = rest if in_full else while_short
    parts = [f":orange[:material/help:] **{as_text(say(note))}**" for note in doubts]
    parts += [as_text(say(note)) for note in shown]
    if len(shown) < len(rest):
        parts.append(f"{len(rest) - len(shown)} more under Preview and settings.")
    if parts:
        st.markdown(f":small[{' '.join(parts)}]")
