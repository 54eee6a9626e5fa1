"""Each coefficient as a ratio for a step that a reader can picture, and as a sentence."""

import math
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from lifetimes_core.explain.covariates.phrases import bracket, ratio
from lifetimes_core.formatting import format_number
from lifetimes_core.inference.questions import Interval
from lifetimes_core.regression.result import Regression
from lifetimes_core.regression.terms import Category, Number, Term, level_name
from lifetimes_core.terms import Terms

# By column, what to call a level in place of its own name.
Names = Mapping[str, Mapping[str, str]]


class Effect(NamedTuple):
    """`label` names the step, `ratio` is what it does, and `words` say so."""

    label: str
    ratio: Interval
    p: float
    words: str


def value_name(term: Term, value: float | str, names: Mapping[str, str]) -> str:
    """What the user calls this value of the column, or else the value itself."""
    if isinstance(term, Category):
        return names.get(level_name(value)) or level_name(value)
    return names.get(level_name(float(value))) or term.with_unit(float(value))


def effects_of(fit: Regression, names: Names, t: Terms) -> list[Effect]:
    coding = fit.design.coding
    steps = [
        step
        for term in coding.terms
        for step in _steps(
            term, names.get(term.column, {}), coding.spread[coding.places([term.column])[0]]
        )
    ]
    effects = []
    for (label, step), row in zip(steps, fit.coefficients.itertuples(), strict=True):
        with np.errstate(over="ignore"):
            estimate, *ends = np.exp(step * np.array([row.estimate, row.lower, row.upper])).tolist()
        change = Interval(estimate, *(ends if step > 0 else ends[::-1]))
        effects.append(Effect(label, change, row.p, _words(change, fit, t)))
    return effects


def _steps(term: Term, names: Mapping[str, str], spread: float) -> list[tuple[str, float]]:
    """For each coefficient, a change in the column and the change in what it multiplies."""

    def against(value: float | str, other: float | str) -> str:
        one, another = value_name(term, value, names), value_name(term, other, names)
        return f"{term.column} {one}, against {another}"

    if isinstance(term, Category):
        return [(against(level, term.reference), 1.0) for level in term.others]
    start, end = _step_of(term, spread)
    step = float(term.scale.apply(end) - term.scale.apply(start))
    if term.two_valued or term.scale.unit:
        return [(against(end, start), step)]
    if term.transform == "linear":
        return [(f"{term.column} higher by {format_number(step)}", step)]
    return [(f"{term.column} {'doubled' if end == 2 * start else 'up by 10%'}", step)]


def _step_of(term: Number, spread: float) -> tuple[float, float]:
    if term.two_valued:
        return term.low, term.high
    if term.transform == "linear":
        # Where outliers make nearly all of the range, the coding's spread is that of the rest.
        span = spread if spread < (term.high - term.low) / 10 else term.high - term.low
        return 0.0, 10.0 ** math.floor(math.log10(span / 2))
    if term.scale.unit:
        return term.low, term.low + 10
    return 1.0, 2.0 if term.high >= 2 * term.low else 1.1


def _words(change: Interval, fit: Regression, t: Terms) -> str:
    times, lasts = ratio(change.estimate), t.either("lasts", "survives")
    hazard = "hazard" if fit.design.cause is None else "cause-specific hazard"
    words = (
        f"{lasts} {times} times as long" if fit.kind == "aft" else f"has {times} times the {hazard}"
    )
    if fit.kind == "aft" and fit.design.cause is not None:
        words += f" against this {t.mode}"
    if math.isnan(change.lower):
        return "no trustworthy estimate"
    doubt = ", which chance could explain" * (change.lower <= 1 <= change.upper)
    return f"{words}{bracket(change, fit.level, ratio)}{doubt}"
