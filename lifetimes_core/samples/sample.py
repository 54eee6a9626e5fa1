"""A validated, immutable set of lifetimes."""

import hashlib
import sys
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any, NoReturn, Self, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from lifetimes_core.arrays import Array, read_only
from lifetimes_core.caching import cached_property
from lifetimes_core.errors import DataError, unknown_name
from lifetimes_core.formatting import counted
from lifetimes_core.notes import Note, as_note
from lifetimes_core.samples.columns import Columns
from lifetimes_core.samples.draft import NO_GROUP as NO_GROUP
from lifetimes_core.samples.draft import NO_MODE as NO_MODE
from lifetimes_core.samples.draft import ZERO_RULES as ZERO_RULES
from lifetimes_core.samples.draft import Draft, total_count
from lifetimes_core.samples.draft import ZeroRule as ZeroRule
from lifetimes_core.samples.rounding import Rounding, grid_step
from lifetimes_core.samples.unit_rows import UnitRows
from lifetimes_core.terms import ENGINEERING, Terms

if TYPE_CHECKING:
    from scipy.stats import CensoredData

SampleLike: TypeAlias = "Sample | CensoredData | ArrayLike"
_REORDERED = (
    "SciPy's CensoredData sorts its rows by their kind of censoring, so other columns cannot be "
    "matched to them. Give Sample(time, event) or Sample.from_intervals(lower, upper)."
)
_VALUES = ("lower", "upper", "count", "entry", "cutoff", "group", "mode", "id")
_COLUMNS = (*_VALUES, "given_rows", "was_zero")


