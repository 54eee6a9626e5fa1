"""Practical questions put to an average or a fit, answered with an interval and its limits."""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Literal, TypeAlias

import numpy as np
import pandas as pd

from lifetimes_core.distributions.distribution import Distribution
from lifetimes_core.errors import DataError
from lifetimes_core.explain.confidence import Bound, Confidence
from lifetimes_core.explain.wording import fit_label, rows_to_table
from lifetimes_core.fitting.averaging.average import Average
from lifetimes_core.fitting.fit import Fit
from lifetimes_core.formatting import (
    UNKNOWN_UNIT,
    counted,
    format_chance,
    format_interval,
    format_level,
    format_number,
    format_percent,
    format_time,
)
from lifetimes_core.inference.estimate import Estimate
from lifetimes_core.inference.steps import KaplanMeier
from lifetimes_core.inference.uncertainty import Interval, Uncertainty
from lifetimes_core.notes import Note, worded
from lifetimes_core.samples.evidence import too_little_known
from lifetimes_core.samples.sample import Sample
from lifetimes_core.terms import ENGINEERING, Terms

# What answers and bands come from.
Source: TypeAlias = Average | Uncertainty
AVERAGE_LABEL = "Average of models"
# The mean counts as beyond the data once this much of it comes from there.
_MOST_OF_MEAN_UNSEEN = 0.1
_DISPUTED = Note(
    "Another plausible model's answer lies outside this interval, so the real uncertainty is "
    "greater than it shows.",
    "disputed",
    "warning",
)
# By the kind of a warning, for where there is no room for it.
_IN_BRIEF = {
    "beyond_data": "Beyond the data",
    "before_data": "Earlier than the data",
    "late_entry": "Rests on a time not watched",
}


def sample_of(source: Source | KaplanMeier) -> Sample:
    return source.fit.sample if isinstance(source, Uncertainty) else source.sample


def label_of(source: Source | KaplanMeier) -> str:
    if isinstance(source, KaplanMeier):
        return source.estimate.method
    return AVERAGE_LABEL if isinstance(source, Average) else fit_label(source.fit)


def leading_fit(source: Source) -> Estimate:
    return source.best if isinstance(source, Average) else source.fit


@dataclass(frozen=True)
class Question:
    """One of the user's own. `value` is a time, or for a life the share failed."""

    kind: Literal["survival", "life", "restricted_mean"]
    value: float
    age: float = 0.0


@dataclass(frozen=True, repr=False)
class Answer:
    """A time, or a chance from 0 to 1. An end of the interval that cannot be found is NaN.

    With a one-sided `bound`, the other end is the end of the range.
    """

    question: str
    estimate: float
    lower: float
    upper: float
    level: float
    is_chance: bool
    unit: str | None
    beyond_data: bool
    warnings: tuple[Note, ...]
    # What each of the other plausible models answers, by its label.
    others: Mapping[str, float]
    bound: Bound | None = None
    # The question in a few words, such as "B10 life", and what that means: "10% have failed".
    label: str = ""
    meaning: str = ""
    # Whether it is read from the data's own curve, where a chance can be exactly 0 or 1.
    is_counted: bool = False
    # Turnbull's curve drops somewhere between this time and the `estimate`.
    earliest: float = math.nan

    @property
    def brief(self) -> str:
        """In a few words, why the answer is `beyond_data`; otherwise empty."""
        if not self.beyond_data:
            return ""
        return _IN_BRIEF.get(self.warnings[0].kind, self.warnings[0].rstrip("."))

    def format(self, value: float) -> str:
        if self.is_chance:
            return format_percent(value) if self.is_counted else format_chance(value)
        return format_time(value, self.unit, self._digits)

    def _span(self, low: float, high: float) -> str:
        show = self.format if self.is_chance else None
        return format_interval(low, high, self._digits, self.unit, show)

    @property
    def _digits(self) -> int:
        """Enough to tell the interval's ends apart."""
        low = self.estimate if self.bound == "upper" else self.lower
        high = self.estimate if self.bound == "lower" else self.upper
        width = (high - low) / high if 0 < high < math.inf else 1
        return min(max(3, 2 - math.floor(math.log10(width))), 8) if width > 0 else 3

    @property
    def confidence(self) -> Confidence:
        return Confidence(self.level, self.bound)

    @property
    def is_disputed(self) -> bool:
        return any(note.kind == "disputed" for note in self.warnings)

    @property
    def value(self) -> str:
        if math.isnan(self.estimate):
            is_life = self.is_counted and self.meaning and not self.is_chance
            return "Not reached" if is_life else "Not known"
        if self.earliest < self.estimate:
            return self._span(self.earliest, self.estimate)
        return "Infinite" if self.estimate == math.inf else self.format(self.estimate)

    @property
    def interval(self) -> str:
        """'95% interval: 1.2 to 2.1 months', or '90% lower bound: 1.4 months'."""
        name = self.confidence.name()
        if math.isnan(self.lower) or math.isnan(self.upper):
            return "No interval can be given"
        if self.lower == math.inf:
            return f"{name}: infinite too"
        if self.bound:
            end = self.lower if self.bound == "lower" else self.upper
            return f"{name}: {'none' if end == math.inf else self.format(end)}"
        if self.upper == math.inf and not self.lower:
            return f"{name}: any time"
        return f"{name}: {self._span(self.lower, self.upper)}"

    @property
    def disagreement(self) -> str:
        """How far the other plausible models' answers range, or "" if there are none."""
        if not self.others:
            return ""
        span = self._span(min(self.others.values()), max(self.others.values()))
        verb = "gives" if len(self.others) == 1 else "give"
        return f"{counted(len(self.others), 'other plausible model')} {verb} {span}."

    def __repr__(self) -> str:
        lines = [f"{self.question}: {self.value}. {self.interval}.", self.disagreement]
        return "\n".join(filter(None, [*lines, *self.warnings]))


