"""The power-law process that all the systems of a fleet share."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy import special

from lifetimes_core.arrays import Array, Values
from lifetimes_core.caching import cached_property
from lifetimes_core.distributions.parameters import Parameter
from lifetimes_core.errors import DataError
from lifetimes_core.fitting.forecast import HORIZON
from lifetimes_core.formatting import counted, format_number
from lifetimes_core.inference.counts import SCORES, count_limits
from lifetimes_core.inference.readable import ReadableFit, estimates_table
from lifetimes_core.inference.uncertainty import Interval
from lifetimes_core.notes import Note
from lifetimes_core.processes.fleet_trend import FleetTrend, fleet_trend
from lifetimes_core.processes.trend import LEVEL
from lifetimes_core.samples.fleet import Fleet

_AGE = Parameter("The age", "")
_STEEPEST = 1e4
# A binomial with this many trials for each expected repair is a Poisson count.
_POISSON = 1e6


@dataclass(frozen=True, eq=False, repr=False)
class FleetFit(ReadableFit):
    """Each system expects (t/scale)^shape repairs by age t. A shape above 1 is deterioration.

    `stderr` is the model's own. The intervals are widened where the systems differ more than the
    model allows, by the sandwich estimate over systems. If no system was watched from new, the
    rate may fall so fast that the shape is 0 or less; the scale is then NaN.
    """

    fleet: Fleet
    shape: float
    scale: float
    loglik: float
    notes: tuple[str, ...] = ()

    @property
    def params(self) -> dict[str, float]:
        return {"shape": self.shape, "scale": self.scale}

    @property
    def n_params(self) -> int:
        return 2

    @property
    def stderr(self) -> dict[str, float]:
        by_shape = math.log(self.scale) - 1 / self.shape - self._centre
        of_log_scale = np.array([1, by_shape]) / self.shape
        of_shape, covariance = np.array([0, 1]), self._covariances[0]
        shape, log_scale = (math.sqrt(g @ covariance @ g) for g in (of_shape, of_log_scale))
        return {"shape": shape, "scale": self.scale * log_scale}

    @property
    def table(self) -> pd.DataFrame:
        return estimates_table(self.params, self.stderr)

    @cached_property
    def dispersion(self) -> float:
        """The variance of the systems' counts over the model's. Above 1, they are not alike."""
        fleet = self.fleet
        if fleet.n_systems == 1:
            # One system's count varies as the square of its gaps' coefficient of variation does.
            gaps = np.diff(self.repairs_between(fleet.watched_from, fleet.ages), prepend=0)
            return max(float(gaps.var(ddof=1) / gaps.mean() ** 2), 1.0)
        expected = self.repairs_between(fleet.watched_from, fleet.watched_to)
        misses = fleet.repairs - expected
        spare = 1 - (expected @ expected) / expected.sum() ** 2
        return float(misses @ misses / expected.sum() / spare) if spare > 1e-9 else 1.0

    @property
    def systems_differ(self) -> bool:
        """Whether the `dispersion` is more than chance would give once in twenty times."""
        spare = self.fleet.n_systems - 1
        return bool(spare and special.chdtrc(spare, spare * self.dispersion) < 0.05)

    @property
    def lr_statistic(self) -> float:
        """The likelihood ratio against a steady rate, a shape of 1. It takes systems as alike."""
        n, watched = self.fleet.n_events, (self.fleet.watched_to - self.fleet.watched_from).sum()
        return max(2 * (self.loglik - n * (math.log(n / watched) - 1)), 0.0)

    @property
    def lr_pvalue(self) -> float:
        return float(special.chdtrc(1, self.lr_statistic))

    def mcf(self, ages: ArrayLike) -> Values:
        """The repairs that one system expects from new to these ages."""
        return self.repairs_between(0, ages)

    def watched_mcf(self, ages: ArrayLike) -> Array:
        """As `Fleet.mcf` counts them: only at ages at which some system was watched."""
        starts, ends = self.fleet.spans
        reached = np.clip(np.asarray(ages)[..., None], starts, ends)
        return self.repairs_between(starts, reached).sum(axis=-1)

    def repairs_between(self, start: ArrayLike, end: ArrayLike) -> Array:
        """The repairs that one system expects from one age to another."""
        return np.exp(self._log_level + _windows(self.shape, start, end).log_mass)

    def rate(self, ages: ArrayLike) -> Values:
        """Repairs per unit of time, to one system of these ages."""
        return np.exp(self._log_level + (self.shape - 1) * np.log(ages))

    def trend(self, level: float = 0.95) -> FleetTrend:
        return fleet_trend(self.fleet, level)

    def shape_interval(self, level: float = 0.95) -> tuple[float, float]:
        if self.fleet.watched_from.all():
            margin = self._margin(np.array([0, 1]), level)
            return self.shape - margin, self.shape + margin
        _, lower, upper = self._interval(self.shape, np.array([0, 1 / self.shape]), level)
        return lower, upper

    def time_between_failures(self, age: float | None = None, level: float = 0.95) -> Interval:
        """For one system of this age. By default, one over the mean rate of repairs of the systems
        in service (or of all, if none is) at the ages that they have reached."""
        reached = self.fleet.watched_to[self.fleet.in_service | ~self.fleet.in_service.any()]
        ages = reached if age is None else np.array([_AGE.checked(age)])
        ages = ages[ages > 0] if ages.any() else self.fleet.watched_to.max(keepdims=True)
        rates = np.asarray(self.rate(ages))
        by_shape = rates @ np.log(ages) / rates.sum() - self._centre
        return self._interval(float(1 / rates.mean()), np.array([1, by_shape]), level)

    @np.errstate(all="ignore")
    def repairs_within(
        self, horizon: ArrayLike, level: float = 0.95, system: object = None
    ) -> Interval:
        """The repairs expected if every system in service, or the one named, runs `horizon` more.

        The ends are a prediction interval, for chance and for the uncertainty of the fit.
        """
        horizons, level = np.asarray(HORIZON.checked(horizon)), LEVEL.checked(level)
        chosen = slice(None) if system is None else [self.fleet.place_of(system)]
        now = self.fleet.watched_to[chosen][self.fleet.in_service[chosen]]
        expected, variance = np.array([self._ahead(now, h) for h in horizons.ravel()]).T
        if not np.all(expected < 1e12):
            raise DataError("That is too far ahead for the repairs to be counted.")
        spread = np.sqrt(variance) * self._multiplier(level) / special.ndtri((1 + level) / 2)
        means = np.minimum(expected * np.exp(np.outer(SCORES, spread)), 1e15)
        ends = count_limits(expected, means, _POISSON * (means + 1), level)
        return Interval(*(values.reshape(horizons.shape)[()] for values in (expected, *ends)))

    def _ahead(self, now: Array, horizon: float) -> tuple[float, float]:
        """The expected repairs, and the variance of their logarithm beyond a Poisson count's."""
        ahead = _windows(self.shape, now, now + horizon)
        each = np.exp(self._log_level + ahead.log_mass)
        if not (expected := float(each.sum())) > 0:
            return 0.0, 0.0
        slope = each @ (ahead.mean - self._centre)
        # Extra scatter may be of repairs that cluster, or of systems that differ for good.
        extra = max(self.dispersion - 1, 0)
        scatter = max(math.log1p(extra / expected), extra / self.fleet.n_events)
        return expected, self._variance(np.array([1, slope / expected])) + scatter

    def _interval(self, value: float, gradient: Array, level: float) -> Interval:
        """`gradient` is that of the logarithm of the value."""
        margin = self._margin(gradient, level)
        return Interval(value, *(value * np.exp([-margin, margin])).tolist())

    def _margin(self, gradient: Array, level: float) -> float:
        return self._multiplier(LEVEL.checked(level)) * math.sqrt(self._variance(gradient))

    def _variance(self, gradient: Array) -> float:
        return max(float(gradient @ covariance @ gradient) for covariance in self._covariances)

    def _multiplier(self, level: float) -> float:
        # If the systems differ, it is they and not the repairs that count as observations.
        degrees = self.fleet.n_systems - 1 if self.systems_differ else self.fleet.n_events
        return float(special.stdtrit(max(degrees, 2), (1 + level) / 2))

    @cached_property
    def _watches(self) -> "_Windows":
        return _windows(self.shape, self.fleet.watched_from, self.fleet.watched_to)

    @cached_property
    def _log_level(self) -> float:
        """The rate at age t is e to this power, times t^(shape − 1)."""
        return math.log(self.fleet.n_events) - float(special.logsumexp(self._watches.log_mass))

    @cached_property
    def _centre(self) -> float:
        """The log age about which the level of the rate and its shape are uncorrelated."""
        return float(_log_ages(self.fleet).mean())

    @cached_property
    def _covariances(self) -> tuple[Array, Array]:
        """Of the log level at the centre and the shape: the model's, and the sandwich."""
        fleet, m, watches = self.fleet, self.fleet.n_systems, self._watches
        expected, offset = np.exp(self._log_level + watches.log_mass), watches.mean - self._centre
        information = [fleet.n_events, expected @ (watches.variance + offset**2)]
        plain = np.diag(1 / np.array(information))
        if m == 1:
            return plain, plain * self.dispersion
        by_shape = np.bincount(fleet.owner, _log_ages(fleet) - self._centre, m) - expected * offset
        scores = np.array([fleet.repairs - expected, by_shape])
        return plain, plain @ scores @ scores.T @ plain * m / (m - 1)

    def _summary(self) -> list[str]:
        scores = {"log-likelihood": self.loglik, "AIC": self.aic}
        return [
            f"Power-law Poisson process (Crow-AMSAA), fitted to {self.fleet.describe()}",
            ", ".join(f"{name} {format_number(value, 7)}" for name, value in scores.items()),
            *self.fleet.notes,
            *self.notes,
        ]


