"""Direct routes to the maximum-likelihood estimate, for complete and right-censored samples.

Each takes arrays with one row per sample: the log times, the number of units that failed at each,
and the number of units (failed or not) at each. A row without a finite estimate gets NaN, and the
general solver takes it over.
"""

from typing import NamedTuple

import numpy as np

from lifetimes_core.arrays import Array

_ENOUGH_FOR_A_START = 2000


class ExactFit(NamedTuple):
    params: dict[str, Array]
    neg_loglik: Array
    # Of the logarithms of the parameters.
    covariance: Array

    @property
    def is_sound(self) -> bool:
        """Whether every row has finite estimates and standard errors."""
        variances = self.covariance.diagonal(axis1=1, axis2=2)
        numbers = self.neg_loglik, variances, *self.params.values()
        return all(np.isfinite(values).all() for values in numbers) and bool((variances >= 0).all())


def exponential(rate: str, log_time: Array, failed: Array, units: Array) -> ExactFit:
    failures = failed.sum(axis=1)
    lam = failures / np.vecdot(units, np.exp(log_time))
    return ExactFit({rate: lam}, failures * (1 - np.log(lam)), (1 / failures)[:, None, None])


def weibull(log_time: Array, failed: Array, units: Array) -> ExactFit:
    """Newton's method on the log of the shape, with the scale profiled out."""
    top = log_time.max(axis=1)
    y = log_time - top[:, None]  # at most 0, so no power overflows
    squared, failures = y * y, failed.sum(axis=1)
    mean_failed = np.vecdot(failed, y) / failures
    spread = np.sqrt(np.abs(np.vecdot(failed, squared) / failures - mean_failed**2))
    shape = np.maximum(1.28 / np.maximum(spread, -mean_failed), -1 / mean_failed)
    if (stride := y.shape[1] // _ENOUGH_FOR_A_START) > 1:
        rough = weibull(*(array[:, ::stride] for array in (log_time, failed, units)))
        shape = np.where(np.isfinite(rough.neg_loglik), rough.params["shape"], shape)
    shape = np.where(mean_failed < -1e-12, shape, np.nan)
    weight = np.empty_like(y)
    for _ in range(60):
        np.exp(np.multiply(shape[:, None], y, out=weight), out=weight)
        weight *= units
        total = weight.sum(axis=1)
        mean = np.vecdot(weight, y) / total
        information = 1 + shape**2 * (np.vecdot(weight, squared) / total - mean**2)
        step = (1 + shape * (mean_failed - mean)) / information
        moving = np.abs(step) > 1e-8
        change = shape * np.expm1(np.clip(step, -1, 1))
        shape = shape + change
        if not moving.any():
            break
    # The last step is so short that the total follows it in a straight line.
    shape, total = np.where(moving, np.nan, shape), total * (1 + change * mean)

    log_scale = np.log(total / failures) / shape
    neg_loglik = failures * (
        1 - np.log(shape) + top + shape * log_scale - (shape - 1) * mean_failed
    )
    lever, variance = mean - log_scale, 1 / (failures * information)
    cross = lever * variance
    covariance = np.array([[variance, cross], [cross, 1 / (failures * shape**2) + lever * cross]])
    params = {"shape": shape, "scale": np.exp(top + log_scale)}
    return ExactFit(params, neg_loglik, covariance.transpose(2, 0, 1))


def gkme(log_time: Array, failed: Array, units: Array) -> ExactFit:
    """Newton's method on the log of the rate, with the power profiled out. No censoring."""
    x, n = np.exp(log_time), failed.sum(axis=1)
    lam = np.where((failed == units).all(axis=1), n / np.vecdot(failed, x), np.nan)
    log_norm = 1 - np.log(np.e - 1)
    for _ in range(40):
        u = lam[:, None] * x
        g = -np.expm1(-u)
        grown, slope = np.expm1(g), u * np.exp(-u)
        # The KME's log CDF, summed, and the derivative of each of its terms.
        total, rise = np.vecdot(failed, np.log(grown) - g + log_norm), slope / grown
        alpha = -n / total
        cross = alpha * np.vecdot(failed, rise)
        power = alpha[:, None] - 1
        score = n + np.vecdot(failed, power * rise - u - slope)
        bend = np.vecdot(failed, u + slope * (1 - u) - power * rise * (1 - u - rise * (1 + grown)))
        information = bend - cross**2 / n
        step = np.where(information > 0, score / information, np.sign(score))
        moving = np.abs(step) > 1e-9
        if not moving.any():
            break
        lam = lam * np.exp(np.where(moving, np.clip(step, -1, 1), 0))
    # A larger power multiplies the rounding of the log CDF.
    alpha = np.where(~moving & (information > 0) & (alpha > 0) & (alpha < 1e5), alpha, np.nan)
    loglik = n * (np.log(alpha * lam) + log_norm - 1) - total - np.vecdot(failed, u + g)
    covariance = np.array([[bend, cross], [cross, n]]) / (n * information)
    return ExactFit({"alpha": alpha, "lam": lam}, -loglik, covariance.transpose(2, 0, 1))
