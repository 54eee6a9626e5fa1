"""All of a law's functions, from the one that was typed."""

from collections.abc import Callable
from copy import copy
from functools import cache
from typing import NamedTuple

import numpy as np

from lifetimes_core.arrays import Array, Values
from lifetimes_core.distributions import grids
from lifetimes_core.distributions.formulas.integration import Integral, running
from lifetimes_core.distributions.formulas.plain import EPSILON, Plain, Support, constant
from lifetimes_core.distributions.formulas.precise import Precise
from lifetimes_core.distributions.formulas.tree import ONE, Node, derivative
from lifetimes_core.distributions.law import Params
from lifetimes_core.distributions.logs import Logs, Time, from_cumhazard, from_odds, from_tails
from lifetimes_core.distributions.logspace import log_add
from lifetimes_core.distributions.roots import invert

# Relative errors. Above the first, plain numbers give way to precise ones; above the second, a
# tail is integrated from the density; above the third, the result is NaN.
_PLAIN, _INTEGRATED, TRUSTED = 1e-11, 1e-9, 1e-6
# Two coordinates so far out that every law has settled into its tail.
FAR = np.array([1e5, 2e5])
# In log odds: quantiles that need an integral are not sought beyond these.
_DEEPEST, _DEEPEST_MENDED = 4e3, 60
# A huge logarithm is precise enough if this share of it is.
_RELATIVE = 1e-11
_MOST_STEPS = 80


class Signed(NamedTuple):
    sign: Values
    log: Values
    noise: Values


