"""Drawing a million points with a few hundred that look the same."""

import numpy as np
from numpy.typing import ArrayLike

from lifetimes_core.arrays import Array


def thinned(*coordinates: ArrayLike, most: int = 600) -> Array:
    """The indices of at most `most` points of a path, its ends among them.

    They are spread evenly along the path as drawn, so that lone points in a tail and both sides of
    a jump are kept. For a log axis, pass the logarithms.
    """
    axes = [np.asarray(values, dtype=float) for values in coordinates]
    size = len(axes[0])
    if size <= most:
        return np.arange(size)
    travelled = np.zeros(size)
    for values in axes:
        with np.errstate(invalid="ignore"):
            steps = np.nan_to_num(np.abs(np.diff(values)), posinf=0)
        travelled[1:] += np.cumsum(steps) / (steps.sum() or 1)
    marks = np.linspace(0, travelled[-1], most // 2)[1:-1]
    after = np.searchsorted(travelled, marks).clip(1, size - 1)
    return np.unique(np.concatenate([[0, size - 1], after - 1, after]))
