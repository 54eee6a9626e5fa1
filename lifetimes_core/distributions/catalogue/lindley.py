"""The Lindley and Ramos-Louzada groups: mixtures of an exponential and a gamma life."""

from dataclasses import replace
from functools import partial

import numpy as np

from lifetimes_core.arrays import Values
from lifetimes_core.distributions import baselines
from lifetimes_core.distributions.catalogue.classical import NEARLY_ZERO
from lifetimes_core.distributions.generators import generate
from lifetimes_core.distributions.law import Anchor, Argument, Law, Params, getter
from lifetimes_core.distributions.logs import Logs, Time, from_cumhazard
from lifetimes_core.distributions.logspace import log_add
from lifetimes_core.distributions.model import Model, SubModel
from lifetimes_core.distributions.parameters import FRACTION, Domain, Parameter
from lifetimes_core.distributions.transforms import gamma_mixture, odds_power, sf_power

FAMILY = "Lindley and Ramos-Louzada"
_model = partial(Model, family=FAMILY, unit_free=False)
_generate = partial(generate, family=FAMILY)
_LOG_2 = np.log(2)


def _power_lindley(rate: str, power: Argument) -> Law:
    power_of = getter(power)

    # With y = x^power and s = λ(y + 2), the cumulative hazard is close to y/(y + 2) · s²/(2 + s),
    # which can be solved for λ.
    def level(t: Time, p: Params) -> Logs:
        log_y = power_of(p) * t.log
        width = log_add(log_y, _LOG_2)
        log_s = np.log(p[rate]) + width
        return from_cumhazard(lambda: log_y - width + 2 * log_s - log_add(log_s, _LOG_2))

    def solve(t: Time, target: Logs, p: Params) -> Values:
        log_y = power_of(p) * t.log
        width = log_add(log_y, _LOG_2)
        log_k = target.cumhazard - log_y + width
        return np.exp(log_add(log_k, (log_k + log_add(log_k, 3 * _LOG_2)) / 2) - _LOG_2 - width)

    law = gamma_mixture(sf_power(baselines.weibull(power, 1.0), rate), rate, 1.0)
    return replace(law, anchor=Anchor(rate, level, solve))


def _two_parameter_lindley() -> Law:
    """A Lindley of rate a/α in the time αx, which lends it that law's anchor."""
    plain = _power_lindley("lam", 1.0).anchor
    assert plain is not None

    def clock(t: Time, p: Params) -> Time:
        return Time.from_log(t.log + np.log(p["alpha"]))

    anchor = Anchor(
        "a",
        lambda t, p: plain.level(clock(t, p), {"lam": p["a"] / p["alpha"]}),
        lambda t, target, p: p["alpha"] * plain.solve(clock(t, p), target, {}),
    )
    return replace(gamma_mixture(baselines.exponential("a"), "a", "alpha"), anchor=anchor)


def _ramos_louzada(power: Argument) -> Law:
    power_of = getter(power)

    # λ = 2 cosh(v) is about x^α/H when it is large, and folds smoothly at its bound of 2.
    def reach(t: Time, p: Params) -> Values:
        return power_of(p) * np.maximum(t.log, 0)

    anchor = Anchor(
        "lam",
        lambda t, p: from_cumhazard(lambda: reach(t, p) - np.arccosh(p["lam"] / 2)),
        lambda t, target, p: 2 * np.cosh(reach(t, p) - target.cumhazard),
    )
    clock = sf_power(baselines.weibull(power, 1.0), lambda p: 1 / p["lam"])
    return replace(gamma_mixture(clock, lambda p: p["lam"] - 2, 1.0), anchor=anchor)


def _lindley_rate(name: str) -> Parameter:
    return Parameter(name, "Larger values shorten life.", 1.0)


def _time_power(name: str) -> Parameter:
    meaning = "Power of time: from 1 up the hazard rises; below 1 it falls in the end."
    return Parameter(name, meaning, 1.5, (0.1, 6.0))


