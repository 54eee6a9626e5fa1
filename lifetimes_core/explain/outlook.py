"""The answer in words: how long they last, how the risk changes, and whether to trust it."""

import math
from dataclasses import dataclass

import numpy as np
import pandas as pd

from lifetimes_core.arrays import Progress, Seed
from lifetimes_core.caching import cached_property
from lifetimes_core.engine.criteria import METHODS
from lifetimes_core.explain.adequacy import Adequacy, judge_fit
from lifetimes_core.explain.calculator import (
    Calculator,
    Source,
    StepCalculator,
    label_of,
    sample_of,
)
from lifetimes_core.explain.caveats import (
    average_caveats,
    data_caveats,
    gravest_first,
    model_caveats,
    poor_fit,
    rival_caveats,
)
from lifetimes_core.explain.confidence import Bound
from lifetimes_core.explain.familiar import Familiar
from lifetimes_core.explain.finding import Caveat, Finding
from lifetimes_core.explain.hazard_words import averaged_hazard, modelled_hazard
from lifetimes_core.explain.headlines import Headlines, Lives, choose_headlines
from lifetimes_core.explain.wording import STATUS_WORDS, estimates_in_words, rows_to_table
from lifetimes_core.fitting.averaging.average import Average
from lifetimes_core.fitting.fit import Fit
from lifetimes_core.formatting import counted, format_time
from lifetimes_core.inference.steps import KaplanMeier
from lifetimes_core.notes import worded
from lifetimes_core.terms import ENGINEERING, Terms

# The weight from which a member of the average counts as a plausible model.
_PLAUSIBLE = 0.1
TOO_SHORT = Finding("Plateau: unknown", "Follow-up is too short to know if survival levels off.")


@dataclass(frozen=True)
class Risk:
    # Such as "DI", or "" where the data cannot tell.
    pattern: str
    shape: Finding
    # None unless survival levels off, or seems to where follow-up is too short to know.
    plateau: Finding | None


