"""Samples laid out for the solver: sorted arrays with one row for each sample of a batch."""

from dataclasses import dataclass, replace
from typing import Any, NamedTuple, Self

import numpy as np
from scipy import special

from lifetimes_core.arrays import Array
from lifetimes_core.caching import cached_property
from lifetimes_core.distributions.logs import Time
from lifetimes_core.engine.condensing import COARSE, FINE, Detail, condensed, condensed_spans
from lifetimes_core.samples.sample import Sample

_SUMMARY_POINTS = 200
_PARTS = ("failed", "running", "after", "before", "entered", "opened", "cutoff")


class Points(NamedTuple):
    """Times, their logarithms and the number of units at each, as (sample, 1, point) arrays."""

    x: Array
    log: Array
    weight: Array

    @classmethod
    def of(cls, x: Array, weight: Array | None = None) -> "Points":
        x = np.atleast_2d(x)[:, None]
        weight = np.ones_like(x) if weight is None else np.atleast_2d(weight)[:, None].astype(float)
        with np.errstate(divide="ignore"):
            return cls(x, np.log(x), weight)

    @property
    def time(self) -> Time:
        return Time(self.x, self.log)

    @property
    def size(self) -> int:
        return self.x.shape[-1]

    def rows(self, rows: Array | slice) -> "Points":
        return self if len(self.x) == 1 else Points(*(array[rows] for array in self))

    def columns(self, columns: Array | slice) -> "Points":
        return Points(*(array[..., columns] for array in self))


_NONE = Points.of(np.empty(0))


