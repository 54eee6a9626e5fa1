"""The visitor's choices for the data on show, which outlive the widgets that set them."""

from dataclasses import dataclass, replace
from typing import Any

import streamlit as st

from lifetimes_core.explain.confidence import LEVELS, Confidence
from lifetimes_core.explain.covariates.choices import CompareChoices
from lifetimes_core.export.compare.saved import compare_choices
from lifetimes_core.plots.fit_parts import TimeAxis
from lifetimes_core.regression.columns import Column, picked, survey
from pages.widgets.data_input.chosen import ChosenData
from pages.widgets.shared.frame import as_text, reporting_errors
from pages.widgets.shared.remembered import remembered
from pages.widgets.shared.saved import opened_choices
from pages.widgets.shared.wording import wording_for


@dataclass
class Workspace:
    data: ChosenData
    columns: dict[str, Column]
    # Starts every widget's key. It changes when the widgets must start again from the choices.
    prefix: str

    @property
    def axis(self) -> TimeAxis:
        return TimeAxis(self.data.unit, self.data.quantity)

    @property
    def choices(self) -> CompareChoices:
        return st.session_state["compare_choices"]

    def say(self, text: str) -> str:
        """Ready for Markdown, and of patients if the data are. Users' names must be “quoted”."""
        return as_text(wording_for(self.data.saved).say(text, self.data.unit))

    def choose(self, **changes: Any) -> None:
        st.session_state["compare_choices"] = replace(self.choices, **changes)

    def key(self, name: str, column: str | None = None) -> str:
        """A column goes by its place, since its name may hold anything."""
        place = "" if column is None else f"_{list(self.columns).index(column)}"
        return f"{self.prefix}_{name}{place}"


def workspace_for(data: ChosenData) -> Workspace:
    state, sample, table = st.session_state, data.sample, data.covariates
    if state.get("compare_data") != data.key:
        state["compare_data"] = data.key
        _start_from(_still_fitting(state.get("compare_choices"), data))
    with reporting_errors():
        if saved := opened_choices("compare", data):
            choices = compare_choices(saved)
            picked(sample, table, choices.columns)
            _start_from(choices)
            state["view"] = choices.view
    columns = remembered(data, "columns", "Reading the columns", lambda _: survey(sample, table))
    return Workspace(data, columns, f"compare{state['compare_turn']}")


def pick_level(space: Workspace) -> None:
    levels = sorted({*LEVELS, space.choices.level})
    level = st.selectbox(
        "Confidence",
        levels,
        levels.index(space.choices.level),
        lambda level: Confidence(level).name(),
        key=space.key("confidence"),
        width=150,
    )
    space.choose(level=level)


def _still_fitting(earlier: CompareChoices | None, data: ChosenData) -> CompareChoices:
    """Reading the same file another way, or naming its unit, should not undo the work on it."""
    source, state = (data.saved.dataset, hash(data.saved.content)), st.session_state
    same, state["compare_source"] = state.get("compare_source") == source, source
    if earlier and same and set(earlier.columns) <= set(data.covariates):
        return earlier
    return CompareChoices()


def _start_from(choices: CompareChoices) -> None:
    state = st.session_state
    state["compare_choices"], state["compare_turn"] = choices, state.get("compare_turn", 0) + 1
