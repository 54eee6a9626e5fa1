"""Dates, as seconds since 1970."""

from collections.abc import Sequence
from contextlib import suppress
from datetime import UTC, datetime

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from lifetimes_core.arrays import Array
from lifetimes_core.errors import DataError
from lifetimes_core.reading.cells import DATE, MONTH_FORMS, matching, month_number
from lifetimes_core.reading.findings import Findings, quoted
from lifetimes_core.reading.numbers import numeric_part, seconds_of
from lifetimes_core.reading.options import AmbiguousFileError
from lifetimes_core.reading.table import Column

# As in spreadsheets and C: 69 is 1969, and 68 is 2068.
_CENTURY_TURNS_AT = 69


class _Written:
    """The three fields of each distinct date in a column, before their order is known."""

    def __init__(self, column: Column) -> None:
        self.column = column
        coded = column.cells.dictionary_encode()
        self.rows, self.texts = np.asarray(coded.indices), coded.dictionary
        spaced = pc.replace_substring_regex(self.texts, r"^(\d{4})(\d\d)(\d\d)$", r"\1-\2-\3")
        self.months_only = matching(spaced, "|".join(MONTH_FORMS))
        for form, first_day in MONTH_FORMS.items() if self.months_only.any() else ():
            spaced = pc.replace_substring_regex(spaced, f"^{form}$", first_day)
        parts = pc.extract_regex(spaced, f"^{DATE}$")
        (self.a, a_named), (self.b, b_named) = (self._field(parts, name) for name in "ab")
        self.c = numeric_part(parts, "c")
        joined = np.asarray(pc.equal(parts.field("gap"), "").fill_null(True))
        self.readable = np.asarray(parts.is_valid()) & (~joined | a_named | b_named)
        self.year_first = self.a > 31
        self.month_first = a_named
        self.open = self.readable & ~(self.year_first | a_named | b_named)
        self.seconds = self._time_of_day(parts)

    @staticmethod
    def _field(parts: pa.StructArray, name: str) -> tuple[Array, Array]:
        coded = parts.field(name).fill_null("").dictionary_encode()
        words = coded.dictionary.to_pylist()
        numbers = np.array([int(w) if w.isdecimal() else month_number(w) for w in words])
        named = np.array([bool(word) and not word.isdecimal() for word in words])
        return numbers[coded.indices], named[coded.indices]

    def _time_of_day(self, parts: pa.StructArray) -> Array:
        hour, seconds = numeric_part(parts, "hour"), seconds_of(parts)
        self.readable &= (seconds <= 86_400) & (numeric_part(parts, "minute") < 60)
        half = parts.field("half").fill_null("")
        seconds += 43_200 * (matching(half, "(?i)pm") & (hour < 12))
        seconds -= 43_200 * (matching(half, "(?i)am") & (hour == 12))
        zones = parts.field("zone").fill_null("").dictionary_encode()
        offsets = np.array([_zone_seconds(zone) for zone in zones.dictionary.to_pylist()])
        return seconds - offsets[zones.indices]

    def moments(self, day_first: bool, found: Findings) -> Array:
        month_first = self.month_first | (self.open & (not day_first))
        year = np.where(self.year_first, self.a, self.c).astype(int)
        month = np.where(month_first, self.a, self.b)
        day = np.select([self.year_first, month_first], [self.c, self.b], self.a).astype(int)
        short = self.readable & (year < 100)
        if short.any():
            found.note(
                "Two-digit years were taken as 1969 to 2068, and as last in the date.",
                "date_format",
            )
        if self.months_only.any():
            found.note("A month with no day was taken as its first day.", "date_format")
        year += short * np.where(year < _CENTURY_TURNS_AT, 2000, 1900)
        months = (12 * (year - 1970) + month - 1).astype("datetime64[M]")
        days = months.astype("datetime64[D]") + (day - 1)
        real = self.readable & (month >= 1) & (month <= 12) & (days.astype(months.dtype) == months)
        self.column.refuse(~real[self.rows] & ~self.column.missing, "is not a date")
        # Databases write 9999-12-31 and the like for "not yet".
        stand_in = real & ((year > 2900) | (year < 1000))
        self.column.refuse(stand_in[self.rows], "is not a real date; leave the cell empty")
        return np.where(real, 86_400.0 * days.astype(int) + self.seconds, np.nan)[self.rows]


def _zone_seconds(zone: str) -> int:
    digits = zone[1:].replace(":", "").ljust(4, "0")
    return (-60 if zone.startswith("-") else 60) * (60 * int(digits[:2]) + int(digits[2:]))


def read_dates(columns: Sequence[Column], found: Findings) -> list[Array]:
    """The columns' dates, NaN where missing. All share one order of day and month."""
    with suppress(pa.ArrowInvalid):
        return [_standard_dates(column) for column in columns]
    written = [_Written(column) for column in columns]
    day_first = found.options.day_first
    if any(dates.open.any() for dates in written):
        if day_first is None:
            day_first = _order(written)
        found.settled["day_first"] = day_first
        found.note(
            f"Dates were read with the {'day' if day_first else 'month'} first.", "date_format"
        )
    return [dates.moments(bool(day_first), found) for dates in written]


def _standard_dates(column: Column) -> Array:
    """Arrow reads plain ISO dates many times faster, and raises ArrowInvalid at any other."""
    if not matching(column.cells, r"[12][0-8]\d\d-.*|19\d\d-.*")[~column.missing].all():
        raise pa.ArrowInvalid
    moments = pc.cast(pc.if_else(column.missing, None, column.cells), pa.timestamp("s"))
    return np.where(column.missing, np.nan, np.asarray(moments.cast(pa.int64()).fill_null(0)))


def _order(written: Sequence[_Written]) -> bool:
    days_first = sum(int((dates.open & (dates.a > 12)).sum()) for dates in written)
    months_first = sum(int((dates.open & (dates.b > 12)).sum()) for dates in written)
    if days_first or months_first:
        return days_first >= months_first
    for dates in written:
        if (differs := dates.open & (dates.a != dates.b)).any():
            index = int(differs.argmax())
            line = dates.column.grid.lines[(dates.rows == index).argmax()]
            raise AmbiguousFileError(
                f"Does {quoted(dates.texts[index].as_py())} in line {line} have the day or the "
                "month first? No date in the file settles it.",
                "day_first",
                {True: "day first", False: "month first"},
            )
    return True


def moment_of(text: str) -> float:
    try:
        moment = datetime.fromisoformat(str(text).strip())
    except ValueError:
        raise DataError(f"{quoted(text)} is not a date written as YYYY-MM-DD.") from None
    return moment.replace(tzinfo=moment.tzinfo or UTC).timestamp()
