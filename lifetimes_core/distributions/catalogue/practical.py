"""Extensions of the Weibull that reliability engineers and clinicians expect."""

from dataclasses import replace
from functools import partial

import numpy as np

from lifetimes_core.arrays import Array, Values
from lifetimes_core.distributions import baselines, exact_slopes
from lifetimes_core.distributions.catalogue.classical import (
    AGEING,
    GAMMA,
    LOG_LOCATION,
    LOG_SPREAD,
    LOGNORMAL,
    WEIBULL,
)
from lifetimes_core.distributions.law import Params
from lifetimes_core.distributions.model import Failures, Model, SubModel
from lifetimes_core.distributions.parameters import (
    FRACTION,
    REAL,
    Domain,
    Parameter,
    scale_parameter,
)

_model = partial(Model, family="Weibull extensions")

WEIBULL_3P = _model(
    "weibull_3p",
    "Three-parameter Weibull",
    (
        Parameter("shape", AGEING),
        replace(scale_parameter(), meaning="Scale: doubling it doubles life past the threshold."),
        Parameter(
            "threshold",
            "A failure-free period: nothing fails before it.",
            0.5,
            (0.0, 3.0),
            Domain(0, np.inf, closed=True),
            time_power=1,
        ),
    ),
    baselines.weibull_with_threshold(),
    (
        r"F(x) = 1-e^{-z^<shape>},\quad z = \frac{x-<threshold>}{<scale>} > 0",
        r"f(x) = \frac{<shape>}{<scale>}\, z^{<shape>-1}\, e^{-z^<shape>}",
    ),
    sub_models=(SubModel(WEIBULL, "threshold = 0", {"threshold": 0.0}, "edge"),),
    origin="The form that Weibull himself used, with a threshold below which nothing fails. It "
    "suits strengths, and fatigue that takes time to begin.",
)

GENERALIZED_GAMMA = _model(
    "generalized_gamma",
    "Generalized gamma",
    (
        LOG_LOCATION,
        LOG_SPREAD,
        Parameter(
            "q", "At 0 a lognormal, at 1 a Weibull; below 0 a heavy tail.", 0.5, (-3.0, 4.0), REAL
        ),
    ),
    baselines.generalized_gamma(),
    (
        r"f(x) = \frac{|<q>|\, z^k e^{-z}}{<sigma>\, x\,\Gamma(k)},\quad k = <q>^{-2},\quad "
        r"z = k\, e^{<q>(\ln x-<mu>)/<sigma>}",
        r"F(x) = \frac{\gamma(k, z)}{\Gamma(k)}\ \text{for}\ <q> > 0,\quad "
        r"1-\frac{\gamma(k, z)}{\Gamma(k)}\ \text{for}\ <q> < 0",
    ),
    sub_models=(
        SubModel(
            WEIBULL,
            "q = 1",
            {"mu": lambda p: np.log(p["scale"]), "sigma": lambda p: 1 / p["shape"], "q": 1.0},
        ),
        SubModel(LOGNORMAL, "q = 0", {"q": 0.0}),
        SubModel(
            GAMMA,
            "q = σ",
            {
                "mu": lambda p: np.log(p["shape"] * p["scale"]),
                "sigma": lambda p: p["shape"] ** -0.5,
                "q": lambda p: p["shape"] ** -0.5,
            },
        ),
    ),
    note="In Prentice's parameters.",
    origin="Stacy (1962) joined the gamma and the Weibull, and Prentice (1974) took in the "
    "lognormal. It is used to choose among them, and in health economics.",
)


_OWN_AGEING = "whose own hazard falls if it is below 1, and rises if above."


def _part(index: int, what: str, shape: float, scale: float) -> tuple[Parameter, Parameter]:
    return (
        Parameter(f"shape{index}", f"Weibull shape of {what}, {_OWN_AGEING}", shape),
        Parameter(f"scale{index}", f"Weibull scale of {what}.", scale, time_power=1),
    )


def _swap_if(swap: Array, p: Params) -> Params:
    other = {"shape1": "shape2", "scale1": "scale2", "shape2": "shape1", "scale2": "scale1"}
    swapped = {name: p[partner] for name, partner in other.items()}
    if "weight" in p:
        swapped["weight"] = 1 - p["weight"]
    return {name: np.where(swap, swapped.get(name, value), value) for name, value in p.items()}


def _through(
    failures: Failures, start: float, end: float, seen: Values = 1.0
) -> tuple[Array, Array]:
    """Roughly the shape and scale of a Weibull that gave these shares of the failures, by the end
    of which `seen` of its units had failed."""
    margin = 0.15 * (end - start)
    early, late = failures(start + margin), failures(end - margin)
    low, high = (np.log(-np.log1p(-share * seen)) for share in (0.15, 0.85))
    shape = (high - low) / np.maximum(np.log(late / early), 0.01)
    return shape, late * np.exp(-high / shape)


def _pair(first: tuple[Array, Array], second: tuple[Array, Array]) -> dict[str, Array]:
    return dict(zip(("shape1", "scale1", "shape2", "scale2"), (*first, *second), strict=True))


