"""The textbook lifetime models."""

from functools import partial

from lifetimes_core.distributions import baselines, exact_fits
from lifetimes_core.distributions.generators import generate
from lifetimes_core.distributions.model import Model, SubModel
from lifetimes_core.distributions.parameters import (
    REAL,
    Parameter,
    rate_parameter,
    scale_parameter,
)
from lifetimes_core.distributions.transforms import cdf_as_cumhazard, odds_as_cumhazard, sf_power

FAMILY = "Classical"
# Stands in for a limit that the range does not include, such as Gompertz's b → 0.
NEARLY_ZERO = 1e-12
_model = partial(Model, family=FAMILY)
_generate = partial(generate, family=FAMILY)

AGEING = "Below 1 the hazard falls with age, at 1 it is constant, and above 1 it rises."


def exponential_model(rate: str) -> Model:
    return _model(
        "exponential",
        "Exponential",
        (rate_parameter(rate),),
        baselines.exponential(rate).anchored_by_scale(rate, -1),
        (
            f"F(x) = 1-e^{{-<{rate}> x}}",
            f"f(x) = <{rate}>\\, e^{{-<{rate}> x}}",
            f"h(x) = <{rate}>",
        ),
        note="The only model that does not age: a used unit is as good as a new one.",
        exact_fit=partial(exact_fits.exponential, rate),
        origin="The wait for the next of events that come purely at random. It describes "
        "radioactive decay, queues, and electronic parts in their useful life.",
    )


def loglogistic_model(shape: str, scale: str) -> Model:
    meaning = "Up to 1 the hazard falls; above 1 it rises to a peak and then falls."
    z = f"(x/<{scale}>)^<{shape}>"
    return _model(
        "loglogistic",
        "Log-logistic",
        (Parameter(shape, meaning, 3.0, (0.2, 20.0)), scale_parameter(scale)),
        baselines.loglogistic(shape, scale).anchored_by_scale(scale, 1),
        (rf"F(x) = \frac{{{z}}}{{1+{z}}}", rf"f(x) = \frac{{<{shape}>\,{z}}}{{x\,[1+{z}]^2}}"),
        origin="Fisk used it for incomes in 1961. It resembles the lognormal, with simpler "
        "formulas, and suits survival after a diagnosis, when the risk peaks and then fades.",
    )


EXPONENTIAL = exponential_model("lam")
_AS_EXPONENTIAL = SubModel(
    EXPONENTIAL, "shape = 1", {"shape": 1.0, "scale": lambda p: 1 / p["lam"]}
)

RAYLEIGH = _model(
    "rayleigh",
    "Rayleigh",
    (rate_parameter(),),
    baselines.weibull(2.0, lambda p: 1 / p["lam"]).anchored_by_scale("lam", -1),
    (
        r"F(x) = 1-e^{-(<lam> x)^2}",
        r"f(x) = 2<lam>^2 x\, e^{-(<lam> x)^2}",
        r"h(x) = 2<lam>^2 x",
    ),
    origin="Lord Rayleigh derived it in 1880 for the amplitude of many waves added at random. It "
    "is used for wind speeds and wave heights, and for steady wear.",
)

WEIBULL = _model(
    "weibull",
    "Weibull",
    (Parameter("shape", AGEING), scale_parameter()),
    baselines.weibull("shape", "scale").anchored_by_scale("scale", 1),
    (
        r"F(x) = 1-e^{-(x/<scale>)^<shape>}",
        r"f(x) = \frac{<shape>}{<scale>}\left(\frac{x}{<scale>}\right)^{<shape>-1}"
        r"e^{-(x/<scale>)^<shape>}",
        r"h(x) = \frac{<shape>}{<scale>}\left(\frac{x}{<scale>}\right)^{<shape>-1}",
    ),
    sub_models=(
        _AS_EXPONENTIAL,
        SubModel(RAYLEIGH, "shape = 2", {"shape": 2.0, "scale": lambda p: 1 / p["lam"]}),
    ),
    note="The usual first choice in reliability work. By its scale, 63.2% have failed.",
    exact_fit=exact_fits.weibull,
    origin="Waloddi Weibull's law (1939, 1951) for the strength of a chain, which fails at its "
    "weakest link. It is the standard model for bearings, fatigue and insulation.",
)

