"""Choosing one system's history or a fleet's log, and saying until when it was watched."""

from datetime import date
from functools import cache
from typing import Any

import streamlit as st

from lifetimes_core.formatting import format_number
from lifetimes_core.reading.fleets import FLEET_ROLES, HistoryOptions, ages_reached, examine_history
from lifetimes_core.reading.gaps import describe_gaps
from lifetimes_core.reading.saved import SavedData
from lifetimes_core.samples.datasets import dataset_names, fleet_logs, load_dataset
from lifetimes_core.samples.fleet import load_fleet
from pages.widgets.data_input.chooser import Chooser, choose
from pages.widgets.data_input.chosen import ChosenData
from pages.widgets.data_input.handover import BUNDLED, document_key, set_option
from pages.widgets.shared.frame import as_text

_PREFIX = "gaps"


def choose_history() -> ChosenData | None:
    """A fleet's log has a `fleet`. Otherwise the gaps are the sample, in their order."""
    data = choose(
        Chooser(
            _PREFIX,
            list(_titles()),
            "aircraft_7912",
            examine_history,
            describe_gaps,
            "One system's failures from first to last, as gaps, ages or dates. For a fleet, add "
            "columns for the system and the event (1 for a repair, 0 for the end of its watch).",
            "23, 261, 87, 7, 120+ (gaps, ages or dates in order; a + marks the end of the watch)",
            HistoryOptions,
            FLEET_ROLES,
            _titles().__getitem__,
            _bundled,
        )
    )
    _ask_until(data)
    return data


@cache
def _titles() -> dict[str, str]:
    histories = [data for data in map(load_dataset, dataset_names()) if data.in_time_order]
    return {data.name: data.title for data in histories} | {
        log.name: log.title for log in fleet_logs().values()
    }


def _bundled(name: str, chooser: Chooser) -> ChosenData:
    if (log := fleet_logs().get(name)) is None:
        return Chooser.bundled(name, chooser)
    fleet, about = load_fleet(name), f"{log.story} Source: {log.source}"
    st.markdown(
        as_text(f"{fleet.describe()}. Age ({log.unit})."), help=as_text(about), width="content"
    )
    sample = ages_reached(fleet)
    return ChosenData(sample, log.title, log.unit, name, name, saved=SavedData(name), fleet=fleet)


def summary_of(data: ChosenData) -> str:
    return data.fleet.describe() if data.fleet else describe_gaps(data.sample)


def _ask_until(data: ChosenData | None) -> None:
    """Only where the file does not say. It stays in reach when the answer is refused."""
    state = st.session_state
    source = state[f"{_PREFIX}_source"]
    document = None if source == BUNDLED else state.get(document_key(_PREFIX, source))
    if document is None or not document.content.strip():
        return
    given = document.options.get("until")
    is_open = data and (data.fleet.ends_at_repair.any() if data.fleet else data.sample.is_complete)
    history = document.outcome(examine_history).reading.settings.get("history")
    if history is None or not (is_open or given is not None):
        return
    key = "watched_until_date" if history == "dates" else "watched_until_age"
    settings: dict[str, Any] = {
        "key": key,
        "value": None,
        "width": 170,
        "label_visibility": "collapsed",
        "on_change": lambda: set_option("until", state[key] and str(state[key]), _PREFIX),
    }
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown(as_text(_question(data, history, given is None)), width="content")
        try:
            state[key] = given and (date.fromisoformat if history == "dates" else float)(given)
        except (TypeError, ValueError):
            state[key] = None
        if history == "dates":
            st.date_input("Watched until", min_value=date.min, max_value=date.max, **settings)
        else:
            st.number_input("Watched until", placeholder="Its age then", format="%.10g", **settings)


def _question(data: ChosenData | None, history: str, is_open: bool) -> str:
    if data is None or not is_open:
        return "Watched until:"
    if data.fleet:
        return "Until when were the systems watched that have no end of their own?"
    age = f", at {format_number(data.sample.lower.sum(), 6)} {data.unit}" * (history != "dates")
    return f"Until when was the machine watched? If left empty, to its last failure{age}."
