"""A few weighted times that stand for many, in any sum of a smooth function of log time.

The sorted times are cut into panels, and each is replaced by the Gauss rule of its own points: m
nodes that share their first 2m moments. Panels narrow towards both ends, and the outermost times
are kept as they are, since single points there can decide a fit.

Intervals are points of a plane, which has no Gauss rule. There each cell keeps a few of its own
intervals, reweighted to have the moments of them all (Tchakaloff's theorem).
"""

from contextlib import suppress
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.polynomial.chebyshev import chebvander
from scipy.optimize import nnls

from lifetimes_core.arrays import Array


class Detail(NamedTuple):
    kept_at_each_end: int
    # How many times further in each panel reaches than the last.
    growth: int
    central_panels: int
    nodes_per_panel: int


# Enough to tell which valley is the deepest, and enough to find its bottom.
COARSE, FINE = Detail(2, 8, 2, 3), Detail(6, 4, 12, 6)
_CELLS, _DEGREE = 10, 5
_POWERS = np.nonzero(np.add.outer(range(_DEGREE + 1), range(_DEGREE + 1)) <= _DEGREE)
_KEPT_IN_A_CELL = len(_POWERS[0]) + 1


def _panel_edges(size: int, detail: Detail) -> list[int]:
    outer = list(range(detail.kept_at_each_end + 1))
    while outer[-1] * detail.growth < 0.7 * size / detail.central_panels:
        outer.append(outer[-1] * detail.growth)
    central = np.linspace(outer[-1], size - outer[-1], detail.central_panels + 1).round()
    return sorted({*outer, *central.astype(int).tolist(), *(size - edge for edge in outer)})


def condensed(log_time: Array, weight: Array, detail: Detail) -> tuple[Array, Array]:
    """New log times and weights. The last axis is the points', in increasing order."""
    size, nodes = log_time.shape[-1], detail.nodes_per_panel
    if size <= 2 * detail.kept_at_each_end + detail.central_panels * nodes:
        return log_time, weight
    panels = [
        _gauss_rule(log_time[..., start:end], weight[..., start:end], nodes)
        for start, end in pairwise(_panel_edges(size, detail))
    ]
    logs, weights = zip(*panels, strict=True)
    return np.concatenate(logs, axis=-1), np.concatenate(weights, axis=-1)


def _gauss_rule(values: Array, weight: Array, nodes: int) -> tuple[Array, Array]:
    """By Lanczos's recurrence and Golub and Welsch's eigenvalues."""
    if values.shape[-1] <= nodes:
        return values, weight
    low, high = values[..., :1], values[..., -1:]
    centre, reach = (low + high) / 2, np.maximum((high - low) / 2, 1e-300)
    x, total = (values - centre) / reach, weight.sum(axis=-1, keepdims=True)
    jacobi = np.zeros((*values.shape[:-1], nodes, nodes))
    current, behind = np.sqrt(weight / np.maximum(total, 1e-300)), 0.0
    for i in range(nodes):
        ahead = x * current - behind
        jacobi[..., i, i] = np.vecdot(ahead, current)
        if i + 1 < nodes:
            ahead -= jacobi[..., i, i, None] * current
            length = np.sqrt(np.vecdot(ahead, ahead))[..., None]
            # With fewer distinct points than nodes, the rest get no weight.
            length = np.where(length > 1e-7, length, 0)
            jacobi[..., i + 1, i] = length[..., 0]
            current, behind = ahead / np.where(length > 0, length, np.inf), length * current
    places, vectors = np.linalg.eigh(jacobi)
    return np.clip(centre + reach * places, low, high), total * vectors[..., 0, :] ** 2


def condensed_spans(after: Array, before: Array, weight: Array) -> Array:
    """New weights for the intervals (after, before], all but about 200 of them zero."""
    if len(weight) <= _CELLS * _KEPT_IN_A_CELL:
        return weight
    opened = after > 0
    ends = np.log([np.where(opened, after, before), before])
    # Less this, an interval's log chance stays smooth as it narrows.
    log_width = np.log(np.where(opened, np.maximum(ends[1] - ends[0], 1e-16), 1))
    weight = weight.copy()
    for cell in _cells(ends, weight, opened):
        if len(cell) > _KEPT_IN_A_CELL:
            x, y = (chebvander(_centred(end[cell]), _DEGREE).T for end in ends)
            terms = np.vstack([x[_POWERS[0]] * y[_POWERS[1]], _centred(log_width[cell])])
            total = weight[cell].sum()
            # A cell whose moments cannot be matched stays whole.
            with suppress(RuntimeError):
                shares, miss = nnls(terms, terms @ weight[cell] / total, maxiter=1000)
                if miss < 1e-7:
                    weight[cell] = total * shares
    return weight


def _centred(values: Array) -> Array:
    return (2 * values - values.min() - values.max()) / max(np.ptp(values), 1e-9)


def _cells(ends: Array, weight: Array, opened: Array) -> list[Array]:
    """Halve the worst cell each time. Measured in log odds of rank, cells narrow in the tails."""
    rank = np.searchsorted(np.sort(ends, axis=None), ends) + 0.5
    place = np.log(rank / (ends.size - rank))

    def roughness(cell: Array) -> float:
        if len(cell) <= _KEPT_IN_A_CELL:
            return 0.0
        return weight[cell].sum() * np.ptp(place[:, cell], axis=1).max() ** 3

    cells = [np.flatnonzero(opened), np.flatnonzero(~opened)]
    while sum(len(cell) > 0 for cell in cells) < _CELLS:
        cells.sort(key=roughness)
        if not roughness(cells[-1]):
            break
        worst = cells.pop()
        along = max(place[:, worst], key=np.ptp)
        first = along < (along.min() + along.max()) / 2
        cells += [worst[first], worst[~first]]
    return cells
