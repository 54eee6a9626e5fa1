"""Choosing the data: a bundled set, an uploaded file or pasted numbers."""

import hashlib
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

import streamlit as st

from lifetimes_core import Sample, dataset_names, load_dataset
from lifetimes_core.formatting import UNKNOWN_UNIT
from lifetimes_core.reading import LIMITS, Reading, examine_gaps, examine_sample
from pages.widgets.data_input.reading_controls import (
    Document,
    ask_or_report,
    settings_panel,
    swap_button,
)
from pages.widgets.shared.frame import as_text

BUNDLED, UPLOAD, PASTE = "Example data", "Upload a file", "Paste numbers"


@dataclass(frozen=True)
class ChosenData:
    sample: Sample
    # A set's title or a file's name. The latter is the user's own text: escape it, and `unit`.
    name: str
    unit: str
    # The bundled set's name, or None for the user's own data.
    dataset: str | None
    # Changes exactly when the sample's values do.
    key: str
    # None for bundled or pasted data.
    file_name: str | None = None
    # The keywords with which the reader gives this sample from that file.
    options: Mapping[str, Any] = field(default_factory=dict)
    # What is measured, for an axis title.
    quantity: str = "Time"


@dataclass(frozen=True)
class _Chooser:
    # Starts the keys of its widgets and state.
    prefix: str
    datasets: list[str]
    default: str
    examine: Callable[..., Reading]
    describe: Callable[[Sample], str]
    file_hint: str
    paste_hint: str
    for_gaps: bool = False


def choose_sample() -> ChosenData | None:
    """Lifetimes to fit, or None while there is no file or a message about it is on show."""
    return _choose(
        _Chooser(
            "sample",
            dataset_names(),
            "bladder_cancer",
            examine_sample,
            Sample.describe,
            "One row per unit, with its time and, if some are still running, a status.",
            "12, 15.5, 23, 40+ (a + marks a unit still running), or cells from a spreadsheet",
        )
    )


def choose_gaps() -> ChosenData | None:
    """One system's repair history. The gaps are `sample.time`, in the order they happened."""
    return _choose(
        _Chooser(
            "gaps",
            [name for name in dataset_names() if load_dataset(name).in_time_order],
            "aircraft_7912",
            examine_gaps,
            lambda gaps: f"{gaps.n:,} gaps, in order",
            "One system's failures from first to last, as gaps, cumulative times or dates.",
            "23, 261, 87, 7 (gaps, cumulative times or dates, from first to last)",
            for_gaps=True,
        )
    )


def _choose(chooser: _Chooser) -> ChosenData | None:
    _follow_link(chooser)
    row = st.container(horizontal=True, vertical_alignment="center")
    source = row.segmented_control(
        "Data",
        [BUNDLED, UPLOAD, PASTE],
        required=True,
        key=f"{chooser.prefix}_source",
        on_change=_update_link,
        args=(chooser,),
        label_visibility="collapsed",
        persist_state="session",
    )
    with row:
        if source == BUNDLED:
            return _bundled(_pick_dataset(chooser), chooser)
        document = _upload(chooser) if source == UPLOAD else _paste(chooser)
    if document is None:
        st.caption(
            f"{chooser.file_hint} CSV, text or Excel, up to {LIMITS}. "
            "Your data stay in memory for this visit and are never saved."
        )
        return None
    return _own_data(document, chooser)


def _follow_link(chooser: _Chooser) -> None:
    """Obey ?dataset=NAME when it is new, so that it does not undo a later choice."""
    state, prefix = st.session_state, chooser.prefix
    state.setdefault(f"{prefix}_source", BUNDLED)
    state.setdefault(f"{prefix}_dataset", chooser.default)
    linked = st.query_params.get("dataset")
    if linked and linked != state.get(f"{prefix}_link"):
        if linked in chooser.datasets:
            state[f"{prefix}_source"], state[f"{prefix}_dataset"] = BUNDLED, linked
        else:
            st.warning(f"The link asks for “{as_text(linked[:60])}”, which is not a data set here.")
    state[f"{prefix}_link"] = linked


