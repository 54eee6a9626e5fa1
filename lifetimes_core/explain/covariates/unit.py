"""What a regression predicts for one unit, and for an accelerated test's use condition."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from lifetimes_core.arrays import Array
from lifetimes_core.errors import DataError
from lifetimes_core.explain.covariates.effects import value_name
from lifetimes_core.explain.covariates.phrases import bracket, in_unit, interval_columns, table_of
from lifetimes_core.explain.covariates.regression import RegressionSummary
from lifetimes_core.formatting import format_time, listed
from lifetimes_core.inference.questions import Interval
from lifetimes_core.notes import worded
from lifetimes_core.regression.cox_prediction import CoxPrediction
from lifetimes_core.regression.prediction import ParametricPredictor, Prediction
from lifetimes_core.regression.terms import Coding, Number

_MOST_CONDITIONS = 12


@dataclass(frozen=True, eq=False)
class UnitPrediction:
    """`values` has every covariate. `lead` and `acceleration` are for an accelerated test."""

    values: dict[str, Any]
    description: str
    prediction: Prediction | CoxPrediction
    lives: dict[str, Interval]
    table: pd.DataFrame
    cautions: tuple[str, ...]
    lead: str
    acceleration: pd.DataFrame | None


def usual_values(coding: Coding) -> dict[str, Any]:
    """A typical unit, under the mildest of any stress."""
    return coding.typical | {term.column: term.low for term in coding.stresses}


def life_texts(ends: Interval, unit: str | None, summary: RegressionSummary) -> tuple[str, str]:
    """A life, and its interval or why it has none."""
    if math.isinf(ends.estimate):
        return "unbounded", f"Some never {summary.terms.fail}, or the tail is too heavy."
    value = "not reached" if math.isnan(ends.estimate) else format_time(ends.estimate, unit)
    return value, bracket(ends, summary.level)[2:-1]


def unit_account(
    account: RegressionSummary, at: Mapping[str, Any], unit: str | None = None
) -> UnitPrediction:
    if (predictor := account.predictor) is None:
        raise DataError(f"There are no predictions. {account.fault or ' '.join(account.notes)}")
    coding, level, age, t = predictor.coding, account.level, account.ages[0], account.terms
    values = usual_values(coding) | dict(at)
    prediction = predictor.at(values)
    lives = _lives(prediction, age)
    heading = in_unit(t.life.capitalize(), unit)
    rows = {name: interval_columns(heading, e, level) for name, e in lives.items()}
    description = listed(
        f"{term.column} {value_name(term, values[term.column], account.names.get(term.column, {}))}"
        for term in filter(None, [*coding.terms, coding.strata])
    )
    lead, factors = "", None
    if coding.stresses and isinstance(predictor, ParametricPredictor):
        b10, median = (
            f"{life_texts(e, unit, account)[0]}{bracket(e, level)}" for e in [*lives.values()][:2]
        )
        lead = (
            f"At {description}, the median {t.life} is {median}, and 10% have {t.failed} by {b10}."
        )
        factors = _acceleration(account, predictor, values)
    table, notes = table_of(rows, "Figure"), tuple(worded(note, t) for note in prediction.notes)
    return UnitPrediction(values, description, prediction, lives, table, notes, lead, factors)


def _lives(unit: Prediction | CoxPrediction, age: float) -> dict[str, Interval]:
    shares = {"B10": 0.1, "Median": 0.5}
    if isinstance(unit, CoxPrediction):
        return {name: unit.life(share) for name, share in shares.items()}
    lives = {name: unit.life_from(age, share) for name, share in shares.items()}
    return lives | {"Mean": unit.mean_from(age)}


def stress_values(account: RegressionSummary, term: Number) -> Array:
    """The stress of each of the account's rows, in the column's own unit."""
    assert account.predictor is not None
    coding = account.predictor.coding
    [place] = coding.places([term.column])
    plain = account.shown_matrix[place] * coding.spread[place] + coding.centre[place]
    distinct, where = np.unique(term.scale.undo(plain), return_inverse=True)
    # The way back from the coded value leaves a trace of rounding.
    step = 10.0 ** (math.floor(math.log10(max(abs(term.low), abs(term.high)))) - 9)
    return np.array([float(f"{round(value / step) * step:.10g}") for value in distinct])[where]


def _acceleration(
    account: RegressionSummary, predictor: ParametricPredictor, use: dict[str, Any]
) -> pd.DataFrame:
    stresses = predictor.coding.stresses
    tested = np.unique(np.column_stack([stress_values(account, t) for t in stresses]), axis=0)
    if len(tested) > _MOST_CONDITIONS:
        tested = np.array(
            [[getattr(t, end) for t in stresses] for end in ("low", "typical", "high")]
        )
    rows = {}
    for condition in tested.tolist():
        pairs = list(zip(stresses, condition, strict=True))
        factor = predictor.acceleration(use | {term.column: value for term, value in pairs}, use)
        label = ", ".join(term.with_unit(value) for term, value in pairs)
        rows[label] = interval_columns("Acceleration factor", factor, account.level)
    return table_of(rows, f"Tested {', '.join(term.column for term in stresses)}")
