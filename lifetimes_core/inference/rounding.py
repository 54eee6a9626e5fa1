"""Whether times were recorded so coarsely that taking them as exact would mislead."""

import numpy as np

from lifetimes_core.samples.sample import Sample

DIRECTIONS = ("nearest", "up", "down")
# Rounding alone adds about half this to √n × KS, whose 5% point for a fitted model is near 0.9.
_COARSE = 0.7
_FEWEST_TIED = 3


def coarse_grid(sample: Sample) -> float | None:
    """The step of the grid that the failure times lie on, if it is coarse for the data."""
    if sample.has_intervals:
        return None
    times, position = np.unique(sample.lower[sample.is_exact], return_inverse=True)
    if len(times) < 3:
        return None
    tied = np.bincount(position, sample.count[sample.is_exact])
    # Two neighbours are judged together, since one heap alone is no sign of rounding.
    fullest = (np.minimum(tied[1:], tied[:-1]) + (tied[1:] + tied[:-1]) / 2).max() / 2
    if fullest < max(_FEWEST_TIED, _COARSE * np.sqrt(tied.sum())):
        return None
    step = np.diff(times[1:]).min()
    # A failure at zero has been moved to half a step, off the grid.
    cells = times[1:] / step if np.isclose(2 * times[0], times[1]) else times / step
    return float(f"{step:.12g}") if np.allclose(cells, cells.round(), rtol=0, atol=1e-3) else None


def readings_of(sample: Sample) -> dict[str | None, Sample]:
    """The sample as it is or, on a coarse grid, as rounded in each direction that is possible."""
    step = coarse_grid(sample)
    if step is None:
        return {None: sample}
    return {direction: sample.rounded(direction, step) for direction in DIRECTIONS}
