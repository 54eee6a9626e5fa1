"""Grids of log times that follow a law's own quantiles, for many parameter sets at once.

Parameters are columns here, one row a set, so that they broadcast against a row of times each.
"""

from collections.abc import Iterator

import numpy as np

from lifetimes_core.arrays import Array, Values
from lifetimes_core.distributions.law import Law, Params
from lifetimes_core.distributions.logs import Logs, Time, from_odds

# Rows to work on at a time, so that the arrays stay in the processor's cache.
_CHUNK = 200
_ZOOM = np.linspace(0, 1, 17)


def as_columns(values: Params) -> tuple[tuple[int, ...], dict[str, Array]]:
    """The shape that the values broadcast to, and each of them flattened to a column."""
    # A law with no parameters still has one row.
    values = values or {"_none": 0.0}
    arrays = np.broadcast_arrays(*(np.asarray(value, dtype=float) for value in values.values()))
    return arrays[0].shape, {n: a.reshape(-1, 1) for n, a in zip(values, arrays, strict=True)}


def rows_of(columns: Params, rows: Array | slice) -> dict[str, Array]:
    return {name: column[rows] for name, column in columns.items()}


def in_chunks(columns: Params) -> Iterator[dict[str, Array]]:
    count = len(next(iter(columns.values())))
    for start in range(0, max(count, 1), _CHUNK):
        yield rows_of(columns, slice(start, start + _CHUNK))


def with_parts(knots: Array, law: Law, columns: Params, odds: Array) -> Array:
    """The knots, joined by those quantiles of the law's parts that lie among them."""
    extra = [part.log_quantile(from_odds(odds), columns) for part in law.parts]
    inside = [np.clip(more, knots[:, :1], knots[:, -1:]) for more in extra]
    return np.sort(np.hstack([knots, *inside]), axis=1)


def subdivided(knots: Array, steps: int) -> Array:
    inner = knots[:, :-1, None] + np.diff(knots)[..., None] * (np.arange(steps) / steps)
    return np.hstack([inner.reshape(len(knots), (knots.shape[1] - 1) * steps), knots[:, -1:]])


def logs_at(law: Law, columns: Params, log_x: Array) -> Logs:
    return law.logs(Time.from_log(log_x), columns)


def extremum(law: Law, columns: Params, piece: str, low: Array, high: Array, sign: Values) -> Array:
    """The log time between `low` and `high` where `piece` peaks (sign 1) or dips (−1)."""
    for _ in range(8):
        grid = low + (high - low) * _ZOOM
        height = sign * getattr(logs_at(law, columns, grid), piece)
        best = np.where(np.isnan(height), -np.inf, height).argmax(axis=1, keepdims=True)
        low = np.take_along_axis(grid, np.maximum(best - 1, 0), axis=1)
        high = np.take_along_axis(grid, np.minimum(best + 1, len(_ZOOM) - 1), axis=1)
    return (low + high) / 2
