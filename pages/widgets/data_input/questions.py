"""What the reader has to say about a file: its summary, its question, its fault, and its notes."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import streamlit as st

from lifetimes_core.analyses.data import set_by_hand
from lifetimes_core.analyses.record import Record
from lifetimes_core.notes import as_note, worded
from lifetimes_core.reading import AmbiguousFileError
from lifetimes_core.reading.options import ALL, Fix
from lifetimes_core.terms import Terms
from pages.widgets.data_input.handover import show_record
from pages.widgets.data_input.own_file import OwnFile
from pages.widgets.data_input.preview import show_preview
from pages.widgets.data_input.settings import option_control, settings_panel, unit_picker
from pages.widgets.shared.frame import as_text
from pages.widgets.state import keeper

_MOST_BUTTONS, _ONE_LINE = 6, 150
# Questions whose answer may be none of those on offer.
_TYPED = ("until", "since", "total", "running_from", "first_line")


def show_file(file: OwnFile, uses_columns: bool) -> None:
    reading, name = file.reading, as_text(file.saved.name.strip())
    notes = [n for n in reading.notes if not uses_columns or as_note(n).kind != "columns_not_used"]
    with st.container(horizontal=True, vertical_alignment="center"):
        summary = worded(reading.summary, file.terms) or "not read yet"
        st.container(key="file_summary").markdown(f"**{name}** · {as_text(summary)}")
        if reading.sample and not reading.unit:
            unit_picker(file)
        with st.popover("Preview and settings", key=file.key("settings")):
            if reading.sample:
                show_preview(file)
                show_notes(notes, file.terms, in_full=True)
            settings_panel(file)
        _swap_button(file)
    if keeper.shelf(file.kind).inherited == file.saved:
        _offer_undo(file)
    if isinstance(reading.error, AmbiguousFileError):
        _ask(file, reading.error)
    elif reading.error:
        st.error(as_text(reading.error), icon=":material/error:")
    if reading.is_log and file.kind == "lifetimes":
        _offer_repairable(file)
    if reading.error:
        show_preview(file)
    show_notes(notes, file.terms, in_full=bool(reading.error))
    if reading.fixes and not reading.error:
        with st.container(horizontal=True):
            _offer_fixes(file, reading.fixes)


def _offer_fixes(file: OwnFile, fixes: Sequence[Fix]) -> None:
    for number, (label, changes) in enumerate(fixes):
        text = as_text(label[0].upper() + label[1:])
        st.button(text, file.key(f"fix_{number}"), on_click=file.set_all, args=(changes,))


def _offer_undo(file: OwnFile) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        kept = f"Kept from the earlier copy of these data: {set_by_hand(file.saved)}."
        st.markdown(f":orange[:material/history:] {as_text(kept)}", width="content")
        st.button("Undo", file.key("undo"), on_click=file.change, kwargs={"options": {}})


def _ask(file: OwnFile, error: AmbiguousFileError) -> None:
    st.warning(as_text(error.question), icon=":material/help:")
    name, choices, key = error.argument, error.suggested, file.key(f"answer_{error.argument}")
    several = name == "failed" or (name == "where" and bool(error.likely))
    with st.container(horizontal=True, vertical_alignment="bottom"):
        if several or len(choices) > _MOST_BUTTONS:
            _pick_from_list(file, error, key, several)
            _offer_fixes(file, error.fixes)
            return
        for number, (value, meaning) in enumerate(choices.items()):
            # A column's name keeps its own spelling.
            own = meaning.startswith(str(value).partition("=")[0]) and value not in ("", ALL)
            text = meaning if own else meaning[0].upper() + meaning[1:]
            st.button(as_text(text), f"{key}_{number}", on_click=file.set, args=(name, value))
        if error.others:
            file.control(f"answer_{name}_other", None, partial(file.set, name))(
                st.selectbox,
                "Another column",
                error.others,
                placeholder="Another column",
                label_visibility="collapsed",
                width=200,
            )
        elif not choices or name in _TYPED:
            option_control(file, name, None, "answer")


def _pick_from_list(file: OwnFile, error: AmbiguousFileError, key: str, several: bool) -> None:
    """The list is a draft of the answer to this one question, until the button is clicked."""
    choices, name = error.choices, error.argument
    draft = f"{key}--{abs(hash((file.saved.content, *choices)))}"
    common: dict[str, Any] = {"format_func": choices.get, "key": draft, "width": 420}
    if several:
        st.multiselect(file.settings[name]["label"], list(choices), list(error.likely), **common)
    else:
        st.selectbox(file.settings[name]["label"], list(choices), **common)
    st.button(
        "Use this",
        key=f"{key}_done",
        type="primary",
        on_click=lambda: file.set(name, st.session_state[draft]),
    )


def _offer_repairable(file: OwnFile) -> None:
    if st.button("Analyse it as a log of repairs", icon=":material/build:", key="to_repairable"):
        show_record(Record(replace(file.saved, options={}, wording=None)), "repairs")
        st.switch_page("pages/repairable.py")


def _swap_button(file: OwnFile) -> None:
    failed = file.reading.settings.get("failed")
    if failed is not None and file.reading.settings.get("arranged") != "cohorts":
        others = tuple(value for value in file.reading.status_values if value not in failed)
        st.button(
            file.terms.either("Swap failed and running", "Swap event and censored"),
            icon=":material/swap_horiz:",
            key=file.key("swap"),
            on_click=file.set,
            args=("failed", others),
        )


def show_notes(texts: Sequence[str], terms: Terms, in_full: bool) -> None:
    """What may be wrong stands out. Of the rest, one line shows, unless wanted `in_full`."""
    notes = [as_note(worded(text, terms)) for text in texts]
    doubts = [note for note in notes if note.severity == "check"]
    unused = [note for note in notes if note.kind == "columns_not_used"]
    rest = [note for note in notes if note not in doubts + unused]
    rest.sort(key=lambda note: note.severity == "info")
    while_short = [
        n for i, n in enumerate(rest) if not i or len(" ".join(rest[: i + 1])) < _ONE_LINE
    ]
    shown = rest if in_full else while_short
    parts = [f":orange[:material/help:] **{as_text(note)}**" for note in doubts]
    parts += map(as_text, shown + unused)
    if len(shown) < len(rest):
        parts.append(f"{len(rest) - len(shown)} more under Preview and settings.")
    if parts:
        st.markdown(f":small[{' '.join(parts)}]")
