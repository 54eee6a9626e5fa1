"""Cells as the file has them (a Grid), and as named columns (a Table).

Cells stay in Arrow arrays: a million rows of Python strings would not fit the memory limit.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from lifetimes_core.arrays import Array
from lifetimes_core.caching import cached_property
from lifetimes_core.errors import DataError, unknown_name
from lifetimes_core.reading import cells as looks
from lifetimes_core.reading.findings import name_lines, quoted
from lifetimes_core.reading.vocabulary import Name

ROWS_TYPE = pa.list_(pa.string())
# Columns as titles with their cells.
Cells = list[tuple[str, pa.Array]]
_EXAMPLES, TOP = 200, 2000
_MISSING = pa.array(sorted(looks.MISSING))


@dataclass(frozen=True)
class Grid:
    """Rows of trimmed cells, of any lengths, with the line on which each begins."""

    rows: pa.ListArray
    lines: Array
    # One of SEPARATORS, or "workbook", "list" or "columns".
    separator: str
    # The labelled blocks that the rows are in, if there are any.
    blocks: Any = None

    @classmethod
    def tidy(cls, rows: pa.ListArray, lines: Array, separator: str) -> "Grid":
        cells = pc.utf8_trim_whitespace(rows.values)
        # Spreadsheets guard text with ="12" or '12, and some programs quote with apostrophes.
        if pc.any(pc.or_(pc.starts_with(cells, "'"), pc.starts_with(cells, '="'))).as_py():
            cells = pc.replace_substring_regex(cells, """^(?:="(.*)"|'(.*?)'?)$""", r"\1\2")
        return cls(pa.ListArray.from_arrays(rows.offsets, cells), lines, separator)

    def __len__(self) -> int:
        return len(self.lines)

    def take(self, rows: Array) -> "Grid":
        if rows.dtype == bool and rows.all():
            return self
        where = np.flatnonzero(rows) if rows.dtype == bool else rows
        return replace(self, rows=self.rows.take(where), lines=self.lines[where])

    @cached_property
    def top(self) -> "Grid":
        """Enough rows to see a pattern in."""
        return self if len(self) <= TOP else self.take(np.arange(TOP))

    @cached_property
    def _offsets(self) -> Array:
        return np.asarray(self.rows.offsets)

    @cached_property
    def widths(self) -> Array:
        return np.diff(self._offsets)

    @cached_property
    def _filled(self) -> Array:
        """Where the cells that are not empty are, among all cells."""
        return np.flatnonzero(np.asarray(pc.not_equal(self.rows.values, ""))).astype(np.int32)

    @cached_property
    def _filled_before(self) -> Array:
        if len(self._filled) == len(self.rows.values):
            return self._offsets
        return np.searchsorted(self._filled, self._offsets)

    @property
    def filled_counts(self) -> Array:
        return np.diff(self._filled_before)

    @property
    def reaches(self) -> Array:
        """How far each row's last filled cell is. Needs rows that are not empty."""
        return self._filled[self._filled_before[1:] - 1] - self._offsets[:-1] + 1

    @property
    def first_cells(self) -> pa.Array:
        """Each row's first filled cell. Needs rows that are not empty."""
        return self.rows.values.take(self._filled[self._filled_before[:-1]])

    def filled_positions(self) -> Array:
        """The columns that have anything in them."""
        positions = self._filled - np.repeat(self._offsets[:-1], self.filled_counts)
        return np.flatnonzero(np.bincount(positions))

    def cells_at(self, position: int, rows: Array | slice = slice(None)) -> pa.Array:
        starts, short = self._offsets[:-1][rows], self.widths[rows] <= position
        return self.rows.values.take(pa.array(starts + position, mask=short)).fill_null("")


