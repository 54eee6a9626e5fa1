"""Finding a model by name, and composing new ones."""

import re
from dataclasses import replace
from functools import lru_cache
from itertools import count
from operator import itemgetter
from unicodedata import normalize

from lifetimes_core.distributions.catalogue import MODELS
from lifetimes_core.distributions.formulas import define_model, is_typed, layers_of
from lifetimes_core.distributions.generators import GENERATORS, generate
from lifetimes_core.distributions.model import Model, SubModel
from lifetimes_core.errors import DataError, unknown_name

# What textbooks and other fields call them. A search finds these, but `get_model` only suggests
# them, since the parameters are not always the same.
OTHER_NAMES: dict[str, tuple[str, ...]] = {
    "exponential": ("negative exponential", "constant hazard"),
    "weibull": ("Rosin-Rammler", "stretched exponential", "extreme value type III"),
    "gamma": ("Erlang", "chi-squared", "Pearson type III"),
    "lognormal": ("Galton",),
    "loglogistic": ("Fisk",),
    "inverse_gaussian": ("Wald", "first passage time"),
    "defective_gompertz": ("negative Gompertz",),
    "lomax": ("Pareto type II",),
    "frechet": ("inverse Weibull", "extreme value type II", "inverse Rayleigh"),
    "birnbaum_saunders": ("fatigue life",),
    "burr_x": ("generalized Rayleigh", "exponentiated Rayleigh"),
    "burr_xii": ("Singh-Maddala",),
    "nadarajah_haghighi": ("extended exponential",),
    "exponentiated_weibull": ("Mudholkar-Srivastava",),
    "weibull_3p": ("shifted Weibull",),
    "generalized_gamma": ("Stacy", "Prentice", "Nakagami", "half-normal", "Maxwell"),
    "additive_weibull": ("bi-Weibull", "Xie-Lai", "competing risks"),
    "weibull_mixture": ("mixed Weibull",),
    "exponentiated_exponential": ("generalized exponential", "Gupta-Kundu"),
}


def find_models(query: str) -> list[Model]:
    """The models with these words in one of their names, those with the shortest name first."""

    def plain(text: str) -> str:
        return re.sub(r"[\W_]", "", normalize("NFKD", text).lower().replace("ised", "ized"))

    words, found = [plain(word) for word in query.split()], []
    for name, model in MODELS.items():
        names = map(plain, (name, model.title, *OTHER_NAMES.get(name, ())))
        if lengths := [len(each) for each in names if all(word in each for word in words)]:
            found.append((min(lengths), model))
    return [model for _, model in sorted(found, key=itemgetter(0))]


def get_model(model: str | Model) -> Model:
    """A catalogue name, a composed model's name such as "gkm(weibull)", a formula, or a model."""
    if isinstance(model, Model):
        return model
    if isinstance(model, str) and model in MODELS:
        return MODELS[model]
    generators, baseline = layers_of(str(model))
    if generators:
        return compose(generators[0], model[len(generators[0]) + 1 : -1])
    if is_typed(baseline):
        return define_model(baseline)
    if baseline.startswith("spline"):
        raise DataError(
            "A spline takes its knots from the data, so it can be named only where there are data "
            "to fit: as spline, or as spline_3 for three knots."
        )
    if len(baseline) > 3 and baseline[0].isalpha() and (found := find_models(baseline)):
        raise DataError(f"There is no model called {model!r}. Did you mean {found[0].name!r}?")
    raise unknown_name("model", model, MODELS)


def compose(generator: str, baseline: str | Model) -> Model:
    """Any generator on any model, named like "gkm(weibull)".

    The baseline keeps its parameter names. A generator's parameter that would clash with one of
    them gets a number: alpha_2.

    Args:
        generator: a name in `GENERATORS`.
        baseline: a model, by name or as a Model.

    >>> lc.compose("cure", "weibull")(cured=0.3, shape=2, scale=10).ppf([0.5, 0.8]).round(2)
    array([11.19,   inf])
    """
    if generator not in GENERATORS:
        raise unknown_name("generator", generator, GENERATORS)
    return _composed(generator, get_model(baseline))


@lru_cache(maxsize=1024)
def _composed(generator: str, base: Model) -> Model:
    taken = base.parameter_names
    rename = {
        p.name: next(f"{p.name}_{i}" for i in count(2) if f"{p.name}_{i}" not in taken)
        for p in GENERATORS[generator].parameters
        if p.name in taken
    }
    model = generate(generator, base, rename, family="Build your own")
    if generator != "gkm":
        return model
    power = model.parameters[0]
    plain = SubModel(_composed("km", base), f"{power.symbol} = 1", {power.name: 1.0})
    return replace(model, sub_models=(plain,))
