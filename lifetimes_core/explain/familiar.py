"""What a colleague would quote: the Weibull's figures, Kaplan-Meier's, or the plain mean."""

import math
from contextlib import suppress
from dataclasses import dataclass

import numpy as np
import pandas as pd

from lifetimes_core.caching import cached_property
from lifetimes_core.errors import DataError
from lifetimes_core.explain.calculator import Answer, StepCalculator
from lifetimes_core.explain.confidence import Bound, Confidence
from lifetimes_core.explain.headlines import Lives
from lifetimes_core.fitting.attempt import try_fit
from lifetimes_core.fitting.averaging.average import Average
from lifetimes_core.fitting.averaging.shape_support import ages_observed
from lifetimes_core.fitting.fit import Fit
from lifetimes_core.formatting import format_number, format_time
from lifetimes_core.inference.rounding import coarse_grid
from lifetimes_core.inference.steps import KaplanMeier, kaplan_meier
from lifetimes_core.terms import ENGINEERING, Terms

# Figures within this ratio read as the same.
_ALIKE = 1.02
_LITTLE_WEIGHT = 0.05


@dataclass(frozen=True, eq=False)
class Familiar:
    """Beside an `average` and its `lives`. A figure that these data do not have is None."""

    average: Average
    lives: Lives
    unit: str | None = None
    bound: Bound | None = None
    terms: Terms = ENGINEERING

    @cached_property
    def weibull(self) -> Fit | None:
        fit = try_fit(self.average.sample, "weibull")
        return fit if fit.is_regular and ages_observed(fit.sample) else None

    @cached_property
    def curve(self) -> KaplanMeier | None:
        with suppress(DataError):
            return kaplan_meier(self.average.sample, self.average.level)
        return None

    @property
    def median(self) -> Answer | None:
        """Kaplan-Meier's, or Turnbull's."""
        if self.curve is None:
            return None
        return StepCalculator(self.curve, (), self.unit, self.bound).life(0.5)

    @property
    def sample_mean(self) -> float | None:
        sample = self.average.sample
        return float(np.average(sample.time, weights=sample.count)) if sample.is_complete else None

    def __str__(self) -> str:
        """An engineer is quoted the Weibull and a clinician Kaplan-Meier, where there is one."""
        quotes = [self._of_weibull, self._of_curve][:: -1 if self.terms.name == "clinical" else 1]
        quoted, why = quotes[0]() or quotes[1]() or ("", "")
        if (mean := self.sample_mean) is not None:
            quoted += f" Sample mean {format_time(mean, self.unit)}."
            cause = "it allows for times longer or shorter than any seen"
            why = why or _differs("mean", self.lives.mean, mean, cause)
        return f"{quoted} {why}".strip()

    def _of_weibull(self) -> tuple[str, str] | None:
        if (fit := self.weibull) is None:
            return None
        shape, scale = format_number(fit.params["shape"], 3), format_number(fit.params["scale"])
        b10, name = float(fit.distribution.ppf(0.1)), self.terms.either("B10", "10th percentile")
        cause = "it weighs other models too"
        if coarse_grid(fit.sample) and not self.average.is_chosen:
            cause = "it allows for the rounding"
        elif "weibull" not in self.average.fits:
            cause = "it is by your models"
        elif self.average.weights["weibull"] < _LITTLE_WEIGHT:
            cause = "other models fit better"
        quoted = f"Weibull: β {shape}, η {scale}, {name} {format_time(b10, self.unit)}."
        return quoted, _differs(name, self.lives.b10, b10, cause)

    def _of_curve(self) -> tuple[str, str] | None:
        if self.curve is None or (median := self.median) is None:
            return None
        is_reached, start = not math.isnan(median.estimate), self.curve.ages[0]
        value = median.value if is_reached else "not reached"
        quoted = f"{self.curve.estimate.method} median {value}"
        quoted += f" ({median.interval})" * (is_reached and not math.isnan(median.lower))
        quoted += f", of those at {format_time(start, self.unit)}" * bool(start)
        cause = "it counts from zero" if start else "it comes from smooth models"
        ours = self.lives.median
        nearest = np.clip(ours.estimate, np.fmin(median.earliest, median.estimate), median.estimate)
        return f"{quoted}.", _differs("median", ours, float(nearest), cause)


def _differs(name: str, ours: Answer, theirs: float, cause: str) -> str:
    is_higher, is_lower = ours.estimate > _ALIKE * theirs, _ALIKE * ours.estimate < theirs
    side = "higher" if is_higher else "lower"
    return f"Our {name} is {side}, as {cause}." * (is_higher or is_lower)


def survival_table(curve: KaplanMeier, bound: Bound | None = None) -> pd.DataFrame:
    """`KaplanMeier.table` under readable headings, without the columns that Turnbull's lacks."""
    table = curve.table
    columns = {
        "Observed time": table["time"],
        "At risk": table["at_risk"],
        "Events": table["events"],
        "Censored": table["censored"],
        "Survival": table["survival"],
        "Standard error": table["stderr"],
        **Confidence.behind(curve.level, bound).columns(table["lower"], table["upper"]),
        "Nelson-Aalen" if curve.risks else "Cumulative hazard": table["cumhazard"],
    }
    return pd.DataFrame(columns).dropna(axis="columns", how="all")
