"""Royston and Parmar's model: the log cumulative hazard is a natural cubic spline in log time."""

from collections.abc import Callable, Sequence
from functools import lru_cache

import numpy as np

from lifetimes_core.arrays import Values
from lifetimes_core.distributions.catalogue.classical import WEIBULL
from lifetimes_core.distributions.law import (
    Anchor,
    Formula,
    Law,
    Params,
    Region,
    numerical_quantile,
)
from lifetimes_core.distributions.logs import Logs, Time, from_cumhazard
from lifetimes_core.distributions.model import Failures, Model, SubModel
from lifetimes_core.distributions.parameters import REAL, Domain, Parameter
from lifetimes_core.formatting import counted, format_number, listed

# A fit keeps the spline's slope above this share of its first value, so the hazard is positive.
_LEAST_SLOPE = 1e-4
# The width, in the log of the dip, over which the solver's coordinates turn back from that limit.
_FOLD = 0.2


class _Spline:
    """γ₀ + γ₁u + Σ γⱼ₊₁ vⱼ(u) for u = log time, in the basis that R's flexsurv uses."""

    def __init__(self, knots: Sequence[float]) -> None:
        self.knots = np.array(knots)
        self.first, *self.inner, self.last = knots
        self.bends = tuple(f"gamma{j + 2}" for j in range(len(self.inner)))
        # Between two knots each vⱼ′ is a quadratic, known by its values at both and midway.
        middles = (self.knots[:-1] + self.knots[1:]) / 2
        ends = np.array([self.knots[:-1], middles, self.knots[1:]])
        self._panels = [self._basis(ends, knot)[1] for knot in self.inner]

    def _basis(self, u: Values, knot: float) -> tuple[Values, Values]:
        """v and v′. Past the last knot the cubes cancel, so the straight line is written out."""
        inside = np.minimum(u, self.last)
        own, outer = np.maximum(inside - knot, 0), np.maximum(inside - self.first, 0)
        weighted = (self.last - knot) / (self.last - self.first) * outer * outer
        slope = 3 * (own * own - weighted)
        return own * own * own - weighted * outer + slope * (u - inside), slope

    def at(self, u: Values, p: Params) -> tuple[Values, Values]:
        """The spline less γ₀, and its slope."""
        value, slope = p["gamma1"] * u, p["gamma1"]
        for name, knot in zip(self.bends, self.inner, strict=True):
            own, own_slope = self._basis(u, knot)
            value, slope = value + p[name] * own, slope + p[name] * own_slope
        return value, slope

    def dip(self, p: Params) -> Values:
        """The most that the slope falls below γ₁, as a share of γ₁. At 1 the hazard is zero."""
        if not self.bends:
            return np.zeros_like(p["gamma1"])
        terms = zip(self.bends, self._panels, strict=True)
        bent = sum(np.multiply.outer(p[name], panel) for name, panel in terms)
        left, middle, right = np.moveaxis(np.asarray(bent), -2, 0)
        bend, tilt = left + right - 2 * middle, (right - left) / 2
        lowest = np.where(np.abs(tilt) < bend, middle - tilt * tilt / (2 * bend), right)
        return np.maximum(-lowest.min(axis=-1), 0) / p["gamma1"]

    def logs(self, t: Time, p: Params) -> Logs:
        value, slope = self.at(t.log, p)
        cumhazard = np.where(self.dip(p) < 1, p["gamma0"], np.nan) + value
        return from_cumhazard(lambda: cumhazard, lambda: cumhazard + (np.log(slope) - t.log))

    def _rescaled(self, p: Params, change: Callable[[Values], Values]) -> Params:
        """With the bends scaled together, so that the log of the dip becomes `change` of itself."""
        depth = np.log(self.dip(p) / (1 - _LEAST_SLOPE))
        factor = np.where(depth > -_FOLD, np.exp(change(depth) - depth), 1.0)
        return {**p, **{name: factor * p[name] for name in self.bends}}

    def region(self) -> Region:
        return Region(
            ("gamma1", *self.bends),
            lambda p: 1 - _LEAST_SLOPE - self.dip(p),
            lambda p: self._rescaled(p, lambda d: -((d - _FOLD) ** 2) / (4 * _FOLD)),
            lambda p: self._rescaled(p, lambda d: _FOLD - np.sqrt(4 * _FOLD * np.maximum(-d, 0))),
            "the hazard stays above zero",
        )

    def law(self) -> Law:
        return Law(
            self.logs,
            numerical_quantile(self.logs, lambda _: self.knots.mean()),
            anchor=Anchor(
                "gamma0", self.logs, lambda t, level, p: level.cumhazard - self.at(t.log, p)[0]
            ),
            region=self.region(),
            searches_for_quantiles=True,
        )


def _parameters(spline: _Spline) -> tuple[Parameter, ...]:
    level = -float(spline.knots.mean())
    parameters = [
        Parameter("gamma0", "Adding 0.69 doubles the hazard.", level, (level - 3, level + 3), REAL),
        Parameter("gamma1", "The Weibull shape that holds before the first knot.", 1.0),
    ]
    gaps = np.diff(spline.knots)
    for name, knot, *sides in zip(spline.bends, spline.inner, gaps, gaps[1:], strict=False):
        unit = float(1 / (sides[0] * sides[1] * min(sides)))
        reach = float(0.01 / gaps.sum() ** 2)
        meaning = f"The bend at the knot {format_number(np.exp(knot))}."
        parameters.append(
            Parameter(name, meaning, 0.0, (-reach, reach), Domain(-np.inf, np.inf, unit=unit))
        )
    return tuple(parameters)


def _as_weibull(shape: Values, scale: Values) -> dict[str, Values]:
    return {"gamma0": -shape * np.log(scale), "gamma1": shape}


def _guesses(quantile: Failures) -> list[Params]:
    early, late = quantile(0.15), quantile(0.85)
    return [_as_weibull(2.5 / np.maximum(np.log(late / early), 0.01), early**0.25 * late**0.75)]


@lru_cache(maxsize=64)
def royston_parmar(log_knots: tuple[float, ...]) -> Model:
    """The model with these knots in increasing order, the two outer ones included."""
    spline = _Spline(log_knots)
    count = len(spline.inner)
    straight: dict[str, float | Formula] = {
        "gamma0": lambda p: _as_weibull(**p)["gamma0"],
        "gamma1": lambda p: p["shape"],
        **dict.fromkeys(spline.bends, 0.0),
    }
    terms = "".join(rf" + <{name}>\, v_{j}(u)" for j, name in enumerate(spline.bends, 1))
    return Model(
        f"spline_{count}",
        f"Royston-Parmar spline with {counted(count, 'interior knot')}",
        _parameters(spline),
        spline.law(),
        (
            rf"F(x) = 1-\exp\left(-e^{{s(\ln x)}}\right),\quad s(u) = <gamma0> + <gamma1> u{terms}",
            r"v_j(u) = (u-k_j)_+^3 - w_j (u-k_{\min})_+^3 - (1-w_j)(u-k_{\max})_+^3,\quad "
            r"w_j = \frac{k_{\max}-k_j}{k_{\max}-k_{\min}}",
        ),
        family="Splines",
        short_title=f"Spline, {counted(count, 'knot')}",
        source="Royston and Parmar (2002)",
        note=f"The knots are at the times {listed(format_number(x) for x in np.exp(log_knots))}.",
        sub_models=(SubModel(WEIBULL, "no bends", straight),) if count else (),
        guesses=_guesses,
    )