GAMMA = _model(
    "gamma",
    "Gamma",
    (Parameter("shape", AGEING, 2.0, (0.1, 20.0)), scale_parameter()),
    baselines.gamma(),
    (
        r"F(x) = \frac{\gamma(<shape>,\, x/<scale>)}{\Gamma(<shape>)}",
        r"f(x) = \frac{x^{<shape>-1}\, e^{-x/<scale>}}{\Gamma(<shape>)\,<scale>^<shape>}",
    ),
    sub_models=(_AS_EXPONENTIAL,),
    origin="The wait until several random shocks have added up, as in Erlang's work on telephone "
    "traffic. It is used for queues, repair times, rainfall and insurance claims.",
)

LOG_LOCATION = Parameter(
    "mu", "Location of log time: adding 0.69 doubles every lifetime.", 0.0, (-2.0, 3.0), REAL
)
LOG_SPREAD = Parameter("sigma", "Spread of log time: larger means a longer tail.", 0.7, (0.1, 3.0))

LOGNORMAL = _model(
    "lognormal",
    "Lognormal",
    (LOG_LOCATION, LOG_SPREAD),
    baselines.lognormal("sigma"),
    (
        r"F(x) = \Phi\left(\frac{\ln x-<mu>}{<sigma>}\right)",
        r"f(x) = \frac{1}{<sigma> x}\,\varphi\left(\frac{\ln x-<mu>}{<sigma>}\right)",
    ),
    origin="It arises when many small effects multiply, as Galton and McAlister showed in 1879. "
    "It is used for repair times, incubation periods, fatigue and semiconductor wear.",
)

LOGLOGISTIC = loglogistic_model("shape", "scale")

INVERSE_GAUSSIAN = _model(
    "inverse_gaussian",
    "Inverse Gaussian",
    (
        Parameter("mean", "The mean lifetime.", 1.0, time_power=1),
        Parameter(
            "shape", "Larger values bunch lifetimes round the mean.", 2.0, (0.1, 30.0), time_power=1
        ),
    ),
    baselines.inverse_gaussian(),
    (
        r"F(x) = \Phi\left(r\left(\tfrac{x}{<mean>}-1\right)\right) + e^{2\,<shape>/<mean>}\,"
        r"\Phi\left(-r\left(\tfrac{x}{<mean>}+1\right)\right)",
        r"f(x) = \frac{r}{x}\,\varphi\left(r\left(\tfrac{x}{<mean>}-1\right)\right),\quad "
        r"r = \sqrt{<shape>/x}",
    ),
    origin="The time at which a drifting random walk first reaches a barrier (Schrödinger, 1915). "
    "It is used where wear builds to a threshold, and for hospital stays.",
)

_AS_CONSTANT_HAZARD = SubModel(
    EXPONENTIAL, "b → 0", {"a": lambda p: p["lam"], "b": lambda p: NEARLY_ZERO * p["lam"]}, "edge"
)

GOMPERTZ = _model(
    "gompertz",
    "Gompertz",
    (
        Parameter("a", "The hazard at age zero.", 0.2, (0.005, 5.0), time_power=-1),
        Parameter("b", "How fast the hazard grows: it doubles every 0.69/b.", 1.0, time_power=-1),
    ),
    odds_as_cumhazard(
        baselines.exponential("b"), lambda p: p["a"] / p["b"], 1.0
    ).anchored_by_multiplier("a"),
    (
        r"F(x) = 1-\exp\left(-\tfrac{<a>}{<b>}\left(e^{<b> x}-1\right)\right)",
        r"h(x) = <a>\, e^{<b> x}",
    ),
    sub_models=(_AS_CONSTANT_HAZARD,),
    origin="Benjamin Gompertz saw in 1825 that adults' death rates grow by a fixed factor each "
    "year. Actuaries and demographers still describe ageing with it.",
)