@dataclass(frozen=True, eq=False)
class Column:
    title: str
    name: Name
    grid: Grid
    position: int

    def __str__(self) -> str:
        return quoted(self.title)

    @cached_property
    def cells(self) -> pa.Array:
        return self.grid.cells_at(self.position)

    @cached_property
    def missing(self) -> Array:
        return np.asarray(pc.is_in(pc.ascii_lower(self.cells), _MISSING))

    @cached_property
    def places(self) -> Array:
        """For each row, the number of its value among the distinct ones."""
        return np.asarray(self.cells.dictionary_encode().indices)

    def head(self, size: int) -> list[str]:
        return self.grid.cells_at(self.position, slice(size)).to_pylist()

    @cached_property
    def examples(self) -> list[str]:
        """Cells that are not missing, from all along the column."""
        present = self.cells.filter(~self.missing) if self.missing.any() else self.cells
        spread = np.linspace(0, len(present) - 1, min(len(present), _EXAMPLES)).round()
        return present.take(spread.astype(int)).to_pylist()

    def _mostly(self, test: Callable[[str], bool]) -> bool:
        return 2 * sum(map(test, self.examples)) > len(self.examples)

    @cached_property
    def holds_numbers(self) -> bool:
        return self._mostly(lambda cell: looks.is_amount(cell) or looks.is_clock(cell))

    @cached_property
    def holds_dates(self) -> bool:
        compact = r"(19|20)\d\d(0[1-9]|1[0-2])(0[1-9]|[12]\d|3[01])"
        return self._mostly(looks.is_date) or bool(
            self.examples and looks.matching(pa.array(self.examples), compact).all()
        )

    @cached_property
    def holds_whole_numbers(self) -> bool:
        return self.holds_numbers and all(looks.as_code(c).isdecimal() for c in self.examples)

    @cached_property
    def codes(self) -> set[str]:
        """The distinct values, or enough of them to show that there are many."""
        if len(some := set(self.examples)) < _EXAMPLES // 2:
            some = set(pc.unique(self.cells.filter(~self.missing))[:_EXAMPLES].to_pylist())
        return {looks.as_code(cell) for cell in some}

    @cached_property
    def is_row_number(self) -> bool:
        return looks.count_up([cell for cell in self.head(_EXAMPLES) if cell])

    def refuse(self, bad: Array, fault: str) -> None:
        """Raise for the first bad cell, naming its line and the other bad lines."""
        if bad.any():
            lines, cell = self.grid.lines[bad], self.cells[int(bad.argmax())].as_py()
            later = lines[lines != lines[0]]
            others = f" So also in {name_lines(later)}." if len(later) else ""
            place = f" of column {self}" if self.name.words else ""
            shown = quoted(cell) if cell else "The empty cell"
            error = CellError(f"{shown} in line {lines[0]}{place} {fault}.{others}")
            error.title, error.lines = self.title, lines
            raise error


class CellError(DataError):
    """Cells that do not suit their column's role: its title, and their lines."""

    title: str
    lines: Array


@dataclass(frozen=True)
class Table:
    grid: Grid
    columns: tuple[Column, ...]
    # The text above the data, other than the column names.
    preamble: str = ""
    # The cells of the line just above the column names.
    above: tuple[str, ...] = ()

    @classmethod
    def of(cls, columns: Cells, lines: Array, preamble: str = "") -> "Table":
        size, width = len(lines), len(columns)
        if not size:
            raise DataError("There are no lifetimes: the file has no rows of numbers.")
        by_row = np.arange(size * width, dtype=np.int32).reshape(width, size).T.ravel()
        cells = pa.concat_arrays([cells for _, cells in columns]).take(by_row)
        rows = pa.ListArray.from_arrays(np.arange(size + 1) * width, cells)
        return cls.named(Grid(rows, lines, "columns"), [title for title, _ in columns], preamble)

    @classmethod
    def named(cls, grid: Grid, header: Sequence[str], preamble: str = "") -> "Table":
        positions = sorted({*grid.filled_positions().tolist(), *np.flatnonzero(header).tolist()})
        columns: dict[str, Column] = {}
        for number, position in enumerate(positions, 1):
            given = " ".join(header[position].split())[:200] if position < len(header) else ""
            title = given or f"Column {number}"
            while title in columns:
                title = f"{title} ({number})"
            columns[title] = Column(title, Name.of(given), grid, position)
        return cls(grid, tuple(columns.values()), preamble)

    @property
    def lines(self) -> Array:
        return self.grid.lines

    @property
    def cells(self) -> Cells:
        return [(column.title, column.cells) for column in self.columns]

    def take(self, rows: Array) -> "Table":
        grid = self.grid.take(rows)
        return replace(self, grid=grid, columns=tuple(replace(c, grid=grid) for c in self.columns))

    def with_cells(
        self, cells: Mapping[str, pa.Array], without: Sequence[Column] = (), lines: Any = None
    ) -> "Table":
        """With other cells under these titles, and a new column for a new title."""
        old = {column.title: column for column in self.columns if column not in without}
        every = {title: column.cells for title, column in old.items()} | dict(cells)
        new = Table.of(list(every.items()), self.lines if lines is None else lines)
        # The separator is evidence of the decimal mark.
        grid = replace(new.grid, separator=self.grid.separator)
        named = (replace(c, grid=grid, name=old.get(c.title, c).name) for c in new.columns)
        return replace(self, grid=grid, columns=tuple(named))

    def has(self, wanted: str | int) -> bool:
        try:
            return bool(self.column(wanted))
        except DataError:
            return False

    def column(self, wanted: str | int) -> Column:
        """By name in any letter case, or by position counting from 1."""
        for fold in (str, lambda text: " ".join(text.casefold().split())):
            for column in self.columns:
                if isinstance(wanted, str) and fold(column.title) == fold(wanted):
                    return column
        if not str(wanted).isdecimal():
            raise unknown_name("column", wanted, (column.title for column in self.columns))
        if not 1 <= int(wanted) <= len(self.columns):
            raise DataError(f"There is no column {wanted}: they run from 1 to {len(self.columns)}.")
        return self.columns[int(wanted) - 1]
