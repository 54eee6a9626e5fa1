"""Reading the cells of the columns that have roles, and settling what their values mean."""

from dataclasses import replace
from typing import Any

import numpy as np

from lifetimes_core.arrays import Array
from lifetimes_core.formatting import format_number
from lifetimes_core.reading.dates import read_dates
from lifetimes_core.reading.findings import Findings, name_lines
from lifetimes_core.reading.mapping import TableMapping
from lifetimes_core.reading.numbers import Numbers, read_numbers
from lifetimes_core.reading.options import SPANS, AmbiguousFileError
from lifetimes_core.reading.other_columns import unit_column, unit_factors
from lifetimes_core.reading.roles import Roles
from lifetimes_core.reading.units import seconds_in_unit

_TIMES = ("entry", "cutoff", "running_time", "time", "lower", "upper", "start", "end")
_COUNTS = ("count", "running_count", "out_of")


def read_cells(roles: Roles) -> TableMapping:
    """The mapping so far: it has yet to say which rows failed."""
    found, taken, dated = roles.found, roles.taken, roles.has_dates
    numbers = _dates(roles) if dated else {}
    for role in (*_TIMES, *_COUNTS):
        if role in taken and role not in numbers:
            numbers[role] = read_numbers(taken[role], roles.table, found, marks=role == "time")
    settled: dict[str, Any] = {}
    total = False
    if dated:
        settled = {"until": _closing_date(roles, numbers)} if roles.has("start") else {}
    elif roles.has("time"):
        if numbers["time"].at_least.any():
            found.sense = lambda t: f"a marked time, such as 12+, = {t.running}"
        times = numbers["time"].values
        total = not _last_has_a_status(roles) and unlabelled_total(times, roles.table.lines, found)
    elif roles.has("start"):
        found.settled["span"] = found.options.span or _guess_span(roles, numbers)
    if not dated:
        ends = [taken[role] for role in ("time", "lower", "upper", "end", "start") if role in taken]
        found.unit = found.unit or next((c.name.unit for c in ends if c.name.unit), None)
        if units := unit_column(roles):
            roles.explained.add(units)
            factors = unit_factors(units, roles)
            for role in numbers.keys() & {*_TIMES}:
                numbers[role] = replace(numbers[role], values=numbers[role].values * factors)
    seconds = seconds_in_unit(found) if dated else None
    settled |= {name: found.settled.get(name) for name in ("span", "unit", "counts")}
    options, apart = replace(found.options, **settled), roles.lists_running_apart
    return TableMapping(roles.table, dict(taken), options, numbers, seconds, apart, total)


def _dates(roles: Roles) -> dict[str, Numbers]:
    until = roles.found.options.until
    if isinstance(until, str) and not until.isdecimal() and roles.table.has(until):
        roles.assign("running_time", roles.table.column(until))
    names = [role for role in ("time", "start", "end", "running_time") if role in roles.taken]
    for column in (roles.taken[role] for role in names):
        if column.examples and not column.holds_dates:
            column.refuse(~column.missing, "is not a date")
    moments = read_dates([roles.taken[role] for role in names], roles.found)
    unmarked = np.zeros(len(moments[0]), bool)
    return {
        role: Numbers(own, unmarked, unmarked) for role, own in zip(names, moments, strict=True)
    }


def _closing_date(roles: Roles, dates: dict[str, Numbers]) -> str | int | float | None:
    """When the units with no end date were last known to be running."""
    found, began, ended = roles.found, dates["start"].values, dates["end"].values
    if seen := dates.get("running_time"):
        ended, end = np.where(np.isnan(ended), seen.values, ended), roles.taken["end"]
        found.sense = lambda t: f"a date in {end.title} = {t.either('failed', 'event')}"
    unended, until = np.isnan(ended) & ~np.isnan(began), found.options.until
    if not unended.any():
        return None
    if until is None:
        latest = str(np.datetime64(int(np.ceil(np.nanmax([began, ended]) / 86_400)), "D"))
        columns = roles.free(lambda c: not seen and c.holds_dates and not c.missing[unended].all())
        raise AmbiguousFileError(
            f"There is no end date in {name_lines(roles.table.lines[unended])}. On which date "
            "(YYYY-MM-DD) were those units last known to be running?",
            "until",
            {latest: f"{latest}, the latest date in the file"}
            | {column.title: f"on each one's date in {column}" for column in columns}
            | {"drop": "leave them out"},
        )
    found.settled["until"] = until
    return "drop" if seen and not str(until).isdecimal() and roles.table.has(str(until)) else until


def _guess_span(roles: Roles, numbers: dict[str, Numbers]) -> str:
    first, last = numbers["start"].values, numbers["end"].values
    # Ages start at zero for some unit; years, day numbers and meter readings do not.
    from_new = bool((first == 0).any() or np.isnan(first).any())
    # Rows that each begin where the last one ended, with counts, are a life table's.
    if (
        roles.has("count")
        and len(ends := set(last)) > 1
        and set(first) - ends == {first.min()}
        and len(set(zip(first, last, strict=True))) == len(ends)
    ):
        return "interval"
    if from_new and roles.has("event") and np.isfinite(last).all():
        return "entry"
    inspected = roles.has("count") or not np.isfinite(last).all()
    if from_new and inspected and not roles.has("event", "running_time"):
        return "interval"
    start, end = roles.taken["start"], roles.taken["end"]
    raise AmbiguousFileError(f"What do {start} and {end} hold?", "span", SPANS)


def _last_has_a_status(roles: Roles) -> bool:
    status = roles.taken.get("event")
    if status is None or status.missing[-1]:
        return False
    return bool(status.cells.index(status.cells[-1]).as_py() < len(status.cells) - 1)


def unlabelled_total(times: Array, lines: Array, found: Findings) -> bool:
    """Whether the last value is the sum of the others, as under a spreadsheet's column."""
    if found.options.last_line is not None or len(times) < 5 or lines[-1] == lines[-2]:
        return False
    above = times[:-1][np.isfinite(times[:-1])]
    if not (np.count_nonzero(above) > 3 and np.isclose(times[-1], above.sum(), rtol=1e-9, atol=0)):
        return False
    if len(above) < 8:  # Among so few, it could be chance.
        raise AmbiguousFileError(
            f"The last value, {format_number(times[-1])} in line {lines[-1]}, is the sum of those "
            "above it. Is it a total?",
            "last_line",
            {int(lines[-2]): "a total: leave it out", int(lines[-1]): "a lifetime: keep it"},
        )
    found.note(
        f"Skipped as a total, because {format_number(times[-1])} is the sum of the values above "
        f"it: line {lines[-1]}. To keep it, give that as the last line of data.",
        "total_skipped",
        "changed",
    )
    return True