class _Windows(NamedTuple):
    """For spans of age: ln ∫ t^(shape − 1) dt, and the mean and variance of a repair's log age."""

    log_mass: Array
    mean: Array
    variance: Array


@np.errstate(all="ignore")
def _windows(shape: float, start: ArrayLike, end: ArrayLike) -> _Windows:
    start, end = np.asarray(start, float), np.asarray(end, float)
    top, width = np.log(end), np.log1p((end - start) / start)
    # On the log scale it is an exponential law, cut off, from the end at which it is highest.
    peak, steep = top if shape > 0 else np.log(start), abs(shape) or 1e-300
    fall = steep * width
    depth = 1 / steep - np.nan_to_num(width / np.expm1(fall))
    variance = np.float64(steep) ** -2 - np.nan_to_num(width / (2 * np.sinh(fall / 2))) ** 2
    # Where it is nearly flat, those differences would cancel.
    depth = np.where(fall < 1e-3, width * (6 - fall) / 12, depth)
    variance = np.where(fall < 1e-3, width**2 / 12, variance)
    log_mass = shape * peak + np.log(-np.expm1(-fall) / steep)
    parts = (log_mass, -np.inf), (peak - depth if shape > 0 else peak + depth, 0), (variance, 0)
    return _Windows(*(np.where(end > start, value, empty) for value, empty in parts))


