"""Choosing one system's history or a fleet's log, and saying until when it was watched."""

from contextlib import suppress
from datetime import date
from functools import cache
from typing import Any

import streamlit as st

from lifetimes_core.analyses.data import Data
from lifetimes_core.formatting import format_number
from lifetimes_core.samples.datasets import dataset_names, fleet_logs, load_dataset
from lifetimes_core.samples.history import as_fleet
from pages.widgets.data_input.chooser import Chooser, choose
from pages.widgets.data_input.own_file import OwnFile, own_file
from pages.widgets.shared.frame import as_text

ONE_SYSTEM_TABS = ("Forecast", "Trend tests", "Estimates", "Check the model", "Compare")


def choose_history() -> Data | None:
    """A fleet's log has a `fleet`. Otherwise the gaps are the sample, in their order."""
    # An address that names only a tab of one system's is of the aircraft.
    opener = "aircraft_7912" if st.query_params.get("view") in ONE_SYSTEM_TABS else "valve_seats"
    data = choose(_for_repairs(), st.session_state.setdefault("repairs_opener", opener))
    if file := own_file("repairs"):
        _ask_until(file)
        _ask_scrapped(file)
    return data


@cache
def _for_repairs() -> Chooser:
    histories = [data for data in map(load_dataset, dataset_names()) if data.in_time_order]
    return Chooser(
        "repairs",
        {each.name: each.title for each in histories}
        | {log.name: log.title for log in fleet_logs().values()},
        "One system's failures from first to last, as gaps, ages or dates. For a fleet, add "
        "columns for the system and the event (1 for a repair, 0 for the end of its watch).",
        "23, 261, 87, 7, 120+ (gaps, ages or dates in order; a + marks the end of the watch)",
    )


def _ask_until(file: OwnFile) -> None:
    """Only where the file does not say. It stays in reach when the answer is refused."""
    data, given = file.data, file.saved.options.get("until")
    is_open = data and (data.fleet.ends_at_repair.any() if data.fleet else data.sample.is_complete)
    history = file.reading.settings.get("history")
    if history is None or not (is_open or given is not None):
        return

    def change(new: object = None) -> None:
        file.set("until", str(new or "").strip() or None)

    common: dict[str, Any] = {"width": 170, "label_visibility": "collapsed"}
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown(as_text(_question(data, history, given is None)), width="content")
        if history != "dates":
            control = file.control("until_age", str(given or ""), change)
            control(st.text_input, "Watched until", placeholder="Its age then", **common)
            return
        day = None
        with suppress(ValueError):
            day = date.fromisoformat(str(given))
        file.control("until_date", day, change)(
            st.date_input, "Watched until", min_value=date.min, max_value=date.max, **common
        )
        if given is not None:
            st.button("Clear", file.key("until_clear"), on_click=change, type="tertiary")


def _ask_scrapped(file: OwnFile) -> None:
    """Only where the watches end in several ways, or in one that says scrapped."""
    settings = file.reading.settings
    if "scrapped" not in settings or not file.reading.fleet:
        return
    chosen = tuple(mark for mark in settings["scrapped"].split(", ") if mark != "none")
    ends = [end for end in file.reading.status_values if end not in settings.get("failed", ())]
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown("Scrapped, and needing no more repairs:", width="content")
        file.control("gone", chosen, lambda new: file.set("scrapped", ", ".join(new) or "none"))(
            st.pills,
            "Scrapped",
            dict.fromkeys([*ends, *chosen]),
            format_func=as_text,
            selection_mode="multi",
            label_visibility="collapsed",
        )


def _question(data: Data | None, history: str, is_open: bool) -> str:
    if data is None or not is_open:
        return "Watched until:"
    if data.fleet:
        return "Until when were the systems watched that have no end of their own?"
    last = as_fleet(data.sample).watched_to[0]
    age = f", at {format_number(last, 6)} {data.unit}" * (history != "dates")
    return f"Until when was the machine watched? If left empty, to its last failure{age}."
