"""The criteria that match a sample's first k moments or L-moments.

They compare location, spread and then ratios of shape. That has the same solutions as matching
the raw moments, and is far better conditioned.
"""

from collections.abc import Sequence
from functools import lru_cache

import numpy as np
from scipy import special

from lifetimes_core.arrays import Array
from lifetimes_core.distributions.distribution import Distribution
from lifetimes_core.distributions.grids import as_columns
from lifetimes_core.distributions.measures.quadrature import quick_nodes
from lifetimes_core.engine.observations import Observations


def _mismatch(fitted: Sequence[Array], observed: Sequence[Array]) -> Array:
    gaps = [
        np.log(own / other) if order < 2 else own - other
        for order, (own, other) in enumerate(zip(fitted, observed, strict=True))
    ]
    return np.square(np.broadcast_arrays(*gaps)).sum(axis=0)[..., 0]


def _total(values: Array) -> Array:
    return values.sum(axis=-1, keepdims=True)


def _standardised(x: Array, weight: Array | float, k: int) -> list[Array]:
    mean = _total(weight * x)
    relative = x / mean - 1
    spread = np.sqrt(_total(weight * relative**2))
    shapes = (_total(weight * (relative / spread) ** order) for order in range(3, k + 1))
    return [mean, mean * spread, *shapes][:k]


def _sample_moments(data: Observations, k: int) -> list[Array]:
    return _standardised(data.failed.x, 1 / data.failed.size, k)


def _as_ratios(lmoments: Sequence[Array]) -> list[Array]:
    return [*lmoments[:2], *(value / lmoments[1] for value in lmoments[2:])]


@lru_cache(maxsize=4)
def _lmoment_weights(n: int, k: int) -> Array:
    """Of the ordered values: discrete Legendre polynomials, by their recurrence."""
    centred = 2 * np.arange(n) - (n - 1.0)
    rows = [np.zeros(n), np.ones(n)]
    for r in range(1, k):
        rows.append(
            ((2 * r - 1) * centred * rows[-1] - (r - 1) * (n + r - 1) * rows[-2]) / r / (n - r)
        )
    return np.array(rows[1:]) / n


def _sample_lmoments(data: Observations, k: int) -> list[Array]:
    weights = _lmoment_weights(data.failed.size, k)
    return _as_ratios([(data.failed.x @ weight)[..., None] for weight in weights])


def moments(d: Distribution, data: Observations, k: int) -> Array:
    spread = [d.std()] if k > 1 else []
    shapes = [d.central_moment(order) / spread[0] ** order for order in range(3, k + 1)]
    return _mismatch([d.mean(), *spread, *shapes], _sample_moments(data, k))


def lmoments(d: Distribution, data: Observations, k: int) -> Array:
    fitted = _as_ratios([d.lmoment(order) for order in range(1, k + 1)])
    return _mismatch(fitted, _sample_lmoments(data, k))


def _nodes(d: Distribution, order: int) -> tuple[Array, Array, Array]:
    """Times, weights and CDF values. The weights are NaN where this moment does not exist."""
    shape, columns = as_columns(d.params)
    at = quick_nodes(d.model.law, columns)
    weight = np.where(d.model.law.tail_index(columns) > order, np.exp(at.log_weight), np.nan)
    arrays = np.broadcast_arrays(np.exp(at.log_x), weight, np.exp(at.level.cdf))
    x, weight, cdf = (array.reshape(*shape[:-1], -1) for array in arrays)
    return x, weight, cdf


def rough_moments(d: Distribution, data: Observations, k: int) -> Array:
    x, weight, _ = _nodes(d, k)
    return _mismatch(_standardised(x, weight, k), _sample_moments(data, k))


def rough_lmoments(d: Distribution, data: Observations, k: int) -> Array:
    x, weight, cdf = _nodes(d, 1)
    mean = _total(weight * x)
    higher = (_total(weight * (x - mean) * special.eval_sh_legendre(r, cdf)) for r in range(1, k))
    return _mismatch(_as_ratios([mean, *higher]), _sample_lmoments(data, k))
