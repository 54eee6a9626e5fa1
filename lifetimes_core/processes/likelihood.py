"""The geometric process's likelihood, as a problem for the batched solver."""

from dataclasses import replace
from functools import partial

import numpy as np

from lifetimes_core.arrays import Array
from lifetimes_core.caching import cached_property
from lifetimes_core.distributions.distribution import Distribution
from lifetimes_core.distributions.logs import Time
from lifetimes_core.distributions.model import Model
from lifetimes_core.distributions.parameters import REAL, Parameter
from lifetimes_core.engine.criteria import MLE
from lifetimes_core.engine.observations import Observations, Points
from lifetimes_core.engine.problem import Problem
from lifetimes_core.inference.estimate import Estimate
from lifetimes_core.processes.gaps import Order, log_detrended

# Stands in for the ratio, whose standard error shrinks too fast with n for the solver's steps.
DRIFT = Parameter("drift", "The log of the trend left over the whole series.", 0.0, domain=REAL)


class _Series(Observations):
    """Gaps in time order. Only the solver's landmarks see them sorted."""

    @cached_property
    def failures(self) -> Points:
        return Points.of(np.sort(self.failed.x[:, 0]))


def _neg_loglik(along: tuple[Array, Array], d: Distribution, data: Observations, _: int) -> Array:
    """`along` runs from 0 to 1 with the number of a gap: for the ended and the running ones."""
    law, drift = d.model.law, d.params[DRIFT.name]
    stretch = drift * along[0]
    total = (law.logs(Time.from_log(data.failed.log + stretch), d.params).pdf + stretch).sum(-1)
    if data.running.size:
        lasted = Time.from_log(data.running.log + drift * along[1])
        total = total + law.logs(lasted, d.params).sf.sum(-1)
    return -total


def joint_problem(
    model: Model, log_gaps: Array, log_ratio: Array, order: Order | None = None
) -> Problem:
    """The model's parameters and the drift, for each row of gaps once `log_ratio` is taken out."""
    order = order or Order.of_complete(log_gaps.shape[-1])
    joint = replace(model, parameters=(*model.parameters, DRIFT), sub_models=(), exact_fit=None)
    gaps, along = np.exp(log_detrended(log_gaps, log_ratio, order)), order.steps / order.span
    ended = order.failed
    series = _Series(Points.of(gaps[:, ended]))
    if not ended.all():
        series = replace(series, running=Points.of(gaps[:, ~ended]))
    criterion = partial(_neg_loglik, (along[ended], along[~ended]))
    likelihood = replace(MLE, criterion=criterion, widest_block=np.inf)
    return Problem(replace(joint, relabel=None), likelihood, series)


def log_jacobian(log_ratio: Array, n: int, order: Order | None = None) -> Array:
    """What the log-likelihood of the gaps has beyond that of the detrended gaps."""
    return log_ratio * (order.steps @ order.failed if order else n * (n - 1) / 2)


def with_drift(plain: Estimate, ratio: float, order: Order, is_held: bool = False) -> Estimate:
    """From the first gap's parameters and the gaps, the fit with a drift, which is 0 at `ratio`."""
    joint = joint_problem(plain.model, np.log(plain.sample.lower)[None], np.log([ratio]), order)
    held = {DRIFT.name: 0.0} if is_held else {}
    params, problem = {**plain.params, DRIFT.name: 0.0}, replace(joint, fixed=held)
    return replace(plain, model=joint.model, params=params, fixed=held, solved_problem=problem)
