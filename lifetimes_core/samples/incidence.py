"""The share of units lost to each failure mode, by Aalen and Johansen's estimate.

One minus Kaplan-Meier would overstate it, by counting units that another mode took first.
"""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from lifetimes_core.arrays import Array, Values
from lifetimes_core.errors import DataError
from lifetimes_core.samples.risk_table import broken_by_late_entry, risk_table
from lifetimes_core.samples.sample import Sample
from lifetimes_core.samples.sandwich import design_effect
from lifetimes_core.samples.survival import normal_multiplier

_NAME = "The Aalen-Johansen estimate"


@dataclass(frozen=True, eq=False)
class Incidence:
    """A step curve that rises to `share[i]` at `time[i]`, with a pointwise band.

    It is 0 at `given_age`, the earliest entry, and the data say nothing beyond `last_seen`, which
    is inf if no unit outlasted them.
    """

    time: Array
    share: Array
    stderr: Array
    low: Array
    high: Array
    given_age: float
    last_seen: float

    def at(self, time: ArrayLike) -> Values:
        """The share at any time. NaN beyond the data."""
        found = np.append(0.0, self.share)[np.searchsorted(self.time, time, side="right")]
        return np.where(np.less_equal(time, self.last_seen), found, np.nan)[()]

    def band_at(self, time: float) -> tuple[float, float, float]:
        """The share and the ends of its band, which has none before the mode's first failure."""
        share, place = float(self.at(time)), np.searchsorted(self.time, time, side="right") - 1
        ends = (self.low[place], self.high[place]) if 0 < share < 1 else (np.nan, np.nan)
        return share, float(ends[0]), float(ends[1])


@np.errstate(all="ignore")
def aalen_johansen(
    sample: Sample, level: float = 0.95, modes: Iterable[str] | None = None
) -> dict[str, Incidence]:
    """By mode. The band is the delta method's, on the log(−log) scale."""
    sample = sample.first_failures()
    z, exact = normal_multiplier(level), _at_middles(sample)
    table = risk_table(exact, _NAME)
    steps = table.failures > 0
    time, at_risk, failures = table.time[steps], table.at_risk[steps], table.failures[steps]
    left = np.where(at_risk - failures > 1e-9 * at_risk, at_risk - failures, 0)
    if (died_out := (left == 0) & (time < table.time[-1])).any():
        raise broken_by_late_entry(_NAME, time[died_out][0])
    survival = np.cumprod(np.append(1.0, left / at_risk))
    span = float(table.time[0]), float(sample.time.max()) if survival[-1] > 0 else np.inf
    greenwood = np.where(left > 0, failures / at_risk / left, 0)

    # A step is taken where its failures are known to have happened: at the end of their interval.
    found_at, place = time.copy(), np.searchsorted(time, exact.lower)
    np.maximum.at(found_at, place[exact.is_exact], sample.upper[exact.is_exact])

    curves, effect = {}, design_effect(exact, table)
    for label in sample.modes if modes is None else modes:
        rows = (sample.mode == label) & exact.is_exact
        own = np.bincount(place[rows], exact.count[rows], len(time))
        rise = survival[:-1] * own / at_risk
        share, cross = np.minimum(np.cumsum(rise), 1), rise / at_risk
        # Sums over earlier steps of (share now − share then), expanded to take linear time.
        variance = (
            share**2 * np.cumsum(greenwood)
            - 2 * share * np.cumsum(greenwood * share + cross)
            + np.cumsum(greenwood * share**2 + 2 * cross * share)
            + np.cumsum(survival[:-1] * cross * (1 - own / at_risk))
        )
        stderr = np.sqrt(np.maximum(variance, 0) * effect)
        spread = np.exp(np.nan_to_num(-z * stderr / (share * np.log(share)), posinf=0, neginf=0))
        curves[label] = Incidence(
            found_at, share, stderr, share**spread, share ** (1 / spread), *span
        )
    return curves


def _at_middles(sample: Sample) -> Sample:
    """With each failure at the middle of its interval, if no two intervals overlap.

    A unit last seen running within an interval is then at risk in it about half the time.
    """
    if not sample.has_intervals:
        return sample
    failed = ~sample.is_right_censored
    spans = np.unique(sample.upper[failed] + 1j * sample.lower[failed])
    start, end = spans.imag, spans.real
    same = np.isclose(start[1:], start[:-1], 1e-9, 0) & np.isclose(end[1:], end[:-1], 1e-9, 0)
    if (~same & (start[1:] < end[:-1] * (1 - 1e-9))).any():
        raise DataError(
            f"{_NAME} needs the order of the failures, and the intervals in which they happened "
            "overlap here."
        )
    middle = (sample.lower + sample.time) / 2
    return sample.replaced(lower=middle, upper=np.where(failed, middle, np.inf))
