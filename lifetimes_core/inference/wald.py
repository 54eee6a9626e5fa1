"""Standard errors from the likelihood's curvature, carried to any quantity by the delta method."""

from collections.abc import Callable

import numpy as np

from lifetimes_core.arrays import Array
from lifetimes_core.distributions.distribution import Distribution
from lifetimes_core.distributions.law import Params
from lifetimes_core.distributions.logs import Time
from lifetimes_core.engine.criteria import log_span
from lifetimes_core.engine.problem import Problem
from lifetimes_core.engine.solver import hessian_at, principal_axes
from lifetimes_core.samples.sample import Sample
from lifetimes_core.samples.sandwich import widening

# From a distribution whose parameters have shape (..., 1) to values of shape (..., how many).
Quantity = Callable[[Distribution], Array]
NUDGE = 1e-4


@np.errstate(all="ignore")
def neighbours(problem: Problem, params: Params, sample: Sample | None = None) -> Distribution:
    """The fit, moved by a sliver of a standard error each way along each independent direction.

    The errors are robust if the `sample` is given and calls for it.
    """
    point = problem.locate(params)
    curvature, axes = principal_axes(hessian_at(problem.objective, point))
    moves = (axes.mT / np.sqrt(curvature[..., None]))[0]
    if sample is not None and sample.needs_robust_errors:
        moves = sandwich_root(problem, point[0], moves, sample) @ moves
    return _moved(problem, point[0], moves)


def _moved(problem: Problem, point: Array, moves: Array) -> Distribution:
    moved = problem.params(point + NUDGE * np.array([moves, -moves]), np.zeros(2, dtype=int))
    shape = (2, len(problem.free), 1)
    return Distribution(problem.model, {n: np.broadcast_to(v, shape) for n, v in moved.items()})


@np.errstate(all="ignore")
def slopes(values: Array) -> Array:
    """From values at the `neighbours`, the change over a standard error in each direction."""
    ahead, behind = values
    return np.where(ahead == behind, 0, ahead - behind) / (2 * NUDGE)


@np.errstate(all="ignore")
def row_scores(nearby: Distribution, sample: Sample) -> Array:
    """The `slopes` of each row's log-likelihood, for one unit."""

    def span(start: Array, end: Array) -> Array:
        at, by = (nearby.model.law.logs(Time.of(x), nearby.params) for x in (start, end))
        return np.where(end < np.inf, log_span(at, by, start, end), nearby.logsf(start))

    entry = 0 * sample.lower if sample.entry is None else sample.entry
    values = np.where(
        sample.is_exact, nearby.logpdf(sample.lower), span(sample.lower, sample.upper)
    )
    return slopes(values - span(entry, entry + np.inf if sample.cutoff is None else sample.cutoff))


def sandwich_root(problem: Problem, point: Array, moves: Array, sample: Sample) -> Array:
    """The matrix that makes robust standard errors of plain ones, which are the rows of `moves`."""
    return widening(sample, row_scores(_moved(problem, point, moves), sample))


@np.errstate(all="ignore")
def robust_stretch(problem: Problem, point: Array, sample: Sample, is_regular: bool) -> Array:
    """Takes steps from the estimate, as rows, from the likelihood's spread to the robust one.

    Without a regular optimum, all directions are stretched as the one that needs it most.
    """
    curvature, axes = (
        part[0] for part in principal_axes(hessian_at(problem.objective, point[None]))
    )
    moves = (axes / np.sqrt(np.fmax(curvature, 1e-6 if is_regular else 0.1))).T
    root = sandwich_root(problem, point, moves, sample)
    return (
        np.linalg.solve(moves, root @ moves)
        if is_regular
        else np.linalg.norm(root, 2) * np.eye(len(point))
    )


@np.errstate(all="ignore")
def standard_error(nearby: Distribution, quantity: Quantity) -> Array:
    return np.hypot.reduce(np.abs(slopes(quantity(nearby))), axis=0)


@np.errstate(all="ignore")
def errors_and_correlation(
    problem: Problem, params: Params, sample: Sample | None = None
) -> tuple[Array, Array]:
    """Of the free parameters. Kept apart, since a covariance can overflow where they do not."""
    nearby = neighbours(problem, params, sample)
    change = slopes(np.concatenate([nearby.params[p.name] for p in problem.free], axis=-1))
    errors = np.hypot.reduce(np.abs(change), axis=0)
    return errors, (change / errors).T @ (change / errors)


def standard_errors(problem: Problem, params: Params) -> dict[str, float]:
    errors, _ = errors_and_correlation(problem, params)
    return {p.name: float(error) for p, error in zip(problem.free, errors, strict=True)}