@dataclass(frozen=True)
class Observations:
    """Failures at known times, units still running, failures in (after, before], late entries.

    Units that are in the data only because they failed within (opened, cutoff] are not `entered`.
    """

    failed: Points
    running: Points = _NONE
    after: Points = _NONE
    before: Points = _NONE
    entered: Points = _NONE
    # The large sample that this one summarises, whose landmarks it keeps.
    stands_for: "Observations | None" = None
    opened: Points = _NONE
    cutoff: Points = _NONE
    # For rank regression: the median rank of each of `failed`.
    ranks: Array | None = None

    @classmethod
    def of(cls, sample: Sample) -> Self:
        """With ties collapsed into counts, as suits a likelihood."""
        count, (entry, cutoff) = sample.count, _window(sample)

        def tallied(times: Array, rows: Array) -> Points:
            if not (rows := rows & (times > 0)).any():
                return _NONE
            return Points.of(*_tally(times[rows], count[rows]))

        def paired(start: Array, end: Array, rows: Array) -> tuple[Points, Points]:
            return _pairs(start[rows], end[rows], count[rows]) if rows.any() else (_NONE, _NONE)

        return cls(
            tallied(sample.lower, sample.is_exact),
            tallied(sample.lower, sample.is_right_censored),
            *paired(sample.lower, sample.upper, sample.is_interval),
            tallied(entry, np.isinf(cutoff)),
            None,
            *paired(entry, cutoff, np.isfinite(cutoff)),
        )

    @classmethod
    def of_rows(cls, time: Array, event: Array | None = None, ranked: bool = False) -> Self:
        """One sample per row of `time`, with a column for every unit. `event` is True if failed."""
        if event is None or event.all():
            ranks = _median_ranks(time[:1], np.ones(time[:1].shape, bool)) if ranked else None
            return cls(Points.of(np.sort(time)), ranks=ranks)
        ranks = _median_ranks(time, event) if ranked else None
        return cls(_packed(time, event), _packed(time, ~event), ranks=ranks)

    @classmethod
    def reweighted(cls, sample: Sample, counts: Array) -> Self:
        """The same rows over and over, each time with another row of `counts`."""
        order = np.argsort(sample.upper)

        def part(times: Array, rows: Array) -> Points:
            chosen = order[rows[order]]
            return Points.of(np.tile(times[chosen], (len(counts), 1)), counts[:, chosen])

        entry, cutoff = _window(sample)
        return cls(
            part(sample.lower, sample.is_exact),
            part(sample.lower, sample.is_right_censored & (sample.lower > 0)),
            part(sample.lower, sample.is_interval),
            part(sample.upper, sample.is_interval),
            part(entry, (entry > 0) & np.isinf(cutoff)),
            opened=part(entry, np.isfinite(cutoff)),
            cutoff=part(cutoff, np.isfinite(cutoff)),
        )

    @property
    def parts(self) -> tuple[Points, ...]:
        return tuple(getattr(self, name) for name in _PARTS)

    def __len__(self) -> int:
        return self._count

    @cached_property
    def _count(self) -> int:
        return max(len(part.x) for part in self.parts)

    @cached_property
    def size(self) -> int:
        """The number of times at which a criterion evaluates the law."""
        return sum(part.size for part in self.parts) if self.ranks is None else self.failed.size

    def rows(self, rows: Array | slice) -> Self:
        """Some samples of the batch. A single sample stands for every row."""
        if len(self) == 1:
            return self
        parts = {name: getattr(self, name).rows(rows) for name in _PARTS}
        if self.ranks is not None and len(self.ranks) > 1:
            parts["ranks"] = self.ranks[rows]
        return replace(self, **parts, stands_for=self.stands_for and self.stands_for.rows(rows))

    @cached_property
    def failures(self) -> Points:
        """Every failure in time order, an interval standing at its middle."""
        if not self.before.size:
            return self.failed
        x = np.concatenate([self.failed.x, (self.after.x + self.before.x) / 2], axis=-1)[:, 0]
        weight = np.concatenate([self.failed.weight, self.before.weight], axis=-1)[:, 0]
        order = np.argsort(x)
        return Points.of(np.take_along_axis(x, order, 1), np.take_along_axis(weight, order, 1))

    @cached_property
    def distinct_failures(self) -> int:
        """In a single sample."""
        return int(np.count_nonzero(np.diff(self.failed.x, prepend=0))) + self.before.size

    @cached_property
    def n_failed(self) -> Array:
        return self.failures.weight.sum(axis=(1, 2))

    @cached_property
    def _failed_so_far(self) -> Array:
        return self.failures.weight[:, 0].cumsum(axis=1)

    def failure_quantile(self, share: float) -> Array:
        reached = self._failed_so_far >= share * self._failed_so_far[:, -1:]
        return self.failures.x[np.arange(len(reached)), 0, reached.argmax(axis=1)]

    @cached_property
    def first_failure(self) -> Array:
        """The earliest time by which a unit is known to have failed."""
        if self.stands_for is not None:
            return self.stands_for.first_failure
        earliest = (part.x.min(axis=(1, 2), initial=np.inf) for part in (self.failed, self.before))
        return np.minimum(*earliest)

    @cached_property
    def last_alive(self) -> Array:
        """The latest time that a unit is known to have reached."""
        if self.stands_for is not None:
            return self.stands_for.last_alive
        latest = (part.x.max(axis=(1, 2), initial=0) for part in (self.failed, self.running))
        return np.maximum(np.maximum(*latest), self.landmark[0])

    @cached_property
    def landmark(self) -> tuple[Array, Array]:
        """The median failure time and, roughly, the log cumulative hazard there."""
        if self.stands_for is not None:
            return self.stands_for.landmark
        time = self.failure_quantile(0.5)
        exposure = np.where(self.running.x >= time[:, None, None], 1, 0.5)
        at_risk = self.n_failed + np.vecdot(exposure, self.running.weight)[:, 0]
        return time, np.log(-np.log1p(-self.n_failed / 2 / at_risk))

    @cached_property
    def share_failed(self) -> Array:
        """By the last failure, as Kaplan and Meier would have it but for any truncation."""
        if self.stands_for is not None:
            return self.stands_for.share_failed
        if not self.running.size:
            return np.ones(len(self))
        failures, running = self.failures, self.running
        order = np.argsort(np.concatenate([failures.x, running.x], axis=-1), kind="stable")
        weight = np.concatenate([failures.weight, running.weight], axis=-1)
        weight = np.take_along_axis(weight, order, -1)
        at_risk = np.maximum(weight[..., ::-1].cumsum(axis=-1)[..., ::-1], 1e-300)
        return 1 - np.prod(1 - (order < failures.size) * weight / at_risk, axis=(1, 2))

    @cached_property
    def log_variance(self) -> Array:
        """Of the exact failure times, or 1 where they are all equal."""
        _, log, weight = self.failed
        shifted = log - log[..., :1]
        centred = shifted - np.average(shifted, -1, weight, keepdims=True)
        variance = np.average(centred**2, -1, weight)[:, 0]
        return np.where(variance > 0, variance, 1)

    @property
    def is_large(self) -> bool:
        return self.size > 4 * _SUMMARY_POINTS

    def binned(self) -> Self:
        """A few hundred weighted points with nearly the same likelihood."""
        return self._fine

    @cached_property
    def _fine(self) -> Self:
        return self._summary(FINE)

    def _summary(self, detail: Detail) -> Self:
        parts: dict[str, Any] = {
            name: _condensed(getattr(self, name), detail)
            for name in ("failed", "running", "entered")
        }
        if len(self) == 1:
            parts["after"], parts["before"] = self._few_spans
        # Widening a window would tilt the likelihood, so only those open from age 0 are condensed.
        if not self.opened.x.any():
            parts["cutoff"] = _condensed(self.cutoff, detail)
            parts["opened"] = self.opened.columns(slice(parts["cutoff"].size))
        return replace(self, **parts, stands_for=self)

    @cached_property
    def _few_spans(self) -> tuple[Points, Points]:
        after, before = self.after, self.before
        weight = condensed_spans(after.x.ravel(), before.x.ravel(), before.weight.ravel())
        kept = weight > 0
        return Points.of(after.x[0, 0, kept], weight[kept]), Points.of(
            before.x[0, 0, kept], weight[kept]
        )

    @cached_property
    def sketch(self) -> Self | None:
        """A few dozen points with much the same likelihood, if that is a saving."""
        sketch = self._summary(COARSE)
        return sketch if sketch.size < 0.5 * (self._fine if self.is_large else self).size else None

    def thinned(self) -> Self:
        """Evenly spaced order statistics, for criteria that use ranks."""
        share = (np.arange(2 * _SUMMARY_POINTS) + 0.5) / (2 * _SUMMARY_POINTS)
        kept = (share * self.failed.size).astype(int)
        ranks = None if self.ranks is None else self.ranks[..., kept]
        return type(self)(self.failed.columns(kept), ranks=ranks)