LINDLEY = _model(
    "lindley",
    "Lindley",
    (_lindley_rate("lam"),),
    _power_lindley("lam", 1.0),
    (
        r"F(x) = 1-\left(1+\frac{<lam> x}{1+<lam>}\right)e^{-<lam> x}",
        r"f(x) = \frac{<lam>^2}{1+<lam>}\,(1+x)\, e^{-<lam> x}",
    ),
    origin="Dennis Lindley devised it in 1958, in an argument about Bayesian inference. Ghitany "
    "and others revived it in 2008 for waiting times at a bank.",
)

POWER_LINDLEY = _model(
    "power_lindley",
    "Power Lindley",
    (_lindley_rate("lam"), _time_power("beta")),
    _power_lindley("lam", "beta"),
    (
        r"F(x) = 1-\left(1+\frac{<lam> x^<beta>}{1+<lam>}\right)e^{-<lam> x^<beta>}",
        r"f(x) = \frac{<beta><lam>^2}{1+<lam>}\left(1+x^<beta>\right)x^{<beta>-1}\,"
        r"e^{-<lam> x^<beta>}",
    ),
    sub_models=(SubModel(LINDLEY, "β = 1", {"beta": 1.0}),),
    note="The geometric-process paper writes α for the power β.",
    origin="Ghitany and others (2013) raised a Lindley lifetime to a power, and fitted it to "
    "fibre strengths. It is also used for the gaps between a machine's repairs.",
)

GENERALIZED_LINDLEY = _generate(
    "exponentiated",
    LINDLEY,
    name="generalized_lindley",
    title="Generalized Lindley",
    order=("lam", "alpha"),
    origin="Nadarajah and others (2011) raised the Lindley's CDF to a power, as an alternative to "
    "the gamma, lognormal and Weibull for lifetimes.",
)
_ALPHA_AS_B = {"b": lambda p: p["alpha"]}

EPL = _generate(
    "exponentiated",
    POWER_LINDLEY,
    {"alpha": "b"},
    name="epl",
    title="Exponentiated power Lindley (EPL)",
    short_title="EPL",
    order=("lam", "beta", "b"),
    more_sub_models=(SubModel(GENERALIZED_LINDLEY, "β = 1", {"beta": 1.0, **_ALPHA_AS_B}),),
    origin="The power Lindley with its CDF raised to a power, which adds bathtubs and peaks. It "
    "is the step between that model and the EG-PL.",
)

EGL = _generate(
    "eg",
    LINDLEY,
    name="egl",
    title="Exponentiated generalized Lindley (EG-L)",
    short_title="EG-L",
    order=("lam", "a", "b"),
    more_sub_models=(SubModel(GENERALIZED_LINDLEY, "a = 1", {"a": 1.0, **_ALPHA_AS_B}),),
    origin="The exponentiated generalized family laid over the Lindley. The EG-PL paper fits it "
    "to repair times and car prices, to test whether a power of time is needed.",
)

EGPL = _generate(
    "eg",
    POWER_LINDLEY,
    name="egpl",
    title="Exponentiated generalized power Lindley (EG-PL)",
    short_title="EG-PL",
    order=("lam", "beta", "a", "b"),
    more_sub_models=(
        SubModel(EGL, "β = 1", {"beta": 1.0}),
        SubModel(EPL, "a = 1", {"a": 1.0}),
        SubModel(GENERALIZED_LINDLEY, "β = 1, a = 1", {"beta": 1.0, "a": 1.0, **_ALPHA_AS_B}),
        SubModel(LINDLEY, "β = 1, a = 1, b = 1", {"beta": 1.0, "a": 1.0, "b": 1.0}),
    ),
    source="MirMostafaee, Alizadeh, Altun and Nadarajah (2019)",
    origin="MirMostafaee and others (2019) gave the power Lindley two more powers, for early and "
    "late life. They fitted it to repair times and car prices.",
)

WPL = _generate(
    "weibull_g",
    POWER_LINDLEY,
    name="wpl",
    title="Weibull power Lindley (W-PL)",
    short_title="W-PL",
    order=("lam", "beta", "a", "b"),
    origin="The Weibull-G family laid over the power Lindley. It is the four-parameter rival in "
    "the EG-PL paper, on repair times and car prices.",
)

