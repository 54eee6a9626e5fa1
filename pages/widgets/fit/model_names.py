"""The models that a picker offers, grouped by family."""

from collections.abc import Iterable
from functools import lru_cache

from lifetimes_core import MODELS, DataError
from lifetimes_core.distributions.registry import get_model

_CURE, _SPLINES = "Cure fraction", "Splines"
_BEYOND_THE_CATALOGUE = {
    "cure(weibull)": (_CURE, "Weibull with a cure"),
    "cure(lognormal)": (_CURE, "Lognormal with a cure"),
    "cure(loglogistic)": (_CURE, "Log-logistic with a cure"),
    "spline_1": (_SPLINES, "Royston-Parmar, 1 knot"),
    **{f"spline_{knots}": (_SPLINES, f"Royston-Parmar, {knots} knots") for knots in (2, 3, 4)},
}


@lru_cache(maxsize=256)
def _family_and_label(name: str) -> tuple[str, str]:
    if name in _BEYOND_THE_CATALOGUE:
        return _BEYOND_THE_CATALOGUE[name]
    try:
        model = get_model(name)
    except DataError:
        return _SPLINES, name
    return model.family, model.label


def model_label(name: str) -> str:
    return _family_and_label(name)[1]


def with_family(name: str) -> str:
    """'Weibull · Classical'. Typing a family's name then finds its models."""
    family, label = _family_and_label(name)
    return f"{label} · {family}"


def by_family(more: Iterable[str] = ()) -> list[str]:
    """The familiar families first. `more` are names to offer that may be on no list."""
    names = list(dict.fromkeys([*MODELS, *_BEYOND_THE_CATALOGUE, *more]))
    first = MODELS["weibull"].family, MODELS["generalized_gamma"].family, _CURE, _SPLINES
    order = list(dict.fromkeys([*first, *(_family_and_label(name)[0] for name in names)]))
    return sorted(names, key=lambda name: order.index(_family_and_label(name)[0]))
