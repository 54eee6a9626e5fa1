"""The Groups view."""

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from lifetimes_core.analyses.compare.defaults import Columns
from lifetimes_core.analyses.compare.group_sections import group_fits_section, groups_section
from lifetimes_core.analyses.compare.options import CompareOptions, GroupOptions
from lifetimes_core.analyses.compare.result import CompareResult
from lifetimes_core.analyses.data import Data
from lifetimes_core.explain.covariates.phrases import in_unit
from lifetimes_core.formatting import format_level
from lifetimes_core.plots.fit_parts import TimeAxis
from lifetimes_core.regression.groups import MOST_GROUPS, GroupComparison
from pages.widgets.compare.controls import STATE, pick_names, pick_reference
from pages.widgets.fit.model_names import by_family, with_family
from pages.widgets.shared.cached import cached
from pages.widgets.shared.frame import as_text
from pages.widgets.shared.sections import show_section
from pages.widgets.state.control import Control

_SHARES = (0.01, 0.1, 0.5, 0.9)


def show_groups(data: Data, options: CompareOptions, columns: Columns, row: DeltaGenerator) -> None:
    chosen, axis = options.groups, TimeAxis(data.unit, data.quantity, terms=data.terms)
    if not (name := chosen.column):
        st.info(
            f"No column has from 2 to {MOST_GROUPS} different values, so none makes groups. "
            "Regression can use a measurement as it is."
        )
        return
    with row:
        offered = [each for each, column in columns.items() if column.makes_groups or each == name]
        Control("compare_by", name, _compare_by)(st.selectbox, "Compare by", offered, width=200)
        time_slot = st.container(width="content")
        naming = st.container(width="content")
    which = "groups", name, options.reference.get(name), options.level, options.cause
    groups = cached(
        data, which, "Comparing the groups", lambda bar: CompareResult(data, options, bar).groups
    )
    with naming, st.popover("Names and reference", icon=":material/edit:"):
        column = columns[name]._replace(reference=groups.reference)
        pick_reference(options, column, "Compare the others with")
        pick_names(options, column)
    with time_slot:
        _pick_time(groups, data.unit)
    given, names = (groups, options, axis), repr(options.names.get(name))
    key: tuple[object, ...] = *which, names, axis, chosen.time
    show_section(cached(data, key, "Drawing", lambda _: groups_section(*given).drawn()), "groups")
    if not options.cause and _pick_model(chosen, axis):
        key = *which, names, axis, chosen.model, chosen.share
        fits = cached(
            data, key, "Fitting each group", lambda bar: group_fits_section(*given, bar).drawn()
        )
        show_section(fits, "group_fits")


def _compare_by(column: str) -> None:
    """A time that suits one column's groups may be past the end of another's."""
    STATE.change({"groups.column": column, "groups.time": None})


def _pick_time(groups: GroupComparison, unit: str | None) -> None:
    def change(time: float | None) -> None:
        if time is not None:
            groups.survival(time)  # Refuses a time at which some group was not watched.
        STATE.change({"groups.time": time})

    what = "Survival and mean at" if groups.cause is None else "Incidence at"
    STATE.control("groups.time", float(groups.usual_time), change).number(
        as_text(in_unit(what, unit)), width=210
    )


def _pick_model(chosen: GroupOptions, axis: TimeAxis) -> bool:
    def switch(on: bool) -> None:
        STATE.change({"groups.model": "weibull" if on else None})

    if not Control("compare_each", bool(chosen.model), switch)(st.toggle, "One model per group"):
        return False
    with st.container(horizontal=True):
        models = by_family(filter(None, [chosen.model]))
        STATE.control("groups.model")(
            st.selectbox, "Model", models, format_func=with_family, width=320
        )
        label = f"Time by which this share has {axis.terms.failed}"
        shares = {*_SHARES, chosen.share}
        STATE.control("groups.share")(
            st.segmented_control, label, sorted(shares), format_func=format_level, required=True
        )
    return True
