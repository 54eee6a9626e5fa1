"""Points on a likelihood's contours, from which any quantity's profile can be read.

A profile interval's ends are the quantity's extremes over a contour. So one set of points serves
every life, every time in a band, and every confidence level.
"""

from dataclasses import dataclass, replace
from functools import cache, partial

import numpy as np
from scipy import special

from lifetimes_core.arrays import Array
from lifetimes_core.distributions.distribution import Distribution
from lifetimes_core.distributions.model import Model
from lifetimes_core.engine.problem import Problem
from lifetimes_core.engine.solver import Objective, hessian_at, principal_axes
from lifetimes_core.inference.estimate import Estimate
from lifetimes_core.inference.profile import walk_profiles
from lifetimes_core.inference.wald import Quantity, robust_stretch

# How far out the contours lie, as roots of the deviance: 1.96 would bound a 95% interval.
ROOTS = np.array([0.0, 0.5, 1.0, 1.5, 2.0, 2.5, 3.2, 4.2])
SIGNED_ROOTS = np.concatenate([-ROOTS[:0:-1], ROOTS])
# Past two dimensions, even rays only sample the shapes; aimed ones find the intervals.
_RAYS, _MOST_PASSES = 40, 6
# For a costly quantity, one contour picks the rays that are worth following on the others.
_SCREENED_AT, _FINALISTS = 3, 4
_FIRST_STEPS = np.array([1.0, 2.5, 4.5])
_CLOSE_ENOUGH = np.maximum(0.12, 0.4 * (ROOTS[1:] - 2))
_WORTH_SUMMARISING = 300
# A standard error past this, in the solver's coordinates, marks a ridge. Rays miss a ridge's bends.
_RIDGE = 1.5
_LONGEST_RAY, _FAR_ALONG = 300.0, 10.0
# Any point of a walk is a true one, so it need not be the very best.
_PATIENCE = 12
_OFF_THE_CONTOUR = 0.2


@dataclass(frozen=True, eq=False)
class Contours:
    """`params` are (contour, ray, 1) arrays. The first `even` rays favour no direction."""

    model: Model
    params: dict[str, Array]
    even: int
    dimensions: int

    @np.errstate(all="ignore")
    def profile(self, quantity: Quantity, costly: bool = False) -> Array:
        """The quantity at each of `SIGNED_ROOTS`, along the first axis."""
        centre = quantity(self._points(np.s_[:1, :1]))
        rays: slice | Array = slice(None)
        if costly:
            screened = quantity(self._points(np.s_[_SCREENED_AT]))[:, 0]
            # Means that are all infinite tie, and only further out can the rays be told apart.
            if not np.isfinite(screened).any():
                screened = quantity(self._points(np.s_[-1]))[:, 0]
            order = np.argsort(screened)
            rays = np.append(order[:_FINALISTS], order[-_FINALISTS:])
        around = quantity(self._points(np.s_[1:, rays]))
        values = np.concatenate([np.broadcast_to(centre, (1, *around.shape[1:])), around])
        lowest = np.fmin.accumulate(np.fmin.reduce(values, axis=1))
        highest = np.fmax.accumulate(np.fmax.reduce(values, axis=1))
        return np.concatenate([lowest[:0:-1], highest])

    def spread(self, widening: float) -> tuple[Distribution, Array]:
        """Points, and the share of confidence that each stands for."""
        edges = np.append((ROOTS[1:] + ROOTS[:-1]) / 2, np.inf) / widening
        shares = np.diff(special.chdtr(self.dimensions, edges**2), prepend=0)
        return self._points(np.s_[:, : self.even]), np.outer(shares, np.ones(self.even) / self.even)

    def _points(self, which: int | tuple[slice, slice | Array]) -> Distribution:
        return Distribution(self.model, {name: v[which] for name, v in self.params.items()})


