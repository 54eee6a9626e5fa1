"""Any table as CSV, Excel or LaTeX. Text stays text: never a formula, and never markup."""

import csv
import io
import math
import re
import zipfile
from typing import Any

import pandas as pd

from lifetimes_core.export.cells import Cell, cell_text, plain_rows
from lifetimes_core.export.latex_table import to_latex

__all__ = ["to_csv", "to_excel", "to_latex"]

# Where the list separator is a semicolon or a tab, a spreadsheet starts a new cell after those.
_FORMULA_START = re.compile(r'(^|[;\t\r\n])(?=[ "\xa0]*[=+\-@＝＋－＠])')
_NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?")
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def to_csv(table: pd.DataFrame) -> bytes:
    """Full precision, in UTF-8 with the mark by which Excel knows it.

    Text that a spreadsheet would take for a formula gets an apostrophe in front.
    """
    headings, rows = plain_rows(table)
    file = io.StringIO()
    writer = csv.writer(file)
    writer.writerow(map(_defused, headings))
    writer.writerows(map(_defused, row) for row in rows)
    return file.getvalue().encode("utf-8-sig", errors="replace")


def _defused(cell: Cell) -> Cell:
    if not isinstance(cell, str) or _NUMBER.fullmatch(cell):
        return cell
    return _FORMULA_START.sub(r"\1'", cell)


def to_excel(table: pd.DataFrame, sheet: str = "Table") -> bytes:
    """An .xlsx workbook, in which numbers are numbers and all else is text."""
    # Imported here, as it would add to every page's first load.
    from openpyxl import Workbook
    from openpyxl.styles import Font
    from openpyxl.utils import get_column_letter

    headings, rows = plain_rows(table)
    workbook = Workbook()
    page = workbook.active
    page.title = re.sub(r"[^\w -]", " ", sheet)[:31].strip() or "Table"
    page.freeze_panes = "A2"
    for column, values in enumerate(zip(headings, *rows, strict=True), start=1):
        for row, value in enumerate(values, start=1):
            cell = page.cell(row, column)
            if isinstance(value, str) or value in (math.inf, -math.inf):
                cell.value = _NOT_IN_XML.sub("\ufffd", cell_text(value))
                # openpyxl takes "=..." for a formula. The prefix keeps it text if it is edited.
                cell.data_type, cell.quotePrefix = "s", True
            else:
                cell.value = value
        page.cell(1, column).font = Font(bold=True)
        longest = max((len(value) for value in values if isinstance(value, str)), default=0)
        page.column_dimensions[get_column_letter(column)].width = min(max(longest + 2, 12), 60)
    return _saved(workbook)


def _saved(workbook: Any) -> bytes:
    """openpyxl's own `save` passes each sheet through a temporary file."""
    from openpyxl.drawing.spreadsheet_drawing import SpreadsheetDrawing
    from openpyxl.worksheet._writer import WorksheetWriter
    from openpyxl.writer.excel import ExcelWriter

    class InMemory(ExcelWriter):
        def write_worksheet(self, sheet: Any) -> None:
            writer = WorksheetWriter(sheet, io.BytesIO())
            writer.write()
            sheet._drawing, sheet._rels = SpreadsheetDrawing(), writer._rels
            archive.writestr(sheet.path[1:], writer.read())
            self.manifest.append(sheet)

    with zipfile.ZipFile(file := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        InMemory(workbook, archive).write_data()
    return file.getvalue()
