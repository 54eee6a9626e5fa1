"""Saving an analysis to one file, and opening it again."""

from collections.abc import Mapping
from typing import Any

import streamlit as st

from lifetimes_core import DataError
from lifetimes_core.export.saved_analysis import (
    Choices,
    SavedAnalysis,
    analysis_json,
    read_analysis,
)
from lifetimes_core.reading.saved import SavedData
from pages.widgets.data_input.chosen import ChosenData
from pages.widgets.data_input.handover import restore_data
from pages.widgets.shared.frame import as_text

# The chooser whose data each page works on.
_PREFIXES = {"fit": "sample", "compare": "sample", "repairable": "gaps"}


def open_analysis_button(page: str) -> None:
    """Call it on every run, with or without data: it also leads to the page that saved the file."""
    state = st.session_state
    # A new key empties the uploader and closes the popover.
    turn = state.get("analyses_opened", 0)
    with st.popover(
        "Open a saved analysis", icon=":material/folder_open:", type="tertiary", key=f"open_{turn}"
    ):
        st.file_uploader(
            "A file from “Save the analysis”",
            key=f"analysis_file_{turn}",
            on_change=_open,
            args=(f"analysis_file_{turn}",),
        )
        if (fault := state.get("analysis_fault")) and state.get(f"analysis_file_{turn}"):
            st.error(as_text(fault), icon=":material/error:")
    if (asked := state.pop("analysis_page", page)) != page:
        st.switch_page(f"pages/{asked}.py")


def _open(widget: str) -> None:
    state = st.session_state
    state["analysis_fault"] = ""
    try:
        if file := state[widget]:
            open_analysis(file.getvalue())
    except DataError as error:
        state["analysis_fault"] = str(error)


def open_analysis(content: bytes) -> None:
    """For a callback. A file that is refused changes nothing."""
    state, analysis = st.session_state, read_analysis(content)
    restore_data(analysis.data, _PREFIXES[analysis.page])
    pages = [page for page, prefix in _PREFIXES.items() if prefix == _PREFIXES[analysis.page]]
    state["choices_to_apply"] = {p: analysis for p in pages if p in analysis.choices}
    state["choices_made"] = {
        page: (_identity(analysis.data), choices) for page, choices in analysis.choices.items()
    }
    state["analysis_page"] = analysis.page
    state["analyses_opened"] = state.get("analyses_opened", 0) + 1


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
