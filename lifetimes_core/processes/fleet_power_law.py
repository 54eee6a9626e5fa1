"""The power-law process that all the systems of a fleet share."""

import math
from dataclasses import dataclass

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
    model allows, by the sandwich estimate over systems.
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
        of_log_scale = np.array([1, math.log(self.scale) - self._centre]) / self.shape
        of_shape, covariance = np.array([0, 1]), self._covariances[0]
        shape, log_scale = (math.sqrt(g @ covariance @ g) for g in (of_shape, of_log_scale))
        return {"shape": shape, "scale": self.scale * log_scale}

    @property
    def table(self) -> pd.DataFrame:
        return estimates_table(self.params, self.stderr)

    @cached_property
    def dispersion(self) -> float:
        """The variance of the systems' counts over the model's. Above 1, they are not alike."""
        expected = self.mcf(self.fleet.watched_to)
        misses = self.fleet.repairs - expected
        spare = 1 - (expected @ expected) / expected.sum() ** 2
        return float(misses @ misses / expected.sum() / spare) if spare > 1e-9 else 1.0

    @property
    def systems_differ(self) -> bool:
        """Whether the `dispersion` is more than chance would give once in twenty times."""
        spare = max(self.fleet.n_systems - 1, 1)
        return bool(special.chdtrc(spare, spare * self.dispersion) < 0.05)

    def mcf(self, ages: ArrayLike) -> Values:
        """The repairs that one system expects by these ages."""
        return (np.asarray(ages) / self.scale) ** self.shape

    def trend(self, level: float = 0.95) -> FleetTrend:
        return fleet_trend(self.fleet, level)

    def shape_interval(self, level: float = 0.95) -> tuple[float, float]:
        _, lower, upper = self._interval(self.shape, np.array([0, 1 / self.shape]), level)
        return lower, upper

    def time_between_failures(self, age: float | None = None, level: float = 0.95) -> Interval:
        """For one system of this age. By default, one over the systems' mean rate of repairs at
        the ages that they have reached."""
        ages = self.fleet.watched_to if age is None else np.array([_AGE.checked(age)])
        ages = ages[ages > 0]
        rates = self.shape * self.mcf(ages) / ages
        by_shape = 1 / self.shape + rates @ self._from_centre(ages) / rates.sum()
        return self._interval(float(1 / rates.mean()), np.array([1, by_shape]), level)

    @np.errstate(all="ignore")
    def repairs_within(
        self, horizon: ArrayLike, level: float = 0.95, system: object = None
    ) -> Interval:
        """The repairs expected if every system, or the one named, runs for `horizon` more.

        The ends are a prediction interval, for chance and for the uncertainty of the fit.
        """
        horizons, level = np.asarray(HORIZON.checked(horizon)), LEVEL.checked(level)
        now = self.fleet.watched_to
        now = now if system is None else now[[self.fleet.place_of(system)]]
        expected, variance = np.array([self._ahead(now, h) for h in horizons.ravel()]).T
        if not np.all(expected < 1e12):
            raise DataError("That is too far ahead for the repairs to be counted.")
        spread = np.sqrt(variance) * self._multiplier(level) / special.ndtri((1 + level) / 2)
        means = np.minimum(expected * np.exp(np.outer(SCORES, spread)), 1e15)
        ends = count_limits(expected, means, _POISSON * (means + 1), level)
        return Interval(*(values.reshape(horizons.shape)[()] for values in (expected, *ends)))

    def _ahead(self, now: Array, horizon: float) -> tuple[float, float]:
        """The expected repairs, and the variance of their logarithm beyond a Poisson count's."""
        so_far, later = self.mcf(now), self.mcf(now + horizon)
        expected = float((later - so_far).sum())
        if not expected > 0:
            return 0.0, 0.0
        slope = later @ self._from_centre(now + horizon) - so_far @ self._from_centre(now)
        # Extra scatter may be of repairs that cluster, or of systems that differ for good.
        extra = max(self.dispersion - 1, 0)
        scatter = max(math.log1p(extra / expected), extra / self.fleet.n_events)
        return expected, self._variance(np.array([1, slope / expected])) + scatter

    def _interval(self, value: float, gradient: Array, level: float) -> Interval:
        """`gradient` is that of the logarithm of the value."""
        margin = self._multiplier(LEVEL.checked(level)) * math.sqrt(self._variance(gradient))
        return Interval(value, *(value * np.exp([-margin, margin])).tolist())

    def _variance(self, gradient: Array) -> float:
        return max(float(gradient @ covariance @ gradient) for covariance in self._covariances)

    def _multiplier(self, level: float) -> float:
        # If the systems differ, it is they and not the repairs that count as observations.
        degrees = self.fleet.n_systems - 1 if self.systems_differ else self.fleet.n_events
        return float(special.stdtrit(max(degrees, 2), (1 + level) / 2))

    @cached_property
    def _centre(self) -> float:
        """The log age about which the level of the curve and its shape are uncorrelated."""
        ends = self.fleet.watched_to[self.fleet.watched_to > 0]
        return float(np.average(np.log(ends), weights=self.mcf(ends)))

    def _from_centre(self, ages: Array) -> Array:
        return np.log(np.where(ages > 0, ages, 1)) - self._centre

    @cached_property
    def _covariances(self) -> tuple[Array, Array]:
        """Of the log level at the centre and the shape: the model's, and the sandwich."""
        fleet, m = self.fleet, self.fleet.n_systems
        expected, offset = self.mcf(fleet.watched_to), self._from_centre(fleet.watched_to)
        information = [fleet.n_events, fleet.n_events / self.shape**2 + expected @ offset**2]
        plain = np.diag(1 / np.array(information))
        pulls = 1 / self.shape + _log_ages(fleet) - self._centre
        by_shape = np.bincount(fleet.owner, pulls, m) - expected * offset
        scores = np.array([fleet.repairs - expected, by_shape])
        return plain, plain @ scores @ scores.T @ plain * m / max(m - 1, 1)

    def _summary(self) -> list[str]:
        scores = {"log-likelihood": self.loglik, "AIC": self.aic}
        return [
            f"Power-law Poisson process (Crow-AMSAA), fitted to {self.fleet.describe()}",
            ", ".join(f"{name} {format_number(value, 7)}" for name, value in scores.items()),
            *self.fleet.notes,
            *self.notes,
        ]


