"""Fits for tables, in which one that cannot be made must not stop the rest."""

import math
from collections.abc import Mapping

import numpy as np

from lifetimes_core.distributions.model import Model
from lifetimes_core.distributions.registry import get_model
from lifetimes_core.errors import DataError
from lifetimes_core.fitting.fit import Fit, fit
from lifetimes_core.samples.sample import Sample

OBSTACLES = (DataError, ArithmeticError, np.linalg.LinAlgError)
_DISTANCES = ("ks", "w_star", "a_star")


def try_fit(
    sample: Sample,
    model: str | Model,
    method: str = "mle",
    fixed: Mapping[str, float] | None = None,
) -> Fit:
    """`fit`, but what would raise gives a failed fit whose message says why."""
    model = get_model(model)
    try:
        return fit(sample, model, method, fixed)
    except OBSTACLES as error:
        return failed_fit(sample, model, method, error, fixed)


def failed_fit(
    sample: Sample,
    model: Model,
    method: str,
    error: Exception,
    fixed: Mapping[str, float] | None = None,
) -> Fit:
    unknown = dict.fromkeys(model.parameter_names, math.nan)
    return Fit(model, sample, method, unknown, math.nan, "failed", str(error), {**(fixed or {})})


def distances(result: Fit) -> dict[str, float | None]:
    """KS, W* and A*, each None where it is not defined."""
    try:
        goodness = result.goodness_of_fit() if result.status != "failed" else None
    except DataError:
        goodness = None
    return {name: getattr(goodness, name, None) for name in _DISTANCES}
