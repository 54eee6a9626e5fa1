"""A validated, immutable set of lifetimes."""

from collections.abc import Iterable
from typing import Any, Literal, NoReturn, Self

import numpy as np
from numpy.typing import ArrayLike

from lifetimes_core.arrays import Array, read_only
from lifetimes_core.errors import DataError, unknown_name
from lifetimes_core.formatting import counted, format_number, listed

ZeroRule = Literal["half", "censor", "drop"]
ZERO_RULES: dict[ZeroRule, str] = {
    "half": "taken as half the smallest positive time",
    "censor": "taken as failed at some point before the smallest positive time",
    "drop": "left out",
}
_MOST_UNITS = 2**53


class Sample:
    """Lifetimes, in the order given. Row i is `count[i]` units that failed in (lower, upper].

    lower == upper is a failure at a known time, upper == inf a unit still running (right-censored)
    and lower == 0 a unit found already failed (left-censored). `entry` is the age at which a unit
    came under observation.

    `event` is 1 for failed and 0 for still running. `zeros` picks one of `ZERO_RULES` for failures
    at time zero, which no model here allows. `lines` gives the rows' line numbers, for messages.
    """

    lower: Array
    upper: Array
    count: Array
    entry: Array | None
    group: Array | None
    notes: tuple[str, ...]

    def __init__(
        self,
        time: ArrayLike,
        event: ArrayLike | None = None,
        count: ArrayLike | None = None,
        entry: ArrayLike | None = None,
        *,
        group: ArrayLike | None = None,
        zeros: ZeroRule = "half",
        notes: Iterable[str] = (),
        lines: ArrayLike | None = None,
    ) -> None:
        rows = _Rows(lines)
        lower = upper = rows.times(time, "time")
        if event is not None:
            status = rows.numbers(event, "status")
            unknown = (status != 0) & (status != 1)
            rows.refuse(unknown, status, "status", "is not 1 (failed) or 0 (still running)")
            upper = np.where(status == 1, lower, np.inf)
        self._fill(rows, lower, upper, count, entry, group, zeros, notes)

    @classmethod
    def from_intervals(
        cls,
        lower: ArrayLike,
        upper: ArrayLike,
        count: ArrayLike | None = None,
        entry: ArrayLike | None = None,
        *,
        group: ArrayLike | None = None,
        zeros: ZeroRule = "half",
        notes: Iterable[str] = (),
        lines: ArrayLike | None = None,
    ) -> Self:
        """Units that failed between two times, with 0 and inf for open ends."""
        rows = _Rows(lines)
        start, end = rows.times(lower, "lower end"), rows.numbers(upper, "upper end")
        rows.refuse(end < start, end, "upper end", "lies before the lower end")
        sample = cls.__new__(cls)
        sample._fill(rows, start, end, count, entry, group, zeros, notes)
        return sample

    def _fill(
        self,
        rows: "_Rows",
        lower: Array,
        upper: Array,
        count: ArrayLike | None,
        entry: ArrayLike | None,
        group: ArrayLike | None,
        zeros: ZeroRule,
        notes: Iterable[str],
    ) -> None:
        if zeros not in ZERO_RULES:
            raise unknown_name("rule for zeros", zeros, ZERO_RULES)
        remarks = list(notes)
        counts = rows.counts(count)
        keep = counts > 0
        if not keep.all():
            remarks.append(f"Left out because the count is 0: {rows.name(~keep)}.")

        at_zero = keep & (upper == 0)
        if at_zero.any():
            lower, upper, outcome = _move_zeros(lower, upper, at_zero, keep, zeros)
            remarks.append(
                f"{counted(int(counts[at_zero].sum()), 'failure')} at time zero "
                f"({rows.name(at_zero)}), which no lifetime model here allows: {outcome}."
            )
            keep &= upper > 0
        if not keep.any():
            raise DataError("There are no lifetimes: every count is 0.")
        if not lower.all() and (unseen := keep & (lower == 0) & np.isinf(upper)).any():
            remarks.append(
                f"Still running at time zero, so counted but of no weight in a fit: "
                f"{rows.name(unseen)}."
            )

        entries = None if entry is None else rows.times(entry, "entry time")
        if entries is not None:
            # A unit found failed at its first inspection is known to have been alive at entry.
            lower = np.where((lower == 0) & np.isfinite(upper), entries, lower)
            late = keep & ((entries > lower) | (entries >= upper))
            rows.refuse(late, entries, "entry time", "is not before the unit's time")
        labels = None if group is None else rows.column(np.asarray(group).astype(str), "group")

        columns = {"lower": lower, "upper": upper, "count": counts, "entry": entries}
        vars(self).update(columns, group=labels, notes=tuple(remarks))
        vars(self).update(vars(self.subset(slice(None) if keep.all() else keep)))

    def subset(self, rows: Array | slice) -> Self:
        """The given rows as a sample of their own."""
        part = type(self).__new__(type(self))
        for name, column in vars(self).items():
            vars(part)[name] = read_only(column[rows]) if isinstance(column, np.ndarray) else column
        return part

    def __setstate__(self, state: dict[str, Any]) -> None:
        # Unpickled arrays come back writeable.
        vars(self).update(state)
        vars(self).update(vars(self.subset(slice(None))))

    def __setattr__(self, name: str, value: object) -> NoReturn:
        raise AttributeError("A Sample cannot be changed; make a new one.")

    @property
    def time(self) -> Array:
        """When each row failed or was last seen running; for an interval, its upper end."""
        return np.where(self.is_right_censored, self.lower, self.upper)

    @property
    def event(self) -> Array:
        """1 where the row is known to have failed, 0 where it is still running."""
        return np.isfinite(self.upper).astype(int)

    @property
    def is_exact(self) -> Array:
        return self.lower == self.upper

    @property
    def is_right_censored(self) -> Array:
        return np.isinf(self.upper)

    @property
    def is_interval(self) -> Array:
        """Rows known only to have failed within a span, left-censored ones included."""
        return ~self.is_exact & ~self.is_right_censored

    @property
    def n(self) -> int:
        return int(self.count.sum())

    @property
    def n_events(self) -> int:
        return int(self.count[np.isfinite(self.upper)].sum())

    @property
    def has_intervals(self) -> bool:
        return bool(self.is_interval.any())

    @property
    def has_late_entry(self) -> bool:
        return self.entry is not None and bool(self.entry.any())

    @property
    def is_complete(self) -> bool:
        """Whether every unit was watched from new until a failure at a known time."""
        return bool(self.is_exact.all()) and not self.has_late_entry

    def groups(self) -> dict[str, Self]:
        """One sample per group label, in order of first appearance."""
        if self.group is None:
            raise DataError("This sample has no group column.")
        labels = dict.fromkeys(self.group.tolist())
        return {label: self.subset(self.group == label) for label in labels}

    def describe(self) -> str:
        """'228 units: 165 failed, 63 still running'."""
        left = self.is_interval & (self.lower == 0)
        kinds = {
            "failed": self.is_exact,
            "failed before the first inspection": left,
            "failed between inspections": self.is_interval & ~left,
            "still running": self.is_right_censored,
        }
        if self.entry is not None:
            kinds["entered late"] = self.entry > 0
        parts = [f"{self.count[rows].sum():,} {kind}" for kind, rows in kinds.items() if rows.any()]
        return f"{counted(self.n, 'unit')}: {', '.join(parts)}"

    def __repr__(self) -> str:
        return f"<Sample of {self.describe()}>"


