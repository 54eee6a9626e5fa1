"""One group's survival curve, and what is read from it."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from lifetimes_core.arrays import Array
from lifetimes_core.errors import DataError
from lifetimes_core.formatting import format_number
from lifetimes_core.inference.steps import KaplanMeier
from lifetimes_core.regression.cox import suits_cox
from lifetimes_core.samples.risk_table import risk_table
from lifetimes_core.samples.sample import Sample
from lifetimes_core.samples.survival import estimate_survival

# With fewer at risk than this, a curve jumps too far at each failure to be compared.
_FEW_AT_RISK = 5
# A lead counts from this share of all that have failed.
_VISIBLE_LEAD = 0.05


@dataclass(frozen=True, eq=False, repr=False)
class GroupCurve(KaplanMeier):
    """`units` and `failures` count the whole group, and the curve those that reach its start."""

    units: float
    failures: float

    @classmethod
    def of(cls, sample: Sample, start: float, level: float) -> "GroupCurve":
        """For the units that reach the age `start`."""
        shown = sample
        if start and sample.entry is not None:
            shown = sample.replaced(entry=np.maximum(sample.entry, start)).subset(
                sample.lower > start
            )
        return cls(shown, level, estimate_survival(shown, level), sample.n, sample.n_events)

    @property
    def censored(self) -> Array:
        """The times at which units were last seen running."""
        return np.unique(self.sample.lower[self.sample.is_right_censored])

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
