"""Exact derivatives of the log-likelihood, for the two models that need the most starts.

Each function takes a row of coordinates per descent: the logit of any weight, then each part's log
shape and log scale. The data are rows of log times, whether each is a failure, and the units at
each. It returns the negative log-likelihood of the log times, its gradient and its Hessian.
"""

import numpy as np
from scipy import special

from lifetimes_core.arrays import Array

Slopes = tuple[Array, Array, Array]
# A cumulative hazard past e^200 is as good as infinite, and its square still fits a float.
_HIGHEST = 200.0


def _parts(point: Array, log_time: Array) -> tuple[Array, Array, Array, Array]:
    """Log shapes, shapes, and the log and plain cumulative hazards, as (descent, part, time)."""
    log_shape, log_scale = point[:, -4::2, None], point[:, -3::2, None]
    shape = np.exp(log_shape)
    log_total = shape * (log_time[:, None] - log_scale)
    return log_shape, shape, log_total, np.exp(np.minimum(log_total, _HIGHEST))


def _log_sum(terms: Array) -> tuple[Array, Array]:
    """The log of the two parts' sum, and each one's share of it."""
    top = np.maximum(terms[:, :1], terms[:, 1:])
    share = np.exp(terms - top)
    total = share[:, :1] + share[:, 1:]
    return (top + np.log(total))[:, 0], share / total


def _within_parts(shape: Array, u: Array, failures: Array, exposure: Array) -> tuple[Array, Array]:
    """The gradient and Hessian of each part's own Weibull likelihood, given what falls to it."""
    k, excess, moment = shape[..., 0], failures - exposure, exposure * u
    level, tilt = excess.sum(axis=-1), np.vecdot(excess, u)
    gradient = np.empty((len(u), 4))
    gradient[:, ::2], gradient[:, 1::2] = failures.sum(axis=-1) + tilt, -k * level
    hessian, shapes, scales = np.zeros((len(u), 4, 4)), [0, 2], [1, 3]
    hessian[:, shapes, shapes] = tilt - np.vecdot(moment, u)
    hessian[:, scales, scales] = -k * k * exposure.sum(axis=-1)
    hessian[:, shapes, scales] = hessian[:, scales, shapes] = k * (moment.sum(axis=-1) - level)
    return gradient, hessian


def _between_parts(by_shape: Array, by_scale: Array, doubt: Array) -> Array:
    """What not knowing the part adds to the Hessian: first for a weight, then for the rest."""
    lead = np.ones((len(doubt), 5, doubt.shape[-1]))
    lead[:, 1::2], lead[:, 2::2] = by_shape, by_scale
    lead[:, 3:] *= -1
    return (lead * doubt[:, None]) @ lead.mT


def weibull_mixture(point: Array, log_time: Array, failed: Array, units: Array) -> Slopes:
    log_shape, shape, u, total = _parts(point, log_time)
    log_weight = special.log_expit(point[:, :1] * [1, -1])
    value, share = _log_sum(log_weight[..., None] + failed * (log_shape + u) - total)
    held, excess = share * units[:, None], failed - total
    hessian = _between_parts(failed + excess * u, -shape * excess, held[:, 0] * share[:, 1])
    gradient, within = _within_parts(shape, u, held * failed, held * total)
    everyone, weight = units.sum(axis=-1), np.exp(log_weight)
    hessian[:, 1:, 1:] += within
    hessian[:, 0, 0] -= everyone * weight[:, 0] * weight[:, 1]
    by_weight = held[:, 0].sum(axis=-1) - everyone * weight[:, 0]
    return -np.vecdot(value, units), -np.column_stack([by_weight, gradient]), -hessian


def additive_weibull(point: Array, log_time: Array, failed: Array, units: Array) -> Slopes:
    log_shape, shape, u, total = _parts(point, log_time)
    log_hazard, share = _log_sum(log_shape + u)
    failures, exposure = share * (failed * units)[:, None], total * units[:, None]
    gradient, within = _within_parts(shape, u, failures, exposure)
    hessian = within + _between_parts(1 + u, -shape, failures[:, 0] * share[:, 1])[:, 1:, 1:]
    value = np.vecdot(log_hazard, failed * units) - exposure.sum(axis=(1, 2))
    return -value, -gradient, -hessian
