"""Reading the rows of a table whose columns have roles."""

from dataclasses import replace
from typing import Any

import numpy as np

from lifetimes_core.arrays import Array
from lifetimes_core.errors import DataError
from lifetimes_core.formatting import counted
from lifetimes_core.reading import logs
from lifetimes_core.reading.labelling import group_labels, mode_labels
from lifetimes_core.reading.numbers import read_numbers
from lifetimes_core.reading.roles import Roles
from lifetimes_core.reading.status import read_status
from lifetimes_core.reading.tallies import Tally, settle_counts
from lifetimes_core.reading.times import Times
from lifetimes_core.reading.vocabulary import MODE, Name
from lifetimes_core.samples.sample import Sample


class Rows:
    """Each row as `count` failures in (lower, upper], and perhaps some units still running."""

    def __init__(self, roles: Roles) -> None:
        self.roles, self.found = roles, roles.found
        self.times = Times(roles)
        self._apply_status()
        if roles.has("time") and not roles.has("entry", "running_time", "running_count", "out_of"):
            self._apply_repeats()
        self.count, self.running = self._numbers("count"), self._numbers("running_count")
        if self.count is not None and not roles.has("event"):
            self._apply_tallies(self.count)

    @property
    def units(self) -> float:
        rows = self.times.keep & ~np.isnan(self.times.lower)
        return float(rows.sum() if self.count is None else np.nansum(self.count[rows]))

    @property
    def all_failed(self) -> bool:
        apart = self.times.running is not None or (self.running is not None and self.running.any())
        return not apart and not self.roles.has("event") and not np.isinf(self.times.upper).any()

    def _numbers(self, role: str) -> Array | None:
        column = self.roles.taken.get(role)
        return None if column is None else read_numbers(column, self.roles.table, self.found).values

    def _apply_status(self) -> None:
        times, column = self.times, self.roles.taken.get("event")
        if column is None:
            if self.found.options.failed is not None:
                raise DataError(
                    "Values that mean failed were given, but there is no status column."
                )
            return
        time = times.last_known
        other = time if times.running is None else np.where(np.isnan(time), times.running, time)
        if column is self.roles.taken.get("mode") and not column.name.has(MODE):
            column = replace(column, name=Name.of("mode"))
        status = read_status(column, other, self.roles.table.preamble, self.found)
        open_ended = np.isinf(times.upper) & ~np.isnan(times.lower)
        column.refuse(status.failed & open_ended, "says failed, but the time says still running")
        column.refuse(
            status.between & (times.lower == times.upper),
            "needs two times: choose the columns for both ends of the interval",
        )
        if times.running is not None:
            time, times.running = np.where(status.failed, time, np.fmax(time, times.running)), None
        elif (np.isnan(time) & ~status.failed & ~status.missing).any() and (
            status.failed | np.isnan(time)
        ).all():
            self.found.check(
                lambda t: (
                    f"No {t.either('running', 'censored')} {t.unit} has a time, so all were left "
                    "out."
                ),
                "time",
                lambda t: f"without them, {t.lives} look shorter than they are.",
            )
        times.leave_out(status.missing & ~open_ended & ~np.isnan(time), "the status is missing")
        times.lower = np.where(
            status.before & ~np.isnan(time), 0, np.where(status.failed, times.lower, time)
        )
        times.upper = np.where(status.failed, times.upper, np.inf)

    def _apply_repeats(self) -> None:
        times = self.times
        time, failed = np.where(times.keep, times.last_known, np.nan), np.isfinite(times.upper)
        repeats = logs.guess_repeats(self.roles, time, failed)
        if repeats == "rows":
            return
        column = self.roles.taken["id"]
        if repeats == "first":
            times.keep &= logs.deciding_rows(column.places, time, failed)
            self.found.note(
                lambda t: (
                    f"Each {column} counts once: at its first {t.failure}, or when last seen."
                ),
                "repeats_collapsed",
                "changed",
            )
            return
        times.lower = logs.as_gaps(column.places, time, failed)
        times.upper = np.where(failed, times.lower, np.inf)
        times.leave_out((times.lower == 0) & ~failed, "no time had passed since the row before")
        self.found.check(
            lambda t: f"The {t.lifetimes} are the gaps between the rows of each {column}.",
            "repeats",
            lambda t: (
                f"it assumes that each {t.either('repair', 'event')} leaves a {t.unit} as good as "
                "new."
            ),
        )

    def _apply_tallies(self, count: Array) -> None:
        times, tally = self.times, Tally(count, self.running, self.times.lower, self.times.entry)
        settle_counts(self.roles, tally, times.last_known, self._numbers("out_of"))
        self.count, self.running, times.entry = tally.failed, tally.running, tally.entry
        times.lower = np.where(np.isinf(times.upper), times.lower, tally.since)

    def _add_the_rest(self, columns: dict[str, Any]) -> None:
        """The units beyond those listed, of the total given, are still running at the last time."""
        total, size = self.found.options.total, len(columns["lower"])
        counts = columns.setdefault("count", np.ones(size))
        if total is None or (rest := total - counts.sum()) == 0:
            return
        if rest < 0:
            raise DataError(
                f"The file lists {counts.sum():,.0f} units, more than {total:,} in all."
            )
        if "group" in columns:
            raise DataError("A number of units in all cannot be divided among the groups.")
        time = np.where(np.isinf(columns["upper"]), columns["lower"], columns["upper"])
        last = int(time.argmax())
        own = {"lower": time[last], "upper": np.inf, "count": rest}
        columns |= {name: np.append(c, own.get(name, c[last])) for name, c in columns.items()}
        self.found.note(
            lambda t: (
                f"Of {counted(total, t.unit)} in all, the {rest:,.0f} not listed were taken as "
                f"{t.running} at {time[last]:g}."
            ),
            "censored_added",
            "changed",
        )

    def sample(self) -> Sample:
        times, roles = self.times, self.roles
        columns: dict[str, Any] = {"lower": times.lower, "upper": times.upper, "count": self.count}
        columns |= {"entry": times.entry, "cutoff": times.cutoff, "lines": roles.table.lines}
        columns["origin"] = np.arange(len(times.keep), dtype=np.int32)
        # A row's own status is the whole story only where no survivors are counted beside it.
        failed = np.isfinite(times.upper) & times.keep
        columns["group"] = group_labels(roles, failed, times.keep)
        columns["mode"] = mode_labels(roles, failed)
        survivors = self._survivors(columns)
        parts = [(columns, self._complete_rows(survivors))]
        if survivors:
            some = True if survivors["count"] is None else np.nan_to_num(survivors["count"]) != 0
            parts.append((survivors, ~np.isnan(survivors["lower"]) & some))
        if not any(keep.any() for _, keep in parts):
            raise DataError("There are no lifetimes: every row has a value missing.")
        kept: dict[str, Any] = {
            name: np.concatenate([part[name][keep] for part, keep in parts])
            for name, column in columns.items()
            if column is not None
        }
        if self.found.options.total is not None:
            self._add_the_rest(kept)
        self.origin = kept.pop("origin")
        zeros: Any = self.found.options.zeros or "half"
        if (kept["upper"] == 0).any():
            self.found.settled["zeros"] = zeros
        return Sample.from_intervals(**kept, zeros=zeros)

    def _complete_rows(self, survivors: dict[str, Any]) -> Array:
        times = self.times
        absent = np.isnan(times.lower)
        if times.running is not None:  # The shorter of the two columns just ends early.
            times.keep &= ~(absent & ~np.isnan(survivors["lower"]))
        times.leave_out(absent, "the time is missing")
        if times.entry is not None:
            times.leave_out(np.isnan(times.entry), "the entry time is missing")
        if self.count is not None:
            if self.running is not None:
                times.keep &= np.nan_to_num(self.count) != 0
            times.leave_out(np.isnan(self.count), "the count is missing")
        return times.keep

    def _survivors(self, columns: dict[str, Any]) -> dict[str, Any]:
        """The extra rows for running units that have a column of their own."""
        times, counts = self.times.running, self.running
        if times is None and counts is None:
            return {}
        if counts is not None and self.count is None:
            raise DataError("With a count of running units, choose the count of failures too.")
        if column := self.roles.taken.get("running_time") or self.roles.taken.get("running_count"):
            self.found.sense = lambda t: f"{column.title} = {t.running}"
        if times is None:
            times = self.times.last_known
        elif not self.roles.lists_running_apart:  # Each row is one unit, with one time.
            times, counts = (
                np.where(np.isnan(self.times.lower), times, np.nan),
                self.count if counts is None else counts,
            )
        if counts is None and self.count is not None:
            raise DataError("With a count of failures, choose the count of running units too.")
        return columns | {"lower": times, "upper": np.full(len(times), np.inf), "count": counts}
