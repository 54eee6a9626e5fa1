"""Running integrals of a positive function, each precise in proportion to its own size.

Every row of parameters gets its own panels, with a Chebyshev series on each. A panel is split
until its series is good enough for the smallest integral that depends on it.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.polynomial import chebyshev

from lifetimes_core.arrays import Array

_NODES = chebyshev.chebpts1(16)
_TO_SERIES = np.linalg.inv(chebyshev.chebvander(_NODES, len(_NODES) - 1)).T
_TO_INTEGRAL = chebyshev.chebint(_TO_SERIES, lbnd=-1, axis=1)
_WEIGHTS = _TO_INTEGRAL.sum(axis=1)
_TOLERANCE = np.log(1e-10)
_OUTWARD = np.array([2.5, 7, 17, 40])
_PARTS, _MOST_ROUNDS, _SPARE_PANELS = 4, 24, 400

# At points (panel, node), for the row of each panel: the function's log, and its relative error.
Integrand = Callable[[Array, Array], tuple[Array, Array]]


class Integral(NamedTuple):
    log: Array
    noise: Array


def running(integrand: Integrand, w: Array, breaks: Array, sides: list[int]) -> list[Integral]:
    """The integral up to each w (side −1), or from it on (side 1). `w` is finite, with a row for
    each set of parameters, and `breaks` has the places in each row where the function may jump."""
    count, low, high = len(w), w.min(axis=1, keepdims=True), w.max(axis=1, keepdims=True)
    knots = [low + (high - low) * np.linspace(0, 1, 4)]
    knots += [high + _OUTWARD if side > 0 else low - _OUTWARD for side in sides]
    first = -np.inf if -1 in sides else low
    last = np.inf if 1 in sides else high
    breaks = np.clip(np.where(np.isfinite(breaks), breaks, low), first, last)
    edges = np.sort(np.hstack([*knots, breaks]), axis=1)
    row, index = np.nonzero(np.diff(edges) > 0)
    a, b = edges[row, index], edges[row, index + 1]
    # Complex numbers sort by row and then by place.
    points = (np.arange(count)[:, None] + 1j * np.sort(w, axis=1)).ravel()
    values, (top, rough, noise, sound) = np.empty((len(a), len(_NODES))), np.empty((4, len(a)))
    new, most = np.ones(len(a), dtype=bool), _SPARE_PANELS + 12 * min(w.shape[1], 200)
    for round_ in range(_MOST_ROUNDS):
        half = (b - a)[new, None] / 2
        logs, errors = integrand(a[new, None] + half * (1 + _NODES), row[new])
        peak = logs.max(axis=1, keepdims=True)
        values[new] = scaled = np.exp(np.fmin(logs - peak, 0))
        top[new] = (peak + np.log(half))[:, 0]
        rough[new] = np.abs(scaled @ _TO_SERIES[:, -2:]).sum(axis=1)
        noise[new] = np.fmin(scaled * errors, scaled) @ _WEIGHTS
        sound[new] = (np.isfinite(logs) & (errors < 1e-9)).any(axis=1)
        area = top + np.log(values @ _WEIGHTS)
        sums = {side: _accumulated(area, row, count, side) for side in sides}
        # Where the function runs out of digits, the part that still has them is cut free.
        bad, outer = (sound > 0) & (b - a > 0.02) & (np.isnan(top) | (noise > 1e-7)), {}
        for side, (before, _) in sums.items():
            allowed = _TOLERANCE + _least_wanted(before, points, row, a, b, side)
            bad |= (top + np.log(rough) > allowed) & (rough > 4 * noise)
            is_last = np.diff(row, append=-1) if side > 0 else np.diff(row, prepend=-1)
            outer[side] = (is_last != 0) & (top + np.log(values[:, -(side > 0)]) > allowed - 5)
            bad |= outer[side]
        bad &= ~np.isinf(top) & (np.bincount(row)[row] < most)
        if not bad.any() or round_ == _MOST_ROUNDS - 1:
            break
        # An outermost panel at whose edge the function still counts reaches further, too.
        reach = {side: 15 * (b - a) * (outer.get(side, False) & bad) for side in (-1, 1)}
        a, b, parts = a - reach[-1], b + reach[1], np.where(bad, _PARTS, 1)
        source = np.repeat(np.arange(len(a)), parts)
        place = np.arange(len(source)) - (parts.cumsum() - parts)[source]
        step = ((b - a) / parts)[source]
        a, b = a[source] + place * step, b[source] - (parts[source] - 1 - place) * step
        row, new = row[source], bad[source]
        values, top, rough, noise, sound = (z[source] for z in (values, top, rough, noise, sound))

    panel = np.searchsorted(row + 1j * a, np.arange(count)[:, None] + 1j * w, side="right") - 1
    share = np.clip((2 * w - (a + b)[panel]) / (b - a)[panel], -1, 1)
    found = []
    for side, (before, _) in sums.items():
        series = (values[:, ::-side] @ _TO_INTEGRAL).T
        within = chebyshev.chebval(-side * share, series[:, panel], tensor=False)
        within = np.where(side * share == 1, -np.inf, top[panel] + np.log(np.maximum(within, 0)))
        log = np.logaddexp(before[panel], within)
        without, including = _accumulated(
            top + np.log(rough + noise + outer[side]), row, count, side
        )
        error = np.where(side * share == 1, without[panel], including[panel])
        found.append(Integral(log, np.where(np.isinf(log), 0, np.exp(error - log))))
    return found


def _accumulated(logs: Array, row: Array, count: int, side: int) -> tuple[Array, Array]:
    """The log of the sum along each row from this side, without each panel and with it."""
    place = np.arange(len(row)) - np.searchsorted(row, row) + 1
    table = np.full((count, place.max() + 2), -np.inf)
    table[row, place] = logs
    table = np.logaddexp.accumulate(table[:, ::-side], axis=1)[:, ::-side]
    return table[row, place + side], table[row, place]


def _least_wanted(before: Array, points: Array, row: Array, a: Array, b: Array, side: int) -> Array:
    """For each panel, the integral up to the nearest panel, from it on, that holds a point."""
    starts = np.searchsorted(points, row + 1j * a)
    holds = np.diff(starts, append=len(points)) > 0
    index = np.where(holds, np.arange(len(row)), -1 if side > 0 else len(row))
    nearest = np.maximum.accumulate(index) if side > 0 else np.minimum.accumulate(index[::-1])[::-1]
    inside = np.clip(nearest, 0, len(row) - 1)
    return np.where((nearest == inside) & (row[inside] == row), before[inside], np.inf)
