"""Direct routes to the maximum-likelihood estimate, for complete and right-censored samples.

Each takes arrays with one row per sample: the log times, the number of units that failed at each,
and the number of units (failed or not) at each. A row without a finite estimate gets NaN, and the
general solver takes it over.
"""

from typing import NamedTuple

import numpy as np

from lifetimes_core.arrays import Array


class ExactFit(NamedTuple):
    params: dict[str, Array]
    neg_loglik: Array
    # Of the logarithms of the parameters.
    covariance: Array


def exponential(rate: str, log_time: Array, failed: Array, units: Array) -> ExactFit:
    failures = failed.sum(axis=1)
    lam = failures / np.vecdot(units, np.exp(log_time))
    return ExactFit({rate: lam}, failures * (1 - np.log(lam)), (1 / failures)[:, None, None])


def weibull(log_time: Array, failed: Array, units: Array) -> ExactFit:
    """Newton's method on the log of the shape, with the scale profiled out."""
    top = log_time.max(axis=1)
    y = log_time - top[:, None]  # at most 0, so no power overflows
    failures = failed.sum(axis=1)
    mean_failed = np.vecdot(failed, y) / failures
    spread = np.sqrt(np.vecdot(failed, (y - mean_failed[:, None]) ** 2) / failures)
    shape = np.maximum(1.28 / np.maximum(spread, -mean_failed), -1 / mean_failed)
    shape = np.where(mean_failed < -1e-12, shape, np.nan)
    for _ in range(60):
        weight = units * np.exp(shape[:, None] * y)
        total, weighted = weight.sum(axis=1), weight * y
        mean = weighted.sum(axis=1) / total
        information = 1 + shape**2 * (np.vecdot(weighted, y) / total - mean**2)
        step = (1 + shape * (mean_failed - mean)) / information
        moving = np.abs(step) > 1e-11
        if not moving.any():
            break
        shape = shape * np.exp(np.where(moving, np.clip(step, -1, 1), 0))
    shape = np.where(moving, np.nan, shape)

    log_scale = np.log(total / failures) / shape
    neg_loglik = failures * (
        1 - np.log(shape) + top + shape * log_scale - (shape - 1) * mean_failed
    )
    lever, variance = mean - log_scale, 1 / (failures * information)
    cross = lever * variance
    covariance = np.array([[variance, cross], [cross, 1 / (failures * shape**2) + lever * cross]])
    params = {"shape": shape, "scale": np.exp(top + log_scale)}
    return ExactFit(params, neg_loglik, covariance.transpose(2, 0, 1))
