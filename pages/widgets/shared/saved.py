"""Saving an analysis to one file, and opening it again."""

from collections.abc import Mapping
from typing import Any

import streamlit as st
from streamlit.runtime.uploaded_file_manager import UploadedFile

from lifetimes_core.analyses.record import checked_data, read_record
from lifetimes_core.export.saved_analysis import (
    Choices,
    SavedAnalysis,
    analysis_json,
)
from lifetimes_core.reading.saved import SavedData
from pages.widgets.data_input.chosen import ChosenData
from pages.widgets.data_input.handover import show_record
from pages.widgets.state.uploader import lasting_key, renew_key, uploader


def open_analysis_button(page: str) -> None:
    """Call it on every run, with or without data: it also leads to the page that saved the file."""
    label, key = "Open a saved analysis", lasting_key("open_analysis")
    with st.popover(label, icon=":material/folder_open:", type="tertiary", key=key):
        uploader("analysis_file", "A file from “Save the analysis”", _take)
    if (asked := st.session_state.pop("analysis_page", page)) != page:
        st.switch_page(f"pages/{asked}.py")


def _take(file: UploadedFile | None) -> bool:
    if file:
        open_analysis(file.getvalue())
        renew_key("open_analysis")
    return False


def open_analysis(content: bytes) -> None:
    """For a callback. A file that is refused changes nothing."""
    record, page = read_record(content)
    show_record(record, checked_data(record, page).kind)
    st.session_state["analysis_page"] = page


def opened_choices(page: str, data: ChosenData) -> Choices | None:
    """The page's section of an analysis of these data that has been opened: once, then None."""
    analysis = st.session_state.get("choices_to_apply", {}).pop(page, None)
    if analysis is None or _identity(analysis.data) != _identity(data.saved):
        return None
    return analysis.choices_of(page)


def save_analysis_button(page: str, data: ChosenData, choices: Mapping[str, Any]) -> None:
    """`choices` are plain JSON values. The file holds other pages' choices on these data too."""
    made, identity = st.session_state.setdefault("choices_made", {}), _identity(data.saved)
    made[page] = identity, dict(choices)
    sections = {name: kept for name, (on, kept) in made.items() if on == identity}
    analysis = SavedAnalysis(data.saved, page, sections)
    st.download_button(
        "Save the analysis",
        lambda: analysis_json(analysis),
        "hazard_lab_analysis.json",
        "application/json",
        key="download_analysis",
        on_click="ignore",
        icon=":material/save:",
    )


def _identity(data: SavedData) -> object:
    # Bytes keep their hash, so this is quick for a large file too.
    return data.dataset, hash(data.content), dict(data.options)
