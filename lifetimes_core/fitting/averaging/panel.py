"""Which models are averaged, and with what weights.

The plain members are few and unlike each other, so that no family outvotes the rest. A flexible
member joins only on evidence: otherwise it would be a second vote for the plain one that it holds.
"""

import math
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
SPLINES = ("spline_1", "spline_2")
PLATEAUS = ("cure(weibull)", "cure(lognormal)")
TWO_PARTS = ("additive_weibull", "weibull_mixture")
# The one member whose hazard falls from a finite start.
FALLING = "lomax"
# In units of AIC, against the best plain member.
_NEARLY_AS_GOOD = 1.0


class Candidate(NamedTuple):
    fit: Fit
    # Its AIC, with any handicap. NaN if it has no say.
    score: float


def candidates_for(sample: Sample, models: Sequence[str | Model] | None) -> list[Candidate]:
    """The given models, or the members of the panel that these data call for."""
    data, known = observations_for(sample, MLE), Known()
    check_spread(sample, data)

    def fitted(names: Sequence[str | Model]) -> list[Fit]:
        return list(try_each(sample, data, names, MLE, known))

    if models is None and not supports_a_shape(sample):
        models = ["exponential"]
    plain = [Candidate(fit, fit.aic) for fit in fitted(models or PLAIN)]
    bar = np.fmin.reduce([each.score for each in plain])
    if models or math.isnan(bar):
        return plain

    weibull_shape = plain[0].fit.params["shape"]

    def joining(fits: list[Fit], margin: float) -> list[Candidate]:
        scores = [(fit, _score(fit, weibull_shape)) for fit in fits if fit.status != "failed"]
        return [Candidate(fit, s if s < bar + margin else math.nan) for fit, s in scores]

    splines = fitted(SPLINES)
    flexible = joining(splines, math.inf)
    if weibull_shape < 1.1:
        flexible += joining([f for f in fitted([FALLING]) if f.is_regular], math.inf)
    if sample.is_right_censored.any():
        levelling = [fit for fit in fitted(PLATEAUS) if fit.params["cured"] > 0]
        flexible += joining(levelling, _NEARLY_AS_GOOD)
    # These are slow, and seldom of use unless a spline has found something.
    if any(fit.aic < bar + _NEARLY_AS_GOOD for fit in splines):
        flexible += joining(fitted(TWO_PARTS), _NEARLY_AS_GOOD)
    return plain + flexible


def supports_a_shape(sample: Sample) -> bool:
    """If all failures came at the last moment, a spike there beats every proper curve."""
    last = sample.lower.max()
    return not (sample.is_exact.any() and (sample.upper >= last).all())


def _score(fit: Fit, weibull_shape: float) -> float:
    """A flexible member's AIC. AICc's further charge would cost small samples their coverage.

    Among a mixture's many optima one often fits well by chance, and the narrower its part, the
    more places it had in which to find a cluster.
    """
    if fit.sample.n_events < 2 * fit.n_params:
        return math.inf
    if fit.model.name != "weibull_mixture":
        return fit.aic
    places = max(fit.params["shape1"], fit.params["shape2"]) / weibull_shape
    return fit.aic + max(2.0, 2.5 * math.log(places))


def akaike_weights(scores: Sequence[float]) -> list[float]:
    support = np.nan_to_num(np.exp((np.nanmin(scores) - np.array(scores)) / 2))
    return (support / support.sum()).tolist()