DEFECTIVE_GOMPERTZ = _model(
    "defective_gompertz",
    "Defective Gompertz",
    (
        Parameter("a", "The hazard at age zero.", 1.0, time_power=-1),
        Parameter(
            "b",
            "How fast the hazard fades: it halves every 0.69/b.",
            0.5,
            (0.05, 5.0),
            time_power=-1,
        ),
    ),
    cdf_as_cumhazard(baselines.exponential("b"), lambda p: p["a"] / p["b"]).anchored_by_multiplier(
        "a"
    ),
    (
        r"F(x) = 1-\exp\left(-\tfrac{<a>}{<b>}\left(1-e^{-<b> x}\right)\right)",
        r"h(x) = <a>\, e^{-<b> x}",
    ),
    sub_models=(_AS_CONSTANT_HAZARD,),
    note="The hazard fades so fast that a share exp(−a/b) never fails.",
    origin="Gompertz's law with a hazard that fades instead of growing, so that some never fail. "
    "It is used for cancer trials in which part of the patients are cured.",
)

LOMAX = _model(
    "lomax",
    "Lomax",
    (
        Parameter("shape", "Smaller values give a heavier tail of long lives.", 5.0, (0.3, 30.0)),
        scale_parameter(default=3.0),
    ),
    sf_power(baselines.loglogistic(1.0, "scale"), "shape").anchored_by_scale("scale", 1),
    (r"F(x) = 1-(1+x/<scale>)^{-<shape>}", r"h(x) = \frac{<shape>}{<scale>+x}"),
    sub_models=(
        SubModel(
            EXPONENTIAL,
            "shape → ∞",
            {"shape": 1 / NEARLY_ZERO, "scale": lambda p: 1 / (NEARLY_ZERO * p["lam"])},
            "edge",
        ),
    ),
    origin="Lomax fitted it to business failures in 1954. It arises when every unit has a "
    "constant hazard, but the hazards differ. It is used for insurance losses and file sizes.",
)

FRECHET = _model(
    "frechet",
    "Fréchet",
    (
        Parameter("shape", "Smaller values give a heavier tail of long lives.", 3.0, (0.3, 20.0)),
        scale_parameter(),
    ),
    baselines.frechet("shape", "scale").anchored_by_scale("scale", 1),
    (
        r"F(x) = e^{-(x/<scale>)^{-<shape>}}",
        r"f(x) = \frac{<shape>}{x}\left(\frac{x}{<scale>}\right)^{-<shape>}"
        r"e^{-(x/<scale>)^{-<shape>}}",
    ),
    origin="Maurice Fréchet's law (1927) for the largest of many heavy-tailed values, also called "
    "the inverse Weibull. It is used for floods, extreme rain and financial losses.",
)

BIRNBAUM_SAUNDERS = _model(
    "birnbaum_saunders",
    "Birnbaum-Saunders",
    (
        Parameter("shape", "Larger values spread lifetimes round the median.", 0.8, (0.1, 5.0)),
        scale_parameter(),
    ),
    baselines.birnbaum_saunders().anchored_by_scale("scale", 1),
    (
        r"F(x) = \Phi\left(\frac{r-1/r}{<shape>}\right),\quad r = \sqrt{x/<scale>}",
        r"f(x) = \frac{r+1/r}{2\,<shape>\, x}\,\varphi\left(\frac{r-1/r}{<shape>}\right)",
    ),
    origin="Birnbaum and Saunders derived it in 1969 from a crack that grows a little with each "
    "cycle of load. It is used for metal fatigue.",
)

