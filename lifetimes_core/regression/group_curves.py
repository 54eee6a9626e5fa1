"""One group's survival curve, and what is read from it."""

import math
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from lifetimes_core.arrays import Array
from lifetimes_core.errors import DataError
from lifetimes_core.formatting import format_number
from lifetimes_core.inference.questions import Interval
from lifetimes_core.regression.cox import suits_cox
from lifetimes_core.samples.risk_table import RiskTable, risk_table
from lifetimes_core.samples.sample import Sample
from lifetimes_core.samples.survival import SurvivalEstimate, estimate_survival

# With fewer at risk than this, a curve jumps too far at each failure to be compared.
_FEW_AT_RISK = 5
# A lead counts from this share of all that have failed.
_VISIBLE_LEAD = 0.05


@dataclass(frozen=True, eq=False)
class GroupCurve:
    """`risks` is None where it is not known who was at risk when."""

    units: float
    failures: float
    estimate: SurvivalEstimate
    risks: RiskTable | None
    # The times at which units were last seen running.
    censored: Array

    @classmethod
    def of(cls, sample: Sample, start: float, level: float) -> "GroupCurve":
        """For the units that reach the age `start`."""
        shown = sample
        if start and sample.entry is not None:
            shown = sample.replaced(entry=np.maximum(sample.entry, start)).subset(
                sample.lower > start
            )
        risks = risk_table(shown, "") if suits_cox(shown) else None
        censored = np.unique(shown.lower[shown.is_right_censored])
        return cls(sample.n, sample.n_events, estimate_survival(shown, level), risks, censored)

    def at_risk(self, times: ArrayLike) -> Array:
        """Just before each time, or just after it for the curve's own start."""
        assert self.risks is not None
        place = np.searchsorted(self.risks.time, times)
        place = np.where(np.equal(times, self.risks.time[0]), 1, place)
        return np.append(self.risks.at_risk, 0)[place]

    @property
    def well_watched(self) -> float:
        """The last time at which a fair number are still at risk."""
        if self.risks is None:
            return self.estimate.last_seen
        most = self.risks.at_risk.max()
        enough = self.risks.at_risk >= min(max(_FEW_AT_RISK, most / 10), most / 2)
        return float(self.risks.time[enough][-1])

    def median(self) -> Interval:
        curve = self.estimate
        middle = float(curve.quantile(0.5))
        if curve.low is None or curve.high is None:
            return Interval(middle, math.nan, math.nan)
        lower = curve.time[curve.low <= 0.5].min(initial=curve.last_seen)
        return Interval(
            middle, float(lower), float(curve.time[curve.high <= 0.5].min(initial=np.inf))
        )

    def survival(self, time: float) -> Interval:
        curve = self.estimate
        steps = np.searchsorted(curve.time, time, side="right")
        # Before the first failure Greenwood's formula would claim certainty.
        low, high = (
            math.nan if e is None or not steps else e[steps - 1] for e in (curve.low, curve.high)
        )
        return Interval(float(curve.at(time)), float(low), float(high))

    def area(self, time: float) -> tuple[float, float]:
        """Under the curve up to `time`, and its variance. A drop in an interval is halfway."""
        curve = self.estimate
        drops_at = np.minimum((curve.start + curve.time) / 2, time)
        pieces = np.append(1.0, curve.survival) * np.diff([curve.given_age, *drops_at, time])
        if self.risks is None:
            return float(pieces.sum()), math.nan
        steps = self.risks.failures > 0
        at_risk, failed = self.risks.at_risk[steps], self.risks.failures[steps]
        beyond = pieces[:0:-1].cumsum()[::-1]
        greenwood = failed / at_risk / np.where(at_risk > failed, at_risk - failed, np.inf)
        return float(pieces.sum()), float(beyond**2 @ greenwood)


def common_start(samples: Iterable[Sample]) -> float:
    """The first age at which every group has enough at risk for a curve. 0 without late entry."""
    samples, start = list(samples), 0.0
    if not any(sample.has_late_entry for sample in samples):
        return start
    for sample in samples:
        if not suits_cox(sample):
            return 0.0
        risks = risk_table(sample, "")
        enough = risks.at_risk >= min(2 * _FEW_AT_RISK, risks.at_risk.max() / 2)
        start = max(start, float(risks.time[enough.argmax() - 1]))
    if any(sample.lower.max() <= start for sample in samples):
        raise DataError(
            f"One group is not watched until age {format_number(start)}, when another has ended, "
            "so their curves cannot be compared."
        )
    return start


def crossing_of(one: GroupCurve, other: GroupCurve) -> tuple[float, bool] | None:
    """When the curves change places, and whether `one` is the higher before then.

    Each must lead visibly, and by more than a single failure, while both have a few at risk.
    """
    times = np.union1d(one.estimate.time, other.estimate.time)
    for curve in (one, other):
        times = times[times <= curve.estimate.last_seen]
        if curve.risks is not None:
            times = times[curve.at_risk(times) >= _FEW_AT_RISK]
    if not len(times):
        return None
    first, second = one.estimate.at(times), other.estimate.at(times)
    lead, failed = first - second, 1 - min(first[-1], second[-1])
    visible = max(_VISIBLE_LEAD * failed, 1.5 / min(one.units, other.units))
    if min(lead.max(), -lead.min()) < visible:
        return None
    early, late = sorted([lead.argmax(), lead.argmin()])
    still_ahead = np.flatnonzero(lead[:late] * lead[early] > 0)[-1]
    return float(times[still_ahead + 1]), bool(lead[early] > 0)
