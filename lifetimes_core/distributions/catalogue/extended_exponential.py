"""The OEHLE distribution, and the extensions of the exponential that the papers compare."""

from functools import partial
from typing import Any

from lifetimes_core.distributions import baselines
from lifetimes_core.distributions.catalogue.classical import (
    EXPONENTIAL,
    LOMAX,
    NADARAJAH_HAGHIGHI,
    NEARLY_ZERO,
    exponential_model,
)
from lifetimes_core.distributions.generators import generate
from lifetimes_core.distributions.model import Model, SubModel
from lifetimes_core.distributions.parameters import Parameter, rate_parameter
from lifetimes_core.distributions.transforms import (
    cdf_power,
    exponential_tilt,
    gamma_mixture,
    odds_power,
    sf_power,
)

FAMILY = "Extended exponential"
_model = partial(Model, family=FAMILY)
_generate = partial(generate, family=FAMILY)


def _named(name: str, title: str) -> dict[str, Any]:
    """For models known by their initials."""
    return {"name": name, "title": f"{title} ({name.upper()})", "short_title": name.upper()}


def _tilt(name: str) -> Parameter:
    return Parameter(name, "Tilt: larger values lower the early hazard.", 3.0, (0.01, 100.0))


OEHLE = _generate(
    "oehl",
    exponential_model("theta"),
    **_named("oehle", "Odd exponentiated half-logistic exponential"),
    source="Aldahlan and Afify (2020)",
    origin="Afify and others built it on the odds of an exponential life, for rising hazards and "
    "bathtubs. Aldahlan and Afify (2020) compared its estimators on fibre strengths.",
)

EXPONENTIATED_EXPONENTIAL = _generate(
    "exponentiated",
    EXPONENTIAL,
    name="exponentiated_exponential",
    title="Exponentiated exponential",
    origin="The longest of several exponential lives, as in a parallel system. Gupta and Kundu "
    "(1999) offered it as a gamma with simpler formulas.",
)

GIE = _model(
    **_named("gie", "Generalized inverted exponential"),
    parameters=(
        Parameter(
            "alpha", "Multiplies the hazard: smaller gives a heavier tail.", 3.0, (0.3, 30.0)
        ),
        Parameter("lam", "Scale: doubling it doubles every lifetime.", 1.0, time_power=1),
    ),
    law=sf_power(baselines.frechet(1.0, "lam"), "alpha").anchored_by_scale("lam", 1),
    formula_templates=(
        r"F(x) = 1-\left(1-e^{-<lam>/x}\right)^<alpha>",
        r"f(x) = \frac{<alpha><lam>}{x^2}\, e^{-<lam>/x}\left(1-e^{-<lam>/x}\right)^{<alpha>-1}",
    ),
    origin="Abouammoh and Alshingiti (2009) extended the reciprocal of an exponential life. It is "
    "used for life tests in which the risk peaks and the tail is long.",
)

MOE = _generate(
    "marshall_olkin",
    EXPONENTIAL,
    {"theta": "alpha"},
    **_named("moe", "Marshall-Olkin exponential"),
    origin="Marshall and Olkin (1997) took the first or last of a random number of exponential "
    "lives. It suits a hazard that moves from one level to another.",
)
APE = _generate(
    "alpha_power",
    EXPONENTIAL,
    **_named("ape", "Alpha power exponential"),
    origin="Mahdavi and Kundu (2017) tilted the exponential with one more parameter, and fitted "
    "it to the gaps between coal-mining disasters.",
)
GDUSE = _generate(
    "dus",
    EXPONENTIATED_EXPONENTIAL,
    **_named("gduse", "Generalized DUS exponential"),
    origin="Maurya and others (2017) applied the DUS transformation to the exponentiated "
    "exponential. The GKM paper uses it as a rival on five data sets.",
)

