"""The hazard estimated with no model, to lay fitted hazards over."""

from dataclasses import dataclass

import numpy as np
from scipy import special

from lifetimes_core.arrays import Array
from lifetimes_core.errors import DataError
from lifetimes_core.formatting import format_number
from lifetimes_core.notes import Note
from lifetimes_core.samples.risk_table import RiskTable, risk_table
from lifetimes_core.samples.rounding import grid_step
from lifetimes_core.samples.sample import Sample
from lifetimes_core.samples.sandwich import mean_weight
from lifetimes_core.samples.survival import normal_multiplier

_NAME = "A smoothed hazard"
_FEWEST_TIMES = 8
_POINTS, _BINS = 60, 150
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
    """At each age, the power of age that best fits the failures and the time at risk nearby.

    Fitting a slope as well as a level keeps the curve from sagging at the ends, and a power can
    follow a hazard that starts at zero or at infinity. `smoothing` multiplies the window's width.
    """
    if not 0 < smoothing < np.inf:
        raise DataError(f"The smoothing must be a positive number, not {smoothing:g}.")
    sample, step, notes = _at_middles(sample)
    table = risk_table(sample, _NAME)
    failed = table.failures > 0
    if failed.sum() < _FEWEST_TIMES:
        raise DataError(
            Note(
                lambda t: (
                    f"{_NAME} needs {t.failures} at {_FEWEST_TIMES} or more different times, and "
                    f"the data have {failed.sum()}."
                ),
                "few_failures",
                "warning",
            )
        )
    least = np.ceil(max(_FEWEST_AT_RISK, _SMALLEST_SHARE * table.at_risk.max()))
    enough = np.flatnonzero(table.at_risk >= least)
    begun = np.searchsorted(np.cumsum(table.failures), max(2, 0.01 * sample.n_events))
    start = table.time[max(begun, enough[0] - 1)] if len(enough) else np.inf
    if len(enough) and start == 1.5 * step:
        start = step
    if not len(enough) or start * (1 + 1e-9) >= (end := table.time[enough[-1]]):
        raise DataError(
            Note(
                lambda t: (
                    f"{_NAME} needs {t.failures} over a span of {t.age}s with {least:.0f} or more "
                    f"{t.units} at risk."
                ),
                "few_failures",
                "warning",
            )
        )
    time = np.union1d(np.linspace(start, end, _POINTS), np.geomspace(start, end, _POINTS))
    hazard, log_error = _local_power(table, time, smoothing, step)
    log_error *= np.sqrt(mean_weight(sample))
    at_risk = table.at_risk[np.searchsorted(table.time, time).clip(enough[0], enough[-1])]
    hazard = np.where(at_risk >= least, hazard, np.nan)
    spread = np.exp(np.minimum(normal_multiplier(level) * log_error, 50))
    note = Note(
        lambda t: (
            f"Drawn from {t.age} {format_number(start)} to {format_number(end)}, once "
            f"{t.failures} have begun and while at least {least:,.0f} {t.units} are at risk."
        ),
        "range_drawn",
    )
    return SmoothedHazard(time, hazard, hazard / spread, hazard * spread, (note, *notes))


def _at_middles(sample: Sample) -> tuple[Sample, float, list[Note]]:
    """Failures at zero show that times were rounded to a step, most likely down."""
    zero = sample.was_zero
    if zero is None or not zero.any() or sample.has_intervals:
        return sample, 0.0, []
    time, failed = np.where(zero, 0, sample.lower), sample.is_exact
    if not (step := grid_step(time[failed])):
        return sample, 0.0, []
    # Rounding to the nearest would halve the first step, so one that looks short is left out.
    first, second = (sample.count[failed & np.isclose(time, t)].sum() for t in (0, step))
    start = step * (first < 0.85 * second)
    entry = np.maximum(0 * time if sample.entry is None else sample.entry, start)
    # Units that outlast every failure mark the end of the study, which was not rounded.
    time = time + step / 2 * (time <= time[failed].max())
    text = f"Some times are 0, so all are taken as rounded down to steps of {format_number(step)}."
    moved = sample.replaced(lower=time, upper=np.where(failed, time, np.inf), entry=entry)
    return moved.subset(time > entry), step, [Note(text, "rounded")]


def _binned(table: RiskTable, rounding: float) -> tuple[Array, Array, Array]:
    """Fine bins' edges, with the failures and the time at risk in each."""
    failed = table.failures > 0
    times, so_far = table.time[failed], np.cumsum(table.failures[failed])
    origin, last = table.time[[0, -1]]
    # Spread over the step to which times are recorded, lest rounding read as a slope.
    times = times + rounding / 2
    step, last = rounding or np.diff(times, prepend=origin).min(), max(last, times[-1])
    knots = np.maximum.accumulate(np.column_stack([times - step, times]).ravel())
    counts = np.column_stack([so_far - table.failures[failed], so_far]).ravel()
    grids = [
        np.linspace(origin, last, _BINS),
        np.geomspace(max(origin, times[0] / 100), last, _BINS),
        np.interp(np.linspace(0, so_far[-1], _BINS), counts, knots),
    ]
    edges = np.concatenate(grids)
    edges = np.unique(np.round(edges / rounding) * rounding if rounding else edges)
    failures = np.diff(np.interp(edges, knots, counts))
    return edges, failures, np.diff(np.interp(edges, table.time, table.exposure))


def _local_power(
    table: RiskTable, time: Array, smoothing: float, rounding: float
) -> tuple[Array, Array]:
    """The local likelihood estimate of the hazard, and the standard error of its logarithm."""
    edges, failures, exposure = _binned(table, rounding)
    watched, total = exposure > 0, failures.sum()
    log_age = np.log((edges[1:] + edges[:-1])[watched] / 2)
    failures, exposure = failures[watched], exposure[watched]

    # Nearness is measured in shares of the failures, so the window widens where they are sparse.
    share = (np.cumsum(failures) - failures / 2) / total
    # Through a few knots only, so that the window glides instead of jumping at each failure.
    knots = np.linspace(0.5 / total, 1 - 0.5 / total, min(4 + int(total**0.4), _BINS))
    centre = np.interp(np.log(time), np.interp(knots, share, log_age), knots)[:, None]
    half = max(smoothing * 0.7 * total**-0.2, 1.5 * table.failures.max() / total, 3 / total)
    radius = np.maximum(half, 2 * half - np.minimum(centre, 1 - centre))
    kernel = np.maximum(1 - ((share - centre) / radius) ** 2, 0) ** 2

    near = kernel @ failures
    mean = (kernel @ (failures * log_age) / near)[:, None]
    sd = np.sqrt((kernel * (log_age - mean) ** 2) @ failures / near)[:, None]
    x, here = (log_age - mean) / sd, (np.log(time)[:, None] - mean) / sd
    with np.errstate(divide="ignore"):
        log_weight = np.log(kernel * exposure)
    slope = _balancing_slope(x, log_weight)
    hazard = near * np.exp(-special.logsumexp(log_weight + slope * (x - here), axis=1))
    return hazard, np.sqrt((kernel * (1 + x * here)) ** 2 @ failures) / near


def _balancing_slope(x: Array, log_weight: Array) -> Array:
    """For each row, the slope at which the expected failures have the observed mean, x = 0."""
    slope = np.zeros((len(x), 1))
    for step in 8 * 0.5 ** np.arange(20):
        tilted = log_weight + slope * x
        expected = np.exp(tilted - tilted.max(axis=1, keepdims=True))
        slope -= step * np.sign((expected * x).sum(axis=1, keepdims=True))
    return slope
