"""Gaps between failures, in the order that they happened: checks, detrending and simulation."""

from typing import NamedTuple, Self

import numpy as np
from numpy.typing import ArrayLike

from lifetimes_core.arrays import Array, Seed, Values
from lifetimes_core.distributions.distribution import Distribution
from lifetimes_core.distributions.parameters import Parameter
from lifetimes_core.errors import DataError
from lifetimes_core.formatting import counted, format_number
from lifetimes_core.notes import Note
from lifetimes_core.reading.gaps import FEWEST_GAPS
from lifetimes_core.samples.sample import Sample, SampleLike, as_sample

RATIO = Parameter("ratio", "Each gap is typically this many times as long as the next.", 1.05)
# Gaps further apart than e to this power would leave the range of floats.
_WIDEST_LOG_SPAN = 600
# Gaps in random order would run one way throughout once in 2,500 histories of this length.
_SUSPICIOUS_RUN = 7


class Order(NamedTuple):
    """For each gap, the failures of its system before it, and whether it ended in one."""

    steps: Array
    failed: Array

    @classmethod
    def of_complete(cls, n: int) -> Self:
        return cls(np.arange(n), np.ones(n, dtype=bool))

    @classmethod
    def of(cls, gaps: Sample) -> Self:
        return cls(np.arange(gaps.n), gaps.is_exact)

    @property
    def span(self) -> int:
        return int(self.steps.max())


def as_gaps(data: SampleLike, fewest: int = FEWEST_GAPS, purpose: str = "a trend") -> Sample:
    """The gaps, checked and in their own order. The last may be still running.

    Unlike a lifetime, a zero is not replaced.
    """
    if not isinstance(data, Sample):
        _refuse_zeros(data)
    gaps = as_sample(data)
    if gaps.has_intervals or gaps.has_late_entry or gaps.has_cutoff or not gaps.is_exact[:-1].all():
        raise DataError(
            f"Every gap must end in a failure at a known time, and these do not "
            f"({gaps.describe()}). Only the last may be still running."
        )
    if (gaps.count != 1).any():
        raise DataError("These gaps are grouped with counts, so their order is lost.")
    if gaps.group is not None and len(gaps.groups()) > 1:
        raise DataError("These gaps come in several groups. Give the history of one system.")
    if gaps.n_events < fewest:
        ended = "" if gaps.is_complete else " between failures"
        raise DataError(
            f"Too few gaps: the history has {counted(gaps.n_events, 'gap')}{ended}, and {purpose} "
            f"needs at least {fewest}."
        )
    return gaps if gaps.lower[-1] > 0 else gaps.subset(slice(-1))


def _refuse_zeros(data: ArrayLike) -> None:
    try:
        zeros = np.flatnonzero(np.asarray(data, dtype=float) == 0)
    except (TypeError, ValueError):
        return  # Sample names the value that is not a number.
    if len(zeros):
        raise DataError(
            f"Gap {zeros[0] + 1:,} is zero, which the models do not allow. Count failures at the "
            "same moment as one, or give the gap as half the unit that the times are rounded to."
        )


def order_notes(gaps: Array) -> tuple[str, ...]:
    steps = np.diff(gaps)
    if len(gaps) < _SUSPICIOUS_RUN or not ((steps >= 0).all() or (steps <= 0).all()):
        return ()
    return (
        Note(
            "Check this: the gaps run one way from first to last. If they were sorted, or are "
            "cumulative times, the trend means nothing.",
            "sorted_gaps",
            "check",
        ),
    )


def regression_log_ratio(log_gaps: Array, order: Order | None = None) -> Array:
    """ln â for each row: minus the least-squares slope of the log gaps against their number."""
    steps, failed = order or Order.of_complete(log_gaps.shape[-1])
    centred = np.where(failed, steps - steps[failed].mean(), 0)
    return -np.vecdot(log_gaps, centred) / (centred @ centred)


def log_detrended(log_gaps: Array, log_ratio: Values, order: Order | None = None) -> Array:
    """ln(a^(i−1) Xᵢ) for each row. The power itself would overflow in a long series."""
    steps = order.steps if order else np.arange(log_gaps.shape[-1])
    return log_gaps + np.multiply.outer(log_ratio, steps)


@np.errstate(all="ignore")
def along_trend(first: float, ratio: float, n: int) -> Array:
    """A measure of the first gap, such as its mean, carried to each of `n` gaps."""
    return np.exp(np.log(first) - np.log(ratio) * np.arange(n))


def check_span(ratio: float, n: int) -> None:
    if abs(np.log(RATIO.checked(ratio))) * (n - 1) > _WIDEST_LOG_SPAN:
        raise DataError(
            f"With a ratio of {format_number(ratio)}, the last of {n:,} gaps would be too "
            f"{'short' if ratio > 1 else 'long'} to hold in a number. Use fewer gaps, or a ratio "
            "closer to 1."
        )


def simulate_gaps(
    first_gap: Distribution, ratio: float, size: int | tuple[int, ...], rng: Seed = None
) -> Array:
    """Random histories of a geometric process, each in time order along the last axis."""
    check_span(ratio, int(np.ravel(size)[-1]))
    with np.errstate(divide="ignore", over="ignore"):
        return np.exp(log_detrended(np.log(first_gap.rvs(size, rng)), -np.log(ratio)))