BETA_EXPONENTIAL = _generate(
    "beta",
    EXPONENTIAL,
    name="beta_exponential",
    title="Beta exponential",
    more_sub_models=(
        SubModel(EXPONENTIATED_EXPONENTIAL, "b = 1", {"a": lambda p: p["alpha"], "b": 1.0}),
    ),
    origin="Nadarajah and Kotz (2006) generalized the time of the k-th failure among n "
    "exponential lives. It behaves much like a gamma.",
)

BGE = _generate(
    "beta",
    EXPONENTIATED_EXPONENTIAL,
    **_named("bge", "Beta generalized exponential"),
    order=("a", "b", "lam", "alpha"),
    # At b = 1 only the product aα matters, so the usual test does not apply.
    sub_models=(
        SubModel(BETA_EXPONENTIAL, "α = 1", {"alpha": 1.0}),
        SubModel(EXPONENTIATED_EXPONENTIAL, "a = 1, b = 1", {"a": 1.0, "b": 1.0}, "irregular"),
    ),
    origin="Barreto-Souza and others (2010) laid the beta family over the exponentiated "
    "exponential, and fitted it to the strength of glass fibres.",
)

_MOE_TILT_AS_THETA = SubModel(MOE, "α = 1", {"alpha": 1.0, "theta": lambda p: p["alpha"]})

HEE = _model(
    **_named("hee", "Harris extended exponential"),
    parameters=(
        Parameter("alpha", "Larger values make the hazard reach its final level sooner."),
        rate_parameter(),
        _tilt("theta"),
    ),
    law=sf_power(
        odds_power(baselines.exponential(lambda p: p["alpha"] * p["lam"]), 1.0, "theta"),
        lambda p: 1 / p["alpha"],
    ).anchored_by_scale("lam", -1),
    formula_templates=(
        r"F(x) = 1-\left[\frac{<theta>\, e^{-<alpha><lam> x}}"
        r"{1-(1-<theta>)\, e^{-<alpha><lam> x}}\right]^{1/<alpha>}",
        r"h(x) = \frac{<lam>}{1-(1-<theta>)\, e^{-<alpha><lam> x}}",
    ),
    sub_models=(_MOE_TILT_AS_THETA,),
    note="The same family as OLE in other parameters, so their likelihoods tie.",
    origin="Pinho and others extended the Marshall-Olkin exponential with Harris's branching "
    "process. The OEHLE paper tries it on fibre strengths.",
)

OLE = _model(
    **_named("ole", "Odd Lomax exponential"),
    parameters=(
        Parameter("alpha", "Multiplies the hazard at every age."),
        _tilt("beta"),
        rate_parameter(),
    ),
    law=sf_power(odds_power(EXPONENTIAL.law, 1.0, "beta"), "alpha"),
    formula_templates=(
        r"F(x) = 1-\left(1+\frac{e^{<lam> x}-1}{<beta>}\right)^{-<alpha>}",
        r"h(x) = \frac{<alpha><lam>\, e^{<lam> x}}{<beta>+e^{<lam> x}-1}",
    ),
    sub_models=(SubModel(MOE, "α = 1", {"alpha": 1.0, "beta": lambda p: p["alpha"]}),),
    note="The same family as HEE in other parameters, so their likelihoods tie.",
    origin="A Lomax law on the odds of an exponential life, due to Afify. The OEHLE paper tries "
    "it on fibre strengths.",
)

_marshall_olkin = partial(
    _generate,
    "marshall_olkin",
    order=("alpha", "lam", "theta"),
    more_sub_models=(_MOE_TILT_AS_THETA,),
)
MOGE = _marshall_olkin(
    EXPONENTIATED_EXPONENTIAL,
    **_named("moge", "Marshall-Olkin generalized exponential"),
    origin="Ristić and Kundu gave the exponentiated exponential a Marshall-Olkin tilt, which adds "
    "bathtubs and peaks. The OEHLE paper tries it on fibre strengths.",
)
MOAPE = _marshall_olkin(
    APE,
    **_named("moape", "Marshall-Olkin alpha power exponential"),
    origin="Nassar and others gave the alpha power exponential a second, Marshall-Olkin tilt. The "
    "OEHLE paper tries it on fibre strengths.",
)
MONH = _marshall_olkin(
    NADARAJAH_HAGHIGHI,
    **_named("monh", "Marshall-Olkin Nadarajah-Haghighi"),
    origin="Lemonte and others gave the Nadarajah-Haghighi a Marshall-Olkin tilt. The OEHLE paper "
    "tries it on fibre strengths.",
)

