"""The checks that a sample's columns pass before they are frozen."""

from collections.abc import Iterable
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from lifetimes_core.arrays import Array
from lifetimes_core.errors import DataError, unknown_name
from lifetimes_core.formatting import counted, format_number
from lifetimes_core.notes import Note, Sentence, Severity, as_note, worded
from lifetimes_core.samples.columns import Columns
from lifetimes_core.terms import Terms

ZeroRule = Literal["half", "censor", "drop"]
ZERO_RULES: dict[ZeroRule, str] = {
    "half": "taken as half the smallest positive time",
    "censor": "taken as failed at some point before the smallest positive time",
    "drop": "left out",
}
NO_GROUP, NO_MODE = "(blank)", "(unknown)"
# A shorter table with fractions is a tally, and too short for errors to be read from its rows.
_FEWEST_WEIGHTED_ROWS = 20


def total_count(counts: Array) -> Any:
    total = counts.sum().item()
    return total if isinstance(total, int) else float(f"{total:.12g}")


class Draft:
    """A sample's columns while they are being checked, with a note for all that is changed."""

    def __init__(
        self,
        rows: Columns,
        lower: Array,
        upper: Array,
        count: ArrayLike | None,
        weighted: bool | None,
        notes: Iterable[str],
    ) -> None:
        self.rows, self.lower, self.upper, self.notes = rows, lower, upper, [*map(as_note, notes)]
        self.count = rows.counts(count)
        self.keep = self.count > 0
        self._note("Left out because the count is 0", ~self.keep, "rows_left_out")
        has_fractions, size = self.count.dtype.kind == "f", int(self.keep.sum())
        usual = has_fractions and size >= _FEWEST_WEIGHTED_ROWS
        self.weighted = usual if weighted is None else weighted
        if self.weighted:
            text = (
                f"The counts of the {size:,} rows are taken as sampling weights, so errors and "
                "intervals are robust (sandwich) ones."
            )
            self.notes.append(Note(text, "sampling_weights"))
        elif has_fractions:
            self.notes.append(
                Note(
                    lambda t: (
                        "Some counts are fractions. Intervals and tests take them as numbers of "
                        f"{t.units}, {format_number(self.count.sum())} in all, so they are too "
                        "narrow or too wide if the counts are survey weights or shares."
                    ),
                    "fractional_counts",
                    "warning",
                )
            )

    def _note(self, text: Sentence, rows: Array, kind: str, severity: Severity = "changed") -> None:
        if rows.any():
            where = self.rows.name(rows)
            self.notes.append(Note(lambda t: f"{worded(text, t)}: {where}.", kind, severity))

    def finished(
        self, entry: Any, cutoff: Any, group: Any, mode: Any, ids: Any, zeros: ZeroRule
    ) -> dict[str, Any]:
        # In this order: each step may move the times that the next one checks.
        columns = {"was_zero": self._move_zeros(zeros), "entry": self._entries(entry)}
        columns |= {"cutoff": self._cutoffs(cutoff), "group": self._groups(group)}
        columns |= {"mode": self._modes(mode), "lower": self.lower, "upper": self.upper}
        columns |= {"count": self.count, "given_rows": np.arange(len(self.keep), dtype=np.int32)}
        columns["id"] = self._ids(ids)
        if not self.keep.all():
            columns = {name: c if c is None else c[self.keep] for name, c in columns.items()}
        about = {"n_given": len(self.keep), "weighted": self.weighted, "rounding": None}
        return {**columns, **about, "notes": tuple(self.notes)}

    def _move_zeros(self, rule: ZeroRule) -> Array | None:
        if rule not in ZERO_RULES:
            raise unknown_name("rule for zeros", rule, ZERO_RULES)
        if not self.keep.any():
            raise DataError("There are no lifetimes: every count is 0.")
        if self.lower.all():
            return None
        if (at_zero := self.keep & (self.upper == 0)).any():
            ends = np.concatenate([self.lower[self.keep], self.upper[self.keep]])
            smallest, outcome = ends[ends > 0].min(initial=np.inf), ZERO_RULES[rule]
            if np.isinf(smallest):
                raise DataError("Every time is zero, so there are no lifetimes to fit.")
            if rule != "drop":
                moved = smallest / 2 if rule == "half" else smallest
                self.lower = np.where(at_zero & (rule == "half"), moved, self.lower)
                self.upper = np.where(at_zero, moved, self.upper)
                outcome += f", {format_number(moved)}"
            number, where = total_count(self.count[at_zero]), self.rows.name(at_zero)

            def note(t: Terms) -> str:
                found = f"{counted(number, t.failure)} at time zero ({where})"
                return f"{found}, which no lifetime model here allows: {outcome}."

            kind = "rows_left_out" if rule == "drop" else "zeros_moved"
            self.notes.append(Note(note, kind, "changed"))
            self.keep &= self.upper > 0
        self._note(
            lambda t: (
                f"{t.running.capitalize()} at time zero, so counted but of no weight in a fit"
            ),
            self.keep & (self.lower == 0) & np.isinf(self.upper),
            "censored_at_zero",
        )
        return at_zero if at_zero.any() else None

    def _entries(self, entry: ArrayLike | None) -> Array | None:
        if entry is None:
            return None
        entries = self.rows.times(entry, "entry time")
        # A unit found failed at its first inspection is known to have been alive at entry.
        self.lower = np.where((self.lower == 0) & np.isfinite(self.upper), entries, self.lower)
        late = self.keep & ((entries > self.lower) | (entries >= self.upper))
        self.rows.refuse(late, entries, "entry time", "is not before the unit's time")
        return entries

    def _cutoffs(self, cutoff: Any) -> Array | None:
        if cutoff is None:
            return None
        each = [cutoff] * len(self.lower) if np.isscalar(cutoff) else cutoff
        cutoffs = self.rows.numbers(each, "cutoff")
        beyond = self.keep & (self.upper > cutoffs)
        self.rows.refuse(
            beyond & (self.lower >= cutoffs),
            cutoffs,
            "cutoff",
            "is one that the unit outlived. A cutoff is for data that hold only the units that "
            "failed by it; where survivors are listed too, none is needed",
        )
        self._note(
            lambda t: f"In the data only if it {t.failed} by its cutoff, so taken to have done so",
            beyond,
            "cut_at_cutoff",
        )
        self.upper = np.where(beyond, cutoffs, self.upper)
        return cutoffs

    def _ids(self, ids: ArrayLike | None) -> Array | None:
        if ids is None:
            return None
        labels, missing = self.rows.labels(ids, "ID")
        self.rows.refuse(missing & self.keep, labels, "ID", "is missing")
        return labels

    def _groups(self, group: ArrayLike | None) -> Array | None:
        if group is None:
            return None
        labels, missing = self.rows.labels(group, "group")
        self._note(f"No group, so put in “{NO_GROUP}”", missing & self.keep, "blank_group")
        return np.where(missing, NO_GROUP, labels) if missing.any() else labels

    def _modes(self, mode: ArrayLike | None) -> Array | None:
        if mode is None:
            return None
        (labels, missing), failed = self.rows.labels(mode, "mode"), np.isfinite(self.upper)
        if missing.any():
            # Blanks turn pandas' whole numbers into 1.0 and 2.0.
            names, place = np.unique(labels, return_inverse=True)
            labels = np.array([name.removesuffix(".0") for name in names.tolist()])[place]
        if (unknown := missing & failed & self.keep).any():
            self._note(
                lambda t: (
                    f"{t.either('Failed with no mode', 'No cause')} given, so put under “{NO_MODE}”"
                ),
                unknown,
                "unknown_mode",
            )
            labels = np.where(unknown, NO_MODE, labels)
        return np.where(failed, labels, "")
