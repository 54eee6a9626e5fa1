"""The likelihood of a model with covariates, as the engine's solver wants it.

A point is the baseline's own coordinates, then the slopes on time or hazard, then those on the
shape. Rows are differentiated in the baseline's coordinates and in each predictor, and the chain
rule does the rest, so more covariates cost no more evaluations of the law.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from lifetimes_core.arrays import Array
from lifetimes_core.caching import cached_property
from lifetimes_core.distributions.law import Law, Params
from lifetimes_core.distributions.logs import Logs, Time
from lifetimes_core.distributions.parameters import Parameter
from lifetimes_core.engine.criteria import log_span
from lifetimes_core.engine.problem import Problem
from lifetimes_core.engine.solver import stencil
from lifetimes_core.regression.design import Design
from lifetimes_core.regression.laws import FACTOR, Kind, reshaped, slowed, with_factor

_PROBE = 1e-4
_ROWS_AT_ONCE = 2048


class Rows(NamedTuple):
    """Rows that add the same `piece` of the law, "pdf", "sf" or "span", to the log-likelihood."""

    piece: str
    ends: tuple[Time, ...]
    weight: Array
    matrix: Array


@np.errstate(divide="ignore")
def laid_out(design: Design, count: Array | None = None) -> tuple[Rows, ...]:
    """In blocks that stay in the processor's cache. `count` replaces the sample's own."""
    sample = design.sample
    count = sample.count if count is None else count
    entry = np.zeros(len(count)) if sample.entry is None else sample.entry
    cutoff = np.full(len(count), np.inf) if sample.cutoff is None else sample.cutoff
    lower, cut = sample.lower, cutoff < np.inf

    def blocks(piece: str, chosen: Array, sign: float, *ends: Array) -> Iterator[Rows]:
        rows = np.flatnonzero(chosen & (count > 0))
        for first in range(0, len(rows), _ROWS_AT_ONCE):
            at = rows[first : first + _ROWS_AT_ONCE]
            times = tuple(Time.of(end[at]) for end in ends)
            yield Rows(piece, times, sign * count[at], design.matrix.take(at, axis=1))

    return (
        *blocks("pdf", sample.is_exact, 1.0, lower),
        *blocks("sf", sample.is_right_censored & (lower > 0), 1.0, lower),
        *blocks("span", sample.is_interval, 1.0, lower, sample.upper),
        *blocks("sf", ~cut & (entry > 0), -1.0, entry),
        *blocks("span", cut, -1.0, entry, cutoff),
    )


@dataclass(frozen=True, eq=False)
class Likelihood:
    # Lends its coordinates to the baseline, the law of a unit with average covariates.
    baseline: Problem
    kind: Kind
    rows: tuple[Rows, ...]
    # The predictor's change for a slope of 1, chosen to move the log hazard by about 1.
    unit: float = 1.0
    shape: Parameter | None = None
    # The rows of the matrix that act on the shape.
    on_shape: Array = field(default_factory=lambda: np.empty(0, dtype=int))

    @cached_property
    def blocks(self) -> tuple[slice, slice, slice]:
        """Where a point holds the baseline, the slopes, and the slopes on the shape."""
        k = len(self.baseline.free)
        end = k + len(self.rows[0].matrix)
        return slice(0, k), slice(k, end), slice(end, end + len(self.on_shape))

    @property
    def bound(self) -> Array:
        free = self.blocks[2].stop - self.blocks[0].stop
        return np.append(self.baseline.bound, np.full(free, np.inf))

    @cached_property
    def _law(self) -> Law:
        law = self.baseline.model.law
        # Stretched here and not by the law, which would take a logarithm at every probe.
        return law if self.kind == "aft" else with_factor("ph", law)

    def _by_row(self, point: Array, offsets: Array) -> Iterator[tuple[Rows, Array]]:
        """Each block's log-likelihoods (point, offset, row). An offset moves the predictors too."""
        own, slopes, on_shape = self.blocks
        k = own.stop
        baseline = self.baseline.params(point[:, None, own] + offsets[:, :k])
        nudge = self.unit * offsets[:, k, None]
        for rows in self.rows:
            predictor, params = self.unit * point[:, None, slopes] @ rows.matrix, baseline
            if self.shape:
                change = point[:, None, on_shape] @ rows.matrix[self.on_shape]
                params = dict(reshaped(baseline, self.shape, change + offsets[:, -1:]))
            if self.kind == "ph":
                params = {**params, FACTOR: np.exp(predictor) * np.exp(nudge)}
                logs = [self._law.logs(end, params) for end in rows.ends]
            else:
                logs = [self._stretched(end, params, predictor, nudge) for end in rows.ends]
            if rows.piece == "span":
                yield rows, log_span(logs[0], logs[1], rows.ends[0].x, rows.ends[1].x)
            else:
                yield rows, getattr(logs[0], rows.piece)

    def _stretched(self, time: Time, params: Params, predictor: Array, nudge: Array) -> Logs:
        log = time.log - predictor
        inner = self._law.logs(Time(np.exp(log) * np.exp(-nudge), log - nudge), params)
        return slowed(inner, predictor + nudge)

    @property
    def _dimensions(self) -> int:
        return self.blocks[0].stop + 1 + bool(self.shape)

    @np.errstate(all="ignore")
    def objective(self, point: Array, _: Array | None = None) -> Array:
        flat, still = point.reshape(-1, point.shape[-1]), np.zeros((1, self._dimensions))
        total = -sum(values[:, 0] @ rows.weight for rows, values in self._by_row(flat, still))
        return np.where(np.isfinite(total), total, np.inf).reshape(point.shape[:-1])

    @np.errstate(all="ignore")
    def derivatives(self, point: Array, _: Array | None = None) -> tuple[Array, Array, Array]:
        """The objective with its gradient and Hessian."""
        (count, size), (own, *blocks), width = point.shape, self.blocks, self._dimensions
        k, (offsets, weights) = own.stop, stencil(width)
        slope, bend = weights.T[:width] / _PROBE, weights.T[width:].reshape(width, width, -1)
        bend = bend / _PROBE**2
        picks = [np.vstack([slope[d], bend[d]]) for d in range(k, width)]
        value, summed = np.zeros(count), np.zeros((count, len(offsets)))
        gradient, hessian = np.zeros((count, size)), np.zeros((count, size, size))
        for rows, values in self._by_row(point, _PROBE * offsets):
            value -= values[:, 0] @ rows.weight
            change = values[:, :1] - values
            summed += change @ rows.weight
            matrices = [rows.matrix, rows.matrix[self.on_shape]]
            for index, pick in enumerate(picks):
                per_row, at = pick @ change * rows.weight, blocks[index]
                moments = per_row[:, : 1 + k] @ matrices[index].T
                gradient[:, at] += moments[:, 0]
                hessian[:, own, at] += moments[:, 1:]
                for other in range(index + 1):
                    weighted = matrices[other] * per_row[:, None, 1 + k + other]
                    hessian[:, blocks[other], at] += weighted @ matrices[index].T
        gradient[:, own] = summed @ slope[:k].T
        hessian[:, own, own] = np.vecdot(summed[:, None, None], bend[:k, :k])
        hessian = np.triu(hessian) + np.triu(hessian, 1).mT
        lost = ~(np.abs(value) + np.abs(hessian).sum(axis=(1, 2)) < 1e100)
        value[lost], gradient[lost], hessian[lost] = np.inf, 0, 0
        return value, gradient, hessian
