"""A comparison of groups, in words and in a table."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd

from lifetimes_core.errors import DataError
from lifetimes_core.explain.covariates.phrases import bracket, in_unit, percent, ratio, short, span
from lifetimes_core.explain.wording import format_pvalue, format_time
from lifetimes_core.formatting import format_number, listed
from lifetimes_core.inference.questions import Interval
from lifetimes_core.regression.groups import GroupComparison
from lifetimes_core.samples.sample import Sample

_GROUPS_IN_A_SENTENCE = 5
_GROUPS_ABREAST = 4


@dataclass(frozen=True)
class GroupAccount:
    """`names` gives what each level is called, and `time` is the one in the `table`."""

    lead: str
    cautions: tuple[str, ...]
    table: pd.DataFrame
    caption: str
    notes: tuple[str, ...]
    names: Mapping[str, str]
    time: float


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


def group_account(
    groups: GroupComparison,
    unit: str | None = None,
    time: float | None = None,
    names: Mapping[str, str] | None = None,
) -> GroupAccount:
    called, time = group_names(groups, names or {}), groups.usual_time if time is None else time
    caption = (
        f"Brackets hold {percent(groups.level)} intervals. The restricted mean is the average time "
        f"lived {_window(groups, time, unit)}. {groups.test_name}: {_test_figures(groups)}."
    )
    lead = [_levels(groups, called, unit, time), _difference(groups), _ratio(groups, called)]
    return GroupAccount(
        " ".join(filter(None, lead)),
        tuple(filter(None, [_changing_ratio(groups, called, unit)])),
        *(_table(groups, called, unit, time), caption, groups.notes, called, time),
    )


def _window(groups: GroupComparison, time: float, unit: str | None) -> str:
    end = format_time(time, unit, 4)
    return (
        f"between ages {format_number(groups.start)} and {end}" if groups.start else f"up to {end}"
    )


def _test_figures(groups: GroupComparison) -> str:
    statistic, df, p = groups.test
    if math.isnan(p):
        return "none can be made"
    return f"χ² = {short(statistic)} on {df} df, {format_pvalue(p)}"


def _share(value: float) -> str:
    """With a digit more near the ends, lest 99.96% read as 100%."""
    digits = 1 if not 0 < 1 - value < 0.01 else 1 - math.floor(math.log10(100 * (1 - value)))
    return f"{100 * value:.{digits}f}%"


def _levels(
    groups: GroupComparison, names: Mapping[str, str], unit: str | None, time: float
) -> str:
    medians = {level: ends.estimate for level, ends in groups.medians().items()}
    if len(medians) > _GROUPS_IN_A_SENTENCE or any(map(math.isnan, medians.values())):
        values = {level: ends.estimate for level, ends in groups.survival(time).items()}
        what, show = f"Survival at {format_time(time, unit, 4)}", _share
    else:
        values, what, show = medians, "The median lifetime", lambda value: format_time(value, unit)
    parts = [f"{show(values[g])} for {names[g]}" for g in sorted(values, key=lambda g: -values[g])]
    if len(parts) > _GROUPS_IN_A_SENTENCE:
        return f"{what} runs from {parts[-1]} to {parts[0]}."
    return f"{what} is {listed(parts)}."


def _difference(groups: GroupComparison) -> str:
    if math.isnan(groups.test.p):
        return ""
    test = f"({groups.test_name.lower()}, {format_pvalue(groups.test.p)})"
    if groups.test.p < 1 - groups.level:
        return f"The groups differ by more than chance would explain {test}."
    return f"Chance could explain the difference, which does not show that there is none {test}."


def _ratio(groups: GroupComparison, names: Mapping[str, str]) -> str:
    if len(groups.hazard_ratios) != 1 or groups.crossing:
        return ""
    [(level, ends)] = groups.hazard_ratios.items()
    return (
        f"The hazard for {names[level]} is {ratio(ends.estimate)} times that for "
        f"{names[groups.reference]}{bracket(ends, groups.level, ratio)}."
    )


def _changing_ratio(groups: GroupComparison, names: Mapping[str, str], unit: str | None) -> str:
    changes, test = groups.proportional_p < 1 - groups.level, format_pvalue(groups.proportional_p)
    advice = "Compare survival at a chosen time, or the restricted means."
    if crossing := groups.crossing:
        seen = (
            f"The curves cross near {format_time(crossing.time, unit)}: {names[crossing.early]} "
            f"does better before then, and {names[crossing.late]} after."
        )
        if changes or math.isnan(groups.proportional_p):
            return f"{seen} One hazard ratio hides that, and the test can miss it. {advice}"
        return f"{seen} That may be chance ({test}); if not, one hazard ratio hides it. {advice}"
    if changes:
        return (
            f"The hazard ratio changes with time ({test}), so the one given is an average. {advice}"
        )
    return ""


def _cell(ends: Interval | None, show: Callable[[float], str], absent: str = "–") -> str:
    if ends is None:
        return absent
    value = "not reached" if math.isnan(ends.estimate) else show(ends.estimate)
    return f"{value} ({text})" if (text := span(ends, show)) else value


def _table(
    groups: GroupComparison, names: Mapping[str, str], unit: str | None, time: float
) -> pd.DataFrame:
    when = format_time(time, unit, 4)
    parts = {
        in_unit("Median", unit): (groups.medians(), short),
        f"Survival at {when}": (groups.survival(time), _share),
        "Hazard ratio": (groups.hazard_ratios, ratio),
        f"Restricted mean to {when}": (groups.restricted_means(time), short),
        in_unit("Difference in restricted mean", unit): (
            groups.restricted_mean_differences(time),
            short,
        ),
    }
    rows = []
    for level, curve in groups.curves.items():
        row = {
            "In the group": format_number(curve.units, 6),
            "Events": format_number(curve.failures, 6),
        }
        for heading, (values, show) in parts.items():
            is_reference = bool(values) and level == groups.reference
            row[heading] = _cell(values.get(level), show, "reference" if is_reference else "–")
        rows.append(row)
    table = pd.DataFrame(rows, index=list(names.values()))
    if len(rows) <= _GROUPS_ABREAST and "Figure" not in table.index:
        return table.T.rename_axis("Figure").reset_index()
    return table.rename_axis("Group").reset_index()
