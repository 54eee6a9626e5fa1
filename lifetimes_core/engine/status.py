"""Whether the point where a search ended is an optimum that can be trusted."""

import numpy as np
from scipy import special

from lifetimes_core.arrays import Array
from lifetimes_core.distributions.distribution import Distribution
from lifetimes_core.distributions.law import ON_THE_EDGE, Law, Params
from lifetimes_core.distributions.logs import Time
from lifetimes_core.engine.criteria import MLE
from lifetimes_core.engine.observations import Observations
from lifetimes_core.engine.problem import Problem
from lifetimes_core.engine.solver import Minimum, principal_axes

# The statuses of a fit that has an optimum, the more regular first.
WITH_OPTIMUM = ("converged", "boundary")
# The likelihood counts as flat once some combination of the parameters' logarithms has a standard
# error this large: its 95% interval would span more than forty powers of ten.
FLAT = 25.0
# Differences cannot confirm an optimum in a valley much narrower than this, for its length.
_STEEPEST_RATIO = 1e9
_SOLVED = 1e-10
_FEWEST_FAILURES_IN_A_PART = 5
_FEWEST_TIMES_IN_A_PART = 3
# Of a log cumulative hazard, over the failures. One Weibull for them all rises by 2 to 4.
_STEEPEST_RISE = 10.0
_BEYOND_DOUBT = 0.999


def unit_free(problem: Problem, point: Array) -> Array:
    """The plain coordinates. A spline keeps its anchor's, since its γ₀ is a level at time 1, whose
    error grows with the distance from there to the data."""
    return point if problem.model.law.region else problem.plain(point)


def spread_of_parameters(problem: Problem, best: Minimum) -> Array:
    """Changes in the plain coordinates (problem, axis, coordinate) over a standard error along
    each of the Hessian's axes, flattest first. NaN where the curvature is not to be trusted."""
    curvature, axes = principal_axes(best.hessian)
    nudge = 1e-6 * axes.mT
    moved = unit_free(problem, best.point[:, None] + np.hstack([nudge, -nudge]))
    ahead, behind = moved[:, : nudge.shape[1]], moved[:, nudge.shape[1] :]
    curvature = np.where(curvature > curvature[:, -1:] / _STEEPEST_RATIO, curvature, np.nan)
    return (ahead - behind) / 2e-6 / np.sqrt(curvature[..., None])


def judge(problem: Problem, best: Minimum, criterion: Array, on_bound: Array) -> Array:
    sharp = np.linalg.norm(spread_of_parameters(problem, best), axis=(1, 2)) < FLAT
    proper = best.settled & sharp & (np.abs(best.point) < problem.bound).all(axis=1)
    status = np.where(proper, np.where(on_bound, "boundary", "converged"), "limit")
    found = np.isfinite(best.value)
    if problem.method.solves_equations:
        found &= criterion < _SOLVED
    return np.where(found, status, "failed")


def snapped_to_bounds(problem: Problem, params: dict[str, Array]) -> tuple[dict[str, Array], Array]:
    """The parameters with those on a closed bound set exactly to it, and the rows affected."""
    params, on_bound = dict(params), np.zeros(len(problem), dtype=bool)
    for parameter in problem.free:
        for end in parameter.domain.ends:
            unit = problem.data.first_failure**parameter.time_power
            near = np.abs(params[parameter.name] - end) < 1e-8 * unit
            params[parameter.name] = np.where(near, end, params[parameter.name])
            on_bound |= near
        if parameter.name in problem.edges:
            nearest = problem.edges[parameter.name][0]
            near = np.abs(params[parameter.name] / nearest - 1) < 1e-8
            params[parameter.name] = np.where(near, nearest, params[parameter.name])
            on_bound |= near
    if problem.region:
        on_bound |= problem.region.slack(params) < ON_THE_EDGE
    return params, on_bound


def can_spike(problem: Problem) -> bool:
    law = problem.model.law
    return problem.method is MLE and bool(law.threshold or law.attribution)


def on_spike(problem: Problem, point: Array, rows: Array) -> Array:
    """Where the likelihood is high only because the density has closed in on a few failures."""
    law, data = problem.model.law, problem.data.rows(rows)
    params = problem.params(point[:, None], rows)
    spike = np.zeros(len(point), dtype=bool)
    if law.threshold and law.threshold not in problem.fixed and data.failed.size:
        spike |= _nears_first_failure(problem, params, rows)
    if law.attribution:
        failures = data.failures
        share = special.expit(law.attribution(failures.time, params))
        is_new = (np.diff(failures.x, prepend=0) > 0) & (failures.weight > 0)
        for index, part in enumerate((share, 1 - share)):
            held = np.vecdot(part, failures.weight)[:, 0]
            few = held < _FEWEST_FAILURES_IN_A_PART
            few |= np.vecdot(part, is_new)[:, 0] < _FEWEST_TIMES_IN_A_PART
            if few.any() and data.running.size:
                clear = np.vecdot(part > _BEYOND_DOUBT, is_new.astype(float))[:, 0]
                few &= ~_is_long_lived(law, index, params, data, (held < 0.01) | (clear >= 2))
            spike |= few
    return spike


def _nears_first_failure(problem: Problem, params: Params, rows: Array) -> Array:
    """Whether the threshold is on the slope that climbs without bound to the first failure.

    Rounding stops a descent anywhere on that slope, so how far it has come is no guide.
    """
    law, data = problem.model.law, problem.data.rows(rows)
    assert law.threshold
    first = data.first_failure[:, None, None]
    gap = first - params[law.threshold]
    spent = gap < 1e-12 * first
    gaps = np.where(spent, 1e-12 * first, gap) * np.array([[1], [0.9]])
    nearer = {**params, law.threshold: first - gaps}
    hazard = Distribution(problem.model, nearer).loghazard(first)[..., 0]
    loss = problem.criterion(nearer, rows)
    # At a constant hazard the likelihood is bounded, and the first failure is the estimate.
    unbounded = hazard[:, 1] > hazard[:, 0] + 1e-9
    return unbounded & (spent.ravel() | (loss[:, 1] < loss[:, 0] + 1e-9 * np.abs(loss[:, 0])))


def _is_long_lived(
    law: Law, index: int, params: Params, data: Observations, blameless: Array
) -> Array:
    """Whether this part, which has few failures, is a group of units that outlive them all.

    It is `blameless` if it has no failures, or has several that the other part cannot explain.
    """
    if not law.membership:
        return np.zeros(len(blameless), dtype=bool)
    running, last = data.running, data.failure_quantile(1)[:, None, None]
    share = special.expit((1 - 2 * index) * law.membership(running.time, params))
    outliving = np.vecdot(share, running.weight * (running.x >= last))[:, 0]
    # Any other may be closing in on the last failure, and is then far steeper than the data.
    ends = Time.of(data.failure_quantile(0.1)[:, None, None]), Time.of(last)
    early, late = (law.parts[index].logs(time, params).cumhazard for time in ends)
    gentle = (late - early).ravel() < _STEEPEST_RISE
    return (outliving >= _FEWEST_FAILURES_IN_A_PART) & (gentle | blameless)
