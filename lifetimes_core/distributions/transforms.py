"""Ways to turn one law into another. Each is a map of probabilities, with its inverse."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from lifetimes_core.arrays import Values
from lifetimes_core.distributions.incomplete import (
    beta_logs,
    beta_quantile,
    rough_beta_logs,
    rough_beta_quantile,
)
from lifetimes_core.distributions.law import Anchor, Argument, Law, Params, getter
from lifetimes_core.distributions.logs import Logs, Time, from_cumhazard, from_odds, from_tails
from lifetimes_core.distributions.logspace import (
    log1mexp,
    log1p_remainder,
    log_add,
    log_decay_average,
    log_softplus,
    softplus,
)

# Past this log S of the base, log f − log S has lost digits and the hazard is at its asymptote.
_FAR_TAIL = -1e4


@dataclass(frozen=True)
class Transform:
    """Call it with a law and its arguments to get the new law."""

    forward: Callable[..., Logs]
    inverse: Callable[..., Logs]
    # In the far tail the new S is proportional to the old S to this power.
    tail_power: Callable[..., Values] = lambda *_: 1.0
    gives_hazard: bool = False
    # Whether some units may never fail, though all do under the base.
    leaves_survivors: bool = False
    # A likeness with a quicker inverse, which is all that an anchor needs.
    rough: "Transform | None" = None

    def __call__(self, base: Law, *arguments: Argument) -> Law:
        getters = [getter(argument) for argument in arguments]

        def values(p: Params) -> list[Values]:
            return [get(p) for get in getters]

        def logs(t: Time, p: Params) -> Logs:
            inner = base.logs(t, p)
            outer = self.forward(inner, *values(p))
            outer.recipes["noise"] = lambda _: inner.noise
            if self.gives_hazard:
                return outer

            def hazard(own: Logs) -> Values:
                asymptote = np.log(self.tail_power(*values(p))) + inner.hazard
                return np.where(inner.sf < _FAR_TAIL, asymptote, own.pdf - own.sf)

            return outer.overriding(hazard=hazard)

        def carried(anchor: Anchor) -> Anchor:
            like = self.rough or self
            return Anchor(
                anchor.parameter,
                lambda t, p: like.forward(anchor.level(t, p), *values(p)),
                lambda t, level, p: anchor.solve(t, like.inverse(level, *values(p)), p),
                anchor.rough,
            )

        def log_quantile(level: Logs, p: Params) -> Values:
            found = base.log_quantile(self.inverse(level, *values(p)), p)
            if self.leaves_survivors:
                return np.where(level.sf <= ceiling(p).sf, np.inf, found)
            return found

        def tail_index(p: Params) -> Values:
            index, power = base.tail_index(p), self.tail_power(*values(p))
            return np.where((index == 0) | (power == 0), 0.0, index * power)

        def ceiling(p: Params) -> Logs:
            inner = base.at_infinity(p)
            outer = self.forward(inner, *values(p))
            if self.leaves_survivors:
                return outer
            return from_odds(np.where(inner.sf == -np.inf, np.inf, outer.odds))

        return replace(
            base,
            logs=logs,
            log_quantile=log_quantile,
            tail_index=tail_index,
            anchor=carried(base.anchor) if base.anchor else None,
            ceiling=ceiling if base.ceiling or self.leaves_survivors else None,
        )


def _sf_power(g: Logs, a: Values) -> Logs:
    return from_cumhazard(lambda: np.log(a) + g.cumhazard, lambda: np.log(a) + g.hazard).overriding(
        sf=lambda _: a * g.sf
    )


def _cdf_power(g: Logs, a: Values) -> Logs:
    return _sf_power(g.mirrored(), a).mirrored()


# S = (1 − G)^a, and F = G^a.
sf_power = Transform(_sf_power, lambda f, a: _sf_power(f, 1 / a), lambda a: a, gives_hazard=True)
cdf_power = Transform(_cdf_power, lambda f, a: _cdf_power(f, 1 / a))

# F/S = (G/(1 − G))^power / divisor.
odds_power = Transform(
    lambda g, power, divisor: from_odds(
        power * g.odds - np.log(divisor), lambda: np.log(power) + g.hazard - g.cdf
    ),
    lambda f, power, divisor: from_odds((f.odds + np.log(divisor)) / power),
    lambda power, _: power,
    gives_hazard=True,
)

# −log S = a (G/(1 − G))^b.
odds_as_cumhazard = Transform(
    lambda g, a, b: from_cumhazard(
        lambda: np.log(a) + b * g.odds,
        lambda: np.log(a * b) + g.hazard + (b - 1) * g.cdf - b * g.sf,
    ),
    lambda f, a, b: from_odds((f.cumhazard - np.log(a)) / b),
    lambda *_: np.inf,
    gives_hazard=True,
)

# F = I_G(a, b).
incomplete_beta = Transform(
    beta_logs, beta_quantile, lambda _, b: b, rough=Transform(rough_beta_logs, rough_beta_quantile)
)


def _unit_tilt(g: Logs, c: Values) -> Logs:
    """For c = ±1 nothing overflows, so plain probabilities serve, at half the cost."""
    below = -np.expm1(g.sf)

    def sides(_: Logs) -> tuple[Values, Values, Values]:
        left = below < 0.5
        exponent = np.where(left, c * below, -c * np.exp(g.sf))
        norm = np.where(left, np.expm1(c), np.expm1(-c))
        tail = np.expm1(exponent) / norm
        near = np.log(tail)
        if np.any(underflow := tail < 1e-290):
            near = np.where(underflow, np.minimum(g.cdf, g.sf) - np.log(np.abs(norm)), near)
        return left, near, np.log1p(-tail)

    return Logs(
        shared=sides,
        cdf=lambda s: np.where(*s.shared),
        sf=lambda s: np.where(~s.shared[0], *s.shared[1:]),
        pdf=lambda _: g.pdf + c * below + np.log(c / np.expm1(c)),
    )


def _tilt(g: Logs, c: Values) -> Logs:
    size = np.abs(c)
    norm = log_decay_average(size)

    def tails() -> tuple[Values, Values]:
        below, above = np.exp(g.cdf), np.exp(g.sf)
        return (
            g.cdf + log_decay_average(size * below) - norm - np.maximum(c, 0) * above,
            g.sf + log_decay_average(size * above) - norm + np.minimum(c, 0) * below,
        )

    def pdf() -> Values:
        above = np.exp(g.sf)
        return g.pdf - norm - size * np.where(c > 0, above, -np.expm1(g.sf))

    return from_tails(tails, pdf)


def _untilt(f: Logs, c: Values) -> Logs:
    size = np.maximum(np.abs(c), 1e-30)
    log_size = np.log(size)
    gain = log_size + log_decay_average(size)

    def side(near: Values, far: Values, c: Values) -> Values:
        shift = np.where(c > 0, c, -log_add(far, near + c))
        return log_softplus(near + gain + shift) - log_size

    return from_tails(lambda: (side(f.cdf, f.sf, c), side(f.sf, f.cdf, -c)))


# F = (e^{cG} − 1)/(e^c − 1).
exponential_tilt = Transform(_tilt, _untilt)
unit_tilt = Transform(_unit_tilt, _untilt)


def _transmute(g: Logs, lam: Values) -> Logs:
    def early() -> Values:
        return np.log1p(lam) + g.sf

    def late() -> Values:
        return np.log1p(-lam) + g.cdf

    return from_tails(
        lambda: (g.cdf + log_add(g.cdf, early()), g.sf + log_add(g.sf, late())),
        lambda: g.pdf + log_add(early(), late()),
    )


def _untransmute(f: Logs, lam: Values) -> Logs:
    early, late = np.log1p(lam), np.log1p(-lam)
    root = log_add(2 * early + f.sf, 2 * late + f.cdf) / 2
    return from_odds(f.odds - log_add(early, root) + log_add(late, root))


# F = (1 + λ)G − λG².
transmute = Transform(_transmute, _untransmute, lambda lam: np.where(lam == 1, 2.0, 1.0))


def _mix(g: Logs, single: Values, double: Values) -> Logs:
    w = double / (single + double)
    log_w, log_rest = np.log(w), np.log(single / (single + double))

    def weight() -> Values:
        return log_add(log_rest, log_w + g.cumhazard)

    def cumhazard() -> Values:
        z = -w * g.sf
        near = log_add(log_rest, 2 * log_w + g.cumhazard + np.log(log1p_remainder(z)))
        return g.cumhazard + np.where(np.isinf(z), 0, near)

    return from_cumhazard(
        cumhazard, lambda: g.hazard + (weight() - log_add(0.0, log_w + g.cumhazard))
    ).overriding(pdf=lambda _: g.pdf + weight())


def _unmix(f: Logs, single: Values, double: Values) -> Logs:
    # This is Lambert's W₋₁, found here in logarithms because its argument underflows for small
    # weights and loses every digit near F = 0. Log H against log t has a slope between 1 and 2,
    # so five Newton steps from a Padé start reach full precision everywhere.
    target, log_rest = f.cumhazard, np.log(single / (single + double))
    log_w = np.log(double / (single + double))
    early = (
        np.log(2)
        + target
        - log_add(log_rest, log_add(2 * log_rest, np.log(2) + log_w + target) / 2)
    )
    log_t = np.where(target > 2, target, early)
    for _ in range(5):
        at = _mix(_unit_exponential(log_t), single, double)
        log_t = log_t - (at.cumhazard - target) * np.exp(at.cumhazard - at.hazard - log_t)
    return _unit_exponential(log_t)


def _unit_exponential(log_t: Values) -> Logs:
    return from_cumhazard(lambda: log_t, lambda: 0.0)


def _rough_mix(g: Logs, single: Values, double: Values) -> Logs:
    """A ratio of polynomials in t that agrees with `_mix` at both ends."""
    rest, log_half = np.log(single / (single + double)), np.log(double / (single + double) / 2)
    grown = log_half + g.cumhazard
    return from_cumhazard(lambda: g.cumhazard + log_add(rest, grown) - softplus(grown))


def _rough_unmix(f: Logs, single: Values, double: Values) -> Logs:
    w = double / (single + double)
    half = w * -f.sf / 2
    lead = single / (single + double) - half
    size = np.abs(lead) + np.sqrt(lead * lead + 4 * half)
    return _unit_exponential(np.where(lead > 0, f.cumhazard - np.log(size / 2), np.log(size / w)))


# In the time t = −log(1 − G), a mixture of Exp(1) and Gamma(2) in the ratio single : double.
gamma_mixture = Transform(
    _mix, _unmix, gives_hazard=True, rough=Transform(_rough_mix, _rough_unmix)
)


def _cure(g: Logs, cured: Values) -> Logs:
    never, ever = np.log(cured), np.log1p(-cured)

    def sf(s: Logs) -> Values:
        return np.where(s.cdf < -1, np.log1p(-np.exp(s.cdf)), log_add(never, ever + g.sf))

    def hazard(_: Logs) -> Values:
        # The base's hazard, times the share of the survivors that can still fail.
        diluted = np.where(g.sf == -np.inf, -np.inf, g.hazard - softplus(never - ever - g.sf))
        return np.where(cured == 0, g.hazard, diluted)

    return Logs(
        cdf=lambda _: ever + g.cdf,
        sf=sf,
        pdf=lambda _: ever + np.where(g.sf == -np.inf, -np.inf, g.pdf),
        hazard=hazard,
    )


def _uncure(f: Logs, cured: Values) -> Logs:
    never, ever = np.log(cured), np.log1p(-cured)
    return from_tails(
        lambda: (np.minimum(f.cdf - ever, 0), f.sf + log1mexp(np.fmin(never - f.sf, 0)) - ever)
    )


# F = (1 − cured) G.
cure = Transform(
    _cure,
    _uncure,
    lambda cured: np.where(cured > 0, 0.0, 1.0),
    gives_hazard=True,
    leaves_survivors=True,
)


def _share_of_total(f: Logs, total: Values) -> Logs:
    cdf = np.minimum(f.cumhazard - np.log(total), 0)
    return Logs(cdf=lambda _: cdf, sf=lambda _: log1mexp(cdf))


# −log S = total × G.
cdf_as_cumhazard = Transform(
    lambda g, total: from_cumhazard(lambda: np.log(total) + g.cdf, lambda: np.log(total) + g.pdf),
    _share_of_total,
    lambda _: 0.0,
    gives_hazard=True,
    leaves_survivors=True,
)
