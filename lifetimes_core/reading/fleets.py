"""The log of several systems: a row for each repair, with its system and its age or date."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from lifetimes_core.arrays import Array
from lifetimes_core.errors import DataError
from lifetimes_core.formatting import counted
from lifetimes_core.reading import repair_checks as checks
from lifetimes_core.reading import vocabulary as words
from lifetimes_core.reading.files.sources import Source
from lifetimes_core.reading.findings import Findings, quoted
from lifetimes_core.reading.gaps import describe_gaps, make_gaps
from lifetimes_core.reading.observation_window import (
    read_column,
    read_times,
    reordered,
    settle_history,
    system_columns,
    watched_from,
    watched_until,
)
from lifetimes_core.reading.options import (
    HISTORIES,
    ROLES,
    AmbiguousFileError,
    GapOptions,
    _column,
    _option,
)
from lifetimes_core.reading.other_columns import refuse_mixed_units
from lifetimes_core.reading.reader import Reading, examine
from lifetimes_core.reading.repair_marks import (
    SCRAPPED,
    Marks,
    read_marks,
    read_scrapped,
    repeated_rows,
)
from lifetimes_core.reading.roles import Roles, which_column
from lifetimes_core.reading.table import Table
from lifetimes_core.reading.units import in_unit
from lifetimes_core.samples.fleet import Fleet, numbered
from lifetimes_core.samples.sample import Sample

FLEET_ROLES = ("time", "event", "group", "entry", "start", "end")
_WHICH = "Which column names the systems?"


@dataclass(frozen=True)
class HistoryOptions(GapOptions):
    """The same overrides, under the names that they have in a log of repairs."""

    group: str | int | None = _column("System", "the name of the system, in a log of several")
    until: str | int | float | None = _option(
        "Watched until", "The age, or the date (YYYY-MM-DD), at which the watch ended."
    )


def read_fleet(source: Source, system: str | int | None = None, **options: Any) -> Fleet:
    """The repairs of several systems, from columns for the system, the age or date, and the event.

    Args:
        source: a DataFrame, or a file given as a path, bytes or an open file.
        system: the column that names the systems.
        **options: those of `read_gaps`. `entry` is the column of ages at which the watches
            began, or `since` says when for all. `until` ends those that the file does not.

    >>> read_fleet(b"pump,age,event\\nA,40,1\\nA,90,0\\nB,15,1\\nB,70,1\\nB,120,0")
    <Fleet of 2 systems: 3 repairs>
    """
    chosen = HistoryOptions.from_keywords({"group": system, **options})
    reading = examine(source, chosen, _make_fleet, lambda _: "")
    reading.sample_or_raise()
    return reading.fleet


def examine_history(source: Source, **options: Any) -> Reading:
    """As `examine_gaps`, but a log of several systems gives the reading a `fleet`."""
    reading = examine(source, HistoryOptions.from_keywords(options), _make_either, describe_gaps)
    if reading.fleet is None:
        return reading
    sense = reading.summary.partition("; ")[2]
    return replace(reading, summary=f"{reading.fleet.describe()}; {sense}")


def ages_reached(fleet: Fleet) -> Sample:
    """The systems as units still running, for what needs a Sample of a fleet."""
    ages = fleet.watched_to
    return Sample(ages[ages > 0], np.zeros(np.count_nonzero(ages)), notes=fleet.notes)


def _make_either(table: Table, found: Findings) -> Sample:
    roles = Roles(table, found)
    if system_columns(roles) or roles.has("start", "end"):
        return _make_fleet(table, found)
    if groups := system_columns(roles, or_groups=True):
        raise which_column(_WHICH, "group", groups, "none: the rows are all one system's")
    return make_gaps(table, found)


def _make_fleet(table: Table, found: Findings) -> Sample:
    roles = Roles(table, found)
    if foreign := roles.taken.keys() - set(FLEET_ROLES):
        raise DataError(f"A log of repairs has no use for “{ROLES[min(foreign)]}”.")
    _assign_columns(roles)
    names = roles.taken["group"]
    names.refuse(names.missing, "does not name a system")
    coded = names.cells.dictionary_encode()
    codes, owner = numbered(np.asarray(coded.indices))
    systems = np.array(coded.dictionary.to_pylist())[codes]

    values, running, history = read_times(roles, owner)
    refuse_mixed_units(roles)
    history = settle_history(roles, history or _ages_or_gaps(roles, values, owner, systems))
    if in_order := reordered(roles, values, owner, history):
        return _make_fleet(in_order, found)
    marks = read_marks(roles, values, owner)
    marks = Marks(marks.starts, (marks.ends | running) & ~np.isnan(values))
    if not roles.has("start", "end"):
        roles.taken["time"].refuse(np.isnan(values), "is missing, which would hide a repair")
    began = watched_from(roles, values, owner, history)
    began = np.where(np.isnan(began), _first_of_each(began, owner)[owner], began)
    if history == "gaps":
        counts_on = getattr(found.options, "since", None) != "first"
        values = _running_totals(values, owner) + np.nan_to_num(began) * counts_on
    origin, starts, began = _origins(roles, values, owner, marks, history, began)
    repairs = ~np.isnan(values) & ~marks.starts & ~marks.ends
    if history == "dates":
        # With no earlier date to count from, a first repair that starts the clock is not counted.
        starts = starts | (
            repairs & (values == origin[owner]) & (found.settled.get("since") == "first")
        )
    repeated = repeated_rows(roles, values, owner, repairs, always=history == "dates")
    scrapped = read_scrapped(roles, owner, marks.ends)
    if (
        (last_day := roles.taken.get("end"))
        and last_day.name.has(SCRAPPED)
        and last_day.missing.any()
    ):
        scrapped[owner[~last_day.missing]] = getattr(found.options, "scrapped", None) is None

    rows, of_row = ~np.isnan(values) & ~starts & ~repeated, owner
    unended, end, end_lines = _other_ends(roles, owner, marks, history)
    entry = np.append(began[rows], _first_of_each(began, owner)[unended])
    owner = np.append(owner[rows], unended)
    ages, entry = np.append(values[rows], end) - origin[owner], np.fmax(entry - origin[owner], 0)
    lines = np.append(table.lines[rows], end_lines)
    if (early := ages < 0).any():
        system, line = quoted(systems[owner[early][0]]), lines[early][0]
        raise DataError(f"In line {line}, system {system} goes backwards, to before its start.")
    if unseen := len(systems) - len(np.unique(owner)):
        found.note(
            f"Left out, with a start and nothing after it: {counted(unseen, 'system')}.",
            "rows_left_out",
            "changed",
        )
    if history == "dates":
        ages, entry = in_unit(ages, found), in_unit(entry, found)
    event, gone = np.append(~marks.ends[rows], np.zeros(len(unended))), owner[scrapped[owner]]
    fleet = Fleet(systems[owner], ages, event, entry, scrapped=systems[gone], lines=lines)
    is_stated = starts.any() or not np.isnan(began).all() or "since" in found.settled
    if history != "gaps" and not is_stated:
        checks.doubt_from_new(roles, fleet, values, of_row)
    roles.note_unused()
    fleet.notes, found.fleet = (*found.notes, *fleet.notes), fleet
    return ages_reached(fleet)


def _assign_columns(roles: Roles) -> None:
    if not roles.has("group"):
        named = system_columns(roles) or system_columns(roles, or_groups=True)
        if len(named) != 1:
            raise which_column(_WHICH, "group", named + roles.free(lambda c: c not in named))
        roles.assign("group", named[0])
    for role, vocabulary in (
        ("start", words.START),
        ("end", words.END | SCRAPPED - words.START | {"until"}),
    ):
        dates = roles.free(lambda c: c.holds_dates)
        named = [column for column in dates if column.name.has(vocabulary)]
        if roles.is_open(role) and len(named) == 1 and len(dates) + roles.has("time") > 1:
            # A repair may have a start and an end of its own; a system has one of each.
            pairs = zip(
                roles.taken["group"].cells.to_pylist(), named[0].cells.to_pylist(), strict=True
            )
            distinct = {pair for pair in pairs if pair[1]}
            if len(distinct) == len(dict(distinct)):
                roles.assign(role, named[0])


def _ages_or_gaps(roles: Roles, values: Array, owner: Array, systems: Array) -> str:
    order = np.argsort(owner, kind="stable")
    same = np.diff(owner[order]) == 0
    backwards = same & (np.diff(values[order]) < 0)
    # A slip or two must not turn ages into gaps.
    if 5 * backwards.sum() <= same.sum():
        return "cumulative"
    row = order[1:][backwards].min()
    raise AmbiguousFileError(
        f"In line {roles.table.lines[row]}, system {quoted(systems[owner[row]])} goes backwards. "
        "Are the values ages, to be sorted from first to last, or the gaps between failures?",
        "history",
        {kind: HISTORIES[kind] for kind in ("cumulative", "gaps")},
    )


def _running_totals(gaps: Array, owner: Array) -> Array:
    import pandas as pd

    return pd.Series(gaps).groupby(owner).cumsum().to_numpy()


def _first_of_each(values: Array, owner: Array) -> Array:
    """Each system's first value that is not missing, or NaN."""
    known, first = ~np.isnan(values), np.full(owner.max() + 1, np.nan)
    systems, place = np.unique(owner[known], return_index=True)
    first[systems] = values[known][place]
    return first


