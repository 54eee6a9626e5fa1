"""A law: the formulas of a model, without its names and prose."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from operator import itemgetter

import numpy as np

from lifetimes_core.arrays import Values
from lifetimes_core.distributions.logs import Logs, Time, from_probability
from lifetimes_core.distributions.roots import invert

Params = Mapping[str, Values]
Formula = Callable[[Params], Values]
# What a formula takes for one of its inputs: a parameter's name, a constant, or a function of both.
Argument = str | float | Formula
# A region's slack within this of zero is rounding.
ON_THE_EDGE = 1e-7


def getter(argument: Argument) -> Formula:
    if isinstance(argument, str):
        return itemgetter(argument)
    return argument if callable(argument) else lambda _: argument


@dataclass(frozen=True)
class Anchor:
    """How one parameter slides a law along the time axis, whatever the others are.

    A fit varies the share failed by a typical time in place of this parameter, so changing a
    shape does not carry the curve away from the data. `level` may merely approximate the law,
    but `solve` must be its exact inverse.
    """

    parameter: str
    level: Callable[[Time, Params], Logs]
    solve: Callable[[Time, Logs, Params], Values]
    # Whether `level` can be so far from the law's own that starting points must make up for it.
    rough: bool = False


@dataclass(frozen=True)
class Region:
    """A condition on several parameters together. The law's formulas give NaN where it fails.

    A fit folds its coordinates back at the region's edge, as it does at a closed bound, so that an
    optimum on the edge is an ordinary minimum.
    """

    parameters: tuple[str, ...]
    # Positive inside, and zero on the edge.
    slack: Formula
    # Any values to values inside, and those back again.
    folded: Callable[[Params], Params]
    unfolded: Callable[[Params], Params]
    condition: str

    @np.errstate(all="ignore")
    def holds(self, params: Params) -> bool:
        return bool(np.all(self.slack(params) > -ON_THE_EDGE))


@dataclass(frozen=True)
class Law:
    """Formulas for positive, finite times. Callers silence floating-point warnings."""

    logs: Callable[[Time, Params], Logs]
    log_quantile: Callable[[Logs, Params], Values]
    # S falls like x^−index, so moments exist below that order.
    tail_index: Formula = lambda _: np.inf
    anchor: Anchor | None = None
    # The parameter before which nothing fails, if there is one.
    threshold: str | None = None
    # For a law of two parts: the log odds that a failure at this time comes from the first.
    attribution: Callable[[Time, Params], Values] | None = None
    # If each unit belongs to one part: the log odds that a survivor at this time is of the first.
    membership: Callable[[Time, Params], Values] | None = None
    # Those parts. Grids follow each of them, so that a narrow one is not stepped over.
    parts: tuple["Law", ...] = ()
    # The share that ever fails, if it can be less than all. Quantiles from there up are infinite.
    ceiling: Callable[[Params], Logs] | None = None
    # The parameter that is the share that never fails, if there is one.
    cured: str | None = None
    region: Region | None = None
    # Whether each quantile costs a search, so that integrals are quicker over time.
    searches_for_quantiles: bool = False
    # The least and the greatest lifetime, where they are not 0 and infinity.
    support: Callable[[Params], tuple[Values, Values]] | None = None
    # The parameters that are those two ends, unless the first is a mere delay: a `threshold`.
    edges: tuple[str | None, str | None] = (None, None)
    # For parameters whose unit depends on others, as λ in λx^β: the power of time in it.
    time_powers: Mapping[str, Formula] = field(default_factory=dict, hash=False)

    def at_infinity(self, params: Params) -> Logs:
        """The share that fails at some time."""
        return self.ceiling(params) if self.ceiling else from_probability(np.float64(1))

    def anchored_by_scale(self, name: str, time_power: int) -> "Law":
        """Anchor on a scale (time_power 1) or a rate (−1)."""

        def solve(time: Time, level: Logs, p: Params) -> Values:
            return np.exp(time_power * (time.log - self.log_quantile(level, {**p, name: 1.0})))

        return replace(self, anchor=Anchor(name, self.logs, solve))

    def anchored_by_multiplier(self, name: str) -> "Law":
        """Anchor on a parameter that multiplies the hazard."""

        def solve(time: Time, level: Logs, p: Params) -> Values:
            return np.exp(level.cumhazard - self.logs(time, {**p, name: 1.0}).cumhazard)

        return replace(self, anchor=Anchor(name, self.logs, solve))


def numerical_quantile(
    logs: Callable[[Time, Params], Logs], log_guess: Formula
) -> Callable[[Logs, Params], Values]:
    def log_quantile(level: Logs, p: Params) -> Values:
        def in_log_time(v: Values) -> Logs:
            inner = logs(Time.from_log(v), p)
            return inner.overriding(hazard=lambda _: inner.hazard + v)

        return invert(in_log_time, level.odds, log_guess(p))

    return log_quantile