BURR_X = _generate(
    "exponentiated",
    RAYLEIGH,
    {"alpha": "beta"},
    name="burr_x",
    title="Burr X",
    order=("lam", "beta"),
    origin="The tenth of twelve forms that Irving Burr listed in 1942: the longest of several "
    "Rayleigh lives. It is used for strengths, and can be a bathtub.",
)

BURR_XII = _model(
    "burr_xii",
    "Burr XII",
    (
        Parameter("lam", "Up to 1 the hazard falls; above 1 it rises and then falls.", 3.0),
        Parameter("beta", "Multiplies the hazard at every age.", 2.0),
    ),
    sf_power(baselines.loglogistic("lam", 1.0), "beta").anchored_by_multiplier("beta"),
    (
        r"F(x) = 1-\left(1+x^<lam>\right)^{-<beta>}",
        r"f(x) = <lam><beta>\, x^{<lam>-1}\left(1+x^<lam>\right)^{-<beta>-1}",
    ),
    unit_free=False,
    origin="The twelfth of the forms that Irving Burr listed in 1942. Its heavy, adjustable tail "
    "suits incomes and insurance claims.",
)

NADARAJAH_HAGHIGHI = _model(
    "nadarajah_haghighi",
    "Nadarajah-Haghighi",
    (Parameter("alpha", AGEING), rate_parameter()),
    odds_as_cumhazard(
        sf_power(baselines.loglogistic(1.0, lambda p: 1 / p["lam"]), "alpha"), 1.0, 1.0
    ).anchored_by_scale("lam", -1),
    (
        r"F(x) = 1-e^{1-(1+<lam> x)^<alpha>}",
        r"f(x) = <alpha><lam>\,(1+<lam> x)^{<alpha>-1}\, e^{1-(1+<lam> x)^<alpha>}",
    ),
    sub_models=(SubModel(EXPONENTIAL, "α = 1", {"alpha": 1.0}),),
    origin="Nadarajah and Haghighi (2011) offered it in place of the gamma and the Weibull, for "
    "data whose commonest values are near zero, such as daily rainfall.",
)

CHEN = _model(
    "chen",
    "Chen",
    (
        Parameter("lam", "Multiplies the hazard at every age.", 0.3, (0.01, 5.0)),
        Parameter("beta", "Below 1 the hazard is a bathtub; from 1 up it rises.", 0.6, (0.2, 4.0)),
    ),
    odds_as_cumhazard(baselines.weibull("beta", 1.0), "lam", 1.0).anchored_by_multiplier("lam"),
    (
        r"F(x) = 1-\exp\left(<lam>\left(1-e^{x^<beta>}\right)\right)",
        r"h(x) = <lam><beta>\, x^{<beta>-1}\, e^{x^<beta>}",
    ),
    unit_free=False,
    origin="Chen proposed it in 2000 to get a bathtub from only two parameters. It is used for "
    "devices with both early defects and wear.",
)

EXPONENTIATED_WEIBULL = _generate(
    "exponentiated",
    WEIBULL,
    name="exponentiated_weibull",
    title="Exponentiated Weibull",
    origin="Mudholkar and Srivastava (1993) raised the Weibull's CDF to a power. It takes all "
    "five classic shapes, and has been fitted to bus motors and cancer trials.",
)

MODELS = (
    EXPONENTIAL,
    WEIBULL,
    GAMMA,
    LOGNORMAL,
    LOGLOGISTIC,
    INVERSE_GAUSSIAN,
    GOMPERTZ,
    DEFECTIVE_GOMPERTZ,
    RAYLEIGH,
    LOMAX,
    FRECHET,
    BIRNBAUM_SAUNDERS,
    BURR_X,
    BURR_XII,
    NADARAJAH_HAGHIGHI,
    CHEN,
    EXPONENTIATED_WEIBULL,
)
