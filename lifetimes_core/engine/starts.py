"""Starting points: a fixed spread of candidates, screened in one batch."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cache
from itertools import product

import numpy as np

from lifetimes_core.arrays import Array
from lifetimes_core.distributions.logs import Time
from lifetimes_core.distributions.model import Failures
from lifetimes_core.engine.problem import Problem

# Values tried for each shape coordinate, by the number of such coordinates.
_LEVELS = {
    1: (-14, -7, -4, -2, -1, -0.3, 0.3, 1, 2, 4, 7, 14),
    2: (-9, -4, -2, -1, -0.3, 0.3, 1, 2, 4, 9),
    3: (-5, -2, -0.6, 0.6, 2, 5),
}
_CENTRING_STEPS = 4


@cache
def _spread(dimensions: int) -> Array:
    if dimensions in _LEVELS or not dimensions:
        return np.array(list(product(_LEVELS.get(dimensions, ()), repeat=dimensions)), dtype=float)
    return np.sinh(np.random.default_rng(0).uniform(-2.3, 2.3, (400, dimensions)))


def screened_starts(problem: Problem) -> Array:
    """Promising points, as (problem, start, coordinate). NaN marks a start that is not needed."""
    if (cured := problem.model.law.cured) and cured not in problem.fixed:
        return np.hstack(list(_with_plateaus(problem, cured)))
    shapes = [i for i, p in enumerate(problem.free) if not problem.is_anchor(p)]
    spread = _spread(len(shapes))
    grid = np.zeros((len(spread), len(problem.free)))
    grid[:, shapes] = spread
    if problem.anchor and problem.anchor.rough:
        # A typed formula is slow to compute at absurd values. A descent can still reach them.
        grid = np.sign(grid) * np.minimum(np.abs(grid), 2.3 + np.abs(grid) / 10)
    candidates = _candidates(problem, grid)
    if problem.model.guesses:
        return candidates
    values = problem.objective(candidates, np.arange(len(problem)))
    chosen = _valleys(values) if len(shapes) < 2 else _best_of_each_region(values, len(shapes))
    order = np.argsort(~chosen, axis=1, kind="stable")[:, : max(1, chosen.sum(axis=1).max())]
    starts = np.take_along_axis(candidates, order[..., None], axis=1)
    return np.where(np.take_along_axis(chosen, order, axis=1)[..., None], starts, np.nan)


def _with_plateaus(problem: Problem, cured: str) -> Iterator[Array]:
    """Starts with the plateau about where the data end, and with twice as many still to fail."""
    seen = problem.data.share_failed
    for ever in (np.minimum(1.05 * seen, 0.98), np.minimum(2 * seen, (1 + seen) / 2.02)):
        held = replace(problem, fixed={**problem.fixed, cured: 1 - ever})
        starts = screened_starts(held) if held.free else np.zeros((len(problem), 1, 0))
        located = [problem.locate(held.params_at(start)) for start in starts.swapaxes(0, 1)]
        yield np.stack(located, axis=1)


def _candidates(problem: Problem, grid: Array) -> Array:
    model = problem.model
    if model.guesses:
        # Where the plateau is held, the guesses are for the units that can fail.
        ever = 1 - np.ravel(problem.fixed.get(model.law.cured or "", 0.0))
        seen = np.minimum(problem.data.share_failed / ever, 1)
        guesses = model.guesses(Failures(cache(problem.data.failure_quantile), seen))
        return np.stack([problem.locate({**model.defaults, **guess}) for guess in guesses], axis=1)
    candidates = np.broadcast_to(grid, (len(problem), *grid.shape))
    return _centred(problem, candidates) if problem.anchor and problem.anchor.rough else candidates


def _centred(problem: Problem, candidates: Array) -> Array:
    """Each candidate moved along a rough anchor until the law's median is near the data's."""
    time, level = (part[:, None, None] for part in problem.data.landmark)
    along = np.array([problem.is_anchor(p) for p in problem.free], dtype=float)

    def miss(z: Array) -> Array:
        params = problem.params(candidates + z * along)
        return np.arcsinh(problem.model.law.logs(Time.of(time), params).cumhazard - level)

    z = np.zeros((*candidates.shape[:2], 1))
    now = miss(z)
    step = np.nan_to_num(-np.sign(now) / 2, nan=0.5)
    for _ in range(_CENTRING_STEPS):
        step *= ~(np.abs(now) < 0.3)
        if not step.any():
            break
        there = miss(z + step)
        secant = step * now / (now - there)
        secant = np.where(np.isnan(secant), step / -2, secant)
        better = np.abs(there) < np.nan_to_num(np.abs(now), nan=np.inf)
        z, now = z + step * better, np.where(better, there, now)
        # Where no value of the anchor will do, it is left short of running off.
        step = np.clip(secant - step * better, -3, 3)
    return candidates + z * along


def _valleys(values: Array) -> Array:
    walled = np.pad(values, ((0, 0), (1, 1)), constant_values=np.inf)
    lowest = (values < walled[:, :-2]) & (values <= walled[:, 2:])
    # Far out the criterion is level, and a descent from there would miss a dip further in.
    if values.shape[1] > 1:
        lowest[:, 3] |= lowest[:, :2].any(axis=1)
        lowest[:, -4] |= lowest[:, -2:].any(axis=1)
    return lowest


@cache
def _regions(dimensions: int) -> list[Array]:
    """The candidates of each region.

    Each coordinate is very low, low, middling, high or very high. The level ground far out scores
    well on a coarse grid, so moderate candidates compete apart.
    """
    spread = _spread(dimensions)
    heights, moderate = np.digitize(spread, (-3, -1.5, 1.5, 3)), np.abs(spread) < 3
    regions = [
        np.flatnonzero((heights[:, coordinate] == height) & among)
        for coordinate in range(dimensions)
        for among in (True, np.delete(moderate, coordinate, axis=1).all(axis=1))
        for height in range(5)
    ]
    return [members for members in regions if len(members)]


def _best_of_each_region(values: Array, dimensions: int) -> Array:
    chosen, rows = np.zeros(values.shape, dtype=bool), np.arange(len(values))
    for members in _regions(dimensions):
        chosen[rows, members[values[:, members].argmin(axis=1)]] = True
    return chosen & np.isfinite(values)
