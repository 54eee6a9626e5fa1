"""A comparison in a few sentences: which model, what hazard, whether it fits, what to beware of."""

from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from lifetimes_core.arrays import Array, Progress, Seed
from lifetimes_core.distributions.shapes.classifier import shape_name
from lifetimes_core.engine.criteria import METHODS
from lifetimes_core.errors import DataError
from lifetimes_core.explain.wording import fit_label, format_chance, format_pvalue, format_time
from lifetimes_core.fitting.comparison import CLOSE_IN_AIC, Comparison
from lifetimes_core.fitting.fit import Fit
from lifetimes_core.formatting import counted, format_number, listed
from lifetimes_core.inference.goodness import GoodnessOfFit
from lifetimes_core.inference.resampling import can_imitate
from lifetimes_core.samples.logrank import logrank_test
from lifetimes_core.samples.positions import plotting_positions
from lifetimes_core.samples.sample import Sample
from lifetimes_core.samples.survival import estimate_survival
from lifetimes_core.samples.ttt_reading import read_ttt

SIGNIFICANCE = 0.05
_QUICK_REPLICATES = 199
# Units times parameters squared, past which even a short bootstrap would hold up the verdict.
_MOST_QUICK_WORK = 20_000
_FEW_FAILURES, _ENOUGH_FOR_A_SHAPE = 20, 100
# A turn with fewer failures than this on one side is the model's doing, not the data's.
_FEWEST_PAST_A_TURN = 3
_VERBS = {"I": "rises", "D": "falls"}
_TRENDS = {
    "C": "is the same at every age",
    "I": "rises with age, as with wear",
    "D": "falls with age: survivors are the safer ones",
}


@dataclass(frozen=True)
class Finding:
    """A few words, and a sentence or two that back them."""

    headline: str
    detail: str

    def __str__(self) -> str:
        return f"{self.headline}. {self.detail}"


@dataclass(frozen=True, eq=False, repr=False)
class Verdict:
    """`fit` is None, and so are `hazard` and `adequacy`, if there is no fit to speak of."""

    fit: Fit | None
    choice: Finding
    hazard: Finding | None = None
    adequacy: Finding | None = None
    warnings: tuple[str, ...] = ()
    # The hazard's pattern over the ages that the data cover, such as "DI".
    pattern: str = ""
    # Whether the model passed a test of fit. None if there was no test to settle it.
    passed: bool | None = None
    goodness: GoodnessOfFit | None = None

    @property
    def findings(self) -> list[Finding]:
        return [finding for finding in (self.choice, self.hazard, self.adequacy) if finding]

    def __repr__(self) -> str:
        return "\n".join([*map(str, self.findings), *(f"Warning: {w}" for w in self.warnings)])


@np.errstate(all="ignore")
def reach_verdict(
    comparison: Comparison,
    fit: Fit | None = None,
    unit: str | None = None,
    bootstrap: int | None = None,
    seed: Seed = 0,
    progress: Progress | None = None,
) -> Verdict:
    """The verdict on the recommended model, or on another `fit` of the same sample.

    Unless `bootstrap` gives their number, the test of fit uses 199 samples, or none if too slow.
    """
    fit = fit or comparison.recommended
    if fit is None:
        causes = dict.fromkeys(f.message for f in comparison.fits.values())
        cause = f" {next(iter(causes))}" if len(causes) == 1 else ""
        return Verdict(None, Finding("No model is recommended", comparison.reason + cause))
    if fit.status == "failed":
        return Verdict(None, Finding(f"{fit_label(fit)} could not be fitted", fit.message))
    if bootstrap is None:
        quick = fit.sample.n * fit.n_params**2 <= _MOST_QUICK_WORK
        bootstrap = _QUICK_REPLICATES if quick else 0
    goodness = fit.goodness_of_fit(bootstrap, seed, progress) if can_imitate(fit.sample) else None
    passed, adequacy = _adequacy(fit, goodness)
    pattern, hazard = _hazard(fit, unit)
    warnings = (
        *_fit_warnings(comparison, fit, passed),
        *_sample_warnings(fit.sample),
        *_shape_warnings(comparison, fit, pattern),
    )
    choice = _choice(comparison, fit)
    return Verdict(fit, choice, hazard, adequacy, warnings, pattern, passed, goodness)


