"""The repair history of one system, as the gaps between its failures, in the file's order."""

import numpy as np

from lifetimes_core.arrays import Array
from lifetimes_core.errors import DataError
from lifetimes_core.formatting import counted
from lifetimes_core.reading import vocabulary as words
from lifetimes_core.reading.dates import in_unit, read_dates
from lifetimes_core.reading.findings import Findings, name_lines
from lifetimes_core.reading.lifetimes import unlabelled_total
from lifetimes_core.reading.numbers import read_numbers
from lifetimes_core.reading.options import HISTORIES, AmbiguousFileError
from lifetimes_core.reading.other_columns import refuse_mixed_units, status_merit
from lifetimes_core.reading.roles import ROLES, Roles, is_identifier, which_column
from lifetimes_core.reading.status import read_status
from lifetimes_core.reading.table import Column, Table
from lifetimes_core.reading.time_columns import choose_time, time_merit
from lifetimes_core.samples.sample import Sample

FEWEST_GAPS = 3


def make_gaps(table: Table, found: Findings) -> Sample:
    roles = Roles(table, found)
    if foreign := roles.taken.keys() - {"time", "event", "group"}:
        raise DataError(f"A repair history has no use for “{ROLES[min(foreign)]}”.")
    history: str | None = getattr(found.options, "history", None)
    if "time" not in roles.taken:
        roles.assign("time", _choose_column(roles, history))
    column = roles.taken["time"]
    _refuse_several_systems(roles)
    refuse_mixed_units(roles)

    if history == "dates" or (history is None and column.holds_dates):
        history, (values,) = "dates", read_dates([column], found)
        running = np.zeros(len(values), bool)
    else:
        found.unit = found.unit or column.name.unit
        numbers = read_numbers(column, table, found, marks=True)
        values, running = numbers.values, numbers.at_least
        column.refuse(numbers.at_most | np.isinf(values), "is not an exact time")
        column.refuse(values < 0, "is negative")
        history = history or _gaps_or_ages(column, values)
    found.settled["history"] = history
    found.sense = f"read as {HISTORIES[history]}"

    used = _rows_in_use(roles, values, running, history)
    gaps = np.full(len(values), np.nan)
    if history == "gaps":
        gaps[used] = values[used]
        column.refuse(gaps == 0, "is a gap of zero, which the models do not allow")
    else:
        gaps[used] = np.diff(values[used], prepend=0 if history == "cumulative" else np.nan)
        first = int(used.argmax())
        if history == "dates" or gaps[first] == 0:
            found.note(
                f"The history starts at line {table.lines[first]}; gaps are counted from it."
            )
            gaps[first], used[first] = np.nan, False
        column.refuse(gaps < 0, "goes backwards: the failures must be listed from first to last")
        column.refuse(gaps == 0, "is the same as the one before, which makes a gap of zero")
        gaps = in_unit(gaps, found) if history == "dates" else gaps
    if used.sum() < FEWEST_GAPS:
        where = f" ({name_lines(table.lines[used])})" if used.any() else ""
        raise DataError(
            f"Too few gaps: the file gives {counted(int(used.sum()), 'gap')}{where}, and a trend "
            f"needs at least {FEWEST_GAPS}."
        )
    roles.note_unused()
    return Sample(gaps[used], notes=found.notes, lines=table.lines[used])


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
        named = kinds["dates"] + [column for column in numeric if time_merit(column)]
    if len(named) > 1:
        raise which_column(question, "time", named)
    return named[0] if named else choose_time(roles, question)


def _refuse_several_systems(roles: Roles) -> None:
    if "group" in roles.refused:
        return
    beside = words.FILLER | words.IDENTIFIER | {"name"}
    labels = roles.free(lambda c: c.name.is_only(words.SYSTEM | words.GROUP | {"id"}, beside))
    for column in [roles.taken["group"]] if "group" in roles.taken else labels:
        if 1 < len(column.codes) < len(column.examples):
            raise AmbiguousFileError(
                f"Column {column} seems to list several systems, and a repair history is that of "
                "one. Keep one system's rows, unless they do all belong together.",
                "group",
                {"": "the rows are all one system's"},
            )


def _gaps_or_ages(column: Column, values: Array) -> str:
    if column.name.has(words.GAP):
        return "gaps"
    if column.name.has(words.CUMULATIVE):
        return "cumulative"
    steps = np.diff(values[~np.isnan(values)])
    # A slip or two must not turn a rising column into gaps; nor must listing the newest first.
    rising = len(steps) >= 2 and (steps < 0).sum() <= (len(steps) + 1) // 5
    if rising or (len(steps) >= 5 and (steps <= 0).all()):
        raise AmbiguousFileError(
            f"The values {'rise' if rising else 'fall'} from row to row. Are they the system's age "
            "at each failure, or the gaps between failures in the order that they happened?",
            "history",
            {kind: HISTORIES[kind] for kind in ("cumulative", "gaps")},
        )
    return "gaps"


def _rows_in_use(roles: Roles, values: Array, running: Array, history: str) -> Array:
    column, found, lines = roles.taken["time"], roles.found, roles.table.lines
    used = ~np.isnan(values)
    inside = np.maximum.accumulate(used) & np.maximum.accumulate(used[::-1])[::-1]
    column.refuse(inside & ~used, "is missing, so the later failures cannot be numbered")
    found.note_lines("Left out because the time is missing", lines[~used])
    if history == "gaps" and unlabelled_total(values, lines, found):
        used[-1] = False
    if roles.is_open("event"):
        flags = roles.free(lambda c: status_merit(c) >= 3 and len(c.codes) == 2)
        roles.assign_one("event", flags[:1], "")
    if "event" in roles.taken:
        sense = found.sense
        status = read_status(roles.taken["event"], values, roles.table.preamble, found)
        running, found.sense = running | ~status.failed, f"{sense}; {found.sense}"
    if (running := running & used).any():
        last = np.arange(len(used)) == np.flatnonzero(used)[-1]
        column.refuse(running & ~last, "is marked as no failure, which only the last row can be")
        found.note_lines("Left out because it ends the watch, not in a failure", lines[last])
        used &= ~last
    return used
