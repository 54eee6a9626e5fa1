"""Whether a fleet's repairs come faster or more slowly with age, with no model for the trend."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from lifetimes_core.processes.trend import LEVEL, two_sided
from lifetimes_core.samples.fleet import Fleet


@dataclass(frozen=True)
class FleetTrend:
    """Each system is compared with itself alone, so systems may differ in their rates.

    The statistics are positive if repairs come faster with age, and NaN if nothing can be compared.
    """

    # It takes repairs to come at random, as in a Poisson process.
    laplace: float
    laplace_pvalue: float
    # The same with the scatter of each system's own gaps, for repairs that cluster or are regular.
    lewis_robinson: float
    lewis_robinson_pvalue: float
    level: float

    @property
    def verdict(self) -> Literal["deteriorating", "improving", "unclear"]:
        if not self.lewis_robinson_pvalue < 1 - self.level:
            return "unclear"
        return "deteriorating" if self.lewis_robinson > 0 else "improving"


@np.errstate(all="ignore")
def fleet_trend(fleet: Fleet, level: float = 0.95) -> FleetTrend:
    owner, length, repaired = fleet.spells()
    # A repair that ends a watch was not free to come at any other time. A watch that begins with
    # a repair is cut at its last: a whole gap first and part of one last would look like a trend.
    cut = fleet.ends_at_repair | (fleet.starts_at_repair & (fleet.repairs > 0))
    free = repaired | ~cut[owner]
    owner, length = owner[free], length[free] / (longest := fleet.watched_to.max())
    end, n = np.bincount(owner, length), np.bincount(owner) - 1.0
    since = (fleet.ages - fleet.watched_from[fleet.owner]) / longest
    ages = np.bincount(fleet.owner, since, fleet.n_systems)
    lateness = (ages - end * cut - n * end / 2).sum()
    # The variance of that sum over all orders of each system's n + 1 gaps.
    squares = np.bincount(owner, (length - (end / (n + 1))[owner]) ** 2)
    variances = n @ end**2 / 12, (n + 1) * (n + 2) @ squares / 12
    laplace, robust = (float(lateness / np.sqrt(v)) if v > 1e-20 else np.nan for v in variances)
    return FleetTrend(laplace, two_sided(laplace), robust, two_sided(robust), LEVEL.checked(level))
