"""The visitor's choices on this page, and the buttons that save what they lead to."""

from collections.abc import Callable, Mapping
from dataclasses import asdict
from functools import partial

import streamlit as st

from lifetimes_core import MODELS
from lifetimes_core.distributions.registry import get_model
from lifetimes_core.export.repair_choices import RepairChoices
from lifetimes_core.export.told import told_report
from pages.widgets.data_input.chosen import ChosenData
from pages.widgets.repairable.data import summary_of
from pages.widgets.shared.downloads import origin_of, report_button
from pages.widgets.shared.frame import reporting_errors
from pages.widgets.shared.saved import opened_choices, save_analysis_button
from pages.widgets.shared.tabs import show_open_tab
from pages.widgets.shared.url_state import UrlState

PAGE = "repairable"
TAB = f"{PAGE}_tab"
VIEW_IN_URL = UrlState("repairs_view", ("view",))
VERDICT_ICONS = {
    "deteriorating": ":red[:material/trending_down:]",
    "improving": ":green[:material/trending_up:]",
    "unclear": ":gray[:material/trending_flat:]",
}


def keys_of(data: ChosenData) -> dict[str, str]:
    """The key of the input for each of the `RepairChoices` that these data have."""
    if data.fleet is None:
        return {"model": "gap_model", "method": "gap_method", "failures_ahead": "failures_ahead"}
    own = {name: f"fleet_{name}_{data.key[-16:]}" for name in ("horizon", "system")}
    return {"model": "fleet_model", **own}


def current_choices(data: ChosenData) -> RepairChoices:
    """Call it before the inputs are drawn, so that it can apply a saved analysis."""
    state, keys = st.session_state, keys_of(data)
    with reporting_errors():
        if saved := opened_choices(PAGE, data):
            choices = RepairChoices.from_saved(saved)
            if choices.model is not None:
                get_model(choices.model)
            if data.fleet and choices.system is not None:
                data.fleet.place_of(choices.system)
            values = asdict(choices)
            state.update({key: values[n] for n, key in keys.items() if values[n] is not None})
    return RepairChoices(**{name: state[key] for name, key in keys.items() if key in state})


def model_picker(key: str, default: str) -> None:
    chosen = st.session_state.setdefault(key, default)
    st.selectbox(
        "Model for the first gap",
        list(dict.fromkeys([*MODELS, chosen])),
        format_func=lambda name: get_model(name).title,
        key=key,
        help="How a gap varies by chance. Later gaps have the same shape, shrunk or stretched.",
        width=300,
        persist_state="session",
    )


def save_buttons(data: ChosenData, choices: RepairChoices) -> None:
    """For a horizontal container."""
    log, unit, notes = data.fleet or data.sample, data.unit, data.sample.notes
    about = origin_of(data), summary_of(data), notes
    report_button(
        lambda _: told_report(choices.everything(log, unit), *about), "hazard_lab_repairs"
    )
    save_analysis_button(PAGE, data, {name: getattr(choices, name) for name in keys_of(data)})


def show_tabs(views: Mapping[str, Callable[[], None]]) -> None:
    """The open one is in the URL, unless it is the first."""
    state, (first, *_) = st.session_state, views
    if state.get(TAB, first) not in views:
        del state[TAB]
    show_open_tab({title: partial(_called, show) for title, show in views.items()}, None, PAGE)
    VIEW_IN_URL.keep({} if state[TAB] == first else {"view": state[TAB]})


def _called(show: Callable[[], None], _: None) -> None:
    show()
