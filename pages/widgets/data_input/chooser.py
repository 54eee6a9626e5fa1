"""Choosing the data: a bundled set, an uploaded file or pasted numbers."""

from dataclasses import dataclass
from functools import cache, partial

import streamlit as st
from streamlit.runtime.uploaded_file_manager import UploadedFile

from lifetimes_core import dataset_names, load_dataset
from lifetimes_core.analyses.data import Data, Kind, load
from lifetimes_core.analyses.record import is_saved_analysis
from lifetimes_core.reading import LIMITS
from lifetimes_core.reading.corrections import as_mended
from lifetimes_core.reading.saved import SavedData
from lifetimes_core.samples.datasets import fleet_logs
from pages.widgets.data_input.address import follow_address, keep_address
from pages.widgets.data_input.handover import set_rounding
from pages.widgets.data_input.own_file import PREFIXES, own_file
from pages.widgets.data_input.questions import show_file, show_notes
from pages.widgets.shared.frame import as_text, reporting_errors
from pages.widgets.shared.saved import open_analysis
from pages.widgets.state import keeper
from pages.widgets.state.control import Control
from pages.widgets.state.keeper import BUNDLED, PASTE, SENT, UPLOAD
from pages.widgets.state.uploader import uploader


@dataclass(frozen=True)
class Chooser:
    kind: Kind
    # Each one's title, by its name.
    examples: dict[str, str]
    file_hint: str
    paste_hint: str


def bundled_data(name: str) -> Data:
    """A bundled set, under the key that it has on every page. Draws nothing."""
    return load(SavedData(name), "lifetimes")


def choose_sample(default: str = "bladder_cancer", uses_columns: bool = False) -> Data | None:
    """Lifetimes to fit, or None while there is no file or a message about it is on show.

    All pages that call it have the same data. `default` is shown until the visitor chooses.
    """
    return choose(_for_lifetimes(), default, uses_columns)


def choose_own_sample() -> Data | None:
    """The same pasted or uploaded data, for a page that has no use for the examples."""
    if keeper.shelf("lifetimes").source not in (PASTE, UPLOAD):
        keeper.show_source("lifetimes", PASTE)
    with st.container(horizontal=True, vertical_alignment="center"):
        _ask_for_file(_for_lifetimes(), _pick_source("lifetimes", [PASTE, UPLOAD]))
    return _own_data("lifetimes")


@cache
def _for_lifetimes() -> Chooser:
    return Chooser(
        "lifetimes",
        {name: load_dataset(name).title for name in dataset_names()},
        "One row per unit, with its time and, if some are still running, a status.",
        "12, 15.5, 23, 40+ (a + marks a unit still running), or cells from a spreadsheet",
    )


def choose(chooser: Chooser, default: str, uses_columns: bool = False) -> Data | None:
    kind = chooser.kind
    follow_address(kind, chooser.examples)
    keeper.show_opener(kind, default)
    lost, sent = keep_address(kind), SENT in keeper.shelf(kind).records
    with st.container(horizontal=True, vertical_alignment="center"):
        source = _pick_source(kind, [BUNDLED, UPLOAD, PASTE, *[SENT] * sent])
        if source == BUNDLED:
            return _example(chooser)
        _ask_for_file(chooser, source)
    if keeper.record(kind).data.content:
        return _own_data(kind, uses_columns)
    if lost:
        st.info(
            "Your data are not kept across a reload or a restart, and a link does not carry them. "
            "Give them again, or open a saved analysis.",
            icon=":material/refresh:",
        )
    st.caption(
        f"{chooser.file_hint} Text, spreadsheets, SPSS, Stata or SAS, up to {LIMITS}. "
        "Your data stay in memory for this visit and are never saved."
    )
    return None


def _pick_source(kind: Kind, sources: list[str]) -> str:
    shelf = keeper.shelf(kind)
    sent = {SENT: as_text(shelf.records[SENT].data.name[:30])} if SENT in sources else {}
    return Control(f"{PREFIXES[kind]}_source", shelf.source, partial(keeper.show_source, kind))(
        st.segmented_control,
        "Data",
        sources,
        format_func=lambda source: sent.get(source, source),
        required=True,
        label_visibility="collapsed",
    )


def _example(chooser: Chooser) -> Data | None:
    kind, saved = chooser.kind, keeper.record(chooser.kind).data
    name = str(saved.dataset)
    about = fleet_logs().get(name) or load_dataset(name)
    titles = chooser.examples | {name: about.title}
    Control(f"{PREFIXES[kind]}_dataset", name, lambda new: keeper.give_data(kind, SavedData(new)))(
        st.selectbox,
        "Data set",
        titles,
        format_func=titles.get,
        label_visibility="collapsed",
        width=280,
    )
    data = None
    with reporting_errors():
        data = load(saved, kind)
        line = as_text(f"{data.summary}. {data.quantity} ({data.unit}).")
        st.markdown(line, help=as_text(f"{about.story} Source: {about.source}"), width="content")
    if saved.options:
        st.button("Take times as exact", on_click=set_rounding, args=(None,), type="tertiary")
    if data and not data.fleet:
        show_notes(data.notes, data.terms, in_full=True)
    return data


def _ask_for_file(chooser: Chooser, source: str) -> None:
    kind, prefix = chooser.kind, PREFIXES[chooser.kind]

    def take_file(file: UploadedFile | None) -> bool:
        content, name = (file.getvalue(), file.name) if file else (b"", "")
        if is_saved_analysis(content):
            open_analysis(content)
            return False
        _give(kind, UPLOAD, SavedData(None, content, name, name))
        return True

    def take_text(text: str) -> None:
        content = text.encode(errors="replace") if text.strip() else b""
        _give(kind, PASTE, SavedData(None, content, "Pasted data"))

    if source == UPLOAD:
        uploader(f"{prefix}_uploader", "A file of data", take_file, label_visibility="collapsed")
    elif source == PASTE:
        Control(f"{prefix}_text", keeper.record(kind).data.content.decode(), take_text)(
            st.text_area,
            "Your numbers",
            placeholder=chooser.paste_hint,
            height=68,
            label_visibility="collapsed",
        )
        # Leaving the box sends its text; the button gives people somewhere to click.
        st.button("Read", key=f"{prefix}_read")


def _give(kind: Kind, source: str, new: SavedData) -> None:
    """Corrections pass on only from a file that could not be read, to a mended copy of it."""
    # Text is sent on leaving its box, which may be by a click on another source.
    on_show = keeper.shelf(kind).source
    keeper.show_source(kind, source)
    old = keeper.record(kind).data
    if (old.content, old.name) != (new.content, new.name):
        faulty = (file := own_file(kind)) and file.reading.error
        keeper.give_data(kind, as_mended(old, new) if faulty else new)
    keeper.show_source(kind, on_show)


def _own_data(kind: Kind, uses_columns: bool = False) -> Data | None:
    with st.spinner("Reading the data"):
        file = own_file(kind)
    if file:
        show_file(file, uses_columns)
    return file.data if file else None
