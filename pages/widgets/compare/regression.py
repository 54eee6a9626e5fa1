"""The Regression view: the effects, predictions that follow the sliders, and the checks."""

import math
from collections.abc import Callable
from dataclasses import replace
from typing import Any

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from lifetimes_core.analyses.compare import regression_sections as parts
from lifetimes_core.analyses.compare.defaults import Columns
from lifetimes_core.analyses.compare.options import CompareOptions
from lifetimes_core.analyses.compare.result import CompareResult
from lifetimes_core.analyses.data import Data
from lifetimes_core.document.blocks import Chart, Section
from lifetimes_core.explain.covariates.effects import value_name
from lifetimes_core.explain.covariates.unit import usual_values
from lifetimes_core.plots.fit_parts import TimeAxis
from lifetimes_core.regression.terms import Category, Coding, Number, Term, level_name
from pages.widgets.compare.controls import STATE, entry
from pages.widgets.compare.model_controls import choose_regression
from pages.widgets.shared.cached import cached
from pages.widgets.shared.frame import as_text, reporting_errors
from pages.widgets.shared.sections import show_section
from pages.widgets.state.control import Control


def show_regression(
    data: Data, options: CompareOptions, columns: Columns, row: DeltaGenerator
) -> None:
    if not choose_regression(options, columns, row, asks=not data.dataset):
        return
    axis, at = TimeAxis(data.unit, data.quantity, terms=data.terms), options.regression.at or {}
    fitted = replace(options.regression, at=None)
    which = repr((fitted, options.reference, options.names, options.level, options.cause))
    summary = cached(
        data, which, "Fitting the regression", lambda bar: CompareResult(data, options, bar).summary
    )

    def drawn(make: Callable[..., Section], *more: Any) -> Section:
        key = which, make.__name__, repr(more)
        return cached(data, key, "Drawing", lambda _: make(summary, *more).drawn())

    def show_checks() -> None:
        terms = list(summary.table["Term"])
        term = options.residuals if options.residuals in terms else terms[0]
        if summary.proportionality and len(terms) > 1:
            control = Control("compare_residuals", term, STATE.control("residuals").on_change)
            control(st.selectbox, "Effect over time of", terms, width=280)
        show_section(drawn(parts.checks_section, axis, term), "checks")

    coding = summary.predictor and summary.predictor.coding
    effects, predictions = st.container(), st.container()
    # An accelerated test is run for the life at its use condition, so that comes first.
    if coding and coding.stresses:
        effects, predictions = predictions, effects
        effects.subheader("Effects", anchor=False)
    elif coding:
        predictions.subheader("Predictions", anchor=False)
    with effects:
        _show_beside_its_chart(drawn(parts.effects_section))
    tabs = {"Coefficients": lambda: show_section(parts.coefficients_section(summary), "table")}
    if coding:
        with predictions, reporting_errors():
            with st.container(horizontal=True, gap="medium"):
                for term in filter(None, [*coding.terms, coding.strata]):
                    _pick_value(options, coding, term)
            show_section(drawn(parts.predictions_section, at, axis), "predictions")
    if summary.residuals:
        tabs["Check of fit"] = show_checks
    if summary.baselines is not None:
        tabs["Baselines"] = lambda: show_section(parts.baselines_section(summary), "baselines")
    STATE.show_tabs(tabs, titles={"Check of fit": "Does it fit?"})


def _show_beside_its_chart(section: Section) -> None:
    for column, is_chart in zip(st.columns(2, gap="xsmall"), (False, True), strict=True):
        with column:
            blocks = [block for block in section.blocks if isinstance(block, Chart) == is_chart]
            show_section(replace(section, blocks=blocks), "effects")


def _pick_value(options: CompareOptions, coding: Coding, term: Term) -> None:
    at = options.regression.at or {}
    label = as_text(term.column)
    names = options.names.get(term.column, {})
    value = at.get(term.column, usual_values(coding)[term.column])
    listed: dict[str, Any] = {"format_func": lambda v: value_name(term, v, names), "width": 200}
    if isinstance(term, Category):
        entry("regression.at", term.column, level_name(value), at)(
            st.selectbox, label, term.levels, **listed
        )
        return
    try:
        value = float(value)
    except ValueError:
        value = term.typical
    control = entry("regression.at", term.column, value, at)
    stepped = {"step": _step(term), "format": "%g"}
    if term.scale.is_stress:
        unit = as_text(f" ({term.scale.unit})") * bool(term.scale.unit)
        box = replace(control, on_change=lambda v: control.on_change(term.low if v is None else v))
        box.number(f"Use condition: {label}{unit}", width=260)
    elif term.two_valued and value in (term.low, term.high):
        control(st.selectbox, label, [term.low, term.high], **listed)
    else:
        ends = {"min_value": min(term.low, value), "max_value": max(term.high, value)}
        control(st.slider, label, width=200, **ends, **stepped)


def _step(term: Number) -> float:
    step = 10.0 ** math.floor(math.log10((term.high - term.low) / 30))
    whole = all(value.is_integer() for value in (term.low, term.typical, term.high))
    return max(step, 1.0) if whole and term.high - term.low > 1 else step