_TWO_PARAMETER_LINDLEY = _model(
    "two_parameter_lindley",
    "Two-parameter Lindley",
    (
        Parameter("alpha", "Larger values, relative to a, lower the early hazard.", time_power=-1),
        Parameter("a", "Rate: larger values shorten life.", 1.0, time_power=-1),
    ),
    _two_parameter_lindley(),
    (
        r"F(x) = 1-\left(1+\frac{<alpha><a> x}{<alpha>+<a>}\right)e^{-<a> x}",
        r"f(x) = \frac{<a>^2}{<alpha>+<a>}\,(1+<alpha> x)\, e^{-<a> x}",
    ),
    unit_free=True,
)

TTL = _generate(
    "transmuted",
    _TWO_PARAMETER_LINDLEY,
    name="ttl",
    title="Transmuted two-parameter Lindley",
    short_title="Transmuted Lindley",
    order=("alpha", "a", "lam"),
    sub_models=(
        SubModel(LINDLEY, "α = 1, λ = 0", {"alpha": 1.0, "a": lambda p: p["lam"], "lam": 0.0}),
    ),
    origin="A two-parameter Lindley, skewed towards the longer or the shorter of two lives. The "
    "GRL paper tries it on leukaemia survival and earthquake distances.",
)

LINDLEY_GEOMETRIC = _model(
    "lindley_geometric",
    "Lindley geometric",
    (
        Parameter("alpha", "Larger values add early failures.", 0.5, (0.01, 0.99), FRACTION),
        _lindley_rate("a"),
    ),
    odds_power(_power_lindley("a", 1.0), 1.0, lambda p: 1 - p["alpha"]),
    (
        r"F(x) = \frac{1-z}{1-<alpha> z},\quad z = \left(1+\frac{<a> x}{1+<a>}\right)e^{-<a> x}",
        r"f(x) = \frac{(1-<alpha>)\,<a>^2(1+x)\, e^{-<a> x}}{(1+<a>)(1-<alpha> z)^2}",
    ),
    sub_models=(
        SubModel(LINDLEY, "α → 0", {"alpha": NEARLY_ZERO, "a": lambda p: p["lam"]}, "edge"),
    ),
    origin="The shortest of a random number of Lindley lives, as for a part with an unknown "
    "number of flaws. The GRL paper tries it on leukaemia survival.",
)

_AT_LEAST_TWO = Parameter(
    "lam",
    "Larger values lengthen the longest lives and bring it closer to a Weibull.",
    3.0,
    (2.0, 50.0),
    Domain(2, np.inf, closed=True),
)

RAMOS_LOUZADA = _model(
    "ramos_louzada",
    "Ramos-Louzada",
    (_AT_LEAST_TWO,),
    _ramos_louzada(1.0),
    (
        r"F(x) = 1-\frac{<lam>-1+x/<lam>}{<lam>-1}\, e^{-x/<lam>}",
        r"f(x) = \frac{<lam>-2+x/<lam>}{<lam>(<lam>-1)}\, e^{-x/<lam>}",
    ),
    origin="Ramos and Louzada (2019) mixed an exponential and a gamma life under one parameter, "
    "for data with failures at the very start.",
)

GRL = _model(
    "grl",
    "Generalized Ramos-Louzada (GRL)",
    (_AT_LEAST_TWO, _time_power("alpha")),
    _ramos_louzada("alpha"),
    (
        r"F(x) = 1-\frac{<lam>-1+z}{<lam>-1}\, e^{-z},\quad z = x^<alpha>/<lam>",
        r"f(x) = \frac{<alpha>\, x^{<alpha>-1}(<lam>-2+z)}{<lam>(<lam>-1)}\, e^{-z}",
        r"h(x) = \frac{<alpha>\, x^{<alpha>-1}(<lam>-2+z)}{<lam>(<lam>-1+z)}",
    ),
    short_title="GRL",
    sub_models=(SubModel(RAMOS_LOUZADA, "α = 1", {"alpha": 1.0}),),
    source="The generalized Ramos-Louzada paper",
    origin="The Ramos-Louzada with time raised to a power, so that its hazard can fall too. Its "
    "paper fits leukaemia survival and distances to earthquakes.",
)

MODELS = (
    LINDLEY,
    POWER_LINDLEY,
    GENERALIZED_LINDLEY,
    EPL,
    EGL,
    EGPL,
    WPL,
    TTL,
    LINDLEY_GEOMETRIC,
    RAMOS_LOUZADA,
    GRL,
)