@np.errstate(all="ignore")
def trace_contours(fit: Estimate, follow_ridges: bool = True) -> Contours:
    """Along rays from the estimate, and along its profiles too where rays would fall short."""
    centre = _centre_of(fit)
    problem, objective = _quick_likelihood(fit.problem, centre)
    if is_robust := fit.sample.needs_robust_errors:
        # Flattened, not stretched, so that the contours still follow the likelihood's bends.
        most = robust_stretch(fit.problem, centre, fit.sample, is_regular=False)[0, 0]
        objective = partial(_flattened, objective, most**2)
    curvature, axes = (part[0] for part in principal_axes(hessian_at(objective, centre[None])))
    errors = np.fmin(1 / np.sqrt(np.abs(curvature)), 2 * _RIDGE)
    even, spread = _even_directions(len(centre)), axes * errors
    directions = even
    if len(centre) > 2:
        directions = np.vstack([even, _telling_directions(problem, centre, spread)])
    points = _along_rays(objective, centre, directions @ spread.T, problem.bound)
    has_parts = problem.model.law.attribution is not None
    if follow_ridges and (has_parts or not fit.is_regular or errors.max() > _RIDGE):
        points = np.hstack([points, _along_profiles(problem, objective, centre)])
    if is_robust and fit.is_regular and errors.max() < _RIDGE:
        stretch = robust_stretch(fit.problem, centre, fit.sample, is_regular=True) / most
        points = np.clip(centre + (points - centre) @ stretch, -problem.bound, problem.bound)
    params = problem.params(points, np.zeros(len(points), dtype=int))
    shape = (*points.shape[:2], 1)
    params = {name: np.broadcast_to(values, shape).copy() for name, values in params.items()}
    for name, values in params.items():
        values[0] = fit.params[name]
    return Contours(fit.model, params, len(even), len(centre))


def _flattened(objective: Objective, factor: float, points: Array, rows: Array) -> Array:
    return objective(points, rows) / factor


def _centre_of(fit: Estimate) -> Array:
    """Where a search stops on a level ridge is down to rounding, so a fixed spot stands in."""
    problem = fit.problem
    found = problem.locate(fit.params)[0]
    nearer = np.where(np.isfinite(problem.bound), found.clip(-_FAR_ALONG, _FAR_ALONG), found)
    if (nearer == found).all():
        return found
    there, here = problem.objective(np.array([[found, nearer]]), np.zeros(1, dtype=int))[0]
    return nearer if here - there < 1e-3 else found


def _quick_likelihood(problem: Problem, centre: Array) -> tuple[Problem, Objective]:
    """A large sample's summary stands in for it, tilted so that the optimum stays in place."""
    if problem.data.size < _WORTH_SUMMARISING:
        return problem, problem.objective
    summary = replace(problem, data=replace(problem.data.binned(), stands_for=problem.data))
    whole, rough = (p.objective(centre[None, None], np.zeros(1, int)) for p in (problem, summary))
    # A narrow part of a mixture can fall between the summary's points.
    if problem.model.law.attribution and not abs(whole - rough) < 0.02:
        return problem, problem.objective
    step = 1e-5 * np.eye(len(centre))
    probes, row = centre + np.stack([step, -step]), np.zeros(2, dtype=int)
    ahead, behind = problem.objective(probes, row) - summary.objective(probes, row)
    tilt = np.nan_to_num((ahead - behind) / 2e-5, posinf=0, neginf=0)

    def tilted(points: Array, rows: Array) -> Array:
        # Far out a straight line is no correction, so it levels off.
        return summary.objective(points, rows) + np.tanh(points - centre) @ tilt

    return summary, tilted


