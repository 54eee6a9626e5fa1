"""Fitting a geometric process: gaps Xᵢ such that the a^(i−1) Xᵢ are independent and alike."""

import math
from dataclasses import dataclass, fields, replace
from typing import Any

import numpy as np
import pandas as pd

from lifetimes_core.arrays import Array, Seed
from lifetimes_core.caching import cached_property
from lifetimes_core.distributions.distribution import Distribution
from lifetimes_core.distributions.model import Model
from lifetimes_core.distributions.registry import get_model
from lifetimes_core.engine.messages import CONVERGED
from lifetimes_core.engine.search import Estimates
from lifetimes_core.errors import DataError
from lifetimes_core.fitting.fit import Fit, fit
from lifetimes_core.formatting import format_number
from lifetimes_core.inference.estimate import Estimate, Status
from lifetimes_core.inference.readable import estimates_table
from lifetimes_core.notes import Note
from lifetimes_core.processes.estimators import (
    PROCESS_METHODS,
    estimate_at_ratio,
    estimate_histories,
    fewest_gaps,
    get_process_method,
)
from lifetimes_core.processes.forecast import forecast_of
from lifetimes_core.processes.gaps import (
    RATIO,
    Order,
    along_trend,
    as_gaps,
    log_detrended,
    regression_log_ratio,
)
from lifetimes_core.processes.likelihood import DRIFT, log_jacobian, with_drift
from lifetimes_core.processes.process_fit import ProcessFit
from lifetimes_core.processes.trend import Trend, trend_of
from lifetimes_core.samples.sample import Sample, SampleLike

DEFAULT_MODEL = "power_lindley"


@dataclass(frozen=True, eq=False, repr=False)
class GeometricFit(ProcessFit):
    """Gaps shrink if `ratio` is above 1 and grow if it is below. `params` are the first gap's."""

    model: Model
    sample: Sample
    method: str
    ratio: float
    params: dict[str, float]
    loglik: float
    status: Status
    # Whether the ratio was held at 1 rather than estimated.
    is_renewal: bool = False

    @property
    def title(self) -> str:
        process = "Renewal" if self.is_renewal else "Geometric"
        return f"{process} process ({self.model.label}, {PROCESS_METHODS[self.method]})"

    @property
    def notes(self) -> tuple[str, ...]:
        unused = (
            Note(
                f"{PROCESS_METHODS[self.method]} cannot use the time since the last failure "
                f"({format_number(self.running)}), so its estimates leave that out. Maximum "
                "likelihood uses it.",
                "running_time_unused",
                "changed",
            ),
        )
        return super().notes + unused * (self.method != "mle" and self.running > 0)

    @property
    def n_params(self) -> int:
        return len(self.params) + (not self.is_renewal)

    @cached_property
    def message(self) -> str:
        if self.status == "converged":
            return CONVERGED
        # With the ratio at its best, what is wrong with the process is wrong with the plain fit.
        log_ratio = self._rough_log_ratio if self.status == "failed" else math.log(self.ratio)
        try:
            plain = fit(self._detrended(log_ratio), self.model, self.method)
        except DataError as error:
            return str(error)
        if plain.status == self.status:
            return plain.message
        return "No regular optimum: the values shown draw the curves but mean little."

    @cached_property
    def distribution(self) -> Distribution:
        """That of the first gap."""
        return replace(self.estimate, model=self.model, params=self.params).distribution

    @property
    def stderr(self) -> dict[str, float]:
        """Of "ratio" and the model's parameters. NaN but for a converged likelihood fit."""
        errors = dict(self.estimate.stderr)
        drift = errors.pop(DRIFT.name)
        return {RATIO.name: self.ratio * drift / (self.sample.n - 1), **errors}

    @property
    def table(self) -> pd.DataFrame:
        return estimates_table({RATIO.name: self.ratio, **self.params}, self.stderr)

    @cached_property
    def fitted_gaps(self) -> Array:
        mean = math.nan if self.status == "failed" else self.distribution.mean()
        return along_trend(mean, self.ratio, len(self.gaps))

    @cached_property
    def residual_fit(self) -> Fit:
        """The model fitted to what a straight line through the log gaps leaves over."""
        logs = log_detrended(np.log(self.gaps), self._rough_log_ratio)
        return fit(np.exp(logs - logs.mean()), self.model)

    def trend(self, level: float = 0.95) -> Trend:
        """Whether the gaps shrink or grow. It rests on maximum likelihood, whatever `method` is."""
        fitted = self._by_likelihood(renewal=False)
        return trend_of(fitted.estimate, fitted.ratio, self._by_likelihood(True).loglik, level)

    def forecast(self, failures: int = 5, level: float = 0.95, seed: Seed = 0) -> pd.DataFrame:
        """The next failures: each one's gap, and its wait from the last failure seen.

        Medians and prediction intervals, which allow for the uncertainty of the parameters. Like
        `trend`, it rests on maximum likelihood. If the last gap is still running, the first of them
        ends it, and `remaining` is the wait from the end of the watch.
        """
        fitted = self._by_likelihood(self.is_renewal)
        return forecast_of(fitted.estimate, fitted.ratio, failures, level, seed)

    @cached_property
    def estimate(self) -> Estimate:
        """The model's parameters and the drift, which is 0 at this fit."""
        message = self.message if self.status == "failed" else ""
        plain = Estimate(
            self.model, self.sample, self.method, self.params, -self.loglik, self.status, message
        )
        return with_drift(plain, self.ratio, Order.of(self.sample), self.is_renewal)

    @property
    def _rough_log_ratio(self) -> float:
        return 0.0 if self.is_renewal else float(regression_log_ratio(np.log(self.gaps)))

    @np.errstate(over="ignore")
    def _detrended(self, log_ratio: float) -> Sample:
        used = _usable(self.sample, self.method)
        return Sample(np.exp(log_detrended(np.log(used.lower), log_ratio)), used.event)

    def _by_likelihood(self, renewal: bool) -> "GeometricFit":
        if self.method == "mle" and self.is_renewal == renewal:
            return self
        return (fit_renewal_process if renewal else fit_geometric_process)(self.sample, self.model)

    def __getstate__(self) -> dict[str, Any]:
        # What is cached holds formulas, which cannot be pickled.
        return {item.name: getattr(self, item.name) for item in fields(self)}


