"""One trust-region Newton iteration that advances many small problems at once.

An objective should be scaled like a negative log-likelihood, so that a change of 1 matters and a
change of a millionth does not.
"""

from collections.abc import Callable
from functools import cache, partial
from itertools import combinations
from typing import NamedTuple

import numpy as np

from lifetimes_core.arrays import Array

# From points (problem, point, coordinate) and the problems' numbers to values (problem, point).
Objective = Callable[[Array, Array], Array]
# From points (problem, coordinate) and the problems' numbers to values, gradients and Hessians.
Derivatives = Callable[[Array, Array], tuple[Array, Array, Array]]

_ENOUGH = 1e-6
MOST_STEPS = 150
# A descent that keeps running into values that cannot be computed is creeping along their edge.
_MOST_BLOCKED_STEPS = 7
_LONGEST_PROBE = 2e-3
_PROBE_IN_STANDARD_ERRORS = 3e-3


class Minimum(NamedTuple):
    point: Array
    value: Array
    hessian: Array
    # False where the iteration was still making headway, or could not move, when it ended.
    settled: Array


@cache
def stencil(k: int) -> tuple[Array, Array]:
    """Probe offsets, and the weights that turn values there into a gradient and a Hessian."""
    axes, pairs = np.eye(k), list(combinations(range(k), 2))
    forward = np.array([*axes, *(axes[i] + axes[j] for i, j in pairs)])
    offsets = np.vstack([np.zeros(k), forward, -forward])
    picks = np.eye(len(offsets))
    ahead, behind = picks[1 : 1 + len(forward)], picks[1 + len(forward) :]
    bend = ahead + behind - 2 * picks[0]
    second = np.zeros((k, k, len(offsets)))
    second[range(k), range(k)] = bend[:k]
    for both, (i, j) in zip(bend[k:], pairs, strict=True):
        second[i, j] = second[j, i] = (both - bend[i] - bend[j]) / 2
    return offsets, np.vstack([(ahead - behind)[:k] / 2, second.reshape(k * k, -1)]).T


def _rounding(value: Array) -> Array:
    return 1e-15 * np.abs(value)


def _probe_lengths(curvature: Array, value: Array) -> Array:
    reach = np.maximum(_PROBE_IN_STANDARD_ERRORS**2, 1e5 * _rounding(value))
    return np.clip(np.sqrt(reach[:, None] / np.abs(curvature)), 1e-9, _LONGEST_PROBE)


def _differentiate(
    objective: Objective, point: Array, rows: Array, axes: Array, lengths: Array
) -> tuple[Array, Array, Array]:
    """Value, gradient and Hessian, by central differences along the columns of `axes`.

    Probing along the Hessian's own axes keeps a flat direction's curvature from drowning in the
    error of a steep one. The value is inf where any probe failed.
    """
    count, k = point.shape
    offsets, weights = stencil(k)
    values = objective(point[:, None] + offsets @ (axes * lengths[:, None]).mT, rows)
    differences = (values - values[:, :1]) @ weights
    usable = (np.abs(differences) < 1e100).all(axis=1)
    differences[~usable] = 0
    back = axes / lengths[:, None]
    gradient = np.vecdot(back, differences[:, None, :k])
    hessian = back @ differences[:, k:].reshape(count, k, k) @ back.mT
    return np.where(usable, values[:, 0], np.inf), gradient, hessian


def principal_axes(hessian: Array) -> tuple[Array, Array]:
    """Eigenvalues, smallest first, and eigenvectors as columns."""
    if hessian.shape[-1] == 1:
        return hessian[:, 0], np.ones_like(hessian)
    if hessian.shape[-1] > 2:
        return np.linalg.eigh(hessian)
    # LAPACK's overhead would be a fifth of a two-parameter study.
    a, b, c = hessian[:, 0, 0], hessian[:, 0, 1], hessian[:, 1, 1]
    gap, angle = np.hypot((a - c) / 2, b), np.arctan2(2 * b, a - c) / 2
    cos, sin = np.cos(angle), np.sin(angle)
    return np.array([(a + c) / 2 - gap, (a + c) / 2 + gap]).T, np.array([[-sin, cos], [cos, sin]]).T


def _local_model(
    point: Array, gradient: Array, hessian: Array, bound: Array
) -> tuple[Array, Array, Array]:
    """Slopes, curvatures and axes, flattest first. Coordinates pressed on their bound stay put."""
    pressed = (np.abs(point) >= bound) & (gradient * point < 0)
    if pressed.any():
        gradient = np.where(pressed, 0, gradient)
        hessian = np.where(pressed[:, None] | pressed[..., None], np.eye(point.shape[1]), hessian)
    curvature, axes = principal_axes(hessian)
    return np.vecdot(axes.mT, gradient[:, None]), curvature, axes


def _newton_step(slope: Array, curvature: Array, radius: Array) -> tuple[Array, Array]:
    """The best step of at most `radius` along each axis, and the gain that it promises."""
    length = np.where(curvature > 0, np.abs(slope) / curvature, np.inf)
    step = -np.copysign(np.minimum(length, radius[:, None]), slope)
    return step, -np.vecdot(step, slope + curvature * step / 2)


