"""A histogram on the scale of a density, right under censoring too."""

from dataclasses import dataclass

import numpy as np

from lifetimes_core.arrays import Array
from lifetimes_core.errors import DataError
from lifetimes_core.formatting import format_percent
from lifetimes_core.notes import Note
from lifetimes_core.samples.risk_table import need_failures
from lifetimes_core.samples.sample import Sample
from lifetimes_core.samples.survival import SurvivalEstimate, estimate_survival

_FEWEST_BINS, _MOST_BINS = 5, 60


@dataclass(frozen=True, eq=False)
class DensityHistogram:
    """Bar i covers (edges[i], edges[i + 1]]. Its area is the share estimated to fail there.

    The areas add up to less than 1 if units outlast the data. As for the survival curve that they
    come from, the shares are among units that reach `given_age`.
    """

    edges: Array
    density: Array
    method: str
    given_age: float
    notes: tuple[str, ...]


def density_histogram(sample: Sample, bins: int | None = None) -> DensityHistogram:
    """Each failure weighs its drop in the survival curve, so a censored time is never a bar."""
    need_failures(sample, "A histogram")
    if bins is not None and bins < 1:
        raise DataError(f"A histogram needs at least one bin, not {bins}.")
    curve = estimate_survival(sample)
    if not len(curve.time):
        raise DataError("A histogram cannot be drawn: every failure may lie beyond the last visit.")
    edges = _edges(curve, sample.n_events, bins)
    shares = -np.diff(np.append(1.0, curve.at(np.minimum(edges[1:], curve.time[-1]))))
    notes = curve.notes
    if curve.survival[-1] > 0:
        notes += (
            Note(
                lambda t: (
                    f"An estimated {format_percent(curve.survival[-1])} outlast the last "
                    f"{t.failure} seen, so the bars hold only the rest."
                ),
                "short_follow_up",
            ),
        )
    return DensityHistogram(edges, shares / np.diff(edges), curve.method, curve.given_age, notes)


def _edges(curve: SurvivalEstimate, failures: int, bins: int | None) -> Array:
    first, last = curve.start[0], curve.time[-1]
    if bins is None:
        # Freedman and Diaconis's rule, or Sturges's where that gives more bins.
        spread = np.ptp(curve.quantile(curve.cdf[-1] * np.array([0.25, 0.75])))
        by_spread = (last - first) / spread * failures ** (1 / 3) / 2 if spread else 0
        wanted = np.ceil(max(by_spread, np.log2(failures) + 1))
        bins = int(np.clip(wanted, _FEWEST_BINS, _MOST_BINS))
    width = (last - first or last - curve.given_age) / bins
    if (curve.start < curve.time).any():
        # An edge inside an interval would claim to know how its failures divide.
        nearest = np.searchsorted(curve.time, np.linspace(first, last, bins + 1)[1:])
        ends = np.unique(curve.time[nearest])
        return np.append(first if first < ends[0] else curve.given_age, ends)
    step = _step(curve.time) if first < last else 0.0
    if step and failures > len(curve.time):
        # Rounded times: bins that held unequal numbers of possible values would look like a comb.
        width = step * max(1, round(width / step))
        edges = first - step / 2 + width * np.arange(np.ceil((last - first + step / 2) / width) + 1)
        return np.maximum(edges, curve.given_age)
    near_origin = first - curve.given_age < width or first == last
    return np.linspace(curve.given_age if near_origin else first, last, bins + 1)


def _step(times: Array) -> float:
    """The spacing of the grid that the times lie on, or 0 if there is none."""
    gaps = np.diff(times)
    multiples = gaps / gaps.min()
    return float(gaps.min()) if np.abs(multiples - np.round(multiples)).max() < 1e-6 else 0.0
