"""How far the data lie from a fitted model, and whether chance explains it."""

import math
from dataclasses import dataclass, replace

import numpy as np
from scipy import special

from lifetimes_core.arrays import Array, Progress, Seed
from lifetimes_core.distributions.logs import Logs, Time, from_normal_score, normal_score
from lifetimes_core.engine.criteria import anderson_darling_of, cramer_von_mises_of
from lifetimes_core.errors import DataError
from lifetimes_core.inference.estimate import Estimate
from lifetimes_core.inference.resampling import can_imitate, check_replicates, imitations, refit

TEXTBOOK_CAVEAT = (
    "The textbook KS p-value assumes that the parameters were known in advance. With fitted ones "
    "it is far too large and almost never rejects a model. Trust the bootstrap p-values."
)


@dataclass(frozen=True)
class GoodnessOfFit:
    """Smaller statistics mean a closer fit. What is not defined is None, with a note on why."""

    ks: float
    cvm: float
    ad: float
    w_star: float | None = None
    a_star: float | None = None
    # See TEXTBOOK_CAVEAT.
    ks_textbook_pvalue: float | None = None
    ks_pvalue: float | None = None
    cvm_pvalue: float | None = None
    ad_pvalue: float | None = None
    replicates: int = 0
    # Left out of the p-values.
    failed_replicates: int = 0
    # Without a finite optimum, but with a fitted curve, and so kept.
    limit_replicates: int = 0
    notes: tuple[str, ...] = ()


@np.errstate(all="ignore")
def goodness_of_fit(
    fit: Estimate, bootstrap: int, seed: Seed, progress: Progress | None
) -> GoodnessOfFit:
    check_replicates(bootstrap)
    if not can_imitate(fit.sample):
        raise DataError(
            "KS, Cramér-von Mises and Anderson-Darling are not defined here for failures between "
            "inspections or for late entry. Judge the fit by the plots, and models by AIC."
        )
    result = _observed(fit)
    return _with_pvalues(fit, result, bootstrap, seed, progress) if bootstrap else result


def _observed(fit: Estimate) -> GoodnessOfFit:
    failed, running, n = fit.problem.data.failed, fit.problem.data.running, fit.sample.n
    time, weight = np.append(failed.x, running.x), np.append(failed.weight, running.weight)
    order = np.argsort(time, kind="stable")
    at = fit.model.law.logs(Time.of(time[order]), fit.distribution.params)
    weight, event = weight[order], order < failed.size
    ks, cvm, ad = _distances(at, event, weight).tolist()
    notes = []
    if failed.weight.max() > max(2, 0.3 * math.sqrt(n)):
        notes.append(
            "Many times are tied, as if rounded. That alone enlarges the statistics, so a small "
            "p-value may reflect the rounding and not the model."
        )
    if running.size:
        notes.append(
            "With units still running, the statistics compare the model with the Kaplan-Meier "
            "curve up to the last time observed. W*, A* and the textbook p-value are not defined."
        )
        return GoodnessOfFit(ks, cvm, ad, notes=tuple(notes))

    score = normal_score(at)
    score -= score @ weight / n
    standardised = from_normal_score(score / np.sqrt(score**2 @ weight / (n - 1)), lambda: 0.0)
    _, w, a = _distances(standardised, event, weight).tolist()
    stars = w * (1 + 0.5 / n), a * (1 + 0.75 / n + 2.25 / n**2)
    textbook = float(special.kolmogorov(math.sqrt(n) * ks))
    return GoodnessOfFit(ks, cvm, ad, *stars, textbook, notes=tuple(notes))


def _distances(at: Logs, event: Array, weight: Array) -> Array:
    """KS, Cramér-von Mises and Anderson-Darling between the model and the Kaplan-Meier curve.

    The curve is level between times, so the two integrals are sums of closed forms. Without
    censoring they are the textbook statistics.
    """
    at_risk = np.cumsum(weight[..., ::-1], axis=-1)[..., ::-1]
    after = 1 - np.cumprod(1 - event * weight / at_risk, axis=-1)
    before, cdf = _shifted(after), np.exp(at.cdf)
    ks = np.maximum(np.abs(after - cdf), np.abs(before - cdf)).max(axis=-1)
    cvm = ((cdf - before) ** 3 - (_shifted(cdf) - before) ** 3).sum(axis=-1) / 3
    rise, fall = at.cdf - _shifted(at.cdf), at.sf - _shifted(at.sf)
    ad = (np.where(before > 0, before**2 * rise, 0) - (1 - before) ** 2 * fall).sum(axis=-1)
    # Once the last unit has failed, the curve is known to stay at 1.
    ended, last = event[..., -1], cdf[..., -1]
    cvm += np.where(ended, (1 - last) ** 3 / 3, 0)
    ad -= np.where(ended, 1 + at.cdf[..., -1], last)
    return np.array([ks, at_risk[..., 0] * cvm, at_risk[..., 0] * ad])


def _shifted(values: Array) -> Array:
    return np.concatenate([np.zeros_like(values[..., :1]), values[..., :-1]], axis=-1)


def _complete_distances(at: Logs) -> Array:
    """`_distances` for complete samples, in a third of the time."""
    cdf = np.exp(at.cdf)
    n = cdf.shape[-1]
    ks = np.abs(cdf - np.arange(0.5, n) / n).max(axis=-1) + 0.5 / n
    return np.array([ks, cramer_von_mises_of(cdf), anderson_darling_of(at.cdf, at.sf)])


def _with_pvalues(
    fit: Estimate, result: GoodnessOfFit, replicates: int, seed: Seed, progress: Progress | None
) -> GoodnessOfFit:
    observed = np.array([[result.ks], [result.cvm], [result.ad]])
    exceeded, usable, at_limit = np.zeros(3), 0, 0
    for draws in imitations(fit.sample, fit.distribution, replicates, seed, progress):
        refits = refit(fit, draws)
        params = {name: values[:, None] for name, values in refits.params.items()}
        at = fit.model.law.logs(Time.of(draws.time), params)
        if draws.event is None:
            distances = _complete_distances(at)
        else:
            distances = _distances(at, draws.event, np.ones_like(draws.time))
        kept = (refits.status != "failed") & ~np.isnan(distances).any(axis=0)
        exceeded += (distances[:, kept] >= observed).sum(axis=1)
        usable += int(kept.sum())
        at_limit += int((kept & (refits.status == "limit")).sum())
    notes = result.notes
    if usable < replicates:
        notes += (f"{replicates - usable:,} of {replicates:,} refits failed and were left out.",)
    ks, cvm, ad = ((1 + exceeded) / (1 + usable)).tolist() if usable else [None] * 3
    return replace(
        result,
        ks_pvalue=ks,
        cvm_pvalue=cvm,
        ad_pvalue=ad,
        replicates=replicates,
        failed_replicates=replicates - usable,
        limit_replicates=at_limit,
        notes=notes,
    )
