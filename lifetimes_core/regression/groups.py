"""Groups side by side, with no model assumed: curves, medians, hazard ratios and tests."""

import math
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from itertools import combinations
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from lifetimes_core.arrays import Array, Progress
from lifetimes_core.errors import DataError
from lifetimes_core.formatting import format_number, format_pvalue
from lifetimes_core.inference.questions import Interval
from lifetimes_core.notes import Note
from lifetimes_core.regression.cox import COX, suits_cox
from lifetimes_core.regression.design import as_levels, columns_of, complete_rows
from lifetimes_core.regression.group_curves import GroupCurve, common_start, crossing_of
from lifetimes_core.regression.outcome import refuse_outcome
from lifetimes_core.regression.regress import regress
from lifetimes_core.regression.result import ChiSquareTest
from lifetimes_core.regression.terms import coded
from lifetimes_core.results import Result
from lifetimes_core.samples.logrank import logrank_test
from lifetimes_core.samples.sample import Sample, SampleLike, sample_by_row
from lifetimes_core.samples.survival import normal_multiplier

MOST_GROUPS = 50
_NO_TEST = ChiSquareTest(math.nan, 0, math.nan)


class Crossing(NamedTuple):
    """The group `early` has the higher survival before `time`, and `late` after it."""

    early: str
    late: str
    time: float


class _TableAtTime(pd.DataFrame):
    """A table like any result's, which can still be called as the method that it was."""

    def __call__(self, time: float | None = None) -> pd.DataFrame:
        return self._at(time)

    def __reduce__(self) -> tuple[Any, ...]:
        return pd.DataFrame, (pd.DataFrame(self),)


def _floats(ends: Interval) -> Interval:
    return Interval(*map(float, ends))


@dataclass(frozen=True, eq=False, repr=False)
class GroupComparison(Result):
    """Groups are in the order of their levels. Ratios and differences are to the `reference`."""

    column: str
    # The rows that have a group, labelled by it.
    sample: Sample
    curves: dict[str, GroupCurve]
    reference: str
    level: float
    # The log-rank test wherever the data allow it.
    test_name: str
    test: ChiSquareTest
    hazard_ratios: dict[str, Interval]
    # Of the test that those ratios stay the same over time.
    proportional_p: float
    crossing: Crossing | None
    notes: tuple[str, ...]

    @property
    def start(self) -> float:
        """The curves describe the units that reach this age."""
        return min(curve.estimate.given_age for curve in self.curves.values())

    @property
    def last_time(self) -> float:
        """The latest time at which every group's survival is known."""
        estimates = [curve.estimate for curve in self.curves.values()]
        open_ended = [e.last_seen for e in estimates if e.at(e.last_seen) > 0]
        return min(open_ended, default=max(e.last_seen for e in estimates))

    @property
    def usual_time(self) -> float:
        """A round time, as late as every group is still well watched."""
        latest = min(self.last_time, *(curve.well_watched for curve in self.curves.values()))
        if latest <= self.start:
            return self.last_time
        step = 10 ** math.floor(math.log10(latest - self.start))
        rounded = float(f"{math.floor(latest / step + 1e-9) * step:.12g}")
        return min(rounded, latest) if rounded > self.start else latest

    def medians(self) -> dict[str, Interval]:
        """NaN where a curve stays above a half, and inf for an end that its band leaves open."""
        return {name: _floats(curve.life(0.5)) for name, curve in self.curves.items()}

    def survival(self, time: float) -> dict[str, Interval]:
        time = self._checked(time)
        return {name: _floats(curve.survival(time)) for name, curve in self.curves.items()}

    def restricted_means(self, time: float) -> dict[str, Interval]:
        """The mean time lived between `start` and `time`."""
        return {name: self._around(*area) for name, area in self._areas(time).items()}

    def restricted_mean_differences(self, time: float) -> dict[str, Interval]:
        areas = self._areas(time)
        mean, variance = areas.pop(self.reference)
        return {name: self._around(m - mean, v + variance) for name, (m, v) in areas.items()}

    @property
    def table(self) -> _TableAtTime:
        """Every figure, by quantity and group. `table(time)` is at another than the usual time."""
        table = _TableAtTime(self._table())
        object.__setattr__(table, "_at", self._table)
        return table

    def _table(self, time: float | None = None) -> pd.DataFrame:
        time = self.usual_time if time is None else time
        parts = {
            "median": self.medians(),
            "survival": self.survival(time),
            "hazard_ratio": self.hazard_ratios,
            "restricted_mean": self.restricted_means(time),
            "restricted_mean_difference": self.restricted_mean_differences(time),
        }
        rows = [(what, name, *ends) for what, part in parts.items() for name, ends in part.items()]
        table = pd.DataFrame(rows, columns=["quantity", "group", *Interval._fields])
        return table.set_index(["quantity", "group"])

    def _checked(self, time: float) -> float:
        if not self.start < time <= self.last_time:
            raise DataError(
                f"Choose a time above {format_number(self.start)} and up to "
                f"{format_number(self.last_time)}, the last at which every group was watched."
            )
        return time

    def _areas(self, time: float) -> dict[str, tuple[float, float]]:
        return {name: curve.area(self._checked(time)) for name, curve in self.curves.items()}

    def _around(self, value: float, variance: float) -> Interval:
        margin = normal_multiplier(self.level) * math.sqrt(variance)
        return Interval(value, value - margin, value + margin)

    def _summary(self) -> list[str]:
        return [
            f"Groups by {self.column}, against {self.reference}; survival and restricted mean at "
            f"{self.usual_time:g}",
            f"{self.test_name}: {format_pvalue(self.test.p)}",
            *self.notes,
        ]


