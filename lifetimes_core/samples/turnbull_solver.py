"""The non-parametric maximum-likelihood estimate for lifetimes known only to lie in intervals.

Self-consistency (EM) steps alternate with iterative convex minorant steps, as Wellner and Zhan
(1997) propose: EM alone takes thousands of steps to empty the cells that should hold nothing.
"""

from dataclasses import dataclass

import numpy as np
from scipy.optimize import isotonic_regression

from lifetimes_core.arrays import Array
from lifetimes_core.errors import DataError
from lifetimes_core.samples.risk_table import broken_by_late_entry
from lifetimes_core.samples.sample import Sample

_MOST_STEPS = 2000
_TOLERANCE = 1e-9


@dataclass(frozen=True, eq=False)
class _Problem:
    """Each distinct failed row spans cells `first` to `past` − 1.

    Up to those rows' terms, the log-likelihood is linear in the cumulative hazard: `survivors`
    counts the watched units known to have outlived each cell. The last cell takes all that is left.
    """

    first: Array
    past: Array
    weight: Array
    survivors: Array

    def over_spans(self, values: Array) -> Array:
        """For each cell, the sum of `values` over the rows that span it."""
        size = len(self.survivors) + 1
        steps = np.bincount(self.first, values, size) - np.bincount(self.past, values, size)
        return np.cumsum(steps)[:-1]

    def span_hazards(self, cumulative: Array) -> Array:
        return cumulative[self.past] - cumulative[self.first]

    @np.errstate(divide="ignore")
    def loglik(self, cumulative: Array) -> float:
        failing = np.log(-np.expm1(-self.span_hazards(cumulative)))
        return float(self.weight @ failing - self.survivors @ np.diff(cumulative))


def turnbull_cells(sample: Sample) -> tuple[Array, Array, Array]:
    """The cells that can hold failures, as starts and ends, and the survival after each."""
    sample.refuse_cutoff("Turnbull's estimate")
    entry = np.zeros(1) if sample.entry is None else sample.entry
    ends = np.concatenate([sample.lower, sample.upper, entry])
    times, rank = np.unique(ends, return_inverse=True)
    # Odd places lie just before a time, so that an exact failure is a tiny interval like the rest.
    lower, upper, entered = np.split(2 * rank, [len(sample.lower), 2 * len(sample.lower)])
    lower = lower - sample.is_exact
    opens, closes = np.zeros((2, 2 * len(times)), dtype=bool)
    opens[lower] = closes[upper] = closes[entered] = True
    marks = np.flatnonzero(opens | closes)
    is_cell = opens[marks[:-1]] & closes[marks[1:]]
    start, end = marks[:-1][is_cell], marks[1:][is_cell]

    cells_by = np.cumsum(np.bincount(end, minlength=len(opens)))
    first, past, size = cells_by[lower], cells_by[upper], len(end)
    entering = sample.count.sum(keepdims=True) if sample.entry is None else sample.count
    change = np.bincount(cells_by[entered], entering, size) - np.bincount(first, sample.count, size)
    survivors = np.cumsum(change)[:-1]
    survivors[survivors < 1e-12 * sample.n * (not sample.has_whole_counts)] = 0
    if not survivors.all():
        raise broken_by_late_entry("Turnbull's estimate", times[end[survivors.argmin()] // 2])

    # A row that reaches the last cell tells only that the unit outlived the cells before its own.
    closed = past < size
    spans, row = np.unique(first[closed] * size + past[closed], return_inverse=True)
    problem = _Problem(
        spans // size, spans % size, np.bincount(row, sample.count[closed]), survivors
    )
    cumulative = _maximise(problem) if closed.any() else np.zeros(size)
    return times[(start + 1) // 2], times[end // 2], np.append(np.exp(-cumulative[1:]), 0.0)


def _maximise(problem: _Problem) -> Array:
    """The cumulative hazard before each cell."""
    size = len(problem.survivors) + 1
    cumulative = -np.log1p(-np.arange(size) / size)
    for _ in range(_MOST_STEPS):
        before = cumulative
        cumulative = _minorant_step(problem, _em_step(problem, cumulative))
        if np.abs(np.exp(-cumulative) - np.exp(-before)).max() < _TOLERANCE:
            return cumulative
    raise DataError(f"Turnbull's estimate did not settle in {_MOST_STEPS:,} steps on these data.")


def _em_step(problem: _Problem, cumulative: Array) -> Array:
    """Share each row's failures among its cells, then take Kaplan-Meier of the shares."""
    survival = np.exp(-cumulative)
    before, after = survival[problem.first], survival[problem.past]
    density = problem.weight / (before - after)
    spanning = problem.over_spans(density)
    failures = np.maximum(-np.diff(survival) * spanning, 0)
    failing_later = survival[1:] * spanning - problem.over_spans(density * after)
    outliving = problem.survivors + np.maximum(failing_later, 0)
    return np.append(0.0, np.cumsum(np.log1p(failures / outliving)))


def _minorant_step(problem: _Problem, cumulative: Array) -> Array:
    """A Newton step with the Hessian's diagonal, kept increasing, and halved until it gains."""
    size = len(cumulative)
    with np.errstate(over="ignore"):
        odds = 1 / np.expm1(problem.span_hazards(cumulative))
    slope, bend = problem.weight * odds, problem.weight * odds * (1 + odds)
    gradient = np.bincount(problem.past, slope, size) - np.bincount(problem.first, slope, size)
    gradient = gradient[1:] + np.diff(problem.survivors, append=0)
    curvature = (np.bincount(problem.past, bend, size) + np.bincount(problem.first, bend, size))[1:]
    curvature = np.maximum(curvature, 1e-9)
    target = isotonic_regression(cumulative[1:] + gradient / curvature, weights=curvature).x
    target = np.append(0.0, np.maximum(target, 0))
    reached = problem.loglik(cumulative)
    for share in 0.5 ** np.arange(8):
        trial = (1 - share) * cumulative + share * target
        if problem.loglik(trial) > reached:
            return trial
    return cumulative
