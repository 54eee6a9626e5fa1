"""The columns that have a role: first those that the user named, then those guessed."""

from collections.abc import Callable, Sequence

from lifetimes_core.errors import DataError
from lifetimes_core.formatting import listed
from lifetimes_core.reading import vocabulary as words
from lifetimes_core.reading.findings import Findings
from lifetimes_core.reading.options import ROLES, AmbiguousFileError
from lifetimes_core.reading.table import Column, Table


class Roles:
    def __init__(self, table: Table, found: Findings) -> None:
        self.table, self.found = table, found
        self.taken: dict[str, Column] = {}
        # Roles that the user said no column has.
        self.refused = {role for role in ROLES if getattr(found.options, role) == ""}
        for role in ROLES:
            if (wanted := getattr(found.options, role)) not in (None, ""):
                self.assign(role, table.column(wanted))

    def assign(self, role: str, column: Column) -> None:
        for other, held in self.taken.items():
            if (
                held is column
                and "group" not in (role, other)
                and {role, other} != {"event", "mode"}
            ):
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

    def note_unused(self) -> bool:
        unused = self.free(lambda c: c.name.words or not c.is_row_number)
        if unused:
            self.found.note(f"Columns not used: {listed(unused)}.")
        return bool(unused)


def which_column(
    question: str, role: str, columns: Sequence[Column], none: str = ""
) -> AmbiguousFileError:
    choices = {c.title: f"{c.title} ({', '.join(c.examples[:3])[:40]}…)" for c in columns}
    return AmbiguousFileError(question, role, choices | ({"": none} if none else {}))


def is_identifier(column: Column) -> bool:
    name = column.name
    if name.has({"id", "serial", "index", "subjid", "usubjid"}):
        return True
    if name.says_time or name.says_unit or name.words == ("t",):
        return False
    numbered = (
        name.has(words.IDENTIFIER)
        and not name.has({"in", "of"})
        and len(column.codes) >= len(column.examples)
    )
    return (
        (numbered and column.holds_whole_numbers)
        or column.is_row_number
        or name.is_only(words.IDENTIFIER - words.WEAK_COUNT)
        or name.words in (("#",), ("no",))
    )
