"""What the readers of one system's history and of a fleet's log share: the column of times, their
order, and the moments from and until which it went on."""

from contextlib import suppress
from dataclasses import replace

import numpy as np

from lifetimes_core.arrays import Array
from lifetimes_core.errors import DataError
from lifetimes_core.reading import repair_checks as checks
from lifetimes_core.reading import vocabulary as words
from lifetimes_core.reading.column_scores import is_identifier, time_score
from lifetimes_core.reading.dates import moment_of, read_dates
from lifetimes_core.reading.findings import Findings, quoted
from lifetimes_core.reading.numbers import peek, read_numbers
from lifetimes_core.reading.options import HISTORIES
from lifetimes_core.reading.roles import Roles, which_column
from lifetimes_core.reading.table import Column, Table
from lifetimes_core.reading.time_columns import choose_time
from lifetimes_core.schema import typed_number

_MACHINES = words.SYSTEM | set(
    words.words_of(
        """engine motor pump compressor turbine truck car bus locomotive tail device patient subject
        serial sn id fahrzeug pumpe"""
    )
)


def time_column(roles: Roles) -> Column:
    if "time" not in roles.taken:
        roles.assign("time", _choose_column(roles, getattr(roles.found.options, "history", None)))
    return roles.taken["time"]


def _choose_column(roles: Roles, history: str | None) -> Column:
    numeric = roles.free(lambda c: c.holds_numbers and not c.holds_dates and not is_identifier(c))
    kinds = {
        "gaps": [c for c in numeric if c.name.has(words.GAP)],
        "cumulative": [c for c in numeric if c.name.has(words.CUMULATIVE)],
        "dates": roles.free(lambda c: c.holds_dates),
    }
    question = "Which column holds the failure history?"
    named = kinds[history] if history else kinds["gaps"] or kinds["cumulative"]
    if not named and history is None and kinds["dates"]:
        # Hours beside a date may be the time between failures, or only how long the repair took.
        named = kinds["dates"] + [column for column in numeric if time_score(column)]
    if len(named) > 1:
        rest = [c for c in numeric + kinds["dates"] if c not in named and len(c.codes) > 2]
        raise which_column(question, "time", named + rest)
    return named[0] if named else choose_time(roles, question)


def read_times(roles: Roles, owner: Array) -> tuple[Array, Array, str | None]:
    """The values, those marked as still running, and which of `HISTORIES` they are, if known."""
    found, history = roles.found, getattr(roles.found.options, "history", None)
    pair = checks.start_and_stop(roles, owner)
    if pair and roles.taken.get("time", pair[1]) is pair[1] and history in (None, "cumulative"):
        for role in [role for role in ("start", "end") if roles.taken.get(role) in pair]:
            roles.release(role)
        roles.assign("time", pair[1])
        if _entry_is_open(roles):
            roles.assign("entry", pair[0])
        history = "cumulative"
    column = time_column(roles)
    if history == "dates" or (history is None and column.holds_dates):
        (values,) = read_dates([column], found)
        return values, np.zeros(len(values), bool), "dates"
    found.unit = found.unit or column.name.unit
    numbers = read_numbers(column, roles.table, found, marks=True)
    column.refuse(numbers.at_most | np.isinf(numbers.values), "is not an exact time")
    column.refuse(numbers.values < 0, "is negative")
    if history is None and column.name.has(words.GAP | words.CUMULATIVE):
        history = "gaps" if column.name.has(words.GAP) else "cumulative"
    checks.doubt_constant_time(roles, numbers.values, owner)
    return numbers.values, numbers.at_least, history


def settle_history(roles: Roles, history: str) -> str:
    roles.found.settled["history"] = history
    column = f", from {roles.taken['time']}" * bool(roles.taken["time"].name.words)
    roles.found.sense = f"read as {HISTORIES[history]}{column}"
    return history


