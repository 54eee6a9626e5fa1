"""Moments of every kind. One that the tail is too heavy for is infinite."""

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from lifetimes_core.arrays import Array, Values
from lifetimes_core.distributions.evaluation import log_value, never_failing, unshifted
from lifetimes_core.distributions.law import Law, Params
from lifetimes_core.distributions.measures.quadrature import (
    Condition,
    Nodes,
    expectation,
    log_distance,
)
from lifetimes_core.errors import DataError


@np.errstate(all="ignore")
def tail_index(law: Law, params: Params) -> Values:
    arrays = {name: np.asarray(value, dtype=float) for name, value in params.items()}
    return np.broadcast_arrays(law.tail_index(arrays), *arrays.values())[0].astype(float)[()]


def tails_at(law: Law, params: Params, x: ArrayLike) -> tuple[Values, Values]:
    return log_value(law, params, "cdf", x), log_value(law, params, "sf", x)


def _whole(order: float, what: str) -> int:
    if not (order >= 1 and float(order).is_integer()):
        raise DataError(f"The order of {what} must be a whole number from 1 up, not {order}.")
    return int(order)


def _power(at: Nodes) -> tuple[Values, Values]:
    return at.params["_order"] * at.log_x, 1.0


def _deviation(at: Nodes) -> tuple[Array, Array]:
    """The log size and the sign of x − mean."""
    log_mean = at.log_mean(at.log_x)
    return log_distance(at.log_x, log_mean), np.sign(at.log_x - log_mean)


def raw(law: Law, params: Params, order: ArrayLike, given: Condition | None = None) -> Values:
    finite = np.less(order, tail_index(law, params))
    if law.ceiling and not given:
        # A life without end adds nothing to a negative moment.
        ever = incomplete(law, params, np.where(finite, order, 0), *tails_at(law, params, np.inf))
        return np.select([finite, np.equal(order, 0)], [ever, 1.0], np.inf)[()]
    if given:
        finite = finite | (given[2] > -np.inf)
    return expectation(law, params, _power, {"_order": order}, given, finite).value


@np.errstate(all="ignore")
def incomplete(law: Law, params: Params, order: ArrayLike, cdf: Values, sf: Values) -> Values:
    """The moment's part from the lives that end by the time with this log CDF and log survival."""
    part = np.exp(cdf) * raw(law, params, order, ("below", cdf, sf))
    return np.where(cdf == -np.inf, 0.0, part)[()]


def central(law: Law, params: Params, order: int, standardized: bool = False) -> Values:
    """Undefined (NaN) where the mean, or the deviation that it is divided by, is infinite."""
    order, index = _whole(order, "a central moment"), tail_index(law, params)

    def integrand(at: Nodes) -> tuple[Values, Values]:
        size, sign = _deviation(at)
        if standardized:
            size = size - at.log_mean(2 * size) / 2
        return order * size, sign if order % 2 else 1.0

    found = expectation(law, unshifted(law, params), integrand, finite=order < index).value
    undefined = index <= 2 if standardized else (index <= 1) & (order != 2)
    return np.where(undefined, np.nan, found if order > 1 else 0.0)[()]


def probability_weighted(law: Law, params: Params, order: float, r: float, s: float) -> Values:
    def integrand(at: Nodes) -> tuple[Values, Values]:
        return order * at.log_x + r * at.level.cdf + s * at.level.sf, 1.0

    finite = order / (1 + s) < tail_index(law, params) if s > -1 else True
    return expectation(law, params, integrand, finite=finite).value


def linear(law: Law, params: Params, order: int) -> Values:
    """An L-moment."""
    if (order := _whole(order, "an L-moment")) == 1:
        return raw(law, params, 1)

    def integrand(at: Nodes) -> tuple[Values, Values]:
        size, sign = _deviation(at)
        return size, sign * special.eval_sh_legendre(order - 1, np.exp(at.level.cdf))

    finite = tail_index(law, params) > 1
    return expectation(law, unshifted(law, params), integrand, finite=finite).value


@np.errstate(over="ignore")
def generating_radius(law: Law, params: Params) -> Values:
    """E[exp(tX)] is finite below the hazard's limit at infinity, and infinite above it."""
    limit = np.exp(log_value(law, params, "hazard", np.inf))
    return np.where(np.isfinite(tail_index(law, params)), 0.0, limit)[()]


def generating(law: Law, params: Params, t: ArrayLike) -> Values:
    def integrand(at: Nodes) -> tuple[Values, Values]:
        rate = at.params["_t"]
        return np.sign(rate) * np.exp(np.log(np.abs(rate)) + at.log_x), 1.0

    finite = ~np.greater(t, generating_radius(law, params))
    if not law.ceiling:
        return expectation(law, params, integrand, {"_t": t}, finite=finite).value
    cdf, sf = tails_at(law, params, np.inf)
    ever = expectation(law, params, integrand, {"_t": t}, ("below", cdf, sf), finite).value
    return np.exp(cdf) * ever + np.equal(t, 0) * never_failing(law, params)
