"""A control for each covariate, and the curves and lives that it moves."""

import math
from dataclasses import replace
from typing import Any

import plotly.graph_objects as go
import streamlit as st

from lifetimes_core.explain.covariates.regression import RegressionAccount
from lifetimes_core.explain.covariates.unit import (
    ACCELERATION_MEANING,
    UnitAccount,
    life_texts,
    unit_account,
    usual_values,
)
from lifetimes_core.plots.unit_predictions import unit_figures
from lifetimes_core.regression.terms import Category, Number, Term
from pages.widgets.compare.state import Workspace
from pages.widgets.shared.charts import saved_together, show_chart
from pages.widgets.shared.downloads import table_downloads
from pages.widgets.shared.frame import as_text, reporting_errors
from pages.widgets.shared.remembered import remembered
from pages.widgets.shared.result_table import show_table


def show_predictions(
    space: Workspace, account: RegressionAccount, which: tuple[object, ...]
) -> None:
    chosen, axis, name = space.choices.regression, space.axis, space.data.unit
    assert chosen is not None and account.predictor is not None
    coding = account.predictor.coding
    at: dict[str, Any] = {}
    usual = usual_values(coding)
    with st.container(horizontal=True, gap="medium"):
        for term in filter(None, [*coding.terms, coding.strata]):
            value = _control(space, term, chosen.at.get(term.column), usual[term.column])
            at |= {term.column: value} if value != usual[term.column] else {}
    space.choose(regression=replace(chosen, at=at))

    def predict(_: object) -> tuple[UnitAccount, dict[str, go.Figure]]:
        unit = unit_account(account, at, name)
        return unit, unit_figures(account, unit, axis)

    with reporting_errors():
        unit, figures = remembered(space.data, (*which, *at.items(), axis), "Predicting", predict)
        if unit.lead:
            st.markdown(f"**{as_text(unit.lead)}**")
        for caution in unit.cautions:
            st.warning(as_text(caution), icon=":material/warning:")
        if unit.acceleration is not None:
            _show_acceleration(unit, {k: f for k, f in figures.items() if "stress" in k})
        _show_lives(space, unit, account)
        curves = {key: figure for key, figure in figures.items() if "stress" not in key}
        with saved_together("predictions"):
            for column, (key, figure) in zip(st.columns(len(curves)), curves.items(), strict=True):
                with column:
                    show_chart(figure, key, save=False)
        table_downloads(unit.table, "predicted_lives", f"Predictions for {unit.description}")


def _control(space: Workspace, term: Term, last: Any, usual: Any) -> Any:
    label = as_text(term.column)
    if isinstance(term, Category):
        place = term.levels.index(last if last in term.levels else usual)
        key = space.key(f"level{hash((term.levels, usual))}", term.column)
        return st.selectbox(label, term.levels, place, key=key, width=200)
    value = last if isinstance(last, float) else usual
    # The range changes with the rows that are left out, and a widget cannot follow it.
    key = space.key(f"at{hash(term)}", term.column)
    if term.scale.is_stress:
        label = f"Use condition: {label} {as_text(f'({term.scale.unit})') * bool(term.scale.unit)}"
        return st.number_input(
            label, value=value, step=_step(term), format="%g", key=key, width=260
        )
    ends = [term.low, term.high]
    if term.two_valued and value in ends:
        return st.selectbox(label, ends, ends.index(value), term.with_unit, key=key, width=200)
    low, high = min(term.low, value), max(term.high, value)
    return st.slider(label, low, high, value, _step(term), format="%g", key=key, width=200)


def _step(term: Number) -> float:
    step = 10.0 ** math.floor(math.log10((term.high - term.low) / 30))
    whole = all(value.is_integer() for value in (term.low, term.typical, term.high))
    return max(step, 1.0) if whole and term.high - term.low > 1 else step


def _show_lives(space: Workspace, unit: UnitAccount, account: RegressionAccount) -> None:
    with st.container(horizontal=True, gap="large"):
        for title, ends in unit.lives.items():
            value, detail = map(as_text, life_texts(ends, space.data.unit, account.level))
            heading = space.say("10% have failed by (B10 life)") if title == "B10" else title
            st.markdown(
                f":small[{heading}]  \n**{value}**  \n:small[{detail or ' '}]", width="content"
            )
        st.caption(as_text(account.basis), width=260)


def _show_acceleration(unit: UnitAccount, figures: dict[str, go.Figure]) -> None:
    charts, factors = st.columns([3, 2])
    with charts:
        for key, figure in figures.items():
            show_chart(figure, key)
    with factors:
        show_table(unit.acceleration, "acceleration", f"Acceleration against {unit.description}")
        st.caption(ACCELERATION_MEANING)
