"""From a path, bytes or a file object to text, within the limits."""

import codecs
import os
import re
from itertools import islice
from pathlib import Path
from typing import IO, TYPE_CHECKING, TypeAlias

from lifetimes_core.errors import DataError
from lifetimes_core.reading.findings import Findings, quoted
from lifetimes_core.reading.vocabulary import known_words_in

if TYPE_CHECKING:
    from pandas import DataFrame, Series

Source: TypeAlias = "str | os.PathLike[str] | bytes | IO[bytes] | IO[str] | DataFrame | Series"

MOST_BYTES = 50 * 2**20
MOST_ROWS = 1_000_000
MOST_COLUMNS = 2_000
MOST_CELLS = 10_000_000
# Of a workbook or a statistics file, which stores once a text that many cells show.
MOST_TEXT = 2 * MOST_BYTES
LIMITS = f"{MOST_BYTES >> 20} MB (also once a workbook is unpacked) and {MOST_ROWS:,} rows"
HOW_TO_SAVE = "Save the table as CSV or as an Excel workbook (.xlsx)."

_NOT_TABLES = {
    rb"%PDF-": "a PDF. Copy the numbers out of it and paste them",
    rb"\x89PNG|\xff\xd8\xff|GIF8[79]a|II\*\0|MM\0\*|RIFF....WEBP": "an image",
    rb"\x1f\x8b|BZh\d1AY|\xfd7zXZ|7z\xbc\xaf|Rar!\x1a": "a compressed archive or an R data file",
    rb"PAR1[\x00-\x1f]": "a Parquet file",
    rb"SQLite format 3": "a database",
    rb"\{\\rtf": "a word-processor document",
}
_NOT_TABLE_TEXTS = {
    r"\s*<(\?xml|!doctype|html|table|svg|meta)": "a web page or XML",
    r'\s*(\[\s*)?\{\s*"': "JSON",
}
# UTF-32's marks begin with UTF-16's, so they come first.
_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_CODE_PAGES = [f"cp{page}" for page in (1252, 1250, 1251, 1253, 1254, 1257, 1255, 1256, 932, 936)]


def too_many_rows() -> DataError:
    return DataError(f"The file has more than {MOST_ROWS:,} rows of data, which is the limit.")


def too_many_columns() -> DataError:
    return DataError(f"The table has more than {MOST_COLUMNS:,} columns, which is the limit.")


def load_bytes(source: Source) -> bytes:
    if isinstance(source, str | os.PathLike):
        try:
            with Path(source).open("rb") as file:
                return load_bytes(file)
        except (OSError, ValueError) as error:
            if isinstance(error, DataError):
                raise
            cause = getattr(error, "strerror", None) or "it is not a valid path"
            raise DataError(f"{quoted(Path(source).name)} cannot be opened: {cause}.") from None
    if isinstance(source, bytes | bytearray | memoryview):
        content = source
    elif hasattr(source, "read"):
        pieces, size = [], 0
        while size <= MOST_BYTES and (piece := source.read(MOST_BYTES + 1 - size)):
            pieces.append(piece.encode(errors="replace") if isinstance(piece, str) else piece)
            size += len(pieces[-1])
        content = b"".join(pieces)
    else:
        raise DataError(
            "Give a path, bytes, an open file or a DataFrame. For plain numbers, use Sample."
        )
    if len(content) > MOST_BYTES:
        raise DataError(f"The file is larger than {MOST_BYTES >> 20} MB, which is the limit.")
    return bytes(content)


def decode(content: bytes, found: Findings) -> str:
    """The file's text, with "\\n" for every kind of line end."""
    for signature, kind in _NOT_TABLES.items():
        if re.match(signature, content, re.DOTALL):
            raise _no_table(kind)
    encoding = found.options.encoding or _marked_encoding(content)
    if encoding is None and _looks_binary(content[:8192].decode("latin-1")):
        raise _no_table("binary data")
    try:
        text = content.decode(encoding or "utf-8")
    except LookupError:
        raise DataError(f"There is no text encoding called {quoted(encoding)}.") from None
    except ValueError:
        if encoding:
            raise DataError(f"The file is cut short, or is not {encoding} text.") from None
        text, encoding = _decode_legacy(content, found)
    found.settled["encoding"] = encoding or "utf-8"
    text = text.lstrip("\ufeff").rstrip("\x1a\0")
    if _looks_binary(text[:8192]) or text.count("\0") > 0.02 * len(text) + 1:
        raise _no_table("binary data")
    for opening, kind in _NOT_TABLE_TEXTS.items():
        if re.match(opening, text[:1000], re.IGNORECASE):
            raise _no_table(kind)
    for line_end in ("\r\r\n", "\r\n", "\r", "\x85", "\u2028", "\u2029"):
        text = text.replace(line_end, "\n")
    return text


def _decode_legacy(content: bytes, found: Findings) -> tuple[str, str]:
    excerpt = content[:100_000].decode(errors="replace")
    if len(re.findall("[\xa0-\u017f]", excerpt)) > excerpt.count("\ufffd"):
        found.note(
            "The text is UTF-8 with stray bytes, which were read as Windows code page 1252.",
            "encoding",
        )
        strays = {0xDC00 + n: bytes([n]).decode("cp1252", "replace") for n in range(128, 256)}
        return content.decode(errors="surrogateescape").translate(strays), "utf-8"
    page = _code_page(content)
    found.note(f"The text is not UTF-8, and was read as Windows code page {page[2:]}.", "encoding")
    return content.decode(page, errors="replace"), page


def _no_table(kind: str) -> DataError:
    advice = "" if ". " in kind else f" {HOW_TO_SAVE}"
    return DataError(f"This file is not a table that can be read here: it is {kind}.{advice}")


def _looks_binary(text: str) -> bool:
    return len(re.findall(r"[\x00-\x08\x0e-\x19\x1c-\x1f]", text)) > 0.02 * len(text) + 1


def _marked_encoding(content: bytes) -> str | None:
    for mark, encoding in _BYTE_ORDER_MARKS.items():
        if content.startswith(mark):
            return encoding
    # Digits and separators in unmarked UTF-16 make every other byte zero.
    even, odd = content[0:4096:2], content[1:4096:2]
    for high, low, encoding in ((odd, even, "utf-16-le"), (even, odd, "utf-16-be")):
        if high.count(0) > 0.4 * len(high) and low.count(0) < 0.05 * len(low):
            return encoding
    return None


def _code_page(content: bytes) -> str:
    """A few accented words are too little for statistics alone, so words we know count first."""
    from charset_normalizer import from_bytes

    first = re.search(rb"[\x80-\xff]", content)
    begin = max(0, first.start() - 200) if first else 0
    lines = (line for line in content[begin : begin + 100_000].splitlines() if not line.isascii())
    excerpt = b"\n".join(islice(lines, 100))[:10_000]
    chaos = {
        alias: match.chaos
        for match in from_bytes(excerpt, cp_isolation=_CODE_PAGES)
        for alias in match.could_be_from_charset
    }

    def score(page: str) -> tuple[int, int, float]:
        text = excerpt.decode(page, errors="replace")
        stray_signs = len(re.findall(r"(?i)[¿¹³¾¼¶±£¥¯\ufffd][a-z]|[a-z][¿¹¾¼¶£¥\ufffd]", text))
        return known_words_in(text), -stray_signs, -round(chaos.get(page, 1), 1)

    return max(_CODE_PAGES, key=score)
