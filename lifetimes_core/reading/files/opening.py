"""The one way in: a source of any kind, as a Table."""

from lifetimes_core.reading.files.frames import (
    is_frame,
    is_statistics_file,
    read_frame,
    read_statistics_file,
)
from lifetimes_core.reading.files.layout import find_table
from lifetimes_core.reading.files.sources import Source, decode, load_bytes
from lifetimes_core.reading.files.splitting import split_text
from lifetimes_core.reading.files.workbooks import is_workbook, read_workbook
from lifetimes_core.reading.findings import Findings
from lifetimes_core.reading.table import Table

_FIRST_LINES = 50


def open_table(source: Source, found: Findings) -> Table:
    if is_frame(source):
        return read_frame(source, found)
    content = load_bytes(source)
    if is_statistics_file(content):
        return read_statistics_file(content, found)
    if is_workbook(content):
        return read_workbook(content, found)
    text = decode(content, found)
    del content
    found.first_lines = tuple(line[:200] for line in text[:20_000].split("\n")[:_FIRST_LINES])
    return find_table(split_text(text, found), found)
