"""A comparison of groups, in words and in a table."""

import math
from collections.abc import Callable, Mapping

import numpy as np
import pandas as pd

from lifetimes_core.errors import DataError
from lifetimes_core.explain.covariates.phrases import bracket, in_unit, ratio, short
from lifetimes_core.formatting import (
    format_interval,
    format_level,
    format_number,
    format_percent,
    format_pvalue,
    format_time,
    listed,
)
from lifetimes_core.inference.questions import Interval
from lifetimes_core.regression.groups import GroupComparison
from lifetimes_core.samples.sample import Sample
from lifetimes_core.terms import ENGINEERING, Terms

_GROUPS_IN_A_SENTENCE = 5
_GROUPS_ABREAST = 4


def usual_name(column: str, level: str) -> str:
    """A bare code says nothing in a legend: 'sex 2'."""
    is_code = level.lstrip("-").replace(".", "", 1).isdigit() or level in ("True", "False")
    return f"{column} {level}" if is_code else level


def group_names(groups: GroupComparison, given: Mapping[str, str]) -> dict[str, str]:
    names = {
        level: given.get(level, "").strip() or usual_name(groups.column, level)
        for level in groups.curves
    }
    if len(set(names.values())) < len(names):
        raise DataError("Two groups have the same name. Give each its own.")
    return names


def labelled(groups: GroupComparison, given: Mapping[str, str]) -> Sample:
    """The rows in the order of their groups, under the groups' names."""
    names = group_names(groups, given)
    codes = pd.Index(list(names)).get_indexer(groups.sample.group)
    renamed = groups.sample.replaced(group=np.array(list(names.values()))[codes])
    return renamed.subset(np.argsort(codes, kind="stable"))


