"""A table's cells: plain Python values for files, and short text for readers."""

from functools import partial
from numbers import Integral, Real
from typing import TypeAlias

import numpy as np
import pandas as pd

from lifetimes_core.formatting import SIGNIFICANCE_LEVELS, format_number, format_pvalue

Cell: TypeAlias = str | int | float | bool | None

_PRINTED_P = ("Textbook KS p", "Bootstrap KS p")
# What matters in these is the difference between rows, so they keep their decimals.
_DECIMALS = {
    **dict.fromkeys(["AIC", "AICc", "BIC", "HQIC", "ΔAIC"], 2),
    **dict.fromkeys(["−ℓ", "Weight", "Weight in the average", "Share of the support"], 3),
    **dict.fromkeys(["KS", "W*", "A*", *_PRINTED_P], 4),
    "Ratio a": 6,
}


def plain_cell(value: object) -> Cell:
    """None if missing. Whatever is not a number or a truth value becomes text."""
    if pd.api.types.is_scalar(value) and pd.isna(value):
        return None
    if isinstance(value, bool | np.bool_):
        return bool(value)
    if isinstance(value, Integral):
        return int(value)
    return float(value) if isinstance(value, Real) else str(value)


def plain_rows(table: pd.DataFrame) -> tuple[list[str], list[list[Cell]]]:
    """The headings and the rows. An index comes first if it has a name or is not row numbers."""
    index = table.index
    with_index = any(index.names) or not pd.api.types.is_integer_dtype(index)
    levels = [index.get_level_values(i) for i in range(index.nlevels * with_index)]
    names = [level.name for level in levels] + list(table.columns)
    columns = [*levels, *(column for _, column in table.items())]
    rows = [[plain_cell(value) for value in row] for row in zip(*columns, strict=True)]
    return [_heading(name) for name in names], rows


def _heading(name: object) -> str:
    parts = name if isinstance(name, tuple) else [name]
    return " ".join(str(part) for part in parts if part not in (None, ""))


def cell_text(value: object, heading: str = "", digits: int = 4) -> str:
    """The cell as people read it, rounded to suit the column under this heading."""
    cell = plain_cell(value)
    if isinstance(cell, bool):
        return "yes" if cell else "no"
    if isinstance(cell, str):
        return cell
    if isinstance(cell, int):
        return f"{cell:,}".replace("-", "−")
    if "p-value" in heading:
        return format_pvalue(cell, "")
    if cell is not None and heading in _DECIMALS and abs(cell) < 1e8:
        text = f"{cell:z,.{_DECIMALS[heading]}f}".replace("-", "−")
        # As papers print them, unless a p-value would read as 0 or as a level of significance.
        misleads = heading in _PRINTED_P and float(text) in (0, *SIGNIFICANCE_LEVELS)
        return format_pvalue(cell, "") if misleads else text
    # Neighbouring times of the data must not read as one.
    return format_number(cell, 7 if heading == "Observed time" else digits)


def digits_of(table: pd.DataFrame) -> int:
    """Exact figures deserve more significant digits than estimates, and a table may say so."""
    return int(table.attrs.get("digits", 4))


def readable_rows(table: pd.DataFrame) -> tuple[list[str], list[list[str]], list[bool]]:
    """The headings, the rows as text, and for each column whether it holds only numbers."""
    headings, rows = plain_rows(table)
    written = partial(cell_text, digits=digits_of(table))
    texts = [list(map(written, row, headings)) for row in rows]
    numeric = [
        not any(isinstance(row[i], str | bool) for row in rows) for i in range(len(headings))
    ]
    return headings, texts, numeric
