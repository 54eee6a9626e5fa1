"""Answers read from a step curve: Kaplan-Meier's, Turnbull's or Cox's."""

from abc import abstractmethod
from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from lifetimes_core.arrays import Array
from lifetimes_core.caching import cached_property
from lifetimes_core.errors import DataError
from lifetimes_core.inference.questions import SHARE, TIME, Answers, Interval
from lifetimes_core.samples.risk_table import RiskTable, risk_table
from lifetimes_core.samples.sample import Sample, SampleLike, as_sample
from lifetimes_core.samples.sandwich import design_effect
from lifetimes_core.samples.survival import SurvivalEstimate, estimate_survival, normal_multiplier
from lifetimes_core.samples.ttt import scaled_ttt


class StepCurve(Answers):
    """What lies beyond the last time seen is NaN."""

    @property
    @abstractmethod
    def steps(self) -> Array:
        """The times at which the curve drops."""

    @property
    @abstractmethod
    def ages(self) -> tuple[float, float]:
        """The earliest entry, and the last time seen."""

    @property
    def last_seen(self) -> float:
        return self.ages[1]

    @abstractmethod
    def _time_lived(self, until: float) -> tuple[float, float, float]: ...

    def life(self, share: ArrayLike) -> Interval:
        """When the curve and its band reach this share failed. NaN if the curve never does."""
        wanted = -np.log1p(-SHARE.checked(share))
        total, least, most = self._cumulative_hazard(self.steps, 0.0)

        def reached(cumulative: Array, otherwise: float) -> Array:
            first = np.searchsorted(np.fmax.accumulate(cumulative), wanted)
            return np.append(self.steps, otherwise)[first]

        estimate = reached(total, np.nan)
        if len(most) and np.isnan(most).all():
            return Interval(estimate, estimate * np.nan, estimate * np.nan)
        return Interval(estimate, reached(most, self.last_seen), reached(least, np.inf))

    def restricted_mean(self, time: ArrayLike) -> Interval:
        """The mean time lived before `time`: the area under the curve."""
        times = np.asarray(TIME.checked(time))
        ends = np.array([self._time_lived(until) for until in times.ravel()]).reshape(-1, 3)
        return Interval(*(end.reshape(times.shape)[()] for end in ends.T))

    def mean(self) -> Interval:
        """The mean life, which a step curve has only if it reaches zero."""
        if self.survival(self.last_seen).estimate > 0:
            raise DataError(
                "The curve says nothing past the last time seen, so it has no mean. Use "
                "restricted_mean, a fitted model or, in a regression, a parametric baseline."
            )
        return self.restricted_mean(self.last_seen)

    def hazard(self, time: ArrayLike) -> Interval:
        raise DataError(
            "A step curve leaves the hazard at one age open. Use a fitted model or, in a "
            'regression, a parametric baseline. plot("hazard") has its mean over spans of age.'
        )