MOLE = _model(
    **_named("mole", "Marshall-Olkin logistic exponential"),
    parameters=(
        Parameter("alpha", "Below 1 the hazard starts at infinity; above 1 it starts at zero."),
        rate_parameter(),
        _tilt("theta"),
    ),
    law=odds_power(EXPONENTIAL.law, "alpha", "theta"),
    formula_templates=(
        r"F(x) = \frac{1}{1+<theta>\left(e^{<lam> x}-1\right)^{-<alpha>}}",
        r"h(x) = \frac{<alpha><lam>}{1-e^{-<lam> x}}\, F(x)",
    ),
    sub_models=(_MOE_TILT_AS_THETA,),
    origin="Mansoor and others tilted the logistic exponential, which takes all five classic "
    "shapes. The OEHLE paper tries it on fibre strengths.",
)

MODIFIED_EXPONENTIAL = _model(
    "modified_exponential",
    "Modified exponential",
    (
        Parameter("alpha", "Larger values thin out the long lifetimes."),
        Parameter("beta", "Larger values, relative to α, lower the early hazard.", 1.0),
        Parameter("gamma", "Below 1 it adds early failures; above 1 it delays the first ones."),
        rate_parameter(),
    ),
    gamma_mixture(sf_power(cdf_power(EXPONENTIAL.law, "gamma"), "alpha"), "alpha", "beta"),
    (
        r"F(x) = 1-\left(1+\frac{<alpha><beta>\, y}{<alpha>+<beta>}\right)e^{-<alpha> y}",
        r"y = -\ln\left(1-\left(1-e^{-<lam> x}\right)^<gamma>\right)",
    ),
    note="The OEHLE paper gives no formula for it. This one is inferred from that paper's table, "
    "whose AIC it reproduces to all digits.",
    origin="Rasekhi and others extended the exponential with three more parameters. The OEHLE "
    "paper tries it on fibre strengths.",
)

POISSON_LOMAX = _model(
    "poisson_lomax",
    "Poisson-Lomax",
    (
        Parameter("alpha", "Smaller values give a heavier tail of long lives.", 5.0, (0.3, 30.0)),
        rate_parameter("beta"),
        Parameter("lam", "Larger values delay the first failures.", 3.0, (0.1, 30.0)),
    ),
    exponential_tilt(
        sf_power(baselines.loglogistic(1.0, lambda p: 1 / p["beta"]), "alpha"), "lam"
    ).anchored_by_scale("beta", -1),
    (
        r"F(x) = \frac{e^{-<lam> z}-e^{-<lam>}}{1-e^{-<lam>}},\quad z = (1+<beta> x)^{-<alpha>}",
        r"f(x) = \frac{<alpha><beta><lam>\, z\, e^{-<lam> z}}"
        r"{(1+<beta> x)\left(1-e^{-<lam>}\right)}",
    ),
    sub_models=(
        SubModel(
            LOMAX,
            "λ → 0",
            {"alpha": lambda p: p["shape"], "beta": lambda p: 1 / p["scale"], "lam": NEARLY_ZERO},
            "edge",
        ),
    ),
    origin="The longest of a Poisson number of Lomax lives, from Al-Zahrani and Sagor (2014). It "
    "is used for remission times and other data with a long tail.",
)

MODELS = (
    OEHLE,
    EXPONENTIATED_EXPONENTIAL,
    GIE,
    MOE,
    APE,
    GDUSE,
    BETA_EXPONENTIAL,
    BGE,
    HEE,
    OLE,
    MOGE,
    MOAPE,
    MOLE,
    MONH,
    MODIFIED_EXPONENTIAL,
    POISSON_LOMAX,
)