def _by_system(roles: Roles, role: str, owner: Array, history: str) -> Array:
    """The start or the end of each system's watch, from a column of its own."""
    if role not in roles.taken:
        return np.full(owner.max() + 1, np.nan)
    column, values = roles.taken[role], read_column(roles, role, history)
    first = _first_of_each(values, owner)
    column.refuse(~np.isnan(values) & (values != first[owner]), "differs from its system's first")
    return first


def _origins(
    roles: Roles, values: Array, owner: Array, marks: Marks, history: str, began: Array
) -> tuple[Array, Array, Array]:
    """Where each system's age is 0, the rows that say no more than when a watch began, and when
    each row's did."""
    first_rows = np.isin(np.arange(len(owner)), np.unique(owner, return_index=True)[1])
    roles.taken["time"].refuse(marks.starts & ~first_rows, "starts a watch that has already begun")
    origin = _by_system(roles, "start", owner, history)
    marked = _first_of_each(np.where(marks.starts, values, np.nan), owner)
    if history == "gaps":
        origin = np.where(np.isnan(origin), marked, origin)
    else:
        began = np.where(np.isnan(began), marked[owner], began)
    if history == "dates":
        origin = np.where(np.isnan(origin), _first_of_each(began, owner), origin)
    unknown = np.isnan(origin)
    if history != "dates":
        if origin[~unknown].any():
            roles.found.note(
                "Each system's age is counted from the start of its watch.", "time_origin"
            )
        return np.nan_to_num(origin), marks.starts, began
    roles.taken["time"].refuse(np.isnan(values) & unknown[owner], "is missing, as is the start")
    if unknown.any():
        roles.found.note(
            f"Check this: no start is given for {counted(int(unknown.sum()), 'system')}, so the "
            "age is counted from the first row, which is not counted as a repair. A column of "
            "start dates, or a row with the event “start”, gives true ages.",
            "guessed_start",
            "check",
        )
    origin = np.where(unknown, values[first_rows], origin)
    return origin, marks.starts | (first_rows & unknown[owner]), began


def _other_ends(
    roles: Roles, owner: Array, marks: Marks, history: str
) -> tuple[Array, Array, Array]:
    """The systems whose watch is ended by a column or by `until`, when, and their last lines."""
    end, until = _by_system(roles, "end", owner, history), watched_until(roles.found, history)
    if until is not None:
        end = np.where(np.isnan(end), until, end)
    systems = np.flatnonzero(~np.isnan(end) & (np.bincount(owner, marks.ends) == 0))
    last_lines = np.zeros(len(end), dtype=int)
    np.maximum.at(last_lines, owner, roles.table.lines)
    return systems, end[systems], last_lines[systems]
