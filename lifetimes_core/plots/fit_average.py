"""The curve of an average of models, in the form that the charts take for any one model."""

from typing import cast

import numpy as np
from numpy.typing import ArrayLike

from lifetimes_core.arrays import Array
from lifetimes_core.distributions.distribution import Distribution
from lifetimes_core.explain.calculator import Source
from lifetimes_core.fitting.averaging.average import Average
from lifetimes_core.plots.fit_parts import TimeAxis, first_age

_POINTS_ON_EACH_SCALE = 50
_TINY = 1e-300


class _AveragedCurve:
    """Tabulated over the ages of the data, and straight on Weibull paper between those points.

    With late entry it describes the units that reach the first age watched, as the charts do.
    """

    def __init__(self, average: Average) -> None:
        sample = average.sample
        grids = (TimeAxis(log=log).grid(sample, _POINTS_ON_EACH_SCALE) for log in (False, True))
        self._start, times = first_age(sample), sample.time[sample.time > 0]
        dense = np.quantile(times, np.linspace(0, 1, _POINTS_ON_EACH_SCALE // 2))
        ages = np.unique(np.concatenate([*grids, dense]))
        ages = ages[ages > self._start]
        self._log_span = np.log(ages - self._start)
        cumulative = -np.log(
            np.maximum(average.survival(ages - self._start, self._start).estimate, _TINY)
        )
        self._log_cumhazard = np.maximum.accumulate(np.log(np.maximum(cumulative, _TINY)))
        self._log_hazard = np.log(np.clip(average.hazard(ages).estimate, _TINY, 1 / _TINY))
        # Tells one drawing from another.
        self.params = {"curve": hash(self._log_cumhazard.tobytes())}

    def _at(self, time: ArrayLike, values: Array, before: float | None = None) -> Array:
        with np.errstate(divide="ignore"):
            log_span = np.log(np.maximum(np.asarray(time, dtype=float) - self._start, 0))
        found = np.interp(log_span, self._log_span, values)
        return found if before is None else np.where(log_span == -np.inf, before, found)

    def cumhazard(self, time: ArrayLike) -> Array:
        return np.exp(self._at(time, self._log_cumhazard, -np.inf))

    def logsf(self, time: ArrayLike) -> Array:
        return -self.cumhazard(time)

    def sf(self, time: ArrayLike) -> Array:
        return np.exp(self.logsf(time))

    def hazard(self, time: ArrayLike) -> Array:
        return np.exp(self._at(time, self._log_hazard))

    def logpdf(self, time: ArrayLike) -> Array:
        return self._at(time, self._log_hazard) + self.logsf(time)

    def isf(self, survival: ArrayLike) -> Array:
        with np.errstate(divide="ignore"):
            wanted = np.log(-np.log(survival))
        log_span = np.interp(wanted, self._log_cumhazard, self._log_span, right=np.inf)
        return self._start + np.exp(log_span)

    def mean(self) -> float:
        """Unknown, as the table stops with the data. A TTT plot then keeps to their ages."""
        return np.nan


def curve_of(source: Source) -> Distribution:
    """For charts only: of an average it has just the functions that they draw."""
    if isinstance(source, Average):
        return cast(Distribution, _AveragedCurve(source))
    return source.fit.distribution
