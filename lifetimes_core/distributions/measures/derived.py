"""Measures other than moments: remaining life, inequality, entropy and the mode."""

import numpy as np
from numpy.typing import ArrayLike

from lifetimes_core.arrays import Array, Values
from lifetimes_core.distributions import grids, plateau
from lifetimes_core.distributions.evaluation import log_value, quantile, support_start, unshifted
from lifetimes_core.distributions.law import Law, Params
from lifetimes_core.distributions.logs import Logs, from_odds, from_probability
from lifetimes_core.distributions.measures import moments
from lifetimes_core.distributions.measures.moments import tails_at
from lifetimes_core.distributions.measures.quadrature import Nodes, Side, expectation, log_distance
from lifetimes_core.errors import DataError

_MODE_ODDS = np.sinh(np.linspace(-5.4, 4.4, 29))
_LOG_STEEP = np.log(1e5)


@np.errstate(all="ignore")
def restricted_mean(law: Law, params: Params, x: ArrayLike) -> Values:
    x = np.asarray(x, dtype=float)
    if (x < 0).any():
        raise DataError(f"A restricted mean needs a time from 0 up, not {x[x < 0][0]:g}.")
    cdf, sf = tails_at(law, params, x)
    running = np.where(sf == -np.inf, 0, np.exp(np.log(x) + sf))
    return (moments.incomplete(law, params, 1, cdf, sf) + running)[()]


def _mean_distance(law: Law, params: Params, age: Array, side: Side, finite: Values) -> Values:
    """How far from `age`, on average, the lives on one side of it end."""
    piece = "hazard" if side == "above" else "reversed_hazard"

    def integrand(at: Nodes) -> tuple[Values, Values]:
        log_age = at.params["_log_age"]
        distance = log_distance(at.log_x, log_age)
        steep = getattr(grids.logs_at(law, at.params, log_age), piece) + log_age > _LOG_STEEP
        if steep.any():
            # The distance is lost to rounding here, but its mean is also that of 1/rate.
            rate = getattr(grids.logs_at(law, at.params, at.log_x), piece)
            distance = np.where(steep, -rate, distance)
        return distance, 1.0

    given = (side, *tails_at(law, params, age))
    arguments = {"_log_age": np.log(np.maximum(age, 0))}
    return expectation(law, params, integrand, arguments, given, finite).value


@np.errstate(all="ignore")
def mean_residual_life(law: Law, params: Params, x: ArrayLike) -> Values:
    age, plain = np.asarray(x, dtype=float) - support_start(law, params), unshifted(law, params)
    finite = moments.tail_index(law, params) > 1
    # So far out, the survivors fail before their hazard has time to change.
    beyond = finite & (log_value(law, plain, "sf", age) < -1e12)
    found = _mean_distance(law, plain, age, "above", finite & ~beyond) - np.minimum(age, 0)
    return np.where(beyond, np.exp(-log_value(law, plain, "hazard", age)), found)[()]


@np.errstate(all="ignore")
def mean_inactivity_time(law: Law, params: Params, x: ArrayLike) -> Values:
    """Undefined (NaN) before anything can have failed."""
    age, plain = np.asarray(x, dtype=float) - support_start(law, params), unshifted(law, params)
    found = _mean_distance(law, plain, age, "below", age != np.inf)
    return np.select([age == 0, age < 0], [0.0, np.nan], found)[()]


@np.errstate(all="ignore")
def reversed_hazard(law: Law, params: Params, x: ArrayLike) -> Values:
    ratio = np.exp(log_value(law, params, "pdf", x) - log_value(law, params, "cdf", x))
    return np.where(np.equal(x, support_start(law, params)), np.inf, ratio)[()]


@np.errstate(all="ignore")
def mean_deviation(law: Law, params: Params, about: str) -> Values:
    if about not in ("mean", "median"):
        raise DataError(f"A mean deviation is about the 'mean' or the 'median', not {about!r}.")
    plain = unshifted(law, params)
    mean = moments.raw(law, plain, 1)
    centre = mean if about == "mean" else quantile(law, plain, from_probability(0.5))
    shortfall = np.exp(log_value(law, plain, "cdf", centre))
    shortfall = shortfall * mean_inactivity_time(law, plain, centre)
    return np.where(np.isinf(mean), np.inf, mean - centre + 2 * shortfall)[()]