class Sample:
    """Lifetimes, in the order given. Row i is `count[i]` units that failed in (lower, upper].

    lower == upper is a failure at a known time, upper == inf a unit still running (right-censored)
    and lower == 0 a unit found already failed (left-censored). `entry` is the age at which a unit
    came under observation, and `cutoff` the age past which its failure would have gone unseen
    (right truncation; inf for none). `mode` is the cause of each failure, and "" for a unit still
    running. `id` names the unit that each row belongs to, where a unit may have several rows.
    Counts are sampling weights if `weighted`, which by default they are if some are fractions and
    there are at least 20 rows.

    `event` is 1 for failed and 0 for still running. `zeros` picks one of `ZERO_RULES` for failures
    at time zero, which no model here allows. `lines` gives the rows' line numbers, for messages.

    >>> Sample([120, 340, 500], event=[1, 1, 0], count=[1, 1, 8])
    <Sample of 10 units: 2 failed, 8 still running>
    """

    lower: Array
    upper: Array
    count: Array
    entry: Array | None
    cutoff: Array | None
    group: Array | None
    mode: Array | None
    id: Array | None = None
    weighted: bool = False
    # Each row's place among those given, from 0: some may have been left out.
    given_rows: Array
    n_given: int
    # The failures that were given as at time zero, and moved.
    was_zero: Array | None
    # How the times were rounded, if `rounded` made intervals of them.
    rounding: Rounding | None
    notes: tuple[str, ...]

    def __init__(
        self,
        time: "ArrayLike | CensoredData",
        event: ArrayLike | None = None,
        count: ArrayLike | None = None,
        entry: ArrayLike | None = None,
        *,
        group: ArrayLike | None = None,
        mode: ArrayLike | None = None,
        cutoff: ArrayLike | None = None,
        id: ArrayLike | None = None,
        weighted: bool | None = None,
        zeros: ZeroRule = "half",
        notes: Iterable[str] = (),
        lines: ArrayLike | None = None,
    ) -> None:
        rows = Columns(lines)
        if kinds := _censored_kinds(time):
            by_row = any(c is not None for c in (event, count, entry, group, mode, id))
            if by_row or np.asarray(cutoff).ndim:
                raise DataError(_REORDERED)
            start, upper = np.concatenate(kinds).T
            lower = rows.times(start, "time")
            rows.refuse(upper < 0, upper, "time", "is negative")
        else:
            lower = upper = rows.times(time, "time")
        if event is not None:
            status = rows.numbers(event, "status")
            unknown = (status != 0) & (status != 1)
            rows.refuse(unknown, status, "status", "is not 1 (failed) or 0 (still running)")
            upper = np.where(status == 1, lower, np.inf)
        draft = Draft(rows, lower, upper, count, weighted, notes)
        self.__setstate__(draft.finished(entry, cutoff, group, mode, id, zeros))

    @classmethod
    def from_intervals(
        cls,
        lower: ArrayLike,
        upper: ArrayLike,
        count: ArrayLike | None = None,
        entry: ArrayLike | None = None,
        *,
        group: ArrayLike | None = None,
        mode: ArrayLike | None = None,
        cutoff: ArrayLike | None = None,
        id: ArrayLike | None = None,
        weighted: bool | None = None,
        zeros: ZeroRule = "half",
        notes: Iterable[str] = (),
        lines: ArrayLike | None = None,
    ) -> Self:
        """Units that failed between two times, with 0 and inf for open ends."""
        rows = Columns(lines)
        start, end = rows.times(lower, "lower end"), rows.numbers(upper, "upper end")
        rows.refuse(end < start, end, "upper end", "lies before the lower end")
        draft, sample = Draft(rows, start, end, count, weighted, notes), cls.__new__(cls)
        sample.__setstate__(draft.finished(entry, cutoff, group, mode, id, zeros))
        return sample

    def __getstate__(self) -> dict[str, Any]:
        names = *_COLUMNS, "weighted", "n_given", "rounding", "notes"
        return {name: getattr(self, name) for name in names}

    def __setstate__(self, state: dict[str, Any]) -> None:
        for name, value in state.items():
            locked = read_only(value) if isinstance(value, np.ndarray) else value
            object.__setattr__(self, name, locked)

    def __setattr__(self, name: str, value: object) -> NoReturn:
        raise AttributeError("A Sample cannot be changed; make a new one.")

    def replaced(self, **fields: Any) -> Self:
        """A copy with other values for some fields. They are not checked."""
        copy = type(self).__new__(type(self))
        copy.__setstate__(self.__getstate__() | fields)
        return copy

    def subset(self, rows: Array | slice) -> Self:
        """The given rows as a sample of their own."""
        columns = {name: getattr(self, name) for name in _COLUMNS}
        return self.replaced(**{name: c[rows] for name, c in columns.items() if c is not None})

    def rounded(self, direction: str = "nearest", step: float | None = None) -> Self:
        """Each failure time as the interval that rounds to it: "nearest", "up" or "down".

        `step` is by default the largest of which all failure times are multiples. A failure at
        zero falls in the first step. Units still running keep their times.
        """
        if self.rounding is not None:
            raise DataError(f"These times are already taken as {self.rounding}.")
        was_zero = np.zeros(len(self.lower), bool) if self.was_zero is None else self.was_zero
        timed, recorded = self.is_exact | was_zero, np.where(was_zero, 0, self.lower)
        if not timed.any():
            raise DataError("There are no failures at a stated time, so none can be rounded.")
        if step is None and (step := grid_step(recorded[timed])) is None:
            raise DataError("The failure times lie on no grid. Give the step of the rounding.")
        rounding = Rounding(direction, float(step))
        start, end = rounding.interval(recorded)
        start = start if self.entry is None else np.maximum(start, self.entry)
        # A failure recorded at its cutoff was seen, wherever in its step it truly fell.
        cutoff = None if self.cutoff is None else rounding.interval(self.cutoff)[1]

        def note(t: Terms) -> str:
            return (
                f"Times were taken as {rounding}, so each {t.failure} is known only to within its "
                "step."
                + " Those at zero fall in the first step." * bool(was_zero.any())
                + f" {t.running_units.capitalize()} keep their times."
                * bool(self.is_right_censored.any())
            )

        kept = (n for n in self.notes if not (was_zero.any() and as_note(n).kind == "zeros_moved"))
        return self.replaced(
            lower=np.where(timed, start, self.lower),
            upper=np.where(timed, end, self.upper),
            cutoff=cutoff,
            was_zero=None,
            rounding=rounding,
            notes=(*kept, Note(note, "rounded", "changed")),
        )

    def first_failures(self) -> Self:
        """Start and stop rows as plain lifetimes: joined, and ended at a first failure."""
        if not (rows := self.unit_rows) or not rows.in_sequence or self.entry is None:
            return self
        first, last = rows.stretches(self.entry, self.time, self.event, self.count)
        joined = self.subset(last).replaced(entry=self.entry[first])
        notes = list(self.notes)
        if self.recurs:
            left_out = round(self.n_events - joined.n_events, 3)
            notes.append(
                Note(
                    lambda t: (
                        f"Some {t.units} go on after {t.a_failure}. A {t.lifetime} is taken to end "
                        f"at the first, which leaves out {counted(left_out, f'later {t.failure}')}."
                    ),
                    "first_failures",
                    "changed",
                )
            )
        if self.group is not None and rows.changes(self.group):
            text = "The group changes over time, so it is not used here."
            joined, notes = joined.replaced(group=None), [*notes, Note(text, "group_changes")]
        return joined.replaced(notes=tuple(notes))

    def for_cause(self, cause: str) -> Self:
        """The same rows, with a failure by any other mode as the end of the watch."""
        if cause not in self.modes:
            raise unknown_name("cause", cause, self.modes)
        others = (self.mode != cause) & ~self.is_right_censored
        lower = np.where(others & self.is_interval, (self.lower + self.upper) / 2, self.lower)
        return self.replaced(lower=lower, upper=np.where(others, np.inf, self.upper), mode=None)

    @cached_property
    def unit_rows(self) -> UnitRows | None:
        """None unless some unit has several rows."""
        rows = None if self.id is None else UnitRows.of(self.id, self.entry, self.time)
        return rows if rows and len(rows.later) else None

    @property
    def recurs(self) -> bool:
        """Whether some unit's start and stop rows go on after it has failed."""
        rows = self.unit_rows
        return bool(rows and rows.in_sequence and self.event[rows.earlier].any())

    @property
    def is_clustered(self) -> bool:
        """Whether a unit can fail more than once, so that its rows are not independent."""
        return self.unit_rows is not None and (self.recurs or not self.unit_rows.in_sequence)

    @property
    def needs_robust_errors(self) -> bool:
        return self.weighted or self.is_clustered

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
        """The number of units: a float where counts are fractions, as `n_events` is."""
        rows = self.unit_rows
        return total_count(self.count[rows.all_but(rows.later)] if rows else self.count)

    @property
    def n_events(self) -> int:
        return total_count(self.count[np.isfinite(self.upper)])

    @property
    def has_intervals(self) -> bool:
        return bool(self.is_interval.any())

    @property
    def has_late_entry(self) -> bool:
        """Whether some row begins after age zero, as a unit's later rows do."""
        return self.entry is not None and bool(self.entry.any())

    @property
    def has_cutoff(self) -> bool:
        return self.cutoff is not None and bool(np.isfinite(self.cutoff).any())

    @property
    def has_whole_counts(self) -> bool:
        return self.count.dtype.kind == "i"

    @property
    def is_complete(self) -> bool:
        """Whether the rows are whole units, each watched from new to a failure at a known time."""
        truncated = self.has_late_entry or self.has_cutoff
        plain = self.has_whole_counts and not (truncated or self.needs_robust_errors)
        return bool(self.is_exact.all()) and plain

    @property
    def modes(self) -> tuple[str, ...]:
        """The causes of failure, in order of first appearance."""
        return () if self.mode is None else tuple(filter(None, dict.fromkeys(self.mode.tolist())))

    def refuse_cutoff(self, what: str) -> None:
        """For `what`, such as "The log-rank test", which cannot allow for right truncation."""
        if self.has_cutoff:
            raise DataError(
                f"{what} cannot allow for a cutoff, past which failures went unseen. A model "
                "fitted by maximum likelihood can."
            )

    def refuse_fractions(self, what: str) -> None:
        """For `what`, which takes the units one by one."""
        if not self.has_whole_counts:
            raise DataError(f"{what} needs whole units, and some counts here are fractions.")

    def groups(self) -> dict[str, Self]:
        """One sample per group label, in order of first appearance."""
        if self.group is None:
            raise DataError("This sample has no group column.")
        labels = dict.fromkeys(self.group.tolist())
        return {label: self.subset(self.group == label) for label in labels}

    def fingerprint(self) -> str:
        """A digest that changes exactly when the values do. Notes are no part of it."""
        digest = hashlib.sha256(repr((self.rounding, self.weighted)).encode())
        for column in (getattr(self, name) for name in _VALUES):
            digest.update(b"-" if column is None else column.dtype.str.encode() + column.tobytes())
        return digest.hexdigest()

    def describe(self, terms: Terms = ENGINEERING) -> str:
        """'228 units: 165 failed, 63 still running'."""
        spans = self.is_interval & (self.rounding is None)
        left, check = spans & (self.lower == 0), terms.either("inspection", "visit")
        kinds = {
            terms.with_failure: ~spans & ~self.is_right_censored,
            f"{terms.with_failure} before the first {check}": left,
            f"{terms.with_failure} between {check}s": spans & ~left,
            terms.running: self.is_right_censored,
        }
        if self.entry is not None:
            kinds["entered late"] = self.entry > 0
        if self.cutoff is not None:
            kinds["with a cutoff"] = np.isfinite(self.cutoff)
        whole = counted(self.n, terms.unit)
        if rows := self.unit_rows:
            whole += f" in {len(self.count):,} rows"
            kinds[terms.running] &= rows.all_but(rows.earlier)
            if "entered late" in kinds:
                kinds["entered late"] &= rows.all_but(rows.later)
        if self.is_clustered:
            return f"{whole}: {counted(self.n_events, terms.failure)}"
        parts = [
            f"{round(total_count(self.count[r]), 3):,} {kind}"
            for kind, r in kinds.items()
            if r.any()
        ]
        rounded = f"; times {self.rounding}" if self.rounding else ""
        return f"{whole}: {', '.join(parts)}{rounded}"

    def __repr__(self) -> str:
        return f"<Sample of {self.describe()}>"


def as_sample(data: SampleLike) -> Sample:
    return data if isinstance(data, Sample) else Sample(data)


def sample_by_row(data: SampleLike) -> Sample:
    """For a sample that other columns must match, row for row."""
    if sum(len(kind) > 0 for kind in _censored_kinds(data)) > 1:
        raise DataError(_REORDERED)
    return as_sample(data)


def _censored_kinds(data: Any) -> list[Array]:
    """The (lower, upper) rows of each kind in SciPy's CensoredData, which has no accessors."""
    # Whoever has one has imported scipy.stats, which is too slow to import for the others.
    is_theirs = isinstance(data, getattr(sys.modules.get("scipy.stats"), "CensoredData", ()))
    if not is_theirs:
        return []
    exact, left, right, spans = data._uncensored, data._left, data._right, data._interval
    pairs = (exact, exact), (0 * left, left), spans.T, (right, right + np.inf)
    return [np.column_stack(pair) for pair in pairs]
