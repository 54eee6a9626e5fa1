"""Profile likelihoods: the best fit that is possible at each value of a quantity.

The quantity is pulled towards a target by a penalty. Whatever value it settles at, the fit there is
the best one with that value, so one method serves parameters, percentiles and curves alike.
"""

from typing import NamedTuple

import numpy as np
from scipy.interpolate import PchipInterpolator

from lifetimes_core.arrays import Array
from lifetimes_core.distributions.distribution import Distribution
from lifetimes_core.distributions.law import Params
from lifetimes_core.engine.problem import Problem
from lifetimes_core.engine.solver import MOST_STEPS, Objective, minimize
from lifetimes_core.inference.wald import Quantity

_MOST_STEPS = 45
_STEP_IN_STANDARD_ERRORS = 0.45
_STIFFNESS = 10.0


class Trace(NamedTuple):
    """Points on a profile in increasing order, and where it crosses the threshold, or ±inf."""

    values: Array
    # The loss of log-likelihood from the best fit.
    loss: Array
    lower: float
    upper: float


class Path(NamedTuple):
    """One walk outward. `values` always rise: on a walk downward they have the opposite sign."""

    values: Array
    loss: Array
    # In the solver's coordinates.
    points: Array
    is_open: bool


@np.errstate(all="ignore")
def trace_profiles(
    problem: Problem, params: Params, quantity: Quantity, errors: Array, threshold: float
) -> list[Trace]:
    """Walk out both ways from the estimate, for each of the quantity's values at once.

    `errors` are rough standard errors or NaN. `threshold` is in standard errors: 1.96 for 95%.
    """
    paths, traces = walk_profiles(problem, params, quantity, errors, threshold), []
    for down, up in zip(paths[: len(errors)], paths[len(errors) :], strict=True):
        values, loss = (
            np.append(-down.values[:0:-1], up.values),
            np.append(down.loss[:0:-1], up.loss),
        )
        traces.append(Trace(values, loss, -_crossing(down, threshold), _crossing(up, threshold)))
    return traces


@np.errstate(all="ignore")
def walk_profiles(
    problem: Problem,
    params: Params,
    quantity: Quantity,
    errors: Array,
    threshold: float,
    objective: Objective | None = None,
    stride: float = _STEP_IN_STANDARD_ERRORS,
    patience: int = MOST_STEPS,
) -> list[Path]:
    """Every walk downward, then every walk upward. `objective` may stand in for the problem's.

    `patience` limits the solver's steps towards each point of a walk.
    """
    count, objective = len(errors), objective or problem.objective
    which, side = np.tile(np.arange(count), 2), np.repeat([-1.0, 1.0], count)

    def measure(point: Array, rows: Array) -> Array:
        values = quantity(Distribution(problem.model, problem.params(point, rows)))
        values = np.broadcast_to(values, (*point.shape[:2], count))
        return side[rows, None] * np.take_along_axis(values, which[rows, None, None], -1)[..., 0]

    def pulled(point: Array, rows: Array) -> Array:
        gap = (measure(point, rows) - target[rows, None]) / step[rows, None]
        return objective(point, rows) + _STIFFNESS * np.nan_to_num(gap**2, nan=np.inf)

    rows = np.arange(2 * count)
    point = np.repeat(problem.locate(params), 2 * count, axis=0)
    heading = np.zeros_like(point)
    best = objective(point[:1, None], rows[:1]).item()
    start = measure(point[:, None], rows)[:, 0]
    reached, distance, is_open = start.copy(), np.zeros(2 * count), np.zeros(2 * count, dtype=bool)
    step = stride * np.where(errors > 0, errors, 0.1)[which]
    # Quantities are on log scales, where this much is as good as unbounded.
    horizon = np.where(errors > 0, np.maximum(25, 8 * errors), 70)[which]
    paths = [[(value, 0.0, *point[0])] for value in start]
    # A likelihood that is still climbing where the search stopped sets no limits at all.
    is_open[:] = _held_back(objective, point[:1], rows[:1], problem.bound)
    rows = rows[np.isfinite(start) & ~is_open]
    for _ in range(_MOST_STEPS):
        if not len(rows):
            break
        target = reached + step
        # Carrying on in a straight line usually lands close, but not round a sharp bend.
        guesses = point[rows, None] + heading[rows, None] * step[rows, None, None] * [[0], [1]]
        guess = guesses[np.arange(len(rows)), pulled(guesses, rows).argmin(axis=1)]
        found = minimize(pulled, guess, problem.bound, rows, most_steps=patience)
        value = measure(found.point[:, None], rows)[:, 0]
        loss = objective(found.point[:, None], rows)[:, 0] - best
        further, advance = np.sqrt(2 * np.maximum(loss, 0)), value - reached[rows]
        gained = further - distance[rows]
        overshot = gained > 3 * stride
        overshot |= (advance < step[rows] / 2) & (gained > 1e-3)
        stuck = ~overshot & ~(advance > 1e-6 * step[rows])
        stuck |= ~overshot & _held_back(pulled, found.point, rows, problem.bound)
        taken = ~overshot & ~stuck
        entries = np.column_stack([value, loss, found.point])
        for row, entry in zip(rows[taken], entries[taken], strict=True):
            paths[row].append(tuple(entry))
        moved = rows[taken]
        heading[moved] = (found.point[taken] - point[moved]) / advance[taken, None]
        point[moved], reached[moved] = found.point[taken], value[taken]
        distance[moved] = further[taken]
        pace = np.clip(stride / np.maximum(gained, 1e-9), 0.2, 2.0)
        step[rows] *= np.where(overshot, np.minimum(pace, 0.5), pace)
        # Only a closed bound stops a walk at a settled point inside the solver's own limits.
        at_bound = found.settled & (np.abs(found.point) < problem.bound).all(axis=1)
        is_open[rows] = ~(stuck & at_bound)
        beyond = (distance[rows] > threshold + 0.4) | (reached - start > horizon)[rows]
        rows = rows[~stuck & ~beyond]

    walks = zip(map(np.array, paths), is_open.tolist(), strict=True)
    return [Path(walk[:, 0], walk[:, 1], walk[:, 2:], ended) for walk, ended in walks]


def _held_back(objective: Objective, point: Array, rows: Array, bound: Array) -> Array:
    """Where the solver's limit on a coordinate, and not the data, is what keeps the fit from
    improving. A loss found there would close an interval that is really open."""
    pressed = np.abs(point) >= bound
    if not pressed.any():
        return np.zeros(len(point), dtype=bool)
    values = objective(np.stack([point, point + 1e-3 * np.sign(point) * pressed], axis=1), rows)
    return pressed.any(axis=1) & ~(np.abs(values[:, 0] - values[:, 1]) < 2e-5)


def _crossing(path: Path, threshold: float) -> float:
    values, distance = path.values, np.sqrt(2 * np.maximum(path.loss, 0))
    if not (distance > threshold).any():
        return np.inf if path.is_open else float(values[-1])
    # On this scale a profile is nearly a straight line, so interpolation is all but exact.
    curve = PchipInterpolator(values, distance)
    return float(curve.solve(threshold, extrapolate=False)[0])