class Functions:
    """`kind` is "F", "f", "h" or "H". `rate` is the first two's density, or else the hazard."""

    def __init__(self, kind: str, tree: Node, support: Support) -> None:
        if kind == "H" and (-tree).op == "log":
            kind, tree = "S", (-tree).args[0]
        if kind == "S":
            kind, tree = "F", ONE - tree
        if kind == "F" and (survival := ONE - tree).op == "exp":
            kind, tree = "H", -survival.args[0]
        self.kind, self.tree, self.support, self.survival = kind, tree, support, ONE - tree
        self.rate = tree if kind in "fh" else derivative(tree)
        self.ages = [*dict.fromkeys(n.args[0] for n in tree.walk() if n.op == "piece")]
        self.divisors = [
            n.args[0]
            for n in tree.walk()
            if n.op == "pow" and n.args[1].equals(-1) and not n.varies and n.args[0].op != "pow"
        ]
        self.has_plateau, self.mends = False, True

    def off_holes(self, params: Params) -> Params:
        """(α^G − 1)/(α − 1) is 0/0 at α = 1, and means its limit there."""
        hole = sum(constant(divisor, params) == 0 for divisor in self.divisors)
        if not np.any(hole):
            return params
        steps = enumerate(params.items(), start=1)
        return {n: v + (hole > 0) * 1e-8 * i * np.where(v == 0, 1, -v) for i, (n, v) in steps}

    def evaluate(self, plain: Plain, tree: Node, wanted: Values = np.True_) -> Signed:
        sign, log, error = plain.log(tree)
        noise = error * EPSILON
        if np.all(noise < _PLAIN):
            return Signed(sign, log, noise)
        spoilt = ~(noise < _PLAIN + 1e-14 * np.abs(log)) & wanted & np.isfinite(plain.w)
        if not spoilt.any():
            return Signed(sign, log, noise)
        shape = np.broadcast_shapes(spoilt.shape, *map(np.shape, plain.params.values()))
        spoilt = np.broadcast_to(spoilt, shape)
        w, *values = (np.broadcast_to(v, shape)[spoilt] for v in (plain.w, *plain.params.values()))
        term = Precise(Plain(w, dict(zip(plain.params, values, strict=True)), self.support))(
            tree
        ).whole
        sign, log, noise = (np.broadcast_to(v, shape).astype(float) for v in (sign, log, noise))
        # What is all error stands as the most that it could be.
        lost = (term.error >= term.log) & (np.abs(term.error) < 1e12)
        sign[spoilt], log[spoilt] = (
            np.where(lost, 1, term.sign),
            np.where(lost, term.error, term.log),
        )
        noise[spoilt] = np.fmin(np.exp(term.error - term.log), np.isfinite(log[spoilt]))
        return Signed(sign, log, noise)

    def positive(self, plain: Plain, tree: Node, wanted: Values = np.True_) -> Integral:
        sign, log, noise = self.evaluate(plain, tree, wanted)
        return Integral(log if np.all(sign >= 0) else np.where(sign >= 0, log, np.nan), noise)

    def integrals(self, w: Values, params: Params, sides: list[int]) -> list[Integral]:
        """Of the rate. Points along the last axis share their work, if they share parameters."""
        shape = np.broadcast_shapes(np.shape(w), *map(np.shape, params.values()))
        if not np.prod(shape):
            return [Integral(np.empty(shape), np.empty(shape)) for _ in sides]
        outer = np.broadcast_shapes((1,) * len(shape), *map(np.shape, params.values()))
        shared = [axis for axis, size in enumerate(outer) if size == 1]
        order = [axis for axis in range(len(shape)) if axis not in shared] + shared
        columns = {n: np.broadcast_to(v, outer).reshape(-1, 1) for n, v in params.items()}
        w = np.broadcast_to(w, shape).transpose(order).reshape(int(np.prod(outer)), -1)
        finite = np.isfinite(w)
        usable = np.where(
            finite, w, np.nan_to_num(np.fmin.reduce(np.where(finite, w, np.nan), 1))[:, None]
        )

        def integrand(at: Array, rows: Array) -> tuple[Array, Array]:
            some = grids.rows_of(columns, rows)
            log, noise = self.positive(Plain(at, some, self.support), self.rate)
            log = log + self.support.log_stretch(at, some)
            # Far out, a density's factors overflow. The check of its total guards against worse.
            return np.fmax(log, -np.inf) if self.kind == "f" else log, noise

        ages = Plain(np.nan, columns, self.support)
        breaks = np.hstack(
            [w[:, :0], *(ages.place_of(age) + 0 * usable[:, :1] for age in self.ages)]
        )

        def restored(values: Array) -> Array:
            values = np.where(finite, values, np.nan).reshape([shape[axis] for axis in order])
            return values.transpose(np.argsort(order))

        found = running(integrand, np.clip(usable, -1e9, 1e9), breaks, sides)
        return [Integral(restored(log), restored(noise)) for log, noise in found]

    def _tails(self, plain: Plain) -> tuple[Values, Values, Values]:
        """log F, log S, and the noise in the smaller."""
        if self.kind == "f":
            (cdf, cdf_noise), (sf, sf_noise) = self.integrals(plain.w, plain.params, [-1, 1])
            astray = np.abs(log_add(cdf, sf)) > 2 * TRUSTED
            return cdf, sf, np.where(astray, np.nan, np.where(cdf < sf, cdf_noise, sf_noise))
        # Plain numbers are good enough to tell which tail is the smaller.
        _, rough, error = plain.log(self.tree)
        sure = error * EPSILON < 0.01
        cdf, cdf_noise = self.positive(plain, self.tree, ~(sure & (rough > -0.6)))
        left = cdf < np.log(0.5)
        sf, sf_noise = self.positive(plain, self.survival, ~left)
        log, noise = np.where(left, cdf, sf), np.where(left, cdf_noise, sf_noise)
        log, noise = self._mended(plain, log, noise, left, -1)
        if not self.has_plateau:
            log, noise = self._mended(plain, log, noise, ~left, 1)
        return np.where(left, log, 0), np.where(left, 0, log), noise

    def _mended(
        self, plain: Plain, log: Values, noise: Values, wanted: Values, side: int
    ) -> Integral:
        """The rate often stays precise where its integral, as typed, has cancelled away."""
        spoilt = wanted & (noise > _INTEGRATED + _RELATIVE * np.abs(log)) & (np.abs(log) < _DEEPEST)
        if not (self.mends and np.any(spoilt)):
            return Integral(log, noise)
        (found,) = self.integrals(np.where(spoilt, plain.w, np.nan), plain.params, [side])
        better = spoilt & (found.noise < noise)
        return Integral(np.where(better, found.log, log), np.where(better, found.noise, noise))

    def _cumhazard(self, plain: Plain) -> Integral:
        if self.kind == "h":
            return self.integrals(plain.w, plain.params, [-1])[0]
        return self._mended(plain, *self.positive(plain, self.tree), np.True_, -1)

    def at(
        self, w: Values, params: Params, blank: bool = True
    ) -> tuple[Logs, Callable[[], Values]]:
        """The functions at these coordinates, and the noise in the smaller tail. What is too
        noisy to trust is NaN, if `blank`."""
        plain = Plain(w, params, self.support)
        rate = cache(lambda: self.positive(plain, self.rate))

        def trusted(log: Values, noise: Values, before: float, after: float) -> Values:
            if blank and not np.all(noise < TRUSTED):
                log = np.where((noise < TRUSTED) | (noise < _RELATIVE * np.abs(log)), log, np.nan)
            if any(self.support):
                return np.where(w == -np.inf, before, np.where(w == np.inf, after, log))
            # A rate that does not depend on time still has a value at each time.
            return log if np.shape(log) == np.shape(w) else log + np.zeros_like(w)

        if self.kind in "hH":
            total = cache(lambda: self._cumhazard(plain))
            logs = from_cumhazard(
                lambda: trusted(*total(), -np.inf, np.inf),
                lambda: trusted(*rate(), -np.inf, np.inf),
            )
            return logs.overriding(
                noise=lambda _: np.where(np.isinf(w), 0, rate().noise)
            ), lambda: total().noise

        tails = cache(lambda: self._tails(plain))

        def both() -> tuple[Values, Values]:
            cdf, sf, noise = tails()
            return trusted(cdf, noise, -np.inf, 0), trusted(sf, noise, 0, -np.inf)

        def hazard_noise(s: Logs) -> Values:
            noise = rate().noise + tails()[2] * np.exp(np.minimum(s.odds, 0)) - 4 * EPSILON * s.sf
            return np.where(np.isinf(w), 0, noise)

        def hazard(s: Logs) -> Values:
            log = np.where(w == np.inf, np.inf, s.pdf - s.sf)
            return np.where(s.noise > TRUSTED, np.nan, log) if blank else log

        logs = from_tails(both, lambda: trusted(*rate(), -np.inf, -np.inf))
        return logs.overriding(noise=hazard_noise, hazard=hazard), lambda: tails()[2]

    def logs(self, time: Time, params: Params) -> Logs:
        params = self.off_holes(params)
        w = np.asarray(self.support.coordinate(*time, params))
        logs = self.at(w, params)[0]
        if not any(self.support):
            return logs
        # At an end of the support itself, the density is that just inside.
        start, end = self.support.ends(params)
        first, last = (time.x == start) & (start > 0), time.x == end
        inside = self.at(np.where(first, time.log - 36, np.where(last, 36, w)), params)[0]
        return logs.overriding(
            pdf=lambda _: inside.pdf, hazard=lambda _: np.where(last, np.inf, inside.hazard)
        )

    def log_quantile(self, level: Logs, params: Params) -> Values:
        params = self.off_holes(params)
        odds = level.odds + np.zeros(np.broadcast_shapes(*map(np.shape, params.values())))
        if self.has_plateau:
            odds = np.where(odds >= self.ceiling(params).odds, np.inf, odds)
        if self.kind in "fh":
            odds = np.where(np.isfinite(odds) & (np.abs(odds) > _DEEPEST), np.nan, odds)
        w, doubt = self._as_typed._inverted(odds, params, 0.0)
        again = (doubt > _INTEGRATED) & (np.abs(odds) < _DEEPEST_MENDED)
        if self.kind in "FH" and again.any():
            mended, less = self._inverted(np.where(again, odds, np.nan), params, w)
            w, doubt = np.where(again, mended, w), np.where(again, less, doubt)
        w = np.where((doubt < TRUSTED + _RELATIVE * np.abs(odds)) | np.isinf(odds), w, np.nan)
        return self.support.log_time(w, params)

    @property
    def _as_typed(self) -> "Functions":
        """Without the integrals that mend a tail, which a search can seldom afford."""
        quick = copy(self)
        quick.mends = False
        return quick

    def _inverted(self, odds: Array, params: Params, guess: Values) -> tuple[Array, Values]:
        """The coordinates at these log odds, and the noise there."""
        doubt, last = np.zeros_like(odds), np.full_like(odds, np.nan)

        def at(w: Array) -> Logs:
            nonlocal doubt, last
            # A point that has stopped is not computed again.
            moved, last = np.isfinite(odds) & (w != last), w
            logs, noise = self.at(np.where(moved, w, np.nan), params, blank=False)
            # Past an overflow, the way back is towards the middle, or where the integral starts.
            beyond = np.inf if self.kind == "h" else np.where(np.abs(w) > 1, np.inf * w, np.nan)
            found = np.where(np.isnan(logs.odds), beyond, logs.odds)
            doubt = np.where(moved, np.where(np.isnan(logs.odds), np.inf, noise()), doubt)
            found = np.where(np.abs(found - odds) < np.minimum(doubt, 1), odds, found)
            hazard = logs.hazard + self.support.log_stretch(w, params)
            return Logs(odds=lambda _: found, cdf=lambda _: logs.cdf, hazard=lambda _: hazard)

        w = invert(at, odds, guess, _MOST_STEPS)
        return w, doubt

    def _far_out(self, tree: Node, params: Params, places: Array = FAR) -> list[Values]:
        params = {name: np.expand_dims(value, -1) for name, value in params.items()}
        log, noise = self.positive(Plain(places, params, self.support), tree)
        log = np.where(noise < 0.5, log, -np.inf) + np.zeros_like(places)
        return list(np.moveaxis(log, -1, 0))

    def ceiling(self, params: Params) -> Logs:
        params = self.off_holes(params)
        if self.kind == "h":
            near, far = self._far_out(self.rate, params)
            levels = (far + FAR[1] < near + FAR[0] - 1) | (far == -np.inf)
            parts = self.integrals(
                np.where(levels, 0.0, np.nan), params, [-1, 1] if np.any(levels) else [-1]
            )
            total = np.where(levels, log_add(parts[0].log, parts[-1].log), np.inf)
            return from_cumhazard(lambda: total)
        tree = self.tree if self.kind == "H" else self.survival
        *nearer, near, far = self._far_out(tree, params, np.array([20, 25, *FAR]))
        near, far = (
            np.where(np.isnan(far), *pair) for pair in zip(nearer, (near, far), strict=True)
        )
        levels = np.abs(far - near) < 1e-9
        if self.kind == "H":
            return from_cumhazard(lambda: np.where(levels, far, np.inf))
        return from_odds(np.where(levels, np.log(-np.expm1(far)) - far, np.inf))

    def tail_index(self, params: Params) -> Values:
        """From the rate far out, where a power of time is a straight line in the logs."""
        if self.support.end:
            return np.inf
        params = self.off_holes(params)
        places = FAR[0] * np.arange(1, 4)
        logs = self._far_out(self.rate, params, places)
        a, b, c = (log + place for log, place in zip(logs, places, strict=True))
        near, far = (
            (np.exp(b), np.exp(c)) if self.kind in "hH" else ((a - b) / FAR[0], (b - c) / FAR[0])
        )
        # Rounding must not let in the moment whose order is the index itself.
        index = np.where(far < 1.01 * near + 1e-300, np.maximum(far * (1 - 2e-9), 1e-9), np.inf)
        return (
            np.where(self.ceiling(params).sf > -np.inf, 0.0, index) if self.has_plateau else index
        )
