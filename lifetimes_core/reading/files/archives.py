"""Refusing a zipped workbook that is damaged, or would take too much memory once unpacked."""

import io
import re
import zipfile
import zlib
from operator import itemgetter

from lifetimes_core.errors import DataError
from lifetimes_core.reading.files.sources import HOW_TO_SAVE, MOST_BYTES, MOST_CELLS

_FILLED_CELL = re.compile(rb"""r=["']([A-Za-z]{1,9})(\d{1,12})["'][^<>]{0,200}(?<!/)>""")
# LibreOffice may give a size as 1:19, where others write A1:B19.
_ROWS_ONLY = re.compile(rb'<(?:\w+:)?dimension ref="(?![A-Z]+\d+(?::[A-Z]+\d+)?")[^"]*"\s*/>')


def too_spread_out() -> DataError:
    return DataError(
        f"A sheet spans more than {MOST_CELLS:,} cells, probably because of a stray one far from "
        "the table. Copy the table to a new workbook."
    )


def check_archive(content: bytes) -> bytes:
    """The workbook, without any statement of a sheet's size that calamine would refuse."""
    mended = {}
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        if sum(part.file_size for part in archive.infolist()) > MOST_BYTES:
            raise DataError(
                f"Once unpacked, the workbook is larger than {MOST_BYTES >> 20} MB, which is the "
                "limit. Save the sheet as CSV, which is much smaller."
            )
        if _is_opendocument(archive):
            _check_repeats(archive.read("content.xml"))
        elif not any(name.lower().endswith("workbook.xml") for name in archive.namelist()):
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
            if last_row * max(map(_column_number, letters), default=0) > MOST_CELLS:
                raise too_spread_out()
            if _ROWS_ONLY.search(xml[:4000]):
                mended[part.filename] = _ROWS_ONLY.sub(b"", xml, count=1)
        if not mended:
            return content
        with zipfile.ZipFile(copy := io.BytesIO(), "w") as repacked:
            for name in dict.fromkeys(archive.namelist()):
                repacked.writestr(name, mended.get(name) or archive.read(name))
        return copy.getvalue()


def _is_opendocument(archive: zipfile.ZipFile) -> bool:
    parts = {"mimetype", "content.xml"} <= set(archive.namelist())
    return parts and b"opendocument.spreadsheet" in archive.read("mimetype")


def _check_repeats(xml: bytes) -> None:
    """A few bytes of OpenDocument can repeat a cell a million times each way."""

    def repeats(tag: bytes) -> int:
        match = re.search(rb"""-repeated\s*=\s*["'](\d{1,18})""", tag)
        return int(match[1]) if match else 1

    rows = place = last_row = last_column = cells = 0
    for match in re.finditer(
        rb"<table:(table|table-row|(?:covered-)?table-cell)\s[^>]*|<table:table-(row|cell)/?>", xml
    ):
        kind = match[1] or b"table-" + match[2]
        if kind == b"table":
            cells, rows, last_row, last_column = cells + last_row * last_column, 0, 0, 0
        elif kind == b"table-row":
            rows, place = rows + repeats(match[0]), 0
        else:
            place += repeats(match[0])
            if b"value" in match[0]:
                last_row, last_column = rows, max(last_column, place)
    if cells + last_row * last_column > MOST_CELLS:
        raise too_spread_out()


def _column_number(letters: bytes) -> int:
    return sum((code - 64) * 26**place for place, code in enumerate(letters[:9].upper()[::-1]))
