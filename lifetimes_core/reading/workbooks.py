"""Excel workbooks, read by calamine."""

import datetime
import io
import re
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import islice
from operator import itemgetter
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
from lifetimes_core.reading.findings import Findings, quoted
from lifetimes_core.reading.lists import is_list, split_list
from lifetimes_core.reading.numbers import decimal_mark_of
from lifetimes_core.reading.separators import Trial
from lifetimes_core.reading.sources import HOW_TO_SAVE, MOST_BYTES
from lifetimes_core.reading.splitting import plain_spaces, split_text
from lifetimes_core.reading.table import ROWS_TYPE, Grid
from lifetimes_core.reading.vocabulary import Name

_ZIP, _OLD_OFFICE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_MOST_CELLS = 10_000_000
_FILLED_CELL = re.compile(rb"""r=["']([A-Za-z]{1,9})(\d{1,12})["'][^<>]{0,200}(?<!/)>""")


def is_workbook(content: bytes) -> bool:
    return content.startswith((_ZIP, _OLD_OFFICE))


def read_workbook(content: bytes, found: Findings) -> Grid:
    with _reporting_damage():
        if content.startswith(_ZIP):
            _check_archive(content)
        book = CalamineWorkbook.from_filelike(io.BytesIO(content))
        sheet = _choose_sheet(book, found)
        if sheet.height * sheet.width > _MOST_CELLS:
            raise _too_spread_out()
        rows: list[list[Any]] = sheet.to_python()
    first_line = (sheet.start or (0, 0))[0] + 1
    if sheet.width == 1 and all(type(cell) is str for (cell,) in rows):
        # Text that was pasted in, or a CSV that was opened with the wrong separator.
        lines = (" ".join(cell.splitlines()) for (cell,) in rows)
        return split_text("\n" * (first_line - 1) + "\n".join(lines), found)
    # Numbers typed as text follow their author's convention; true numbers are written to match.
    typed = [c for row in rows for c in row if type(c) is str and is_number(c.strip())]
    mark = found.options.decimal or decimal_mark_of(pa.array(typed, pa.string()))
    found.settled["decimal"] = found.workbook_decimal = mark
    cells = pa.array(([_as_text(cell, mark) for cell in row] for row in rows), ROWS_TYPE)
    grid = Grid.tidy(cells, np.arange(len(rows)) + first_line, "workbook")
    return _as_list(grid, found) or grid


def _as_list(grid: Grid, found: Findings) -> Grid | None:
    """The cells as one list, if they are a block of numbers copied from a paper."""
    layout = found.options.layout or ("table" if found.options.header_line else None)
    filled = grid.take(grid.filled_counts > 0)
    if layout is None and len(filled):
        excerpt = [
            "\t".join(" ".join(c.split()) for c in row[:200])
            for row in filled.rows[:250].to_pylist()
        ]
        layout = "list" if is_list(excerpt, Trial.of(excerpt, "tab")) else "table"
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


def _too_spread_out() -> DataError:
    return DataError(
        f"A sheet spans more than {_MOST_CELLS:,} cells, probably because of a stray one far from "
        "the table. Copy the table to a new workbook."
    )


def _check_archive(content: bytes) -> None:
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        if sum(part.file_size for part in archive.infolist()) > MOST_BYTES:
            raise DataError(
                f"Once unpacked, the workbook is larger than {MOST_BYTES >> 20} MB, which is the "
                "limit. Save the sheet as CSV, which is much smaller."
            )
        if not any(name.lower().endswith("workbook.xml") for name in archive.namelist()):
            raise DataError(
                "This file is an archive, a document or a kind of spreadsheet that cannot be read "
                f"here. {HOW_TO_SAVE}"
            )
        for part in archive.infolist():
            with archive.open(part) as file:
                xml = file.read(part.file_size + 1)
            if zlib.crc32(xml) != part.CRC:
                raise zipfile.BadZipFile
            # calamine sets memory aside for every cell up to the farthest, filled or not.
            cells = _FILLED_CELL.findall(xml)
            last_row = max(map(int, map(itemgetter(1), cells)), default=0)
            letters = set(map(itemgetter(0), cells))
            if last_row * max(map(_column_number, letters), default=0) > _MOST_CELLS:
                raise _too_spread_out()


def _column_number(letters: bytes) -> int:
    return sum((code - 64) * 26**place for place, code in enumerate(letters[:9].upper()[::-1]))


def _choose_sheet(book: CalamineWorkbook, found: Findings) -> CalamineSheet:
    sheets = [sheet for sheet in book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
    names = found.sheets = tuple(sheet.name for sheet in sheets)
    wanted = found.options.sheet
    if wanted is None:
        shown = [sheet.name for sheet in sheets if sheet.visible == SheetVisibleEnum.Visible]
        best = max(map(book.get_sheet_by_name, shown or names), key=_promise)
        if others := [quoted(name) for name in names if name != best.name]:
            found.note(f"Sheet {quoted(best.name)} was read, and not {listed(others)}.")
    else:
        known = {str(number): name for number, name in enumerate(names, 1)}
        known |= {name.casefold(): name for name in names if isinstance(wanted, str)}
        if str(wanted).casefold() not in known:
            raise unknown_name("sheet", wanted, names)
        best = book.get_sheet_by_name(known[str(wanted).casefold()])
    found.settled["sheet"] = best.name
    return best


def _promise(sheet: CalamineSheet) -> tuple[int, bool]:
    """A cover sheet has few rows of numbers, and no column named for time."""
    if not sheet.height:
        return -1, False
    filled = (row for row in sheet.iter_rows() if any(cell != "" for cell in row))
    rows = [[_as_text(cell, ".").strip() for cell in row[:200]] for row in islice(filled, 60)]
    names = (Name.of(cell[:100]) for row in rows if not any(map(is_value, row)) for cell in row)
    named = any(name.is_known and (name.says_time or name.unit) for name in names)
    return min(sum(any(map(is_value, row)) for row in rows), 5), named


def _as_text(cell: Any, mark: str) -> str:
    if isinstance(cell, str):
        return plain_spaces(cell)
    if isinstance(cell, float):
        return repr(cell).removesuffix(".0").replace(".", mark)
    if isinstance(cell, datetime.timedelta):
        minutes, seconds = divmod(cell.total_seconds(), 60)
        return f"{minutes // 60:.0f}:{minutes % 60:02.0f}:{seconds:06.3f}"
    return str(cell)
