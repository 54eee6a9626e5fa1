"""Fitting one model to one sample, and the result."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from functools import cached_property
from typing import Any, Literal

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from lifetimes_core.arrays import Progress, Seed
from lifetimes_core.distributions.distribution import Distribution
from lifetimes_core.distributions.model import Model
from lifetimes_core.distributions.registry import get_model
from lifetimes_core.errors import DataError
from lifetimes_core.fitting import goodness, nested, uncertainty
from lifetimes_core.fitting.criteria import METHODS, MLE, Method, get_method
from lifetimes_core.fitting.messages import CONVERGED, explain
from lifetimes_core.fitting.observations import Observations
from lifetimes_core.fitting.problem import Problem
from lifetimes_core.fitting.requirements import check_failures, observations_for
from lifetimes_core.fitting.search import Known, estimate
from lifetimes_core.fitting.wald import standard_errors
from lifetimes_core.formatting import format_number, html_summary
from lifetimes_core.samples.sample import Sample, as_sample

Status = Literal["converged", "boundary", "limit", "failed"]


@dataclass(frozen=True, eq=False, repr=False)
class Fit:
    """A model fitted to a sample. Read `status` and `message` before trusting `params`."""

    model: Model
    sample: Sample
    method: str
    params: dict[str, float]
    criterion: float
    status: Status
    message: str
    fixed: dict[str, float] = field(default_factory=dict)

    @cached_property
    def problem(self) -> Problem:
        """The solver's view of this fit."""
        method = METHODS[self.method]
        return Problem(self.model, method, observations_for(self.sample, method), self.fixed)

    @cached_property
    def distribution(self) -> Distribution:
        if self.status == "failed":
            raise DataError(f"The {self.model.label} model could not be fitted. {self.message}")
        return self.model(**self.params)

    @property
    def notes(self) -> tuple[str, ...]:
        """What was assumed or changed in the data."""
        return self.sample.notes

    @property
    def n_params(self) -> int:
        """The number of parameters that were estimated."""
        return len(self.params) - len(self.fixed)

    @property
    def is_regular(self) -> bool:
        """Whether the theory behind standard errors applies."""
        return self.status == "converged" and self.method == "mle"

    @cached_property
    def stderr(self) -> dict[str, float]:
        """Wald standard errors. NaN for a fixed parameter, and unless the fit `is_regular`."""
        unknown = dict.fromkeys(self.params, math.nan)
        return unknown | standard_errors(self.problem, self.params) if self.is_regular else unknown

    @cached_property
    def loglik(self) -> float:
        if self.method == "mle" or self.status == "failed":
            return -self.criterion
        with np.errstate(all="ignore"):
            return -float(Problem(self.model, MLE, self.problem.data).criterion_at(self.params)[0])

    @property
    def aic(self) -> float:
        return 2 * self.n_params - 2 * self.loglik

    @property
    def aicc(self) -> float:
        k, spare = self.n_params, self.sample.n - self.n_params - 1
        return self.aic + 2 * k * (k + 1) / spare if spare > 0 else math.nan

    @property
    def bic(self) -> float:
        return self.n_params * math.log(self.sample.n) - 2 * self.loglik

    @property
    def hqic(self) -> float:
        n = self.sample.n
        return 2 * self.n_params * math.log(math.log(n)) - 2 * self.loglik if n > 2 else math.nan

    def goodness_of_fit(
        self, bootstrap: int = 0, seed: Seed = 0, progress: Progress | None = None
    ) -> goodness.GoodnessOfFit:
        """Distances between model and data, with p-values from `bootstrap` refitted samples."""
        return goodness.goodness_of_fit(self, bootstrap, seed, progress)

    def uncertainty(
        self,
        method: uncertainty.IntervalMethod | None = None,
        level: float = 0.95,
        bootstrap: int = 999,
        seed: Seed = 0,
        progress: Progress | None = None,
    ) -> uncertainty.Uncertainty:
        """Intervals for parameters, curves and lives, by "wald", "profile" or "bootstrap".

        With no method named, the most reliable quick one for this fit is used.
        """
        return uncertainty.uncertainty_of(self, method, level, bootstrap, seed, progress)

    def sub_model_tests(
        self, bootstrap: int = 0, seed: Seed = 0, progress: Progress | None = None
    ) -> pd.DataFrame:
        """A likelihood-ratio test against each simpler model that this one contains."""
        return nested.sub_model_tests(self, bootstrap, seed, progress)

    @property
    def table(self) -> pd.DataFrame:
        columns = {"estimate": self.params, "stderr": self.stderr}
        return pd.DataFrame(columns).rename_axis("parameter")

    def _summary(self) -> list[str]:
        held = "".join(f", {name} held fixed" for name in self.fixed)
        scores = {"log-likelihood": self.loglik, "AIC": self.aic, "BIC": self.bic}
        return [
            f"{self.model.title}, fitted by {METHODS[self.method].title}{held}",
            self.sample.describe(),
            f"Status: {self.status}. {self.message}",
            ", ".join(f"{name} {format_number(value, 7)}" for name, value in scores.items()),
            *self.notes,
        ]

    def __repr__(self) -> str:
        table = self.table.rename_axis(None).to_string(float_format="{:.6g}".format, na_rep="–")
        return "\n".join([*self._summary(), table])

    def _repr_html_(self) -> str:
        table = self.table.to_html(float_format=format_number, na_rep="–")
        return html_summary(self._summary(), table)

    def __getstate__(self) -> dict[str, Any]:
        # What is cached holds formulas, which cannot be pickled.
        return {item.name: getattr(self, item.name) for item in fields(self)}


