"""Expectations under a law, for many parameter sets at once.

The rule is the trapezoid in t, where the log odds of failure are 3 sinh t. Its nodes are fixed
probabilities, so results are smooth in the parameters and indifferent to the unit of time. A
coarser rule on the same nodes checks each result, and the few that fail move on to a finer and
longer rule. Terms are summed as logarithms, so that no power of a far quantile overflows.
"""

from collections.abc import Callable
from functools import cache
from typing import Literal, NamedTuple

import numpy as np

from lifetimes_core.arrays import Array, Values
from lifetimes_core.distributions import grids, plateau
from lifetimes_core.distributions.law import Law, Params
from lifetimes_core.distributions.logs import Logs, from_odds, from_tails
from lifetimes_core.distributions.logspace import log1mexp, log_add


class _Rule(NamedTuple):
    step: float
    lowest_odds: float
    highest_odds: float
    # For laws of two parts, the intervals in each panel.
    panel_order: int
    # How far the coarser rule may differ. The finer one's error is roughly the square of this.
    tolerance: float


_RULES = (
    _Rule(1 / 8, -42, 130, 16, 1e-8),
    _Rule(1 / 16, -3e3, 3e3, 24, 1e-8),
    _Rule(1 / 48, -1e6, 1e6, 48, 1e-8),
    _Rule(1 / 160, -1e8, 1e8, 128, 1e-5),
)
_PANEL_STEP = 0.5
_PART_ODDS = np.array([-40, -28, -19, -12, -7, -4, -2, 0, 2, 4, 7, 12, 20, 40, 100, 300.0])


class Nodes(NamedTuple):
    """Where an integrand is wanted: one row for each parameter set."""

    log_x: Array
    # The weights sum to 1 along a row.
    log_weight: Array
    # The share failed by each node.
    level: Logs
    # Columns of the parameters, and of the expectation's `arguments`.
    params: Params
    # Turns the weights into those of the coarser rule.
    coarse: Array

    def log_mean(self, log_values: Array) -> Array:
        return _log_sum(log_values + self.log_weight)


# Gives the log of a size, and a factor of either sign to multiply that size by.
Integrand = Callable[[Nodes], tuple[Values, Values]]
Side = Literal["below", "above"]
# Restricts an expectation to the lives that end on one side of a log CDF and log survival.
Condition = tuple[Side, Values, Values]


class Expectation(NamedTuple):
    """Infinite where the integral diverges, and NaN where it could not be confirmed."""

    log: Values
    sign: Values

    @property
    def value(self) -> Values:
        with np.errstate(over="ignore"):
            return self.sign * np.exp(self.log)


@np.errstate(all="ignore")
def expectation(
    law: Law,
    params: Params,
    integrand: Integrand,
    arguments: Params | None = None,
    given: Condition | None = None,
    finite: Values = True,
) -> Expectation:
    """Where `finite` is false the integral is known to diverge, and is not attempted."""
    side, cdf, sf = given or (None, 0.0, 0.0)
    shape, columns = grids.as_columns(
        {**params, **(arguments or {}), "_cdf": cdf, "_sf": sf, "_finite": finite}
    )
    found = np.tile([[np.inf], [1.0]], len(columns["_finite"]))
    pending = np.flatnonzero(columns["_finite"])
    for rule in _RULES:
        if not len(pending):
            break
        attempts = []
        for chunk in grids.in_chunks(grids.rows_of(columns, pending)):
            nodes = (_panel_nodes if law.parts else _quantile_nodes)(law, chunk, rule, side)
            attempts.append(_summed(nodes, integrand, rule))
        log, sign, settled = (np.concatenate(part) for part in zip(*attempts, strict=True))
        found[:, pending] = log, sign
        pending = pending[~settled]
    found[:, pending] = np.nan
    return Expectation(*(row.reshape(shape)[()] for row in found))


def quick_nodes(law: Law, columns: Params) -> Nodes:
    """The first rule alone and unchecked, for searches whose end is confirmed by `expectation`."""
    return (_panel_nodes if law.parts else _quantile_nodes)(law, columns, _RULES[0], None)


