"""What a workbook would take in memory, counted before calamine is asked for it.

calamine sets a place aside for every cell up to a sheet's farthest, filled or not, and copies a
shared or repeated text into each cell that has it. A failed allocation there ends the process.
"""

import re
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache
from operator import itemgetter

from lifetimes_core.errors import DataError
from lifetimes_core.reading.files.sources import MOST_CELLS, MOST_TEXT

_PREFIX, _IS = rb"(?:[\w.-]+:)?", rb"""\s*=\s*["']"""
_ATTRIBUTES = rb"""(?=[\s/>])([^>"']*+(?:(?:"[^"]*+"|'[^']*+')[^>"']*+)*+)"""
_MARKUP = re.compile(rb"<[^<>!]*>")

_FILLED_CELL = re.compile(rb"""r=["']([A-Za-z]{1,9})(\d{1,12})["'][^<>]{0,200}+(?<!/)>""")
_UNPLACED = rb'<%bc(?=[\s/>])(?! r="[A-Z]+\d+"[^<>]{0,200}+>)'
_ROW_OR_CELL = re.compile(rb"<%b(row|c)%b" % (_PREFIX, _ATTRIBUTES))
_PLACE = re.compile(rb"\sr%b([A-Za-z]*)(\d+)" % _IS)
_SHARED = re.compile(
    rb"""t%bs["'](?![^<>]{0,200}/>)(?:[^<>]{0,200}>\s*<%bv>(\d{1,9})<)?""" % (_IS, _PREFIX)
)

_OPEN_TAG = re.compile(rb"<table:(table-row|(?:covered-)?table-cell|table)" + _ATTRIBUTES)
_OPEN_VALUE = re.compile(rb"office:[\w-]*value|table:formula")
_OPEN_TEXTS = re.compile(rb"""(?:-value|:formula)\s*=\s*("[^"]*"|'[^']*')""")
_ROWS, _COLUMNS, _SPACES = (
    re.compile(rb"""%b%b([^"']*)""" % (name, _IS))
    for name in (b":number-rows-repeated", b":number-columns-repeated", b"text:c")
)


@dataclass
class Size:
    """Over all sheets. It refuses the workbook as soon as a limit is passed."""

    cells: int = 0
    text: int = 0

    def add(self, cells: int = 0, text: int = 0) -> None:
        self.cells, self.text = self.cells + cells, self.text + text
        if self.cells > MOST_CELLS:
            raise DataError(
                f"The sheets span more than {MOST_CELLS:,} cells, probably because of a stray one "
                "far from a table. Copy the table to a new workbook."
            )
        if self.text > MOST_TEXT:
            raise DataError(
                f"The cells hold more than {MOST_TEXT >> 20} MB of text, probably because a long "
                "one is repeated. Copy the columns that are needed to a new workbook."
            )


def count_excel(parts: Mapping[str, bytes], size: Size) -> None:
    """`parts` are the files in the archive. Any of them may be named as a sheet."""
    shared = b"".join(xml for name, xml in parts.items() if "sharedstrings" in name.lower())
    strings = re.split(rb"<%bsi(?=[\s/>])" % _PREFIX, shared)[1:]
    longest, copies = max(map(len, strings), default=0), _most_sheets_in_a_part(parts)
    may_be_long = longest * copies * sum(xml.count(b"v>") for xml in parts.values()) > MOST_TEXT
    uses: Counter[bytes] = Counter()
    for xml in parts.values():
        size.add(copies * _span(xml), (copies - 1) * len(xml))
        uses.update(_SHARED.findall(xml) if may_be_long else ())
    for index, times in uses.items():
        is_known = index and int(index) < len(strings)
        length = len(_MARKUP.sub(b"", strings[int(index)])) if is_known else longest
        size.add(text=copies * times * length)


def _most_sheets_in_a_part(parts: Mapping[str, bytes]) -> int:
    xml = b"".join(xml for name, xml in parts.items() if "workbook.xml" in name.lower())

    def values(tag: bytes, name: bytes) -> list[bytes]:
        tags = re.findall(rb"<%b%b%b" % (_PREFIX, tag, _ATTRIBUTES), xml)
        found = (re.search(rb"""[\s:]%b%b([^"']*)""" % (name, _IS), each) for each in tags)
        return [match[1].lower().rpartition(b"/")[2] if match else b"" for match in found]

    ids, targets = values(b"Relationship", b"Id"), values(b"Relationship", b"Target")
    files = dict(zip(ids, targets, strict=True))
    named = Counter(files.get(name, name) for name in values(b"sheet", b"id") if name)
    return max(named.values(), default=1)


def _span(xml: bytes) -> int:
    if b"sheetData" not in xml:
        return 0
    # The search is much quicker where it need not allow for a prefix.
    if not re.search(_UNPLACED % (_PREFIX if re.search(rb":c[\s/>]", xml) else b""), xml):
        cells = _FILLED_CELL.findall(xml)
        last_row = max(map(int, map(itemgetter(1), cells)), default=0)
        return last_row * max(map(_column_number, set(map(itemgetter(0), cells))), default=0)
    # A row or cell that does not say where it is follows the one before.
    row = column = last_row = last_column = 0
    for kind, tag in _ROW_OR_CELL.findall(xml):
        place = _PLACE.search(tag) if tag else None
        if kind == b"row":
            row, column = int(place[2]) if place else row + 1, 0
            continue
        column = _column_number(place[1]) if place else column + 1
        down = int(place[2]) if place else row
        if (down > last_row or column > last_column) and not tag.endswith(b"/"):
            last_row, last_column = max(last_row, down), max(last_column, column)
    return last_row * last_column


@lru_cache(maxsize=1024)
def _column_number(letters: bytes) -> int:
    return sum((code - 64) * 26**place for place, code in enumerate(letters[:9].upper()[::-1]))


def count_opendocument(xml: bytes, size: Size) -> None:
    """A few bytes can repeat a row, a cell or a space a million times."""
    size.add(text=_total(_SPACES, xml))
    row = column = height = last_row = last_column = 0
    for match in _OPEN_TAG.finditer(xml):
        kind, tag = match.groups()
        if kind == b"table":
            size.add(last_row * last_column)
            row = last_row = last_column = 0
        elif kind == b"table-row":
            height = _total(_ROWS, tag) or 1
            row, column = row + height, 0
        else:
            width = (b"-repeated" in tag and _total(_COLUMNS, tag)) or 1
            column += width
            if not _OPEN_VALUE.search(tag):
                continue
            last_row, last_column = row, max(last_column, column)
            if height * width > 1:
                end = match.end() if tag.endswith(b"/") else xml.index(b"table-cell>", match.end())
                body = xml[match.end() + 1 : end].rpartition(b"<")[0]
                text = b"".join([_MARKUP.sub(b"", body), *_OPEN_TEXTS.findall(tag)])
                size.add(text=height * width * (len(text) + _total(_SPACES, body)))
    size.add(last_row * last_column)


def _total(counts: re.Pattern[bytes], xml: bytes) -> int:
    return sum(abs(int(count)) for count in counts.findall(xml))
