"""The laws that all others are built from."""

from dataclasses import replace

import numpy as np
from scipy import special

from lifetimes_core.arrays import Values
from lifetimes_core.distributions.incomplete import LARGE_SHAPE, log_gamma_logs, log_gamma_quantile
from lifetimes_core.distributions.law import (
    Anchor,
    Argument,
    Law,
    Params,
    getter,
    numerical_quantile,
)
from lifetimes_core.distributions.logs import (
    Logs,
    Time,
    from_cumhazard,
    from_normal_score,
    from_odds,
    from_tails,
    normal_score,
)
from lifetimes_core.distributions.logspace import (
    LOG_ROOT_TWO_PI,
    log_add,
    log_mills_ratio,
    patched,
)


def exponential(rate: Argument) -> Law:
    rate_of = getter(rate)

    def logs(t: Time, p: Params) -> Logs:
        lam = rate_of(p)
        log_lam = np.log(lam)
        return from_cumhazard(lambda: log_lam + t.log, lambda: log_lam).overriding(
            sf=lambda _: -lam * t.x
        )

    return Law(logs, lambda level, p: level.cumhazard - np.log(rate_of(p)))


def weibull(shape: Argument, scale: Argument) -> Law:
    shape_of, scale_of = getter(shape), getter(scale)

    def logs(t: Time, p: Params) -> Logs:
        k, log_scale = shape_of(p), np.log(scale_of(p))
        z = t.log - log_scale
        return from_cumhazard(lambda: k * z, lambda: (np.log(k) - log_scale) + (k - 1) * z)

    return Law(logs, lambda level, p: np.log(scale_of(p)) + level.cumhazard / shape_of(p))


def frechet(shape: Argument, scale: Argument) -> Law:
    shape_of, scale_of = getter(shape), getter(scale)

    def logs(t: Time, p: Params) -> Logs:
        k = shape_of(p)
        z = k * (np.log(scale_of(p)) - t.log)
        return from_cumhazard(lambda: z, lambda: np.log(k) - t.log + z).mirrored()

    def log_quantile(level: Logs, p: Params) -> Values:
        return np.log(scale_of(p)) - level.reversed_cumhazard / shape_of(p)

    return Law(logs, log_quantile, tail_index=shape_of)


def loglogistic(shape: Argument, scale: Argument) -> Law:
    shape_of, scale_of = getter(shape), getter(scale)

    def logs(t: Time, p: Params) -> Logs:
        k = shape_of(p)
        return from_odds(k * (t.log - np.log(scale_of(p))), lambda: np.log(k) - t.log)

    def log_quantile(level: Logs, p: Params) -> Values:
        return np.log(scale_of(p)) + level.odds / shape_of(p)

    return Law(logs, log_quantile, tail_index=shape_of)


def lognormal(sigma: Argument) -> Law:
    sigma_of = getter(sigma)

    def logs(t: Time, p: Params) -> Logs:
        s = sigma_of(p)
        return from_normal_score((t.log - p["mu"]) / s, lambda: -np.log(s) - t.log)

    anchor = Anchor("mu", logs, lambda t, level, p: t.log - sigma_of(p) * normal_score(level))
    return Law(logs, lambda level, p: p["mu"] + sigma_of(p) * normal_score(level), anchor=anchor)


def birnbaum_saunders() -> Law:
    def logs(t: Time, p: Params) -> Logs:
        half = (t.log - np.log(p["scale"])) / 2
        return from_normal_score(
            2 * np.sinh(half) / p["shape"],
            lambda: log_add(half, -half) - np.log(2 * p["shape"]) - t.log,
        )

    def log_quantile(level: Logs, p: Params) -> Values:
        return np.log(p["scale"]) + 2 * np.arcsinh(p["shape"] * normal_score(level) / 2)

    return Law(logs, log_quantile)


def gamma() -> Law:
    def logs(t: Time, p: Params) -> Logs:
        return log_gamma_logs(p["shape"], t.log - np.log(p["shape"] * p["scale"]), lambda: -t.log)

    def log_quantile(level: Logs, p: Params) -> Values:
        return np.log(p["shape"] * p["scale"]) + log_gamma_quantile(p["shape"], level)

    # Past a large shape quantiles are slow, and the law does little but narrow.
    def capped(p: Params) -> tuple[Values, Values]:
        k = np.minimum(p["shape"], LARGE_SHAPE)
        return k, np.sqrt(k / p["shape"])

    def level(t: Time, p: Params) -> Logs:
        k, width = capped(p)
        return log_gamma_logs(k, (t.log - np.log(p["shape"] * p["scale"])) / width, lambda: -t.log)

    def scale(t: Time, target: Logs, p: Params) -> Values:
        k, width = capped(p)
        return np.exp(t.log - width * log_gamma_quantile(k, target)) / p["shape"]

    return Law(logs, log_quantile, anchor=Anchor("scale", level, scale))


def _either(first: Values, one: Logs, other: Logs) -> Logs:
    return Logs(
        cdf=lambda _: np.where(first, one.cdf, other.cdf),
        sf=lambda _: np.where(first, one.sf, other.sf),
        pdf=lambda _: np.where(first, one.pdf, other.pdf),
        hazard=lambda _: np.where(first, one.hazard, other.hazard),
    )


