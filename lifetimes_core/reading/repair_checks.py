"""What the structure of a repair log shows, whatever its columns are called.

`owner` numbers each row's system. Strong evidence is asked about, and weak evidence gets a check.
"""

from itertools import permutations

import numpy as np

from lifetimes_core.arrays import Array
from lifetimes_core.formatting import format_number
from lifetimes_core.reading import vocabulary as words
from lifetimes_core.reading.column_scores import ABOUT_STATUS
from lifetimes_core.reading.numbers import peek
from lifetimes_core.reading.options import AmbiguousFileError, Fix
from lifetimes_core.reading.roles import Roles, which_column
from lifetimes_core.reading.table import Column
from lifetimes_core.samples.fleet import Fleet
from lifetimes_core.samples.history import late_start_doubt

SINCE = {"first": "count from the first repair", "new": "it was watched from new"}
_NO_SYSTEMS = words.MODE | words.REMARK | words.PERIOD | words.UNIT | ABOUT_STATUS | {"year"}
_PARTS = {"part", "component", "work", "fault", "type", "teil", "bauteil", "piece"}


def steps_within(values: Array, owner: Array) -> Array:
    """From each row to its system's next."""
    order = np.argsort(owner[: len(values)], kind="stable")
    steps = np.diff(values[order])[np.diff(owner[order]) == 0]
    return steps[~np.isnan(steps)]


def last_rows(owner: Array) -> Array:
    """Each system's."""
    return len(owner) - 1 - np.unique(owner[::-1], return_index=True)[1]


def _one_way(steps: Array) -> bool:
    return bool(20 * min((steps > 0).sum(), (steps < 0).sum()) <= len(steps))


def _numbers(roles: Roles) -> list[Column]:
    return roles.free(lambda c: c.holds_numbers and not c.holds_dates)[:12]


def start_and_stop(roles: Roles, owner: Array) -> tuple[Column, Column] | None:
    """Two columns that cut each system's watch into stretches, one after the other."""
    named = [roles.taken[role] for role in ("entry", "start", "end", "time") if roles.has(role)]
    seen = {c: peek(c) for c in [*named, *_numbers(roles)] if not c.holds_dates}
    for (start, a), (stop, b) in permutations(seen.items(), 2):
        order = np.lexsort((a, owner[: len(a)]))
        pauses = (a[order][1:] - b[order][:-1])[np.diff(owner[order]) == 0]
        joined = len(pauses) > 1 and np.abs(pauses).sum() < 0.2 * (b - a).sum()
        if joined and (pauses >= 0).mean() > 0.9 and (a <= b).all() and np.ptp(b - a):
            return start, stop
    return None


def doubt_constant_time(roles: Roles, values: Array, owner: Array) -> None:
    """A time that stays the same within a system describes the system, not its repairs."""
    if len(steps := steps_within(values, owner)) < 3 or (steps == 0).mean() <= 0.5:
        return
    others = [*_numbers(roles), *roles.free(lambda c: c.holds_dates)]
    moving = [c for c in others if (steps_within(c.places, owner) != 0).mean() > 0.7]
    if moving and roles.found.options.time is None:
        time = roles.taken["time"]
        question = f"{time} hardly changes within a system. Which column says when each repair was?"
        raise which_column(question, "time", [*moving, time])


def doubt_one_system(roles: Roles, values: Array) -> None:
    """A label that repeats may name several systems."""
    overall = _one_way(steps_within(values, np.zeros(len(values))))
    for column in roles.free(lambda c: not (c.holds_dates or c.name.has(_NO_SYSTEMS))):
        labels, is_text = column.places.max() + 1, not column.holds_numbers
        if column.missing.any() or not 1 < labels <= 0.7 * len(values):
            continue
        in_blocks = np.count_nonzero(np.diff(column.places)) < labels
        steps = steps_within(values, column.places)
        sorts = not overall and len(steps) >= 7 and _one_way(steps)
        if not sorts and (column.name.has(_PARTS) or (in_blocks and overall and not is_text)):
            continue
        leads = column is roles.table.columns[0] and not column.name.says_time
        numbered = is_text and all(any(map(str.isdigit, code)) for code in column.codes)
        if sorts or leads or numbered or (is_text and in_blocks and not overall):
            question = f"Labels repeat in {column}. Does a column name several systems?"
            raise which_column(question, "group", [column], "no: the rows are all one system's")
        if is_text:
            fix = Fix(f"{column} names the systems", {"group": column.title})
            text = f"The rows were taken as one system's, whatever their {column}."
            roles.found.check(text, "group", fix=fix)


def doubt_no_ends(roles: Roles, owner: Array) -> None:
    """A value that only the systems' last rows have may mark the end of a watch."""
    last = last_rows(owner)
    for column in roles.free(lambda c: 0 < len(c.codes) < 12 and not c.holds_dates):
        rows = np.bincount(column.places)
        only_last = rows[rows == np.bincount(column.places[last], minlength=len(rows))]
        is_flag = len(rows) == 2 and column.holds_numbers
        if (len(last) / len(owner)) ** only_last.max(initial=0) < (0.2 if is_flag else 0.001):
            question = (
                f"{column} has a value that only a system's last row has. Which column, if any, "
                "tells a repair from the end of the watch?"
            )
            raise which_column(question, "event", [column], "none: every row is a repair")


def doubt_from_new(roles: Roles, fleet: Fleet, values: Array, owner: Array) -> None:
    """A first repair far later than the gaps suggest: the log may have begun late."""
    roles.found.settled["since"] = "new"
    if (doubt := late_start_doubt(fleet)) is None:
        return
    for column in _numbers(roles) * roles.is_open("entry"):
        entry = peek(column)
        share = entry / np.fmax(values[: len(entry)], 1e-300)
        if not steps_within(entry, owner).any() and share.max() <= 1 and share.mean() > 0.1:
            question = "Does a column give the age at which each watch began?"
            raise which_column(question, "entry", [column], "no")
    firsts = fleet.ages[np.unique(fleet.owner, return_index=True)[1]]
    ages = np.median(firsts), np.median(steps_within(fleet.ages, fleet.owner))
    first, gap = (format_number(float(f"{age:.3g}")) for age in ages)
    text = f"A first repair comes at about {first}, and later ones about {gap} apart."
    if doubt == "strong":
        question = f"{text} Earlier repairs that are not listed would look like wear."
        raise AmbiguousFileError(f"{question} When did the watch begin?", "since", SINCE)
    why = "if the watch began later than new, the wear is overstated."
    roles.found.check(text, "since", why, Fix("Count from the first repair", {"since": "first"}))
