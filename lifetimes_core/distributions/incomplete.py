"""The incomplete gamma and beta functions in log space, carried on past SciPy's underflow."""

from collections.abc import Callable

import numpy as np
from numpy.polynomial.polynomial import polyval
from scipy import special

from lifetimes_core.arrays import Array, Values
from lifetimes_core.distributions.logs import Lazy, Logs, from_odds, from_tails, normal_score
from lifetimes_core.distributions.logspace import (
    LOG_ROOT_TWO_PI,
    expm1_remainder,
    log1mexp,
    log_beta,
    log_mills_ratio,
    patched,
    stirling_remainder,
)
from lifetimes_core.distributions.roots import invert

_UNDERFLOW = -600.0
LARGE_SHAPE = 1e4
_MOST_TERMS = 400


def _log_fraction(first: Array, term: Callable[[int], tuple[Values, Values]]) -> Array:
    """log(first + a₁/(b₁ + a₂/(b₂ + …))) by Lentz's method, where term(i) is (aᵢ, bᵢ)."""
    value, upper, lower = first, first, np.zeros_like(first)
    for i in range(1, _MOST_TERMS):
        a, b = term(i)
        upper, lower = b + a / upper, 1 / (b + a * lower)
        value = value * (upper * lower)
        if i % 2 and not (np.abs(upper * lower - 1) > 1e-15).any():
            break
    return np.log(value)


def _gamma_density(k: Values, v: Values) -> Array:
    return 0.5 * np.log(k) - LOG_ROOT_TWO_PI - stirling_remainder(k) - k * expm1_remainder(v)


