"""Bootstrap samples that imitate the data, and their refits, a chunk at a time."""

from collections.abc import Iterator
from numbers import Integral
from typing import NamedTuple

import numpy as np

from lifetimes_core.arrays import Array, Progress, Seed
from lifetimes_core.distributions.distribution import Distribution
from lifetimes_core.engine.observations import Observations
from lifetimes_core.engine.problem import Problem
from lifetimes_core.engine.requirements import one_row_per_unit
from lifetimes_core.engine.search import Estimates, estimate, estimate_from, estimate_rows
from lifetimes_core.errors import DataError
from lifetimes_core.inference.estimate import Estimate
from lifetimes_core.samples.sample import Sample

_TIMES_PER_CHUNK = 32_000


class Draws(NamedTuple):
    """Simulated samples, one per row and in time order. `event` is None if every unit failed."""

    time: Array
    event: Array | None


def check_replicates(replicates: int, fewest: int = 0) -> None:
    if not isinstance(replicates, Integral) or isinstance(replicates, bool) or replicates < fewest:
        raise DataError(
            f"The number of bootstrap samples must be a whole number from {fewest} up, such as "
            f"999, not {replicates!r}."
        )


def _chunk_sizes(total: int, width: int, progress: Progress | None) -> Iterator[int]:
    size = max(1, min(_TIMES_PER_CHUNK // width, 250))
    for done in range(0, total, size):
        yield min(size, total - done)
        if progress:
            progress(min(done + size, total), total)


def can_imitate(sample: Sample) -> bool:
    """The data do not reveal the inspections not made, nor the units that never entered."""
    unseen = sample.has_intervals or sample.has_late_entry or sample.has_cutoff
    return sample.has_whole_counts and not (unseen or sample.needs_robust_errors)


def imitations(
    sample: Sample, truth: Distribution, replicates: int, seed: Seed, progress: Progress | None
) -> Iterator[Draws]:
    """Lifetimes from `truth`, censored as the sample was.

    A unit that was still running keeps its censoring time. One that failed draws a later time from
    the Kaplan-Meier estimate of the censoring (Davison and Hinkley's conditional bootstrap).
    """
    rng, units = np.random.default_rng(seed), one_row_per_unit(sample, "The bootstrap")
    units = units.subset(units.lower > 0)
    order = np.lexsort((units.is_right_censored, units.lower))
    time, running = units.lower[order], units.is_right_censored[order]
    uncensored = np.cumprod(1 - running / np.arange(len(time), 0, -1))
    for size in _chunk_sizes(replicates, len(time), progress):
        life = truth.rvs((size, len(time)), rng)
        if not running.any() and np.isfinite(life).all():
            yield Draws(np.sort(life), None)
            continue
        position = np.searchsorted(-uncensored, -uncensored * rng.random(life.shape), side="right")
        end = np.where(running, time, np.append(time, np.inf)[position])
        end = np.where(np.isinf(life), np.minimum(end, time[-1]), end)  # those that never fail
        seen = np.minimum(life, end)
        order = np.argsort(seen)
        yield Draws(np.take_along_axis(seen, order, 1), np.take_along_axis(life <= end, order, 1))


def refit(fit: Estimate, draws: Draws) -> Estimates:
    """By the fit's own method. Past two parameters a full search is slow, and the estimate is a
    start that seldom misses."""
    near = fit.params if fit.n_params > 2 else None
    return estimate_rows(fit.model, fit.problem.method, *draws, fit.fixed, near)


def bootstrap_estimates(
    fit: Estimate, replicates: int, seed: Seed, progress: Progress | None
) -> Estimates:
    """Refits of imitations where there can be any, and otherwise of units drawn from the sample."""
    chunks: Iterator[Estimates]
    if can_imitate(fit.sample):
        drawn = imitations(fit.sample, fit.distribution, replicates, seed, progress)
        chunks = (refit(fit, draws) for draws in drawn)
    else:
        chunks = _refits_of_resampled_units(fit, replicates, seed, progress)
    result, done = Estimates.all_failed(fit.model, replicates), 0
    for chunk in chunks:
        result.fill(slice(done, done := done + len(chunk.status)), chunk)
    return result


def _without_repeats(sample: Sample) -> Sample:
    entry = np.zeros_like(sample.lower) if sample.entry is None else sample.entry
    cutoff = np.full_like(entry, np.inf) if sample.cutoff is None else sample.cutoff
    rows = np.column_stack([sample.lower, sample.upper, entry, cutoff])
    distinct, position = np.unique(rows, axis=0, return_inverse=True)
    lower, upper, entry, cutoff = distinct.T
    return Sample.from_intervals(
        lower, upper, np.bincount(position, sample.count), entry, cutoff=cutoff
    )


def _refits_of_resampled_units(
    fit: Estimate, replicates: int, seed: Seed, progress: Progress | None
) -> Iterator[Estimates]:
    fit.sample.refuse_fractions("The bootstrap")
    rng, sample = np.random.default_rng(seed), _without_repeats(fit.sample)
    for size in _chunk_sizes(replicates, len(sample.count), progress):
        counts = rng.multinomial(sample.count.sum(), sample.count / sample.count.sum(), size)
        data = Observations.reweighted(sample, counts)
        problem = Problem(fit.model, fit.problem.method, data, fit.fixed)
        yield estimate_from(problem, [fit.params]) if fit.n_params > 2 else estimate(problem)