def as_sample(data: Sample | ArrayLike) -> Sample:
    return data if isinstance(data, Sample) else Sample(data)


def _move_zeros(
    lower: Array, upper: Array, at_zero: Array, keep: Array, rule: ZeroRule
) -> tuple[Array, Array, str]:
    ends = np.concatenate([lower[keep], upper[keep]])
    smallest = ends[ends > 0].min(initial=np.inf)
    if np.isinf(smallest):
        raise DataError("Every time is zero, so there are no lifetimes to fit.")
    if rule == "drop":
        return lower, upper, ZERO_RULES[rule]
    moved = smallest / 2 if rule == "half" else smallest
    if rule == "half":
        lower = np.where(at_zero, moved, lower)
    return lower, np.where(at_zero, moved, upper), f"{ZERO_RULES[rule]}, {format_number(moved)}"


class _Rows:
    """Turns columns into checked arrays of one length, naming the row of any fault."""

    def __init__(self, lines: ArrayLike | None) -> None:
        self.lines = None if lines is None else np.asarray(lines)
        self.size: int | None = None

    def name(self, mask: Array) -> str:
        where = np.flatnonzero(mask)
        word, numbers = ("row", where + 1) if self.lines is None else ("line", self.lines[where])
        return f"{word}{'s' if len(where) > 1 else ''} {listed(numbers)}"

    def refuse(self, bad: Array, values: Array, what: str, fault: str) -> None:
        if not bad.any():
            return
        first = np.arange(len(bad)) == bad.argmax()
        value = values[first].tolist()[0]
        shown = "" if value != value else f" ({value:g})" if type(value) is float else f" {value!r}"
        others = f" So also in {self.name(bad & ~first)}." if bad.sum() > 1 else ""
        raise DataError(f"The {what}{shown} in {self.name(first)} {fault}.{others}")

    def column(self, values: Array, what: str) -> Array:
        if values.ndim != 1:
            raise DataError(f"Give the {what} as one flat list, with a value for each row.")
        if self.size is None:
            self.size = len(values)
        if self.size == 0:
            raise DataError("There are no lifetimes: the data are empty.")
        if len(values) != self.size:
            raise DataError(
                f"There are {counted(self.size, 'time')} but {len(values):,} of the {what}."
            )
        return values

    def numbers(self, values: Any, what: str) -> Array:
        if getattr(getattr(values, "dtype", None), "kind", "") in ("m", "M"):
            raise DataError(f"The {what} holds dates or time spans. Give numbers in one unit.")
        try:
            numbers = self.column(np.array(values, dtype=float), what)
        except DataError:
            raise
        except (TypeError, ValueError):
            cells = self.column(np.array(values, dtype=object), what)
            self.refuse(~np.vectorize(_is_number)(cells), cells, what, "is not a number")
            raise
        self.refuse(np.isnan(numbers) | np.ma.getmask(values), numbers, what, "is missing")
        return numbers

    def times(self, values: ArrayLike, what: str) -> Array:
        times = self.numbers(values, what)
        self.refuse(times < 0, times, what, "is negative")
        self.refuse(np.isinf(times), times, what, "is infinite")
        return times

    def counts(self, values: ArrayLike | None) -> Array:
        if values is None:
            return np.ones(self.size or 0, dtype=np.int64)
        counts = self.times(values, "count")
        self.refuse(counts != np.round(counts), counts, "count", "is not a whole number")
        self.refuse(np.cumsum(counts) > _MOST_UNITS, counts, "count", "is too large to add up")
        return counts.astype(np.int64)


def _is_number(cell: Any) -> bool:
    try:
        float(cell)
    except (TypeError, ValueError):
        return False
    return True
