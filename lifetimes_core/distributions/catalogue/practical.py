"""Extensions of the Weibull that reliability engineers and clinicians expect."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np

from lifetimes_core.arrays import Array
from lifetimes_core.distributions import baselines
from lifetimes_core.distributions.catalogue.classical import (
    AGEING,
    GAMMA,
    LOG_LOCATION,
    LOG_SPREAD,
    LOGNORMAL,
    WEIBULL,
)
from lifetimes_core.distributions.law import Params
from lifetimes_core.distributions.model import Model, SubModel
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


def _weibull_between(early: Array, late: Array, index: int) -> dict[str, Array]:
    """Roughly the Weibull whose 15% and 85% points these are."""
    shape = 2.5 / np.maximum(np.log(late / early), 0.01)
    return {f"shape{index}": shape, f"scale{index}": early**0.25 * late**0.75}


def _mixture_guesses(quantile: Callable[[float], Array]) -> list[Params]:
    def part(start: float, end: float, index: int) -> dict[str, Array]:
        margin = 0.15 * (end - start)
        return _weibull_between(quantile(start + margin), quantile(end - margin), index)

    side_by_side = [
        {"weight": w, **part(0, w, 1), **part(w, 1, 2)} for w in (0.15, 0.3, 0.5, 0.7, 0.85)
    ]
    nested = [{"weight": 0.5, **part(a, a + 0.5, 1), **part(0, 1, 2)} for a in (0.1, 0.25, 0.4)]
    return [*side_by_side, *nested]


def _additive_guesses(quantile: Callable[[float], Array]) -> list[Params]:
    whole = _weibull_between(quantile(0.15), quantile(0.85), 1)
    shape, scale = whole["shape1"], whole["scale1"]
    return [
        {
            "shape1": shape * slow,
            "scale1": scale * stretch ** (1 / (shape * slow)),
            "shape2": shape * fast,
            "scale2": quantile(end),
        }
        for slow, stretch in ((0.3, 10.0), (0.6, 3.0), (0.9, 1.3))
        for fast, end in ((1.2, 0.7), (3.0, 0.9), (12.0, 0.95))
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
    relabel=lambda p: _swap_if(p["shape1"] > p["shape2"], p),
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
    relabel=lambda p: _swap_if(p["scale1"] > p["scale2"], p),
)

MODELS = (WEIBULL_3P, GENERALIZED_GAMMA, ADDITIVE_WEIBULL, WEIBULL_MIXTURE)