def _choice(comparison: Comparison, fit: Fit) -> Finding:
    best, label = comparison.recommended, fit_label(fit)
    if len(comparison.fits) == 1:
        return Finding(f"Fitted: {label}", "No other model was tried.")
    if fit is best:
        return Finding(f"Recommended: {label}", comparison.reason)
    if best is None:
        return Finding(f"Your choice: {label}", comparison.reason)
    gap = fit.aic - best.aic
    standing = f"{'far ' * (abs(gap) > 10)}{'worse' if gap > 0 else 'better'}"
    return Finding(
        f"Your choice: {label}",
        f"The recommended model is {best.model.label}. Your choice fits "
        f"{standing if abs(gap) > CLOSE_IN_AIC else 'about as well'}: its AIC is "
        f"{format_number(abs(gap), 2)} {'higher' if gap > 0 else 'lower'}.",
    )


def _adequacy(fit: Fit, goodness: GoodnessOfFit | None) -> tuple[bool | None, Finding]:
    if goodness is None:
        kind = "inspection intervals" if fit.sample.has_intervals else "late entry"
        detail = f"There is no test of fit for data with {kind}. {_gap_from_data(fit)}"
        return None, Finding("Judge the fit by the charts", detail)
    gap = _gap_in_words(goodness.ks)
    if goodness.ad_pvalue is None:
        # The textbook p-value errs only on the large side, so its rejections stand.
        if goodness.ks_textbook_pvalue is not None and goodness.ks_textbook_pvalue < SIGNIFICANCE:
            detail = f"{gap} Even the lenient textbook KS test finds that more than chance."
            return False, Finding("Does not fit the data", detail)
        return None, Finding("Fit not tested", f"{gap} A bootstrap test can judge that gap.")
    usable = goodness.replicates - goodness.failed_replicates
    test = f"bootstrap Anderson-Darling test, {format_pvalue(goodness.ad_pvalue)}"
    if goodness.ad_pvalue * (1 + usable) < 1.5:
        test += " or less"
    if goodness.failed_replicates:
        test += f"; {goodness.failed_replicates} of {goodness.replicates} refits failed"
    if goodness.ad_pvalue > SIGNIFICANCE:
        weak = " With so few failures, most models would pass." * (
            fit.sample.n_events < _FEW_FAILURES
        )
        detail = f"Chance could explain the gaps between model and data ({test}).{weak}"
        return True, Finding("Consistent with the data", detail)
    rounded = " Tied or rounded times may be the cause." * any("tied" in n for n in goodness.notes)
    detail = f"The gaps are more than chance would explain ({test}). {gap}{rounded}"
    return False, Finding("Does not fit the data", detail)


def _gap_from_data(fit: Fit) -> str:
    try:
        positions = plotting_positions(fit.sample)
    except DataError as error:
        return str(error)
    gaps = positions.model_probabilities(fit.distribution) - positions.probability
    return _gap_in_words(float(np.abs(gaps).max()))


def _gap_in_words(gap: float) -> str:
    if gap < 1e-4:
        return "The share failed is off by less than 0.01 percentage points."
    return f"The share failed is off by up to {format_number(100 * gap, 2)} percentage points."


