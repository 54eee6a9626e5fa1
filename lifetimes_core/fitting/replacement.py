"""The age at which replacing a working unit costs least in the long run."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from scipy import special

from lifetimes_core.arrays import Array, Seed
from lifetimes_core.distributions.distribution import Distribution
from lifetimes_core.distributions.parameters import Parameter
from lifetimes_core.fitting.forecast import LEVEL, drawn_by_weight, shares_of
from lifetimes_core.inference.estimate import Estimate
from lifetimes_core.inference.uncertainty import Interval

PLANNED_COST = Parameter("The cost of a planned replacement", "")
FAILURE_COST = Parameter("The cost of a failure", "")
# A smaller share of the cost is no reason to take a working unit out.
LEAST_SAVING = 0.01
_DRAWS, _POINTS, _EVERY = 1_000, 1_500, 10
# The search ends where the fit is pure guesswork: this many times the oldest age seen.
_FARTHEST = 10


@dataclass(frozen=True, eq=False)
class Replacement:
    """Costs are per unit of time. An `age` of inf means running every unit until it fails.

    The ends of `age` are those of the best age, and the ends of `saving` are those of the share of
    the cost saved by replacing at its estimate. `costs` is the cost of replacing at each of `ages`.
    """

    age: Interval
    saving: Interval
    cost: float
    cost_at_failure: float
    # Whether the fitted hazard rises anywhere among the ages seen.
    hazard_rises: bool
    level: float
    ages: Array
    costs: Array


@np.errstate(all="ignore")
def replacement_age(
    fits: Mapping[str, Estimate],
    weights: Mapping[str, float],
    planned_cost: float,
    failure_cost: float,
    level: float = 0.95,
    seed: Seed = 0,
) -> Replacement:
    """Each unit is replaced by a new one at that age, or when it fails if that is sooner.

    `failure_cost` is all that a failure costs, the new unit included. The fits' costs are averaged
    by their `weights`.
    """
    prices = PLANNED_COST.checked(planned_cost), FAILURE_COST.checked(failure_cost)
    tails = (1 + np.array([-1, 1]) * LEVEL.checked(level)) / 2
    shares = shares_of(fits, weights)
    heaviest = fits[max(shares, key=shares.__getitem__)]
    oldest = float(heaviest.sample.time.max())
    ages = _ages(heaviest.distribution, oldest)

    costs, hazard = np.zeros(len(ages)), np.zeros(len(ages))
    for name, share in shares.items():
        costs += share * _costs(fits[name].distribution, ages, *prices)
        hazard += share * fits[name].distribution.hazard(ages)
    age = float(_best_age(ages, costs, oldest))
    cost = float(costs[-1] if np.isinf(age) else costs[np.searchsorted(ages, age)])

    coarse = np.unique(np.append(ages[::_EVERY], [min(age, ages[-1]), ages[-1]]))
    batches = drawn_by_weight(fits, shares, _DRAWS, seed)
    drawn = np.vstack([_costs(batch, coarse, *prices) for batch in batches])
    youngest, latest = np.quantile(_best_age(coarse, drawn, oldest), tails, method="nearest")
    saved = 1 - drawn[:, np.searchsorted(coarse, min(age, ages[-1]))] / drawn[:, -1]
    least, most = np.nanquantile(saved, tails, method="nearest")
    saving = float(1 - cost / costs[-1])

    seen = hazard[(ages >= heaviest.sample.upper.min()) & (ages <= oldest)]
    return Replacement(
        Interval(age, min(float(youngest), age), max(float(latest), age)),
        Interval(saving, min(float(least), saving), max(float(most), saving)),
        cost,
        float(costs[-1]),
        bool((seen > 1.05 * np.fmin.accumulate(seen)).any()),
        level,
        ages[:-1],
        costs[:-1],
    )


def _ages(d: Distribution, oldest: float) -> Array:
    """Close together wherever units fail, and on to an age that stands for never."""
    wide = oldest * np.geomspace(1e-6, 1e6, _POINTS)
    own = d.ppf(special.expit(np.linspace(-12, 12, _POINTS)))
    return np.unique(np.append(wide, own[(own > 0) & (own < wide[-1])]))


def _costs(d: Distribution, ages: Array, planned: float, failure: float) -> Array:
    """The expected cost of one unit over its expected time in service, for each age."""
    survival = np.nan_to_num(d.sf(ages))
    before = np.concatenate([survival[..., :1], survival[..., :-1]], axis=-1)
    in_service = np.cumsum((survival + before) / 2 * np.diff(ages, prepend=0), axis=-1)
    return (failure - (failure - planned) * survival) / in_service


def _best_age(ages: Array, costs: Array, oldest: float) -> Array:
    within = costs[..., ages <= _FARTHEST * oldest]
    pays = within.min(axis=-1) < (1 - LEAST_SAVING) * costs[..., -1]
    return np.where(pays, ages[within.argmin(axis=-1)], np.inf)
