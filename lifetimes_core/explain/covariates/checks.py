"""Whether a regression can be believed: its residuals, its proportionality and its baseline."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from lifetimes_core.arrays import Array
from lifetimes_core.errors import DataError
from lifetimes_core.formatting import format_pvalue
from lifetimes_core.regression.cox import CoxRegression, fit_cox, suits_cox
from lifetimes_core.regression.proportionality import Schoenfeld
from lifetimes_core.regression.regress import Baselines
from lifetimes_core.regression.residuals import CoxSnell, cox_snell
from lifetimes_core.regression.result import Regression
from lifetimes_core.regression.terms import quoted

_MOST_POINTS = 1500
# In a large sample the band is so narrow that a gap of no consequence leaves it.
_SMALL_GAP = 0.02


@dataclass(frozen=True)
class Check:
    """What was found, and whether it is a reason to doubt the model."""

    text: str
    failed: bool = False


@dataclass(frozen=True)
class ResidualCheck(Check):
    residuals: CoxSnell | None = None


@dataclass(frozen=True)
class ProportionalityCheck(Check):
    table: pd.DataFrame | None = None
    residuals: Schoenfeld | None = None


def some_of(size: int) -> Array:
    """Enough places for a chart, evenly spread and with both ends."""
    return np.linspace(0, size - 1, min(size, _MOST_POINTS)).round().astype(int)


def check_residuals(fit: Regression) -> ResidualCheck:
    try:
        found = cox_snell(fit)
    except DataError as error:
        return ResidualCheck(str(error))
    at, gap = some_of(len(found.expected)), f"{100 * found.gap:.2g} percentage points"
    curves: list[Any] = [None if values is None else values[at] for values in found[:4]]
    drawn = found._replace(**dict(zip(found._fields, curves, strict=False)))
    if found.strays is None:
        text = f"Survival by the residuals is within {gap} of the model's. Intervals give no band."
    elif not found.strays:
        text = "The residuals keep close to the line: this check finds no fault with the model."
    elif found.gap < _SMALL_GAP:
        text = f"The residuals leave the line, but survival is out by no more than {gap}."
    else:
        text = (
            f"The residuals stray from the line, by up to {gap} of survival. Try another baseline, "
            "kind of regression or transform before you rely on the predictions."
        )
    return ResidualCheck(text, bool(found.strays) and found.gap >= _SMALL_GAP, drawn)


def check_proportionality(fit: Regression) -> ProportionalityCheck | None:
    """None unless the regression assumes proportional hazards."""
    if fit.kind != "ph" or not suits_cox(fit.sample):
        return None
    cox = fit if isinstance(fit, CoxRegression) else fit_cox(fit.design, fit.level)
    try:
        tests, found = cox.proportional_hazards_test(), cox.schoenfeld_residuals()
    except DataError as error:
        return ProportionalityCheck(str(error))
    each, overall, size = tests["p"].iloc[:-1], tests["p"].iloc[-1], 1 - fit.level
    text = (
        f"There is no clear sign that a hazard ratio changes with time ({format_pvalue(overall)})."
    )
    if failed := bool(overall < size):
        suspects = each.index[(each < size) | (each == each.min())]
        text = (
            f"The hazard ratio of {quoted(suspects)} changes with time ({format_pvalue(overall)} "
            "for all together), so the one given is an average. Try accelerated life, or make a "
            "category the strata of Cox's model."
        )
    table = pd.DataFrame(
        {
            "Covariate": [*each.index, "All together"],
            "χ²": tests["statistic"].to_numpy(),
            "Degrees of freedom": tests["df"].to_numpy(),
            "p-value": tests["p"].to_numpy(),
        }
    )
    at = np.argsort(found.share)[some_of(len(found.share))]
    drawn = found._replace(time=found.time[at], share=found.share[at], values=found.values[:, at])
    return ProportionalityCheck(text, failed, table, drawn)


def baselines_table(ranking: Baselines) -> pd.DataFrame:
    best, gaps = ranking.best, ranking.table["delta_aic"]
    rows = [
        {
            "Baseline": fit.model.label,
            "Parameters": fit.n_params,
            "−ℓ": -fit.loglik,
            "AIC": fit.aic,
            "ΔAIC": gaps[name],
            "Weight": ranking.weights.get(name, 0.0),
            "Note": "Gives the effects"
            if fit is best
            else ""
            if fit.has_optimum
            else "No proper optimum",
        }
        for name, fit in ranking.fits.items()
    ]
    return pd.DataFrame(rows)
