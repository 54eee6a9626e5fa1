"""Cox-Snell residuals: if a regression is right, its units' cumulative hazards are exponential."""

from typing import NamedTuple

import numpy as np

from lifetimes_core.arrays import Array
from lifetimes_core.errors import DataError
from lifetimes_core.regression.result import Regression
from lifetimes_core.samples.survival import nelson_aalen, turnbull

# Turnbull's estimate is slow when no two intervals are alike.
_MOST_INTERVALS = 2000
# The share of the failures at which the line may leave the band before the fit is doubted.
_STRAYING = 0.1


class CoxSnell(NamedTuple):
    """The cumulative hazard `expected` by the model and that `observed`, with its 95% band.

    Failures known only to an interval give no band, and then `strays` is None.
    """

    expected: Array
    observed: Array
    low: Array | None
    high: Array | None
    strays: bool | None
    # The largest difference between the two, as a share surviving.
    gap: float


@np.errstate(all="ignore")
def cox_snell(fit: Regression) -> CoxSnell:
    sample = fit.sample
    sample.refuse_cutoff("The check of residuals")
    if fit.status == "failed":
        raise DataError(f"A failed fit has no residuals. {fit.message}")
    lower = fit.cumulative_hazards(sample.lower)
    upper = np.where(sample.is_exact, lower, np.inf)
    if sample.has_intervals:
        upper = np.where(sample.is_interval, fit.cumulative_hazards(sample.time), upper)
    entry = None if sample.entry is None else fit.cumulative_hazards(sample.entry)
    watched = np.minimum(np.where(sample.is_interval, upper, lower), 1e300)
    rows = np.flatnonzero(watched > (0 if entry is None else entry))
    residuals = sample.replaced(lower=lower, upper=upper, entry=entry)
    start = 0.0 if entry is None else entry[rows].min()
    if sample.has_intervals:
        curve = turnbull(
            residuals.subset(np.random.default_rng(0).permutation(rows)[:_MOST_INTERVALS])
        )
        known = curve.survival > 1e-9
        expected, observed = curve.time[known], start - np.log(curve.survival[known])
        return CoxSnell(expected, observed, None, None, None, _gap(expected, observed))
    total = nelson_aalen(residuals.subset(rows))
    observed, low, high = start + total.cumhazard, start + total.low, start + total.high
    strays = np.mean((total.time < low) | (total.time > high)) > _STRAYING
    return CoxSnell(total.time, observed, low, high, bool(strays), _gap(total.time, observed))


def _gap(expected: Array, observed: Array) -> float:
    return float(np.abs(np.exp(-expected) - np.exp(-observed)).max(initial=0))
