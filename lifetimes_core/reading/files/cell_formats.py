"""Marks that a spreadsheet shows beside a number, such as the + of 26+, but keeps in its format."""

import io
import re
import zipfile
from collections.abc import Iterator
from html import unescape
from xml.etree import ElementTree

from lifetimes_core.reading.cells import RUNNING_MARKS
from lifetimes_core.reading.meanings import means_failed
from lifetimes_core.reading.vocabulary import unit_named

# What stands before and after the number, by row and column from 0.
Marks = dict[tuple[int, int], tuple[str, str]]
_OPEN = "{urn:oasis:names:tc:opendocument:xmlns:%s:1.0}"
_TABLE, _OFFICE = _OPEN % "table", _OPEN % "office"
_MOST_REPEATS = 100_000


def format_marks(content: bytes, sheet: str) -> Marks:
    """The cells are gone through only if the workbook has such a format, which few have."""
    if not zipfile.is_zipfile(file := io.BytesIO(content)):
        return {}
    with zipfile.ZipFile(file) as archive:
        if "content.xml" in archive.namelist():
            return dict(_in_opendocument(archive.read("content.xml"), sheet))
        styles = archive.read("xl/styles.xml") if "xl/styles.xml" in archive.namelist() else b""
    codes = re.findall(r'formatCode="([^"]*)"', styles.decode(errors="replace"))
    marked = any(any(_marks_of(unescape(code))) for code in codes)
    return dict(_in_excel(content, sheet)) if marked else {}


def _marks_of(code: str) -> tuple[str, str]:
    """Of an Excel format, by its part for positive numbers."""
    plain = re.sub(r'"([^"]*)"|\\(.)|\[[^\]]*\]|[_*].', lambda m: m[1] or m[2] or "", code)
    return _around(re.sub(r"(?i)general|[#?]", "0", plain.split(";")[0]))


def _around(shown: str) -> tuple[str, str]:
    match = re.fullmatch(r"(\D*)\d(?:.*\d)?(\D*)", shown)
    before, after = (part.strip(" .,\xa0") for part in match.groups()) if match else ("", "")
    bound = before if before in ("<", ">", "≤", "≥", ">=", "<=") else ""
    worded = any(len(text) > 1 and means_failed(text) is False for text in (before, after))
    if worded or after.strip("()").lower() in (*RUNNING_MARKS, "s", "c") or before + after == "()":
        return "", "" if after == "s" else "+"  # A bare s is seconds.
    return bound, f" {after}" if unit_named(after) else ""


def _in_excel(content: bytes, sheet: str) -> Iterator[tuple[tuple[int, int], tuple[str, str]]]:
    from openpyxl import load_workbook

    cells = load_workbook(io.BytesIO(content), read_only=True, data_only=True)[sheet]
    cells.reset_dimensions()
    known: dict[str, tuple[str, str]] = {}
    for cell in (cell for row in cells.iter_rows() for cell in row):
        if type(cell.value) in (int, float):
            code = cell.number_format
            if any(marks := known.get(code) or known.setdefault(code, _marks_of(code))):
                yield (cell.row - 1, cell.column - 1), marks


def _in_opendocument(xml: bytes, sheet: str) -> Iterator[tuple[tuple[int, int], tuple[str, str]]]:
    """Each cell holds its text as shown, beside its value."""
    if b"<!ENTITY" in xml or not re.search(rb'"float"[^>]*>\s*<text:p>[^<]*[^-\d.,<]', xml):
        return
    tables = ElementTree.fromstring(xml).iter(f"{_TABLE}table")
    top = 0
    for row in next(t for t in tables if t.get(f"{_TABLE}name") == sheet).iter(
        f"{_TABLE}table-row"
    ):
        height, left = int(row.get(f"{_TABLE}number-rows-repeated", 1)), 0
        for cell in row:
            width = int(cell.get(f"{_TABLE}number-columns-repeated", 1))
            is_number = cell.get(f"{_OFFICE}value-type") == "float"
            if is_number and any(marks := _around("".join(cell.itertext()).strip())):
                for place in range(min(height * width, _MOST_REPEATS)):
                    yield (top + place // width, left + place % width), marks
            left += width
        top += height
