"""The estimators. Each is a criterion to minimise, batched over parameters and samples.

Parameters come as (sample, point, 1) arrays and the result is (sample, point). All but the
likelihood need a column for every unit, and all but it and rank regression a complete sample.
"""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from types import MappingProxyType

import numpy as np

from lifetimes_core.arrays import Array
from lifetimes_core.distributions.distribution import Distribution
from lifetimes_core.distributions.logs import Logs, from_probability, normal_score
from lifetimes_core.distributions.logspace import LOG_HALF, log1mexp
from lifetimes_core.engine import matching
from lifetimes_core.engine.observations import Observations, Points
from lifetimes_core.errors import unknown_name

# The last argument is the number of free parameters.
Criterion = Callable[[Distribution, Observations, int], Array]
_BLOCK = 2048
# The chance of so narrow a span loses its digits in a difference, so it comes from the density.
_NARROW = 1e-8
# The axis of probability paper, on which each of these models is straight against log time.
PAPER_SCALES: dict[str, Callable[[Logs], Array]] = {
    "weibull": lambda at: at.cumhazard,
    "lognormal": normal_score,
    "loglogistic": lambda at: at.odds,
    "frechet": lambda at: -np.log(-at.cdf),
}


def _logs(d: Distribution, points: Points) -> Logs:
    return d.model.law.logs(points.time, d.params)


def _blocks(points: Points) -> Iterator[Points]:
    """A long sample in pieces that stay in the processor's cache."""
    if points.size > _BLOCK:
        yield from (points.columns(slice(i, i + _BLOCK)) for i in range(0, points.size, _BLOCK))
    elif points.size:
        yield points


def _log_between(cdf: tuple[Array, Array], sf: tuple[Array, Array]) -> Array:
    """log(F₁ − F₀), from whichever tail is smaller."""
    left = cdf[1] < LOG_HALF
    larger, smaller = np.where(left, cdf[1], sf[0]), np.where(left, cdf[0], sf[1])
    return larger + log1mexp(smaller - larger)


def log_span(start: Logs, end: Logs, after: Array, before: Array) -> Array:
    """The log chance of failing in (after, before], from the law's values at those two times."""
    if not (opened := after > 0).any():
        return end.cdf
    cdf, sf = np.where(opened, start.cdf, -np.inf), np.where(opened, start.sf, 0)
    mass, gap = _log_between((cdf, end.cdf), (sf, end.sf)), before - after
    if (narrow := gap < _NARROW * before).any():
        mass = np.where(narrow, (start.pdf + end.pdf) / 2 + np.log(gap), mass)
    return mass


def neg_loglik(d: Distribution, data: Observations, _: int = 0) -> Array:
    total = sum(np.vecdot(_logs(d, part).pdf, part.weight) for part in _blocks(data.failed))
    for points, sign in ((data.running, 1), (data.entered, -1)):
        for part in _blocks(points):
            total = total + sign * np.vecdot(_logs(d, part).sf, part.weight)
    for starts, ends, sign in ((data.after, data.before, 1), (data.opened, data.cutoff, -1)):
        if not ends.size:
            continue
        for after, before in zip(_blocks(starts), _blocks(ends), strict=True):
            mass = log_span(_logs(d, after), _logs(d, before), after.x, before.x)
            total = total + sign * np.vecdot(mass, before.weight)
    return -np.asarray(total)


def _ranks(data: Observations) -> tuple[int, Array]:
    return data.failed.size, np.arange(1.0, data.failed.size + 1)


def _cdf(d: Distribution, data: Observations) -> Array:
    return np.exp(_logs(d, data.failed).cdf)


def product_of_spacings(d: Distribution, data: Observations, _: int) -> Array:
    at, x = _logs(d, data.failed), data.failed.x
    inner = _log_between((at.cdf[..., :-1], at.cdf[..., 1:]), (at.sf[..., :-1], at.sf[..., 1:]))
    gap = np.diff(x)
    if (narrow := gap < _NARROW * x[..., 1:]).any():
        density = (at.pdf[..., 1:] + at.pdf[..., :-1]) / 2
        tied = gap <= 1e-14 * x[..., 1:]
        inner = np.where(narrow, density + np.where(tied, 0, np.log(gap)), inner)
    return -(at.cdf[..., 0] + inner.sum(axis=-1) + at.sf[..., -1]) / (data.failed.size + 1)


def least_squares(d: Distribution, data: Observations, _: int) -> Array:
    n, i = _ranks(data)
    return ((_cdf(d, data) - i / (n + 1)) ** 2).sum(axis=-1)


def weighted_least_squares(d: Distribution, data: Observations, _: int) -> Array:
    n, i = _ranks(data)
    return (_cdf(d, data) - i / (n + 1)) ** 2 @ ((n + 1.0) ** 2 * (n + 2) / (i * (n - i + 1)))


def cramer_von_mises_of(cdf: Array) -> Array:
    n = cdf.shape[-1]
    return 1 / (12 * n) + ((cdf - np.arange(0.5, n) / n) ** 2).sum(axis=-1)


def anderson_darling_of(log_cdf: Array, log_sf: Array) -> Array:
    n = log_cdf.shape[-1]
    odd = np.arange(1.0, 2 * n, 2)
    return -n - (log_cdf @ odd + log_sf @ odd[::-1].copy()) / n