def compare_groups(
    sample: SampleLike,
    groups: ArrayLike | None = None,
    reference: Any = None,
    level: float = 0.95,
    progress: Progress | None = None,
) -> GroupComparison:
    """Kaplan-Meier curves by group, with the log-rank test, hazard ratios and restricted means.

    Args:
        sample: the lifetimes.
        groups: a label for each row; by default the sample's own.
        reference: the group that the others are compared with.
        level: the confidence of the intervals.
        progress: called with the work done and the total.

    >>> import lifetimes_core as lc
    >>> sample = lc.Sample([3, 5, 6, 9, 11, 7, 12, 15, 22, 30])
    >>> float(lc.compare_groups(sample, list("AAAAABBBBB")).medians()["B"].estimate)
    15.0
    """
    sample = sample_by_row(sample)
    if groups is None and sample.group is None:
        raise DataError("This sample has no group column. Give a label for each row.")
    labels = pd.Series(sample.group if groups is None else groups)
    frame = labels.to_frame("group" if labels.name is None else labels.name)
    [(name, column)] = columns_of(frame, sample).items()
    codes, levels = coded(column)
    refuse_outcome(sample, name, column, codes)
    kept, notes = complete_rows(sample, {name: codes < 0})
    sample = sample.subset(kept)
    category, codes = as_levels(sample, name, codes[kept], levels, reference)
    if len(category.levels) > MOST_GROUPS:
        raise DataError(f"“{name}” makes {len(category.levels)} groups; the most is {MOST_GROUPS}.")
    if not sample.n_events:
        raise DataError(f"There are no failures, so the groups of “{name}” cannot be compared.")
    sample = sample.replaced(group=np.array(category.levels)[codes])
    samples = {each: sample.subset(codes == index) for index, each in enumerate(category.levels)}
    if start := common_start(samples.values()):
        notes.append(
            Note(
                lambda t: (
                    f"{t.units.capitalize()} entered late, so the curves describe those that "
                    f"reach {t.age} {format_number(start)}, when every group first has enough at "
                    f"risk. Tests and hazard ratios use all {t.age}s."
                ),
                "late_entry",
            )
        )
    curves = {each: GroupCurve.of(part, start, level) for each, part in samples.items()}
    frame = pd.DataFrame({name: pd.Categorical.from_codes(codes, list(category.levels))})
    ratios, overall, proportional_p, remarks = _hazard_ratios(
        sample, frame, category.reference, level, progress
    )
    test_name, test = "Likelihood-ratio test", overall
    with suppress(DataError):
        logrank = logrank_test(samples)
        test_name, test = (
            "Log-rank test",
            ChiSquareTest(logrank.statistic, logrank.df, logrank.pvalue),
        )
        if min(logrank.expected.values()) < 5:
            notes.append(
                Note(
                    lambda t: (
                        f"A group expects fewer than 5 {t.failures}, so the p-value is rough."
                    ),
                    "few_failures",
                    "warning",
                )
            )
    return GroupComparison(
        *(name, sample, curves, category.reference, level, test_name, test, ratios),
        *(proportional_p, _first_crossing(curves), (*notes, *remarks)),
    )


def _hazard_ratios(
    sample: Sample, frame: pd.DataFrame, reference: str, level: float, progress: Progress | None
) -> tuple[dict[str, Interval], ChiSquareTest, float, list[Note]]:
    [name], notes, proportional_p = frame.columns, [], math.nan
    if not suits_cox(sample):
        notes.append(
            Note(
                lambda t: (
                    f"The order of the {t.failures} is not known for every {t.unit}, so the "
                    "curves have no bands, and the hazard ratios and the test assume a Weibull "
                    "model."
                ),
                "order_unknown",
                "warning",
            )
        )
    model, others = (
        COX if suits_cox(sample) else "weibull",
        frame[name].cat.categories.drop(reference),
    )
    try:
        fit = regress(
            sample, frame, model, "ph", reference={name: reference}, level=level, progress=progress
        )
    except DataError as error:
        return (
            {},
            _NO_TEST,
            proportional_p,
            [Note(f"No hazard ratio can be given. {error}", "no_hazard_ratio", "warning")],
        )
    if not fit.has_optimum:
        return (
            {},
            _NO_TEST,
            proportional_p,
            [
                *notes,
                Note(f"No hazard ratio can be given. {fit.message}", "no_hazard_ratio", "warning"),
            ],
        )
    ends: Array = np.exp(fit.coefficients[list(Interval._fields)].to_numpy())
    with suppress(DataError):
        proportional_p = float(fit.proportional_hazards_test()["p"].iloc[-1])
    ratios = {group: Interval(*row) for group, row in zip(others, ends.tolist(), strict=True)}
    return ratios, fit.overall_test(), proportional_p, notes


def _first_crossing(curves: Mapping[str, GroupCurve]) -> Crossing | None:
    for one, other in combinations(curves, 2):
        if found := crossing_of(curves[one], curves[other]):
            time, one_leads = found
            return Crossing(one, other, time) if one_leads else Crossing(other, one, time)
    return None