def fit(
    sample: Sample | ArrayLike,
    model: str | Model,
    method: str = "mle",
    fixed: Mapping[str, float] | None = None,
) -> Fit:
    """Fit `model` by one of `METHODS`, holding any `fixed` parameters at their values."""
    sample, model, estimator = as_sample(sample), get_model(model), get_method(method)
    held = {name: _one_value(model, name, value) for name, value in (fixed or {}).items()}
    if len(held) == len(model.parameters):
        raise DataError("Every parameter is held fixed, so there is nothing to estimate.")
    if direct := _by_exact_route(sample, model, estimator, held):
        return direct
    return fit_prepared(sample, observations_for(sample, estimator), model, estimator, held, {})


@np.errstate(all="ignore")
def _by_exact_route(
    sample: Sample, model: Model, method: Method, fixed: dict[str, float]
) -> Fit | None:
    """On the rows as they are: sorting a large sample would take longer than fitting it."""
    if not model.exact_fit or method is not MLE or fixed:
        return None
    if sample.has_intervals or sample.has_late_entry:
        return None
    units = sample.count.astype(float)[None]
    found = model.exact_fit(np.log(sample.lower)[None], units * sample.is_exact, units)
    params = {name: found.params[name].item() for name in model.parameter_names}
    errors = np.sqrt(found.covariance[0].diagonal()) * list(params.values())
    if not np.isfinite(found.neg_loglik + errors).all():
        return None
    result = Fit(model, sample, MLE.name, params, found.neg_loglik.item(), "converged", CONVERGED)
    vars(result)["stderr"] = dict(zip(params, errors.tolist(), strict=True))
    return result


def _one_value(model: Model, name: str, value: float) -> float:
    checked = model.parameter(name).checked(value)
    if np.ndim(checked):
        raise DataError(f"Hold {name} at one value, not at several.")
    return checked


def fit_prepared(
    sample: Sample,
    data: Observations,
    model: Model,
    method: Method,
    fixed: dict[str, float],
    known: Known,
) -> Fit:
    """`fit`, for callers that share the laid-out data and sub-models' fits between models."""
    problem = Problem(model, method, data, fixed)
    check_failures(problem, sample)
    result = _by_exact_route(sample, model, method, fixed)
    if result is None:
        found = estimate(problem, known)
        params = {name: float(found.params[name][0]) for name in model.parameter_names}
        criterion, status = float(found.criterion[0]), found.status.item()
        message = explain(problem, found, known)
        result = Fit(model, sample, method.name, params, criterion, status, message, fixed)
    vars(result)["problem"] = problem
    return result