@dataclass(frozen=True, eq=False, repr=False)
class Outlook:
    """By `lc.average(...)`, or by one `fit.uncertainty()`. Each part is computed when first used.

    One model's answers are checked `against` an average, if given. `bound` is as in `Calculator`,
    and `bootstrap` is the number of samples for the test of fit. With a `curve`, from
    `lc.kaplan_meier`, the lives are its own and only the hazard is the source's.
    """

    source: Source
    unit: str | None = None
    bound: Bound | None = None
    against: Average | None = None
    bootstrap: int | None = None
    seed: Seed = 0
    progress: Progress | None = None
    terms: Terms = ENGINEERING
    curve: KaplanMeier | None = None

    @property
    def average(self) -> Average | None:
        """The source, if it is one."""
        return self.source if isinstance(self.source, Average) else None

    @property
    def fit(self) -> Fit:
        """The one model, or the member with the most weight."""
        fit = self.source.best if isinstance(self.source, Average) else self.source.fit
        assert isinstance(fit, Fit)
        return fit

    @property
    def weighted_fits(self) -> tuple[dict[str, Fit], dict[str, float]]:
        """The fits behind the answer and their weights, by name."""
        weights = self.average.weights if self.average else {self.fit.model.name: 1.0}
        fits = self.average.fits if self.average else {self.fit.model.name: self.fit}
        weights = {name: weight for name, weight in weights.items() if weight}
        return {name: fits[name] for name in weights}, weights

    @property
    def basis(self) -> Finding:
        if self.curve:
            detail = "The hazard and forecasts are by the average of models."
            return Finding(f"By the {label_of(self.curve)} curve", detail)
        if self.average is None:
            return Finding(f"By the {label_of(self.source)} model", "The intervals assume it.")
        models = counted(sum(fit.status != "failed" for fit in self.average.fits.values()), "model")
        detail = "The intervals allow for not knowing which is right."
        return Finding(f"Averaged over {models}", detail)

    @property
    def calculator(self) -> Calculator:
        if self.curve:
            return StepCalculator(self.curve, (), self.unit, self.bound, self.terms)
        rivals = plausible_fits(self.against) if self.against and not self.average else ()
        return Calculator(self.source, rivals, self.unit, self.bound, self.terms)

    @cached_property
    def lives(self) -> Lives:
        b10, median, mean = self.calculator.headlines()
        doubtful = mean.beyond_data or (mean.upper == math.inf and self.bound != "lower")
        return Lives(median, b10, mean, self.calculator.restricted_mean() if doubtful else None)

    @cached_property
    def headlines(self) -> Headlines:
        return choose_headlines(self.calculator, self.lives)

    @cached_property
    def familiar(self) -> Familiar | None:
        """Beside an average's answers."""
        if self.average is None or self.curve:
            return None
        return Familiar(self.average, self.lives, self.unit, self.bound, self.terms)

    @cached_property
    def quoted(self) -> str:
        """One line for a colleague: the familiar figures, or the one model's parameters."""
        if isinstance(self.source, Average):
            return str(self.familiar) if self.familiar and self.headlines.supported else ""
        fit, parts = self.fit, estimates_in_words(self.source, not self.bound)
        if fit.model.name == "weibull" and self.lives.b10 in self.headlines.beyond:
            parts.append(f"B10 {format_time(self.lives.b10.estimate, self.unit)}")
        how = "" if fit.method == "mle" else f" ({METHODS[fit.method].title})"
        return f"{fit.model.label}{how}: {', '.join(parts) or 'no parameters'}."

    @cached_property
    @np.errstate(all="ignore")
    def risk(self) -> Risk:
        if self.average:
            return Risk(*averaged_hazard(self.average, self.unit, self.terms), self._plateau())
        return Risk(
            *modelled_hazard(self.fit, self.unit, self.against, self.terms), self._plateau()
        )

    @cached_property
    def adequacy(self) -> Adequacy:
        label = self.fit.model.label
        subject = f"The leading model, {label}," if self.average else "The model"
        return judge_fit(self.fit, self.bootstrap, self.seed, self.progress, subject, self.terms)

    @cached_property
    def caveats(self) -> tuple[Caveat, ...]:
        """The gravest first."""
        average, found = self.average, []
        if self.curve:
            doubts = data_caveats(self.curve.sample, self.unit, True, True, self.terms)
            return gravest_first(each for each in doubts if each.kind != "rounded")
        if self.adequacy.passed is False:
            found.append(poor_fit(average is not None))
        if isinstance(self.source, Average):
            found += average_caveats(self.source, self.terms)
        else:
            found += model_caveats(self.fit)
            found += [
                Caveat("intervals", worded(note, self.terms), "Take the intervals as rough.")
                for note in self.source.notes
                # The model's own caveat says as much.
                if note.kind != "irregular_optimum"
            ]
            if self.against:
                found += rival_caveats(self.fit, self.against, self.lives)
        allowed = average is not None and not average.is_chosen
        levels_off = self._plateau_verdict == "shown"
        found += data_caveats(sample_of(self.source), self.unit, allowed, levels_off, self.terms)
        return gravest_first(found)

    @property
    def findings(self) -> list[Finding]:
        found = self.basis, self.risk.shape, self.risk.plateau
        return [*filter(None, [*found, None if self.curve else self.adequacy.finding])]

    @property
    def _plateau_verdict(self) -> str:
        judge = self.average or self.against
        return judge.plateau.verdict if judge else "none"

    def _plateau(self) -> Finding | None:
        verdict = self._plateau_verdict
        has_one = self.average is None and self.fit.distribution.never_failing() > 0
        if has_one or (self.average and verdict == "shown"):
            share = Calculator(self.source, bound=self.bound).never_failing()
            detail = f"About {share.value} never {self.terms.fail} ({share.interval})."
            if has_one and self.against and verdict != "shown":
                detail += " Models without a plateau fit these data too."
            return Finding("Survival levels off" + ", by this model" * bool(has_one), detail)
        if verdict == "shown":
            return Finding("The data level off", "This model cannot follow them there.")
        if verdict == "too short" and self.average and _hints_at_plateau(self.average):
            return TOO_SHORT
        return None

    def __repr__(self) -> str:
        answers = (repr(answer).replace("\n", "\n  ") for answer in self.headlines)
        basis, *findings = map(str, self.findings)
        lines = basis, *answers, self.quoted, *findings, *(f"Warning: {c}" for c in self.caveats)
        return "\n".join(filter(None, lines))


def _hints_at_plateau(average: Average) -> bool:
    """A model with one has a say, and the data end in a stretch too quiet for their mean rate."""
    sample = average.sample
    quiet = np.maximum(sample.time - sample.upper[~sample.is_right_censored].max(), 0)
    expected = sample.n_events * (quiet @ sample.count) / (sample.time @ sample.count)
    return bool(expected > 3 and average.plateau.share.upper > 0.001)


def plausible_fits(average: Average) -> list[Fit]:
    return [average.fits[name] for name, weight in average.weights.items() if weight >= _PLAUSIBLE]


def weights_table(average: Average) -> pd.DataFrame:
    """The members of an average, the heaviest first."""
    return rows_to_table(
        {
            "Model": fit.model.label,
            "Weight in the average": weight,
            "Parameters": fit.n_params,
            "AIC": fit.aic,
            "Result": STATUS_WORDS[fit.status],
        }
        for fit, weight in ((average.fits[name], w) for name, w in average.weights.items())
    )


def shapes_table(average: Average) -> pd.DataFrame:
    """How strongly the data support each shape of the hazard, over the ages observed."""
    return rows_to_table(
        {"Shape of the hazard": name.capitalize(), "Share of the support": share}
        for name, share in average.shapes.items()
    )
