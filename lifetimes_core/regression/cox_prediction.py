"""What Cox's model predicts: a step curve, with a band that allows for every estimate in it."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from lifetimes_core.arrays import Array
from lifetimes_core.inference.questions import TIME, Interval
from lifetimes_core.inference.steps import StepCurve
from lifetimes_core.regression.terms import Coding, by_name, find_level


class CoxBaseline(NamedTuple):
    """One stratum's cumulative hazard at average covariates, from 0 and after each `time`.

    `variance` is its own, and `drift` its change with the slopes, with the sign reversed.
    """

    time: Array
    cumulative: Array
    variance: Array
    drift: Array
    first_age: float
    last_seen: float


@dataclass(frozen=True, eq=False)
class CoxPredictor:
    coding: Coding
    slopes: Array
    covariance: Array
    baselines: tuple[CoxBaseline, ...]
    # How many standard errors an interval reaches each way. NaN where they do not hold.
    critical_value: float
    level: float

    def at(self, values: Mapping[str, Any]) -> "CoxPrediction":
        row, layer = self.coding.row(values), 0
        if strata := self.coding.strata:
            level = find_level(strata.column, strata.levels, by_name(values)[strata.column])
            layer = strata.levels.index(level)
        return CoxPrediction(self, self.baselines[layer], row, self.coding.extrapolation(values))


@dataclass(frozen=True, eq=False, repr=False)
class CoxPrediction(StepCurve):
    """The curve is NaN beyond the last time seen. `notes` say where it is an extrapolation."""

    _fit: CoxPredictor
    baseline: CoxBaseline
    _row: Array
    notes: tuple[str, ...]

    @property
    def level(self) -> float:
        return self._fit.level

    @property
    def steps(self) -> Array:
        return self.baseline.time

    @property
    def ages(self) -> tuple[float, float]:
        return self.baseline.first_age, self.baseline.last_seen

    @np.errstate(all="ignore")
    def _time_lived(self, until: float) -> tuple[float, float, float]:
        """By the delta method, on the band's own scale: log(−log) of the share of time lived."""
        baseline, fit = self.baseline, self._fit
        if until > baseline.last_seen:
            return np.nan, np.nan, np.nan
        risk = np.exp(fit.slopes @ self._row)
        widths = np.diff(np.minimum([0, *baseline.time, until], until))
        pieces = np.exp(-risk * baseline.cumulative) * widths
        gradient = (self._row[:, None] * baseline.cumulative - baseline.drift) @ pieces
        own = pieces[:0:-1].cumsum()[::-1] ** 2 @ np.diff(baseline.variance)
        error, mean = risk * np.sqrt(own + gradient @ fit.covariance @ gradient), pieces.sum()
        if not mean < until:
            return until, until, until
        spread = np.exp(fit.critical_value * error / mean / -np.log(mean / until))
        return mean, until * (mean / until) ** spread, until * (mean / until) ** (1 / spread)

    @np.errstate(all="ignore")
    def _cumulative_hazard(self, time: ArrayLike, age: ArrayLike) -> Interval:
        spans, ages = np.broadcast_arrays(TIME.checked(time), TIME.checked(age))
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
