"""One analysis from data to answers, which the report, the script and the command all tell."""

from dataclasses import dataclass, field
from typing import Self

from lifetimes_core.arrays import Progress
from lifetimes_core.caching import cached_property
from lifetimes_core.errors import DataError
from lifetimes_core.explain.by_group import GroupFits, fit_groups
from lifetimes_core.explain.calculator import Answer
from lifetimes_core.explain.confidence import Confidence
from lifetimes_core.explain.outlook import Outlook
from lifetimes_core.explain.verdict import Verdict, reach_verdict
from lifetimes_core.explain.voice import CLINICAL, get_voice
from lifetimes_core.export.choices import TIME_SCALES, FitChoices
from lifetimes_core.export.field import field_sections
from lifetimes_core.export.origin import DataOrigin
from lifetimes_core.export.told import Told
from lifetimes_core.fitting.averaging.average import Average, average
from lifetimes_core.fitting.comparison import Comparison, compare
from lifetimes_core.fitting.fit import Fit, fit
from lifetimes_core.inference.uncertainty import IntervalMethod, Uncertainty
from lifetimes_core.plots.fit_parts import TimeAxis
from lifetimes_core.samples.sample import Sample

__all__ = ["DataOrigin", "Results"]


@dataclass(frozen=True, eq=False, repr=False)
class Results:
    """The answer, and a ranking of formulas. Each part is computed when first used.

    The answer is by the average of models, unless there is a `chosen` fit, only one fit, or a
    method other than maximum likelihood. `intervals` and `level` are as in `Fit.uncertainty`, and
    `bootstrap` is the number of samples for the test of fit. `choices` has the other settings.
    """

    comparison: Comparison
    chosen: Fit | None = None
    origin: DataOrigin = field(default_factory=DataOrigin)
    intervals: IntervalMethod | None = None
    level: float = 0.95
    bootstrap: int | None = None
    seed: int = 0
    progress: Progress | None = None
    choices: FitChoices = field(default_factory=FitChoices)
    # The answer, where it was given before the ranking was made.
    given: Outlook | None = None

    @classmethod
    def of(
        cls,
        sample: Sample,
        origin: DataOrigin,
        choices: FitChoices,
        progress: Progress | None = None,
    ) -> Self:
        """Fit and rank what `choices` ask for."""
        model, method, ranked = choices.model, choices.method, choices.to_rank
        held = fit(sample, model, method, choices.fixed) if model and choices.fixed else None
        if held and ranked == (model,):
            comparison = Comparison(sample, {held.model.name: held})
        else:
            comparison = compare(sample, ranked, method, progress)
        chosen = held or (comparison.fits[model] if model else None)
        settings = choices.intervals, choices.level, choices.bootstrap, choices.seed
        return cls(comparison, chosen, origin, *settings, progress, choices)

    @property
    def sample(self) -> Sample:
        return self.comparison.sample

    @property
    def method(self) -> str:
        return next(iter(self.comparison.fits.values())).method

    @property
    def confidence(self) -> Confidence:
        return Confidence(self.level, self.choices.bound)

    @property
    def axis(self) -> TimeAxis:
        origin = self.origin
        return TimeAxis(origin.unit, origin.quantity, TIME_SCALES[self.choices.time_scale])

    def say(self, text: object) -> str:
        """In the chosen wording."""
        return get_voice(self.choices.wording).say(str(text), self.origin.unit)

    @cached_property
    def formula(self) -> Fit | None:
        """The chosen fit, the only one or the recommended one, though it may have failed."""
        return self.chosen or self._only or self.comparison.recommended

    @property
    def fit(self) -> Fit | None:
        """The `formula`, unless there is none or it could not be fitted."""
        return None if self.formula is None or self.formula.status == "failed" else self.formula

    @property
    def is_averaged(self) -> bool:
        return not (self.chosen or self._only) and self.method == "mle"

    @cached_property
    def verdict(self) -> Verdict:
        """On the formula."""
        settings = self.origin.unit, self.bootstrap, self.seed, self.progress
        return reach_verdict(self.comparison, self.formula, *settings)

    @cached_property
    def uncertainty(self) -> Uncertainty:
        """Of the formula."""
        if self.fit is None:
            raise DataError(str(self.verdict.choice))
        level = self.confidence.two_sided
        return self.fit.uncertainty(self.intervals, level, seed=self.seed, progress=self.progress)

    @cached_property
    def average(self) -> Average | None:
        """None only if the answer is by one model, and no average can be made to check it."""
        if self.given:
            return self.given.average or self.given.against
        try:
            return average(self.sample, self.choices.averaged or None, self.confidence.two_sided)
        except DataError:
            if self.is_averaged:
                raise
            return None

    @cached_property
    def outlook(self) -> Outlook | None:
        """The answer. None if it is to be by one model, and there is no fit."""
        if self.given or not (self.is_averaged or self.fit):
            return self.given
        source = self.average if self.is_averaged and self.average else self.uncertainty
        against = None if self.is_averaged else self.average
        settings = self.bootstrap, self.seed, self.progress
        return Outlook(source, self.origin.unit, self.choices.bound, against, *settings)

    @property
    def answers(self) -> list[Answer]:
        """B10, the median and the mean."""
        if self.outlook is None:
            raise DataError(str(self.verdict.choice))
        lives = self.outlook.lives
        return [lives.b10, lives.median, lives.mean]

    @cached_property
    def asked(self) -> list[Answer]:
        """The answers to the user's own questions."""
        questions = dict.fromkeys(self.choices.questions)
        return list(map(self.outlook.calculator.ask, questions)) if self.outlook else []

    @cached_property
    def drawn(self) -> Comparison | None:
        """The models that were picked for the charts and for a paper's table."""
        names = self.choices.drawn
        return compare(self.sample, names, self.method) if names else None

    @cached_property
    def field_answers(self) -> dict[str, Told]:
        """Failure modes, the forecast and the like, where asked or called for."""
        fits, weights = self.outlook.weighted_fits if self.outlook else ({}, {})
        asked = self.choices.engineering
        if self.choices.wording == CLINICAL.name and not (asked.horizon or asked.failure_cost):
            # Nobody forecasts patients' failures unasked.
            fits, weights = {}, {}
        return field_sections(
            self.sample, fits, weights, asked, self.axis, self.level, self.choices.bound
        )

    @cached_property
    def groups(self) -> GroupFits | None:
        """None unless there is a fit, and groups that can be compared."""
        if self.fit is None:
            return None
        try:
            return fit_groups(self.fit.sample, self.fit.model, self.fit.fixed, self.progress)
        except DataError:
            return None

    @property
    def _only(self) -> Fit | None:
        first, *others = self.comparison.fits.values()
        return None if others else first
