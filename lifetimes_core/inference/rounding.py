"""Whether times were recorded so coarsely that taking them as exact would mislead."""

import numpy as np

from lifetimes_core.samples.rounding import DIRECTIONS, grid_step
from lifetimes_core.samples.sample import Sample

# Rounding alone adds about half this to √n × KS, whose 5% point for a fitted model is near 0.9.
_COARSE = 0.7
_FEWEST_TIED = 3


def coarse_grid(sample: Sample) -> float | None:
    """The step of the grid that the failure times lie on, if it is coarse for the data."""
    if sample.has_intervals:
        return None
    recorded = sample.lower if sample.was_zero is None else sample.lower * ~sample.was_zero
    times, position = np.unique(recorded[sample.is_exact], return_inverse=True)
    if len(times) < 3:
        return None
    tied = np.bincount(position, sample.count[sample.is_exact])
    # Two neighbours are judged together, since one heap alone is no sign of rounding.
    fullest = np.sqrt(tied[1:] * tied[:-1])
    if fullest.max() < max(_FEWEST_TIED, _COARSE * np.sqrt(tied.sum())):
        return None
    # Heaps many steps apart are inspections, or repeated values, and not the grid's doing.
    step = grid_step(times)
    return step if step and np.diff(times)[fullest.argmax()] < 1.5 * step else None


def readings_of(sample: Sample) -> dict[str | None, Sample]:
    """The sample as it is or, on a coarse grid, as rounded in each direction that is possible."""
    step = coarse_grid(sample)
    if step is None:
        return {None: sample}
    # Nothing rounds up to zero. Taken so, two steps would pool, and win on likelihood unfairly.
    possible = (each for each in DIRECTIONS if each != "up" or sample.was_zero is None)
    return {direction: sample.rounded(direction, step) for direction in possible}
