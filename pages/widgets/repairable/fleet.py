"""A fleet's log: the verdict, two charts, a system picked out, and a tab for each detail."""

from collections.abc import Callable, Hashable

import streamlit as st

from lifetimes_core import Fleet, fit_fleet
from lifetimes_core.analyses.data import Data
from lifetimes_core.analyses.repairs import fleet as sections
from lifetimes_core.document.blocks import Section
from lifetimes_core.plots.fleet import events_figure
from pages.widgets.repairable.choices import (
    STATE,
    choose_horizon,
    choose_level,
    choose_model,
    show_tabs,
    show_verdict,
)
from pages.widgets.shared.cached import cached
from pages.widgets.shared.charts import show_chart
from pages.widgets.shared.frame import reporting_errors
from pages.widgets.shared.saving import saving_buttons
from pages.widgets.shared.sections import show_section

# A list of more systems than this would be slow to send, so there a name is typed.
_MOST_LISTED = 2_000


def show_fleet(data: Data) -> None:
    options, fleet, verdict = STATE.options, data.fleet, None
    assert fleet is not None

    def section(make: Callable[[sections.FleetResult], Section], *choices: Hashable) -> Section:
        """`choices` are those that it depends on, beside the level."""
        return cached(
            data,
            ("fleet", make.__name__, options.level, choices),
            "Working it out",
            lambda _: make(sections.FleetResult(data, options, fit_fleet(fleet))).drawn(),
        )

    with reporting_errors():
        verdict = show_verdict(section(sections.trend_section, options.system))
    if verdict is None:
        show_chart(events_figure(fleet, data.unit), "repair_events")
        return
    with st.container(horizontal=True, vertical_alignment="bottom"):
        _pick_system(fleet)
        choose_level()
        saving_buttons(STATE, data)
    if options.system is not None:
        with reporting_errors():
            choices = options.system, options.model, options.horizon
            show_section(section(sections.system_section, *choices), "one_system")

    def forecast() -> None:
        choose_horizon(data)
        show_section(section(sections.forecast_section, options.horizon), "repairs_ahead")

    def power_law() -> None:
        show_section(section(sections.power_law_section), "power_law")

    def geometric() -> None:
        choose_model(data)
        show_section(section(sections.geometric_section, options.model), "geometric_process")

    show_tabs(
        {
            "Repairs ahead": forecast,
            "Power law and tests": power_law,
            "Geometric process": geometric,
        }
    )


def _pick_system(fleet: Fleet) -> None:
    def pick(name: str | None) -> None:
        if name is not None:
            fleet.place_of(name)
        STATE.change({"system": name})

    names = fleet.systems[(-fleet.repairs).argsort(kind="stable")[:_MOST_LISTED]].tolist()
    STATE.control("system", on_change=pick)(
        st.selectbox,
        "Pick out a system",
        dict.fromkeys([*names, *filter(None, [STATE.options.system])]),
        clearable=True,
        placeholder="Most repaired first",
        accept_new_options=fleet.n_systems > _MOST_LISTED,
        width=240,
    )
