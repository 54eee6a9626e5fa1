"""The repair history of one system, as the gaps between its failures, first to last."""

import numpy as np

from lifetimes_core.arrays import Array
from lifetimes_core.errors import DataError
from lifetimes_core.formatting import counted, format_number
from lifetimes_core.reading import repair_checks as checks
from lifetimes_core.reading.cell_values import unlabelled_total
from lifetimes_core.reading.findings import Findings, name_lines, quoted
from lifetimes_core.reading.observation_window import (
    read_times,
    reordered,
    settle_history,
    system_columns,
    watched_from,
    watched_until,
)
from lifetimes_core.reading.options import HISTORIES, ROLES, AmbiguousFileError
from lifetimes_core.reading.other_columns import refuse_mixed_units
from lifetimes_core.reading.repair_marks import read_marks, read_scrapped, repeated_rows
from lifetimes_core.reading.roles import Roles
from lifetimes_core.reading.table import Table
from lifetimes_core.reading.units import in_unit
from lifetimes_core.samples.history import History, as_fleet
from lifetimes_core.samples.sample import Sample

FEWEST_GAPS = 3
_ZERO_GAP = (
    "is the same as the one before, which makes a gap of zero",
    "is a gap of zero, which the models do not allow",
)


def make_gaps(table: Table, found: Findings) -> Sample:
    roles = Roles(table, found)
    if foreign := roles.taken.keys() - {"time", "event", "group", "entry"}:
        raise DataError(f"A repair history has no use for “{ROLES[min(foreign)]}”.")
    if several := system_columns(roles, or_groups=True):
        raise AmbiguousFileError(
            f"Column {several[0]} seems to list several systems, and a repair history is that of "
            "one. Read the file as a fleet, unless the rows do all belong together.",
            "group",
            {"": "the rows are all one system's"},
        )
    refuse_mixed_units(roles)
    owner = np.zeros(len(table.lines), int)
    values, running, history = read_times(roles, owner)
    if roles.is_open("group"):
        checks.doubt_one_system(roles, values)
    column, history = roles.taken["time"], settle_history(roles, history or _gaps_or_ages(values))
    if in_order := reordered(roles, values, owner, history):
        return make_gaps(in_order, found)

    used, running = _rows_in_use(roles, values, running, history)
    if history != "gaps":
        used &= ~repeated_rows(roles, values, owner, used & ~running, always=True)
    gaps, first = np.full(len(values), np.nan), int(used.argmax())
    if history == "gaps":
        gaps[used] = values[used]
    else:
        gaps[used] = np.diff(values[used], prepend=0 if history == "cumulative" else np.nan)
    began = np.fmin.reduce(
        watched_from(roles, values, owner, history)[used], dtype=float, initial=np.nan
    )
    since = getattr(found.options, "since", None)
    marked = (history == "cumulative" and gaps[first] == 0) or running[first]
    if history != "gaps":
        column.refuse(used & (values < began), "is before the watch began")
    # A watch that begins late sees only part of its first gap, which says little of the whole.
    is_part = since == "first" or (history != "gaps" and began > 0)
    first_age, entry = _first_ages(found, history, values[first], began, marked, is_part)
    if history == "dates" or marked or is_part:
        found.note(
            f"The history starts at line {table.lines[first]}; gaps are counted from it.",
            "time_origin",
        )
        gaps[first], used[first], running[first] = np.nan, False, False
    column.refuse(gaps < 0, "goes backwards: the failures must be listed from first to last")
    column.refuse((gaps == 0) & ~running, _ZERO_GAP[history == "gaps"])
    ended = used & ~running
    if ended.sum() < FEWEST_GAPS:
        where = f" ({name_lines(table.lines[ended])})" if ended.any() else ""
        raise DataError(
            f"Too few gaps: the file gives {counted(int(ended.sum()), 'gap')}{where}, and a trend "
            f"needs at least {FEWEST_GAPS}."
        )
    last_failure = first_age + gaps[ended].sum() if history == "gaps" else values[ended][-1]
    quiet = _since_last_failure(roles, history, last_failure, gaps[running], table.lines[ended][-1])
    times = np.append(gaps[ended], quiet) if quiet else gaps[ended]
    sample = History(
        in_unit(times, found) if history == "dates" else times, np.arange(len(times)) < ended.sum()
    )
    if history == "cumulative" and not (marked or since or roles.has("entry")):
        checks.doubt_from_new(roles, as_fleet(sample), values, owner)
    scrapped = bool(read_scrapped(roles, owner, running)[0])
    roles.note_unused()
    return sample.replaced(
        first_age=first_age, watched_from=entry, scrapped=scrapped, notes=tuple(found.notes)
    )


def _first_ages(
    found: Findings, history: str, first: float, began: float, marked: bool, is_part: bool
) -> tuple[float, float]:
    """The system's age when its first whole gap began, and when its watch did."""
    if history == "dates":
        waited = is_part and not marked
        return (float(in_unit(np.array([first - began]), found)[0]) if waited else 0.0), 0.0
    if is_part and not marked:
        return first, began
    age = first if marked and history == "cumulative" else float(np.nan_to_num(began))
    return age, age


def describe_gaps(gaps: Sample) -> str:
    """'8 gaps, and 1,910 since the last failure'."""
    since = f", and {format_number(gaps.lower[-1])} since the last failure"
    first_age = getattr(gaps, "first_age", 0)
    late = f" from age {format_number(first_age, 7)}" * bool(first_age)
    return counted(gaps.n_events, "gap") + late + since * bool(gaps.is_right_censored[-1])


def _since_last_failure(
    roles: Roles, history: str, last_failure: float, in_file: Array, line: int
) -> float:
    until = watched_until(roles.found, history)
    if until is None:
        return float(in_file.sum())
    if len(in_file):
        roles.found.note(
            "The end of the watch that was given takes the place of the file's own.",
            "end_replaced",
            "changed",
        )
    if until < last_failure * (1 - 1e-12):
        age = "" if history == "dates" else f" at {format_number(last_failure, 7)},"
        raise DataError(
            f"The watch cannot end at {quoted(roles.found.options.until)}: the last failure,{age} "
            f"in line {line}, is later."
        )
    return until - last_failure if until > last_failure * (1 + 1e-12) else 0.0


def _gaps_or_ages(values: Array) -> str:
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


def _rows_in_use(roles: Roles, values: Array, running: Array, history: str) -> tuple[Array, Array]:
    """And those of them that are no failure: the last, or a first that starts the watch."""
    column, found, lines = roles.taken["time"], roles.found, roles.table.lines
    used = ~np.isnan(values)
    inside = np.maximum.accumulate(used) & np.maximum.accumulate(used[::-1])[::-1]
    column.refuse(inside & ~used, "is missing, so the later failures cannot be numbered")
    found.note_lines(
        "Left out because the time is missing", lines[~used], "rows_left_out", "changed"
    )
    if history == "gaps" and unlabelled_total(values, lines, found):
        used[-1] = False
    marks, number = read_marks(roles, values, np.zeros(len(values), int)), np.cumsum(used)
    running = used & (running | marks.starts | marks.ends)
    opens = (number == 1) & (marks.starts | (history == "dates") | (values == 0))
    column.refuse(
        running & ~opens & (number < used.sum()),
        "is marked as no failure, which only the last row can be, unless a column names systems",
    )
    return used, running
