"""All that has been decided about a table, from which its sample follows without a guess."""

from collections.abc import Mapping
from dataclasses import dataclass

from lifetimes_core.reading.numbers import Numbers
from lifetimes_core.reading.options import ReadOptions
from lifetimes_core.reading.status import Status
from lifetimes_core.reading.table import Column, Table


@dataclass(frozen=True, eq=False)
class TableMapping:
    table: Table
    # The column that has each role.
    columns: Mapping[str, Column]
    # What the values mean, whether given or guessed.
    options: ReadOptions
    # The cells of each role that holds times or counts, with all times in one unit.
    numbers: Mapping[str, Numbers]
    # For times that are dates, held as seconds: how many of those make the unit.
    seconds: float | None = None
    # Whether a row's time and running time are of two units.
    lists_running_apart: bool = False
    ends_in_total: bool = False
    status: Status | None = None

    def has(self, *roles: str) -> bool:
        return any(role in self.columns for role in roles)
