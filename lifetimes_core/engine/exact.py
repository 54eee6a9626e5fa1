"""The direct routes to the maximum likelihood that some models have, and when they apply."""

import numpy as np

from lifetimes_core.arrays import Array
from lifetimes_core.distributions.exact_fits import ExactFit
from lifetimes_core.distributions.law import Params
from lifetimes_core.distributions.model import Model
from lifetimes_core.engine.criteria import MLE, Method
from lifetimes_core.engine.observations import Observations
from lifetimes_core.engine.problem import Problem
from lifetimes_core.engine.solver import Derivatives
from lifetimes_core.samples.sample import Sample

_CHUNK = 8_000


@np.errstate(all="ignore")
def by_exact_route(
    model: Model, method: Method, fixed: Params, data: Sample | Observations
) -> ExactFit | None:
    """None if there is no such route. A row that it cannot solve has NaN.

    A `Sample` is taken as it is, since sorting a large one would take longer than fitting it.
    """
    if not model.exact_fit or method is not MLE or fixed:
        return None
    rows = _rows_of_sample(data) if isinstance(data, Sample) else _rows_of_batch(data)
    return rows and model.exact_fit(*rows)


def _rows_of_sample(sample: Sample) -> tuple[Array, Array, Array] | None:
    if sample.has_intervals or sample.has_late_entry or sample.has_cutoff:
        return None
    units = sample.count.astype(float)[None]
    return np.log(sample.lower)[None], units * sample.is_exact, units


def _rows_of_batch(data: Observations) -> tuple[Array, Array, Array] | None:
    if data.before.size or data.entered.size or data.cutoff.size:
        return None
    log_time, failed = data.failed.log[:, 0], data.failed.weight[:, 0]
    if not data.running.size:
        return log_time, failed, failed
    running = data.running.weight[:, 0]
    log_time = np.hstack([log_time, data.running.log[:, 0]])
    return log_time, np.hstack([failed, np.zeros_like(running)]), np.hstack([failed, running])


def exact_derivatives(problem: Problem) -> Derivatives | None:
    """The objective's derivatives by the model's own formulas, if it has any that apply."""
    slopes, data = problem.model.exact_slopes, problem.data
    if (
        not slopes
        or problem.method is not MLE
        or problem.fixed
        or data.before.size
        or data.cutoff.size
    ):
        return None
    # A late entry takes back the survival up to it.
    parts = [
        (p, sign) for p, sign in ((data.failed, 1), (data.running, 1), (data.entered, -1)) if p.size
    ]
    log_time = np.hstack([part.log[:, 0] for part, _ in parts]) - np.log(data.landmark[0])[:, None]
    units = np.hstack([sign * part.weight[:, 0] for part, sign in parts])
    failed = (np.arange(units.shape[1]) < data.failed.size).astype(float)
    stretch = np.vecdot(data.failed.log, data.failed.weight)[:, 0]
    height = max(1, _CHUNK // len(failed))

    def some(point: Array, owner: Array) -> tuple[Array, Array, Array]:
        rows = owner if len(units) > 1 else slice(None)
        value, gradient, hessian = slopes(point, log_time[rows], failed, units[rows])
        value = value + stretch[rows]
        if not (usable := np.abs(value + hessian.sum(axis=(1, 2))) < 1e80).all():
            value[~usable], gradient[~usable], hessian[~usable] = np.inf, 0, 0
        return value, gradient, hessian

    def derivatives(point: Array, owner: Array) -> tuple[Array, Array, Array]:
        if len(point) <= height:
            return some(point, owner)
        found = [
            some(point[i : i + height], owner[i : i + height]) for i in range(0, len(point), height)
        ]
        value, gradient, hessian = (np.concatenate(part) for part in zip(*found, strict=True))
        return value, gradient, hessian

    return derivatives
