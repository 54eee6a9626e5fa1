"""Samples that a likelihood can be fitted to, though they show next to nothing."""

import numpy as np

from lifetimes_core.formatting import counted, format_percent
from lifetimes_core.notes import Note
from lifetimes_core.samples.sample import Sample

_FEWEST_SEEN_ALIVE = 5
_LEAST_WATCHED = 0.25


def too_little_known(sample: Sample) -> Note | None:
    """Why every life and shape would be the model's invention, or None if it would not."""
    alive = sample.count[sample.lower > 0].sum().item()
    if alive < min(_FEWEST_SEEN_ALIVE, sample.n_events / 3):
        return Note(
            lambda t: (
                f"All but {counted(alive, t.unit)} had {t.failed} when first seen, so the data "
                "hardly show how long any last."
            ),
            "too_little_known",
            "warning",
        )
    if sample.entry is not None and (watched := _share_watched(sample)) < _LEAST_WATCHED:
        return Note(
            lambda t: (
                f"The {t.units} were watched for only {format_percent(watched, 2)} of the "
                f"{t.age}s from the first entry to the last exit. Check the entry times."
            ),
            "too_little_known",
            "warning",
        )
    return None


def _share_watched(sample: Sample) -> float:
    assert sample.entry is not None
    order = np.argsort(sample.entry)
    entry, reached = sample.entry[order], np.maximum.accumulate(sample.time[order])
    gaps, span = np.maximum(entry[1:] - reached[:-1], 0).sum(), reached[-1] - entry[0]
    return float(1 - gaps / span) if span > 0 else 1.0
