"""What the user has said about a table's rows and columns, applied before any role is guessed."""

from contextlib import suppress
from dataclasses import replace

import numpy as np
import pyarrow.compute as pc

from lifetimes_core.arrays import Array
from lifetimes_core.errors import DataError, unknown_name
from lifetimes_core.formatting import counted, listed
from lifetimes_core.reading import logs
from lifetimes_core.reading import vocabulary as words
from lifetimes_core.reading.cells import are_small_codes, as_code, is_missing
from lifetimes_core.reading.dates import read_dates
from lifetimes_core.reading.findings import Findings, quoted
from lifetimes_core.reading.numbers import read_numbers
from lifetimes_core.reading.options import ALL, ReadOptions
from lifetimes_core.reading.roles import Roles, which_column
from lifetimes_core.reading.status_guess import BLANK
from lifetimes_core.reading.table import CellError, Column, Table
from lifetimes_core.reading.time_columns import QUESTION, choose_time


def as_selected(table: Table, found: Findings) -> Table:
    for step in (_with_times_filled, _chosen_rows, _with_joint_id, _gathered, _with_joint_ends):
        table = step(table, found)
    return table


def _with_times_filled(table: Table, found: Findings) -> Table:
    if (side := found.options.blank_times) not in ("above", "below"):
        return table
    given = found.options.time
    scratch = Roles(table, Findings(ReadOptions()))
    column = table.column(given) if given and given != ALL else choose_time(scratch, QUESTION)
    way = 1 if side == "above" else -1
    rows = np.arange(len(table.lines))
    source = rows[::way][np.maximum.accumulate(np.where(column.missing[::way], 0, rows))][::way]
    found.settled["blank_times"] = side
    found.note(f"A blank in {column} was taken as the next time {side} it.", "filled", "changed")
    return table.with_cells({column.title: column.cells.take(source)})


def _chosen_rows(table: Table, found: Findings) -> Table:
    """A row must have one of the values that are wanted of each column, and none of the others."""
    if not (conditions := found.options.where):
        return table
    wanted: dict[Column, Array] = {}
    keep = np.ones(len(table.lines), bool)
    for condition in conditions:
        column, value, negated = _parsed(condition, table)
        cells = pc.unique(column.cells).to_pylist()
        codes = [BLANK if is_missing(cell) else as_code(cell) for cell in cells]
        same = [as_code(value) in pair for pair in zip(codes, map(as_code, cells), strict=True)]
        if not any(same):
            raise unknown_name(f"value of {column}", value, cells[:20])
        rows = np.array(same)[column.places]
        if negated:
            keep &= ~rows
        else:
            wanted[column] = rows | wanted.get(column, False)
    keep = np.logical_and.reduce([keep, *wanted.values()])
    if not keep.any():
        raise DataError(f"No row has {listed(map(quoted, conditions))}.")
    found.settled["where"] = conditions
    used = f"Of {counted(len(keep), 'row')}, {keep.sum():,} were used"
    found.note(f"{used}: {listed(map(quoted, conditions))}.", "rows_selected", "changed")
    return table.take(keep)


def _parsed(condition: str, table: Table) -> tuple[Column, str, bool]:
    """A column's name may hold an equals sign of its own."""
    places = [place for place, letter in enumerate(condition) if letter == "="]
    if not places:
        raise DataError(f"Give the rows to use as column=value, not as {quoted(condition)}.")
    names = {place: condition[:place].removesuffix("!").strip() for place in places}
    place = next((place for place in places[::-1] if table.has(names[place])), places[0])
    value = condition[place + 1 :].strip()
    return table.column(names[place]), value, condition[:place].endswith("!")


def _with_joint_id(table: Table, found: Findings) -> Table:
    """For units that are numbered afresh in each cage or batch."""
    if not isinstance(names := found.options.id, tuple):
        return table
    columns = [table.column(name) for name in names]
    title = " / ".join(column.title for column in columns)
    found.options = replace(found.options, id=title)
    joined = pc.binary_join_element_wise(*(column.cells for column in columns), " / ")
    return table.with_cells({title: joined})


def _with_joint_ends(table: Table, found: Findings) -> Table:
    """A life ends at the first of its failures, or is last seen at the last of its sightings."""
    for role, which, sign in (("end", "earliest", 1), ("running_time", "latest", -1)):
        if isinstance(names := getattr(found.options, role), tuple):
            columns = [table.column(name) for name in names]
            values = np.nan_to_num(sign * np.array(_values(columns, table, found)), nan=np.inf)
            cells = pc.choose(values.argmin(axis=0), *(column.cells for column in columns))
            title = f"the {which} of {listed(column.title for column in columns)}"
            table = table.with_cells({title: cells}, without=columns)
            found.options = found.options.changed({role: title})
    return table


def _values(columns: list[Column], table: Table, found: Findings) -> list[Array]:
    if any(column.holds_dates for column in columns):
        return read_dates(columns, found)
    return [read_numbers(column, table, found).values for column in columns]


def _gathered(table: Table, found: Findings) -> Table:
    """One row for each unit, from values that are spread over several."""
    options = found.options
    if options.repeats != "spread":
        return table
    roles = Roles(table, Findings(ReadOptions()))
    given = options.id if isinstance(options.id, str | int) else None
    if not (names := [table.column(given)] if given else logs.repeating_names(roles)):
        raise which_column("Which column names the units?", "id", table.columns)
    names[0].refuse(names[0].missing, "does not name a unit")
    unit, cells = names[0].places, {}
    starts = [table.column(n) for n in (options.start, options.entry) if n and table.has(n)]
    for column in table.columns:
        size: Array = np.zeros(len(unit))
        if column.holds_dates or (column.holds_numbers and not are_small_codes(column.codes)):
            with suppress(CellError):
                early = column in starts or column.name.has(words.START | words.ENTRY)
                size = _values([column], table, found)[0] * (-1 if early else 1)
        cells[column.title] = column.cells.take(logs.last_rows(unit, size, ~column.missing))
    found.options = replace(options, id=names[0].title)
    found.note(
        f"The rows of each {names[0]} were made one. Of several values in a column, the earliest "
        "start, the latest other date or time, and the last status were kept.",
        "repeats_collapsed",
        "changed",
    )
    return table.with_cells(cells, lines=table.lines[np.unique(unit, return_index=True)[1]])