def reordered(roles: Roles, values: Array, owner: Array, history: str) -> Table | None:
    """The table from first to last, if it is in another order. A slip or two are left as faults."""
    if history == "gaps":
        if len(dates := roles.free(lambda c: c.holds_dates)) != 1:
            return None
        try:
            (values,) = read_dates(dates, Findings(roles.found.options))
        except DataError:
            return None
    steps = checks.steps_within(values, owner)
    back, newest_first = (steps < 0).sum(), not (steps > 0).any()
    is_sure = history == "dates" or getattr(roles.found.options, "history", None) == "cumulative"
    if back < 2 or not (newest_first or (is_sure and 5 * back > len(steps))):
        return None
    cause = "The newest row came first" if newest_first else "The rows were out of order"
    roles.found.note(f"{cause}, so they were sorted from first to last.", "rows_sorted", "changed")
    rows = np.arange(len(values))[:: -1 if newest_first else 1]
    grid = roles.table.grid.take(
        rows if history == "gaps" else rows[values[rows].argsort(kind="stable")]
    )
    columns = tuple(replace(column, grid=grid) for column in roles.table.columns)
    return replace(roles.table, grid=grid, columns=columns)


def system_columns(roles: Roles, or_groups: bool = False) -> list[Column]:
    """Those that name several systems, some more than once. `or_groups` adds batches and such."""
    if "group" in roles.refused:
        return []
    names, beside = _MACHINES | (words.GROUP if or_groups else set()), words.IDENTIFIER | {"name"}
    named = roles.free(lambda c: c.name.is_only(names, words.FILLER | beside))
    if "group" in roles.taken:
        return [roles.taken["group"]] * (len(roles.taken["group"].codes) > 1)
    return [c for c in named if 1 < len(c.cells.filter(~c.missing).unique()) < (~c.missing).sum()]


def read_column(roles: Roles, role: str, history: str) -> Array:
    """A further column of times, in the terms of the history's own. NaN where there is none."""
    if (column := roles.taken.get(role)) is None:
        return np.full(len(roles.table.lines), np.nan)
    if history == "dates":
        return read_dates([column], roles.found)[0]
    return read_numbers(column, roles.table, roles.found, marks=False).values


def _entry_is_open(roles: Roles) -> bool:
    return roles.is_open("entry") and getattr(roles.found.options, "since", None) is None


def watched_from(roles: Roles, values: Array, owner: Array, history: str) -> Array:
    """For each row, the age or date from which it was watched. NaN where nothing says."""
    names, time = (
        words.ENTRY | (words.START if history == "cumulative" else set()),
        roles.taken["time"],
    )
    for column in roles.free(lambda c: c.name.has(names) and c.name.unit in (None, time.name.unit)):
        alike = (
            column.holds_dates
            if history == "dates"
            else column.holds_numbers and not column.holds_dates
        )
        if alike and _entry_is_open(roles) and not roles.has("start"):
            entry = peek(column)
            fixed = not checks.steps_within(
                np.where(column.missing, np.nan, column.places), owner
            ).any()
            if fixed and (history != "cumulative" or (entry > values[: len(entry)]).mean() < 0.2):
                roles.assign("entry", column)
    since, entry = getattr(roles.found.options, "since", None), read_column(roles, "entry", history)
    if since is None:
        return entry
    roles.found.settled["since"] = str(since)
    if since == "first":
        roles.found.note("Each watch is counted from its first repair.", "time_origin")
        return values[np.unique(owner, return_index=True)[1]][owner]
    return np.full(len(values), np.nan if since == "new" else _moment(since, history, "start"))


def watched_until(found: Findings, history: str) -> float | None:
    """The option `until`, as an age or as a date's seconds."""
    if (until := found.options.until) is None:
        return None
    found.settled["until"] = str(until)
    return _moment(until, history, "end")


def _moment(given: object, history: str, end: str) -> float:
    if history == "dates":
        return moment_of(str(given))
    hint = " Write it with no comma, and a point for decimals." * ("," in str(given))
    with suppress(DataError):
        age = typed_number(str(given))
        if age is not None and 0 <= age < np.inf and (age or end == "start"):
            return age
    raise DataError(f"Give the {end} of the watch as an age above 0, not {quoted(given)}.{hint}")
