"""The geometric process's likelihood, as a problem for the batched solver."""

from dataclasses import replace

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
from lifetimes_core.processes.gaps import log_detrended

# Stands in for the ratio, whose standard error shrinks too fast with n for the solver's steps.
DRIFT = Parameter("drift", "The log of the trend left over the whole series.", 0.0, domain=REAL)


class _Series(Observations):
    """Gaps in time order. Only the solver's landmarks see them sorted."""

    @cached_property
    def failures(self) -> Points:
        return Points.of(np.sort(self.failed.x[:, 0]))


def _neg_loglik(d: Distribution, data: Observations, _: int) -> Array:
    stretch = d.params[DRIFT.name] * np.linspace(0, 1, data.failed.size)
    density = d.model.law.logs(Time.from_log(data.failed.log + stretch), d.params).pdf
    return -(density + stretch).sum(axis=-1)


_LIKELIHOOD = replace(MLE, criterion=_neg_loglik, widest_block=np.inf)


def joint_problem(model: Model, log_gaps: Array, log_ratio: Array) -> Problem:
    """The model's parameters and the drift, for each row of gaps once `log_ratio` is taken out."""
    joint = replace(model, parameters=(*model.parameters, DRIFT), sub_models=(), exact_fit=None)
    series = _Series(Points.of(np.exp(log_detrended(log_gaps, log_ratio))))
    return Problem(replace(joint, relabel=None), _LIKELIHOOD, series)


def log_jacobian(log_ratio: Array, n: int) -> Array:
    """What the log-likelihood of the gaps has beyond that of the detrended gaps."""
    return n * (n - 1) / 2 * log_ratio
