"""A distribution's functions at some points, as logarithms, each computed on first use."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from scipy import special

from lifetimes_core.arrays import Values
from lifetimes_core.distributions.logspace import (
    LOG_HALF,
    LOG_ROOT_TWO_PI,
    NEGLIGIBLE,
    log1mexp,
    log_mills_ratio,
    softplus,
)

Recipe = Callable[["Logs"], Values]
Lazy = Callable[[], Values]


class Time(NamedTuple):
    """Times with their logarithms, which stay usable where the times under- or overflow."""

    x: Values
    log: Values

    @classmethod
    def of(cls, x: Values) -> "Time":
        return cls(x, np.log(x))

    @classmethod
    def from_log(cls, log: Values) -> "Time":
        return cls(np.exp(log), log)


class _Piece:
    """An attribute of `Logs`, made from its recipe at first use and then kept."""

    def __init__(self, usual: Recipe | None = None) -> None:
        self.usual = usual

    def __set_name__(self, _: type, name: str) -> None:
        self.name = name

    def __get__(self, logs: "Logs | None", _: type | None = None) -> Values:
        if logs is None:
            return self
        if (recipe := logs.recipes.get(self.name, self.usual)) is None:
            raise AttributeError(self.name)
        value = logs.__dict__[self.name] = recipe(logs)
        return value


class Logs:
    """Every attribute is a logarithm. Those without a recipe follow from cdf, sf and pdf.

    A quantile function's argument is a Logs too, one with no density: that way a probability
    keeps its precision in both tails.
    """

    cdf = _Piece()
    sf = _Piece()
    pdf = _Piece()
    hazard = _Piece(lambda s: s.pdf - s.sf)
    reversed_hazard = _Piece(lambda s: s.pdf - s.cdf)
    # Of −log S and of −log F.
    cumhazard = _Piece(lambda s: np.where(s.cdf < NEGLIGIBLE, s.cdf, np.log(-s.sf)))
    reversed_cumhazard = _Piece(lambda s: np.where(s.sf < NEGLIGIBLE, s.sf, np.log(-s.cdf)))
    odds = _Piece(lambda s: s.cdf - s.sf)
    # Not a logarithm: how far rounding may have moved the log hazard, where it is a difference.
    noise = _Piece(lambda s: 0.0 if "hazard" in s.recipes else -1e-15 * s.sf)
    # Work that several recipes have in common.
    shared = _Piece()

    def __init__(self, **recipes: Recipe) -> None:
        self.recipes: dict[str, Recipe] = recipes

    def overriding(self, **recipes: Recipe) -> "Logs":
        return Logs(**(self.recipes | recipes))

    def mirrored(self) -> "Logs":
        """The same values with the two tails swapped."""
        return Logs(
            cdf=lambda _: self.sf,
            sf=lambda _: self.cdf,
            pdf=lambda _: self.pdf,
            hazard=lambda _: self.reversed_hazard,
            reversed_hazard=lambda _: self.hazard,
            cumhazard=lambda _: self.reversed_cumhazard,
            reversed_cumhazard=lambda _: self.cumhazard,
        )


def _no_density() -> Values:
    raise TypeError("A bare probability has no density.")


def from_probability(p: Values) -> Logs:
    return Logs(cdf=lambda _: np.log(p), sf=lambda _: np.log1p(-p))


def from_cumhazard(cumhazard: Lazy, hazard: Lazy = _no_density) -> Logs:
    return Logs(
        cumhazard=lambda _: cumhazard(),
        hazard=lambda _: hazard(),
        sf=lambda s: -np.exp(s.cumhazard),
        cdf=lambda s: np.where(s.cumhazard < NEGLIGIBLE, s.cumhazard, log1mexp(s.sf)),
        pdf=lambda s: s.hazard + s.sf,
    )


def from_odds(odds: Values, slope: Lazy = _no_density) -> Logs:
    """`slope` is the log of the derivative of `odds` with respect to time."""
    return Logs(
        odds=lambda _: odds,
        cdf=lambda _: -softplus(-odds),
        sf=lambda _: -softplus(odds),
        hazard=lambda s: slope() + s.cdf,
        reversed_hazard=lambda s: slope() + s.sf,
        pdf=lambda s: s.hazard + s.sf,
    )


def from_normal_score(z: Values, slope: Lazy) -> Logs:
    """F = Φ(z). `slope` is the log of the derivative of z with respect to time."""
    return Logs(
        cdf=lambda _: special.log_ndtr(z),
        sf=lambda _: special.log_ndtr(-z),
        pdf=lambda _: slope() - z * z / 2 - LOG_ROOT_TWO_PI,
        hazard=lambda _: slope() - log_mills_ratio(z),
    )


def normal_score(level: Logs) -> Values:
    """Φ⁻¹ of a probability."""
    return -np.sign(level.odds) * special.ndtri_exp(np.minimum(level.cdf, level.sf))


def from_tails(tails: Callable[[], tuple[Values, Values]], pdf: Lazy = _no_density) -> Logs:
    """From (log F, log S), each of which need be precise only where it is the smaller."""

    def both(_: Logs) -> tuple[Values, Values]:
        cdf, sf = tails()
        left = cdf < LOG_HALF
        larger = np.log1p(-np.exp(np.where(left, cdf, sf)))
        return np.where(left, cdf, larger), np.where(left, larger, sf)

    return Logs(
        shared=both, cdf=lambda s: s.shared[0], sf=lambda s: s.shared[1], pdf=lambda _: pdf()
    )
