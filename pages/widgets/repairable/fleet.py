"""A fleet's log: the verdict, two charts, a system picked out, and a tab for each detail."""

from collections.abc import Callable, Hashable

import streamlit as st

from lifetimes_core.explain.field.forecast import usual_horizon
from lifetimes_core.export.fleet import FleetReview
from lifetimes_core.export.told import Told
from lifetimes_core.plots.fleet import events_figure
from lifetimes_core.processes.fleets import FLEET_MODEL
from pages.widgets.data_input.chosen import ChosenData
from pages.widgets.field.told import show_evidence, show_told, show_words
from pages.widgets.repairable import choices as chosen
from pages.widgets.shared.charts import show_chart
from pages.widgets.shared.frame import as_text, reporting_errors
from pages.widgets.shared.remembered import remembered

# A list of more systems than this would be slow to send, so there a name is typed.
_MOST_LISTED = 2_000


def show_fleet(data: ChosenData) -> None:
    choices, keys = chosen.current_choices(data), chosen.keys_of(data)
    review = choices.review(data.fleet, data.unit)

    def told(part: Callable[[FleetReview], Told], *settings: Hashable) -> Told:
        key = part.__name__, data.unit, *settings
        return remembered(data, key, "Working it out", lambda _: part(review))

    overview = None
    with reporting_errors():
        overview = told(FleetReview.overview, review.system)
        icon = chosen.VERDICT_ICONS[str(overview.account.values["verdict"])]
        show_words(overview.account, "verdict", icon)
        show_evidence(overview, "trend")
    if overview is None:
        show_chart(events_figure(data.fleet, data.unit), "repair_events")
    with st.container(horizontal=True, vertical_alignment="bottom"):
        _pick_system(data, keys["system"])
        if overview is None:
            return
        chosen.save_buttons(data, choices)
    if review.system is not None:
        with reporting_errors():
            settings = review.system, review.model, review.horizon
            show_told(told(FleetReview.one_system, *settings), "one_system")

    def show_forecast() -> None:
        _ask_horizon(data, keys["horizon"])
        show_told(told(FleetReview.forecast, review.horizon), "repairs_ahead")

    def show_geometric() -> None:
        chosen.model_picker(keys["model"], FLEET_MODEL)
        show_told(told(FleetReview.geometric, review.model), "geometric_process")

    chosen.show_tabs(
        {
            "Repairs ahead": show_forecast,
            "Power law and tests": lambda: show_told(told(FleetReview.power_law), "power_law"),
            "Geometric process": show_geometric,
        }
    )


def _pick_system(data: ChosenData, key: str) -> None:
    """Those with the most repairs come first."""
    fleet, picked = data.fleet, st.session_state.get(key)
    names = fleet.systems[(-fleet.repairs).argsort(kind="stable")[:_MOST_LISTED]].tolist()
    st.selectbox(
        "Pick out a system",
        list(dict.fromkeys([*names, *filter(None, [picked])])),
        index=None,
        key=key,
        placeholder="Most repaired first",
        accept_new_options=fleet.n_systems > _MOST_LISTED,
        width=240,
        persist_state="session",
    )


def _ask_horizon(data: ChosenData, key: str) -> None:
    usual = usual_horizon(data.fleet.watched_to)
    st.session_state.setdefault(key, usual)
    label = f"Time ahead ({as_text(data.unit)})"
    st.number_input(
        label, step=usual / 10, format="%g", key=key, width=190, persist_state="session"
    )
