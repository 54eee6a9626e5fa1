"""One trust-region Newton iteration that advances many small problems at once.

An objective should be scaled like a negative log-likelihood, so that a change of 1 matters and a
change of a millionth does not.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, partial
from itertools import combinations
from typing import NamedTuple

import numpy as np

from lifetimes_core.arrays import Array, Values

# From points (problem, point, coordinate) and the problems' numbers to values (problem, point).
Objective = Callable[[Array, Array], Array]
# From points (problem, coordinate) and the problems' numbers to values, gradients and Hessians.
Derivatives = Callable[[Array, Array], tuple[Array, Array, Array]]

_ENOUGH, _ROUGHLY_ENOUGH = 1e-6, 1e-3
_STRETCH = 3.0
# A long descent that gains this little in its last few steps, on ground this level, is on a ridge.
_STEPS_BEFORE_A_CRAWL, _CRAWL, _RIDGE = 15, 1e-4, 5e-4
# Along an axis with neither this much curvature nor any slope, a descent stays where it is.
_LEVEL = 1e-10
_REMEMBERED_STEPS, _PATIENCE = 3, 4
_SAME_PLACE = 0.1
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
    return np.minimum(np.maximum(np.sqrt(reach[:, None] / np.abs(curvature)), 1e-9), _LONGEST_PROBE)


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
    if not usable.all():
        differences[~usable], values[~usable] = 0, np.inf
    back = axes / lengths[:, None]
    gradient = np.vecdot(back, differences[:, None, :k])
    hessian = back @ differences[:, k:].reshape(count, k, k) @ back.mT
    return values[:, 0].copy(), gradient, hessian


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
    if (pressed := np.abs(point) >= bound).any():
        pressed &= gradient * point < 0
        gradient = np.where(pressed, 0, gradient)
        hessian = np.where(pressed[:, None] | pressed[..., None], np.eye(point.shape[1]), hessian)
    curvature, axes = principal_axes(hessian)
    return np.vecdot(axes.mT, gradient[:, None]), curvature, axes


def _newton_step(slope: Array, curvature: Array, radius: Array) -> tuple[Array, Array]:
    """The best step of at most `radius` along each axis, and the gain that it promises."""
    length = np.where(curvature > -_LEVEL, np.abs(slope) / np.maximum(curvature, _LEVEL), np.inf)
    step = -np.copysign(np.minimum(length, radius[:, None]), slope)
    return step, -np.vecdot(step, slope + curvature * step / 2)


@np.errstate(all="ignore")
def hessian_at(objective: Objective, point: Array) -> Array:
    """The Hessian at one point per problem. A rough pass finds the axes for the precise one."""
    rows = np.arange(len(point))
    value, _, rough = _first_look(objective, point, rows)
    return _along(objective, point, rows, rough, value)[2]


def _along(
    objective: Objective, point: Array, rows: Array, hessian: Array, value: Array
) -> tuple[Array, Array, Array]:
    curvature, axes = principal_axes(hessian)
    return _differentiate(objective, point, rows, axes, _probe_lengths(curvature, value))


def _first_look(objective: Objective, point: Array, rows: Array) -> tuple[Array, Array, Array]:
    axes = np.tile(np.eye(point.shape[1]), (len(point), 1, 1))
    return _differentiate(objective, point, rows, axes, np.full(point.shape, 1e-4))


@dataclass(slots=True)
class _Descents:
    """The state of the rows that are still moving."""

    row: Array
    owner: Array
    bound: Array
    point: Array
    value: Array
    hessian: Array
    slope: Array
    curvature: Array
    axes: Array
    radius: Array
    # The values of the last few steps, earliest first.
    history: Array
    # Newton's last step, where it gained more than it promised; otherwise zero.
    stride: Array
    # Where a step has left a curved valley, one more may drop back into it further on.
    detour: Array
    on_detour: Array
    blocked: Array

    def only(self, kept: Array) -> "_Descents":
        return _Descents(*(getattr(self, name)[kept] for name in self.__slots__))

    def move(self, moved: Array, **new: Array) -> None:
        everyone = moved.all()
        for name, values in new.items():
            if everyone:
                setattr(self, name, values)
            else:
                getattr(self, name)[moved] = values[moved]


@np.errstate(all="ignore")
def minimize(
    objective: Objective,
    start: Array,
    bound: Array,
    owner: Array,
    discard: Callable[[Array, Array], Array] | None = None,
    most_steps: int = MOST_STEPS,
    differentiate: Derivatives | None = None,
    *,
    roughly: bool = False,
    near_hessian: Array | None = None,
) -> Minimum:
    """Descend from each row of `start`, keeping |coordinate| ≤ `bound`, which may differ by row.

    Row i belongs to problem `owner[i]`, and is given up once it cannot catch that problem's best.
    `discard` marks the points, given with their owners, that must not count as a minimum.
    `differentiate` takes the place of differences in the objective. `roughly` ends sooner, for a
    descent that another will carry on, and `near_hessian` hands that one the axes to probe along.
    """
    count, k = start.shape
    bound = bound + np.zeros((count, k))
    point = np.clip(start, -bound, bound)
    if differentiate:
        value, gradient, hessian = differentiate(point, owner)
    elif near_hessian is None:
        value, gradient, hessian = _first_look(objective, point, owner)
    else:
        value, gradient, hessian = _along(objective, point, owner, near_hessian, np.zeros(count))
    result = Minimum(point, value, hessian, np.zeros(count, dtype=bool))
    last_step, first_value = np.zeros((count, k)), value.copy()
    now = _Descents(
        *(np.arange(count), owner, bound, point, value, hessian),
        *_local_model(point, gradient, hessian, bound),
        radius=np.ones(count),
        history=np.full((count, _REMEMBERED_STEPS), np.inf),
        stride=last_step,
        detour=last_step,
        on_detour=result.settled,
        blocked=np.zeros(count, dtype=int),
    ).only(np.isfinite(value))
    has_rivals = count > 1 and np.bincount(owner).max() > 1
    owners = owner if has_rivals and np.ptp(owner) else None

    for number in range(most_steps + 1):
        along, gain = _newton_step(now.slope, now.curvature, now.radius)
        step = np.vecdot(now.axes, along[:, None])
        settled = gain < np.maximum(_ENOUGH, 100 * _rounding(now.value))
        if roughly:
            settled |= (gain < _ROUGHLY_ENOUGH) & (np.abs(along).max(axis=1) < now.radius)
        ended = settled | (now.blocked >= _MOST_BLOCKED_STEPS) | (number == most_steps)
        if has_rivals and number > 1:
            result.point[now.row], result.value[now.row] = now.point, now.value
            # A leader that may yet be discarded is no reason to give up on the others.
            ended |= _outrun(now, step, np.inf if discard else gain, result, owners)
        if number >= _STEPS_BEFORE_A_CRAWL:
            pace = now.history[:, 0] - now.value + gain
            # An objective that is on its way to zero has yet to solve its equations.
            slow = np.minimum((20 if roughly else 1) * _CRAWL, 1e-4 * np.abs(now.value))
            ended |= (pace < slow) & (now.curvature[:, 0] < _RIDGE)
        if discard and number >= 9 and number % 3 == 0:
            ended |= discard(now.point, now.owner)
        if ended.any():
            rows, near = now.row[ended], np.abs(step).max(axis=1) < now.radius / 2
            for whole, part in zip(
                result, (now.point, now.value, now.hessian, settled & near), strict=True
            ):
                whole[rows] = part[ended]
            last_step[rows] = step[ended]
            if not ended.all():
                now, along, step, gain = now.only(~ended), along[~ended], step[~ended], gain[~ended]
                ended = ended[~ended]
        if ended.all():
            break
        _advance(now, along, step, gain, differentiate or partial(_probed, objective, now))

    if not differentiate and near_hessian is None and not roughly:
        # The first look's short probes leave rounding that could pass for curvature.
        rows = np.flatnonzero(result.settled & (result.value == first_value))
        if len(rows):
            found = _along(objective, point[rows], owner[rows], hessian[rows], value[rows])
            hessian[rows] = np.where(found[0][:, None, None] < np.inf, found[2], hessian[rows])
    if roughly:
        result.point[result.settled] += last_step[result.settled]
    else:
        _take_last_step(objective, result, last_step, bound, owner)
    if discard:
        result.value[discard(result.point, owner)] = np.inf
    return result


def _probed(
    objective: Objective, now: _Descents, point: Array, owner: Array
) -> tuple[Array, Array, Array]:
    lengths = _probe_lengths(now.curvature, now.value)
    return _differentiate(objective, point, owner, now.axes, lengths)


def _advance(
    now: _Descents, along: Array, step: Array, gain: Array, derivatives: Derivatives
) -> None:
    """Try Newton's step, which is `along` the axes, and move the rows that it takes lower."""
    # Where a likelihood levels off towards a limit, Newton's steps never shorten. There they are
    # stretched, or each would gain only a fixed share of what is left.
    steady = np.vecdot(now.axes.mT, now.stride[:, None]) / along
    stretched = (steady > 0.6) & (steady < 1.4) & (np.abs(along) < now.radius[:, None])
    trial = now.point + step
    if stretched.any():
        trial += np.vecdot(now.axes, (along * stretched * (_STRETCH - 1))[:, None])
    if now.on_detour.any():
        trial = np.where(now.on_detour[:, None], now.detour, trial)
    trial = np.minimum(np.maximum(trial, -now.bound), now.bound)
    value, gradient, hessian = derivatives(trial, now.owner)
    slope, curvature, axes = _local_model(trial, gradient, hessian, now.bound)

    achieved = (now.value - value) / gain
    better, length = achieved > 0, np.minimum(np.abs(step).max(axis=1), now.radius)
    radius = np.minimum(np.maximum(now.radius, 2.5 * length * (achieved > 0.5)), 10)
    retry = ~better
    if retry.any():
        now.blocked += np.isinf(value)
        sideways, regained = _newton_step(slope[:, 1:], curvature[:, 1:], now.radius)
        retry &= ~now.on_detour & (value - 1.5 * regained < now.value)
        now.detour = trial + np.vecdot(axes[:, :, 1:], sideways[:, None])
        radius = np.where(better | retry | stretched.any(axis=1), radius, length / 4)
    now.radius, now.on_detour, now.stride = radius, retry, step * (achieved > 1.1)[:, None]
    now.history[:, :-1], now.history[:, -1] = now.history[:, 1:], now.value
    now.move(
        better,
        point=trial,
        value=value,
        hessian=hessian,
        slope=slope,
        curvature=curvature,
        axes=axes,
    )


