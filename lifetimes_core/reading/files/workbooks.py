"""Excel and OpenDocument workbooks, read by calamine."""

import datetime
import io
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from itertools import islice
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from python_calamine import (
    CalamineSheet,
    CalamineWorkbook,
    PasswordError,
    SheetTypeEnum,
    SheetVisibleEnum,
)

from lifetimes_core.errors import DataError, unknown_name
from lifetimes_core.formatting import listed
from lifetimes_core.reading.cells import is_number, is_value
from lifetimes_core.reading.files.archives import check_archive
from lifetimes_core.reading.files.blocks import find_blocks
from lifetimes_core.reading.files.cell_formats import Marks, format_marks
from lifetimes_core.reading.files.layout import find_table
from lifetimes_core.reading.files.lists import is_list, split_list
from lifetimes_core.reading.files.old_excel import count_old_excel
from lifetimes_core.reading.files.separators import Trial
from lifetimes_core.reading.files.sources import HOW_TO_SAVE
from lifetimes_core.reading.files.splitting import plain_spaces, split_text
from lifetimes_core.reading.files.workbook_sizes import Size
from lifetimes_core.reading.findings import Findings, quoted
from lifetimes_core.reading.meanings import label_sense
from lifetimes_core.reading.numbers import decimal_mark_of
from lifetimes_core.reading.options import ALL, AmbiguousFileError
from lifetimes_core.reading.shapes.cohorts import find_triangle
from lifetimes_core.reading.shapes.labels import are_statuses, stacked
from lifetimes_core.reading.table import ROWS_TYPE, Grid, Table
from lifetimes_core.reading.vocabulary import Name

_ZIP, _OLD_OFFICE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"


def is_workbook(content: bytes) -> bool:
    return content.startswith((_ZIP, _OLD_OFFICE))


def read_workbook(content: bytes, found: Findings) -> Table:
    with _reporting_damage():
        if content.startswith(_ZIP):
            content = check_archive(content)
        else:
            count_old_excel(content, Size())
        sheets = _choose_sheets(CalamineWorkbook.from_filelike(io.BytesIO(content)), found)
        merged = Size()
        cells = [_cells(s, format_marks(content, s.name), merged, found) for s in sheets]
    # Numbers typed as text follow their author's convention; true numbers are written to match.
    texts = (
        plain_spaces(c).strip() for rows in cells for row in rows for c in row if type(c) is str
    )
    typed = pa.array(filter(is_number, texts), pa.string())
    mark = found.options.decimal or decimal_mark_of(typed)
    grids = [_grid(sheet, cells.pop(0), mark, found) for sheet in sheets]
    tables = [find_table(grid, found) for grid in grids]
    return tables[0] if len(tables) == 1 else _joined(tables, [s.name for s in sheets], found)


@dataclass(frozen=True)
class _Marked:
    """A number with what its format shows around it."""

    value: float
    before: str
    after: str


def _cells(sheet: CalamineSheet, marks: Marks, merged: Size, found: Findings) -> list[list[Any]]:
    """As they look: a merged cell's value in each of its rows, and numbers with their marks."""
    rows: list[list[Any]] = sheet.to_python()
    top, left = sheet.start or (0, 0)
    for (row, column), (before, after) in marks.items():
        if 0 <= row - top < len(rows) and 0 <= column - left < sheet.width:
            cells = rows[row - top]
            cells[column - left] = _Marked(cells[column - left], before, after)
    if any(before or after == "+" for before, after in marks.values()):
        found.note(
            "Marks that the cells' number formats show, such as +, were read with them.",
            "number_format",
        )
    for (first, column), (last, _) in sheet.merged_cell_ranges or ():
        if 0 <= first - top < len(rows) and 0 <= column - left < sheet.width:
            value, below = rows[first - top][column - left], rows[first - top + 1 : last - top + 1]
            merged.add(len(below), len(below) * len(str(value)))
            for cells in below:
                cells[column - left] = value
    return rows


def _grid(sheet: CalamineSheet, rows: list[list[Any]], mark: str, found: Findings) -> Grid:
    first_line = (sheet.start or (0, 0))[0] + 1
    if sheet.width == 1 and all(type(cell) is str for (cell,) in rows):
        # Text that was pasted in, or a CSV that was opened with the wrong separator.
        lines = (" ".join(cell.splitlines()) for (cell,) in rows)
        return split_text("\n" * (first_line - 1) + "\n".join(lines), found)
    found.settled["decimal"] = found.typed_decimal = mark
    cells = pa.array(([_as_text(cell, mark) for cell in row] for row in rows), ROWS_TYPE)
    grid = Grid.tidy(cells, np.arange(len(rows)) + first_line, "workbook")
    filled, blocks = grid.take(grid.filled_counts > 0), None
    if len(filled) and found.options.arranged != "rows":
        blocks = find_blocks(pc.binary_join(filled.rows, "\t"), filled.lines)
    if blocks and blocks.inline:
        lines = blocks.without_labels(pc.binary_join(filled.rows, "\t"), filled.lines)
        return replace(split_list(lines, filled.lines, found), blocks=blocks)
    if blocks:
        grid = grid.take(~np.isin(grid.lines, blocks.headings))
    return replace(_as_list(grid, found) or grid, blocks=blocks)