@dataclass(frozen=True, eq=False)
class Calculator:
    """Answers from `lc.average(...)`, or from `fit.uncertainty()` set against `rivals`.

    With a `bound`, one end of each interval is given alone: that of an 80% interval is a 90% bound.
    """

    uncertainty: Source | KaplanMeier
    rivals: Sequence[Fit] = ()
    unit: str | None = None
    bound: Bound | None = None
    terms: Terms = ENGINEERING

    def life(self, share: float) -> Answer:
        """The time by which this share has failed: 0.1 for B10, 0.5 for the median."""
        interval, name = self.uncertainty.life(share), self.terms.life_name(share)
        percent, failed = format_level(share), f"have {self.terms.failed}"
        why = self._plateau() if interval.estimate == math.inf else None
        beyond = why or self._outside_data(interval.estimate)
        answer = self._answer(
            f"Time by which {percent} {failed} ({name})", interval, lambda d: d.ppf(share), beyond
        )
        part = "Half" if share == 0.5 else percent
        return replace(answer, label=name[0].upper() + name[1:], meaning=f"{part} {failed}")

    def survival(self, time: float, age: float = 0.0) -> Answer:
        """The chance of lasting a further `time`, for a unit that has reached `age`."""
        t = self.terms
        if time == 0:
            raise DataError(f"Every {t.unit} lasts no time at all. Give a time greater than zero.")
        interval, span = self.uncertainty.survival(time, age), format_time(time, self.unit, 6)
        question = f"Chance of surviving to {span}"
        if age:
            question = f"Chance of lasting a further {span} from {t.age} {format_number(age, 6)}"
        if math.isnan(interval.estimate) and not isinstance(self.uncertainty, KaplanMeier):
            raise DataError(f"By this model no {t.unit} reaches {t.age} {self._time(age)}.")
        beyond = self._outside_data(age + time, since=age)

        def chance(d: Distribution) -> float:
            return np.exp(d.logsf(age + time) - d.logsf(age))

        return self._answer(question, interval, chance, beyond, is_chance=True)

    @np.errstate(all="ignore")
    def mean(self) -> Answer:
        assert not isinstance(self.uncertainty, KaplanMeier)
        interval, last, t = self.uncertainty.mean(), self._last_seen, self.terms
        d, beyond = leading_fit(self.uncertainty).distribution, self._before_entry(0.0)
        if interval.estimate == math.inf:
            heavy = "The tail is so heavy that there is no finite mean."
            beyond = self._plateau() or Note(heavy, "heavy_tail", "warning")
        elif (part := 1 - d.restricted_mean(last) / interval.estimate) > _MOST_OF_MEAN_UNSEEN:
            text = (
                f"Beyond the data: {format_chance(part)} of this mean comes from {t.age}s past "
                f"{self._time(last)}, which no {t.unit} was seen to reach."
            )
            beyond = Note(text, "beyond_data", "warning")
        return self._answer(f"Mean {t.life}", interval, Distribution.mean, beyond)

    def restricted_mean(self, time: float | None = None) -> Answer:
        """The mean time lived before `time`: by default a round age near the end of the data."""
        time = rounded_down(self._last_seen) if time is None else time
        if time == 0:
            raise DataError("Give a time greater than zero for the restricted mean.")
        interval = self.uncertainty.restricted_mean(time)
        beyond = self._outside_data(time) if time > self._last_seen else self._before_entry(0.0)
        name, reach = "Restricted mean", f"up to {format_time(time, self.unit, 6)}"
        answer = self._answer(
            f"{name}, {reach}", interval, lambda d: d.restricted_mean(time), beyond
        )
        return replace(answer, label=name, meaning=reach)

    def never_failing(self) -> Answer:
        """The share at which survival levels off."""
        interval = self.uncertainty.survival(np.finfo(float).max)
        question = f"Share that never {self.terms.fail}"
        return self._answer(question, interval, Distribution.never_failing, None, True)

    def headlines(self) -> list[Answer]:
        """B10, the median and the mean."""
        return [self.life(0.1), self.life(0.5), self.mean()]

    def ask(self, question: Question) -> Answer:
        if question.kind == "survival":
            return self.survival(question.value, question.age)
        return (self.life if question.kind == "life" else self.restricted_mean)(question.value)

    @property
    def _last_seen(self) -> float:
        """The greatest age that a unit is known to have reached, or at which one was inspected."""
        return float(sample_of(self.uncertainty).time.max())

    def _time(self, time: float) -> str:
        return format_time(time, self.unit)

    def _plateau(self) -> Note | None:
        share = float(self.uncertainty.survival(np.finfo(float).max).estimate)
        text = f"Infinite, because about {format_chance(share)} never {self.terms.fail}."
        return Note(text, "plateau", "warning") if share > 1e-6 else None

    def _outside_data(self, time: float, since: float = 0.0) -> Note | None:
        if time > self._last_seen:
            text = f"Beyond the data, which end at {self._time(self._last_seen)}."
            return Note(text, "beyond_data", "warning")
        if time < (first := float(sample_of(self.uncertainty).upper.min())):
            text = f"Earlier than the first {self.terms.failure} seen, at {self._time(first)}."
            return Note(text, "before_data", "warning")
        return self._before_entry(since)

    def _before_entry(self, since: float) -> Note | None:
        entry, t = sample_of(self.uncertainty).entry, self.terms
        if entry is None or since >= entry.min():
            return None
        text = (
            f"No {t.unit} was watched before {self._time(entry.min())}, so the {t.failures} "
            f"before that {t.age} come from the model alone."
        )
        return Note(text, "late_entry", "warning")

    @np.errstate(all="ignore")
    def _answer(
        self,
        question: str,
        interval: Interval,
        ask: Callable[[Distribution], float],
        beyond: Note | None,
        is_chance: bool = False,
    ) -> Answer:
        estimate, lower, upper = map(float, interval)
        if self.bound == "lower":
            upper = 1.0 if is_chance else math.inf
        elif self.bound == "upper":
            lower = 0.0
        own = label_of(self.uncertainty)
        asked = {fit_label(f): float(ask(f.distribution)) for f in self.rivals}
        others = {label: v for label, v in asked.items() if label != own and not math.isnan(v)}
        warnings = [*filter(None, [beyond])]
        if why := too_little_known(sample_of(self.uncertainty)):
            warnings.append(Note(worded(why, self.terms), why.kind, why.severity))
        # An average's interval has allowed for the others already.
        is_one_model = isinstance(self.uncertainty, Uncertainty)
        if is_one_model and any(value < lower or value > upper for value in others.values()):
            warnings.append(_DISPUTED)
        level = Confidence.behind(self.uncertainty.level, self.bound).level
        flags = is_chance, self.unit, bool(beyond), tuple(warnings), others, self.bound
        is_counted = isinstance(self.uncertainty, KaplanMeier)
        return Answer(question, estimate, lower, upper, level, *flags, question, "", is_counted)


