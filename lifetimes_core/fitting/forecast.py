"""How many of the units still running will fail in the time ahead."""

from collections.abc import Iterator, Mapping

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from lifetimes_core.arrays import Array, Seed
from lifetimes_core.distributions.distribution import Distribution
from lifetimes_core.distributions.parameters import FRACTION, Domain, Parameter
from lifetimes_core.errors import DataError
from lifetimes_core.inference.counts import SCORES, count_limits
from lifetimes_core.inference.estimate import Estimate
from lifetimes_core.inference.parameter_draws import draw_distributions
from lifetimes_core.inference.uncertainty import Interval
from lifetimes_core.samples.sample import Sample

HORIZON = Parameter("The time ahead", "", domain=Domain(0, np.inf, closed=True))
LEVEL = Parameter("The confidence level", "", domain=FRACTION)
_DRAWS = 2_000
# Units of nearly the same age are pooled: finely for the estimate, and coarsely for each draw.
_AGES_FOR_ESTIMATE, _AGES_FOR_DRAWS = 2_000, 32


def failures_within(
    fits: Mapping[str, Estimate],
    weights: Mapping[str, float],
    horizon: ArrayLike,
    level: float = 0.95,
    seed: Seed = 0,
) -> Interval:
    """The expected failures among the units still running, if each runs for `horizon` more.

    The ends are a prediction interval: they allow for chance, for the uncertainty of each fit, and
    for the choice between the fits, which are to one sample and count by their `weights`.
    """
    horizons, level = np.asarray(HORIZON.checked(horizon)), LEVEL.checked(level)
    shares, ahead = shares_of(fits, weights), horizons.ravel()
    sample = fits[next(iter(shares))].sample.first_failures()
    if not sample.is_right_censored.any() or not ahead.size:
        return Interval(*(np.zeros(horizons.shape)[()] for _ in Interval._fields))

    ages, units = _running(sample, _AGES_FOR_ESTIMATE)
    expected = np.zeros(len(ahead))
    for name, share in shares.items():
        expected += share * _moments(fits[name].distribution, ages, units, ahead)[0]

    ages, units = _running(sample, _AGES_FOR_DRAWS)
    batches = drawn_by_weight(fits, shares, _DRAWS, seed)
    means, squares = np.hstack([_moments(batch, ages, units, ahead) for batch in batches])
    # A sum of unlike binomials is close to the one binomial that has its mean and variance.
    with np.errstate(all="ignore"):
        trials = np.where(squares > 0, np.minimum(means**2 / squares, units.sum()), units.sum())
    order = np.argsort(means, axis=0)[(special.ndtr(SCORES) * len(means)).astype(int)]
    means, trials = (np.take_along_axis(values, order, axis=0) for values in (means, trials))
    expected = np.minimum(expected, units.sum())
    ends = count_limits(expected, means, trials, level)
    return Interval(*(values.reshape(horizons.shape)[()] for values in (expected, *ends)))


def shares_of(fits: Mapping[str, Estimate], weights: Mapping[str, float]) -> dict[str, float]:
    """The weights of the fits that count, summing to 1."""
    kept = {n: w for n, w in weights.items() if w > 0 and fits[n].status != "failed"}
    if not kept:
        raise DataError("No model could be fitted, so nothing can be forecast.")
    return {name: weight / sum(kept.values()) for name, weight in kept.items()}


def drawn_by_weight(
    fits: Mapping[str, Estimate], shares: Mapping[str, float], draws: int, seed: Seed
) -> Iterator[Distribution]:
    """A batch of plausible distributions from each fit, about `draws` in all."""
    rng = np.random.default_rng(seed)
    for name, share in shares.items():
        if number := round(share * draws):
            yield draw_distributions(fits[name], number, rng)


def _running(sample: Sample, most: int) -> tuple[Array, Array]:
    """The ages of the running units and the number at each, in at most about `most` groups."""
    rows = sample.is_right_censored
    ages, place = np.unique(sample.lower[rows], return_inverse=True)
    units = np.bincount(place, sample.count[rows])
    if len(ages) <= most:
        return ages, units
    # Cut both by number and by age, so that a few very old units keep their own group.
    along = np.cumsum(units) / units.sum() + ages / ages[-1]
    group = np.unique((along * most / 2).astype(int), return_inverse=True)[1]
    pooled = np.bincount(group, units)
    return np.bincount(group, units * ages) / pooled, pooled


@np.errstate(all="ignore")
def _moments(d: Distribution, ages: Array, units: Array, ahead: Array) -> Array:
    """Σ p and Σ p² over the units, p being the chance of failing: (2, draw if any, horizon)."""
    so_far, columns = d.logsf(ages), []
    for horizon in ahead:
        chance = -np.expm1(d.logsf(ages + horizon) - so_far)
        # A unit that the model says cannot have lasted this long fails at once.
        chance = np.clip(np.nan_to_num(chance, nan=1.0), 0, 1) * (horizon > 0)
        columns.append([chance @ units, chance**2 @ units])
    return np.moveaxis(np.array(columns), 0, -1)
