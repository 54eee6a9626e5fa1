"""Groups: a sentence, the figure for a journal, and the numbers beneath it."""

from dataclasses import replace

import plotly.graph_objects as go
import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from lifetimes_core.explain.covariates.choices import GroupChoices
from lifetimes_core.explain.covariates.groups import GroupAccount, group_account, usual_name
from lifetimes_core.explain.covariates.phrases import in_unit
from lifetimes_core.plots.groups import groups_figure
from lifetimes_core.regression.columns import likeliest_group
from lifetimes_core.regression.groups import MOST_GROUPS, GroupComparison
from pages.widgets.compare.model_per_group import show_model_per_group
from pages.widgets.compare.state import Workspace
from pages.widgets.shared.charts import show_chart
from pages.widgets.shared.frame import as_text
from pages.widgets.shared.remembered import remembered
from pages.widgets.shared.result_table import show_table


def show_groups(space: Workspace, row: DeltaGenerator) -> None:
    if (chosen := _pick_groups(space, row)) is None:
        st.info(
            f"No column has from 2 to {MOST_GROUPS} different values, so none makes groups. "
            "Regression can use a measurement as it is."
        )
        return
    space.choose(groups=chosen)
    data, level, axis = space.data, space.choices.level, space.axis
    sample, table, unit = data.sample, data.covariates[[chosen.column]], data.unit
    which = "groups", chosen.column, chosen.reference, level
    groups = remembered(
        data, which, "Comparing the groups", lambda bar: chosen.compare(sample, table, level, bar)
    )
    words, few = st.container(gap="xsmall"), len(groups.curves) == 2
    chart, figures = st.columns(2) if few else (st.container(), st.container())
    with figures:
        asked = replace(chosen, time=_pick_time(space, chosen, groups))
    space.choose(groups=asked)

    def tell(_: object) -> tuple[GroupAccount, go.Figure]:
        account = group_account(groups, unit, asked.time, asked.names)
        return account, groups_figure(groups, account.names, axis)

    account, figure = remembered(
        data, (*which, asked.time, *asked.names.items(), axis), "Drawing", tell
    )
    with words:
        st.markdown(f"**{as_text(account.lead)}**")
        for caution in account.cautions:
            st.warning(as_text(caution), icon=":material/warning:")
        for note in account.notes:
            st.markdown(f":small[{space.say(note)}]")
    with chart:
        show_chart(figure, "survival_by_group")
    with figures:
        show_table(
            account.table, "group_figures", f"Lifetimes by {groups.column}. {account.caption}"
        )
        st.caption(as_text(account.caption))
    show_model_per_group(space, groups)


def _pick_groups(space: Workspace, row: DeltaGenerator) -> GroupChoices | None:
    options = [name for name, column in space.columns.items() if column.makes_groups]
    if not options:
        return None
    last = space.choices.groups
    start = last.column if last else likeliest_group(space.data.sample, space.columns.values())
    place = options.index(start) if start in options else 0
    column = row.selectbox("Compare by", options, place, key=space.key("by"), width=240)
    chosen = last if last and last.column == column else GroupChoices(column)
    levels = space.columns[column].levels
    with row.popover("Names and reference", icon=":material/edit:"):
        reference = st.selectbox(
            "Compare the others with",
            levels,
            levels.index(chosen.reference) if chosen.reference in levels else 0,
            key=space.key("against", column),
        )
        names = {
            level: st.text_input(
                f"Name for {as_text(usual_name(column, level))}",
                chosen.names.get(level, ""),
                max_chars=60,
                placeholder=usual_name(column, level),
                key=space.key(f"name{index}", column),
            )
            for index, level in enumerate(levels)
        }
    return replace(chosen, reference=reference, names={k: v for k, v in names.items() if v})


def _pick_time(space: Workspace, chosen: GroupChoices, groups: GroupComparison) -> float:
    known = chosen.time is not None and groups.start < chosen.time <= groups.last_time
    usual = groups.usual_time
    return st.number_input(
        as_text(in_unit("Survival and restricted mean at", space.data.unit)),
        min_value=groups.start + 1e-9 * (groups.last_time - groups.start),
        max_value=groups.last_time,
        value=float(chosen.time if known and chosen.time else usual),
        step=float(f"{(usual - groups.start) / 10:.1g}"),
        format="%g",
        key=space.key("time", chosen.column),
        width=280,
    )
