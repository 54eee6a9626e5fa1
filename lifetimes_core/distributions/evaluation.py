"""A law's functions on the whole real line: its formulas inside the support, limits at the ends."""

import numpy as np
from numpy.typing import ArrayLike

from lifetimes_core.arrays import Values
from lifetimes_core.distributions.law import Law, Params
from lifetimes_core.distributions.logs import Logs, Time

# Two probes far out towards each end. A function that agrees at both has reached its limit.
_NEAR_ZERO = (Time(0.0, -2000.0), Time(0.0, -4000.0))
_NEAR_INFINITY = (Time.of(1e100), Time.of(1e140))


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
    near, nearer = (_inside(law.logs(probe, unshifted(law, params)), piece) for probe in probes)
    moving = np.abs(nearer - near) > 1e-8
    return np.where(moving, np.copysign(np.inf, nearer - near), nearer)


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
    x = np.where(level.cdf == -np.inf, support_start(law, params), x)
    return np.where(level.sf == -np.inf, np.inf, x)[()]


def never_failing(law: Law, params: Params) -> Values:
    return np.exp(log_value(law, params, "sf", np.inf))
