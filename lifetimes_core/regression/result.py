"""A fitted regression, of whichever kind."""

import math
from abc import abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from scipy import special

from lifetimes_core.arrays import Array
from lifetimes_core.caching import cached_property
from lifetimes_core.errors import DataError
from lifetimes_core.formatting import format_number
from lifetimes_core.inference.estimate import Status
from lifetimes_core.inference.readable import ReadableFit
from lifetimes_core.regression.cox_prediction import CoxPrediction, CoxPredictor
from lifetimes_core.regression.design import Design
from lifetimes_core.regression.prediction import ParametricPredictor, Prediction
from lifetimes_core.samples.sample import Sample
from lifetimes_core.samples.survival import normal_multiplier

KINDS = {"aft": "accelerated life", "ph": "proportional hazards"}
_COLUMNS = pd.Index(["estimate", "stderr", "lower", "upper", "p"])


class ChiSquareTest(NamedTuple):
    statistic: float
    df: int
    p: float

    @classmethod
    def of_gain(cls, gain: float, df: int) -> "ChiSquareTest":
        """The likelihood-ratio test for this gain in log-likelihood."""
        statistic = float(np.maximum(2 * gain, 0))
        return cls(statistic, df, float(special.chdtrc(df, statistic)))

    @classmethod
    def wald(cls, estimate: Array, covariance: Array) -> "ChiSquareTest":
        return cls.of_gain(
            float(estimate @ np.linalg.lstsq(covariance, estimate)[0]) / 2, len(estimate)
        )


@dataclass(frozen=True, eq=False, repr=False)
class Regression(ReadableFit):
    """Read `status` and `message` before trusting the `coefficients`."""

    design: Design
    kind: str
    status: Status
    message: str
    level: float
    # Of the coded covariates. The covariance is NaN where it does not hold.
    slopes: Array
    slope_covariance: Array
    _loglik: float

    @property
    @abstractmethod
    def title(self) -> str: ...

    @property
    @abstractmethod
    def predictor(self) -> ParametricPredictor | CoxPredictor: ...

    @property
    @abstractmethod
    def null_loglik(self) -> float:
        """The log-likelihood of the same rows without covariates."""

    @abstractmethod
    def cumulative_hazards(self, times: Array) -> Array:
        """Each row's fitted cumulative hazard at its own time."""

    @abstractmethod
    def proportional_hazards_test(self) -> pd.DataFrame:
        """Whether each covariate's hazard ratio in Cox's model changes with time."""

    @property
    def loglik(self) -> float:
        return self._loglik

    @property
    def n_params(self) -> int:
        return self.n_coefficients

    @property
    def n_coefficients(self) -> int:
        return len(self.slopes)

    @property
    def sample(self) -> Sample:
        """The rows that were used."""
        return self.design.sample

    @property
    def notes(self) -> tuple[str, ...]:
        """Rows left out, and reasons for caution."""
        return self.design.notes

    @property
    def has_optimum(self) -> bool:
        return self.status in ("converged", "boundary")

    @cached_property
    def coefficients(self) -> pd.DataFrame:
        """On log time for accelerated life, else on the log hazard, with Wald intervals."""
        every = np.arange(len(self.slopes))
        return self._wald_table(every, self.slopes, self.slope_covariance)

    @property
    def covariance(self) -> pd.DataFrame:
        """Of the coefficients."""
        names, spread = self.design.coding.names, self.design.coding.spread
        return pd.DataFrame(self.slope_covariance / spread / spread[:, None], names, names)

    @property
    def table(self) -> pd.DataFrame:
        return self.coefficients

    def at(self, values: Mapping[str, Any]) -> Prediction | CoxPrediction:
        """Predictions for a unit with these covariates, given as the data give them."""
        if self.status == "failed":
            raise DataError(f"A failed fit predicts nothing. {self.message}")
        self.design.refuse_predictions()
        return self.predictor.at(values)

    @property
    def test_name(self) -> str:
        return "robust Wald" if self.sample.needs_robust_errors else "likelihood-ratio"

    def _wald_test(self) -> ChiSquareTest:
        return ChiSquareTest.wald(self.slopes, self.slope_covariance)

    def overall_test(self) -> ChiSquareTest:
        """Of all the covariates together. `test_name` says which."""
        if self.has_optimum and self.sample.needs_robust_errors:
            return self._wald_test()
        gain = self.loglik - self.null_loglik if self.has_optimum else math.nan
        return ChiSquareTest.of_gain(gain, self.n_coefficients)

    def _wald_table(self, at: Array, slopes: Array, covariance: Array) -> pd.DataFrame:
        coding = self.design.coding
        estimate, errors = np.array([slopes, np.sqrt(covariance.diagonal())]) / coding.spread[at]
        margin = normal_multiplier(self.level) * errors
        p = 2 * special.ndtr(-np.abs(estimate / errors))
        values = np.array([estimate, errors, estimate - margin, estimate + margin, p]).T
        index = pd.Index(np.array(coding.names, dtype=object)[at], name="term")
        return pd.DataFrame(values, index, _COLUMNS.copy())

    def _summary(self) -> list[str]:
        scores = f"log-likelihood {format_number(self.loglik, 7)}, AIC {format_number(self.aic, 7)}"
        return [
            f"{self.title}; coefficients act on log {'time' if self.kind == 'aft' else 'hazard'}",
            self.sample.describe(),
            f"Status: {self.status}. {self.message}",
            scores,
            *self.notes,
        ]


def without(covariance: Array, unknown: Array | slice) -> Array:
    """With NaN for the coefficients whose errors do not hold."""
    covariance = covariance.copy()
    covariance[unknown] = covariance[:, unknown] = np.nan
    return covariance