def generalized_gamma() -> Law:
    def off_zero(p: Params) -> Values:
        # At this q the law is its lognormal limit to the last digit.
        return np.where(np.abs(p["q"]) < 1e-20, 1e-20, p["q"])

    def logs(t: Time, p: Params) -> Logs:
        q = off_zero(p)
        power = q / p["sigma"]
        inner = log_gamma_logs(
            1 / (q * q), power * (t.log - p["mu"]), lambda: np.log(np.abs(power)) - t.log
        )
        return _either(q > 0, inner, inner.mirrored())

    def log_quantile(level: Logs, p: Params) -> Values:
        q = off_zero(p)
        v = log_gamma_quantile(1 / (q * q), _either(q > 0, level, level.mirrored()))
        return p["mu"] + p["sigma"] * v / q

    def tail_index(p: Params) -> Values:
        return np.where(p["q"] < 0, -1 / (off_zero(p) * p["sigma"]), np.inf)

    similar = lognormal(lambda p: p["sigma"] * np.hypot(1, p["q"]))
    return Law(logs, log_quantile, tail_index, similar.anchor)


def _log_mills_gap_far(a: Values, gap: Values) -> Values:
    """log(M(a) − M(a + gap)) for the Mills ratio M, by its series for large a."""
    growth = np.log1p(gap / a)
    terms = (
        factor * a ** (-2.0 * i) * -np.expm1(-(2 * i + 1) * growth)
        for i, factor in enumerate((1, -1, 3, -15, 105, -945))
    )
    return np.log(sum(terms)) - np.log(a)


def inverse_gaussian() -> Law:
    def logs(t: Time, p: Params) -> Logs:
        log_r = (np.log(p["shape"]) - t.log) / 2
        r, centre = np.exp(log_r), np.exp(log_r + t.log - np.log(p["mean"]))
        a, b = centre - r, centre + r
        normal = -a * a / 2 - LOG_ROOT_TWO_PI

        def mills_gap() -> Values:
            first = log_mills_ratio(a)
            plain = first + np.log(-np.expm1(log_mills_ratio(b) - first))
            return patched(plain, a > 40, _log_mills_gap_far, a, 2 * r)

        def tails() -> tuple[Values, Values]:
            return log_add(special.log_ndtr(a), normal + log_mills_ratio(b)), normal + mills_gap()

        return from_tails(tails, lambda: normal + log_r - t.log).overriding(
            hazard=lambda s: np.where(a > 0, log_r - t.log - mills_gap(), s.pdf - s.sf)
        )

    similar = exponential(lambda p: 1 / p["mean"]).anchored_by_scale("mean", 1)
    return Law(
        logs,
        numerical_quantile(logs, lambda p: np.log(p["mean"])),
        anchor=similar.anchor,
        searches_for_quantiles=True,
    )


def weibull_with_threshold() -> Law:
    plain = weibull("shape", "scale")

    def since_threshold(t: Time, p: Params) -> Time:
        x = np.maximum(t.x - p["threshold"], 0)
        return Time(x, np.where(p["threshold"] == 0, t.log, np.log(x)))

    def logs(t: Time, p: Params) -> Logs:
        return plain.logs(since_threshold(t, p), p)

    def log_quantile(level: Logs, p: Params) -> Values:
        return log_add(plain.log_quantile(level, p), np.log(p["threshold"]))

    def scale(t: Time, level: Logs, p: Params) -> Values:
        return np.exp(since_threshold(t, p).log - level.cumhazard / p["shape"])

    return Law(logs, log_quantile, anchor=Anchor("scale", logs, scale), threshold="threshold")


_FIRST, _SECOND = weibull("shape1", "scale1"), weibull("shape2", "scale2")


def _between_scales(p: Params) -> Values:
    return (np.log(p["scale1"]) + np.log(p["scale2"])) / 2


def additive_weibull() -> Law:
    def logs(t: Time, p: Params) -> Logs:
        one, two = _FIRST.logs(t, p), _SECOND.logs(t, p)
        return from_cumhazard(
            lambda: log_add(one.cumhazard, two.cumhazard), lambda: log_add(one.hazard, two.hazard)
        )

    law = Law(
        logs,
        numerical_quantile(logs, _between_scales),
        parts=(_FIRST, _SECOND),
        searches_for_quantiles=True,
    )
    return replace(
        law, attribution=lambda t, p: _FIRST.logs(t, p).hazard - _SECOND.logs(t, p).hazard
    )


def weibull_mixture() -> Law:
    def logs(t: Time, p: Params) -> Logs:
        one, two = _FIRST.logs(t, p), _SECOND.logs(t, p)
        first, second = np.log(p["weight"]), np.log1p(-p["weight"])

        def mixed(a: Values, b: Values) -> Values:
            return log_add(first + a, second + b)

        def hazard(_: Logs) -> Values:
            # Where both survival functions underflow, the slower part is all that is left.
            lead = one.sf - two.sf
            lead = np.where(
                np.isnan(lead), np.copysign(np.inf, two.cumhazard - one.cumhazard), lead
            )
            survivors = from_odds(first - second + lead)
            return log_add(survivors.cdf + one.hazard, survivors.sf + two.hazard)

        return from_tails(
            lambda: (mixed(one.cdf, two.cdf), mixed(one.sf, two.sf)),
            lambda: mixed(one.pdf, two.pdf),
        ).overriding(hazard=hazard)

    def attribution(t: Time, p: Params) -> Values:
        return special.logit(p["weight"]) + _FIRST.logs(t, p).pdf - _SECOND.logs(t, p).pdf

    def membership(t: Time, p: Params) -> Values:
        return special.logit(p["weight"]) + _FIRST.logs(t, p).sf - _SECOND.logs(t, p).sf

    law = Law(
        logs,
        numerical_quantile(logs, _between_scales),
        parts=(_FIRST, _SECOND),
        searches_for_quantiles=True,
    )
    return replace(law, attribution=attribution, membership=membership)
