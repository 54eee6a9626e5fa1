"""From what was chosen to what is done: defaults from the data, less whatever does not apply."""

from collections.abc import Mapping
from dataclasses import replace

from lifetimes_core.analyses.compare.options import CompareOptions, GroupOptions, RegressionOptions
from lifetimes_core.analyses.data import Data
from lifetimes_core.regression.columns import Column, likeliest_group
from lifetimes_core.regression.cox import COX
from lifetimes_core.regression.terms import quoted
from lifetimes_core.samples.datasets import load_dataset

Columns = Mapping[str, Column]
# The bundled accelerated test opens with its own law and use condition.
_EXAMPLES = {
    "motor_insulation": RegressionOptions(
        transforms={"temperature": "arrhenius_celsius"}, at={"temperature": 130.0}
    )
}


def resolved(data: Data, options: CompareOptions, columns: Columns) -> CompareOptions:
    """Groups are compared if the result has their column, and a regression if it has covariates."""
    groups, shown = options.groups, options.view == "groups"
    if groups.column not in columns:
        usable = [column for column in columns.values() if shown or not column.is_outcome]
        column = likeliest_group(data.sample, usable) if shown or groups.column != "" else None
        groups = replace(groups, column=column)
    reference = {
        name: level
        for name, level in options.reference.items()
        if name in columns and level in columns[name].levels
    }
    options = replace(options, groups=groups, reference=reference)
    wanted = not shown or options.regression != RegressionOptions()
    regression = _regression(data, options, columns) if wanted else options.regression
    return replace(options, regression=regression)


def set_aside(options: CompareOptions, columns: Columns) -> list[str]:
    """A note on each choice that the data, as now read, have no place for."""
    named = [options.groups.column, *options.regression.columns]
    absent = [name for name in named if name and name not in columns]
    notes = [f"{quoted(absent)} is not among the columns to compare by."] * bool(absent)
    return notes + [
        f"“{name}” has no level “{level}” to be the reference."
        for name, level in options.reference.items()
        if name in columns and level not in columns[name].levels
    ]


def _regression(data: Data, options: CompareOptions, columns: Columns) -> RegressionOptions:
    chosen, example = options.regression, _EXAMPLES.get(data.saved.dataset or "")
    transforms = example.transforms if example and chosen.transforms is None else chosen.transforms
    at = example.at if example and chosen.at is None else chosen.at
    named = (
        _usual(data, options.groups, columns) if chosen.covariates is None else chosen.covariates
    )
    names, is_cox = tuple(name for name in named if name in columns), chosen.kind == COX
    strata = chosen.strata if is_cox and chosen.strata in columns else None

    def is_category(column: Column) -> bool:
        # A code such as 1 or 2 follows its reference, or the two views' ratios would be opposed.
        turned = column.levels[1:] == (options.reference.get(column.name),)
        is_plain = (transforms or {}).get(column.name, "linear") == "linear"
        return column.name in chosen.categories or (turned and is_plain)

    categories = tuple(n for n in names if not columns[n].is_number or is_category(columns[n]))
    numbers = set(names) - {*categories, strata}
    return replace(
        chosen,
        covariates=names,
        model=None if is_cox else chosen.model,
        categories=categories,
        transforms={name: scale for name, scale in (transforms or {}).items() if name in numbers},
        shape=tuple(name for name in chosen.shape if name in names and not is_cox),
        strata=strata,
        at={name: value for name, value in (at or {}).items() if name in (*names, strata)},
    )


def _usual(data: Data, groups: GroupOptions, columns: Columns) -> tuple[str, ...]:
    if data.saved.dataset and (usual := load_dataset(data.saved.dataset).covariates):
        return tuple(usual)
    usable = [name for name, column in columns.items() if not column.is_outcome]
    return (groups.column,) if groups.column else tuple(usable[:1])
