"""Which models are averaged, and with what weights."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from lifetimes_core.distributions.model import Model
from lifetimes_core.engine.criteria import MLE
from lifetimes_core.engine.requirements import check_spread, observations_for
from lifetimes_core.engine.search import Known
from lifetimes_core.fitting.attempt import try_each
from lifetimes_core.fitting.fit import Fit
from lifetimes_core.samples.sample import Sample

PLAIN = ("weibull", "lognormal", "loglogistic", "gamma", "gompertz", "frechet")


class Candidate(NamedTuple):
    fit: Fit
    # Its AIC, with any handicap. The weight falls by e for every 2 more.
    score: float


def candidates_for(sample: Sample, models: Sequence[str | Model] | None) -> list[Candidate]:
    """The given models, or the panel. One that cannot be fitted has a NaN score."""
    data, known = observations_for(sample, MLE), Known()
    check_spread(sample, data)

    return [Candidate(fit, fit.aic) for fit in try_each(sample, data, models or PLAIN, MLE, known)]


def akaike_weights(scores: Sequence[float]) -> list[float]:
    support = np.nan_to_num(np.exp((np.nanmin(scores) - np.array(scores)) / 2))
    return (support / support.sum()).tolist()