def _share_of_mean(law: Law, params: Params, time: Values) -> Values:
    mean = moments.raw(law, params, 1)
    return np.where(np.isinf(mean), np.nan, time / mean)[()]


@np.errstate(all="ignore")
def lorenz(law: Law, params: Params, level: Logs) -> Values:
    return _share_of_mean(law, params, moments.incomplete(law, params, 1, level.cdf, level.sf))


@np.errstate(all="ignore")
def bonferroni(law: Law, params: Params, level: Logs) -> Values:
    shortest = moments.raw(law, params, 1, ("below", level.cdf, level.sf))
    start = support_start(law, params)
    return _share_of_mean(law, params, np.where(level.cdf == -np.inf, start, shortest))


@np.errstate(all="ignore")
def scaled_ttt(law: Law, params: Params, level: Logs) -> Values:
    running = np.where(level.sf == -np.inf, 0, quantile(law, params, level) * np.exp(level.sf))
    failed = moments.incomplete(law, params, 1, level.cdf, level.sf)
    return _share_of_mean(law, params, failed + running)


def _octiles(law: Law, params: Params) -> list[Values]:
    return [quantile(law, unshifted(law, params), from_probability(i / 8)) for i in range(1, 8)]


@np.errstate(all="ignore")
def bowley_skewness(law: Law, params: Params) -> Values:
    lower, median, upper = _octiles(law, params)[1::2]
    return (upper - 2 * median + lower) / (upper - lower)


@np.errstate(all="ignore")
def moors_kurtosis(law: Law, params: Params) -> Values:
    e1, e2, e3, _, e5, e6, e7 = _octiles(law, params)
    return (e7 - e5 + e3 - e1) / (e6 - e2)


@np.errstate(all="ignore")
def entropy(law: Law, params: Params, order: float) -> Values:
    """Rényi's, which at order 1 is Shannon's."""
    if not 0 < order < np.inf:
        raise DataError(f"The order of an entropy must be greater than 0, not {order}.")

    def integrand(at: Nodes) -> tuple[Values, Values]:
        density = grids.logs_at(law, at.params, at.log_x).pdf
        return (np.zeros_like(density), -density) if order == 1 else ((order - 1) * density, 1.0)

    # Units that never fail have no density to take a logarithm of.
    all_fail = moments.tail_index(law, params) > 0
    found = expectation(law, unshifted(law, params), integrand, finite=all_fail)
    return np.where(all_fail, found.value if order == 1 else found.log / (1 - order), np.nan)[()]


@np.errstate(all="ignore")
def mode(law: Law, params: Params) -> Values:
    """Where the density is highest: the start of the support, if it is infinite there."""
    plain = unshifted(law, params)
    shape, columns = grids.as_columns(plain)
    peaks = [_highest_peak(law, chunk) for chunk in grids.in_chunks(columns)]
    log_x, height = (np.vstack(part).reshape(shape) for part in zip(*peaks, strict=True))
    at_start = log_value(law, plain, "pdf", 0.0) >= height - 1e-12
    return (support_start(law, params) + np.where(at_start, 0, np.exp(log_x)))[()]


def _highest_peak(law: Law, columns: Params) -> tuple[Array, Array]:
    knots = plateau.along_failures(law).log_quantile(from_odds(_MODE_ODDS), columns)
    grid = grids.subdivided(grids.with_parts(knots, law, columns, _MODE_ODDS[6:-6]), 8)
    density = np.nan_to_num(grids.logs_at(law, columns, grid).pdf, nan=-np.inf)
    best = np.take_along_axis(grid, density.argmax(axis=1, keepdims=True), axis=1)
    first, last = (end.reduce(grid, axis=1, keepdims=True) for end in (np.fmin, np.fmax))
    # Knots may coincide, so the neighbours are found by value.
    low = np.where(grid < best - 1e-12, grid, first).max(axis=1, keepdims=True)
    high = np.where(grid > best + 1e-12, grid, last).min(axis=1, keepdims=True)
    log_x = grids.extremum(law, columns, "pdf", low, high, 1)
    return log_x, grids.logs_at(law, columns, log_x).pdf
