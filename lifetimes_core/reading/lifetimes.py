"""From a table whose columns have roles to a Sample."""

from typing import Any

import numpy as np
import pyarrow.compute as pc

from lifetimes_core.arrays import Array
from lifetimes_core.errors import DataError
from lifetimes_core.formatting import format_number
from lifetimes_core.reading.covariates import Covariates
from lifetimes_core.reading.dates import in_unit, moment_of, read_dates
from lifetimes_core.reading.findings import Findings, name_lines
from lifetimes_core.reading.numbers import read_numbers
from lifetimes_core.reading.options import SPANS, AmbiguousFileError
from lifetimes_core.reading.other_columns import guess_other_columns
from lifetimes_core.reading.roles import Roles
from lifetimes_core.reading.status import BLANK, read_status
from lifetimes_core.reading.table import Column, Table
from lifetimes_core.reading.time_columns import guess_time_columns
from lifetimes_core.samples.sample import Sample


def make_sample(table: Table, found: Findings) -> Sample:
    roles = Roles(table, found)
    guess_time_columns(roles)
    guess_other_columns(roles)
    rows = _Rows(table, dict(roles.taken), found)
    if "time" in rows.roles:
        rows.from_times(rows.roles["time"])
    elif "lower" in rows.roles:
        rows.from_intervals(rows.roles["lower"], rows.roles["upper"])
    elif rows.roles["start"].holds_dates:
        rows.from_dates()
    else:
        rows.from_start_and_end()
    rows.apply_status()
    if roles.note_unused() and not found.sense and (rows.lower == rows.upper)[rows.keep].all():
        found.sense = "no status column, so all count as failed"
    sample = rows.sample()
    spare = roles.free(lambda c: c.name.words or not c.is_row_number)
    spare += [roles.taken["group"]] * 1 if roles.has("group") else []
    decimal = found.settled.get("decimal")
    found.left_over = Covariates(table, tuple(spare), rows.origin[sample.given_rows], decimal)
    if found.options.rounded:
        sample = sample.rounded(found.options.rounded, found.options.rounding_step)
    return sample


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
        f"it: line {lines[-1]}. To keep it, give that as the last line of data."
    )
    return True


