"""How far the data lie from a fitted model, and whether chance explains it."""

import math
from dataclasses import dataclass, replace

import numpy as np
from scipy import special

from lifetimes_core.arrays import Array, Progress, Seed
from lifetimes_core.distributions.logs import Logs, Time, from_normal_score, normal_score
from lifetimes_core.engine.criteria import MLE, anderson_darling_of, cramer_von_mises_of
from lifetimes_core.engine.observations import Observations
from lifetimes_core.engine.problem import Problem
from lifetimes_core.engine.search import estimate
from lifetimes_core.errors import DataError
from lifetimes_core.formatting import format_number
from lifetimes_core.inference.estimate import Estimate
from lifetimes_core.inference.resampling import can_imitate, check_replicates, imitations, refit
from lifetimes_core.inference.residuals import residual_distances
from lifetimes_core.inference.rounding import coarse_grid, readings_of
from lifetimes_core.notes import Note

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
    if fit.status == "failed":
        raise DataError(f"A failed fit cannot be tested. {fit.message}")
    if not can_imitate(fit.sample):
        return _by_residuals(fit, bootstrap, seed)
    result, step = observed_distances(fit), coarse_grid(fit.sample)
    if not bootstrap:
        return result
    if step is None:
        return _with_pvalues(fit, result, bootstrap, seed, progress)
    # Against exact draws, the ties alone would reject a true model.
    rounded = _by_residuals(_as_rounded(fit), bootstrap, seed)
    note = Note(
        f"The p-values allow for times rounded to steps of {format_number(step)}.", "rounded"
    )
    pvalues = {name: getattr(rounded, name) for name in ("ks_pvalue", "cvm_pvalue", "ad_pvalue")}
    return replace(result, **pvalues, replicates=bootstrap, notes=(note, *rounded.notes[1:]))


def _as_rounded(fit: Estimate) -> Estimate:
    """The model's maximum-likelihood fit, with the direction of rounding that suits it best."""
    fits = []
    for sample in readings_of(fit.sample).values():
        problem = Problem(fit.model, MLE, Observations.of(sample), fit.fixed)
        found = estimate(problem)
        params = {name: float(values[0]) for name, values in found.params.items()}
        outcome = float(found.criterion[0]), found.status.item(), ""
        fits.append(Estimate(fit.model, sample, MLE.name, params, *outcome, fit.fixed))
    return min(fits, key=lambda each: np.nan_to_num(each.criterion, nan=np.inf))


def _by_residuals(fit: Estimate, replicates: int, seed: Seed) -> GoodnessOfFit:
    found = residual_distances(fit, replicates, seed)
    notes = [
        Note(
            lambda t: (
                f"The statistics compare the model with what is known of each {t.unit}, at the "
                "ages in the data. W*, A* and the textbook p-value are not defined."
            ),
            "statistics_adapted",
        )
    ]
    pvalues = (1 + (found.simulated >= found.observed[:, None]).sum(axis=1)) / (1 + replicates)
    if not found.can_fail:
        notes.append(
            Note(
                "There is no test: with so few distinct ages, the model can match any data.",
                "no_test",
                "warning",
            )
        )
    if is_robust := fit.sample.needs_robust_errors:
        text = "There is no test: the rows are weighted, or not independent."
        notes.append(Note(text, "no_test", "warning"))
    testable = (
        replicates and found.can_fail and not is_robust and np.isfinite(found.simulated).all()
    )
    ks, cvm, ad = pvalues.tolist() if testable else [None] * 3
    return replace(
        GoodnessOfFit(*found.observed.tolist()),
        ks_pvalue=ks,
        cvm_pvalue=cvm,
        ad_pvalue=ad,
        replicates=replicates,
        notes=tuple(notes),
    )


@np.errstate(all="ignore")
def observed_distances(fit: Estimate) -> GoodnessOfFit:
    """Without p-values, for a sample of exact and right-censored times."""
    failed, running, n = fit.problem.data.failed, fit.problem.data.running, fit.sample.n
    time, weight = np.append(failed.x, running.x), np.append(failed.weight, running.weight)
    order = np.argsort(time, kind="stable")
    at = fit.model.law.logs(Time.of(time[order]), fit.distribution.params)
    weight, event = weight[order], order < failed.size
    ks, cvm, ad = _distances(at, event, weight).tolist()
    notes = []
    if running.size:
        notes.append(
            Note(
                lambda t: (
                    f"With {t.running_units}, the statistics compare the model with the "
                    "Kaplan-Meier curve up to the last time observed. W*, A* and the textbook "
                    "p-value are not defined."
                ),
                "statistics_adapted",
            )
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
    end, start = cdf - before, _shifted(cdf) - before
    cvm = (np.vecdot(end, end**2) - np.vecdot(start, start**2)) / 3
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
        notes += (
            Note(
                f"{replicates - usable:,} of {replicates:,} refits failed and were left out.",
                "refits_failed",
                "warning",
            ),
        )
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