def cramer_von_mises(d: Distribution, data: Observations, _: int) -> Array:
    return cramer_von_mises_of(_cdf(d, data))


def anderson_darling(d: Distribution, data: Observations, _: int) -> Array:
    at = _logs(d, data.failed)
    return anderson_darling_of(at.cdf, at.sf)


def right_tail_anderson_darling(d: Distribution, data: Observations, _: int) -> Array:
    (n, i), at = _ranks(data), _logs(d, data.failed)
    return n / 2 - 2 * np.exp(at.cdf).sum(axis=-1) - at.sf @ (2 * (n - i) + 1) / n


def percentiles(d: Distribution, data: Observations, _: int) -> Array:
    n, i = _ranks(data)
    quantiles = np.exp(d.model.law.log_quantile(from_probability(i / (n + 1)), d.params))
    return ((data.failed.x - quantiles) ** 2).sum(axis=-1)


def _median_ranks(data: Observations) -> Logs:
    assert data.ranks is not None
    return from_probability(data.ranks)


def rank_regression_on_x(d: Distribution, data: Observations, _: int) -> Array:
    gaps = data.failed.log - d.model.law.log_quantile(_median_ranks(data), d.params)
    return np.vecdot(gaps**2, data.failed.weight)


def rank_regression_on_y(d: Distribution, data: Observations, _: int) -> Array:
    height = PAPER_SCALES.get(d.model.name, PAPER_SCALES["weibull"])
    gaps = height(_logs(d, data.failed)) - height(_median_ranks(data))
    return np.vecdot(gaps**2, data.failed.weight)


@dataclass(frozen=True)
class Method:
    name: str
    title: str
    description: str
    criterion: Criterion
    # Puts the criterion of n units on the scale of a log-likelihood, which the solver expects.
    rescale: Callable[[Array, int], Array] = lambda value, _: value
    # A method that solves equations has a quicker, rougher criterion to search with.
    rough_criterion: Criterion | None = None
    # The most times that the criterion works on at once.
    widest_block: float = np.inf
    # Whether it works on median ranks, and so takes units still running.
    by_ranks: bool = False
    # Whether the criterion is a square of log time, which `rescale` alone cannot standardise.
    in_log_time: bool = False

    @property
    def solves_equations(self) -> bool:
        """Whether the estimate exists only where the criterion reaches zero."""
        return self.rough_criterion is not None


_METHODS = (
    Method(
        "mle",
        "Maximum likelihood",
        "Makes the data as probable as possible. The usual choice, and the one for any censoring.",
        neg_loglik,
        widest_block=_BLOCK,
    ),
    Method(
        "mps",
        "Maximum product of spacings",
        "Spreads the fitted probabilities of the ordered data as evenly as possible.",
        product_of_spacings,
        lambda value, n: (n + 1) * value,
    ),
    Method(
        "ls",
        "Least squares",
        "Brings the fitted CDF close to the share failed at each observation.",
        least_squares,
        lambda value, _: 10 * value,
    ),
    Method(
        "wls",
        "Weighted least squares",
        "Least squares with more weight in the two tails.",
        weighted_least_squares,
        lambda value, n: 2 * value / n,
    ),
    Method(
        "cvm",
        "Cramér-von Mises",
        "Minimises the squared distance between the fitted and the empirical CDF.",
        cramer_von_mises,
        lambda value, _: 10 * value,
    ),
    Method(
        "ad",
        "Anderson-Darling",
        "Minimises a distance between the CDFs that stresses both tails.",
        anderson_darling,
        lambda value, _: 2 * value,
    ),
    Method(
        "rad",
        "Right-tail Anderson-Darling",
        "Minimises a distance between the CDFs that stresses the long lifetimes.",
        right_tail_anderson_darling,
        lambda value, _: 4 * value,
    ),
    Method(
        "percentile",
        "Percentiles",
        "Brings the fitted percentiles close to the ordered data. The largest values dominate.",
        percentiles,
        lambda value, n: np.sqrt(n) * np.log(value),
    ),
    Method(
        "moments",
        "Moments",
        "Matches the sample's mean, variance and so on, one for each parameter.",
        matching.moments,
        lambda value, _: 1e4 * value,
        matching.rough_moments,
        widest_block=64,
    ),
    Method(
        "lmoments",
        "L-moments",
        "Matches moments built from the ordered data, which outliers sway less.",
        matching.lmoments,
        lambda value, _: 1e4 * value,
        matching.rough_lmoments,
        widest_block=64,
    ),
    Method(
        "rrx",
        "Rank regression on X",
        "The line on probability paper that is closest to the median ranks, measured along time.",
        rank_regression_on_x,
        by_ranks=True,
        in_log_time=True,
    ),
    Method(
        "rry",
        "Rank regression on Y",
        "The line on probability paper that is closest to the median ranks, measured upwards.",
        rank_regression_on_y,
        by_ranks=True,
    ),
)
METHODS: Mapping[str, Method] = MappingProxyType({method.name: method for method in _METHODS})
MLE = METHODS["mle"]


def get_method(name: str) -> Method:
    if not isinstance(name, str) or name not in METHODS:
        raise unknown_name("method", name, METHODS)
    return METHODS[name]
