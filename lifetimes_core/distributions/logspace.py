"""Elementary functions that keep their precision where the plain formula loses it."""

from collections.abc import Callable

import numpy as np
from scipy import special

from lifetimes_core.arrays import Array, Values

LOG_HALF = -np.log(2)
LOG_ROOT_TWO_PI = 0.5 * np.log(2 * np.pi)
# Below e^NEGLIGIBLE, 1 + x rounds to 1, so log(1 + x) and 1 − e^−x both equal x.
NEGLIGIBLE = -37.0


def log1mexp(a: Values) -> Array:
    """log(1 − e^a) for a ≤ 0."""
    return np.where(a > LOG_HALF, np.log(-np.expm1(a)), np.log1p(-np.exp(a)))


def softplus(a: Values) -> Array:
    """log(1 + e^a)."""
    return np.maximum(a, 0) + np.log1p(np.exp(-np.abs(a)))


def log_softplus(a: Values) -> Array:
    return np.where(a < NEGLIGIBLE, a, np.log(softplus(a)))


def log_add(a: Values, b: Values) -> Array:
    """log(e^a + e^b), several times faster than np.logaddexp, which is not vectorised."""
    larger = np.maximum(a, b)
    # fmin turns the NaN of two equal infinities into 0.
    return larger + np.log1p(np.exp(np.fmin(np.minimum(a, b) - larger, 0)))


def log_decay_average(z: Values) -> Array:
    """log((1 − e^−z)/z) for z ≥ 0."""
    z = np.maximum(z, 1e-300)
    return np.log(-np.expm1(-z) / z)


def log1p_remainder(z: Values) -> Array:
    """(z − log(1 + z))/z², which tends to ½ at 0."""
    series = 1 / 2 - z * (1 / 3 - z * (1 / 4 - z * (1 / 5 - z * (1 / 6 - z * (1 / 7 - z / 8)))))
    return np.where(z < 0.01, series, (1 - np.log1p(z) / z) / z)


def expm1_remainder(v: Values) -> Array:
    """e^v − 1 − v."""
    series = 1 + v / 3 * (1 + v / 4 * (1 + v / 5 * (1 + v / 6 * (1 + v / 7))))
    return np.where(np.abs(v) < 0.02, series * v * v / 2, np.expm1(v) - v)


def log_mills_ratio(z: Values) -> Array:
    """log of the standard normal's survival function over its density."""
    right = np.log(special.erfcx(z / np.sqrt(2)) * np.sqrt(np.pi / 2))
    return np.where(z < -20, z * z / 2 + LOG_ROOT_TWO_PI, right)


def stirling_remainder(k: Values) -> Array:
    """What Stirling's formula leaves of log Γ(k)."""
    u = 1 / (k * k)
    series = (1 / 12 - u * (1 / 360 - u * (1 / 1260 - u * (1 / 1680 - u / 1188)))) / k
    direct = special.gammaln(k) - (k - 0.5) * np.log(k) + k - LOG_ROOT_TWO_PI
    return np.where(k > 15, series, direct)


def log_beta(a: Values, b: Values) -> Array:
    """log B(a, b). SciPy's subtracts huge log-gammas, and the noise derails numerical slopes."""
    return (
        LOG_ROOT_TWO_PI
        - 0.5 * np.log(a + b)
        - (a - 0.5) * np.log1p(b / a)
        - (b - 0.5) * np.log1p(a / b)
        + (stirling_remainder(a) + stirling_remainder(b) - stirling_remainder(a + b))
    )


def patched(values: Values, where: Values, formula: Callable[..., Values], *args: Values) -> Array:
    """np.where(where, formula(*args), values), with the formula run only where it is needed."""
    if not np.any(where):
        return values
    values, where, *arrays = np.broadcast_arrays(values, where, *args)
    values = values.copy()
    values[where] = formula(*(array[where] for array in arrays))
    return values