def _outrun(
    now: _Descents, step: Array, gain: Array | float, everyone: Minimum, owner: Array | None
) -> Array:
    """Rows that, at many times their recent pace, would still not reach their problem's best, and
    rows that are about to step onto it. Without an `owner`, all rows are of one problem."""
    leader: Values
    if owner is None:
        leader = everyone.value.argmin()
        if len(now.row) == 1 and now.row[0] == leader:
            return np.zeros(1, dtype=bool)
    else:
        order = np.lexsort((everyone.value, owner))
        leader = order[np.searchsorted(owner[order], now.owner)]
    best = everyone.value[leader]
    behind, pace = now.value - best, now.history[:, 0] - now.value + gain
    hopeless = np.where(now.history[:, 0] < np.inf, 1e4 + 100 * np.abs(best), np.inf)
    following = np.abs(now.point + step - everyone.point[leader]).max(axis=1) < _SAME_PLACE
    return behind > np.where(following, 1e-7, np.minimum(_PATIENCE * pace + _ENOUGH, hopeless))


def _take_last_step(
    objective: Objective, result: Minimum, step: Array, bound: Array, owner: Array
) -> None:
    """Newton's last step doubles the digits, and needs no derivatives at its end."""
    rows = np.flatnonzero(result.settled)
    if len(rows):
        trial = np.clip(result.point[rows] + step[rows], -bound[rows], bound[rows])
        value = objective(trial[:, None], owner[rows])[:, 0]
        kept = value <= result.value[rows] + 10 * _rounding(value)
        result.point[rows[kept]], result.value[rows[kept]] = trial[kept], value[kept]