def _summed(nodes: Nodes, integrand: Integrand, rule: _Rule) -> tuple[Array, Array, Array]:
    """For each row: the log of the sum's size, its sign, and whether that is the last word."""
    log_size, factor = integrand(nodes)
    log_terms = log_size + nodes.log_weight
    # Far out, a formula may have no digits left. The sum then ends where its values do.
    known = ~np.isnan(log_terms) & np.isfinite(factor)
    first, last = known.argmax(axis=1), known.shape[1] - 1 - known[:, ::-1].argmax(axis=1)
    unbroken = known.sum(axis=1) == last - first + 1
    log_terms = np.where(known, log_terms, np.where(unbroken, -np.inf, np.nan)[:, None])
    factor = np.where(known, factor, 0)
    top = log_terms.max(axis=1)
    terms = factor * np.exp(log_terms - top[:, None])
    total, size = terms.sum(axis=1), np.abs(terms).sum(axis=1)
    ends = np.abs(terms[np.arange(len(terms)), [first, last]]).max(axis=0)
    miss = np.abs((terms * nodes.coarse).sum(axis=1) - total)
    settled = np.maximum(miss, 1e4 * ends) <= rule.tolerance * size
    log = np.where(np.isinf(top), top, top + np.log(np.abs(total)))
    if rule is _RULES[-1]:
        # Terms that are still at their largest after a hundred million e-foldings never die out.
        growing = (ends > 1e-3) & known.all(axis=1)
        log, settled = np.where(growing, np.inf, log), settled | growing
    return log, np.where(total < 0, -1.0, 1.0), settled | ~np.isfinite(top)


def log_distance(log_a: Array, log_b: Array) -> Array:
    """log |a − b|."""
    return np.maximum(log_a, log_b) + log1mexp(-np.abs(log_a - log_b))


def _log_sum(log_terms: Array) -> Array:
    top = np.fmax.reduce(log_terms, axis=1, keepdims=True)
    return top + np.log(np.nansum(np.exp(log_terms - top), axis=1, keepdims=True))


def _spaced(rule: _Rule, step: float) -> Array:
    low, high = np.arcsinh([rule.lowest_odds / 3, rule.highest_odds / 3]) / step
    return step * np.arange(np.floor(low), np.ceil(high) + 1)


@cache
def _trapezoid(rule: _Rule) -> tuple[Logs, Array, Array]:
    t = _spaced(rule, rule.step)
    share = from_odds(3 * np.sinh(t))
    log_weight = share.cdf + share.sf + np.log(3 * rule.step * np.cosh(t))
    return share, log_weight[None], 2.0 * (np.arange(len(t)) % 2)


def _within(law: Law, share: Logs, columns: Params, side: Side | None) -> Logs:
    """The overall share failed, when `share` of those who meet the condition have."""
    if side is None:
        return share
    cdf, sf = columns["_cdf"], columns["_sf"]
    if side == "below":
        return plateau.reachable(law, columns, plateau.share_of((cdf, sf), share))
    return from_tails(lambda: (log_add(cdf, sf + share.cdf), sf + share.sf))


def _quantile_nodes(law: Law, columns: Params, rule: _Rule, side: Side | None) -> Nodes:
    share, log_weight, coarse = _trapezoid(rule)
    level = _within(law, share, columns, side)
    return Nodes(law.log_quantile(level, columns), log_weight, level, columns, coarse)


def _fejer_weights(order: int) -> Array:
    """Fejér's second rule on [0, 1], at the inner points of `order` equal steps in angle."""
    angle, odd = np.pi * np.arange(1, order) / order, np.arange(1, order, 2)
    return 2 / order * np.sin(angle) * (np.sin(np.outer(angle, odd)) / odd).sum(axis=1)


def _panel_nodes(law: Law, columns: Params, rule: _Rule, side: Side | None) -> Nodes:
    """Between two distant parts the quantile function all but jumps, so these nodes are laid in
    log time instead, in panels that end at quantiles of the whole and of each part."""
    share = from_odds(3 * np.sinh(_spaced(rule, _PANEL_STEP)))
    knots = law.log_quantile(_within(law, share, columns, side), columns)
    knots = grids.with_parts(knots, law, columns, _PART_ODDS)
    order, width = rule.panel_order, np.diff(knots)[..., None]
    place = (1 - np.cos(np.pi * np.arange(1, order) / order)) / 2
    weights, coarse = _fejer_weights(order), np.zeros(order - 1)
    coarse[1::2] = _fejer_weights(order // 2) / weights[1::2]
    log_x = (knots[:, :-1, None] + width * place).reshape(len(knots), -1)
    logs = grids.logs_at(law, columns, log_x)
    log_weight = np.log(width * weights).reshape(log_x.shape) + logs.pdf + log_x
    log_weight -= _log_sum(log_weight)
    return Nodes(log_x, log_weight, logs, columns, np.tile(coarse, width.shape[1]))
