"""Summary statistics that never mistake a censored time for a lifetime."""

import math
from dataclasses import dataclass, replace

import numpy as np

from lifetimes_core.arrays import Array
from lifetimes_core.errors import DataError
from lifetimes_core.formatting import format_number, format_percent
from lifetimes_core.notes import Note
from lifetimes_core.samples.sample import Sample
from lifetimes_core.samples.survival import estimate_survival
from lifetimes_core.terms import Terms

_QUARTERS = np.array([0.25, 0.5, 0.75])
_LABELS = {
    "first_failure": "First failure",
    "lower_quartile": "25% failed by",
    "median": "Median",
    "upper_quartile": "75% failed by",
    "last_failure": "Last failure",
    "mean": "Mean",
    "sd": "Standard deviation",
    "skewness": "Skewness",
    "kurtosis": "Kurtosis",
}


@dataclass(frozen=True)
class Summary:
    """A statistic that the sample does not determine is None, and `notes` says why.

    `sd` divides by n − 1. Skewness and kurtosis are the plain moment ratios, 0 and 3 for a normal.
    """

    n: int
    n_events: int
    first_failure: float | None = None
    lower_quartile: float | None = None
    median: float | None = None
    upper_quartile: float | None = None
    last_failure: float | None = None
    mean: float | None = None
    sd: float | None = None
    skewness: float | None = None
    kurtosis: float | None = None
    notes: tuple[str, ...] = ()

    def formatted(self) -> dict[str, str]:
        """Labels and values for a table, without the statistics that are not determined."""
        values = {label: getattr(self, name) for name, label in _LABELS.items()}
        known = {label: format_number(v) for label, v in values.items() if v is not None}
        return {"Units": f"{self.n:,}", "Failures": f"{self.n_events:,}", **known}


def summarise(sample: Sample) -> Summary:
    sample = sample.first_failures()
    summary = Summary(sample.n, sample.n_events)
    if sample.n_events and not sample.has_intervals:
        times = sample.lower[sample.is_exact]
        summary = replace(
            summary, first_failure=float(times.min()), last_failure=float(times.max())
        )
    if sample.is_complete:
        summary = _with_quartiles(summary, _interpolated_quartiles(sample))
        return _with_moments(summary, sample.lower, sample.count)

    def why(t: Terms) -> str:
        need = f"every {t.lifetime} in full" if sample.has_whole_counts else f"whole {t.units}"
        return f"The mean and other moments need {need}; a fitted model can estimate them."

    no_moments = Note(why, "no_moments")
    try:
        curve = estimate_survival(sample)
    except DataError as error:
        return replace(summary, notes=(Note(str(error), "no_quartiles"), no_moments))
    quartiles, reach = curve.quantile(_QUARTERS), format_percent(curve.drops.sum())
    source = Note(
        lambda t: (
            f"The quartiles are read off the {curve.method} curve."
            + f" It ends at {reach} {t.with_failure}." * bool(np.isnan(quartiles).any())
        ),
        "quartiles_source",
    )
    return replace(_with_quartiles(summary, quartiles), notes=(source, *curve.notes, no_moments))


def _with_quartiles(summary: Summary, quartiles: Array) -> Summary:
    lower, median, upper = (None if math.isnan(q) else q for q in quartiles.tolist())
    return replace(summary, lower_quartile=lower, median=median, upper_quartile=upper)


def _interpolated_quartiles(sample: Sample) -> Array:
    """What `numpy.quantile` would give if each row were repeated by its count."""
    order = np.argsort(sample.lower)
    so_far, place = np.cumsum(sample.count[order]), _QUARTERS * (sample.n - 1)
    rows = np.searchsorted(so_far, [np.floor(place), np.ceil(place)], side="right")
    below, above = sample.lower[order[rows]]
    return below + (above - below) * (place % 1)


def _with_moments(summary: Summary, time: Array, count: Array) -> Summary:
    if time.min() == time.max():
        note = Note(
            lambda t: (
                f"Every {t.lifetime} is the same, so there is no spread or shape to describe."
            ),
            "no_spread",
        )
        return replace(summary, mean=float(time[0]), notes=(note,))
    # In units of the longest time, so that fourth powers neither overflow nor vanish.
    unit = float(time.max())
    mean = float(np.average(time / unit, weights=count))
    gap = time / unit - mean
    square = gap * gap
    m2, m3, m4 = (float(np.average(square * v, weights=count)) for v in (1, gap, square))
    sd = unit * math.sqrt(m2 * summary.n / (summary.n - 1))
    return replace(summary, mean=unit * mean, sd=sd, skewness=m3 / m2**1.5, kurtosis=m4 / m2**2)
