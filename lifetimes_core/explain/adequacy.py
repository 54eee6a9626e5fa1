"""Whether a fit can be trusted: a test of fit, in words."""

from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from lifetimes_core.arrays import Progress, Seed
from lifetimes_core.errors import DataError
from lifetimes_core.explain.finding import Finding
from lifetimes_core.fitting.attempt import try_fit
from lifetimes_core.fitting.fit import Fit
from lifetimes_core.formatting import SMALLEST_PVALUE, format_number, format_pvalue
from lifetimes_core.inference.goodness import GoodnessOfFit
from lifetimes_core.inference.rounding import coarse_grid, readings_of
from lifetimes_core.notes import worded
from lifetimes_core.samples.evidence import too_little_known
from lifetimes_core.terms import ENGINEERING, Terms

SIGNIFICANCE = 0.05
QUICK_REPLICATES = 199
FEW_FAILURES = 20
# Units times parameters squared, past which even a short bootstrap would hold up the page.
_MOST_QUICK_WORK = 20_000


@dataclass(frozen=True)
class Adequacy:
    # None if there was no test to settle it.
    passed: bool | None
    finding: Finding
    goodness: GoodnessOfFit | None = None
    # False for a pass that most wrong models would get too.
    has_power: bool = True


@np.errstate(all="ignore")
def judge_fit(
    fit: Fit,
    bootstrap: int | None = None,
    seed: Seed = 0,
    progress: Progress | None = None,
    subject: str = "The model",
    terms: Terms = ENGINEERING,
) -> Adequacy:
    """Unless `bootstrap` gives their number, the test uses 199 samples, or none if too slow."""
    if bootstrap is None:
        quick = fit.sample.n * fit.n_params**2 <= _MOST_QUICK_WORK
        bootstrap = QUICK_REPLICATES if quick else 0
    try:
        goodness = fit.goodness_of_fit(bootstrap, seed, progress)
    except DataError as error:
        return Adequacy(None, Finding("Judge the fit by the charts", worded(str(error), terms)))
    passed, gap = _passed(goodness), _gap_in_words(goodness.ks, terms)
    if passed is None:
        return Adequacy(None, Finding("Fit not tested", gap), goodness)
    test = _test_in_words(goodness)
    if passed and (fit.sample.n_events < FEW_FAILURES or too_little_known(fit.sample)):
        detail = f"{subject} passes a test of fit ({test}), as most models would."
        return Adequacy(True, Finding("Too few data to judge the fit", detail), goodness, False)
    if passed:
        detail = f"{subject} passes a test of fit ({test})."
        return Adequacy(True, Finding("Consistent with the data", detail), goodness)
    detail = f"{subject} is rejected by a test of fit ({test}). {gap}"
    if _passes_as_rounded(fit, min(bootstrap, QUICK_REPLICATES), seed):
        detail += " Rounding explains it: with the times taken as rounded, the model passes."
    return Adequacy(False, Finding("Does not fit the data", detail), goodness)


def _passed(goodness: GoodnessOfFit) -> bool | None:
    if goodness.ad_pvalue is not None:
        return goodness.ad_pvalue > SIGNIFICANCE
    # The textbook p-value errs only on the large side, so its rejections stand.
    textbook = goodness.ks_textbook_pvalue
    return False if textbook is not None and textbook < SIGNIFICANCE else None


def _passes_as_rounded(fit: Fit, replicates: int, seed: Seed) -> bool:
    """Whether the likeliest direction of rounding mends the fit."""
    if not replicates or fit.method != "mle" or coarse_grid(fit.sample) is None:
        return False
    readings = readings_of(fit.sample).values()
    refits = [try_fit(reading, fit.model, fixed=fit.fixed) for reading in readings]
    with suppress(DataError):
        if fitted := [refit for refit in refits if refit.status != "failed"]:
            likeliest = max(fitted, key=lambda refit: refit.loglik)
            return bool(_passed(likeliest.goodness_of_fit(replicates, seed)))
    return False


def _test_in_words(goodness: GoodnessOfFit) -> str:
    if goodness.ad_pvalue is None:
        return f"textbook KS, {format_pvalue(goodness.ks_textbook_pvalue)}"
    test = format_pvalue(goodness.ad_pvalue)
    usable = goodness.replicates - goodness.failed_replicates
    if goodness.ad_pvalue * (1 + usable) < 1.5 and goodness.ad_pvalue >= SMALLEST_PVALUE:
        test += " or less"
    if goodness.failed_replicates:
        test += f"; {goodness.failed_replicates} of {goodness.replicates} refits failed"
    return test


def _gap_in_words(gap: float, t: Terms) -> str:
    size = "less than 0.01" if gap < 1e-4 else f"up to {format_number(100 * gap, 2)}"
    return f"The share {t.with_failure} is off by {size} percentage points."
