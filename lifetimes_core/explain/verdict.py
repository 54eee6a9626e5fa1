"""One formula among those ranked: why it, what hazard, whether it fits, what to beware of."""

from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from lifetimes_core.arrays import Progress, Seed
from lifetimes_core.distributions.shapes.classifier import shape_name
from lifetimes_core.errors import DataError
from lifetimes_core.explain.adequacy import FEW_FAILURES, SIGNIFICANCE, judge_fit
from lifetimes_core.explain.caveats import data_caveats, model_caveats
from lifetimes_core.explain.finding import Finding
from lifetimes_core.explain.hazard_words import described, modelled_hazard, turns_in_data
from lifetimes_core.explain.wording import fit_label
from lifetimes_core.fitting.comparison import CLOSE_IN_AIC, Comparison
from lifetimes_core.fitting.fit import Fit
from lifetimes_core.formatting import counted, format_number
from lifetimes_core.inference.goodness import GoodnessOfFit
from lifetimes_core.notes import Note, worded
from lifetimes_core.samples.ttt_reading import read_ttt
from lifetimes_core.terms import ENGINEERING, Terms

__all__ = ["SIGNIFICANCE", "Finding", "Verdict", "reach_verdict", "standing"]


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
    terms: Terms = ENGINEERING,
) -> Verdict:
    """The verdict on the recommended model, or on another `fit` of the same sample.

    Unless `bootstrap` gives their number, the test of fit uses 199 samples, or none if too slow.
    """
    fit = fit or comparison.recommended
    if fit is None:
        causes = dict.fromkeys(worded(f.message, terms) for f in comparison.fits.values())
        cause = f" {next(iter(causes))}" if len(causes) == 1 else ""
        return Verdict(None, Finding("No model is recommended", comparison.reason + cause))
    if fit.status == "failed":
        return Verdict(
            None, Finding(f"{fit_label(fit)} could not be fitted", worded(fit.message, terms))
        )
    adequacy = judge_fit(fit, bootstrap, seed, progress, terms=terms)
    pattern, hazard = modelled_hazard(fit, unit, terms=terms)
    caveats = [*model_caveats(fit), *data_caveats(fit.sample, unit, terms=terms)]
    warnings = (*(c.note for c in caveats), *_shape_warnings(comparison, fit, pattern, terms))
    findings = standing(comparison, fit), hazard, adequacy.finding
    return Verdict(fit, *findings, warnings, pattern, adequacy.passed, adequacy.goodness)


def standing(comparison: Comparison, fit: Fit) -> Finding:
    """Where a fit stands among the others."""
    best, label = comparison.recommended, fit_label(fit)
    if len(comparison.fits) == 1:
        return Finding(f"Fitted: {label}", "No other model was tried.")
    if fit is best:
        return Finding(f"Recommended: {label}", comparison.reason)
    if best is None:
        return Finding(f"Your choice: {label}", comparison.reason)
    gap = fit.aic - best.aic
    verdict = f"{'far ' * (abs(gap) > 10)}{'worse' if gap > 0 else 'better'}"
    return Finding(
        f"Your choice: {label}",
        f"The recommended model is {best.model.label}. Your choice fits "
        f"{verdict if abs(gap) > CLOSE_IN_AIC else 'about as well'}: its AIC is "
        f"{format_number(abs(gap), 2)} {'higher' if gap > 0 else 'lower'}.",
    )


def _shape_warnings(comparison: Comparison, fit: Fit, pattern: str, t: Terms) -> list[Note]:
    if (failures := fit.sample.n_events) < FEW_FAILURES:
        few = counted(failures, t.failure)
        return [
            Note(
                f"With only {few}, the data can hardly tell models or hazard shapes apart.",
                "few_failures",
                "warning",
            )
        ]
    if not pattern:
        return []
    with suppress(DataError):
        seen = read_ttt(fit.sample).pattern
        if seen and seen != "C" and seen not in pattern:
            shape = described(shape_name(seen))
            return [
                Note(
                    f"The TTT plot shows a hazard that is {shape}; this model's is not.",
                    "ttt_disagrees",
                    "warning",
                )
            ]
    others = {turns_in_data(f)[0] for f in comparison.plausible if f is not fit} - {pattern, ""}
    simplest = sorted(others, key=lambda other: (len(other), other))[:2]
    if shapes := " or ".join(described(shape_name(other)) for other in simplest):
        return [
            Note(
                f"The shape is not settled: in other plausible models the hazard is {shapes}.",
                "shape_unsettled",
                "warning",
            )
        ]
    return []
