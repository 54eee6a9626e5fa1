"""Practical questions put to a fit, answered with an interval and with what could mislead."""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from lifetimes_core.distributions.distribution import Distribution
from lifetimes_core.errors import DataError
from lifetimes_core.explain.wording import fit_label, format_chance, format_time, rows_to_table
from lifetimes_core.fitting.fit import Fit
from lifetimes_core.formatting import counted, format_number
from lifetimes_core.inference.estimate import Estimate
from lifetimes_core.inference.uncertainty import Interval, Uncertainty

# The mean counts as beyond the data once this much of it comes from there.
_MOST_OF_MEAN_UNSEEN = 0.1


@dataclass(frozen=True, repr=False)
class Answer:
    """A time, or a chance from 0 to 1. An end of the interval that cannot be found is NaN."""

    question: str
    estimate: float
    lower: float
    upper: float
    level: float
    is_chance: bool
    unit: str | None
    beyond_data: bool
    warnings: tuple[str, ...]
    # What each of the other plausible models answers, by its label.
    others: Mapping[str, float]

    def format(self, value: float) -> str:
        return (
            format_chance(value) if self.is_chance else format_time(value, self.unit, self._digits)
        )

    def _span(self, low: float, high: float) -> str:
        if self.format(low) == self.format(high):
            return self.format(low)
        start = self.format(low) if self.is_chance else format_number(low, self._digits)
        return f"{start} to {self.format(high)}"

    @property
    def _digits(self) -> int:
        """Enough to tell the interval's ends apart."""
        width = (self.upper - self.lower) / self.upper if 0 < self.upper < math.inf else 1
        return min(max(3, 2 - math.floor(math.log10(width))), 8) if width > 0 else 3

    @property
    def value(self) -> str:
        return "Infinite" if self.estimate == math.inf else self.format(self.estimate)

    @property
    def interval(self) -> str:
        """'95% interval: 1.2 to 2.1 months'."""
        if math.isnan(self.lower) or math.isnan(self.upper) or self.estimate == math.inf:
            return "No interval can be given"
        name = f"{100 * self.level:g}% interval"
        if self.upper == math.inf:
            return f"{name}: {self.format(self.lower)} or more, with no upper limit"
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
    """Answers from `fit.uncertainty()`, set against `rivals` such as `Comparison.plausible`."""

    uncertainty: Uncertainty
    rivals: Sequence[Fit] = ()
    unit: str | None = None

    def life(self, share: float) -> Answer:
        """The time by which this share has failed: 0.1 for B10, 0.5 for the median."""
        interval, percent = self.uncertainty.life(share), f"{100 * share:.6g}"
        name = "median" if share == 0.5 else f"B{percent} life"
        beyond = self._outside_data(interval.estimate)
        question = f"Time by which {percent}% have failed ({name})"
        return self._answer(question, interval, lambda d: d.ppf(share), beyond)

    def survival(self, time: float, age: float = 0.0) -> Answer:
        """The chance of lasting a further `time`, for a unit that has reached `age`."""
        if time == 0:
            raise DataError("Every unit lasts no time at all. Give a time greater than zero.")
        interval, span = self.uncertainty.survival(time, age), format_time(time, self.unit, 6)
        question = f"Chance of surviving to {span}"
        if age:
            question = f"Chance of lasting a further {span} from age {format_number(age, 6)}"
        if math.isnan(interval.estimate):
            raise DataError(f"By this model no unit reaches age {format_time(age, self.unit)}.")
        beyond = self._outside_data(age + time, since=age)

        def chance(d: Distribution) -> float:
            return np.exp(d.logsf(age + time) - d.logsf(age))

        return self._answer(question, interval, chance, beyond, is_chance=True)

    @np.errstate(all="ignore")
    def mean(self) -> Answer:
        interval, d, last = self.uncertainty.mean(), self._fit.distribution, self._last_seen
        if interval.estimate == math.inf:
            beyond = "This model's tail is so heavy that it has no finite mean. Use the median."
        elif (part := d.sf(last) * d.mean_residual_life(last) / d.mean()) > _MOST_OF_MEAN_UNSEEN:
            beyond = (
                f"Beyond the data: {format_chance(min(part, 1))} of this mean comes from ages past "
                f"{format_time(last, self.unit)}, which no unit was seen to reach."
            )
        else:
            beyond = self._before_entry(0.0)
        return self._answer("Mean life", interval, Distribution.mean, beyond)

    def headlines(self) -> list[Answer]:
        """B10, the median and the mean."""
        return [self.life(0.1), self.life(0.5), self.mean()]

    @property
    def _fit(self) -> Estimate:
        return self.uncertainty.fit

    @property
    def _last_seen(self) -> float:
        """The greatest age that a unit is known to have reached, or at which one was inspected."""
        return float(self._fit.sample.time.max())

    def _outside_data(self, time: float, since: float = 0.0) -> str:
        sample = self._fit.sample
        if time > self._last_seen:
            return (
                f"Beyond the data, which end at {format_time(self._last_seen, self.unit)}. The "
                "answer and its interval hold only if the model stays right out there."
            )
        if time < (first := float(sample.upper.min())):
            return (
                f"Earlier than the first failure seen, at {format_time(first, self.unit)}. The "
                "answer rests on the model's shape more than on the data."
            )
        return self._before_entry(since)

    def _before_entry(self, since: float) -> str:
        entry = self._fit.sample.entry
        if entry is None or since >= entry.min():
            return ""
        return (
            f"No unit was watched before {format_time(entry.min(), self.unit)}, so the failures "
            "before that age come from the model alone."
        )

    @np.errstate(all="ignore")
    def _answer(
        self,
        question: str,
        interval: Interval,
        ask: Callable[[Distribution], float],
        beyond: str,
        is_chance: bool = False,
    ) -> Answer:
        estimate, lower, upper = map(float, interval)
        own = fit_label(self._fit)
        asked = {fit_label(f): float(ask(f.distribution)) for f in self.rivals}
        others = {label: v for label, v in asked.items() if label != own and not math.isnan(v)}
        warnings = [beyond] if beyond else []
        if any(value < lower or value > upper for value in others.values()):
            warnings.append(
                "Another plausible model's answer lies outside this interval, so the real "
                "uncertainty is greater than it shows."
            )
        level, flags = self.uncertainty.level, (is_chance, self.unit, bool(beyond))
        return Answer(question, estimate, lower, upper, level, *flags, tuple(warnings), others)


def answers_table(answers: Iterable[Answer]) -> pd.DataFrame:
    """One row per answer, with its numbers at full precision."""
    return rows_to_table(
        {
            "Question": answer.question,
            "Estimate": answer.estimate,
            f"Lower {100 * answer.level:g}%": answer.lower,
            f"Upper {100 * answer.level:g}%": answer.upper,
            "Unit": "probability" if answer.is_chance else answer.unit,
            "Other models, lowest": min(answer.others.values(), default=None),
            "Other models, highest": max(answer.others.values(), default=None),
            "Note": " ".join(answer.warnings),
        }
        for answer in answers
    )
