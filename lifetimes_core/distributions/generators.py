"""The named generators, and how one is laid over a model."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from types import MappingProxyType
from typing import Any

import numpy as np

from lifetimes_core.distributions.law import Law
from lifetimes_core.distributions.model import Model, SubModel
from lifetimes_core.distributions.parameters import Domain, Parameter
from lifetimes_core.distributions.transforms import (
    cdf_power,
    cure,
    exponential_tilt,
    incomplete_beta,
    odds_as_cumhazard,
    odds_power,
    sf_power,
    transmute,
    unit_tilt,
)


@dataclass(frozen=True)
class Generator:
    """Turns a baseline CDF G into a new one."""

    name: str
    title: str
    parameters: tuple[Parameter, ...]
    # Takes the baseline's law and the names of this generator's parameters.
    build: Callable[..., Law]
    formula_templates: tuple[str, ...]
    # The values that give the baseline back, if any do.
    identity: Mapping[str, float] = field(default_factory=dict)
    origin: str = ""


def _early_power(name: str) -> Parameter:
    meaning = "Early life: below 1 it adds early failures; above 1 it delays the first failures."
    return Parameter(name, meaning)


def _late_power(name: str) -> Parameter:
    return Parameter(name, "Late life: larger values thin out the long lifetimes.")


def _tilt(name: str) -> Parameter:
    meaning = "Tilt: above 1 it lowers the early hazard; below 1 it raises it."
    return Parameter(name, meaning, 3.0, (0.01, 100.0))


_GENERATORS = (
    Generator(
        "exponentiated",
        "Exponentiated",
        (_early_power("alpha"),),
        cdf_power,
        (r"F(x) = G(x)^<alpha>", r"f(x) = <alpha>\, g(x)\, G(x)^{<alpha>-1}"),
        {"alpha": 1.0},
        origin="Raising a CDF to a power gives the life of a parallel system, which lasts until "
        "its last part fails.",
    ),
    Generator(
        "eg",
        "Exponentiated generalized",
        (_late_power("a"), _early_power("b")),
        lambda base, a, b: cdf_power(sf_power(base, a), b),
        (
            r"F(x) = \left[1-(1-G(x))^<a>\right]^<b>",
            r"f(x) = <a><b>\, g(x)\,(1-G(x))^{<a>-1}\left[1-(1-G(x))^<a>\right]^{<b>-1}",
        ),
        {"a": 1.0, "b": 1.0},
        origin="Cordeiro and others (2013) combined a series and a parallel system, to adjust "
        "early and late life apart.",
    ),
    Generator(
        "km",
        "Kavya-Manoharan",
        (),
        lambda base: unit_tilt(base, -1.0),
        (
            r"F(x) = \frac{e}{e-1}\left(1-e^{-G(x)}\right)",
            r"f(x) = \frac{e}{e-1}\, g(x)\, e^{-G(x)}",
        ),
        origin="Kavya and Manoharan (2021) bring failures forward without adding a parameter.",
    ),
    Generator(
        "gkm",
        "Generalized Kavya-Manoharan",
        (_early_power("alpha"),),
        lambda base, alpha: cdf_power(unit_tilt(base, -1.0), alpha),
        (
            r"F(x) = \left[\frac{e}{e-1}\left(1-e^{-G(x)}\right)\right]^<alpha>",
            r"f(x) = <alpha>\left(\frac{e}{e-1}\right)^<alpha> g(x)\, e^{-G(x)}"
            r"\left(1-e^{-G(x)}\right)^{<alpha>-1}",
        ),
        origin="Mahran and others (2024) raise the Kavya-Manoharan CDF to a power, to adjust "
        "early life.",
    ),
    Generator(
        "oehl",
        "Odd exponentiated half-logistic",
        (
            _early_power("delta"),
            Parameter(
                "gamma", "Multiplies the baseline's odds: larger means earlier failure.", 0.5
            ),
        ),
        lambda base, delta, gamma: cdf_power(
            odds_power(odds_as_cumhazard(base, gamma, 1.0), 1.0, 2.0), delta
        ),
        (
            r"F(x) = \left(\frac{1-z}{1+z}\right)^<delta>,\quad "
            r"z = \exp\left(-\frac{<gamma>\, G(x)}{1-G(x)}\right)",
            r"f(x) = \frac{2<delta><gamma>\, g(x)\, z\,(1-z)^{<delta>-1}}"
            r"{(1-G(x))^2\,(1+z)^{<delta>+1}}",
        ),
        origin="This family applies a half-logistic law to the odds of failure, which makes the "
        "hazard climb steeply late in life.",
    ),
    Generator(
        "marshall_olkin",
        "Marshall-Olkin",
        (_tilt("theta"),),
        lambda base, theta: odds_power(base, 1.0, theta),
        (
            r"F(x) = \frac{G(x)}{1-(1-<theta>)(1-G(x))}",
            r"f(x) = \frac{<theta>\, g(x)}{\left[1-(1-<theta>)(1-G(x))\right]^2}",
        ),
        {"theta": 1.0},
        origin="Marshall and Olkin (1997) multiply the odds of survival by a constant, as in a "
        "proportional-odds model.",
    ),
    Generator(
        "alpha_power",
        "Alpha power",
        (_tilt("alpha"),),
        lambda base, alpha: exponential_tilt(base, lambda p: np.log(p[alpha])),
        (
            r"F(x) = \frac{<alpha>^{G(x)}-1}{<alpha>-1}",
            r"f(x) = \frac{\ln <alpha>}{<alpha>-1}\, g(x)\, <alpha>^{G(x)}",
        ),
        {"alpha": 1.0},
        origin="Mahdavi and Kundu (2017) shift failures earlier or later with one parameter.",
    ),
    Generator(
        "dus",
        "DUS",
        (),
        lambda base: unit_tilt(base, 1.0),
        (r"F(x) = \frac{e^{G(x)}-1}{e-1}", r"f(x) = \frac{g(x)\, e^{G(x)}}{e-1}"),
        origin="Kumar, Singh and Singh (2015) delay failures without adding a parameter.",
    ),
    Generator(
        "transmuted",
        "Transmuted",
        (
            Parameter(
                "lam",
                "From the longer of two baseline lives (−1) to the shorter of two (1).",
                0.5,
                (-1.0, 1.0),
                Domain(-1, 1, closed=True),
            ),
        ),
        transmute,
        (
            r"F(x) = (1+<lam>)\,G(x) - <lam>\, G(x)^2",
            r"f(x) = g(x)\left[1+<lam>-2<lam>\, G(x)\right]",
        ),
        {"lam": 0.0},
        origin="Shaw and Buckley skew a model by mixing it with the longer or the shorter of two "
        "of its lives.",
    ),
    Generator(
        "beta",
        "Beta",
        (_early_power("a"), _late_power("b")),
        incomplete_beta,
        (
            r"F(x) = I_{G(x)}(<a>, <b>)",
            r"f(x) = \frac{g(x)\, G(x)^{<a>-1}(1-G(x))^{<b>-1}}{B(<a>, <b>)}",
        ),
        {"a": 1.0, "b": 1.0},
        origin="Eugene, Lee and Famoye (2002) generalized the time of the k-th failure among n "
        "units.",
    ),
    Generator(
        "kumaraswamy",
        "Kumaraswamy",
        (_early_power("a"), _late_power("b")),
        lambda base, a, b: sf_power(cdf_power(base, a), b),
        (
            r"F(x) = 1-\left(1-G(x)^<a>\right)^<b>",
            r"f(x) = <a><b>\, g(x)\, G(x)^{<a>-1}\left(1-G(x)^<a>\right)^{<b>-1}",
        ),
        {"a": 1.0, "b": 1.0},
        origin="Cordeiro and de Castro (2011) gave the beta family's flexibility simpler formulas.",
    ),
    Generator(
        "weibull_g",
        "Weibull-G",
        (
            Parameter("a", "Multiplies the hazard at every age.", 1.0),
            Parameter("b", "Power of the baseline's odds: larger bunches the failures.", 0.7),
        ),
        odds_as_cumhazard,
        (
            r"F(x) = 1-\exp\left(-<a>\left[\frac{G(x)}{1-G(x)}\right]^<b>\right)",
            r"h(x) = \frac{<a><b>\, g(x)\, G(x)^{<b>-1}}{(1-G(x))^{<b>+1}}",
        ),
        origin="Bourguignon and others (2014) apply a Weibull law to the odds of failure.",
    ),
    Generator(
        "cure",
        "Cure fraction",
        (
            Parameter(
                "cured",
                "The share that never fails: survival levels off at this height.",
                0.3,
                (0.0, 0.95),
                Domain(0, 1, closed=True, open_above=True),
            ),
        ),
        lambda base, cured: replace(cure(base, cured), cured=cured),
        (r"F(x) = (1-<cured>)\, G(x)", r"f(x) = (1-<cured>)\, g(x)"),
        {"cured": 0.0},
        origin="Boag (1949) let a share of cancer patients be cured. Engineers use the same model "
        "when only some units carry a defect.",
    ),
)
GENERATORS: Mapping[str, Generator] = MappingProxyType({g.name: g for g in _GENERATORS})


def _as_baseline(lines: tuple[str, ...]) -> tuple[str, ...]:
    """The formulas with F and f renamed G and g, and any earlier G moved down a level."""

    def lowered(match: re.Match[str]) -> str:
        letter, level = match[1], int(match[2] or 0)
        return f"{letter}_{level + 1}(x)" if letter in "Gg" else f"{_LOWER[letter]}(x)"

    return tuple(re.sub(r"\b(h_G|[FfGgh])(?:_(\d))?\(x\)", lowered, line) for line in lines)


_INHERITED = "In the baseline model: "
_LOWER = {"F": "G", "f": "g", "h": "h_G", "h_G": "h_{G_1}"}


def _inherited(parameter: Parameter) -> Parameter:
    """What a parameter does to the baseline's hazard need not hold once a generator reshapes it."""
    meaning = parameter.meaning
    if not re.search("hazard|never fails|The mean", meaning) or meaning.startswith(_INHERITED):
        return parameter
    return replace(parameter, meaning=_INHERITED + meaning)


