"""The columns that have a role: first those that the user named, then those guessed."""

from collections.abc import Callable, Sequence

import numpy as np

from lifetimes_core.arrays import Array
from lifetimes_core.caching import cached_property
from lifetimes_core.errors import DataError
from lifetimes_core.formatting import listed
from lifetimes_core.reading import vocabulary as words
from lifetimes_core.reading.findings import Findings
from lifetimes_core.reading.numbers import peek
from lifetimes_core.reading.options import ALL, ROLES, AmbiguousFileError, ReadOptions
from lifetimes_core.reading.table import Column, Table


class Roles:
    def __init__(self, table: Table, found: Findings) -> None:
        self.table, self.found = table, found
        self.taken: dict[str, Column] = {}
        # Columns that are used, though they have no role: one of units, say.
        self.explained: set[Column] = set()
        # Roles that the user said no column has.
        self.refused = {role for role in ROLES if getattr(found.options, role) == ""}
        for role in ROLES:
            wanted = getattr(found.options, role)
            if wanted not in (None, "", ALL) and not isinstance(wanted, tuple):
                self.assign(role, table.column(wanted))

    def assign(self, role: str, column: Column) -> None:
        for other, held in self.taken.items():
            if held is column and not may_share(role, other):
                raise DataError(
                    f"Column {column} cannot be both “{ROLES[other]}” and “{ROLES[role]}”."
                )
        self.taken[role] = column
        self.found.settled[role] = column.title

    def assign_one(self, role: str, columns: Sequence[Column], question: str) -> None:
        """Give the role to the only candidate, or ask which of several."""
        if len(columns) > 1:
            raise which_column(question, role, columns)
        if columns:
            self.assign(role, columns[0])

    def has(self, *roles: str) -> bool:
        return any(role in self.taken for role in roles)

    def is_open(self, *roles: str) -> bool:
        return not self.has(*roles) and self.refused.isdisjoint(roles)

    def free(self, test: Callable[[Column], object] = bool) -> list[Column]:
        return [c for c in self.table.columns if c not in self.taken.values() and test(c)]

    def release(self, role: str) -> None:
        del self.taken[role], self.found.settled[role]

    def unused(self) -> list[Column]:
        return self.free(
            lambda c: (c.name.words or not c.is_row_number) and c not in self.explained
        )

    def note_unused(self) -> bool:
        if unused := self.unused():
            self.found.note(f"Columns not used: {listed(unused)}.", "columns_not_used")
        return bool(unused)

    @property
    def has_dates(self) -> bool:
        start, time = self.taken.get("start"), self.taken.get("time")
        return bool(
            start.holds_dates if start else time and time.holds_dates and not time.holds_numbers
        )

    @property
    def lists_running_apart(self) -> bool:
        """Whether a row's two times are of two units, not one unit's failure and last sighting."""
        running = self.taken.get("running_time")
        return bool(running and not self.has("event") and not running.name.has(words.LAST_SEEN))

    @cached_property
    def _series(self) -> Array | None:
        """Labels for the first rows within each of which the time only rises, if there are any."""
        column = next((self.taken[r] for r in ("time", "upper", "start") if r in self.taken), None)
        if column is None or column.holds_dates or len(times := peek(column)) < 2:
            return None
        few = self.free(lambda c: 1 < len(c.codes) <= len(times) / 2 and not c.holds_dates)
        labelled = [c for c in few if not c.holds_numbers or c.name.has(words.GROUP)]
        labelled += filter(None, [self.taken.get("group")])
        for labels in [np.zeros(len(times)), *(c.places[: len(times)] for c in labelled[:5])]:
            if not (steps_within(times, labels) <= 0).any():
                return labels
        return None

    @property
    def is_tallied(self) -> bool:
        """Whether there is one row for each time, in order, as in a table of counts."""
        return self._series is not None

    def steps(self, values: Array, less: Array | None = None) -> Array:
        """The changes from each time to the next, once `less` is taken off the earlier value."""
        return steps_within(
            values, np.zeros(len(values)) if self._series is None else self._series, less
        )


def steps_within(values: Array, labels: Array, less: Array | None = None) -> Array:
    order = np.flatnonzero(np.isfinite(values))
    order = order[np.argsort(labels[order], kind="stable")]
    earlier = values if less is None else values - less
    return (values[order][1:] - earlier[order][:-1])[np.diff(labels[order]) == 0]


def which_column(
    question: str, role: str, columns: Sequence[Column], none: str = ""
) -> AmbiguousFileError:
    choices = {c.title: f"{c.title} ({', '.join(c.examples[:3])[:40]}…)" for c in columns}
    return AmbiguousFileError(question, role, choices | ({"": none} if none else {}))


def offer_other_columns(error: AmbiguousFileError, table: Table, given: ReadOptions) -> None:
    """Whatever was thought likely, any column that could have the role may be the answer."""
    role = error.argument
    held = {getattr(given, other) for other in ROLES if not may_share(role, other)}
    error.others = tuple(
        column.title
        for column in table.columns
        if column.title not in {*error.choices, *held} and column.examples
        if role in ("event", "group", "mode", "id") or column.holds_numbers or column.holds_dates
    )
    error.choices |= {title: title for title in error.others}


def may_share(role: str, other: str) -> bool:
    """Whether one column can have both roles."""
    return role == other or "group" in (role, other) or {role, other} == {"event", "mode"}
