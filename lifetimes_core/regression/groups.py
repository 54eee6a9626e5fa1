"""Groups side by side, with no model assumed: curves, medians, hazard ratios and tests."""

import math
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from itertools import combinations
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from lifetimes_core.arrays import Progress
from lifetimes_core.errors import DataError, unknown_name
from lifetimes_core.formatting import format_number, format_pvalue
from lifetimes_core.inference.questions import Interval
from lifetimes_core.notes import Note
from lifetimes_core.regression.design import (
    CLUSTERED,
    as_levels,
    cause_note,
    columns_of,
    complete_rows,
)
from lifetimes_core.regression.group_curves import GroupCurve, common_start, crossing_of
from lifetimes_core.regression.group_tests import hazard_ratios, overall_test
from lifetimes_core.regression.outcome import refuse_outcome
from lifetimes_core.regression.result import ChiSquareTest
from lifetimes_core.regression.terms import coded
from lifetimes_core.results import Result
from lifetimes_core.samples.incidence import Incidence, aalen_johansen
from lifetimes_core.samples.sample import Sample, SampleLike, sample_by_row
from lifetimes_core.samples.survival import normal_multiplier

MOST_GROUPS = 50
# With more causes than this, their incidences are given only for the one that is chosen.
_MOST_CAUSES = 6
_FIRST_FAILURES = Note(
    lambda t: (
        f"The curves, and the figures read from them, are for each {t.unit}'s first {t.failure}."
    ),
    "first_failures",
)


class ChangingGroupError(DataError):
    """Units move between the groups, so only a regression can compare them."""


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
    """Groups are in the order of their levels. Ratios and differences are to the `reference`.

    With a `cause`, the ratios and the test are cause-specific. The `curves` are for any cause.
    """

    column: str
    # The rows that have a group, labelled by it, up to each unit's first failure.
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
    cause: str | None = None
    # By cause, and then by group.
    incidences: dict[str, dict[str, Incidence]] = field(default_factory=dict)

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

    def incidence(self, time: float, cause: str | None = None) -> dict[str, Interval]:
        """The share that has failed by this cause, or by the chosen one, at `time`."""
        if (cause := self.cause if cause is None else str(cause)) not in self.incidences:
            raise unknown_name("cause", str(cause), self.incidences)
        curves = self.incidences[cause].items()
        return {name: Interval(*curve.band_at(self._checked(time))) for name, curve in curves}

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
        if self.cause is not None:
            parts = {"incidence": self.incidence(time), "hazard_ratio": self.hazard_ratios}
        else:
            parts |= {f"incidence[{c}]": self.incidence(time, c) for c in self.incidences}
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
        margin = normal_multiplier(self.level) * math.sqrt(variance or math.nan)
        return Interval(value, value - margin, value + margin)

    def _summary(self) -> list[str]:
        what = "survival and restricted mean" if self.cause is None else "cumulative incidence"
        return [
            f"Groups by {self.column}, against {self.reference}; {what} at {self.usual_time:g}",
            f"{self.test_name}: {format_pvalue(self.test.p)}",
            *self.notes,
        ]


def compare_groups(
    sample: SampleLike,
    groups: ArrayLike | None = None,
    reference: Any = None,
    level: float = 0.95,
    progress: Progress | None = None,
    cause: str | None = None,
) -> GroupComparison:
    """Kaplan-Meier curves by group, with the log-rank test, hazard ratios and restricted means.

    Args:
        sample: the lifetimes.
        groups: a label for each row; by default the sample's own.
        reference: the group that the others are compared with.
        level: the confidence of the intervals.
        progress: called with the work done and the total.
        cause: one failure mode, for its cumulative incidence and cause-specific hazard ratios.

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
    if sample.unit_rows and sample.unit_rows.changes(codes[kept]):
        raise ChangingGroupError(
            f"“{name}” changes over time for the same ID, so a curve for each of its values would "
            "describe no real group. As a covariate in Cox's regression, it is allowed to change."
        )
    cause = None if cause is None else str(cause)
    counted = sample if cause is None else sample.for_cause(cause)
    category, codes = as_levels(counted, name, codes[kept], levels, reference)
    if len(category.levels) > MOST_GROUPS:
        raise DataError(f"“{name}” makes {len(category.levels)} groups; the most is {MOST_GROUPS}.")
    if not sample.n_events:
        raise DataError(f"There are no failures, so the groups of “{name}” cannot be compared.")
    ratios = hazard_ratios(counted, category, codes, level, progress)
    if reference is None and ratios.fit and not ratios.by_group and len(category.levels) > 2:
        # The reference itself may be the odd one, as when it is one unit that fails first.
        commonest = category.levels[np.bincount(codes, counted.event * counted.count).argmax()]
        category = replace(category, reference=commonest)
        ratios = hazard_ratios(counted, category, codes, level, progress)
    group = np.array(category.levels)[codes]
    test_name, test, remarks = overall_test(counted.replaced(group=group), ratios.fit)
    notes += [cause_note(cause)] if cause is not None else []
    notes += [_FIRST_FAILURES] * sample.recurs + [CLUSTERED] * sample.is_clustered
    sample = sample.replaced(group=group).first_failures()
    samples = {each: sample.subset(np.asarray(sample.group == each)) for each in category.levels}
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
    return GroupComparison(
        *(name, sample, curves, category.reference, level, test_name, test, ratios.by_group),
        ratios.proportional_p,
        _first_crossing(curves) if cause is None else None,
        (*notes, *remarks, *ratios.notes),
        cause,
        _incidences(curves, sorted(sample.modes), cause),
    )


def _incidences(
    curves: Mapping[str, GroupCurve], modes: list[str], cause: str | None
) -> dict[str, dict[str, Incidence]]:
    causes = modes if 1 < len(modes) <= _MOST_CAUSES else []
    if not (causes := causes if cause is None else [*dict.fromkeys([cause, *causes])]):
        return {}
    with suppress(*[DataError] * (cause is None)):
        found = {name: aalen_johansen(c.sample, c.level, causes) for name, c in curves.items()}
        return {each: {name: found[name][each] for name in curves} for each in causes}
    return {}


def _first_crossing(curves: Mapping[str, GroupCurve]) -> Crossing | None:
    for one, other in combinations(curves, 2):
        if found := crossing_of(curves[one], curves[other]):
            time, one_leads = found
            return Crossing(one, other, time) if one_leads else Crossing(other, one, time)
    return None
