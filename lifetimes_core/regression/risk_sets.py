"""Sums over Cox's risk sets. A row is at risk in the slots with start ≤ slot < stop.

Each row counts by exp(its predictor − the slot's `shift`), which keeps every sum in range.
"""

import numpy as np
from scipy import sparse

from lifetimes_core.arrays import Array

# The widest range of predictors that running sums can carry, and that differences of them can.
_WIDEST, _WIDEST_WITH_STARTS = 200.0, 18.0


class RunningSums:
    """One shift for all, in time linear in the rows."""

    def __init__(self, predictor: Array, start: Array | None, stop: Array, slots: int) -> None:
        self.start, self.stop, self.shift = start, stop, np.full(slots, predictor.max())
        self.risk = np.exp(predictor - self.shift[0])

    def over_rows(self, values: Array) -> Array:
        """From (anything, row) to (anything, slot)."""
        size, values = len(self.shift) + 1, values * self.risk
        change = np.array([np.bincount(self.stop, row, size) for row in values])
        if self.start is not None:
            change -= [np.bincount(self.start, row, size) for row in values]
        return change[:, :0:-1].cumsum(axis=1)[:, ::-1]

    def over_slots(self, values: Array) -> Array:
        """From a value for each slot to a sum for each row."""
        total = np.append(0.0, np.cumsum(values))
        return self.risk * (total[self.stop] - (0 if self.start is None else total[self.start]))


class TreeSums:
    """Each risk set scaled by its own maximum, and nothing subtracted, on a segment tree."""

    def __init__(self, predictor: Array, start: Array | None, stop: Array, slots: int) -> None:
        low, high = slots + (0 * stop if start is None else start), slots + stop
        spans, paths = [], []
        for height in range((2 * slots).bit_length()):
            left, right = (np.flatnonzero((low < high) & (end & 1 == 1)) for end in (low, high))
            spans += [[low[left], left], [high[right] - 1, right]]
            paths.append([np.arange(slots), np.arange(slots, 2 * slots) >> height])
            low, high = (low + 1) >> 1, high >> 1
        (node, row), (slot, above) = np.hstack(spans), np.hstack(paths)
        top = np.full(2 * slots, -np.inf)
        np.maximum.at(top, node, predictor[row])
        self.shift = top[above].reshape(-1, slots).max(axis=0)
        into, out_of = np.exp(predictor[row] - top[node]), np.exp(top[above] - self.shift[slot])
        self.into = sparse.coo_array((into, (node, row)), (2 * slots, len(stop)))
        self.out_of = sparse.coo_array((out_of, (slot, above)), (slots, 2 * slots))

    def over_rows(self, values: Array) -> Array:
        return np.asarray(self.out_of @ (self.into @ values.T)).T

    def over_slots(self, values: Array) -> Array:
        return np.asarray(self.into.T @ (self.out_of.T @ values))


RiskSets = RunningSums | TreeSums


def risk_sets(predictor: Array, start: Array | None, stop: Array, slots: int) -> RiskSets:
    is_wide = np.ptp(predictor) > (_WIDEST if start is None else _WIDEST_WITH_STARTS)
    return (TreeSums if is_wide else RunningSums)(predictor, start, stop, slots)
