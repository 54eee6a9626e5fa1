"""Which row holds the column names, and where the data start."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import takewhile

import numpy as np

from lifetimes_core.errors import DataError
from lifetimes_core.reading.cells import is_comment, is_missing, is_text, is_value
from lifetimes_core.reading.files.separators import RUNS, is_prose, joined_units
from lifetimes_core.reading.table import Grid
from lifetimes_core.reading.vocabulary import UNIT, Name

Row = list[str]
RULE = r"[-=_+:*~ |]{3,}"
# A number with a slip in it, such as 1O or ~12.
_MISTYPED = r"[-+<>~.,]?\d\S*$"


@dataclass(frozen=True)
class Shape:
    """What a row of data looks like: its usual width, and where it has numbers or dates."""

    separator: str
    width: int
    value_places: tuple[int, ...]

    @classmethod
    def of(cls, top: Sequence[Row], separator: str) -> "Shape":
        data = [row for row in top if any(map(is_value, row)) and not is_comment(row[0])]
        data = data[len(data) // 3 :] if len(data) > 12 else data
        widths = Counter(map(len, data or top))
        width = max(widths, key=lambda size: (widths[size], size))
        columns = zip(*(row for row in data if len(row) == width), strict=True)
        places = [
            place
            for place, column in enumerate(columns)
            if 0 < sum(map(is_value, column)) >= sum(map(is_text, column))
        ]
        return cls(separator, width, tuple(places))

    def _at_value_places(self, row: Row) -> list[str]:
        return [row[place] for place in self.value_places if place < len(row)]

    def values_in(self, row: Row) -> int:
        return sum(map(is_value, self._at_value_places(row)))

    def texts_in(self, row: Row) -> int:
        return sum(map(is_text, self._at_value_places(row)))

    def fits(self, row: Row) -> bool:
        if self.separator in RUNS and len(row) != self.width:
            return False
        return self.values_in(row) > self.texts_in(row) and not is_comment(row[0])


def names_in(row: Row, shape: Shape) -> Row:
    if is_comment(row[0]) or (row[0] == "#" and len(row) > shape.width):
        first = row[0].lstrip("#/% ")
        row = [first, *row[1:]] if first else row[1:]
    return joined_units(row) if shape.separator == "space" and len(row) != shape.width else row


def header_index(grid: Grid, top: list[Row], shape: Shape, line: int | None) -> int | None:
    if line == 0:
        return None
    if line is not None:
        if line not in grid.lines:
            raise DataError(f"Line {line} is empty or absent, so it cannot hold the column names.")
        return int(np.searchsorted(grid.lines, line))
    if not shape.value_places:
        return 0
    if len(top[0]) > 1 and top[0] == ["", *map(str, range(len(top[0]) - 1))]:
        return 0  # pandas numbers the columns that have no names.

    best: tuple[tuple[bool, int], int] | None = None
    settings = plain_rows = 0
    for index, row in enumerate(top):
        if shape.fits(row) and not _opens_with_time(row, shape):
            # "Temperature, 85" above a header looks like data, as does a lone year or date.
            settings += 1
            plain_rows += not is_text(next(filter(None, row)))
            if plain_rows > 2 or settings > 40:
                break
            continue
        names = names_in(row, shape)
        known = sum(Name.of(name[:200]).is_known for name in names if is_text(name))
        if not _could_be_header(names, known, shape) or (settings and not known):
            continue
        if not _leads_to_data(names, top[index + 1 :], shape):
            continue
        rank = (not is_comment(row[0]), min(known, 3))
        if best is None:
            best = rank, index
        elif settings:
            best = (rank, index) if rank > best[0] else best
        elif not _is_units(names):
            # An unknown word right under a known name is more likely a slip in the data.
            apart = grid.lines[index] > grid.lines[best[1]] + 1
            wider = sum(map(bool, names)) > sum(map(bool, top[best[1]]))
            if rank >= best[0] or (rank[0] and (wider or (apart and shape.width == 1))):
                best = rank, index
    return best[1] if best else None


def _opens_with_time(row: Row, shape: Shape) -> bool:
    """As in "time, 2019, 2020", where the other names are numbers."""
    return len(row) == shape.width and shape.texts_in(row[:1]) > 0 and Name.of(row[0]).says_time


def _leads_to_data(names: Row, below: Sequence[Row], shape: Shape) -> bool:
    """Whether the data follow closely enough for the line not to be part of a description."""
    rows = [row for row in below[:30] if not is_comment(row[0])]
    between = list(takewhile(lambda row: not shape.values_in(row), rows))
    wordy = [row for row in between if any(is_text(c) and not re.fullmatch(RULE, c) for c in row)]
    if shape.separator in RUNS and len(names) < shape.width:
        return not between and bool(rows) and shape.fits(rows[0])
    return len(wordy) <= 2 or (shape.width > 1 and all(len(row) == shape.width for row in wordy))


def _could_be_header(names: Row, known: int, shape: Shape) -> bool:
    if all(re.fullmatch(RULE, name) or not is_text(name) for name in names):
        return False
    if shape.separator in RUNS:
        prose = shape.separator == "space" and is_prose(names)
        if prose or len(names) not in (shape.width, shape.width - 1):
            return False
    filled = sum(map(bool, names))
    if filled == 1 and len(shape.value_places) > 1 and (len(names) == 1 or names[0]):
        # A title, unless R has put row names before the one column that it names.
        return shape.width == 2 and len(names) == 1 and len(names[0].split()) == 1 and known > 0
    if shape.values_in(names) and _opens_with_time(names, shape):
        return True
    if shape.values_in(names):
        return (
            known > 0
            and 2 * sum(map(is_text, names)) >= filled
            and shape.texts_in(names) > 0
            and (not any(re.search(r"\d", name) and is_text(name) for name in names) or known > 1)
        )
    if shape.width == 1 and re.match(_MISTYPED, names[0]):
        return False  # A mistyped first number.
    return shape.texts_in(names) > 0 or (len(names) == shape.width - 1 and filled > 0)


def _is_units(row: Row) -> bool:
    return all(
        is_missing(cell) or re.fullmatch(r"[(\[].*[)\]]", cell) or cell.lower() in UNIT | {"s", "d"}
        for cell in row
    ) and any(is_text(cell) and cell not in ("S", "D") for cell in row)


def data_start(top: list[Row], shape: Shape) -> int:
    """Without a header, the data begin at the first row that fits, or at near misses above it."""
    start = next((index for index, row in enumerate(top) if shape.fits(row)), 0)
    while start and not is_comment((row := top[start - 1])[0]):
        mistyped = len(row) == shape.width and re.match(_MISTYPED, row[0])
        valued = shape.values_in(row) and (len(row) == shape.width or not any(map(is_text, row)))
        if not (mistyped or valued or all(map(is_missing, row))) or re.fullmatch(RULE, row[0]):
            break
        start -= 1
    return start


def with_second_line(header: Row, top: list[Row], start: int, shape: Shape) -> tuple[Row, int]:
    """The names with any line of units added, and the row at which the data start."""
    for index, row in enumerate(top[start : start + 3], start):
        if shape.values_in(row):
            break
        if re.fullmatch(RULE, "".join(row)):
            return header, index + 1
    if start < len(top) and _is_units(top[start]):
        if len(top[start]) == len(header):
            units = (unit.strip("()[]") if is_text(unit) else "" for unit in top[start])
            header = [f"{n} ({u})" if u else n for n, u in zip(header, units, strict=True)]
        return header, start + 1
    return header, start