def _joined(tables: list[Table], names: list[str], found: Findings) -> Table:
    """Columns are matched by name, or by place where each sheet has as many under other names."""
    parts, first = [table.cells for table in tables], tables[0].cells
    for part in parts:
        ours, theirs = ({title.casefold() for title, _ in cells} for cells in (part, first))
        if len(part) == len(first) and ours != theirs:
            part[:] = [(title, cells) for (title, _), (_, cells) in zip(first, part, strict=True)]
    if len({c.name.unit for table in tables for c in table.columns[:1]} - {None}) > 1:
        raise DataError("The sheets give their times in different units. Choose one sheet.")
    found.settled["arranged"] = "blocks"
    found.note(f"The sheets {listed(map(quoted, names))} were put together.", "rearranged")
    return stacked(parts, [table.lines for table in tables], names)


def _as_list(grid: Grid, found: Findings) -> Grid | None:
    """The cells as one list, if they are a block of numbers copied from a paper."""
    layout = found.options.layout or (
        "table" if found.options.header_line or found.options.transposed else None
    )
    filled = grid.take(grid.filled_counts > 0)
    if layout is None and len(filled):
        excerpt = [
            "\t".join(" ".join(c.split()) for c in row[:200])
            for row in filled.rows[:250].to_pylist()
        ]
        trial = Trial.of(excerpt, "tab")
        layout = "list" if not find_triangle(trial.rows) and is_list(excerpt, trial) else "table"
    found.settled["layout"] = layout or "table"
    if layout != "list" or not len(filled):
        return None
    return split_list(pc.binary_join(filled.rows, "; "), filled.lines, found)


@contextmanager
def _reporting_damage() -> Iterator[None]:
    try:
        yield
    except PasswordError:
        raise DataError("The workbook has a password. Save a copy without one.") from None
    except (DataError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # A panic in calamine is not an Exception.
        raise DataError(f"The file is damaged, or is not a workbook. {HOW_TO_SAVE}") from error


def _choose_sheets(book: CalamineWorkbook, found: Findings) -> list[CalamineSheet]:
    sheets = [sheet for sheet in book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
    names = found.sheets = tuple(sheet.name for sheet in sheets)
    wanted = found.options.sheet
    if wanted not in (None, ALL):
        known = {str(number): name for number, name in enumerate(names, 1)}
        known |= {name.casefold(): name for name in names if isinstance(wanted, str)}
        if str(wanted).casefold() not in known:
            raise unknown_name("sheet", wanted, names)
        found.settled["sheet"] = known[str(wanted).casefold()]
        return [book.get_sheet_by_name(found.settled["sheet"])]

    shown = [sheet.name for sheet in sheets if sheet.visible == SheetVisibleEnum.Visible]
    looks = {name: _Look.of(book.get_sheet_by_name(name)) for name in shown or names}
    best = max(looks, key=lambda name: (looks[name].rows, bool(looks[name].times)))
    filled = [name for name, look in looks.items() if look.rows > 0]
    by_status = [name for name in filled if label_sense(name) is not None]
    alike = [name for name in filled if looks[name].is_like(looks[best])]
    chosen = next((part for part in (filled, by_status) if are_statuses(part)), [best])
    if len(alike) > 1 and len(chosen) == 1:
        if wanted is None:
            choices = {ALL: "all of them together"} | {name: f"only {name}" for name in alike}
            question = f"The sheets {listed(map(quoted, alike))} are alike. Which are wanted?"
            raise AmbiguousFileError(question, "sheet", choices)
        chosen = alike
    found.settled["sheet"] = ALL if len(chosen) > 1 else best
    if others := [name for name in names if name not in chosen]:
        text = (
            f"Sheet {listed(map(quoted, chosen))} was read, and not {listed(map(quoted, others))}."
        )
        rival = any(name in filled and looks[name].times for name in others)
        found.check(text, "sheet") if rival else found.note(text, "sheets_not_used")
    return [looks[name].sheet for name in chosen]


@dataclass(frozen=True)
class _Look:
    """A cover sheet has few rows of numbers, and no column named for time."""

    sheet: CalamineSheet
    rows: int
    names: frozenset[str]
    times: frozenset[str]

    @classmethod
    def of(cls, sheet: CalamineSheet) -> "_Look":
        filled = (r for r in (sheet.iter_rows() if sheet.height else ()) if any(c != "" for c in r))
        rows = [[_as_text(cell, ".").strip() for cell in row[:200]] for row in islice(filled, 60)]
        worded = [row for row in rows if not any(map(is_value, row))]
        names = [Name.of(cell[:100].casefold()) for row in worded for cell in row if cell]
        times = {name.text for name in names if name.is_known and (name.says_time or name.unit)}
        size = min(len(rows) - len(worded), 5) if rows else -1
        return cls(sheet, size, frozenset(name.text for name in names), frozenset(times))

    def is_like(self, other: "_Look") -> bool:
        same = self.names == other.names and self.sheet.width == other.sheet.width
        return same or bool(self.times & other.times)


def _as_text(cell: Any, mark: str) -> str:
    if isinstance(cell, str):
        return plain_spaces(cell)
    if isinstance(cell, float):
        return repr(cell).removesuffix(".0").replace(".", mark)
    if isinstance(cell, _Marked):
        return f"{cell.before}{_as_text(cell.value, mark)}{cell.after}"
    if isinstance(cell, datetime.timedelta):
        minutes, seconds = divmod(cell.total_seconds(), 60)
        return f"{minutes // 60:.0f}:{minutes % 60:02.0f}:{seconds:06.3f}"
    return str(cell)
