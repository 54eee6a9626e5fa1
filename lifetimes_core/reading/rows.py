"""From a mapping to its sample. Nothing is guessed here, and nothing asked."""

from typing import Any

import numpy as np

from lifetimes_core.arrays import Array
from lifetimes_core.errors import DataError
from lifetimes_core.formatting import counted
from lifetimes_core.reading import logs
from lifetimes_core.reading.findings import Notes
from lifetimes_core.reading.labelling import labels
from lifetimes_core.reading.mapping import TableMapping
from lifetimes_core.reading.tallies import Tally, settle_counts
from lifetimes_core.reading.times import Times
from lifetimes_core.samples.sample import Sample


def build_sample(mapping: TableMapping) -> tuple[Sample, Array]:
    """The sample, with notes on all that was changed, and the table's row for each of its own."""
    rows, options = _Rows(mapping), mapping.options
    columns = rows.columns()
    origin, zeros = columns.pop("origin"), options.zeros or "half"
    columns |= {"zeros": zeros, "weighted": options.weighted, "notes": rows.notes.notes}
    sample = Sample.from_intervals(**columns)
    return sample, origin[sample.given_rows]


class _Rows:
    """Each row as `count` failures in (lower, upper], and perhaps some units still running."""

    def __init__(self, mapping: TableMapping) -> None:
        self.mapping, self.options, self.notes = mapping, mapping.options, Notes()
        times = self.times = Times(mapping, self.notes)
        if mapping.status:
            times.apply_status(mapping.status)
        if limit := self.options.running_from:
            self._apply_limit(limit)
        if self.options.repeats in ("copies", "first", "gaps"):
            self._apply_repeats()
        if self.options.unwatched and times.entry is not None:
            times.leave_out(times.entry == times.last_known, "the entry and the exit are the same")
        self.count, self.running = times.values.get("count"), times.values.get("running_count")
        if self.count is not None and not mapping.has("event"):
            tally = Tally(self.count, self.running, times.lower, times.entry)
            settle_counts(mapping, self.notes, tally, times.last_known)
            self.count, self.running, times.entry = tally.failed, tally.running, tally.entry
            times.lower = np.where(np.isinf(times.upper), times.lower, tally.since)

    def _apply_limit(self, limit: float) -> None:
        times = self.times
        reached = (times.lower >= limit) & np.isfinite(times.upper)
        times.upper = np.where(reached, np.inf, times.upper)
        self.notes.note_lines(
            lambda t: f"At or above {limit:,.12g}, so taken as {t.running}",
            times.lines[reached],
            "censored_at_limit",
            "changed",
        )

    def _apply_repeats(self) -> None:
        times, column, repeats = self.times, self.mapping.columns["id"], self.options.repeats
        times.join_running()
        column.refuse(column.missing & ~np.isnan(times.lower), "does not name a unit")
        time, failed = np.where(times.keep, times.last_known, np.nan), np.isfinite(times.upper)
        if repeats == "gaps":
            return self._as_gaps(column.places, time, failed)
        if repeats == "copies":
            earlier, later = logs.pairs(column.places, np.isnan(time))
            differs = (time[later] != time[earlier]) | (failed[later] != failed[earlier])
            odd = np.isin(np.arange(len(time)), later[differs]) & ~np.isnan(time)
            column.refuse(odd, "has another time or status in an earlier row, so it is no copy")
        if times.entry is not None:
            times.entry = logs.least(column.places, times.entry)
        kept = logs.deciding_rows(column.places, time, failed)
        times.keep &= kept
        self.notes.note(
            lambda t: (
                f"Each {column} counts once, so its copies were left out."
                if repeats == "copies"
                else f"Each {column} counts once: at its first {t.failure}, or when last seen."
            ),
            "repeats_collapsed",
            "changed",
        )
        return None

    def _as_gaps(self, unit: Array, time: Array, failed: Array) -> None:
        times = self.times
        gaps = logs.as_gaps(unit, time, failed) if times.entry is None else time - times.entry
        times.lower, times.upper, times.entry = gaps, np.where(failed, gaps, np.inf), None
        times.leave_out((gaps == 0) & ~failed, "no time had passed since the row before")
        times.leave_out((gaps == 0) & (time > 0), "failures at one instant are one stoppage")

    def _add_the_rest(self, columns: dict[str, Any], total: int) -> None:
        """The units beyond those listed, of the total given, are still running at the last time."""
        counts = columns.setdefault("count", np.ones(len(columns["lower"])))
        if (rest := total - counts.sum()) == 0:
            return
        if rest < 0:
            raise DataError(
                f"The file lists {counts.sum():,.0f} units, more than {total:,} in all."
            )
        if "group" in columns or "id" in columns:
            raise DataError("A number of units in all cannot be divided among groups or IDs.")
        time = np.where(np.isinf(columns["upper"]), columns["lower"], columns["upper"])
        last = int(time.argmax())
        own = {"lower": time[last], "upper": np.inf, "count": rest}
        columns |= {name: np.append(c, own.get(name, c[last])) for name, c in columns.items()}
        self.notes.note(
            lambda t: (
                f"Of {counted(total, t.unit)} in all, the {rest:,.0f} not listed were taken as "
                f"{t.running} at {time[last]:g}."
            ),
            "censored_added",
            "changed",
        )

    def columns(self) -> dict[str, Any]:
        """The arguments for the sample, and each row's `origin` in the table."""
        times, named = self.times, self.mapping.columns
        columns: dict[str, Any] = {"lower": times.lower, "upper": times.upper, "count": self.count}
        columns |= {"entry": times.entry, "cutoff": times.cutoff, "lines": times.lines}
        columns["origin"] = np.arange(len(times.keep), dtype=np.int32)
        labelled = ["group", "mode", *["id"] * (self.options.repeats == "together")]
        columns |= {r: labels(named[r], r, self.notes) for r in labelled if r in named}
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
        if self.options.total is not None:
            self._add_the_rest(kept, self.options.total)
        return kept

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
        if times is None:
            times = self.times.last_known
        elif not self.mapping.lists_running_apart:  # Each row is one unit, with one time.
            times = np.where(np.isnan(self.times.lower), times, np.nan)
            counts = self.count if counts is None else counts
        if counts is None and self.count is not None:
            raise DataError("With a count of failures, choose the count of running units too.")
        return columns | {"lower": times, "upper": np.full(len(times), np.inf), "count": counts}
