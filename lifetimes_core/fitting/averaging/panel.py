"""Which models are averaged, and with what weights."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from lifetimes_core.distributions.model import Model
from lifetimes_core.distributions.registry import get_model
from lifetimes_core.engine.criteria import MLE
from lifetimes_core.engine.requirements import check_spread, observations_for
from lifetimes_core.engine.search import Known
from lifetimes_core.fitting.attempt import OBSTACLES, failed_fit
from lifetimes_core.fitting.fit import Fit, fit_prepared
from lifetimes_core.samples.sample import Sample

PLAIN = ("weibull", "lognormal", "loglogistic", "gamma", "gompertz", "frechet")


class Candidate(NamedTuple):
    fit: Fit
    # Its AIC, with any handicap. The weight falls by e for every 2 more.
    score: float


def candidates_for(sample: Sample, models: Sequence[Model] | None) -> list[Candidate]:
    """The given models, or the panel. One that cannot be fitted has a NaN score."""
    data, known = observations_for(sample, MLE), Known()
    check_spread(sample, data)

    def fitted(chosen: Iterable[str | Model]) -> list[Fit]:
        fits = []
        for model in map(get_model, chosen):
            try:
                fits.append(fit_prepared(sample, data, model, MLE, {}, known))
            except OBSTACLES as error:
                fits.append(failed_fit(sample, model, MLE.name, error))
        return fits

    return [Candidate(fit, fit.aic) for fit in fitted(models or PLAIN)]


def akaike_weights(scores: Sequence[float]) -> list[float]:
    support = np.nan_to_num(np.exp((np.nanmin(scores) - np.array(scores)) / 2))
    return (support / support.sum()).tolist()
