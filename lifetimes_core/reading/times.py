"""Each row's times, from one column, the ends of an interval, or a start and an end."""

import numpy as np

from lifetimes_core.arrays import Array
from lifetimes_core.reading import logs
from lifetimes_core.reading.dates import moment_of
from lifetimes_core.reading.findings import Notes
from lifetimes_core.reading.mapping import TableMapping
from lifetimes_core.reading.options import SPANS
from lifetimes_core.reading.status import Status
from lifetimes_core.reading.units import difference


class Times:
    """Each row as a failure in (lower, upper], with NaN where it has no time."""

    lower: Array
    upper: Array

    def __init__(self, mapping: TableMapping, notes: Notes) -> None:
        self.mapping, self.notes, self.lines = mapping, notes, mapping.table.lines
        self.columns, self.keep = mapping.columns, np.ones(len(self.lines), bool)
        self.values = values = {role: own.values for role, own in mapping.numbers.items()}
        self.entry, cutoff = values.get("entry"), values.get("cutoff")
        self.cutoff = None if cutoff is None else np.where(np.isnan(cutoff), np.inf, cutoff)
        # The times of running units, where they have a column of their own.
        self.running = values.get("running_time")
        if mapping.has("time"):
            self._from_dated_log() if mapping.seconds else self._from_times()
        elif mapping.has("lower"):
            self._from_intervals("lower", "upper")
        elif mapping.options.span == "interval" and not mapping.seconds:
            self._from_intervals("start", "end")
        else:
            self._from_start_and_end()
        if mapping.seconds:
            self.lower, self.upper = self.lower / mapping.seconds, self.upper / mapping.seconds

    @property
    def last_known(self) -> Array:
        return np.where(np.isinf(self.upper), self.lower, self.upper)

    @property
    def either(self) -> Array:
        """The row's time, from whichever column has it."""
        time = self.last_known
        return time if self.running is None else np.where(np.isnan(time), self.running, time)

    def leave_out(self, rows: Array, why: str) -> None:
        lines = self.lines[rows & self.keep]
        self.notes.note_lines(f"Left out because {why}", lines, "rows_left_out", "changed")
        self.keep &= ~rows

    def _from_dated_log(self) -> None:
        """One date to a row: each unit's earliest starts its clock."""
        ages, self.running = logs.since_first(self.columns["id"].places, self.values["time"]), None
        self.notes.note_lines(
            lambda t: f"Taken as where a {t.unit}'s clock starts",
            self.lines[ages == 0],
            "time_origin",
        )
        self.keep &= ages != 0
        self.lower = self.upper = np.where(self.keep, ages, np.nan)

    def _from_times(self) -> None:
        column, times = self.columns["time"], self.mapping.numbers["time"]
        column.refuse(times.values < 0, "is negative, which a lifetime cannot be")
        column.refuse(np.isinf(times.values), "is infinite")
        self.lower = np.where(times.at_most, 0, times.values)
        self.upper = np.where(times.at_least, np.inf, times.values)
        self.notes.note_lines(
            lambda t: f"Taken as {t.either('failed', 'an event')} before the time",
            self.lines[times.at_most],
            "left_censored",
        )
        if self.mapping.ends_in_total:
            self.keep[-1] = False
            self.lower[-1] = self.upper[-1] = np.nan

    def _from_intervals(self, *ends: str) -> None:
        (first, last), (lower, upper) = (
            map(self.values.__getitem__, ends),
            map(self.columns.get, ends),
        )
        opened = np.where(np.isnan(first) | np.isneginf(first), 0, first)
        self.lower = np.where(np.isnan(first) & np.isnan(last), np.nan, opened)
        self.upper = np.where(np.isnan(last), np.inf, last)
        self.notes.note(
            lambda t: (
                f"Each {t.unit} {t.failed} between {lower} and {upper}. With no value in the "
                f"first that was before the second; with none in the second the {t.unit} is "
                f"{t.running}."
            ),
            "column_role",
        )

    def _from_start_and_end(self) -> None:
        start, end, options = self.columns["start"], self.columns["end"], self.mapping.options
        began, ended, dated = self.values["start"], self.values["end"], self.mapping.seconds
        running = np.isnan(ended) & ~np.isnan(began)
        if self.running is not None:
            ended, self.running = np.where(running, self.running, ended), None
        if (unended := np.isnan(ended) & running).any():
            if not dated:
                end.refuse(unended, "gives no end for a unit that has a start")
            ended = self._closed(began, ended, unended)
        end.refuse(ended < began, "lies before its start" + " date" * bool(dated))
        if options.span == "entry" and not dated:
            self.entry, self.lower = began, ended
        else:
            self.lower = difference(ended, began)
        self.upper = np.where(running, np.inf, self.lower)
        self.notes.note(
            lambda t: (
                f"Each {t.lifetime} is the number of {options.unit} from {start} to {end}."
                if dated
                else f"{start} and {end} were read as {SPANS[str(options.span)]}."
            ),
            "column_role",
        )

    def _closed(self, began: Array, ended: Array, unended: Array) -> Array:
        if (until := self.mapping.options.until) == "drop":
            self.leave_out(unended, "there is no end date")
            return ended
        closing = moment_of(str(until))
        self.columns["start"].refuse(unended & (began > closing), f"lies after {until}")
        self.notes.note_lines(
            lambda t: f"No end date, so taken as {t.running} on {until}",
            self.lines[unended],
            "censored_at_end",
        )
        return np.where(unended, closing, ended)

    def apply_status(self, status: Status) -> None:
        column, time = self.columns["event"], self.last_known
        open_ended = np.isinf(self.upper) & ~np.isnan(self.lower)
        column.refuse(status.failed & open_ended, "says failed, but the time says still running")
        column.refuse(
            status.between & (self.lower == self.upper),
            "needs two times: choose the columns for both ends of the interval",
        )
        if self.running is not None:
            time, self.running = np.where(status.failed, time, np.fmax(time, self.running)), None
        self.leave_out(status.missing & ~open_ended & ~np.isnan(time), "the status is missing")
        self.lower = np.where(
            status.before & ~np.isnan(time), 0, np.where(status.failed, self.lower, time)
        )
        self.upper = np.where(status.failed, self.upper, np.inf)

    def join_running(self) -> None:
        """Make each row one unit, which is still running if it has only a running time."""
        if self.running is not None:
            absent = np.isnan(self.lower)
            self.lower = np.where(absent, self.running, self.lower)
            self.upper, self.running = np.where(absent, np.inf, self.upper), None
