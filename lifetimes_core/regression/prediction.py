"""What a parametric regression predicts for a unit with given covariates, with intervals.

Plain Wald intervals for an early life miss too often, and on the unsafe side. These lean as the
profile likelihood does, which its third derivatives tell without any refitting.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, NamedTuple, cast

import numpy as np
from scipy import special

from lifetimes_core.arrays import Array
from lifetimes_core.distributions.distribution import Distribution
from lifetimes_core.distributions.model import Model
from lifetimes_core.distributions.parameters import Parameter
from lifetimes_core.engine.criteria import MLE
from lifetimes_core.engine.observations import Observations
from lifetimes_core.engine.problem import Problem
from lifetimes_core.inference.questions import Interval, Questions
from lifetimes_core.inference.tail_areas import averaged_quantiles
from lifetimes_core.inference.wald import Quantity
from lifetimes_core.regression.design import Design
from lifetimes_core.regression.laws import FACTOR, Kind, reshaped, with_factor
from lifetimes_core.regression.likelihood import Likelihood, laid_out
from lifetimes_core.regression.terms import Coding

# Steps for first derivatives and for higher ones, in standard errors.
_NUDGE, _STRIDE = 1e-4, 0.05
# Past this, the expansion says only that the longer arm is long.
_MOST_SKEW_CORRECTION = 2.0


class Landmarks(NamedTuple):
    """All of a sample that a problem's coordinates depend on."""

    landmark: tuple[Array, Array]
    first_failure: Array


