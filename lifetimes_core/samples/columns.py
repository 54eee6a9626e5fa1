"""Turning what a caller gives into checked columns of one length, naming the row of any fault."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from lifetimes_core.arrays import Array
from lifetimes_core.errors import DataError
from lifetimes_core.formatting import counted, listed

_MOST_UNITS = 2**53


class Columns:
    """`lines` gives the rows' line numbers, for messages."""

    def __init__(self, lines: ArrayLike | None) -> None:
        self.lines = None if lines is None else np.asarray(lines)
        self.size: int | None = None

    def name(self, mask: Array) -> str:
        where = np.flatnonzero(mask)
        word, numbers = ("row", where + 1) if self.lines is None else ("line", self.lines[where])
        return f"{word}{'s' if len(where) > 1 else ''} {listed(numbers)}"

    def refuse(self, bad: Array, values: Array, what: str, fault: str) -> None:
        if not bad.any():
            return
        first = np.arange(len(bad)) == bad.argmax()
        value = values[first].tolist()[0]
        shown = "" if value != value else f" ({value:g})" if type(value) is float else f" {value!r}"
        others = f" So also in {self.name(bad & ~first)}." if bad.sum() > 1 else ""
        raise DataError(f"The {what}{shown} in {self.name(first)} {fault}.{others}")

    def column(self, values: Array, what: str) -> Array:
        if values.ndim != 1:
            raise DataError(f"Give the {what} as one flat list, with a value for each row.")
        if self.size is None:
            self.size = len(values)
        if self.size == 0:
            raise DataError("There are no lifetimes: the data are empty.")
        if len(values) != self.size:
            raise DataError(
                f"There are {counted(self.size, 'time')} but {len(values):,} of the {what}."
            )
        return values

    def numbers(self, values: Any, what: str) -> Array:
        if getattr(getattr(values, "dtype", None), "kind", "") in ("m", "M"):
            raise DataError(f"The {what} holds dates or time spans. Give numbers in one unit.")
        try:
            numbers = self.column(np.array(values, dtype=float), what)
        except DataError:
            raise
        except (TypeError, ValueError):
            cells = self.column(np.array(values, dtype=object), what)
            self.refuse(~np.vectorize(_is_number)(cells), cells, what, "is not a number")
            raise
        self.refuse(np.isnan(numbers) | np.ma.getmask(values), numbers, what, "is missing")
        return numbers

    def times(self, values: ArrayLike, what: str) -> Array:
        times = self.numbers(values, what)
        self.refuse(times < 0, times, what, "is negative")
        self.refuse(np.isinf(times), times, what, "is infinite")
        return times

    def counts(self, values: ArrayLike | None) -> Array:
        """Integers, unless some are fractions."""
        if values is None:
            return np.ones(self.size or 0, dtype=np.int64)
        counts = self.times(values, "count")
        self.refuse(np.cumsum(counts) > _MOST_UNITS, counts, "count", "is too large to add up")
        return counts.astype(np.int64) if (counts == np.round(counts)).all() else counts

    def labels(self, values: Any, what: str) -> tuple[Array, Array]:
        """The values as text, and which of them are missing."""
        labels = self.column(np.asarray(values).astype(str), what)
        missing = (labels == "") | np.ma.getmask(values)
        if getattr(getattr(values, "dtype", None), "kind", "") not in ("U", "i", "b"):
            from pandas import isna

            missing |= isna(np.asarray(values, dtype=object))
        return labels, missing


def _is_number(cell: Any) -> bool:
    try:
        float(cell)
    except (TypeError, ValueError):
        return False
    return True