def _mixture_guesses(failures: Failures) -> list[Params]:
    """The first group takes a run of the failures, and the second the rest and the survivors."""

    def guess(start: float, end: float, taken: float, rest: tuple[float, float]) -> Params:
        weight = taken * (end - start) * failures.seen
        second = _through(failures, *rest, (failures.seen - weight) / (1 - weight))
        return {"weight": weight, **_pair(_through(failures, start, end), second)}

    side_by_side = [guess(0, w, 1, (w, 1)) for w in (0.07, 0.15, 0.3, 0.5, 0.7, 0.85, 0.93, 0.98)]
    nested = [
        guess(start, start + width, 0.7, (0, 1))
        for width, count in ((0.6, 3), (0.3, 5), (0.12, 12))
        for start in np.linspace(0, 1 - width, count)
    ]
    # Survivors that are a group of their own, which does not fail at all.
    shape, scale = _through(failures, 0, 1)
    weight = np.where(failures.seen < 1, failures.seen, np.nan)
    apart = {"weight": weight, **_pair((shape, scale), (300 + 0 * shape, 1e6 * failures(1)))}
    return [*side_by_side, *nested, apart]


def _additive_guesses(failures: Failures) -> list[Params]:
    shape, scale = _through(failures, 0, 1, failures.seen)
    last = -np.log1p(-0.95 * failures.seen)

    def guess(slow: float, stretch: float, fast: float, end: float) -> Params:
        wear = failures(end) * np.minimum(last / 2, 1) ** (-1 / (shape * fast))
        return _pair((shape * slow, scale * stretch ** (1 / (shape * slow))), (shape * fast, wear))

    return [
        guess(*early, *late)
        for early in ((0.3, 10.0), (0.6, 3.0), (0.9, 1.3))
        for late in ((1.2, 0.7), (3.0, 0.9), (12.0, 0.95), (50.0, 0.99))
    ]


_BOTH_AS_WEIBULL = {"shape1": lambda p: p["shape"], "shape2": lambda p: p["shape"]}


def _half_hazard_scale(p: Params) -> Array:
    return p["scale"] * 2 ** (1 / p["shape"])


ADDITIVE_WEIBULL = _model(
    "additive_weibull",
    "Additive Weibull",
    (*_part(1, "the first cause", 0.5, 4.0), *_part(2, "the second cause", 5.0, 3.0)),
    baselines.additive_weibull(),
    (
        r"F(x) = 1-e^{-z_1-z_2},\quad z_1 = (x/<scale1>)^<shape1>,\quad "
        r"z_2 = (x/<scale2>)^<shape2>",
        r"h(x) = (<shape1>\, z_1+<shape2>\, z_2)/x",
    ),
    sub_models=(
        SubModel(
            WEIBULL,
            "equal shapes",
            {**_BOTH_AS_WEIBULL, "scale1": _half_hazard_scale, "scale2": _half_hazard_scale},
            "irregular",
        ),
    ),
    note="Two causes compete for each unit. Early defects plus wear-out make the textbook bathtub.",
    guesses=_additive_guesses,
    exact_slopes=exact_slopes.additive_weibull,
    relabel=lambda p: _swap_if(p["shape1"] > p["shape2"], p),
    origin="Xie and Lai (1996) added two Weibull hazards, one for each cause of failure. It is "
    "used for products with early defects and later wear.",
)

WEIBULL_MIXTURE = _model(
    "weibull_mixture",
    "Weibull mixture",
    (
        Parameter("weight", "The share of units in the first group.", 0.3, (0.01, 0.99), FRACTION),
        *_part(1, "the first group", 2.0, 1.0),
        *_part(2, "the second group", 5.0, 4.0),
    ),
    baselines.weibull_mixture(),
    (
        r"F(x) = 1-<weight>\, e^{-z_1}-(1-<weight>)\, e^{-z_2}",
        r"f(x) = \left[<weight>\,<shape1>\, z_1 e^{-z_1}"
        r"+(1-<weight>)\,<shape2>\, z_2 e^{-z_2}\right]/x",
        r"z_1 = (x/<scale1>)^<shape1>,\quad z_2 = (x/<scale2>)^<shape2>",
    ),
    sub_models=(
        SubModel(
            WEIBULL,
            "equal groups",
            {
                **_BOTH_AS_WEIBULL,
                "scale1": lambda p: p["scale"],
                "scale2": lambda p: p["scale"],
                "weight": 0.5,
            },
            "irregular",
        ),
    ),
    note="Each unit belongs to one of two groups, and nobody knows which.",
    guesses=_mixture_guesses,
    exact_slopes=exact_slopes.weibull_mixture,
    relabel=lambda p: _swap_if(p["scale1"] > p["scale2"], p),
    origin="Kao (1959) used it for electron tubes that failed in two ways. It suits a population "
    "with a weak batch hidden in it.",
)

MODELS = (WEIBULL_3P, GENERALIZED_GAMMA, ADDITIVE_WEIBULL, WEIBULL_MIXTURE)
