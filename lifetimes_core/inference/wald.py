"""Standard errors from the likelihood's curvature, carried to any quantity by the delta method."""

from collections.abc import Callable

import numpy as np

from lifetimes_core.arrays import Array
from lifetimes_core.distributions.distribution import Distribution
from lifetimes_core.distributions.law import Params
from lifetimes_core.engine.problem import Problem
from lifetimes_core.engine.solver import hessian_at, principal_axes

# From a distribution whose parameters have shape (..., 1) to values of shape (..., how many).
Quantity = Callable[[Distribution], Array]
_NUDGE = 1e-4


@np.errstate(all="ignore")
def neighbours(problem: Problem, params: Params) -> Distribution:
    """The fit, moved by a sliver of a standard error each way along each independent direction."""
    point = problem.locate(params)
    curvature, axes = principal_axes(hessian_at(problem.objective, point))
    moves = _NUDGE * axes.mT / np.sqrt(curvature[..., None])
    moved = problem.params(point[:, None] + np.concatenate([moves, -moves]), np.zeros(2, dtype=int))
    shape = (2, len(problem.free), 1)
    return Distribution(problem.model, {n: np.broadcast_to(v, shape) for n, v in moved.items()})


@np.errstate(all="ignore")
def slopes(values: Array) -> Array:
    """From values at the `neighbours`, the change over a standard error in each direction."""
    ahead, behind = values
    return np.where(ahead == behind, 0, ahead - behind) / (2 * _NUDGE)


@np.errstate(all="ignore")
def standard_error(nearby: Distribution, quantity: Quantity) -> Array:
    return np.hypot.reduce(np.abs(slopes(quantity(nearby))), axis=0)


@np.errstate(all="ignore")
def errors_and_correlation(problem: Problem, params: Params) -> tuple[Array, Array]:
    """Of the free parameters. Kept apart, since a covariance can overflow where they do not."""
    nearby = neighbours(problem, params)
    change = slopes(np.concatenate([nearby.params[p.name] for p in problem.free], axis=-1))
    errors = np.hypot.reduce(np.abs(change), axis=0)
    return errors, (change / errors).T @ (change / errors)


def standard_errors(problem: Problem, params: Params) -> dict[str, float]:
    errors, _ = errors_and_correlation(problem, params)
    return {p.name: float(error) for p, error in zip(problem.free, errors, strict=True)}