def _gamma_far_left(k: Array, v: Array) -> Array:
    z = k * np.exp(v)

    def term(i: int) -> tuple[Values, Values]:
        return (-(k + i // 2) if i % 2 else i // 2) * z, k + i

    return _gamma_density(k, v) - _log_fraction(k, term)


def _gamma_far_hazard(k: Array, v: Array) -> Array:
    excess = k * np.expm1(v) + 1
    fraction = _log_fraction(excess, lambda i: (i * (k - i), excess + 2 * i))
    return np.where(np.isinf(excess), np.log(k) + v, fraction)


def _gamma_nearly_normal(k: Array, v: Array, side: int) -> Array:
    """Temme's expansion of the upper (side 1) or lower (side −1) tail."""
    eta = np.sign(v) * np.sqrt(2 * expm1_remainder(v))
    series = polyval(eta, [-1 / 3, 1 / 12, -2 / 135, 1 / 864, 1 / 2835])
    first = np.where(np.abs(eta) < 0.02, series, 1 / np.expm1(v) - 1 / eta)
    correction = (first + polyval(eta, [-1 / 540, -1 / 288, 1 / 378]) / k) / np.sqrt(k)
    z = side * eta * np.sqrt(k)
    return special.log_ndtr(-z) + np.log1p(side * correction * np.exp(-log_mills_ratio(z)))


def log_gamma_logs(k: Values, v: Values, slope: Lazy) -> Logs:
    """The law of v = log(Z/k), for Z gamma with shape k. `slope` is log dv/dx."""
    # Comparing Python floats gives a Python bool, whose ~ is a number and not a mask.
    k, v = np.asarray(k, dtype=float), np.asarray(v, dtype=float)

    def tails() -> tuple[Values, Values]:
        log_z = np.log(k) + v
        z, moderate = np.exp(log_z), np.minimum(k, LARGE_SHAPE)
        large = k > LARGE_SHAPE
        central = large & (np.abs(v) < 0.3)
        lower = np.where(large, np.where(v < 0, -np.inf, 0), np.log(special.gammainc(moderate, z)))
        far_left = ((lower < _UNDERFLOW) | (log_z < _UNDERFLOW)) & ~central
        lower = patched(lower, far_left, _gamma_far_left, k, v)
        near_one = (lower > -1e-3) & ~large & ~far_left
        upper = patched(log1mexp(lower), near_one, lambda *a: np.log(special.gammaincc(*a)), k, z)
        far_right = (upper < _UNDERFLOW) & ~central
        upper = patched(
            upper, far_right, lambda k, v: _gamma_density(k, v) - _gamma_far_hazard(k, v), k, v
        )
        return (
            patched(lower, central, lambda k, v: _gamma_nearly_normal(k, v, -1), k, v),
            patched(upper, central, lambda k, v: _gamma_nearly_normal(k, v, 1), k, v),
        )

    def hazard(logs: Logs) -> Values:
        plain = _gamma_density(k, v) - logs.sf
        return slope() + patched(plain, logs.sf < _UNDERFLOW, _gamma_far_hazard, k, v)

    return from_tails(tails, lambda: slope() + _gamma_density(k, v)).overriding(hazard=hazard)


def log_gamma_quantile(k: Values, level: Logs) -> Array:
    """The inverse of `log_gamma_logs`."""
    smaller = np.minimum(level.cdf, level.sf)
    z = special.gammaincinv(k, np.exp(smaller))
    z = patched(z, level.odds > 0, special.gammainccinv, k, np.exp(smaller))
    # So near zero, the lower tail is a plain power.
    power = (level.cdf + special.gammaln(k + 1)) / k
    tiny = power < _UNDERFLOW / 2
    unsure = (~(z > 1e-250) | (smaller < _UNDERFLOW) | (k > LARGE_SHAPE)) & ~tiny
    guess = np.where(k > LARGE_SHAPE, normal_score(level) / np.sqrt(k), np.log(z / k))
    guess = np.where(tiny, power - np.log(k), guess)

    def refine(k: Array, odds: Array, guess: Array) -> Array:
        return invert(lambda v: log_gamma_logs(k, v, lambda: 0.0), odds, guess)

    return patched(guess, unsure, refine, k, level.odds, guess)


def _beta_far_tail(a: Array, b: Array, log_x: Array, log_rest: Array) -> Array:
    x = np.exp(log_x)

    def term(i: int) -> tuple[Values, Values]:
        m = i // 2
        top = -(a + m) * (a + b + m) if i % 2 else m * (b - m)
        return top * x / ((a + i - 1) * (a + i)), 1.0

    front = a * log_x + b * log_rest - np.log(a) - log_beta(a, b)
    return front - _log_fraction(np.ones_like(x), term)


def beta_logs(base: Logs, a: Values, b: Values) -> Logs:
    """F = I_G(a, b)."""

    def tails() -> tuple[Values, Values]:
        # Work from the end that G is nearer to, so that the argument is exact.
        left = base.odds < 0
        p, q = np.where(left, a, b), np.where(left, b, a)
        log_x, log_rest = np.minimum(base.cdf, base.sf), np.maximum(base.cdf, base.sf)
        x, tiny = np.exp(log_x), log_x < _UNDERFLOW
        near = np.log(special.betainc(p, q, x))
        near = patched(near, (near < _UNDERFLOW) | tiny, _beta_far_tail, p, q, log_x, log_rest)
        near_one = (near > -1e-3) & ~tiny
        far = patched(log1mexp(near), near_one, lambda *z: np.log(special.betaincc(*z)), p, q, x)
        far = patched(far, far < _UNDERFLOW, _beta_far_tail, q, p, log_rest, log_x)
        return np.where(left, near, far), np.where(left, far, near)

    return from_tails(
        tails, lambda: base.hazard + (a - 1) * base.cdf + b * base.sf - log_beta(a, b)
    )


def beta_quantile(level: Logs, a: Values, b: Values) -> Logs:
    """The inverse of `beta_logs`."""
    left, smaller = level.odds < 0, np.minimum(level.cdf, level.sf)
    p, q = np.where(left, a, b), np.where(left, b, a)
    x = special.betaincinv(p, q, np.exp(smaller))
    rest = patched(1 - x, x > 0.99, special.betainccinv, q, p, np.exp(smaller))
    guess = np.log(x) - np.log(rest)
    # Where SciPy's answer underflows, the tail is a plain power.
    log_norm = log_beta(a, b)
    guess = np.where(x > 1e-250, guess, (smaller + np.log(p) + log_norm) / p)
    guess = np.where(rest < 1e-250, -(log1mexp(smaller) + np.log(q) + log_norm) / q, guess)
    guess = np.where(left, guess, -guess)

    def refine(a: Array, b: Array, odds: Array, guess: Array) -> Array:
        return invert(lambda v: beta_logs(from_odds(v, lambda: 0.0), a, b), odds, guess)

    unsure = ~(np.minimum(x, rest) > 1e-250) | (smaller < -20)
    return from_odds(patched(guess, unsure, refine, a, b, level.odds, guess))


def _rough_spread(a: Values) -> Values:
    return 1 / a + 0.5 / np.sqrt(a + 1)


def rough_beta_quantile(level: Logs, a: Values, b: Values) -> Logs:
    """Within about a standard deviation of `beta_quantile`, for any a and b, and far quicker."""
    return from_odds(np.log(a / b) + _rough_spread(a) * level.cdf - _rough_spread(b) * level.sf)


def rough_beta_logs(base: Logs, a: Values, b: Values) -> Logs:
    """The exact inverse of `rough_beta_quantile`. Newton's method cannot miss: it is convex or
    concave throughout, in the log odds."""
    left, right = _rough_spread(a), _rough_spread(b)
    target = base.odds - np.log(a / b)
    level = from_odds(target / np.where(target < 0, left, right))
    for _ in range(_MOST_TERMS):
        slope = left * np.exp(level.sf) + right * np.exp(level.cdf)
        step = (target - left * level.cdf + right * level.sf) / slope
        level = from_odds(level.odds + step)
        if not np.any(np.abs(step) > 1e-9 * (1 + np.abs(level.odds))):
            break
    return level
