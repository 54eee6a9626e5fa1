"""The search for a regression's best parameters, with any model as its baseline."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from lifetimes_core.arrays import Array, Progress
from lifetimes_core.caching import cached_property
from lifetimes_core.distributions.catalogue import MODELS
from lifetimes_core.distributions.law import Params
from lifetimes_core.distributions.model import Model
from lifetimes_core.distributions.parameters import Parameter
from lifetimes_core.engine.criteria import MLE
from lifetimes_core.engine.observations import Observations
from lifetimes_core.engine.problem import Problem
from lifetimes_core.engine.requirements import observations_for
from lifetimes_core.engine.search import Known, estimate
from lifetimes_core.engine.solver import MOST_STEPS, Minimum
from lifetimes_core.regression.descent import Descents
from lifetimes_core.regression.design import Design
from lifetimes_core.regression.laws import Kind
from lifetimes_core.regression.likelihood import Likelihood, Rows, laid_out
from lifetimes_core.regression.separation import inverse, loose_errors, runaways
from lifetimes_core.regression.terms import quoted
from lifetimes_core.regression.weibull import WeibullLikelihood

_PILOT = MODELS["weibull"]
# Starts are tried on about this many rows, and only the best goes on to all of them.
_TRIAL_ROWS = 3000
_POLISHING_STEPS = 20
# Covariates that leave less than this share of the spread of log time are the times in disguise.
_EXACT = 1e-5


class Solution(NamedTuple):
    likelihood: Likelihood
    # A batch of one.
    minimum: Minimum

    @property
    def params(self) -> dict[str, Array]:
        own = self.likelihood.blocks[0]
        return self.likelihood.baseline.params_at(self.minimum.point[:, own])

    @property
    def slopes(self) -> Array:
        return self.likelihood.unit * self.minimum.point[0, self.likelihood.blocks[1]]


class Search:
    """Fits to one design, which share their groundwork.

    Every search starts from a pilot, the Weibull with accelerated life, whose optimum is easy to
    find. With the pilot's effects taken out of the times, the engine's own search finds the
    baseline.
    """

    def __init__(self, design: Design, kind: Kind, progress: Progress | None = None) -> None:
        self.design, self.kind = design, kind
        self.descend = Descents(progress, design.is_nearly_collinear)
        self.pooled, self.rows = observations_for(design.sample, MLE), laid_out(design)
        self._pooled_fits: Known = {}
        self._adjusted_fits: Known = {}
        self._trials: dict[Model, Solution] = {}

    def without_covariates(self, model: Model) -> tuple[Params, float]:
        """The plain fit's parameters and log-likelihood."""
        found = estimate(Problem(model, MLE, self.pooled), self._pooled_fits)
        return found.params, -float(found.criterion[0])

    @np.errstate(all="ignore")
    def solve(self, model: Model) -> Solution:
        if model is _PILOT:
            if self.kind == "aft":
                return self.pilot
            likelihood = Likelihood(self.pilot.likelihood.baseline, "ph", self.rows)
            return self._best(likelihood, [(self.pilot.params, self._pilot_slopes)])
        trial = self._trial(model)
        if self._trial_rows is not self.rows:
            # A rare level may have no failures among the trial's rows, and have run off there.
            full = replace(trial.likelihood, rows=self.rows)
            starts = [(trial.params, trial.slopes), (trial.params, self._pilot_slopes)]
            better = full.objective(_located(full, starts)).argmin()
            trial = self._best(full, [starts[better]], _POLISHING_STEPS)
        return self._with_room_for_threshold(trial) if model.law.threshold else trial

    def with_shape(self, plain: Solution, shape: Parameter, on_shape: Array) -> Solution:
        likelihood = replace(plain.likelihood, shape=shape, on_shape=on_shape)
        start = np.append(plain.minimum.point, np.zeros(len(on_shape)))[None]
        return Solution(likelihood, self.descend(likelihood, start, likelihood.bound))

    @cached_property
    @np.errstate(all="ignore")
    def pilot(self) -> Solution:
        params, slopes = self.without_covariates(_PILOT)[0], np.zeros(len(self.design.matrix))
        data, widest = self.pooled, _unit(params)
        if not 0.01 < widest < 100:
            # The shape may run off for the times alone, and yet not with covariates.
            widest = float(np.clip(np.nan_to_num(widest, nan=1.0), 1e-6, 100))
            params = {"shape": 1 / widest, "scale": data.landmark[0]}
        for _ in range(4):
            unit = _unit(params)
            likelihood = WeibullLikelihood(Problem(_PILOT, MLE, data), "aft", self.rows, unit)
            found = self._best(likelihood, [(params, slopes)])
            params, slopes = found.params, found.slopes
            # Where covariates explain nearly all the spread, the differences need a finer step.
            if not _EXACT * widest < _unit(params) < unit / 8:
                break
            data = self.adjusted_by(slopes)
        return found

    @cached_property
    def runaways(self) -> dict[str, str]:
        """By column, why its effect cannot be estimated with any baseline."""
        (likelihood, minimum), unit = self.pilot, _unit(self.pilot.params)
        if not np.isfinite(minimum.value[0]):
            return {}
        if unit < _EXACT * _unit(self.without_covariates(_PILOT)[0]):
            sizes, owners = np.abs(self.pilot.slopes), np.array(self.design.coding.owners)
            columns = owners[sizes > sizes.max() / 100].tolist()
            reason = (
                f"The failure times follow exactly from {quoted(columns)}, which separates them "
                "completely and leaves no spread to estimate."
            )
            return dict.fromkeys(columns, reason)
        # With the shape held, so that a shape that the data leave open is not blamed on a column.
        errors = np.sqrt(inverse(minimum.hessian[0, 1:, 1:]).diagonal()[1:])
        errors *= likelihood.unit / unit
        loose = loose_errors(errors, likelihood, minimum)
        return runaways(self.design, self.pilot.slopes / unit, loose, minimum.settled[0])

    def adjusted_by(self, slopes: Array) -> Observations:
        """The times as they would have been with average covariates."""
        sample, shrink = self.design.sample, np.exp(-np.clip(slopes @ self.design.matrix, -50, 50))
        entry, cutoff = (x if x is None else x * shrink for x in (sample.entry, sample.cutoff))
        lower, upper = sample.lower * shrink, sample.upper * shrink
        return Observations.of(
            sample.replaced(lower=lower, upper=upper, entry=entry, cutoff=cutoff)
        )

    @cached_property
    def _adjusted(self) -> Observations:
        return self.adjusted_by(self.pilot.slopes)

    @property
    def _pilot_slopes(self) -> Array:
        return self.pilot.slopes / (1 if self.kind == "aft" else -_unit(self.pilot.params))

    @cached_property
    def _trial_rows(self) -> tuple[Rows, ...]:
        sample = self.design.sample
        if len(sample.count) <= 2 * _TRIAL_ROWS:
            return self.rows
        running = sample.is_right_censored
        kin = np.where(running, running.sum(), (~running).sum())
        chance = np.minimum(1, _TRIAL_ROWS / 2 / kin)
        drawn = np.random.default_rng(0).random(len(chance)) < chance
        return laid_out(self.design, sample.count * drawn / chance)

    def _trial(self, model: Model) -> Solution:
        if model not in self._trials:
            adjusted = Problem(model, MLE, self._adjusted)
            starts: list[tuple[Params, Array]] = [
                (estimate(adjusted, self._adjusted_fits).params, self._pilot_slopes),
                (self.without_covariates(model)[0], np.zeros(len(self.design.matrix))),
            ]
            for sub in model.sub_models if len(model.parameters) > 2 else ():
                simpler = self._trial(sub.model)
                starts.append((sub.embed(simpler.params, model.parameter_names), simpler.slopes))
            if self.kind == "aft":
                likelihood = Likelihood(adjusted, "aft", self._trial_rows, _unit(self.pilot.params))
            else:
                likelihood = Likelihood(Problem(model, MLE, self.pooled), "ph", self._trial_rows)
            self._trials[model] = self._restarted(self._best(likelihood, starts))
        return self._trials[model]

    def _restarted(self, found: Solution) -> Solution:
        """A flexible baseline may have a better optimum at the final slopes than at the pilot's."""
        model = found.likelihood.baseline.model
        if self.kind == "ph" or len(model.parameters) < 3 or self._trial_rows is not self.rows:
            return found
        if not np.isfinite(found.minimum.value[0]):
            return found
        problem = Problem(model, MLE, self.adjusted_by(found.slopes))
        starts = [(found.params, found.slopes), (estimate(problem).params, found.slopes)]
        again = self._best(replace(found.likelihood, baseline=problem), starts)
        return again if again.minimum.value[0] < found.minimum.value[0] - 1e-6 else found

    def _with_room_for_threshold(self, found: Solution) -> Solution:
        """A threshold's coordinate ends at the first adjusted failure, which the slopes move."""
        if self.kind == "ph" or not np.isfinite(found.minimum.value[0]):
            return found
        problem = replace(found.likelihood.baseline, data=self.adjusted_by(found.slopes))
        likelihood = replace(found.likelihood, baseline=problem)
        again = self._best(likelihood, [(found.params, found.slopes)])
        return again if np.isfinite(again.minimum.value[0]) else found

    def _best(
        self, likelihood: Likelihood, starts: Sequence[tuple[Params, Array]], most: int = MOST_STEPS
    ) -> Solution:
        points = _located(likelihood, starts)
        usable = np.isfinite(points.sum(axis=1))
        usable[0] |= not usable.any()
        return Solution(
            likelihood, self.descend(likelihood, points[usable], likelihood.bound, most)
        )


def _located(likelihood: Likelihood, starts: Sequence[tuple[Params, Array]]) -> Array:
    locate, unit = likelihood.baseline.locate, likelihood.unit
    return np.array([np.append(locate(params), slopes / unit) for params, slopes in starts])


def _unit(weibull: Params) -> float:
    """The change in log time that multiplies the cumulative hazard by e."""
    return float(1 / np.ravel(weibull["shape"])[0])
