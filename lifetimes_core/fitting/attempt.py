"""Fits for tables, in which one that cannot be made must not stop the rest."""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress

import numpy as np

from lifetimes_core.distributions.model import Model
from lifetimes_core.engine.criteria import Method
from lifetimes_core.engine.observations import Observations
from lifetimes_core.engine.problem import Problem
from lifetimes_core.engine.requirements import check_failures
from lifetimes_core.engine.search import Known, estimate_together
from lifetimes_core.engine.splines import MOST_KNOTS, model_for
from lifetimes_core.errors import DataError
from lifetimes_core.fitting.fit import Fit, fit, fit_prepared
from lifetimes_core.inference.goodness import observed_distances
from lifetimes_core.inference.resampling import can_imitate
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
    try:
        return fit(sample, model, method, fixed)
    except OBSTACLES as error:
        return failed_fit(sample, model_or_stand_in(sample, model), method, error, fixed)


def try_each(
    sample: Sample, data: Observations, models: Sequence[str | Model], method: Method, known: Known
) -> Iterator[Fit]:
    """`try_fit` for each model, with the laid-out data and the sub-models' fits shared."""
    problems = []
    # A large sample gains little, and its progress is worth showing model by model.
    for model in () if data.is_large else models:
        with suppress(DataError):
            problem = Problem(model_for(sample, model), method, data)
            check_failures(problem, sample)
            problems.append(problem)
    # An obstacle is met again below, by the model that it belongs to.
    with suppress(*OBSTACLES):
        estimate_together(problems, known)
    for model in models:
        try:
            yield fit_prepared(sample, data, model_for(sample, model), method, {}, known)
        except OBSTACLES as error:
            yield failed_fit(sample, model_or_stand_in(sample, model), method.name, error)


def model_or_stand_in(sample: Sample, model: str | Model) -> Model:
    """A spline that the sample cannot place knots for gets others, so that its fit can say why."""
    try:
        return model_for(sample, model)
    except DataError:
        return model_for(Sample(np.arange(1, MOST_KNOTS + 3)), model)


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
    defined = result.status != "failed" and can_imitate(result.sample)
    goodness = observed_distances(result) if defined else None
    return {name: getattr(goodness, name, None) for name in _DISTANCES}


def distinct_models(
    sample: Sample, models: str | Model | Iterable[str | Model]
) -> list[str | Model]:
    """One model or several, without repeats. Results go by name, so no two may share one."""
    given = [models] if isinstance(models, str | Model) else list(models)
    by_name: dict[str, str | Model] = {}
    for each in given:
        model = model_or_stand_in(sample, each)
        earlier = by_name.setdefault(model.name, each)
        if earlier != each and model_or_stand_in(sample, earlier) != model:
            raise DataError(f"Two different models are both named {model.name}. Rename one.")
    if not by_name:
        raise DataError("Choose at least one model to fit.")
    return list(by_name.values())