@dataclass(frozen=True, eq=False, repr=False)
class KaplanMeier(StepCurve):
    """Survival from the data alone. The ends of an interval are NaN where there is no band: for
    Turnbull's curve, and before the first failure, where Greenwood's would claim certainty."""

    sample: Sample
    level: float
    estimate: SurvivalEstimate

    @cached_property
    def risks(self) -> RiskTable | None:
        """None where it is not known who was at risk when."""
        return None if self.estimate.low is None else risk_table(self.sample, "")

    @property
    def steps(self) -> Array:
        return self.estimate.time

    @property
    def ages(self) -> tuple[float, float]:
        return self.estimate.given_age, self.estimate.last_seen

    @property
    def notes(self) -> tuple[str, ...]:
        return (*self.sample.notes, *self.estimate.notes)

    @property
    def table(self) -> pd.DataFrame:
        """A row for each time at which a unit failed or was censored.

        `stderr` is Greenwood's, of the survival, and `cumhazard` the Nelson-Aalen estimate.
        Turnbull's curve has a row for the end of each drop, no counts, and −log survival.
        """
        counts = dict.fromkeys(("at_risk", "events", "censored"), np.full(len(self.steps), np.nan))
        time, cumhazard = self.steps, self._sums[0, 1:]
        if risks := self.risks:
            # A time that differs from its row's by rounding alone is never below it.
            running = self.sample.is_right_censored
            place = np.searchsorted(risks.time, self.sample.lower[running], side="right") - 1
            censored = np.bincount(place, self.sample.count[running], len(risks.time))
            rows = risks.failures + censored > 0
            columns = np.maximum(risks.at_risk, censored), risks.failures, censored
            counts = {name: column[rows] for name, column in zip(counts, columns, strict=True)}
            time, cumhazard = risks.time[rows], np.cumsum(counts["events"] / counts["at_risk"])
            counts = {name: c.astype(self.sample.count.dtype) for name, c in counts.items()}
        survival, lower, upper = self.survival(time)
        variance = self._sums[1, np.searchsorted(self.steps, time, side="right")]
        stderr = np.where(survival > 0, survival * np.sqrt(variance), np.nan)
        curve = {"survival": survival, "stderr": stderr, "lower": lower, "upper": upper}
        return pd.DataFrame({"time": time, **counts, **curve, "cumhazard": cumhazard})

    @property
    def ttt(self) -> pd.DataFrame:
        """The scaled total time on test (TTT) against the share failed."""
        curve = scaled_ttt(self.sample)
        return pd.DataFrame({"share": curve.share, "ttt": curve.ttt})

    def life(self, share: ArrayLike) -> Interval:
        """As for any step curve, but the middle of a stretch that is flat at just this share."""
        _, lower, upper = super().life(share)
        return Interval(self.estimate.quantile(share), lower, upper)

    def area(self, time: float) -> tuple[float, float]:
        """Under the curve from the earliest entry up to `time`, and its variance.

        A drop in an interval is taken halfway.
        """
        curve = self.estimate
        edges = np.minimum([curve.given_age, *(curve.start + curve.time) / 2, time], time)
        pieces = np.append(1.0, curve.survival) * np.diff(edges)
        variance = pieces[:0:-1].cumsum()[::-1] ** 2 @ np.diff(self._sums[1])
        return float(pieces.sum()), float(variance)

    def _time_lived(self, until: float) -> tuple[float, float, float]:
        if np.isnan(self.estimate.at(until)):
            return np.nan, np.nan, np.nan
        area, variance = self.area(until)
        mean = area + min(self.estimate.given_age, until)
        margin = normal_multiplier(self.level) * np.sqrt(variance or np.nan)
        lower, upper = np.clip([mean - margin, mean + margin], 0, until)
        return mean, lower, upper

    @cached_property
    @np.errstate(all="ignore")
    def _sums(self) -> Array:
        """−log survival and Greenwood's variance of it, at the start and after each step."""
        terms = np.full(len(self.steps), np.nan)
        effect: Array | float = 1.0
        if risks := self.risks:
            at_risk, failed = (each[risks.failures > 0] for each in (risks.at_risk, risks.failures))
            terms = np.where(at_risk > failed, failed / at_risk / (at_risk - failed), 0)
            effect = design_effect(self.sample, risks)
        return np.pad([-np.log(self.estimate.survival), terms.cumsum() * effect], ((0, 0), (1, 0)))

    @np.errstate(all="ignore")
    def _cumulative_hazard(self, time: ArrayLike, age: ArrayLike) -> Interval:
        span, start = np.broadcast_arrays(TIME.checked(time), TIME.checked(age))
        first, last = (np.searchsorted(self.steps, t, side="right") for t in (start, start + span))

        def band(last: Array) -> Array:
            total, variance = self._sums[:, last] - self._sums[:, first]
            spread = np.exp(normal_multiplier(self.level) * np.sqrt(np.abs(variance)) / total)
            return np.array([total, total / spread, total * spread])

        ends = band(last)
        if self.risks:
            # Greenwood's formula is silent at zero, but survival cannot have risen since.
            before = np.nan_to_num(band(np.maximum(last - 1, first))[1])
            ends[1] = np.where(np.isinf(ends[0]), before, ends[1])
        ends = np.where(span > 0, ends, 0.0)
        return Interval(*np.where(np.isnan(self.estimate.at(start + span)), np.nan, ends))

    def _summary(self) -> list[str]:
        title = f"{self.estimate.method} estimate of survival"
        return [title, self.sample.describe(), *self._lives_in_words(), *self.notes]


def kaplan_meier(sample: SampleLike, level: float = 0.95) -> KaplanMeier:
    """The Kaplan-Meier estimate of survival, or Turnbull's for left- or interval-censored data.

    Args:
        sample: the lifetimes. Left truncation (late entry) is allowed for. Start and stop rows
            count up to each unit's first failure.
        level: the confidence of the pointwise band, which is Greenwood's on the log(−log) scale.

    >>> curve = lc.kaplan_meier(lc.Sample([3, 5, 8, 12, 20], event=[1, 0, 1, 1, 0]))
    >>> float(curve.life(0.5).estimate), curve.table["at_risk"].tolist()
    (12.0, [5, 4, 3, 2, 1])
    """
    sample, _ = as_sample(sample).first_failures(), normal_multiplier(level)
    return KaplanMeier(sample, level, estimate_survival(sample, level))
