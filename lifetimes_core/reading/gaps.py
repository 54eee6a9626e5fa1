"""The repair history of one system, as the gaps between its failures, in the file's order."""

import numpy as np

from lifetimes_core.arrays import Array
from lifetimes_core.errors import DataError
from lifetimes_core.formatting import counted, format_number
from lifetimes_core.reading.cell_values import unlabelled_total
from lifetimes_core.reading.findings import Findings, name_lines, quoted
from lifetimes_core.reading.observation_window import (
    read_marks,
    read_times,
    system_columns,
    time_column,
    watched_until,
)
from lifetimes_core.reading.options import HISTORIES, ROLES, AmbiguousFileError
from lifetimes_core.reading.other_columns import refuse_mixed_units
from lifetimes_core.reading.roles import Roles
from lifetimes_core.reading.table import Table
from lifetimes_core.reading.units import in_unit
from lifetimes_core.samples.sample import Sample

FEWEST_GAPS = 3
_ZERO_GAP = (
    "is the same as the one before, which makes a gap of zero",
    "is a gap of zero, which the models do not allow",
)


def make_gaps(table: Table, found: Findings) -> Sample:
    roles = Roles(table, found)
    if foreign := roles.taken.keys() - {"time", "event", "group"}:
        raise DataError(f"A repair history has no use for “{ROLES[min(foreign)]}”.")
    column = time_column(roles)
    if several := system_columns(roles, or_groups=True):
        raise AmbiguousFileError(
            f"Column {several[0]} seems to list several systems, and a repair history is that of "
            "one. Read the file as a fleet, unless the rows do all belong together.",
            "group",
            {"": "the rows are all one system's"},
        )
    refuse_mixed_units(roles)
    values, running, history = read_times(roles)
    history = found.settled["history"] = history or _gaps_or_ages(values)
    found.sense = f"read as {HISTORIES[history]}"

    used, running = _rows_in_use(roles, values, running, history)
    gaps, first = np.full(len(values), np.nan), int(used.argmax())
    if history == "gaps":
        gaps[used] = values[used]
    else:
        gaps[used] = np.diff(values[used], prepend=0 if history == "cumulative" else np.nan)
    if history == "dates" or (history == "cumulative" and gaps[first] == 0) or running[first]:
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
    last_failure = gaps[ended].sum() if history == "gaps" else values[ended][-1]
    since = _since_last_failure(roles, history, last_failure, gaps[running], table.lines[ended][-1])
    times = np.append(gaps[ended], since) if since else gaps[ended]
    roles.note_unused()
    return Sample(
        in_unit(times, found) if history == "dates" else times,
        np.arange(len(times)) < ended.sum(),
        notes=found.notes,
    )


def describe_gaps(gaps: Sample) -> str:
    """'8 gaps, and 1,910 since the last failure'."""
    since = f", and {format_number(gaps.lower[-1])} since the last failure"
    return counted(gaps.n_events, "gap") + since * bool(gaps.is_right_censored[-1])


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
    marks, number = read_marks(roles, values), np.cumsum(used)
    running = used & (running | marks.starts | marks.ends)
    opens = (number == 1) & (marks.starts | (history == "dates") | (values == 0))
    column.refuse(
        running & ~opens & (number < used.sum()),
        "is marked as no failure, which only the last row can be, unless a column names systems",
    )
    return used, running
