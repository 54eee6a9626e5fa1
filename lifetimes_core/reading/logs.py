"""Tables in which one unit has several rows: which column may name it, and sums over its rows."""

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from lifetimes_core.arrays import Array
from lifetimes_core.reading import vocabulary as words
from lifetimes_core.reading.column_scores import ABOUT_STATUS, describes
from lifetimes_core.reading.roles import Roles
from lifetimes_core.reading.table import Column
from lifetimes_core.reading.units import difference

_ENDS = 20_000
NAMES = (words.IDENTIFIER - words.WEAK_COUNT - {"rank", "order", "obs", "seq"}) | words.SYSTEM


def repeating_names(roles: Roles) -> list[Column]:
    """The columns that could name units, and name some more than once."""

    def could_name(column: Column) -> bool:
        name = column.name
        if column.holds_dates or name.has(ABOUT_STATUS | words.MODE | words.GROUP | words.REMARK):
            return False
        if not name.words or (describes(column) and not name.has({"id", "name"})):
            return False
        if column.holds_numbers and not (name.has(NAMES) or column is roles.table.columns[0]):
            return False
        size = len(column.grid)
        ends = slice(_ENDS), slice(max(_ENDS, size - _ENDS), size)
        some = pa.concat_arrays([column.grid.cells_at(column.position, part) for part in ends])
        return len(pc.unique(some)) < len(some) and not column.missing.any()

    return sorted(roles.free(could_name), key=lambda c: (not c.name.has(NAMES), len(c.codes) < 2))


def pairs(unit: Array, *keys: Array) -> tuple[Array, Array]:
    """The rows that have a next one of the same unit, by `keys` or in the file, and those next."""
    order = np.lexsort((*keys, unit))
    same = np.diff(unit[order]) == 0
    return order[:-1][same], order[1:][same]


def last_rows(unit: Array, *keys: Array) -> Array:
    """Each unit's last row, by `keys` or else in the file."""
    order = np.lexsort((*keys, unit))
    return order[np.append(np.diff(unit[order]) != 0, True)]


def as_gaps(unit: Array, time: Array, failed: Array) -> Array:
    """For each row, the time since its unit's row before, or since new."""
    (earlier, later), gaps = pairs(unit, ~failed, time), time.copy()
    gaps[later] = difference(time[later], time[earlier])
    return gaps


def deciding_rows(unit: Array, time: Array, failed: Array) -> Array:
    """Each unit's first failure, or its last row if it has none."""
    keys = -np.arange(len(time)), np.where(failed, -time, time), failed, ~np.isnan(time)
    return np.isin(np.arange(len(time)), last_rows(unit, *keys))


def least(unit: Array, values: Array) -> Array:
    """For each row, its unit's smallest value."""
    first = np.full(unit.max() + 1, np.inf)
    np.fmin.at(first, unit, values)
    return first[unit]


def since_first(unit: Array, moments: Array) -> Array:
    return difference(moments, least(unit, moments))
