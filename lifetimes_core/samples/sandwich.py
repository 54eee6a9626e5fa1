"""Robust variances, read from how units differ: for sampling weights and for repeated failures."""

import numpy as np
from scipy import special

from lifetimes_core.arrays import Array
from lifetimes_core.samples.risk_table import RiskTable
from lifetimes_core.samples.sample import Sample

# With fewer units than this, a plain sandwich is too narrow.
_FEW_UNITS = 30


def _units(sample: Sample) -> tuple[Array, Array]:
    """Each row's unit, and its factor in a sum whose square is a variance."""
    unit = sample.unit_rows.unit if sample.unit_rows else np.arange(len(sample.count))
    return unit, sample.count if sample.weighted else np.sqrt(sample.count)


def unit_totals(sample: Sample, scores: Array) -> Array:
    """From (coordinate, row) to (coordinate, unit)."""
    unit, factor = _units(sample)
    return np.array([np.bincount(unit, row * factor) for row in scores])


def mean_weight(sample: Sample) -> float:
    """How many times over the weights count the information that the rows hold (Kish)."""
    return float(np.average(sample.count, weights=sample.count)) if sample.weighted else 1.0


def _guarded(sample: Sample, ratios: Array) -> Array:
    """Few units get Student's width, and never less than if their rows were independent."""
    if (units := _units(sample)[0].max() + 1) >= _FEW_UNITS:
        return ratios.clip(0)
    spare = max(units - 1, 1)
    student = (special.stdtrit(spare, 0.975) / special.ndtri(0.975)) ** 2
    return np.maximum(ratios * student * units / spare, mean_weight(sample))


def widening(sample: Sample, scores: Array) -> Array:
    """The root of the sandwich, from rows' scores in coordinates whose plain covariance is 1."""
    totals = unit_totals(sample, np.nan_to_num(scores, posinf=0, neginf=0))
    ratios, axes = np.linalg.eigh(totals @ totals.T)
    return (axes * np.sqrt(_guarded(sample, ratios))) @ axes.T


@np.errstate(all="ignore")
def design_effect(sample: Sample, table: RiskTable) -> Array | float:
    """At each failure time, the cumulative hazard's robust variance over its plain one."""
    if not sample.needs_robust_errors:
        return 1.0
    (unit, factor), size = _units(sample), len(table.time)
    plain = np.cumsum(np.where(table.failures > 0, table.failures / table.at_risk**2, 0))
    entry = np.zeros(len(unit)) if sample.entry is None else sample.entry
    first, last = (np.searchsorted(table.time, t, "right") - 1 for t in (entry, sample.lower))
    # A unit's influence is a − b × plain, where a and b change only as its rows begin and end.
    jump = np.where(sample.is_exact, 1 / table.at_risk[last], 0)
    change = np.hstack(
        [[plain[first], 0 * jump + 1] * factor, [jump - plain[last], 0 * jump - 1] * factor]
    )
    place, unit = np.append(first, last), np.tile(unit, 2)
    order = np.lexsort((place, unit))
    place, unit, change = place[order], unit[order], change[:, order]
    before = change.cumsum(axis=1) - change
    before -= before[:, np.searchsorted(unit, unit)]
    (a, b), (c, d) = before, before + change
    gains = c * c - a * a, c * d - a * b, d * d - b * b
    aa, ab, bb = (np.bincount(place, gain, size).cumsum() for gain in gains)
    return _guarded(sample, ((aa - 2 * ab * plain + bb * plain**2) / plain)[table.failures > 0])
