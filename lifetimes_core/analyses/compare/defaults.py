"""From what was chosen to what is done: defaults from the data, less whatever does not apply."""

from collections.abc import Mapping
from dataclasses import replace

from lifetimes_core.analyses.compare.options import CompareOptions, GroupOptions, RegressionOptions
from lifetimes_core.analyses.data import Data
from lifetimes_core.regression.columns import Column, likeliest_group
from lifetimes_core.regression.cox import COX, suits_cox
from lifetimes_core.regression.terms import quoted
from lifetimes_core.samples.datasets import load_dataset
from lifetimes_core.samples.sample import Sample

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
    if not (was_chosen := groups.column in columns):
        usable = [column for column in columns.values() if shown or not column.is_outcome]
        column = likeliest_group(data.sample, usable) if shown or groups.column != "" else None
        groups = replace(groups, column=column)
    reference = {
        name: level
        for name, level in options.reference.items()
        if name in columns and level in columns[name].levels
    }
    if (cause := _cause(data.sample, options)) is not None:
        groups = replace(groups, model=None)
    options = replace(options, groups=groups, reference=reference, cause=cause or "")
    wanted = not shown or options.regression != RegressionOptions()
    regression = _regression(data, options, columns, was_chosen) if wanted else options.regression
    return replace(options, regression=regression)


def _cause(sample: Sample, options: CompareOptions) -> str | None:
    """By default the lowest of numbered causes, as in 1 = relapse, or else the commonest."""
    if options.cause in sample.modes:
        return options.cause
    if options.cause == "" or not options.infers or len(sample.modes) < 2 or not suits_cox(sample):
        return None
    if all(mode.isdecimal() for mode in sample.modes):
        return min(sample.modes, key=int)
    return max(sample.modes, key=lambda mode: sample.count[sample.mode == mode].sum())


def set_aside(options: CompareOptions, columns: Columns, modes: tuple[str, ...]) -> list[str]:
    """A note on each choice that the data, as now read, have no place for."""
    named = [options.groups.column, *options.regression.columns]
    absent = [name for name in named if name and name not in columns]
    notes = [f"{quoted(absent)} is not among the columns to compare by."] * bool(absent)
    if options.cause and options.cause not in modes:
        notes.append(f"The data have no cause “{options.cause}”.")
    return notes + [
        f"“{name}” has no level “{level}” to be the reference."
        for name, level in options.reference.items()
        if name in columns and level not in columns[name].levels
    ]


def _regression(
    data: Data, options: CompareOptions, columns: Columns, was_chosen: bool
) -> RegressionOptions:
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
        is_open = options.infers and column.name not in (transforms or {})
        compared = is_open and column.name == options.groups.column and len(column.levels) > 2
        compared &= was_chosen or column.may_be_codes
        return column.name in chosen.categories or (turned and is_plain) or compared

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
