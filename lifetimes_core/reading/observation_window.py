"""What the readers of one system's history and of a fleet's log share: the column of times, the
rows that start or end a watch, and the moment until which it went on."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from lifetimes_core.arrays import Array
from lifetimes_core.errors import DataError
from lifetimes_core.notes import worded
from lifetimes_core.reading import vocabulary as words
from lifetimes_core.reading.column_scores import is_identifier, status_score, time_score
from lifetimes_core.reading.dates import moment_of, read_dates
from lifetimes_core.reading.findings import Findings, quoted
from lifetimes_core.reading.meanings import means_failed
from lifetimes_core.reading.numbers import read_numbers
from lifetimes_core.reading.roles import Roles, which_column
from lifetimes_core.reading.status import read_status
from lifetimes_core.reading.table import Column
from lifetimes_core.reading.time_columns import choose_time
from lifetimes_core.terms import ENGINEERING

_MACHINES = words.SYSTEM | set(
    words.words_of(
        """engine motor pump compressor turbine truck car bus locomotive tail device patient subject
        serial sn id fahrzeug pumpe"""
    )
)
_REPAIRS = set(words.words_of("repair repaired replacement replaced breakdown claim reparatur"))
_ENDS = words.END | set(words.words_of("retired retirement scrapped now today"))


class Marks(NamedTuple):
    """The rows that are no failure, but the start or the end of a watch."""

    starts: Array
    ends: Array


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
        raise which_column(question, "time", named)
    return named[0] if named else choose_time(roles, question)


def read_times(roles: Roles) -> tuple[Array, Array, str | None]:
    """The values, those marked as still running, and which of `HISTORIES` they are, if known."""
    column, found = time_column(roles), roles.found
    history = getattr(found.options, "history", None)
    if history == "dates" or (history is None and column.holds_dates):
        (values,) = read_dates([column], found)
        return values, np.zeros(len(values), bool), "dates"
    found.unit = found.unit or column.name.unit
    numbers = read_numbers(column, roles.table, found, marks=True)
    column.refuse(numbers.at_most | np.isinf(numbers.values), "is not an exact time")
    column.refuse(numbers.values < 0, "is negative")
    if history is None and column.name.has(words.GAP | words.CUMULATIVE):
        history = "gaps" if column.name.has(words.GAP) else "cumulative"
    return numbers.values, numbers.at_least, history


def system_columns(roles: Roles, or_groups: bool = False) -> list[Column]:
    """Those that name several systems, some more than once. `or_groups` adds batches and such."""
    if "group" in roles.refused:
        return []
    names, beside = _MACHINES | (words.GROUP if or_groups else set()), words.IDENTIFIER | {"name"}
    named = roles.free(lambda c: c.name.is_only(names, words.FILLER | beside))
    columns = [roles.taken["group"]] if "group" in roles.taken else named
    return [c for c in columns if 1 < len(c.cells.filter(~c.missing).unique()) < (~c.missing).sum()]


def read_marks(roles: Roles, values: Array) -> Marks:
    found = roles.found
    if roles.is_open("event"):
        flags = roles.free(lambda c: len(c.codes) > 1 and (status_score(c) >= 3 or _repairs_in(c)))
        # With more than two values, a doubtful column is more likely to say what was repaired.
        flags = [c for c in flags if len(c.codes) == 2 or _repairs_in(c) or status_score(c) > 5]
        roles.assign_one("event", flags[:1], "")
    if "event" not in roles.taken:
        return Marks(*np.zeros((2, len(values)), bool))
    column, options, sense = roles.taken["event"], found.options, found.sense
    if options.failed is None and (repairs := _repairs_in(column)):
        found.options = replace(options, failed=repairs)
    status = read_status(column, values, roles.table.preamble, found)
    found.options, found.sense = (
        options,
        "; ".join(worded(each, ENGINEERING) for each in (sense, found.sense)),
    )
    column.refuse(status.missing & ~np.isnan(values), "does not say whether it is a failure")
    coded = column.cells.dictionary_encode()
    opens = np.array([_says(cell, words.START) for cell in coded.dictionary.to_pylist()])
    starts = opens[np.asarray(coded.indices)] & ~status.failed
    return Marks(starts, ~status.failed & ~starts)


def _says(cell: str, vocabulary: frozenset[str] | set[str]) -> bool:
    return not vocabulary.isdisjoint(words.words_of(cell))


def _repairs_in(column: Column) -> tuple[str, ...]:
    """The values that mean a repair, if the rest are words for the start or end of a watch."""
    repairs = {c for c in column.codes if _says(c, _REPAIRS) or (len(c) > 1 and means_failed(c))}
    others = column.codes - repairs
    known = all(
        _says(c, _ENDS | words.START) or (len(c) > 1 and means_failed(c) is False) for c in others
    )
    return tuple(sorted(repairs)) if others and known else ()


def watched_until(found: Findings, history: str) -> float | None:
    """The option `until`, as an age or as a date's seconds."""
    if (until := found.options.until) is None:
        return None
    found.settled["until"] = str(until)
    if history == "dates":
        return moment_of(str(until))
    try:
        if 0 < float(until) < np.inf:
            return float(until)
    except ValueError:
        pass
    raise DataError(f"Give the end of the watch as an age above 0, not {quoted(until)}.")
