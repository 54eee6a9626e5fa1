"""The hazard estimated with no model, to lay fitted hazards over."""

from dataclasses import dataclass

import numpy as np
from scipy.ndimage import gaussian_filter1d

from lifetimes_core.arrays import Array
from lifetimes_core.errors import DataError
from lifetimes_core.formatting import format_number
from lifetimes_core.samples.risk_table import RiskTable, risk_table
from lifetimes_core.samples.sample import Sample
from lifetimes_core.samples.survival import normal_multiplier

_NAME = "A smoothed hazard"
_FEWEST_TIMES = 8
_POINTS, _BINS = 120, 400
# The curve is drawn only where this many units are at risk, and this share of the most ever.
_FEWEST_AT_RISK, _SMALLEST_SHARE = 10, 0.005


@dataclass(frozen=True, eq=False)
class SmoothedHazard:
    """`low` and `high` show the sampling noise, point by point, but not the blur of smoothing."""

    time: Array
    hazard: Array
    low: Array
    high: Array
    notes: tuple[str, ...]


def smoothed_hazard(sample: Sample, smoothing: float = 1.0, level: float = 0.95) -> SmoothedHazard:
    """Failures over time at risk, by a local straight line, which does not sag at the ends.

    The window widens where failures are sparse, and `smoothing` multiplies its width.
    """
    if not 0 < smoothing < np.inf:
        raise DataError(f"The smoothing must be a positive number, not {smoothing:g}.")
    table = risk_table(sample, _NAME)
    failed = table.failures > 0
    if failed.sum() < _FEWEST_TIMES:
        raise DataError(
            f"{_NAME} needs failures at {_FEWEST_TIMES} or more different times, and the data "
            f"have {failed.sum()}."
        )
    least = np.ceil(max(_FEWEST_AT_RISK, _SMALLEST_SHARE * table.at_risk.max()))
    enough = np.flatnonzero(table.at_risk >= least)
    if not len(enough):
        raise DataError(f"{_NAME} needs an age at which {least:.0f} or more units are at risk.")
    time = np.linspace(table.time[enough[0] - 1], table.time[enough[-1]], _POINTS)
    radius = smoothing * _radius(time, table.time[failed], table.failures[failed])
    hazard, error = _local_line(table, time, radius)
    at_risk = table.at_risk[np.searchsorted(table.time, time).clip(enough[0], enough[-1])]
    hazard = np.where(at_risk >= least, hazard, np.nan)
    margin = normal_multiplier(level) * error
    note = (
        f"Drawn from age {format_number(time[0])} to {format_number(time[-1])}, where at least "
        f"{least:,.0f} units are at risk."
    )
    low, hazard, high = np.maximum([hazard - margin, hazard, np.maximum(hazard, 0) + margin], 0)
    return SmoothedHazard(time, hazard, low, high, (note,))


def _radius(time: Array, failure_times: Array, failures: Array) -> Array:
    """Half the width of a window that holds about n^(4/5) of the n failures."""
    total = failures.sum()
    shares = (np.cumsum(failures) - failures / 2) / total
    half = max(0.6 * total**-0.2, 1.5 * failures.max() / total)
    centre = np.clip(np.interp(time, failure_times, shares), half, max(half, 1 - half))
    start, end = (np.interp(centre + side * half, shares, failure_times) for side in (-1, 1))
    radius = np.maximum(time - start, np.minimum(end, 2 * time[-1] - time[0]) - time)
    # Kinks in the width would show as kinks in the curve.
    radius = np.maximum(radius, time[1] - time[0])
    return np.exp(gaussian_filter1d(np.log(radius), 3, mode="nearest"))


def _local_line(table: RiskTable, time: Array, radius: Array) -> tuple[Array, Array]:
    """Nielsen and Tanggaard's (2001) local linear estimate and its standard error, from bins."""
    edges = np.linspace(table.time[0], min((time + radius).max(), table.time[-1]), _BINS + 1)
    edges = np.union1d(edges, np.linspace(time[0], time[-1], _BINS + 1))
    exposure = np.diff(np.interp(edges, table.time, table.exposure))
    failures = np.diff(np.cumsum(table.failures)[np.searchsorted(table.time, edges, "right") - 1])
    offset = ((edges[1:] + edges[:-1]) / 2 - time[:, None]) / radius[:, None]
    kernel = np.maximum(1 - offset**2, 0)
    a0, a1, a2 = ((kernel * offset**power) @ exposure for power in range(3))
    # A window in which nobody is at risk gives NaN.
    with np.errstate(divide="ignore", invalid="ignore"):
        centre, variance = (a1 / a0)[:, None], (a2 / a0 - (a1 / a0) ** 2)[:, None]
        weights = kernel * (1 - centre * (offset - centre) / variance)
        return weights @ failures / a0, np.sqrt(weights**2 @ failures) / a0
