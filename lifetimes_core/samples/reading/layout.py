"""Finding the table in a grid: its column names, and the rows that are not data."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import takewhile

import numpy as np
import pyarrow as pa

from lifetimes_core.arrays import Array
from lifetimes_core.errors import DataError
from lifetimes_core.formatting import counted
from lifetimes_core.samples.reading import cells as looks
from lifetimes_core.samples.reading.cells import is_comment, is_missing, is_text, is_value
from lifetimes_core.samples.reading.findings import Findings, name_lines
from lifetimes_core.samples.reading.lists import lies_on_its_side
from lifetimes_core.samples.reading.sources import MOST_COLUMNS, MOST_ROWS, too_many_rows
from lifetimes_core.samples.reading.splitting import RUNS, is_prose, joined_units
from lifetimes_core.samples.reading.table import ROWS_TYPE, Grid, Table
from lifetimes_core.samples.reading.vocabulary import STATISTICS, TOTALS, UNIT, Name

Row = list[str]
_TOP = 300
_RULE = r"[-=_+:*~ |]{3,}"


def find_table(grid: Grid, found: Findings) -> Table:
    grid = _without_blank_rows(grid, found)
    if grid.separator == "list":
        return _checked(grid, [], "")
    if len(grid) <= 4 and lies_on_its_side(rows := grid.rows.to_pylist()):
        found.note("Each row of the file was read as a column.")
        turned = pa.array(zip(*rows, strict=True), ROWS_TYPE)
        grid = Grid(turned, np.full(len(turned), grid.lines[0]), grid.separator)
    if grid.reaches.max() > MOST_COLUMNS:
        raise DataError(f"The table has more than {MOST_COLUMNS:,} columns, which is the limit.")

    top: list[Row] = grid.rows[: max(30, min(_TOP, 30_000 // grid.widths.max()))].to_pylist()
    shape = _Shape.of(top, grid.separator)
    at = _header_index(grid, top, shape, found.options.header_line)
    found.settled["header_line"] = 0 if at is None else int(grid.lines[at])
    if at is None:
        header: Row = []
        start = 0 if found.options.header_line == 0 and shape.fits(top[0]) else _start(top, shape)
    else:
        header = _names(grid.rows[at].as_py(), shape)
        header, start = _with_second_line(header, top, at + 1, shape)
    above = [index for index in range(start) if index != at]
    found.note_lines("Skipped as text above the data", grid.lines[above])
    preamble = "\n".join(" ".join(top[index]) for index in above if index < len(top))

    body = _without_other_rows(grid.take(np.arange(len(grid)) >= start), header, shape, found)
    return _checked(body, _aligned_with(header, body, shape) if len(body) else [], preamble)


def _checked(body: Grid, header: Row, preamble: str) -> Table:
    if len(body) > MOST_ROWS:
        raise too_many_rows()
    if not len(body):
        raise DataError("There are no lifetimes: the file has no rows of numbers.")
    return Table.named(body, header, preamble)


def _without_blank_rows(grid: Grid, found: Findings) -> Grid:
    filled = grid.filled_counts > 0
    beyond = grid.lines > (found.options.last_line or np.inf)
    found.note_lines("Skipped as below the last line asked for", grid.lines[filled & beyond])
    kept = grid.take(filled & ~beyond)
    if not len(kept):
        raise DataError("There are no lifetimes: the file or sheet is empty.")
    within = (grid.lines > kept.lines[0]) & (grid.lines < kept.lines[-1])
    found.note_lines("Skipped as empty", grid.lines[~filled & within])
    return kept


@dataclass(frozen=True)
class _Shape:
    """What a row of data looks like: its usual width, and where it has numbers or dates."""

    separator: str
    width: int
    value_places: tuple[int, ...]

    @classmethod
    def of(cls, top: Sequence[Row], separator: str) -> "_Shape":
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


def _names(row: Row, shape: _Shape) -> Row:
    if is_comment(row[0]) or (row[0] == "#" and len(row) > shape.width):
        first = row[0].lstrip("#/% ")
        row = [first, *row[1:]] if first else row[1:]
    return joined_units(row) if shape.separator == "space" and len(row) != shape.width else row


def _header_index(grid: Grid, top: list[Row], shape: _Shape, line: int | None) -> int | None:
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
        if shape.fits(row):
            # "Temperature, 85" above a header looks like data, as does a lone year or date.
            settings += 1
            plain_rows += not is_text(next(filter(None, row)))
            if plain_rows > 2 or settings > 40:
                break
            continue
        names = _names(row, shape)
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


def _leads_to_data(names: Row, below: Sequence[Row], shape: _Shape) -> bool:
    """Whether the data follow closely enough for the line not to be part of a description."""
    rows = [row for row in below[:30] if not is_comment(row[0])]
    between = list(takewhile(lambda row: not shape.values_in(row), rows))
    wordy = [row for row in between if any(is_text(c) and not re.fullmatch(_RULE, c) for c in row)]
    if shape.separator in RUNS and len(names) < shape.width:
        return not between and bool(rows) and shape.fits(rows[0])
    return len(wordy) <= 2 or (shape.width > 1 and all(len(row) == shape.width for row in wordy))


def _could_be_header(names: Row, known: int, shape: _Shape) -> bool:
    if all(re.fullmatch(_RULE, name) or not is_text(name) for name in names):
        return False
    if shape.separator in RUNS:
        prose = shape.separator == "space" and is_prose(names)
        if prose or len(names) not in (shape.width, shape.width - 1):
            return False
    filled = sum(map(bool, names))
    if filled == 1 and len(shape.value_places) > 1 and (len(names) == 1 or names[0]):
        # A title, unless R has put row names before the one column that it names.
        return shape.width == 2 and len(names) == 1 and len(names[0].split()) == 1 and known > 0
    if shape.values_in(names):
        return (
            known > 0
            and 2 * sum(map(is_text, names)) >= filled
            and shape.texts_in(names) > 0
            and (not any(re.search(r"\d", name) and is_text(name) for name in names) or known > 1)
        )
    if shape.width == 1 and re.match(r"[-+<>~.,]?\d\S*$", names[0]):
        return False  # A mistyped first number.
    return shape.texts_in(names) > 0 or (len(names) == shape.width - 1 and filled > 0)


def _is_units(row: Row) -> bool:
    return all(
        is_missing(cell) or re.fullmatch(r"[(\[].*[)\]]", cell) or cell.lower() in UNIT | {"s", "d"}
        for cell in row
    ) and any(is_text(cell) and cell not in ("S", "D") for cell in row)


def _start(top: list[Row], shape: _Shape) -> int:
    """Without a header, the data begin at the first row that fits, or at near misses above it."""
    start = next((index for index, row in enumerate(top) if shape.fits(row)), 0)
    while start and not is_comment((row := top[start - 1])[0]):
        mistyped = len(row) == shape.width and re.match(r"[-+<>~.,]?\d\S*$", row[0])
        valued = shape.values_in(row) and (len(row) == shape.width or not any(map(is_text, row)))
        if not (mistyped or valued or all(map(is_missing, row))) or re.fullmatch(_RULE, row[0]):
            break
        start -= 1
    return start


def _with_second_line(header: Row, top: list[Row], start: int, shape: _Shape) -> tuple[Row, int]:
    """The names with any line of units added, and the row at which the data start."""
    for index, row in enumerate(top[start : start + 3], start):
        if shape.values_in(row):
            break
        if re.fullmatch(_RULE, "".join(row)):
            return header, index + 1
    if start < len(top) and _is_units(top[start]):
        if len(top[start]) == len(header):
            units = (unit.strip("()[]") if is_text(unit) else "" for unit in top[start])
            header = [f"{n} ({u})" if u else n for n, u in zip(header, units, strict=True)]
        return header, start + 1
    return header, start


def _without_other_rows(body: Grid, header: Row, shape: _Shape, found: Findings) -> Grid:
    if not len(body):
        return body
    first = body.first_cells
    kinds: dict[str, Array] = {}

    def rows_where(pattern: str, test: object) -> Array:
        chosen = looks.matching(first, pattern)
        where = np.flatnonzero(chosen)
        chosen[where] = [test(row) for row in body.rows.take(where).to_pylist()]  # type: ignore[operator]
        return chosen

    usual = np.median(body.filled_counts)

    def is_subtotal(row: Row) -> bool:
        return shape.texts_in(row) > 0 or sum(map(bool, row)) < usual

    def is_remark(row: Row) -> bool:
        return is_comment(row[0]) or (row[0] == "#" and not shape.fits(row))

    opening = re.sub(r"([!-/:-@\[-`{-~])", r"\\\1", next(filter(None, header), "\0"))
    kinds["comments"] = rows_where(r"(?s)(?:#|//|%).*", is_remark)
    kinds["ruled lines"] = rows_where(_RULE, lambda row: not any(map(str.isalnum, "".join(row))))
    kinds["a repeat of the column names"] = rows_where(opening, lambda row: row == header)
    kinds["totals or statistics"] = rows_where(rf"(?:.* )?{TOTALS}(?:[ :=(].*)?", is_subtotal)
    kinds["text below the data"] = np.zeros(len(body), bool)
    if found.options.last_line is None:
        other = np.logical_or.reduce(list(kinds.values()))
        for index in np.flatnonzero(~other)[:0:-1][:40]:
            kind = _footer_kind(body, int(index), shape)
            if kind is None:
                break
            kinds[kind][index] = True
    for kind, rows in kinds.items():
        found.note_lines(f"Skipped as {kind}", body.lines[rows])
    return body.take(~np.logical_or.reduce(list(kinds.values())))


def _footer_kind(body: Grid, index: int, shape: _Shape) -> str | None:
    row = body.rows[index].as_py()
    filled = list(filter(None, row))
    summary = re.compile(rf"(?:{TOTALS}(?:[ :=(].*)?|{STATISTICS}(?:\.|:| ?[=(:].*| [\d.,]+)?)")
    for place, cell in enumerate(row):
        # A label that other rows have too, such as a load of "max", is data.
        if summary.fullmatch(cell) and (len(cell) > 1 or shape.texts_in(row[: place + 1])):
            if body.cells_at(place).index(cell).as_py() == index and any(
                map(is_value, [*row, "0"][: len(row) + (len(filled) == 1)])
            ):
                return "totals or statistics"
    if shape.fits(row) or not is_text(filled[0]) or re.match(r"[-+<>~.,]?\d\S*( \S+)?$", filled[0]):
        return None
    set_apart = body.lines[index] > body.lines[index - 1] + 1
    sentence = len(" ".join(filled).split()) > max(2, shape.width) or ":" in filled[0]
    alone = len(filled) == 1 and len(shape.value_places) > 1
    if (set_apart or sentence or alone) and (len(row) != shape.width or not shape.values_in(row)):
        return "text below the data"
    return None


def _aligned_with(header: Row, body: Grid, shape: _Shape) -> Row:
    """The names in the places of their columns. A row with too many cells is never cut short."""
    if header and len(header) == shape.width - 1 and (body.widths == shape.width).all():
        labels = body.cells_at(0, slice(1000)).to_pylist()
        distinct = len(set(labels)) == len(labels)
        numbered = looks.count_up(labels) or (
            body.separator != "comma" and "".join(labels).isdigit()
        )
        if (
            body.reaches.max() == shape.width
            and distinct
            and (numbered or all(map(is_text, labels)))
        ):
            return ["", *header]  # R writes no name above its row names.
    if body.separator in ("workbook", "aligned"):
        return header
    width = len(header) or shape.width
    wrong = body.widths != width if body.separator in RUNS else body.reaches > width
    if wrong.any():
        index = int(wrong.argmax())
        size = int((body.widths if body.separator in RUNS else body.reaches)[index])
        others = body.lines[wrong][1:]
        hint = " A decimal or thousands comma needs quotes." if body.separator == "comma" else ""
        raise DataError(
            f"Line {body.lines[index]} has {counted(size, 'value')} where "
            f"{'the column names are' if header else 'other lines have'} {width}, so it is not "
            f"clear which is which.{hint}"
            + (f" So also {name_lines(others)}." if len(others) else "")
        )
    return header
