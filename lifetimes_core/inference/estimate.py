"""What intervals and tests need to know of a fit, whatever produced it."""

import math
from dataclasses import dataclass, field, fields
from typing import Any, Literal

import numpy as np
import pandas as pd

from lifetimes_core.arrays import Array
from lifetimes_core.caching import cached_property
from lifetimes_core.distributions.distribution import Distribution
from lifetimes_core.distributions.model import Model
from lifetimes_core.engine.criteria import METHODS, MLE
from lifetimes_core.engine.problem import Problem
from lifetimes_core.engine.requirements import observations_for
from lifetimes_core.errors import DataError
from lifetimes_core.inference.wald import errors_and_correlation
from lifetimes_core.samples.sample import Sample

Status = Literal["converged", "boundary", "limit", "failed"]


@dataclass(frozen=True, eq=False, repr=False)
class Estimate:
    """Where a search ended. `criterion` is the value there of what `method` minimises."""

    model: Model
    sample: Sample
    method: str
    params: dict[str, float]
    criterion: float
    status: Status
    message: str
    fixed: dict[str, float] = field(default_factory=dict)
    # Give it where the likelihood is not the sample's plain one, or is already laid out.
    solved_problem: Problem | None = field(default=None, kw_only=True)
    # Of the logarithms of the parameters, where a formula gave it.
    log_covariance: Array | None = field(default=None, kw_only=True)

    @cached_property
    def problem(self) -> Problem:
        """The solver's view of this fit."""
        if self.solved_problem is not None:
            return self.solved_problem
        method = METHODS[self.method]
        return Problem(self.model, method, observations_for(self.sample, method), self.fixed)

    @cached_property
    def distribution(self) -> Distribution:
        if self.status == "failed":
            raise DataError(f"The {self.model.label} model could not be fitted. {self.message}")
        return self.model(**self.params)

    @property
    def n_params(self) -> int:
        """The number of parameters that were estimated."""
        return len(self.params) - len(self.fixed)

    @property
    def is_regular(self) -> bool:
        """Whether the theory behind standard errors applies."""
        return self.status == "converged" and self.method == "mle"

    @cached_property
    def covariance(self) -> pd.DataFrame:
        """The inverse of the observed information, over the parameters that were estimated.

        NaN unless the fit `is_regular`.
        """
        return pd.DataFrame(self._covariance, index=self._free, columns=self._free)

    @cached_property
    def stderr(self) -> dict[str, float]:
        """Wald standard errors. NaN for a fixed parameter, and unless the fit `is_regular`."""
        errors = dict(zip(self._free, self._spread[0].tolist(), strict=True))
        return dict.fromkeys(self.params, math.nan) | errors

    @cached_property
    def loglik(self) -> float:
        if self.method == "mle" or self.status == "failed":
            return -self.criterion
        with np.errstate(all="ignore"):
            return -float(Problem(self.model, MLE, self.problem.data).criterion_at(self.params)[0])

    @property
    def _free(self) -> list[str]:
        return [name for name in self.params if name not in self.fixed]

    @property
    @np.errstate(over="ignore")
    def _covariance(self) -> Array:
        errors, correlation = self._spread
        return correlation * errors * errors[:, None]

    @cached_property
    def _spread(self) -> tuple[Array, Array]:
        if not (self.is_regular and self.n_params):
            return np.full(self.n_params, np.nan), np.full((self.n_params,) * 2, np.nan)
        if self.log_covariance is None or self.sample.needs_robust_errors:
            return errors_and_correlation(self.problem, self.params, self.sample)
        relative = np.sqrt(self.log_covariance.diagonal())
        correlation = self.log_covariance / relative / relative[:, None]
        return relative * list(self.params.values()), correlation

    def __getstate__(self) -> dict[str, Any]:
        # What is cached or laid out is large, and quickly made again.
        state = {item.name: getattr(self, item.name) for item in fields(self)}
        return state | {"solved_problem": None} if self._has_plain_problem else state

    @property
    def _has_plain_problem(self) -> bool:
        problem = self.solved_problem
        return problem is None or problem.method is METHODS[self.method]