def _earliest(fleet: Fleet) -> float:
    """Where a repair at age zero is placed."""
    ages = np.append(fleet.ages, fleet.watched_to)
    return float(ages[ages > 0].min() / 2)


def _log_ages(fleet: Fleet) -> Array:
    return np.log(np.maximum(fleet.ages, _earliest(fleet)))


def fit_power_law(fleet: Fleet) -> FleetFit:
    n, longest = fleet.n_events, math.log(fleet.watched_to.max())
    if n < 2:
        raise DataError(f"The log has {counted(n, 'repair')}, and a trend needs at least 2.")
    # In units of the longest watch, whose power could overflow.
    ends = np.log(fleet.watched_to[fleet.watched_to > 0]) - longest
    log_ages = _log_ages(fleet)
    mean = log_ages.mean() - longest
    # With the scale at its best, the slope of the likelihood falls steadily with the shape.
    low, high = 1 / _STEEPEST, _STEEPEST
    for _ in range(60):
        shape = math.sqrt(low * high)
        weight = np.exp(shape * ends)
        rising = 1 / shape + mean > weight @ ends / weight.sum()
        low, high = (shape, high) if rising else (low, shape)
    if high == _STEEPEST:
        raise DataError(
            "Every repair is at the end of the longest watch, so no trend can be fitted."
        )
    scale = math.exp(longest + math.log(weight.sum() / n) / shape)
    loglik = n * (math.log(shape) - shape * math.log(scale) - 1) + (shape - 1) * log_ages.sum()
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
