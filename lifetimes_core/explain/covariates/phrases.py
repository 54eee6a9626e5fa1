"""Intervals as they read in a sentence or a cell."""

import math
from collections.abc import Callable, Mapping

import pandas as pd

from lifetimes_core.formatting import UNKNOWN_UNIT, format_interval, format_level, format_number
from lifetimes_core.inference.questions import Interval


def short(value: float) -> str:
    return format_number(value, 3)


def ratio(value: float) -> str:
    """With the digits that tell it from 1."""
    gap = abs(value - 1)
    return format_number(
        value, 3 if not 0 < gap < 0.01 else min(6, 2 - math.floor(math.log10(gap)))
    )


def bracket(ends: Interval, level: float, show: Callable[[float], str] = short) -> str:
    """' (95% interval 1.2 to 1.9)'."""
    text = format_interval(ends.lower, ends.upper, show=show)
    return f" ({format_level(level)} interval {text})" if text else ""


def in_unit(heading: str, unit: str | None) -> str:
    return f"{heading} ({unit})" if unit and unit != UNKNOWN_UNIT else heading


def interval_columns(heading: str, ends: Interval, level: float) -> dict[str, float]:
    names = heading, f"Lower {format_level(level)}", f"Upper {format_level(level)}"
    return dict(zip(names, map(float, ends), strict=True))


def table_of(rows: Mapping[str, Mapping[str, object]], heading: str) -> pd.DataFrame:
    """Rows by their label, which becomes the first column."""
    return pd.DataFrame([{heading: label, **row} for label, row in rows.items()])
