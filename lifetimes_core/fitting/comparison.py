"""Many models on one sample: a ranking and a recommendation."""

import math
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from lifetimes_core.arrays import Progress
from lifetimes_core.caching import cached_property
from lifetimes_core.distributions.catalogue import MODELS, classical
from lifetimes_core.distributions.model import Model
from lifetimes_core.distributions.registry import get_model
from lifetimes_core.engine.criteria import get_method
from lifetimes_core.engine.requirements import check_spread, observations_for
from lifetimes_core.engine.search import Known
from lifetimes_core.engine.status import WITH_OPTIMUM
from lifetimes_core.errors import DataError
from lifetimes_core.fitting.attempt import OBSTACLES, distances, failed_fit
from lifetimes_core.fitting.fit import Fit, fit_prepared
from lifetimes_core.formatting import counted, format_number, html_summary
from lifetimes_core.samples.sample import Sample, as_sample

# Models this close in AIC are, by the usual rule, not told apart by the data.
CLOSE_IN_AIC = 2.0
_BRIEF = ["n_params", "loglik", "aic", "delta_aic", "weight", "status"]


@dataclass(frozen=True, eq=False, repr=False)
class Comparison:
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

    @cached_property
    def recommended(self) -> Fit | None:
        """The simplest plausible fit. None if no model has a proper optimum."""
        return min(self.plausible, key=_complexity, default=None)

    @property
    def reason(self) -> str:
        chosen = self.recommended
        if chosen is None:
            return "No model is recommended, because none has a proper optimum on these data."
        best, label = self.contenders[0], chosen.model.label
        if len(self.contenders) == 1:
            return f"{label} is the only model here with a proper optimum."
        if chosen is best:
            close = len(self.plausible) - 1
            lead = format_number(self.contenders[1].aic - best.aic, 2)
            margin = (
                f"though the data do not separate it from {counted(close, 'other')}, none simpler"
                if close
                else f"{lead} below the next"
            )
            return f"{label} has the lowest AIC of the models with a proper optimum, {margin}."
        if chosen.n_params < best.n_params:
            merit = "has fewer parameters"
        elif chosen.model.unit_free and not best.model.unit_free:
            merit = "gives the same fit in any unit of time"
        else:
            merit = "is a standard model with no more parameters"
        return (
            f"{label} fits about as well as {best.model.label} (their AICs are within "
            f"{CLOSE_IN_AIC:g}, too close for the data to separate them) and {merit}."
        )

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

    def __repr__(self) -> str:
        table = self.table[_BRIEF].to_string(float_format="{:.3f}".format, na_rep="–")
        return "\n".join([*self._summary(), table])

    def _repr_html_(self) -> str:
        table = self.table[["title", *_BRIEF]].to_html(float_format="{:.3f}".format, na_rep="–")
        return html_summary(self._summary(), table)


def _complexity(fit: Fit) -> tuple[int, bool, bool, float]:
    model = fit.model
    return fit.n_params, not model.unit_free, model.family != classical.FAMILY, fit.aic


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
    sample: Sample | ArrayLike,
    models: Iterable[str | Model] | None = None,
    method: str = "mle",
    progress: Progress | None = None,
) -> Comparison:
    """Fit and rank `models`, or the whole catalogue. A model that cannot be fitted says why."""
    sample, estimator = as_sample(sample), get_method(method)
    names = [models] if isinstance(models, str | Model) else MODELS if models is None else models
    chosen = list(dict.fromkeys(map(get_model, names)))
    if not chosen:
        raise DataError("Choose at least one model to fit.")
    data = observations_for(sample, estimator)
    check_spread(sample, data)
    known: Known = {}
    fits = []
    for model in chosen:
        try:
            fits.append(fit_prepared(sample, data, model, estimator, {}, known))
        except OBSTACLES as error:
            fits.append(failed_fit(sample, model, method, error))
        if progress:
            progress(len(fits), len(chosen))
    fits.sort(key=lambda f: (math.isnan(f.aic), 0 if math.isnan(f.aic) else f.aic))
    return Comparison(sample, {f.model.name: f for f in fits})