class GroupText:
    """Survival and the restricted mean are at `time`. `names` gives what each level is called."""

    def __init__(
        self,
        groups: GroupComparison,
        time: float,
        names: Mapping[str, str],
        unit: str | None = None,
        terms: Terms = ENGINEERING,
    ) -> None:
        self.groups, self.time, self.unit, self.terms = groups, time, unit, terms
        self.names, self.when = group_names(groups, names), format_time(time, unit, 4)
        self.hazard = "hazard" if groups.cause is None else "cause-specific hazard"

    def _by(self, cause: str) -> str:
        t = self.terms
        return f"{t.either('lost to', 'with')} {t.mode} “{cause}” by {self.when}"

    @property
    def levels(self) -> str:
        values = {level: ends.estimate for level, ends in self.groups.medians().items()}
        if (cause := self.groups.cause) is not None:
            values = {g: ends.estimate for g, ends in self.groups.incidence(self.time).items()}
            what = f"The share {self._by(cause)} (cumulative incidence)"
            texts = {g: format_percent(v) for g, v in values.items()}
        elif len(values) > _GROUPS_IN_A_SENTENCE or any(map(math.isnan, values.values())):
            values = {g: ends.estimate for g, ends in self.groups.survival(self.time).items()}
            what = f"Survival at {self.when}"
            texts = {g: format_percent(v) for g, v in values.items()}
        else:
            what = f"The median {self.terms.lifetime}"
            texts = {g: format_time(v, self.unit) for g, v in values.items()}
        parts = [
            f"{texts[g]} for {self.names[g]}" for g in sorted(values, key=lambda g: -values[g])
        ]
        if len(parts) > _GROUPS_IN_A_SENTENCE:
            return f"{what} runs from {parts[-1]} to {parts[0]}."
        return f"{what} is {listed(parts)}."

    @property
    def difference(self) -> str:
        groups, names, parts = self.groups, self.names, []
        test = f"({groups.test_name.lower()}, {format_pvalue(groups.test.p)})"
        if groups.test.p < 1 - groups.level:
            what = "groups" if groups.cause is None else "groups' rates of it"
            parts = [f"The {what} differ by more than chance would explain {test}."]
        elif not math.isnan(groups.test.p):
            parts = [
                "Chance could explain the difference,",
                f"which does not show that there is none {test}.",
            ]
        if len(groups.hazard_ratios) == 1 and not groups.crossing:
            [(level, ends)] = groups.hazard_ratios.items()
            parts.append(
                f"The {self.hazard} for {names[level]} is {ratio(ends.estimate)} times that for "
                f"{names[groups.reference]}{bracket(ends, groups.level, ratio)}."
            )
        return " ".join(parts)

    @property
    def cautions(self) -> list[str]:
        p, names = self.groups.proportional_p, self.names
        changes, test = p < 1 - self.groups.level, format_pvalue(p)
        advice = "Compare survival at a chosen time, or the restricted means."
        if self.groups.cause is not None:
            advice = "Compare the cumulative incidences at a chosen time."
        if not (crossing := self.groups.crossing):
            seen = f"The hazard ratio changes with time ({test}), so the one given is an average."
            return [f"{seen} {advice}"] * bool(changes)
        seen = (
            f"The curves cross near {format_time(crossing.time, self.unit)}: "
            f"{names[crossing.early]} does better before then, and {names[crossing.late]} after."
        )
        if changes or math.isnan(p):
            return [f"{seen} One hazard ratio hides that, and the test can miss it. {advice}"]
        return [f"{seen} That may be chance ({test}); if not, one hazard ratio hides it. {advice}"]

    @property
    def caption(self) -> str:
        groups, (statistic, df, p) = self.groups, self.groups.test
        window = f"between ages {format_number(groups.start)} and" if groups.start else "up to"
        test = f"χ² = {short(statistic)} on {df} df, {format_pvalue(p)}"
        about = f"The restricted mean is the average time lived {window} {self.when}."
        if groups.cause is not None:
            about = f"The curves (Aalen-Johansen) allow for the other {self.terms.modes}."
        return (
            f"Brackets hold {format_level(groups.level)} intervals. {about} {groups.test_name}: "
            f"{'none can be made' if math.isnan(p) else test}."
        )

    @property
    def table(self) -> pd.DataFrame:
        groups = self.groups
        time = self.time
        gap = in_unit("Difference in restricted mean", self.unit)
        parts: dict[str, tuple[Mapping[str, Interval], Callable[[float], str]]] = {
            in_unit("Median", self.unit): (groups.medians(), short),
            f"Survival at {self.when}": (groups.survival(time), format_percent),
            "Hazard ratio": (groups.hazard_ratios, ratio),
            f"Restricted mean to {self.when}": (groups.restricted_means(time), short),
            gap: (groups.restricted_mean_differences(time), short),
        }
        if groups.cause is not None:
            parts = {"Cause-specific hazard ratio": parts["Hazard ratio"]}
        for cause in groups.incidences:
            parts[f"Share {self._by(cause)}"] = groups.incidence(time, cause), format_percent
        rows = []
        for level, curve in groups.curves.items():
            row = {"In the group": format_number(curve.units, 6)}
            row["Events"] = format_number(curve.failures, 6)
            if groups.cause is not None:
                own = groups.sample.count[
                    (groups.sample.group == level) & (groups.sample.mode == groups.cause)
                ]
                row[f"Of them “{groups.cause}”"] = format_number(own.sum(), 6)
            for heading, (values, show) in parts.items():
                absent = "reference" if values and level == groups.reference else "–"
                row[heading] = _cell(values[level], show) if level in values else absent
            rows.append(row)
        table = pd.DataFrame(rows, index=list(self.names.values()))
        if len(rows) <= _GROUPS_ABREAST and "Figure" not in table.index:
            return table.T.rename_axis("Figure").reset_index()
        return table.rename_axis("Group").reset_index()


def _cell(ends: Interval, show: Callable[[float], str]) -> str:
    value = "not reached" if math.isnan(ends.estimate) else show(ends.estimate)
    text = format_interval(ends.lower, ends.upper, show=show)
    return f"{value} ({text})" if text else value