@np.errstate(all="ignore")
def hessian_at(objective: Objective, point: Array) -> Array:
    """The Hessian at one point per problem. A rough pass finds the axes for the precise one."""
    rows = np.arange(len(point))
    value, _, rough = _first_look(objective, point, rows)
    curvature, axes = principal_axes(rough)
    return _differentiate(objective, point, rows, axes, _probe_lengths(curvature, value))[2]


def _first_look(objective: Objective, point: Array, rows: Array) -> tuple[Array, Array, Array]:
    axes = np.tile(np.eye(point.shape[1]), (len(point), 1, 1))
    return _differentiate(objective, point, rows, axes, np.full(point.shape, 1e-4))


@np.errstate(all="ignore")
def minimize(
    objective: Objective,
    start: Array,
    bound: Array,
    owner: Array,
    discard: Callable[[Array, Array], Array] | None = None,
    most_steps: int = MOST_STEPS,
    differentiate: Derivatives | None = None,
) -> Minimum:
    """Descend from each row of `start`, keeping |coordinate| ≤ `bound`.

    Row i belongs to problem `owner[i]`, and is given up once it cannot catch that problem's best.
    `discard` marks the points, given with their owners, that must not count as a minimum.
    `differentiate` takes the place of differences in the objective.
    """
    count, k = start.shape
    point = np.clip(start, -bound, bound)
    value, gradient, hessian = (differentiate or partial(_first_look, objective))(point, owner)
    result = Minimum(point, value, hessian, np.zeros(count, dtype=bool))
    last_step = np.zeros((count, k))
    rows = np.flatnonzero(np.isfinite(value))
    radius = np.ones(count)
    # Where a step has left a curved valley, one more may drop back into it further on.
    detour, on_detour = np.zeros((count, k)), np.zeros(count, dtype=bool)
    slope, curvature, axes = _local_model(point, gradient, hessian, bound)
    earlier, blocked = value.copy(), np.zeros(count, dtype=int)

    for number in range(1, most_steps + 1):
        step, gain = _newton_step(slope[rows], curvature[rows], radius[rows])
        step = np.vecdot(axes[rows], step[:, None])
        settled = gain < np.maximum(_ENOUGH, 100 * _rounding(value[rows]))
        going = ~settled & (blocked[rows] < _MOST_BLOCKED_STEPS)
        if number % 5 == 0:
            # A leader that may yet be discarded is no reason to give up on the others.
            pace = np.inf if discard else earlier - value
            going &= ~_outrun(value, pace, owner)[rows]
            if discard and number > 5:
                going &= ~discard(point[rows], owner[rows])
            earlier = value.copy()
        if not going.all():
            ended = rows[settled]
            last_step[ended] = step[settled]
            result.settled[ended] = np.abs(step[settled]).max(axis=1) < radius[ended] / 2
            rows, step, gain = rows[going], step[going], gain[going]
            if not len(rows):
                break

        second_try = on_detour[rows]
        trial = np.where(second_try[:, None], detour[rows], point[rows] + step)
        trial = np.minimum(np.maximum(trial, -bound), bound)
        if differentiate:
            new_value, gradient, new_hessian = differentiate(trial, owner[rows])
        else:
            lengths = _probe_lengths(curvature[rows], value[rows])
            new_value, gradient, new_hessian = _differentiate(
                objective, trial, owner[rows], axes[rows], lengths
            )
        new_slope, new_curvature, new_axes = _local_model(trial, gradient, new_hessian, bound)

        blocked[rows] += np.isinf(new_value)
        achieved = (value[rows] - new_value) / gain
        better = achieved > 0
        sideways, regained = _newton_step(new_slope[:, 1:], new_curvature[:, 1:], radius[rows])
        retry = ~better & ~second_try & (new_value - 1.5 * regained < value[rows])
        on_detour[rows] = retry
        detour[rows] = trial + np.vecdot(new_axes[:, :, 1:], sideways[:, None])

        length = np.minimum(np.abs(step).max(axis=1), radius[rows])
        grown = np.where(achieved > 0.5, np.maximum(radius[rows], 2.5 * length), radius[rows])
        radius[rows] = np.where(better | retry, np.minimum(grown, 10), length / 4)
        moved = rows[better]
        point[moved], value[moved] = trial[better], new_value[better]
        slope[moved], curvature[moved] = new_slope[better], new_curvature[better]
        axes[moved], hessian[moved] = new_axes[better], new_hessian[better]

    _take_last_step(objective, result, last_step, bound, owner)
    if discard:
        value[discard(point, owner)] = np.inf
    return result


def _outrun(value: Array, pace: Array | float, owner: Array) -> Array:
    """Rows that, at many times their recent pace, would still not reach their problem's best."""
    best = np.full(owner.max() + 1, np.inf)
    np.minimum.at(best, owner, value)
    hopeless = 1e4 + 100 * np.abs(best[owner])
    return value - best[owner] > np.minimum(30 * pace + _ENOUGH, hopeless)


def _take_last_step(
    objective: Objective, result: Minimum, step: Array, bound: Array, owner: Array
) -> None:
    """Newton's last step doubles the digits, and needs no derivatives at its end."""
    rows = np.flatnonzero(result.settled)
    if len(rows):
        trial = np.clip(result.point[rows] + step[rows], -bound, bound)
        value = objective(trial[:, None], owner[rows])[:, 0]
        kept = value <= result.value[rows] + 10 * _rounding(value)
        result.point[rows[kept]], result.value[rows[kept]] = trial[kept], value[kept]