def _turns_in_data(fit: Fit) -> tuple[str, Array, Array]:
    """The hazard's pattern where there are failures, its turns there, and its visible others."""
    shape, sample = fit.distribution.hazard_shape(), fit.sample
    turns, failed = shape.turning_points, ~sample.is_right_censored
    least = min(_FEWEST_PAST_A_TURN, max(sample.n_events // 3, 1))
    before = np.array([sample.count[failed & (sample.lower <= t)].sum() for t in turns])
    after = np.array([sample.count[failed & (sample.upper >= t)].sum() for t in turns])
    early = (before < least) | (~shape.within_reach & (shape.shares_failed < 0.5))
    inside = ~early & (after >= least) & shape.within_reach
    pattern = shape.pattern[early.sum() :][: inside.sum() + 1]
    if shape.visible_pattern == "C" or len(shape.visible_pattern) < len(pattern):
        return shape.visible_pattern, turns[:0], turns[:0]
    return pattern, turns[inside], turns[~inside & shape.within_reach]


def _hazard(fit: Fit, unit: str | None) -> tuple[str, Finding]:
    pattern, turns, unseen = _turns_in_data(fit)
    if not pattern:
        return "", Finding("Hazard: unknown", "Its shape cannot be computed at these estimates.")
    if len(pattern) == 1:
        course = _TRENDS[pattern]
    else:
        ends = [f" until about {format_time(turn, unit, 2)}" for turn in turns]
        ends += [""] * (len(pattern) - len(ends))
        legs = (_VERBS[letter] + end for letter, end in zip(pattern, ends, strict=True))
        course = ", then ".join(legs)
    detail = f"By this model, the risk of failing {course}."
    if len(unseen):
        ages = listed(format_time(turn, unit, 2) for turn in unseen)
        detail += f" It also turns at {ages}, where the data are too thin to tell."
    name = shape_name(pattern) if len(pattern) < 3 else ", ".join(map(_VERBS.__getitem__, pattern))
    return pattern, Finding(f"Hazard: {name}", detail)


def _fit_warnings(comparison: Comparison, fit: Fit, passed: bool | None) -> list[str]:
    warnings = [] if fit.status == "converged" else [fit.message]
    if fit.method != "mle":
        warnings.append(
            f"These are {METHODS[fit.method].title} estimates. AIC is meant for maximum "
            "likelihood, so the ranking is only a rough guide."
        )
    if not fit.model.unit_free:
        warnings.append(
            f"{fit.model.label} has no scale parameter: in another unit of time it would fit "
            "these data differently."
        )
    if len(fit.params) == 1 and fit.sample.n_events < _ENOUGH_FOR_A_SHAPE:
        warnings.append(
            f"With one parameter, {fit.model.label} takes the hazard's shape as known. If it is "
            "not, its intervals are too narrow: check them against a Weibull fit."
        )
    leader = next(iter(comparison.fits.values()))
    if (
        fit is comparison.recommended
        and not passed
        and leader.status in ("limit", "boundary")
        and leader.aic < comparison.contenders[0].aic - CLOSE_IN_AIC
    ):
        warnings.append(
            f"{leader.model.label} has an AIC lower by {format_number(fit.aic - leader.aic, 2)}, "
            "but no proper optimum. The data may have a feature that the recommended model misses."
        )
    return warnings


def _sample_warnings(sample: Sample) -> list[str]:
    warnings = []
    if sample.n_events < _FEW_FAILURES:
        warnings.append(
            f"With only {counted(sample.n_events, 'failure')}, the data can hardly tell models or "
            "hazard shapes apart."
        )
    if sample.is_right_censored.any():
        with suppress(DataError):
            if (reach := float(estimate_survival(sample).drops.sum())) < 0.5:
                warnings.append(
                    f"The data end when an estimated {format_chance(reach)} have failed. The "
                    "median, the mean and all later ages rest on the model alone."
                )
    if sample.group is not None and (sample.group != sample.group[0]).any():
        differ = ""
        with suppress(DataError):
            if (pvalue := logrank_test(sample).pvalue) < SIGNIFICANCE:
                differ = f", though they differ (log-rank test, {format_pvalue(pvalue)})"
        warnings.append(f"This fit pools the groups{differ}. Each can be fitted on its own.")
    return warnings


def _shape_warnings(comparison: Comparison, fit: Fit, pattern: str) -> list[str]:
    if not pattern or fit.sample.n_events < _FEW_FAILURES:
        return []
    with suppress(DataError):
        seen = read_ttt(fit.sample).pattern
        if seen and seen != "C" and seen not in pattern:
            return [f"The TTT plot shows a hazard that is {_described(seen)}; this model's is not."]
    others = {_turns_in_data(f)[0] for f in comparison.plausible if f is not fit} - {pattern, ""}
    if not others:
        return []
    shapes = " or ".join(map(_described, sorted(others, key=lambda other: (len(other), other))[:2]))
    return [f"The shape is not settled: in other plausible models the hazard is {shapes}."]


def _described(pattern: str) -> str:
    if len(pattern) == 2:
        return "a bathtub" if pattern == "DI" else "an upside-down bathtub"
    return shape_name(pattern)
