"""How the rows of a sample belong to its units, where a unit may have several."""

from typing import NamedTuple

import numpy as np

from lifetimes_core.arrays import Array


class UnitRows(NamedTuple):
    """`order` sorts the rows by unit and age. `later` and `earlier` pair a unit's next rows."""

    # Each row's unit, numbered from 0.
    unit: Array
    order: Array
    earlier: Array
    later: Array
    # Whether each unit's rows follow one another on one clock, as start and stop rows do.
    in_sequence: bool

    @classmethod
    def of(cls, ids: Array, entry: Array | None, time: Array) -> "UnitRows":
        unit = np.unique(ids, return_inverse=True)[1]
        order = np.lexsort((time, unit))
        same = np.diff(unit[order]) == 0
        earlier, later = order[:-1][same], order[1:][same]
        in_sequence = entry is not None and (entry[later] >= time[earlier] * (1 - 1e-9)).all()
        return cls(unit, order, earlier, later, bool(in_sequence))

    def all_but(self, rows: Array) -> Array:
        """Without the `later` rows, each unit's first is left; without the `earlier`, its last."""
        return np.bincount(rows, minlength=len(self.unit)) == 0

    def changes(self, values: Array) -> bool:
        """Whether these values, row by row on the last axis, change during some unit's life."""
        return self.in_sequence and bool(
            (values[..., self.earlier] != values[..., self.later]).any()
        )

    def stretches(self, entry: Array, time: Array, failed: Array, count: Array) -> Array:
        """The first and the last row of each unbroken watch, up to a unit's first failure."""
        order, is_first = self.order, self.all_but(self.later)[self.order]
        before = np.cumsum(failed[order]) - failed[order]
        alive = before == np.maximum.accumulate(before * is_first)
        rows, is_first = order[alive], is_first[alive]
        broken = (entry[rows[1:]] > time[rows[:-1]] * (1 + 1e-9)) | (np.diff(count[rows]) != 0)
        begins = is_first | np.append(True, broken)
        return np.array([rows[begins], rows[np.roll(begins, -1)]])