def _earliest(fleet: Fleet) -> float:
    """Where a repair at age zero is placed."""
    ages = np.append(fleet.ages, fleet.watched_to)
    return float(ages[ages > 0].min() / 2)


def _log_ages(fleet: Fleet) -> Array:
    return np.log(np.maximum(fleet.ages, _earliest(fleet)))


def fit_power_law(fleet: Fleet) -> FleetFit:
    if (n := fleet.n_events) < 2:
        raise DataError(f"The log has {counted(n, 'repair')}, and a trend needs at least 2.")
    mean = _log_ages(fleet).mean()
    # With the scale at its best, the slope of the likelihood falls steadily with the shape.
    low, high = -_STEEPEST if fleet.watched_from.all() else 1 / _STEEPEST, _STEEPEST
    for _ in range(50):
        shape = math.sinh((math.asinh(low) + math.asinh(high)) / 2)
        watches = _windows(shape, fleet.watched_from, fleet.watched_to)
        rising = mean > special.softmax(watches.log_mass) @ watches.mean
        low, high = (shape, high) if rising else (low, shape)
    if high == _STEEPEST:
        raise DataError(
            "Every repair is at the end of the longest watch, so no trend can be fitted."
        )
    log_level = math.log(n) - special.logsumexp(watches.log_mass)
    with np.errstate(all="ignore"):
        scale = float(np.exp((np.log(shape) - log_level) / shape)) or math.nan
    loglik = n * (log_level - 1 + (shape - 1) * mean)
    at_zero = int((fleet.ages == 0).sum())
    notes = (
        Note(
            f"The power law takes {counted(at_zero, 'repair')} at age zero to be at half the "
            f"smallest positive age, {format_number(_earliest(fleet))}.",
            "zeros_moved",
            "changed",
        ),
    ) * bool(at_zero)
    return FleetFit(fleet, shape, scale, float(loglik), notes)
