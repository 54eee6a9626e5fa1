"""What Cox's model predicts: a step curve, with a band that allows for every estimate in it."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from lifetimes_core.arrays import Array
from lifetimes_core.distributions.parameters import FRACTION, Domain, Parameter
from lifetimes_core.errors import DataError
from lifetimes_core.inference.questions import Interval
from lifetimes_core.regression.terms import Coding, by_name, find_level

_TIME = Parameter("A time", "", domain=Domain(0, np.inf, closed=True))
_SHARE = Parameter("The share failed", "", domain=FRACTION)


class CoxBaseline(NamedTuple):
    """One stratum's cumulative hazard at average covariates, from 0 and after each `time`.

    `variance` is its own, and `drift` its change with the slopes, with the sign reversed.
    """

    time: Array
    cumulative: Array
    variance: Array
    drift: Array
    last_seen: float


@dataclass(frozen=True, eq=False)
class CoxPredictor:
    coding: Coding
    slopes: Array
    covariance: Array
    baselines: tuple[CoxBaseline, ...]
    # How many standard errors an interval reaches each way. NaN where they do not hold.
    critical_value: float

    def at(self, values: Mapping[str, Any]) -> "CoxPrediction":
        row, layer = self.coding.row(values), 0
        if strata := self.coding.strata:
            level = find_level(strata.column, strata.levels, by_name(values)[strata.column])
            layer = strata.levels.index(level)
        return CoxPrediction(self, self.baselines[layer], row, self.coding.extrapolation(values))


@dataclass(frozen=True, eq=False, repr=False)
class CoxPrediction:
    """The curve is NaN beyond the last time seen. `notes` say where it is an extrapolation."""

    _fit: CoxPredictor
    baseline: CoxBaseline
    _row: Array
    notes: tuple[str, ...]

    def survival(self, time: ArrayLike, age: ArrayLike = 0.0) -> Interval:
        """The chance of lasting a further `time`, for a unit that has reached `age`."""
        total, least, most = self._cumulative_hazard(time, age)
        return Interval(np.exp(-total), np.exp(-most), np.exp(-least))

    def cdf(self, time: ArrayLike) -> Interval:
        """The share failed by `time`."""
        return Interval(*(1 - self.survival(time)[end] for end in (0, 2, 1)))

    def life(self, share: ArrayLike) -> Interval:
        """When the curve and its band reach this share failed. NaN if the curve never does."""
        wanted, times = -np.log1p(-_SHARE.checked(share)), self.baseline.time
        total, least, most = self._cumulative_hazard(times, 0.0)

        def reached(cumulative: Array, otherwise: float) -> Array:
            first = np.searchsorted(np.fmax.accumulate(cumulative), wanted)
            return np.append(times, otherwise)[first]

        estimate = reached(total, np.nan)
        if np.isnan(self._fit.critical_value):
            return Interval(estimate, estimate * np.nan, estimate * np.nan)
        return Interval(estimate, reached(most, self.baseline.last_seen), reached(least, np.inf))

    def hazard(self, time: ArrayLike) -> Interval:
        raise DataError("Cox's model leaves the hazard's shape open. Use a parametric baseline.")

    def mean(self) -> Interval:
        raise DataError(
            "Cox's model says nothing past the last time seen, so it has no mean. Use a parametric "
            "baseline."
        )

    @np.errstate(all="ignore")
    def _cumulative_hazard(self, time: ArrayLike, age: ArrayLike) -> Interval:
        spans, ages = np.broadcast_arrays(_TIME.checked(time), _TIME.checked(age))
        start, end, baseline, fit = ages.ravel(), (ages + spans).ravel(), self.baseline, self._fit
        first, last = (np.searchsorted(baseline.time, each, side="right") for each in (start, end))
        sums = baseline.cumulative, baseline.variance, baseline.drift
        total, variance, drift = (each[..., last] - each[..., first] for each in sums)
        gradient = self._row[:, None] * total - drift
        variance += (gradient * (fit.covariance @ gradient)).sum(axis=0)
        spread = np.exp(fit.critical_value * np.where(total > 0, np.sqrt(variance) / total, 0))
        total = np.where(end > baseline.last_seen, np.nan, total * np.exp(fit.slopes @ self._row))
        ends = total, total / spread, total * spread
        return Interval(*(each.reshape(spans.shape)[()] for each in ends))