def _median_ranks(time: Array, event: Array) -> Array:
    """The medians of Beta(i, n − i + 1), where i is Johnson's adjusted rank of each failure."""
    n, event = time.shape[1], np.take_along_axis(event, np.lexsort((~event, time)), 1)
    rank = -(n + 1) * np.expm1(np.log1p(-(event / np.arange(n + 1, 1, -1))).cumsum(axis=1))
    failures_first = np.argsort(~event, kind="stable")[:, : event.sum(axis=1).max()]
    rank = np.maximum(np.take_along_axis(rank, failures_first, 1), 1)
    return special.betaincinv(rank, n - rank + 1, 0.5)[:, None]


def _window(sample: Sample) -> tuple[Array, Array]:
    """For each row, the ages between which a failure would have been seen."""
    rows = len(sample.count)
    return (
        np.zeros(rows) if sample.entry is None else sample.entry,
        np.full(rows, np.inf) if sample.cutoff is None else sample.cutoff,
    )


def _pairs(start: Array, end: Array, count: Array) -> tuple[Points, Points]:
    # Complex numbers sort by one part and then the other, so they tally pairs.
    ends, weight = _tally(end + 1j * start, count)
    return Points.of(ends.imag, weight), Points.of(ends.real, weight)


def _tally(values: Array, count: Array) -> tuple[Array, Array]:
    if (count == 1).all():
        return np.unique(values, return_counts=True)
    distinct, position = np.unique(values, return_inverse=True)
    return distinct, np.bincount(position, count)


def _packed(times: Array, chosen: Array) -> Points:
    """Each row's chosen times, sorted. Short rows are filled with their last time, unweighted."""
    ordered = np.sort(np.where(chosen, times, np.inf))[:, : chosen.sum(axis=1).max()]
    real = np.isfinite(ordered)
    return Points.of(np.where(real, ordered, times.max(axis=1, keepdims=True)), real)


def _condensed(points: Points, detail: Detail) -> Points:
    log, weight = condensed(points.log, points.weight, detail)
    return points if log is points.log else Points(np.exp(log), log, weight)
