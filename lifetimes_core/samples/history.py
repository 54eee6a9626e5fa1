"""Watches that begin late: one system's gaps with their ages, and the signs of a late start."""

from typing import Any, Literal

import numpy as np
from scipy import special

from lifetimes_core.arrays import Array
from lifetimes_core.samples.fleet import Fleet
from lifetimes_core.samples.sample import Sample

_MOST_SYSTEMS = 2_000
# The log of the age unwatched over the age watched, in steps from none to nearly all.
_LOG_ODDS = np.linspace(-5, 6, 56)


class History(Sample):
    """One system's gaps, which need not begin when it was new."""

    # Its age when the first gap began, and when the watch did. If they differ, the watch began
    # part of the way through a gap, which ended in a failure at `first_age`.
    first_age = 0.0
    watched_from = 0.0
    scrapped = False

    def __getstate__(self) -> dict[str, Any]:
        own = {name: getattr(self, name) for name in ("first_age", "watched_from", "scrapped")}
        return super().__getstate__() | own


def as_fleet(gaps: Sample) -> Fleet:
    """A fleet of the one system."""
    first, entry = (gaps.first_age, gaps.watched_from) if isinstance(gaps, History) else (0, 0)
    ages, event = first + gaps.lower.cumsum(), gaps.event
    if entry < first:
        ages, event = np.append(first, ages), np.append(1, event)
    gone = [0] * getattr(gaps, "scrapped", False)
    return Fleet(np.zeros(len(ages), int), ages, event, entry, scrapped=gone)


@np.errstate(all="ignore")
def late_start_doubt(fleet: Fleet) -> Literal["strong", "weak", None]:
    """Whether the first repairs come far later than the gaps suggest, and wear is not the cause.

    Steady repairs watched late are set against a power law from new, whose shape has a price
    since steep wear is rare. Each system is compared with itself, given its number of repairs.
    """
    place = np.arange(fleet.n_events)
    last = np.cumsum(fleet.repairs)[fleet.owner] - 1
    free = ~(fleet.ends_at_repair[fleet.owner] & (place == last)) & (fleet.ages > 0)
    free &= fleet.owner % (fleet.n_systems // _MOST_SYSTEMS + 1) == 0
    owner, share = fleet.owner[free], (fleet.ages / fleet.watched_to[fleet.owner])[free]
    _, first, repairs = np.unique(owner, return_index=True, return_counts=True)
    same = np.diff(owner) == 0
    first_wait, later_gap = share[first].sum(), ((1 - share[first]) / repairs).sum()
    if same.sum() < 2 or first_wait < 1.4 * later_gap:
        return None
    usual = (repairs + 1.0) / np.maximum(1 - share[first], 1e-9)
    gaps = (np.diff(share) * np.repeat(usual, repairs)[1:])[same]
    # Regular gaps say more than random ones, and clustered gaps less.
    scatter = (gaps.size * np.nan_to_num(gaps.var() / gaps.mean() ** 2) + 2) / (gaps.size + 2)
    shapes, log_share = np.geomspace(1, 30, 200), np.log(share).sum()
    worn = len(share) * np.log(shapes) + (shapes - 1) * log_share
    price = (shapes > 1) + 1.5 * np.maximum(shapes - 3, 0)
    late = _late_loglik(np.minimum(share[first], 1 - 1e-9), repairs)
    gain = ((late - worn) / max(scatter, 0.5) + price).min()
    # Even from new, a first gap that is regular is longer than the others, of which one is cut.
    if first_wait < min(2.3 - scatter, 2) * later_gap:
        return "weak" if gain > 3 and worn.max() > 3 else None
    # The thresholds were set by simulation: see `late_watches` in benchmarks/field.py.
    if gain > (0 if first_wait > 8 * later_gap else 3):
        return "strong"
    return "weak" if gain > 1 and worn.max() > 1.5 else None


def _late_loglik(first: Array, repairs: Array) -> float:
    """At the best of many spreads of the watch's start. Ages are shares of each system's last."""
    edges = np.append(0, special.expit(_LOG_ODDS))
    # Repairs that are uniform from a start e have density (1 − e)^−n. Its mean over each step:
    left, power = 1 - first[:, None], repairs[:, None] - 1 + 1e-6
    integral = np.minimum(left / (1 - edges), 1) ** power / power
    means = np.diff(integral) / np.diff(edges)
    apart = _LOG_ODDS[:, None] - _LOG_ODDS[5::2]
    spreads = special.softmax(-0.5 * np.hstack([apart / 0.3, apart / 0.7, apart / 2]) ** 2, axis=0)
    return float((np.log(means @ spreads) - power * np.log(left)).sum(axis=0).max())
