"""Fitting one model to one sample, and the result."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd

from lifetimes_core.arrays import Array, Progress, Seed
from lifetimes_core.caching import cached_property
from lifetimes_core.distributions.distribution import Distribution
from lifetimes_core.distributions.model import Model
from lifetimes_core.engine.criteria import METHODS, Method, get_method
from lifetimes_core.engine.exact import by_exact_route
from lifetimes_core.engine.messages import CONVERGED, explain
from lifetimes_core.engine.observations import Observations
from lifetimes_core.engine.problem import Problem
from lifetimes_core.engine.requirements import check_failures, observations_for
from lifetimes_core.engine.search import Estimates, Known, estimate
from lifetimes_core.engine.splines import model_for
from lifetimes_core.errors import DataError
from lifetimes_core.formatting import format_number
from lifetimes_core.inference import goodness, nested
from lifetimes_core.inference.estimate import Estimate
from lifetimes_core.inference.estimate import Status as Status
from lifetimes_core.inference.questions import Interval, Questions
from lifetimes_core.inference.readable import ReadableFit, estimates_table
from lifetimes_core.inference.uncertainty import IntervalMethod, Uncertainty, uncertainty_of
from lifetimes_core.inference.wald import Quantity
from lifetimes_core.notes import Note
from lifetimes_core.samples.sample import Sample, SampleLike, as_sample

_ALL_FAILURES = Note(
    "Units fail more than once, so the hazard is the rate of all failures, with errors clustered "
    "by unit. For the time to the first, fit sample.first_failures().",
    "clustered",
    "warning",
)


@dataclass(frozen=True, eq=False, repr=False)
class Fit(Estimate, ReadableFit, Questions):
    """A model fitted to a sample. Read `status` and `message` before trusting `params`.

    `life`, `survival` and the other questions have the intervals of `uncertainty()`.
    """

    level = 0.95

    @property
    def notes(self) -> tuple[str, ...]:
        """What was assumed or changed in the data, and what is amiss in a typed formula."""
        amiss = [n for n in self.model.notes if n.severity == "warning" and not self.fixed]
        return (*self.sample.notes, *[_ALL_FAILURES] * self.sample.recurs, *amiss)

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
        """Distances between model and data, with p-values from a parametric `bootstrap`."""
        return goodness.goodness_of_fit(self, bootstrap, seed, progress)

    def uncertainty(
        self,
        method: IntervalMethod | None = None,
        level: float = 0.95,
        bootstrap: int = 999,
        seed: Seed = 0,
        progress: Progress | None = None,
    ) -> Uncertainty:
        """Intervals for parameters, curves and lives, by "wald", "profile" or "bootstrap".

        With no method named, the most reliable quick one for this fit is used.
        """
        return uncertainty_of(self, method, level, bootstrap, seed, progress)

    @cached_property
    def usual_uncertainty(self) -> Uncertainty:
        return self.uncertainty(level=self.level)

    def interval(self, quantity: Quantity, costly: bool = False) -> Interval:
        return self.usual_uncertainty.interval(quantity, costly)

    def _log_time_lived(self, d: Distribution, until: Array) -> Array:
        return self.usual_uncertainty._log_time_lived(d, until)

    def sub_model_tests(
        self, bootstrap: int = 0, seed: Seed = 0, progress: Progress | None = None
    ) -> pd.DataFrame:
        """A likelihood-ratio test against each simpler model that this one contains."""
        return nested.sub_model_tests(self, bootstrap, seed, progress)

    @property
    def table(self) -> pd.DataFrame:
        return estimates_table(self.params, self.stderr)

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


def fit(
    sample: SampleLike,
    model: str | Model,
    method: str = "mle",
    fixed: Mapping[str, float] | None = None,
) -> Fit:
    """Fit one parametric model.

    Args:
        sample: a Sample, a list of failure times, or SciPy's CensoredData.
        model: a name in `MODELS`, one such as "cure(weibull)" or "spline_2", or a Model.
        method: the estimator, one of `METHODS`; "mle" is maximum likelihood.
        fixed: parameters to hold at known values, such as {"shape": 2}.

    >>> import lifetimes_core as lc
    >>> fit = lc.fit(lc.Sample([3, 5, 8, 12, 20], event=[1, 1, 1, 1, 0]), "exponential")
    >>> round(fit.distribution.mean())
    12
    """
    sample, estimator = as_sample(sample), get_method(method)
    model = model_for(sample, model)
    held = {name: _one_value(model, name, value) for name, value in (fixed or {}).items()}
    if held and len(held) == len(model.parameters):
        raise DataError("Every parameter is held fixed, so there is nothing to estimate.")
    return fit_prepared(sample, None, model, estimator, held, {})


def _one_value(model: Model, name: str, value: float) -> float:
    checked = model.parameter(name).checked(value)
    if np.ndim(checked):
        raise DataError(f"Hold {name} at one value, not at several.")
    return checked


def fit_prepared(
    sample: Sample,
    data: Observations | None,
    model: Model,
    method: Method,
    fixed: dict[str, float],
    known: Known,
) -> Fit:
    """`fit`, for callers that share the laid-out data and sub-models' fits between models."""
    problem = None if data is None else Problem(model, method, data, fixed)
    if problem is not None:
        check_failures(problem, sample)
    exact = by_exact_route(model, method, fixed, sample)
    if exact and exact.is_sound:
        params = {name: exact.params[name].item() for name in model.parameter_names}
        return Fit(
            *(model, sample, method.name, params, exact.neg_loglik.item(), "converged", CONVERGED),
            solved_problem=problem,
            log_covariance=exact.covariance[0],
        )
    if problem is None:
        problem = Problem(model, method, observations_for(sample, method), fixed)
        check_failures(problem, sample)
    return fit_of(problem, sample, estimate(problem, known), known)


def fit_of(problem: Problem, sample: Sample, found: Estimates, known: Known) -> Fit:
    """The result of a search on one sample."""
    model, fixed = problem.model, {name: float(value) for name, value in problem.fixed.items()}
    params = {name: float(found.params[name][0]) for name in model.parameter_names}
    outcome = float(found.criterion[0]), found.status.item(), explain(problem, found, known)
    return Fit(model, sample, problem.method.name, params, *outcome, fixed, solved_problem=problem)