class _Rows:
    """Each row as a failure in (lower, upper], with NaN where it has no time."""

    lower: Array
    upper: Array

    def __init__(self, table: Table, roles: dict[str, Column], found: Findings) -> None:
        self.table, self.roles, self.found = table, roles, found
        self.keep = np.ones(len(table.lines), bool)
        self.entry = self.numbers("entry")

    def numbers(self, role: str) -> Array | None:
        column = self.roles.get(role)
        return None if column is None else read_numbers(column, self.table, self.found).values

    def leave_out(self, rows: Array, why: str) -> None:
        self.found.note_lines(f"Left out because {why}", self.table.lines[rows & self.keep])
        self.keep &= ~rows

    def from_times(self, column: Column) -> None:
        if column.holds_dates and not column.holds_numbers:
            raise DataError(f"Column {column} holds dates. Choose it as the start or the end.")
        self.found.unit = self.found.unit or column.name.unit
        times = read_numbers(column, self.table, self.found, marks=True)
        column.refuse(times.values < 0, "is negative, which a lifetime cannot be")
        column.refuse(np.isinf(times.values), "is infinite")
        self.lower = np.where(times.at_most, 0, times.values)
        self.upper = np.where(times.at_least, np.inf, times.values)
        if times.at_least.any():
            self.found.sense = "a marked time, such as 12+, = still running"
        self.found.note_lines("Taken as failed before the time", self.table.lines[times.at_most])
        if not self._last_has_a_status() and unlabelled_total(
            times.values, self.table.lines, self.found
        ):
            self.keep[-1] = False
            self.lower[-1] = self.upper[-1] = np.nan

    def _last_has_a_status(self) -> bool:
        status = self.roles.get("event")
        if status is None or status.missing[-1]:
            return False
        return bool(status.cells.index(status.cells[-1]).as_py() < len(status.cells) - 1)

    def from_intervals(self, lower: Column, upper: Column) -> None:
        self.found.unit = lower.name.unit or upper.name.unit
        first, last = (read_numbers(c, self.table, self.found).values for c in (lower, upper))
        neither = np.isnan(first) & np.isnan(last)
        self.lower = np.where(
            neither, np.nan, np.where(np.isnan(first) | np.isneginf(first), 0, first)
        )
        self.upper = np.where(np.isnan(last), np.inf, last)
        self.found.note(
            f"Each unit failed between {lower} and {upper}. With no value in the first it failed "
            "before the second; with none in the second it is still running."
        )

    def from_start_and_end(self) -> None:
        start, end = self.roles["start"], self.roles["end"]
        first, last = (read_numbers(c, self.table, self.found).values for c in (start, end))
        span = self.found.settled["span"] = self.found.options.span or self._guess_span(first, last)
        if span == "interval":
            return self.from_intervals(start, end)
        end.refuse(last < first, "lies before its start")
        end.refuse(np.isnan(last) & ~np.isnan(first), "gives no end for a unit that has a start")
        self.found.unit = self.found.unit or end.name.unit
        self.found.note(f"{start} and {end} were read as {SPANS[span]}.")
        self.lower = self.upper = last - first if span == "duration" else last
        self.entry = first if span == "entry" else self.entry
        return None

    def _guess_span(self, first: Array, last: Array) -> str:
        # Ages start at zero for some unit; years, day numbers and meter readings do not.
        from_new = bool((first == 0).any() or np.isnan(first).any())
        if from_new and "event" in self.roles and np.isfinite(last).all():
            return "entry"
        inspected = "count" in self.roles or not np.isfinite(last).all()
        if from_new and inspected and "event" not in self.roles:
            return "interval"
        start, end = self.roles["start"], self.roles["end"]
        raise AmbiguousFileError(f"What do {start} and {end} hold?", "span", SPANS)

    def from_dates(self) -> None:
        names = [role for role in ("start", "end", "running_time") if role in self.roles]
        for column in (self.roles[role] for role in names):
            if column.examples and not column.holds_dates:
                column.refuse(~column.missing, "is not a date")
        began, ended, *seen = read_dates([self.roles[role] for role in names], self.found)
        start, end = self.roles["start"], self.roles["end"]
        running = np.isnan(ended) & ~np.isnan(began)
        if seen:
            ended = np.where(running, seen[0], ended)
            self.found.sense = f"a date in {end.title} = failed"
            del self.roles["running_time"]
        if (unended := np.isnan(ended) & running).any():
            ended = self._with_closing_date(began, ended, unended)
        end.refuse(ended < began, "lies before its start date")
        self.lower = in_unit(ended - began, self.found)
        self.upper = np.where(running, np.inf, self.lower)
        self.found.note(f"Each lifetime is the number of {self.found.unit} from {start} to {end}.")

    def _with_closing_date(self, began: Array, ended: Array, unended: Array) -> Array:
        until, lines = self.found.options.until, self.table.lines[unended]
        if until is None:
            raise AmbiguousFileError(
                f"There is no end date in {name_lines(lines)}. On which date (YYYY-MM-DD) were "
                "those units last known to be running? Answer “drop” to leave them out.",
                "until",
                {},
            )
        self.found.settled["until"] = until
        if until == "drop":
            self.leave_out(unended, "there is no end date")
            return ended
        self.roles["start"].refuse(unended & (began > moment_of(until)), f"lies after {until}")
        self.found.note_lines(f"No end date, so taken as still running on {until}", lines)
        return np.where(unended, moment_of(until), ended)

    def apply_status(self) -> None:
        column = self.roles.get("event")
        if column is None:
            if self.found.options.failed is not None:
                raise DataError(
                    "Values that mean failed were given, but there is no status column."
                )
            return
        time = np.where(np.isinf(self.upper), self.lower, self.upper)
        status = read_status(column, time, self.table.preamble, self.found)
        open_ended = np.isinf(self.upper) & ~np.isnan(self.lower)
        column.refuse(status.failed & open_ended, "says failed, but the time says still running")
        column.refuse(
            status.between & (self.lower == self.upper),
            "needs two times: choose the columns for both ends of the interval",
        )
        untimed = np.isnan(time) & ~status.failed & ~status.missing
        if (
            untimed.any()
            and (status.failed | np.isnan(time)).all()
            and "running_time" not in self.roles
        ):
            self.found.note(
                "No running unit has a time, so all were left out. Check this: without them, "
                "lives look shorter than they are."
            )
        self.leave_out(status.missing & ~open_ended & ~np.isnan(time), "the status is missing")
        self.lower = np.where(
            status.before & ~np.isnan(time), 0, np.where(status.failed, self.lower, time)
        )
        self.upper = np.where(status.failed, self.upper, np.inf)

    def sample(self) -> Sample:
        columns: dict[str, Any] = {"lower": self.lower, "upper": self.upper}
        columns |= {"count": self.numbers("count"), "entry": self.entry, "group": self._groups()}
        columns["lines"] = self.table.lines
        if (cutoff := self.numbers("cutoff")) is not None:
            columns["cutoff"] = np.where(np.isnan(cutoff), np.inf, cutoff)
        if mode := self.roles.get("mode"):
            columns["mode"] = np.where(mode.missing, "", np.asarray(mode.cells).astype(str))
        survivors = self._survivors(columns)
        absent = np.isnan(self.lower)
        if "running_time" in self.roles:  # The shorter of the two columns just ends early.
            self.keep &= ~(absent & ~np.isnan(survivors["lower"]))
        self.leave_out(absent, "the time is missing")
        if self.entry is not None:
            self.leave_out(np.isnan(self.entry), "the entry time is missing")
        if columns["count"] is not None:
            if survivors and "running_count" in self.roles:
                self.keep &= np.nan_to_num(columns["count"]) != 0
            self.leave_out(np.isnan(columns["count"]), "the count is missing")

        parts = [(columns, self.keep)]
        if survivors:
            counted = True if survivors["count"] is None else np.nan_to_num(survivors["count"]) != 0
            parts.append((survivors, ~np.isnan(survivors["lower"]) & counted))
        if not any(keep.any() for _, keep in parts):
            raise DataError("There are no lifetimes: every row has a value missing.")
        kept: dict[str, Any] = {
            name: np.concatenate([part[name][keep] for part, keep in parts])
            for name, column in columns.items()
            if column is not None
        }
        self.origin = np.concatenate([np.flatnonzero(keep) for _, keep in parts])
        zeros: Any = self.found.options.zeros or "half"
        if (kept["upper"] == 0).any():
            self.found.settled["zeros"] = zeros
        return Sample.from_intervals(**kept, zeros=zeros, notes=self.found.notes)

    def _survivors(self, columns: dict[str, Any]) -> dict[str, Any]:
        """The extra rows for running units that have a column of their own."""
        times, counts = self.numbers("running_time"), self.numbers("running_count")
        if times is None and counts is None:
            return {}
        if counts is not None and columns["count"] is None:
            raise DataError("With a count of running units, choose the count of failures too.")
        column = self.roles.get("running_time") or self.roles["running_count"]
        self.found.sense = f"{column.title} = still running"
        if times is None:
            times = np.where(np.isinf(self.upper), self.lower, self.upper)
        elif "event" in self.roles:  # Each row is then one unit, with one time.
            times = np.where(np.isnan(self.lower), times, np.nan)
        if counts is None and columns["count"] is not None:
            raise DataError("With a count of failures, choose the count of running units too.")
        return columns | {"lower": times, "upper": np.full(len(times), np.inf), "count": counts}

    def _groups(self) -> Array | None:
        column = self.roles.get("group")
        if column is None:
            return None
        blank = np.asarray(pc.equal(column.cells, ""))
        self.found.note_lines(f"No group, so put in “{BLANK}”", self.table.lines[blank & self.keep])
        coded = pc.utf8_slice_codeunits(
            pc.if_else(blank, BLANK, column.cells), 0, 60
        ).dictionary_encode()
        labels = coded.dictionary.to_pylist()
        spellings: dict[str, str] = {}
        merged = [spellings.setdefault(label.casefold().rstrip("."), label) for label in labels]
        changed = (np.array(labels) != np.array(merged))[coded.indices]
        self.found.note_lines(
            "Put in the group that differs only by letter case or a full stop",
            self.table.lines[changed],
        )
        return np.array(merged)[coded.indices]