def _update_link(chooser: _Chooser) -> None:
    state, prefix = st.session_state, chooser.prefix
    if state[f"{prefix}_source"] == BUNDLED:
        name = state.get(f"{prefix}_dataset", chooser.default)
        st.query_params["dataset"] = state[f"{prefix}_link"] = name
    else:
        st.query_params.pop("dataset", None)


def _pick_dataset(chooser: _Chooser) -> str:
    return st.selectbox(
        "Data set",
        chooser.datasets,
        format_func=lambda name: load_dataset(name).title,
        key=f"{chooser.prefix}_dataset",
        on_change=_update_link,
        args=(chooser,),
        label_visibility="collapsed",
        width=280,
        persist_state="session",
    )


def _bundled(name: str, chooser: _Chooser) -> ChosenData:
    data = load_dataset(name)
    st.markdown(
        as_text(f"{chooser.describe(data.sample)}. {data.quantity} ({data.unit})."),
        help=as_text(f"{data.story} Source: {data.source}"),
        width="content",
    )
    _show_notes(data.sample.notes)
    key = _fingerprint(data.sample)
    return ChosenData(data.sample, data.title, data.unit, name, key, quantity=data.quantity)


def _upload(chooser: _Chooser) -> Document | None:
    # An uploader forgets its file on a change of page, so the bytes are kept apart from it.
    widget, kept = f"{chooser.prefix}_uploader", f"{chooser.prefix}_file"

    def keep() -> None:
        file = st.session_state[widget]
        earlier = st.session_state.get(kept)
        st.session_state[kept] = file and Document.following(earlier, file.getvalue(), file.name)

    st.file_uploader(
        "A CSV, text or Excel file", key=widget, on_change=keep, label_visibility="collapsed"
    )
    return st.session_state.get(kept)


def _paste(chooser: _Chooser) -> Document | None:
    text = st.text_area(
        "Your numbers",
        key=f"{chooser.prefix}_text",
        placeholder=chooser.paste_hint,
        height=68,
        label_visibility="collapsed",
        persist_state="session",
    )
    # Leaving the box sends its text; the button gives people somewhere to click.
    st.button("Read", key=f"{chooser.prefix}_read")
    content, kept = text.encode(errors="replace"), f"{chooser.prefix}_pasted"
    earlier = st.session_state.get(kept)
    if earlier is None or earlier.content != content:
        st.session_state[kept] = Document.following(earlier, content, None)
    return st.session_state[kept] if text.strip() else None


def _own_data(document: Document, chooser: _Chooser) -> ChosenData | None:
    if document.reading is None:
        with st.spinner("Reading the data"):
            document.reading = chooser.examine(document.content, **document.options)
        sample = document.reading.sample
        document.key = _fingerprint(sample) if sample else ""
    reading, name = document.reading, document.file_name or "Pasted data"

    with st.container(horizontal=True, vertical_alignment="center"):
        summary = reading.summary or "not read yet"
        st.markdown(f"**{as_text(name.strip())}** · {as_text(summary)}", width="stretch")
        with st.popover("Preview and settings", key=f"{chooser.prefix}_settings"):
            settings_panel(document, reading, chooser.prefix, chooser.for_gaps)
        swap_button(document, reading, chooser.prefix)
    ask_or_report(document, reading, chooser.prefix)
    _show_notes(reading.notes)
    if reading.sample is None:
        return None
    unit = document.unit_label or reading.unit or UNKNOWN_UNIT
    options = dict(document.options)
    return ChosenData(reading.sample, name, unit, None, document.key, document.file_name, options)


def _show_notes(notes: Iterable[str]) -> None:
    # What may be wrong goes first, and stands out.
    ordered = sorted(notes, key=lambda note: "Check this" not in note)
    marked = [f"**{as_text(n)}**" if "Check this" in n else as_text(n) for n in ordered]
    if marked:
        st.markdown(f":small[{' '.join(marked)}]")


def _fingerprint(sample: Sample) -> str:
    digest = hashlib.sha256()
    for column in (sample.lower, sample.upper, sample.count, sample.entry, sample.group):
        digest.update(b"-" if column is None else b"+" + column.tobytes())
    return digest.hexdigest()
