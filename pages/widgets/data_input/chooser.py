"""Choosing the data: a bundled set, an uploaded file or pasted numbers."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, fields, replace

import streamlit as st

from lifetimes_core import DataError, Sample, dataset_names, load_dataset
from lifetimes_core.export.saved_analysis import is_saved_analysis
from lifetimes_core.formatting import UNKNOWN_UNIT
from lifetimes_core.reading import (
    LIMITS,
    AmbiguousFileError,
    Reading,
    ReadOptions,
    examine_sample,
)
from lifetimes_core.reading.options import ROLES
from lifetimes_core.reading.saved import SavedData
from pages.widgets.data_input.chosen import ChosenData
from pages.widgets.data_input.document import Document
from pages.widgets.data_input.handover import (
    BUNDLED,
    PASTE,
    SENT,
    UPLOAD,
    document_key,
    set_rounding,
)
from pages.widgets.data_input.preview import show_preview
from pages.widgets.data_input.questions import ask, offer_repairable, show_notes, swap_button
from pages.widgets.data_input.settings import settings_panel, unit_picker
from pages.widgets.shared.frame import as_text, reporting_errors
from pages.widgets.shared.saved import open_analysis
from pages.widgets.shared.url_state import UrlState
from pages.widgets.shared.wording import wording_for

__all__ = ["BUNDLED", "PASTE", "UPLOAD", "Chooser", "ChosenData", "choose", "choose_sample"]
# What the URL says of a visitor's own data, so that a reload can tell that they are gone.
_OWN = {UPLOAD: "file", PASTE: "pasted", SENT: "sent"}
# The options that a chooser with `roles` of its own has no use for, other than those roles.
_FOR_LIFETIMES = {*ROLES, "rounded", "rounding_step", "total"}


def bundled_data(name: str) -> ChosenData:
    """A bundled set, under the key that it has on every page. Draws nothing."""
    data = load_dataset(name)
    key, saved = f"{name} {data.sample.fingerprint()}", SavedData(name)
    return ChosenData(
        data.sample, data.title, data.unit, name, key, quantity=data.quantity, saved=saved
    )


def _bundled(name: str, chooser: "Chooser") -> ChosenData:
    data, about = bundled_data(name), load_dataset(name)
    if rounded := st.session_state.get(f"{chooser.prefix}_rounded", {}).get(name):
        with reporting_errors():
            saved = SavedData(name, options=rounded)
            sample = saved.read()[0]
            key = f"{name} {sample.fingerprint()}"
            data = replace(data, sample=sample, dataset=None, key=key, saved=saved)
    say = wording_for(data.saved).say if chooser.prefix == "sample" else str
    st.markdown(
        as_text(f"{say(chooser.describe(data.sample))}. {data.quantity} ({data.unit})."),
        help=as_text(f"{about.story} Source: {about.source}"),
        width="content",
    )
    if rounded:
        st.button("Take times as exact", on_click=set_rounding, args=(None,), type="tertiary")
    show_notes(data.sample.notes, say, in_full=True)
    return data


@dataclass(frozen=True)
class Chooser:
    # Starts the keys of its widgets and state. Pages that share it share their data.
    prefix: str
    datasets: Sequence[str]
    default: str
    examine: Callable[..., Reading]
    describe: Callable[[Sample], str]
    file_hint: str
    paste_hint: str
    # The settings are made from this class's fields, and the roles on offer are `roles` or all.
    options: type[ReadOptions] = ReadOptions
    roles: Sequence[str] = ()
    title_of: Callable[[str], str] = lambda name: load_dataset(name).title
    # Shows a line about a bundled set, and gives its data.
    bundled: Callable[[str, "Chooser"], ChosenData] = _bundled


def choose_sample(default: str = "bladder_cancer") -> ChosenData | None:
    """Lifetimes to fit, or None while there is no file or a message about it is on show.

    All pages that call it have the same data. `default` is shown until the visitor chooses.
    """
    return choose(_for_lifetimes(default))


def choose_own_sample() -> ChosenData | None:
    """The same pasted or uploaded data, for a page that has no use for the examples."""
    chooser = _for_lifetimes("")
    with st.container(horizontal=True, vertical_alignment="center"):
        source = st.segmented_control(
            "Data",
            [PASTE, UPLOAD],
            default=PASTE,
            required=True,
            key="own_sample_source",
            label_visibility="collapsed",
            persist_state="session",
        )
        document = _upload(chooser) if source == UPLOAD else _paste(chooser)
    if document and not document.is_read:
        st.session_state["sample_source"] = source
    return _own_data(document, chooser) if document else None


def _for_lifetimes(default: str) -> Chooser:
    return Chooser(
        "sample",
        dataset_names(),
        default,
        examine_sample,
        Sample.describe,
        "One row per unit, with its time and, if some are still running, a status.",
        "12, 15.5, 23, 40+ (a + marks a unit still running), or cells from a spreadsheet",
    )


def choose(chooser: Chooser) -> ChosenData | None:
    state, prefix = st.session_state, chooser.prefix
    url = UrlState(f"{prefix}_data", ("dataset", "data"))
    _follow_link(chooser, url.followed())
    sent = state.get(document_key(prefix, SENT))
    row = st.container(horizontal=True, vertical_alignment="center")
    source = row.segmented_control(
        "Data",
        [BUNDLED, UPLOAD, PASTE, *([SENT] if sent else [])],
        format_func=lambda source: as_text(sent.name[:30]) if sent and source == SENT else source,
        required=True,
        key=f"{prefix}_source",
        label_visibility="collapsed",
        persist_state="session",
    )
    with row:
        if source == BUNDLED:
            name = _pick_dataset(chooser)
            url.keep({"dataset": name} if state.get(f"{prefix}_chose") else {})
            return chooser.bundled(name, chooser)
        document = sent if source == SENT else (_upload if source == UPLOAD else _paste)(chooser)
    if document is not None:
        state.pop(f"{prefix}_lost", None)
    lost = state.get(f"{prefix}_lost")
    url.keep({"data": _OWN[source or UPLOAD]} if document or lost else {})
    if document is not None:
        return _own_data(document, chooser)
    if lost:
        st.info(
            "Your data are not kept across a reload, and a link does not carry them. Give them "
            "again, or open a saved analysis.",
            icon=":material/refresh:",
        )
    st.caption(
        f"{chooser.file_hint} Text, spreadsheets, SPSS, Stata or SAS, up to {LIMITS}. "
        "Your data stay in memory for this visit and are never saved."
    )
    return None


def _follow_link(chooser: Chooser, asked: dict[str, str]) -> None:
    state, prefix = st.session_state, chooser.prefix
    if f"{prefix}_source" not in state:
        state[f"{prefix}_lost"] = "data" in asked
        own = PASTE if asked.get("data") == _OWN[PASTE] else UPLOAD
        state[f"{prefix}_source"] = own if "data" in asked else BUNDLED
    if not state.get(f"{prefix}_chose"):
        state[f"{prefix}_dataset"] = chooser.default
    if (linked := asked.get("dataset")) in chooser.datasets:
        state.update({f"{prefix}_source": BUNDLED, f"{prefix}_dataset": linked})
        state[f"{prefix}_chose"] = True
    elif linked:
        st.warning(f"The link asks for “{as_text(linked[:60])}”, which is not a data set here.")


def _pick_dataset(chooser: Chooser) -> str:
    return st.selectbox(
        "Data set",
        chooser.datasets,
        format_func=chooser.title_of,
        key=f"{chooser.prefix}_dataset",
        on_change=lambda: st.session_state.update({f"{chooser.prefix}_chose": True}),
        label_visibility="collapsed",
        width=280,
        persist_state="session",
    )


def _upload(chooser: Chooser) -> Document | None:
    # An uploader forgets its file on a change of page, so the bytes are kept apart from it.
    widget, kept = f"{chooser.prefix}_uploader", document_key(chooser.prefix, UPLOAD)
    fault = f"{widget}_fault"

    def keep() -> None:
        file = st.session_state[widget]
        earlier, st.session_state[fault] = st.session_state.get(kept), ""
        if file and is_saved_analysis(file.getvalue()):
            try:
                open_analysis(file.getvalue())
            except DataError as error:
                st.session_state[fault] = str(error)
            return
        st.session_state[kept] = file and Document.following(earlier, file.getvalue(), file.name)

    st.file_uploader("A file of data", key=widget, on_change=keep, label_visibility="collapsed")
    if st.session_state.get(fault) and st.session_state[widget]:
        st.error(as_text(st.session_state[fault]), icon=":material/error:")
    return st.session_state.get(kept)


def _paste(chooser: Chooser) -> Document | None:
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
    content, kept = text.encode(errors="replace"), document_key(chooser.prefix, PASTE)
    earlier = st.session_state.get(kept)
    if earlier is None or earlier.content != content:
        st.session_state[kept] = Document.following(earlier, content, None)
    return st.session_state[kept] if text.strip() else None


def _own_data(document: Document, chooser: Chooser) -> ChosenData | None:
    if not document.is_read:
        with st.spinner("Reading the data"):
            document.outcome(chooser.examine)
    outcome, prefix = document.outcome(chooser.examine), chooser.prefix
    reading = outcome.reading

    say = wording_for(document.saved).say if prefix == "sample" else str
    settings = {
        option.name: option.metadata
        for option in fields(chooser.options)
        if not chooser.roles or option.name in chooser.roles or option.name not in _FOR_LIFETIMES
    }
    roles = {name: about["label"] for name, about in settings.items() if "column" in about}

    with st.container(horizontal=True, vertical_alignment="center"):
        summary = say(reading.summary) or "not read yet"
        st.markdown(f"**{as_text(document.name.strip())}** · {as_text(summary)}", width="stretch")
        if reading.sample and not reading.unit:
            unit_picker(document, prefix)
        with st.popover("Preview and settings", key=f"{prefix}_settings"):
            if reading.sample:
                show_preview(document, reading, prefix, roles)
                show_notes(reading.notes, say, in_full=True)
            settings_panel(document, reading, prefix, settings)
        swap_button(document, reading, prefix)
    if isinstance(reading.error, AmbiguousFileError):
        ask(document, reading.error, reading, prefix, settings)
    elif reading.error:
        st.error(as_text(reading.error), icon=":material/error:")
    if reading.is_log and prefix == "sample":
        offer_repairable(document)
    if reading.error:
        show_preview(document, reading, prefix, roles)
    show_notes(reading.notes, say, in_full=bool(reading.error))
    if reading.sample is None:
        return None
    return ChosenData(
        reading.sample,
        document.name,
        document.unit_label or reading.unit or UNKNOWN_UNIT,
        None,
        outcome.key,
        document.file_name,
        outcome.options,
        saved=document.saved,
        left_over=reading.left_over,
        fleet=reading.fleet,
    )