class StepCalculator(Calculator):
    """Answers from `lc.kaplan_meier(...)`. What the curve does not reach is NaN."""

    uncertainty: KaplanMeier

    def life(self, share: float) -> Answer:
        answer, curve = super().life(share), self.uncertainty.estimate
        starts = curve.start[(curve.time == answer.estimate) & (curve.start < curve.time)]
        return replace(answer, earliest=float(starts[0])) if len(starts) else answer

    def mean(self) -> Answer:
        interval, beyond = Interval(math.nan, math.nan, math.nan), self._outside_data(math.nan)
        with suppress(DataError):
            interval, beyond = self.uncertainty.mean(), self._before_entry(0.0)
        return self._answer(f"Mean {self.terms.life}", interval, Distribution.mean, beyond)

    def _outside_data(self, time: float, since: float = 0.0) -> Note | None:
        return super()._outside_data(math.inf if math.isnan(time) else time, since)

    def _before_entry(self, since: float) -> Note | None:
        entry = sample_of(self.uncertainty).entry
        if entry is None or since >= entry.min():
            return None
        text = f"Of those that reach {self._time(entry.min())}, the first entry."
        return Note(text, "given_entry", "warning")


def rounded_down(time: float) -> float:
    """To two digits."""
    step = 10.0 ** (math.floor(math.log10(time)) - 1)
    return float(f"{math.floor(time / step * (1 + 1e-12)) * step:.2g}")


def answers_table(answers: Iterable[Answer]) -> pd.DataFrame:
    """One row per answer, with its numbers at full precision."""
    return rows_to_table(
        {
            "Question": answer.question,
            "Estimated answer": answer.estimate,
            **answer.confidence.columns(answer.lower, answer.upper),
            "Measured in": "probability" if answer.is_chance else answer.unit or UNKNOWN_UNIT,
            "Other models, lowest": min(answer.others.values(), default=None),
            "Other models, highest": max(answer.others.values(), default=None),
            "Note": " ".join(answer.warnings),
        }
        for answer in answers
    )
