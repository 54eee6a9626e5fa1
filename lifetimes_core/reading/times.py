"""Each row's times, from one column, the ends of an interval, or a start and an end."""

import numpy as np

from lifetimes_core.arrays import Array
from lifetimes_core.errors import DataError
from lifetimes_core.formatting import format_number
from lifetimes_core.reading import logs
from lifetimes_core.reading.dates import moment_of, read_dates
from lifetimes_core.reading.findings import Findings, name_lines
from lifetimes_core.reading.numbers import read_numbers
from lifetimes_core.reading.options import SPANS, AmbiguousFileError
from lifetimes_core.reading.other_columns import unit_column, unit_factors
from lifetimes_core.reading.roles import Roles
from lifetimes_core.reading.table import Column
from lifetimes_core.reading.units import difference, in_unit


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


class Times:
    """Each row as a failure in (lower, upper], with NaN where it has no time."""

    lower: Array
    upper: Array

    def __init__(self, roles: Roles) -> None:
        self.table, self.taken, self.found = roles.table, roles.taken, roles.found
        self.keep = np.ones(len(self.table.lines), bool)
        self.entry, cutoff = self._numbers("entry"), self._numbers("cutoff")
        self.cutoff = None if cutoff is None else np.where(np.isnan(cutoff), np.inf, cutoff)
        # The times of running units, where they have a column of their own.
        self.running = None if roles.has_dates else self._numbers("running_time")
        if roles.has("time") and roles.has_dates:
            self._from_dated_log(roles)
        elif roles.has("time"):
            self._from_times(self.taken["time"])
        elif roles.has("lower"):
            self._from_intervals(self.taken["lower"], self.taken["upper"])
        elif roles.has_dates:
            self._from_dates()
        else:
            self._from_start_and_end()
        if not roles.has_dates and (units := unit_column(roles)):
            roles.explained.add(units)
            factors = unit_factors(units, roles)
            for name in ("lower", "upper", "entry", "cutoff", "running"):
                if (values := getattr(self, name)) is not None:
                    setattr(self, name, values * factors)

    @property
    def last_known(self) -> Array:
        return np.where(np.isinf(self.upper), self.lower, self.upper)

    def _numbers(self, role: str) -> Array | None:
        column = self.taken.get(role)
        return None if column is None else read_numbers(column, self.table, self.found).values

    def _from_dated_log(self, roles: Roles) -> None:
        """One date to a row: each unit's earliest starts its clock."""
        column, names = self.taken["time"], logs.repeating_names(roles)
        if not (roles.has("id") or names):
            raise DataError(f"Column {column} holds dates. Choose it as the start or the end.")
        roles.assign("id", self.taken.get("id") or names[0])
        self.found.is_log = True
        if self.found.options.repeats not in ("gaps", "first"):
            raise logs.ask_about_repeats(self.taken["id"], "gaps", "first")
        ages = logs.since_first(self.taken["id"].places, read_dates([column], self.found)[0])
        self.found.note_lines(
            lambda t: f"Taken as where a {t.unit}'s clock starts",
            self.table.lines[ages == 0],
            "time_origin",
        )
        self.keep &= ages != 0
        self.lower = self.upper = in_unit(np.where(self.keep, ages, np.nan), self.found)

    def leave_out(self, rows: Array, why: str) -> None:
        self.found.note_lines(
            f"Left out because {why}",
            self.table.lines[rows & self.keep],
            "rows_left_out",
            "changed",
        )
        self.keep &= ~rows

    def _from_times(self, column: Column) -> None:
        self.found.unit = self.found.unit or column.name.unit
        times = read_numbers(column, self.table, self.found, marks=True)
        column.refuse(times.values < 0, "is negative, which a lifetime cannot be")
        column.refuse(np.isinf(times.values), "is infinite")
        self.lower = np.where(times.at_most, 0, times.values)
        self.upper = np.where(times.at_least, np.inf, times.values)
        if times.at_least.any():
            self.found.sense = lambda t: f"a marked time, such as 12+, = {t.running}"
        self.found.note_lines(
            lambda t: f"Taken as {t.either('failed', 'an event')} before the time",
            self.table.lines[times.at_most],
            "left_censored",
        )
        if not self._last_has_a_status() and unlabelled_total(
            times.values, self.table.lines, self.found
        ):
            self.keep[-1] = False
            self.lower[-1] = self.upper[-1] = np.nan

    def _last_has_a_status(self) -> bool:
        status = self.taken.get("event")
        if status is None or status.missing[-1]:
            return False
        return bool(status.cells.index(status.cells[-1]).as_py() < len(status.cells) - 1)

    def _from_intervals(self, lower: Column, upper: Column) -> None:
        self.found.unit = self.found.unit or lower.name.unit or upper.name.unit
        first, last = (read_numbers(c, self.table, self.found).values for c in (lower, upper))
        neither = np.isnan(first) & np.isnan(last)
        self.lower = np.where(
            neither, np.nan, np.where(np.isnan(first) | np.isneginf(first), 0, first)
        )
        self.upper = np.where(np.isnan(last), np.inf, last)
        self.found.note(
            lambda t: (
                f"Each {t.unit} {t.failed} between {lower} and {upper}. With no value in the "
                f"first that was before the second; with none in the second the {t.unit} is "
                f"{t.running}."
            ),
            "column_role",
        )

    def _from_start_and_end(self) -> None:
        start, end = self.taken["start"], self.taken["end"]
        first, last = (read_numbers(c, self.table, self.found).values for c in (start, end))
        span = self.found.settled["span"] = self.found.options.span or self._guess_span(first, last)
        if span == "interval":
            return self._from_intervals(start, end)
        end.refuse(last < first, "lies before its start")
        end.refuse(np.isnan(last) & ~np.isnan(first), "gives no end for a unit that has a start")
        self.found.unit = self.found.unit or end.name.unit
        self.found.note(f"{start} and {end} were read as {SPANS[span]}.", "column_role")
        self.lower = self.upper = difference(last, first) if span == "duration" else last
        self.entry = first if span == "entry" else self.entry
        return None

    def _guess_span(self, first: Array, last: Array) -> str:
        # Ages start at zero for some unit; years, day numbers and meter readings do not.
        from_new = bool((first == 0).any() or np.isnan(first).any())
        # Rows that each begin where the last one ended, with counts, are a life table's.
        if (
            "count" in self.taken
            and len(ends := set(last)) > 1
            and set(first) - ends == {first.min()}
            and len(set(zip(first, last, strict=True))) == len(ends)
        ):
            return "interval"
        if from_new and "event" in self.taken and np.isfinite(last).all():
            return "entry"
        inspected = "count" in self.taken or not np.isfinite(last).all()
        if from_new and inspected and "event" not in self.taken:
            return "interval"
        start, end = self.taken["start"], self.taken["end"]
        raise AmbiguousFileError(f"What do {start} and {end} hold?", "span", SPANS)

    def _from_dates(self) -> None:
        names = [role for role in ("start", "end", "running_time") if role in self.taken]
        for column in (self.taken[role] for role in names):
            if column.examples and not column.holds_dates:
                column.refuse(~column.missing, "is not a date")
        began, ended, *seen = read_dates([self.taken[role] for role in names], self.found)
        start, end = self.taken["start"], self.taken["end"]
        running = np.isnan(ended) & ~np.isnan(began)
        if seen:
            ended = np.where(running, seen[0], ended)
            self.found.sense = lambda t: f"a date in {end.title} = {t.either('failed', 'event')}"
        if (unended := np.isnan(ended) & running).any():
            ended = self._with_closing_date(began, ended, unended)
        end.refuse(ended < began, "lies before its start date")
        self.lower = in_unit(difference(ended, began), self.found)
        self.upper = np.where(running, np.inf, self.lower)
        self.found.note(
            lambda t: (
                f"Each {t.lifetime} is the number of {self.found.unit} from {start} to {end}."
            ),
            "column_role",
        )

    def _with_closing_date(self, began: Array, ended: Array, unended: Array) -> Array:
        until, lines = self.found.options.until, self.table.lines[unended]
        if until is None:
            day = np.ceil(np.nanmax([began, ended]) / 86_400)
            latest = str(np.datetime64(int(day), "D"))
            raise AmbiguousFileError(
                f"There is no end date in {name_lines(lines)}. On which date (YYYY-MM-DD) were "
                "those units last known to be running?",
                "until",
                {latest: f"{latest}, the latest date in the file", "drop": "leave them out"},
            )
        self.found.settled["until"] = until
        if until == "drop":
            self.leave_out(unended, "there is no end date")
            return ended
        self.taken["start"].refuse(unended & (began > moment_of(str(until))), f"lies after {until}")
        self.found.note_lines(
            lambda t: f"No end date, so taken as {t.running} on {until}", lines, "censored_at_end"
        )
        return np.where(unended, moment_of(str(until)), ended)
