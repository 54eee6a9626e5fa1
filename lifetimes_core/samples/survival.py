"""The survival curve and the cumulative hazard, with no model assumed."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from lifetimes_core.arrays import Array, Values
from lifetimes_core.errors import DataError
from lifetimes_core.notes import Note
from lifetimes_core.samples.risk_table import broken_by_late_entry, entry_notes, risk_table
from lifetimes_core.samples.sample import Sample
from lifetimes_core.samples.sandwich import design_effect
from lifetimes_core.samples.turnbull_solver import turnbull_cells

# A smaller drop is rounding, or a cell that the iteration was still emptying.
_NO_DROP = 1e-12


@dataclass(frozen=True, eq=False)
class SurvivalEstimate:
    """A step curve that drops to `survival[i]` somewhere from `start[i]` to `time[i]`.

    The two are equal for a failure at a known time. `low` and `high` are a pointwise band, or None
    where there is none. The curve is 1 at `given_age`, the earliest entry, and the data say
    nothing beyond `last_seen`.
    """

    method: str
    start: Array
    time: Array
    survival: Array
    low: Array | None
    high: Array | None
    given_age: float
    last_seen: float
    notes: tuple[str, ...]

    @property
    def cdf(self) -> Array:
        return 1 - self.survival

    @property
    def drops(self) -> Array:
        """The share of the population that fails at each step."""
        return -np.diff(self.survival, prepend=1.0)

    def at(self, time: ArrayLike) -> Values:
        """The survival at any time, with each drop taken at its end. NaN beyond the data."""
        levels = np.append(1.0, self.survival)
        found = levels[np.searchsorted(self.time, time, side="right")]
        return np.where(np.greater(time, self.last_seen) & (found > 0), np.nan, found)[()]

    def quantile(self, share: ArrayLike) -> Values:
        """The time by which this share has failed. NaN if the curve does not get there.

        Where a curve of exact times is flat at just that share, it is the middle of the stretch.
        """
        reached = np.searchsorted(self.cdf + _NO_DROP, share)
        time = np.append(self.time, np.nan)[reached]
        flat = np.append(self.cdf, np.nan)[reached] - _NO_DROP < share
        flat &= np.less(share, 1) & np.array_equal(self.start, self.time)
        until = np.append(self.time[1:], [self.last_seen] * 2)[reached]
        return np.where(flat, (time + until) / 2, time)[()]


@dataclass(frozen=True, eq=False)
class CumulativeHazard:
    """A step curve that rises to `cumhazard[i]` at `time[i]`, with a pointwise band."""

    time: Array
    cumhazard: Array
    low: Array
    high: Array
    notes: tuple[str, ...]


def estimate_survival(sample: Sample, level: float = 0.95) -> SurvivalEstimate:
    """Turnbull's estimate if any failure is known only to an interval, else Kaplan-Meier."""
    return turnbull(sample) if sample.has_intervals else kaplan_meier(sample, level)


def kaplan_meier(sample: Sample, level: float = 0.95) -> SurvivalEstimate:
    """The product-limit estimate, with Greenwood's band on the log(−log) scale."""
    name, z = "The Kaplan-Meier estimate", normal_multiplier(level)
    table = risk_table(sample, name)
    steps = table.failures > 0
    time, at_risk, failures = table.time[steps], table.at_risk[steps], table.failures[steps]
    left = at_risk - failures
    if (died_out := (left == 0) & (time < table.time[-1])).any():
        raise broken_by_late_entry(name, time[died_out][0])
    with np.errstate(all="ignore"):
        log_survival = np.cumsum(np.log1p(-failures / at_risk))
        variance = np.cumsum(failures / at_risk / left) * design_effect(sample, table)
        spread = np.exp(-z * np.sqrt(variance) / log_survival)
        low, high = np.exp(log_survival * spread), np.exp(log_survival / spread)
    if len(time) and left[-1] == 0:
        # Greenwood's formula is silent at zero, but survival cannot have risen since the last step.
        low[-1], high[-1] = 0.0, np.append(1.0, high)[-2]
    return SurvivalEstimate(
        method="Kaplan-Meier",
        start=time,
        time=time,
        survival=np.exp(log_survival),
        low=low,
        high=high,
        given_age=float(table.time[0]),
        last_seen=float(table.time[-1]),
        notes=table.notes,
    )


def turnbull(sample: Sample) -> SurvivalEstimate:
    """The maximum-likelihood curve for any mix of censoring and late entry. It has no band."""
    start, end, survival = turnbull_cells(sample)
    steps = (-np.diff(survival, prepend=1.0) > _NO_DROP) & np.isfinite(end)
    given_age = 0.0 if sample.entry is None else float(sample.entry.min())
    notes = entry_notes(given_age)
    if (start < end)[steps].any():
        notes += (
            Note(
                "The data show how far the curve drops within an interval, but not where.",
                "interval_drops",
            ),
        )
    return SurvivalEstimate(
        method="Turnbull",
        start=start[steps],
        time=end[steps],
        survival=survival[steps],
        low=None,
        high=None,
        given_age=given_age,
        last_seen=float(end[-1] if np.isfinite(end[-1]) else start[-1]),
        notes=notes,
    )


def nelson_aalen(sample: Sample, level: float = 0.95) -> CumulativeHazard:
    """The running sum of failures over units at risk, with Aalen's band on the log scale."""
    table = risk_table(sample, "The Nelson-Aalen estimate")
    steps = table.failures > 0
    at_risk = table.at_risk[steps]
    rises = table.failures[steps] / at_risk
    total = np.cumsum(rises)
    variance = np.cumsum(rises / at_risk) * design_effect(sample, table)
    spread = np.exp(normal_multiplier(level) * np.sqrt(variance) / total)
    return CumulativeHazard(table.time[steps], total, total / spread, total * spread, table.notes)


def normal_multiplier(level: float) -> float:
    """1.96 for a level of 0.95."""
    if not 0 < level < 1:
        raise DataError(f"The confidence level must lie between 0 and 1, not {level:g}.")
    return float(special.ndtri((1 + level) / 2))
