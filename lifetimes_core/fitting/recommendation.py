"""The one model to quote, for those who need a single formula.

The lowest AIC of dozens is often luck, and a one-parameter winner takes the hazard's shape as
known. So a familiar model with a free shape stands unless another is clearly better.
"""

from collections.abc import Sequence
from typing import NamedTuple

from lifetimes_core.fitting.fit import Fit
from lifetimes_core.formatting import format_number

# Models this close in AIC are, by the usual rule, not told apart by the data.
CLOSE_IN_AIC = 2.0
CLEARLY_BETTER = 6.0
# The most widely known first.
FAMILIAR = ("weibull", "lognormal", "gamma", "loglogistic", "gompertz")


class Recommendation(NamedTuple):
    fit: Fit | None
    reason: str


def recommend(contenders: Sequence[Fit], from_catalogue: bool) -> Recommendation:
    """From fits with an optimum, the lowest AIC first."""
    if not contenders:
        reason = "No model is recommended, because none has a proper optimum on these data."
        return Recommendation(None, reason)
    if len(contenders) == 1:
        only = contenders[0]
        return Recommendation(only, f"{only.model.label} is the only model with a proper optimum.")
    if from_catalogue:
        if not contenders[0].sample.is_right_censored.any():
            contenders = [f for f in contenders if f.model.law.ceiling is None] or contenders
        contenders = [f for f in contenders if f.model.unit_free] or contenders
        contenders = [f for f in contenders if f.n_params > 1] or contenders
    standard = (
        [f for f in contenders if f.model.name in FAMILIAR]
        or [f for f in contenders if f.n_params > 1 and f.model.unit_free]
        or [f for f in contenders if f.n_params > 1]
        or contenders
    )
    chosen, best = _plainest(standard), contenders[0]
    if best.aic >= standard[0].aic - CLEARLY_BETTER:
        return Recommendation(chosen, _why_it_stands(chosen, best))
    better = _plainest([f for f in contenders if f.aic < standard[0].aic - CLEARLY_BETTER])
    lead = format_number(chosen.aic - better.aic, 2)
    reason = (
        f"{better.model.label} fits clearly better than {chosen.model.label}, by {lead} in AIC."
    )
    return Recommendation(better, reason)


def _plainest(fits: Sequence[Fit]) -> Fit:
    """Of those that the data do not separate from the first."""

    def strangeness(fit: Fit) -> tuple[int, bool, int, float]:
        rank = FAMILIAR.index(fit.model.name) if fit.model.name in FAMILIAR else len(FAMILIAR)
        return fit.n_params, not fit.model.unit_free, rank, fit.aic

    return min((f for f in fits if f.aic <= fits[0].aic + CLOSE_IN_AIC), key=strangeness)


def _why_it_stands(chosen: Fit, best: Fit) -> str:
    label = chosen.model.label
    if chosen.n_params == 1:
        return f"{label} has no free shape, but no model here that has one could be estimated."
    if chosen is best:
        return f"{label} has a free shape, and no other such model has a lower AIC."
    merit = "is familiar" if chosen.model.name in FAMILIAR else "is simple"
    return (
        f"{label} {merit} and has a free shape, and no model is clearly better: "
        f"{best.model.label} leads it by only {format_number(chosen.aic - best.aic, 2)} in AIC."
    )
