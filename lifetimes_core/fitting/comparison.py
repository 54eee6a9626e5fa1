"""Many models on one sample: a ranking and a recommendation."""

import math
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
import pandas as pd

from lifetimes_core.arrays import Progress
from lifetimes_core.caching import cached_property
from lifetimes_core.distributions.catalogue import MODELS
from lifetimes_core.distributions.model import Model
from lifetimes_core.engine.criteria import get_method
from lifetimes_core.engine.requirements import check_spread, observations_for
from lifetimes_core.engine.status import WITH_OPTIMUM
from lifetimes_core.fitting.attempt import distances, distinct_models, try_each
from lifetimes_core.fitting.fit import Fit
from lifetimes_core.fitting.recommendation import CLOSE_IN_AIC, Recommendation, recommend
from lifetimes_core.results import Result
from lifetimes_core.samples.sample import Sample, SampleLike, as_sample

_BRIEF = ["n_params", "loglik", "aic", "delta_aic", "weight", "status"]


@dataclass(frozen=True, eq=False, repr=False)
class Comparison(Result):
    sample: Sample
    # By model name, lowest AIC first.
    fits: dict[str, Fit]

    @cached_property
    def contenders(self) -> list[Fit]:
        """The fits that may be recommended: regular ones or, failing any, those on a boundary."""
        for status in WITH_OPTIMUM:
            if sound := [f for f in self.fits.values() if f.status == status and f.aic < math.inf]:
                return [f for f in sound if f.n_params <= f.problem.data.distinct_failures] or sound
        return []

    @cached_property
    def plausible(self) -> list[Fit]:
        """The contenders that the evidence does not separate from the best."""
        return [f for f in self.contenders if f.aic <= self.contenders[0].aic + CLOSE_IN_AIC]

    @property
    def recommended(self) -> Fit | None:
        """A familiar model with a free shape, unless another is clearly better.

        From the whole catalogue it is also unit-free. None if no model has a proper optimum.
        """
        return self._recommendation.fit

    @property
    def reason(self) -> str:
        return self._recommendation.reason

    @cached_property
    def _recommendation(self) -> Recommendation:
        return recommend(self.contenders, from_catalogue=self.fits.keys() >= MODELS.keys())

    @cached_property
    def table(self) -> pd.DataFrame:
        """One row per model, lowest AIC first.

        `delta_aic` and the Akaike `weight` are measured among fits with an optimum. A `limit` fit
        has no weight, and may have a negative `delta_aic`.
        """
        table = pd.DataFrame([_row(f) for f in self.fits.values()], index=list(self.fits))
        has_optimum = table["status"].isin(WITH_OPTIMUM)
        table.insert(6, "delta_aic", table["aic"] - table["aic"][has_optimum].min())
        support = np.exp(-table["delta_aic"].where(has_optimum) / 2)
        table.insert(7, "weight", support / support.sum())
        return table

    def _summary(self) -> list[str]:
        return [self.sample.describe(), self.reason, *self.sample.notes]

    def _shown(self) -> pd.DataFrame:
        return self.table[_BRIEF]

    def _number(self, value: float) -> str:
        return f"{value:.3f}"


def _row(fit: Fit) -> dict[str, object]:
    return {
        "model": fit.model.name,
        "title": fit.model.label,
        **{name: getattr(fit, name) for name in ("status", "n_params", "loglik", "aic")},
        **{name: getattr(fit, name) for name in ("aicc", "bic", "hqic")},
        **{name: math.nan if value is None else value for name, value in distances(fit).items()},
        "unit_free": fit.model.unit_free,
        "message": fit.message,
    }


def compare(
    sample: SampleLike,
    models: Iterable[str | Model] | None = None,
    method: str = "mle",
    progress: Progress | None = None,
) -> Comparison:
    """Fit several models and rank them by AIC. One that cannot be fitted says why.

    Args:
        sample: a Sample, a list of failure times, or SciPy's CensoredData.
        models: names or Models; by default the whole catalogue.
        method: the estimator, one of `METHODS`.
        progress: called with the work done and the total.

    >>> import lifetimes_core as lc
    >>> waits = lc.load_dataset("bank_waiting").sample
    >>> lc.compare(waits, ["exponential", "gamma"]).recommended.model.name
    'gamma'
    """
    sample, estimator = as_sample(sample), get_method(method)
    chosen = distinct_models(sample, MODELS if models is None else models)
    data = observations_for(sample, estimator)
    check_spread(sample, data)
    fits = []
    for fit in try_each(sample, data, chosen, estimator, {}):
        fits.append(fit)
        if progress:
            progress(len(fits), len(chosen))
    fits.sort(key=lambda f: (math.isnan(f.aic), 0 if math.isnan(f.aic) else f.aic))
    return Comparison(sample, {f.model.name: f for f in fits})