def fit_geometric_process(
    gaps: SampleLike, model: str | Model = DEFAULT_MODEL, method: str = "mle"
) -> GeometricFit:
    """A geometric process for the times between the failures of one repairable system.

    Args:
        gaps: in time order. In a Sample the last may be right-censored, which only "mle" can use.
        model: the law of the first gap, by name or as a Model.
        method: "mle", or one of the modified estimators "ls", "moments" and "lmoments", which take
            the ratio from a straight line through the log gaps.

    >>> gaps = Sample([120, 290, 240, 150, 105, 75, 60, 50, 1910], event=[1] * 8 + [0])
    >>> fit_geometric_process(gaps, "weibull").trend().verdict
    'unclear'
    """
    model, estimator = get_model(model), get_process_method(method)
    sample = as_gaps(gaps, fewest_gaps(model), f"a trend with the {model.label} model")
    log_gaps, used = np.log(sample.lower[sample.is_exact]), _usable(sample, method)
    if np.ptp(log_detrended(log_gaps, regression_log_ratio(log_gaps))) < 1e-10:
        pattern = (
            "are all equal" if np.ptp(log_gaps) < 1e-10 else "follow an exact geometric series"
        )
        raise DataError(f"The gaps {pattern}, so there is no scatter for a model to describe.")
    found = estimate_histories(model, estimator, used.lower[None], Order.of(used))
    return _result(model, sample, method, found, is_renewal=False)


def fit_renewal_process(
    gaps: SampleLike, model: str | Model = DEFAULT_MODEL, method: str = "mle"
) -> GeometricFit:
    """The geometric process with a = 1: every repair leaves the system as good as new."""
    model, estimator = get_model(model), get_process_method(method)
    sample = as_gaps(gaps, fewest_gaps(model) - 1, f"the {model.label} model")
    used = _usable(sample, method)
    log_gaps = np.log(used.lower)[None]
    found = estimate_at_ratio(model, estimator, log_gaps, np.zeros(1), Order.of(used))
    return _result(model, sample, method, found, is_renewal=True)


def _usable(sample: Sample, method: str) -> Sample:
    return sample if method == "mle" else sample.subset(sample.is_exact)


@np.errstate(all="ignore")
def _result(
    model: Model, sample: Sample, method: str, found: Estimates, is_renewal: bool
) -> GeometricFit:
    params = {name: float(found.params[name][0]) for name in model.parameter_names}
    ratio, status = float(found.params[RATIO.name][0]), found.status.item()
    loglik = -float(found.criterion[0])
    if method != "mle" and status != "failed":
        detrended = np.exp(log_detrended(np.log(sample.lower), np.log(ratio)))
        d = Distribution(model, params)
        logs = np.where(sample.is_exact, d.logpdf(detrended), d.logsf(detrended))
        loglik = float(np.sum(logs) + log_jacobian(np.log(ratio), sample.n_events))
    return GeometricFit(model, sample, method, ratio, params, loglik, status, is_renewal)