@dataclass(frozen=True, eq=False)
class ParametricPredictor:
    """All that predictions need, without the data. The coordinates are those of `Likelihood`."""

    coding: Coding
    model: Model
    kind: Kind
    landmarks: Landmarks
    unit: float
    shape: Parameter | None
    on_shape: Array
    point: Array
    # A standard error along each independent direction, as rows.
    moves: Array
    level: float
    # How many standard errors an interval reaches each way. NaN where they do not hold.
    critical_value: float
    # The third derivatives of minus the log-likelihood along `moves`, where they matter.
    skew: Array | None = None
    # Where no baseline was named: the weights and the baselines that predictions are averaged over.
    panel: tuple[tuple[float, "ParametricPredictor"], ...] = ()

    @property
    def problem(self) -> Problem:
        return Problem(self.model, MLE, cast(Observations, self.landmarks))

    @property
    def slopes(self) -> Array:
        first = len(self.model.parameters)
        return self.unit * self.point[first : first + len(self.coding.spread)]

    def with_skew(self, design: Design) -> "ParametricPredictor":
        rows = laid_out(design)
        likelihood = Likelihood(self.problem, self.kind, rows, self.unit, self.shape, self.on_shape)
        pairs = self.point + _STRIDE * np.stack([self.moves, -self.moves], axis=1)
        values, _, hessians = map(np.array, zip(*map(likelihood.derivatives, pairs), strict=True))
        change = (hessians[:, 0] - hessians[:, 1]) / (2 * _STRIDE)
        skew = self.moves @ change @ self.moves.T
        return replace(self, skew=skew) if np.isfinite(values).all() else self

    def at(self, values: Mapping[str, Any]) -> "Prediction":
        return Prediction(self, self.coding.row(values), self.coding.extrapolation(values))

    @np.errstate(all="ignore")
    def distribution(self, points: Array, rows: Array) -> Distribution:
        """For points (a, b, coordinate) and coded covariates, of one unit or of b."""
        k, law = len(self.model.parameters), self.model.law
        own = {name: v[..., 0] for name, v in self.problem.params(points[..., :k]).items()}
        slopes, on_shape = np.split(points[..., k:], [rows.shape[-1]], axis=-1)
        params = dict(reshaped(own, self.shape, np.vecdot(on_shape, rows[..., self.on_shape])))
        params[FACTOR] = np.exp(self.unit * np.vecdot(slopes, rows))
        if law.threshold and self.kind == "aft":
            params[law.threshold] = params[law.threshold] * params[FACTOR]
        return Distribution(replace(self.model, law=with_factor(self.kind, law)), params)

    @np.errstate(all="ignore")
    def acceleration(self, test: Mapping[str, Any], use: Mapping[str, Any]) -> Interval:
        """The median life in `use` over that in the `test`, among units that fail."""
        rows = self.coding.row(test), self.coding.row(use)

        def gain(member: ParametricPredictor, points: Array) -> Array:
            short, long = (member.distribution(points, row).failure_ppf(0.5) for row in rows)
            return np.log(long / short)

        return Interval(*(float(np.exp(end[0])) for end in self.interval(gain)))

    def interval(self, measure: Callable[["ParametricPredictor", Array], Array]) -> Interval:
        """`measure` takes a baseline's points (a, 1 or how many, coordinate) to (a, how many)."""
        weights, members = zip(*(self.panel or [(1.0, self)]), strict=True)
        intervals = [member.own_interval(partial(measure, member)) for member in members]
        if len(members) == 1:
            return intervals[0]
        areas = np.array([1 - self.level, 1, 1 + self.level]) / 2
        profiles = np.array(
            [[np.fmin(low, mid), mid, np.fmax(mid, high)] for mid, low, high in intervals]
        )
        scores = np.tile(special.ndtri(areas), (len(members), 1))
        lower, estimate, upper = averaged_quantiles(profiles, scores, np.array(weights), areas)
        return Interval(estimate, lower, upper)

    @np.errstate(all="ignore")
    def own_interval(self, measure: Callable[[Array], Array]) -> Interval:
        steps = _NUDGE * np.vstack([0 * self.point, self.moves, -self.moves])
        values = measure((self.point + steps)[:, None])
        estimate, (ahead, behind) = values[0], np.split(values[1:], 2)
        slope = np.where(ahead == behind, 0, ahead - behind).T / (2 * _NUDGE)
        error, skew_correction = np.linalg.norm(slope, axis=1), np.zeros(len(estimate))
        if self.skew is not None:
            way = np.nan_to_num(slope / error[:, None])
            sides = measure(self.point + _STRIDE * np.array([way, -way]) @ self.moves)
            bend = (sides.sum(axis=0) - 2 * estimate) / _STRIDE**2
            skew = np.einsum("ijk,mi,mj,mk->m", self.skew, way, way, way)
            skew_correction = np.nan_to_num(self.critical_value * (bend / error - skew / 3))
        # The quantity is taken to grow exponentially along the way, which keeps the ends in order.
        bends = np.minimum([-skew_correction, skew_correction], _MOST_SKEW_CORRECTION)
        down, up = self.critical_value * error * special.exprel(bends)
        # Nothing can be said from an infinite estimate, such as a mean that does not exist.
        return Interval(
            estimate, np.where(estimate == np.inf, np.nan, estimate - down), estimate + up
        )


@dataclass(frozen=True, eq=False, repr=False)
class Prediction(Questions):
    """Survival, hazard and lives for one unit. `notes` say where it is an extrapolation."""

    _fit: ParametricPredictor
    _row: Array
    notes: tuple[str, ...]

    @property
    def level(self) -> float:
        return self._fit.level

    def interval(self, quantity: Quantity, costly: bool = False) -> Interval:
        return self._fit.interval(lambda fit, at: quantity(fit.distribution(at, self._row)))

    def life_from(self, age: float, share: float) -> Interval:
        """The age by which this share has failed, of the units that reach `age`."""
        if not age:
            return self.life(share)
        return self._positive(lambda d, t: np.log(d.isf(d.sf(t) * (1 - share))), age)

    def mean_from(self, age: float) -> Interval:
        """The mean age at failure of the units that reach `age`."""
        if not age:
            return self.mean()
        return self._positive(lambda d, t: np.log(t + d.mean_residual_life(t)), age, costly=True)
