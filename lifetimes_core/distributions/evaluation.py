"""A law's functions on the whole real line: its formulas inside the support, limits at the ends."""

import numpy as np
from numpy.typing import ArrayLike

from lifetimes_core.arrays import Values
from lifetimes_core.distributions import grids
from lifetimes_core.distributions.law import Law, Params
from lifetimes_core.distributions.logs import Logs, Time, from_odds
from lifetimes_core.distributions.plateau import along_failures

# Two probes far out towards each end. A function that agrees at both has reached its limit.
_NEAR_ZERO = (Time(0.0, -2000.0), Time(0.0, -4000.0))
_NEAR_INFINITY = (Time.of(1e100), Time.of(1e140))
# In log time from the median: where to look for the last trustworthy values, if those are not.
_OUTWARD = np.geomspace(1 / 32, 256, 53)
_TRUSTED = 1e-8


def support_start(law: Law, params: Params) -> Values:
    return params[law.threshold] if law.threshold else 0.0


def unshifted(law: Law, params: Params) -> Params:
    """The same law with its failure-free period removed."""
    if not law.threshold:
        return params
    return {**params, law.threshold: np.zeros_like(params[law.threshold])}


def _as_arrays(params: Params) -> Params:
    # Python floats raise on overflow and on division by zero.
    return {name: np.asarray(value, dtype=float) for name, value in params.items()}


def _inside(logs: Logs, piece: str) -> Values:
    value = getattr(logs, piece)
    if piece in ("pdf", "hazard") and np.isnan(value).any():
        # A tail has left the range of floats, and the formula met ∞ − ∞.
        value = np.where(np.isnan(value) & (logs.cdf == -np.inf), -np.inf, value)
        beyond = -np.inf if piece == "pdf" else np.inf
        value = np.where(np.isnan(value) & (logs.sf == -np.inf), beyond, value)
    return value


def _limit(law: Law, params: Params, piece: str, probes: tuple[Time, Time]) -> Values:
    params = unshifted(law, params)
    far, farther = (law.logs(probe, params) for probe in probes)
    near, nearer = _inside(far, piece), _inside(farther, piece)
    moving = np.abs(nearer - near) > 1e-8
    limit = np.where(moving, np.copysign(np.inf, nearer - near), nearer)
    lost = np.isnan(limit)
    if piece == "hazard":
        lost = lost | np.isnan(farther.hazard) | ~np.less(farther.noise, _TRUSTED)
    if not lost.any():
        return limit
    return np.where(lost, _approached(law, params, piece, np.sign(probes[0].log)), limit)


def _approached(law: Law, params: Params, piece: str, side: float) -> Values:
    """A limit judged from the last values that rounding has spared. NaN if they do not show it."""
    shape, columns = grids.as_columns(params)
    median = along_failures(law).log_quantile(from_odds(np.zeros(1)), columns)
    logs = grids.logs_at(law, columns, median + side * _OUTWARD)
    sound = np.isfinite(getattr(logs, piece))
    if piece == "hazard":
        sound &= logs.noise < _TRUSTED
        # A survival function that drops to 0, as 1 − F does, has lost its digits on the way.
        lowest = np.where(np.isfinite(logs.sf), logs.sf, 0).min(axis=1, keepdims=True)
        sound &= (logs.sf > lowest / 2) | (lowest < -800) | np.isfinite(logs.sf[:, -1:])
    reach = _OUTWARD[np.maximum(sound.cumprod(axis=1).sum(axis=1, keepdims=True) - 1, 0)]
    steps = median + side * reach * np.array([0.7, 0.85, 1])
    last = grids.logs_at(law, columns, steps)
    values = np.broadcast_to(getattr(last, piece), steps.shape)
    earlier, later = np.diff(values).T
    ratio = later / earlier
    # What is still to come, if the changes keep shrinking at this rate (Aitken).
    rest = np.where(np.abs(later) < 10 * _TRUSTED, 0, later * ratio / (1 - ratio))
    settles = (rest == 0) | ((np.abs(ratio) < 0.8) & (np.abs(rest) < 1e-4))
    runs = (
        (ratio > 0.99) & (np.abs(later) > 1e-3) & (np.abs(last.odds[:, -1]) > 8 * (not law.ceiling))
    )
    found = np.select([settles, runs], [values[:, -1] + rest, np.copysign(np.inf, later)], np.nan)
    return found.reshape(shape)


@np.errstate(all="ignore")
def log_value(law: Law, params: Params, piece: str, x: ArrayLike) -> Values:
    """The log of "pdf", "cdf", "sf" or "hazard" at any x."""
    x, params = np.asarray(x, dtype=float), _as_arrays(params)
    start = support_start(law, params)
    value = _inside(law.logs(Time.of(x), params), piece)
    value = np.where(x > start, value, 0.0 if piece == "sf" else -np.inf)
    if piece in ("pdf", "hazard") and (x == start).any():
        value = np.where(x == start, _limit(law, params, "pdf", _NEAR_ZERO), value)
    if not np.isfinite(x).all():
        end = getattr(law.at_infinity(params), piece) if piece in ("cdf", "sf") else -np.inf
        if piece == "hazard":
            end = _limit(law, params, piece, _NEAR_INFINITY)
        value = np.where(x == np.inf, end, np.where(np.isnan(x), np.nan, value))
    return value[()]


@np.errstate(all="ignore")
def quantile(law: Law, params: Params, level: Logs) -> Values:
    params = _as_arrays(params)
    x = np.exp(law.log_quantile(level, params))
    start, end = law.support(params) if law.support else (support_start(law, params), np.inf)
    return np.where(level.sf == -np.inf, end, np.where(level.cdf == -np.inf, start, x))[()]


def never_failing(law: Law, params: Params) -> Values:
    return np.exp(log_value(law, params, "sf", np.inf))
