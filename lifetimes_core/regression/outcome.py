"""Columns that record how a lifetime ended, and so cannot explain it."""

import re

import numpy as np
import pandas as pd

from lifetimes_core.arrays import Array
from lifetimes_core.errors import DataError
from lifetimes_core.regression.terms import coded
from lifetimes_core.samples.sample import Sample

_OUTCOME_NAME = re.compile(r"mode|cause|reason|status|event|outcome|cens|fail|dea[dt]|died", re.I)
_RUNNING_NAME = re.compile(r"cens|susp|surviv|alive|running", re.I)
# With fewer units on a side than this, a clean split can be luck.
_ENOUGH_UNITS = 5


class OutcomeError(DataError):
    """A column is the outcome under another name. `has_modes` if it tells failures apart."""

    def __init__(self, message: str, column: str = "", has_modes: bool = False) -> None:
        super().__init__(message)
        self.column, self.has_modes = column, has_modes


def refuse_outcome(sample: Sample, name: str, column: pd.Series, values: Array) -> None:
    """Raise if the column is the time, or has a value of its own for the units still running.

    `values` are its numbers, or the codes of its levels.
    """
    running = sample.is_right_censored
    if values.dtype.kind == "f" and _is_the_time(sample, values):
        raise OutcomeError(
            f"“{name}” is the lifetime itself, perhaps in another unit, so it cannot explain the "
            "lifetimes. Leave it out.",
            name,
        )
    first = running.argmax()
    alike = np.isnan(values) if np.isnan(values[first]) else values == values[first]
    if (alike != running).any() or running.all() or not running.any():
        return
    codes, levels = coded(column)
    label = levels[codes[first]] if codes[first] >= 0 else None
    named = label is None or _OUTCOME_NAME.search(name) or _RUNNING_NAME.search(label)
    if not (named or _splits_by_fate(sample, running)):
        return
    kinds = len(levels) - (label is not None)
    has_modes = 2 <= kinds <= max(2, np.count_nonzero(~running) / 2)
    advice = "To tell its kinds of failure apart, use it as the failure mode on the Fit page."
    raise OutcomeError(
        f"“{name}” records how each lifetime ended: it is {f'“{label}”' if label else 'empty'} for "
        "every unit still running and for no other. That is not known at the start, so it can be "
        f"neither a group nor a covariate. {advice if has_modes else 'Leave it out.'}",
        name,
        has_modes,
    )


def _is_the_time(sample: Sample, values: Array) -> bool:
    # A look at two rows settles nearly every column.
    (a, b), (s, t) = values[[0, -1]].tolist(), sample.lower[[0, -1]].tolist()
    if abs(a * t - b * s) > 1e-3 * abs(a * t):
        return False
    known = np.isfinite(values) & (sample.lower > 0)
    ratio = values[known] / sample.lower[known]
    if len(ratio) < _ENOUGH_UNITS or not np.ptp(ratio) < 1e-3 * abs(ratio[0]):
        return False
    return len(np.unique(values[known])) >= _ENOUGH_UNITS


def _splits_by_fate(sample: Sample, running: Array) -> bool:
    """A real group with no failures outlasts the rest. These left amid the others' failures."""
    failures = sample.upper[~running]
    left_early = sample.count[running & (sample.lower < failures.max())].sum()
    return bool(min(left_early, sample.n_events) >= _ENOUGH_UNITS)