@cache
def _even_directions(dimensions: int) -> Array:
    count = 1 if dimensions == 1 else max(_RAYS // 2, 4 * dimensions)
    if dimensions < 3:
        angle = np.pi * np.arange(count) / count
        half = np.column_stack([np.cos(angle), np.sin(angle)])[:, :dimensions]
    else:
        strides = np.sqrt([2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41, 43])
        shares = np.outer(np.arange(1, count + 1), np.resize(strides, dimensions)) % 1
        half = np.vstack([np.eye(dimensions), special.ndtri(shares)[dimensions:]])
    half /= np.linalg.norm(half, axis=1, keepdims=True)
    return np.vstack([half, -half])


def _probe_ages(problem: Problem, inside: int) -> Array:
    data = problem.data
    first, last = data.failures.x.min(), max(part.x.max(initial=0) for part in data.parts)
    among = [data.failure_quantile(share)[0] for share in (np.arange(inside) + 0.5) / inside]
    return np.unique([first / 10, first, *among, 0.98 * last, 3 * last])


def _telling_directions(problem: Problem, centre: Array, spread: Array) -> Array:
    """Those in which the hazard and its integral change fastest, at ages across the data."""
    ages = _probe_ages(problem, 6)
    ages = np.unique([*ages, *np.geomspace(ages[0], ages[-1], 7)[1:-1]])
    nudged = centre + 1e-4 * np.stack([spread.T, -spread.T])
    d = Distribution(problem.model, problem.params(nudged, np.zeros(2, dtype=int)))
    ahead, behind = np.concatenate([np.log(d.cumhazard(ages)), d.loghazard(ages[::2])], axis=-1)
    slopes = (ahead - behind).T
    slopes /= np.linalg.norm(slopes, axis=1, keepdims=True)
    slopes = slopes[np.isfinite(slopes).all(axis=1)]
    return np.vstack([slopes, -slopes])


def _along_rays(objective: Objective, centre: Array, rays: Array, bound: Array) -> Array:
    """Where each ray first meets each contour, or ends, as (contour, ray, coordinate)."""
    best = objective(centre[None, None], np.zeros(1, dtype=int)).item()

    def points_at(steps: Array, which: Array | slice) -> Array:
        return np.clip(centre + steps[..., None] * rays[which, None], -bound, bound)

    pending, found = np.arange(len(rays)), np.zeros((len(rays), len(ROOTS)))
    steps, roots = np.zeros((len(rays), 1)), np.zeros((len(rays), 1))
    trial = np.tile(_FIRST_STEPS, (len(rays), 1))
    for _ in range(_MOST_PASSES):
        loss = objective(points_at(trial, pending), np.zeros(len(pending), dtype=int)) - best
        steps, roots = np.hstack([steps, trial]), np.hstack([roots, np.sqrt(2 * loss.clip(0))])
        order = np.argsort(steps, axis=1)
        steps = np.take_along_axis(steps, order, 1)
        roots = np.maximum.accumulate(np.take_along_axis(roots, order, 1), axis=1)
        found[pending, 1:], trial, settled = _crossings(steps, roots)
        pending = pending[~settled]
        steps, roots, trial = steps[~settled], roots[~settled], trial[~settled]
        if not len(pending):
            break
    return points_at(found, slice(None)).swapaxes(0, 1)


def _crossings(steps: Array, roots: Array) -> tuple[Array, Array, Array]:
    """For each ray: the best guess at each contour, where to look next, and whether to stop."""
    target, last = ROOTS[1:], steps.shape[1] - 1
    below = (roots[:, None] < target[:, None]).sum(axis=-1) - 1
    near, far = (np.take_along_axis(steps, i, 1) for i in (below, np.minimum(below + 1, last)))
    low, high = (np.take_along_axis(roots, i, 1) for i in (below, np.minimum(below + 1, last)))
    unreached = below == last
    share = np.where(unreached, 0, (target - low) / (high - low))
    # Against a wall, a straight line would creep forward for ever.
    bolder = np.where(high - low > 2.5, share.clip(0.3, 0.7), share)
    further = near * np.minimum(1.2 * target / low, 2 + 2 * target)
    trial = np.where(unreached, np.minimum(further, _LONGEST_RAY), near + bolder * (far - near))
    close = (np.minimum(target - low, high - target) < _CLOSE_ENOUGH) | (high - low < 0.5)
    settled = np.where(unreached, near >= _LONGEST_RAY, close | (far - near < 0.01 * far))
    return near + share * (far - near), trial, np.asarray(settled.all(axis=1))


def _along_profiles(problem: Problem, objective: Objective, centre: Array) -> Array:
    """As `_along_rays`, on the paths that push the cumulative hazard up and down at a few ages."""
    ages = _probe_ages(problem, 3)
    paths = walk_profiles(
        problem,
        problem.params_at(centre[None]),
        lambda d: np.log(d.cumhazard(ages)),
        np.full(len(ages), 2 / np.sqrt(problem.data.n_failed[0])),
        threshold=ROOTS[-3],
        objective=objective,
        stride=0.8,
        patience=_PATIENCE,
    )
    between, before = np.empty((2, len(ROOTS), len(paths), len(problem.free)))
    for index, path in enumerate(paths):
        roots = np.maximum.accumulate(np.sqrt(2 * path.loss.clip(0)))
        before[:, index] = path.points[np.searchsorted(roots, ROOTS, "right") - 1]
        for coordinate, values in enumerate(path.points.T):
            between[:, index, coordinate] = np.interp(ROOTS, roots, values)
    # A straight line between two points of a bent ridge can leave it.
    rows = np.zeros(len(ROOTS), dtype=int)
    loss = objective(between, rows) - objective(paths[0].points[None, :1], rows[:1])
    astray = ~(2 * loss < (ROOTS[:, None] + _OFF_THE_CONTOUR) ** 2)
    return np.where(astray[..., None], before, between)