def generate(
    generator_name: str, base: Model, rename: Mapping[str, str] | None = None, **fields: Any
) -> Model:
    """`base` under a generator. `rename` renames the generator's parameters, `order` lists all
    parameters in their final order, and the other `fields` replace those of the new model."""
    generator, rename = GENERATORS[generator_name], rename or {}
    own = tuple(replace(p, name=rename.get(p.name, p.name)) for p in generator.parameters)
    by_name = {p.name: p for p in (*own, *map(_inherited, base.parameters))}
    formulas = tuple(
        re.sub(r"<(\w+)>", lambda match: f"<{rename.get(match[1], match[1])}>", line)
        for line in generator.formula_templates
    )
    identity = {rename.get(name, name): value for name, value in generator.identity.items()}
    condition = ", ".join(f"{by_name[name].symbol} = {value:g}" for name, value in identity.items())
    on_edge = any(value in by_name[name].domain.ends for name, value in identity.items())
    inside = SubModel(base, condition, identity, "edge" if on_edge else "interior")
    model = Model(
        name=f"{generator.name}({base.name})",
        title=f"{generator.title} on {base.title}",
        parameters=tuple(by_name[name] for name in fields.pop("order", by_name)),
        law=generator.build(base.law, *(p.name for p in own)),
        formula_templates=formulas + _as_baseline(base.formula_templates),
        unit_free=base.unit_free,
        sub_models=(inside,) if identity else (),
        guesses=base.guesses,
        relabel=base.relabel,
        origin=generator.origin + (base.origin and f" The baseline: {base.origin}"),
    )
    more = fields.pop("more_sub_models", ())
    return replace(model, **({"sub_models": model.sub_models + more} | fields))
