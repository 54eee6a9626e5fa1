"""Refusing a zipped workbook that is damaged, or would take too much memory once unpacked."""

import io
import re
import zipfile
import zlib

from lifetimes_core.errors import DataError
from lifetimes_core.reading.files.sources import HOW_TO_SAVE, MOST_BYTES
from lifetimes_core.reading.files.workbook_sizes import Size, count_excel, count_opendocument

# LibreOffice may give a size as 1:19, where others write A1:B19.
_ROWS_ONLY = re.compile(rb'<(?:\w+:)?dimension ref="(?![A-Z]+\d+(?::[A-Z]+\d+)?")[^"]*"\s*/>')


def check_archive(content: bytes) -> bytes:
    """The workbook, without any statement of a sheet's size that calamine would refuse."""
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        if sum(part.file_size for part in archive.infolist()) > MOST_BYTES:
            raise DataError(
                f"Once unpacked, the workbook is larger than {MOST_BYTES >> 20} MB, which is the "
                "limit. Save the sheet as CSV, which is much smaller."
            )
        parts = {}
        for part in archive.infolist():
            with archive.open(part) as file:
                parts[part.filename] = file.read(part.file_size + 1)
            if zlib.crc32(parts[part.filename]) != part.CRC:
                raise zipfile.BadZipFile
    is_open = "content.xml" in parts and b"opendocument.spreadsheet" in parts.get("mimetype", b"")
    names = {name.lower()[-len("workbook.xml") :] for name in parts}
    if "workbook.bin" in names or not (is_open or "workbook.xml" in names):
        raise DataError(
            "This file is an archive, a document or a kind of spreadsheet that cannot be read "
            f"here. {HOW_TO_SAVE}"
        )
    # Both, since calamine tries each format in turn.
    count_opendocument(parts.get("content.xml", b""), size := Size())
    count_excel(parts, size)
    if not (faulty := {name for name, xml in parts.items() if _ROWS_ONLY.search(xml[:4000])}):
        return content
    with zipfile.ZipFile(copy := io.BytesIO(), "w") as repacked:
        for name, xml in parts.items():
            repacked.writestr(name, _ROWS_ONLY.sub(b"", xml, count=1) if name in faulty else xml)
    return copy.getvalue()
