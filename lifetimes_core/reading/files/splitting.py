"""From text to a grid of cells."""

import csv
import re
import unicodedata
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import islice, pairwise

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from lifetimes_core.arrays import Array
from lifetimes_core.errors import DataError
from lifetimes_core.reading.cells import (
    THIN_SPACE,
    is_comment,
    is_value,
    matching,
)
from lifetimes_core.reading.files import lists
from lifetimes_core.reading.files.blocks import Blocks, find_blocks
from lifetimes_core.reading.files.separators import (
    RUNS,
    Trial,
    column_starts,
    cut_line,
    guess_separator,
    has_blank_cells,
)
from lifetimes_core.reading.files.sources import MOST_ROWS, too_many_rows
from lifetimes_core.reading.findings import Findings
from lifetimes_core.reading.options import DELIMITERS
from lifetimes_core.reading.shapes.cohorts import find_triangle
from lifetimes_core.reading.table import ROWS_TYPE, Grid

_ODD_SPACES = "\xa0\u2002\u2003\u2007\u2009\u200a\u202f\u3000"
_QUOTED = r'^"((?:[^"]|"")*)"$'
_EXCERPT_BYTES = 100_000
_BATCH = 20_000


def plain_spaces(text: str) -> str:
    """In one spelling: without invisible characters, and with ordinary spaces.

    A non-breaking space between thousands is kept, as THIN_SPACE.
    """
    text = text.replace("\f", "").replace("\v", " ").replace("\0", " ")
    if "\x1b" in text:
        text = re.sub(r"\x1b\[[\d;]*m", "", text)  # A terminal's colours.
    if text.isascii():
        return text
    for invisible in "\ufeff\u200b\u200e\u200f\u2060\xad":
        text = text.replace(invisible, "")
    # Where no ordinary space parts one value from the next, the odd ones may be doing that.
    grouped = re.compile(rf"\d[{_ODD_SPACES}]\d{{3}}").search
    example = next(filter(grouped, text[:100_000].split("\n")), "")
    stand_in = THIN_SPACE if re.search(r"\S[ \t]+\S", example) else " "
    for space in _ODD_SPACES:
        text = text.replace(space, stand_in)
    if THIN_SPACE in text:
        text = re.sub(rf"{THIN_SPACE}(?:(?<!\d.)|(?!\d{{3}}(?!\d)))", " ", text)
    text = re.sub(r"·(?<=\d.)(?=\d)", ".", text)  # The raised point of British journals.
    # Not NFKC throughout, which would turn 10³ into 103.
    text = re.sub("[！-～]+", lambda wide: unicodedata.normalize("NFKC", wide[0]), text)
    return unicodedata.normalize("NFC", text)


def split_text(text: str, found: Findings) -> Grid:
    if text.count("\n") > 2 * MOST_ROWS + 10_000:
        raise too_many_rows()
    if _has_endless_line(text):
        raise too_many_rows()
    lines = pc.split_pattern(pa.array([plain_spaces(text)]), "\n").values
    numbers = np.arange(1, len(lines) + 1)
    if "```" in text:  # Copied from a chat or a README.
        lines = pc.if_else(pc.starts_with(lines, "```"), "", lines)
    filled = np.asarray(pc.not_equal(pc.ascii_trim(lines, " \t,;"), ""))
    if filled.sum() > MOST_ROWS + 1_000:
        raise too_many_rows()
    if not filled.any():
        raise DataError("The file is empty.")
    options, separator = found.options, found.options.separator
    if declared := re.fullmatch(r'(?i)"?sep=(.)"?[,;\s]*', lines[0].as_py()):
        names = {mark: name for name, mark in DELIMITERS.items()}
        separator = separator or names.get(declared[1])
        lines, numbers, filled = lines[1:], numbers[1:], filled[1:]

    blocks = None
    if options.arranged != "rows":
        within = filled & (numbers <= (options.last_line or np.inf))
        blocks = find_blocks(lines.filter(within), numbers[within])
    if blocks:
        lines = blocks.without_labels(lines, numbers)
        kept = ~np.isin(numbers, blocks.headings)
        lines, numbers, filled = lines.filter(kept), numbers[kept], filled[kept]
    return replace(_cut(lines, numbers, filled, separator, blocks, found), blocks=blocks)


def _cut(
    lines: pa.Array,
    numbers: Array,
    filled: Array,
    separator: str | None,
    blocks: Blocks | None,
    found: Findings,
) -> Grid:
    """As a table at its separator, or as one list."""
    options = found.options
    told = options.layout or separator or options.header_line or options.transposed
    wanted = (numbers >= (options.header_line or 0)) & (numbers <= (options.last_line or np.inf))
    excerpt = _excerpt(lines.filter(filled & wanted))
    if _quoted_whole(excerpt):
        found.note("Each line was in quotation marks, which were taken off.", "quoting")
        lines = pc.replace_substring(pc.replace_substring_regex(lines, _QUOTED, r"\1"), '""', '"')
        excerpt = _excerpt(lines.filter(filled & wanted))
    if options.layout != "list" and not (blocks and blocks.inline):
        separator = separator or guess_separator(excerpt, found)
        trial = Trial.of(excerpt, separator)
        if told or find_triangle(trial.rows) or not lists.is_list(excerpt, trial):
            if options.separator is None and separator in ("space", "spaces"):
                separator = "aligned" if has_blank_cells(excerpt, trial) else separator
            found.settled.update(layout="table", separator=separator)
            return _split(lines, numbers, separator, excerpt, found)
    found.settled["layout"] = "list"
    return lists.split_list(lines.filter(filled & wanted), numbers[filled & wanted], found)


def _has_endless_line(text: str) -> bool:
    """Whether the text is a list so far past the limit that cutting it up would take long."""
    if len(text) < 4 * MOST_ROWS or len(text) < 20_000 * (text.count("\n") + 1):
        return False
    starts = range(0, len(text), len(text) // 100)
    numbers = sum(len(re.findall(r"\d[+*]?[\s,;]", text[at : at + 1000])) for at in starts)
    return numbers * len(text) / (1000 * len(starts)) > 3 * MOST_ROWS


def _quoted_whole(excerpt: Sequence[str]) -> bool:
    """As when a spreadsheet opens a CSV into one column and saves it again."""
    inner = [match[1] for line in excerpt if (match := re.match(_QUOTED, line))]
    divided = [text for text in inner if re.search(r"[;\t]|,\S", text)]
    return len(divided) == len(excerpt) > 1 and not all(map(is_value, divided))


def _excerpt(lines: pa.Array) -> list[str]:
    """The first lines, and some from all along the rest."""
    # Of long lines, fewer are taken: cut short, they would seem to have unequal numbers of cells.
    size = int(np.clip(_EXCERPT_BYTES * len(lines) // max(lines.nbytes, 1), 8, 250))
    later = min(max(len(lines) - size, 0), size // 3)
    rest = np.linspace(size, len(lines) - 1, later).astype(int)
    chosen = lines.take(np.r_[np.arange(min(len(lines), size)), rest])
    shortened = pc.utf8_slice_codeunits(chosen, 0, _EXCERPT_BYTES // 2)
    return [line for line in shortened.to_pylist() if not is_comment(line.lstrip())]


def _split(
    lines: pa.Array, numbers: Array, separator: str, excerpt: Sequence[str], found: Findings
) -> Grid:
    has_quotes = pc.any(pc.match_substring(lines, '"')).as_py()
    if separator == "ampersand":
        lines = pc.replace_substring_regex(lines, r"\\\\.*|\\(hline|\w+rule)|\$", "")
    if separator == "aligned":
        trial = max(
            (Trial.of(excerpt, name) for name in ("spaces", "space")), key=lambda t: t.score
        )
        edges = [0, *column_starts(excerpt, trial)[1:], None]
        spans = [slice(*pair) for pair in pairwise(edges)]
        cut = ([line[span] for span in spans] for line in map(str.expandtabs, _each(lines)))
        rows = _gather(cut)
    elif separator == "none":
        rows = pa.ListArray.from_arrays(np.arange(len(lines) + 1), pc.utf8_trim(lines, ' \t"'))
    elif separator == "phrases" or (separator in RUNS and has_quotes):
        rows = _gather(cut_line(line, separator) for line in _each(lines))
    elif separator == "space":
        rows = pc.ascii_split_whitespace(pc.ascii_trim_whitespace(lines))
    elif separator in RUNS:
        rows = pc.split_pattern_regex(pc.ascii_trim_whitespace(lines), RUNS[separator])
    elif has_quotes and _quotes_hide_nothing(lines, DELIMITERS[separator]):
        rows = pc.split_pattern(pc.replace_substring(lines, '"', ""), DELIMITERS[separator])
    elif has_quotes:
        rows, numbers = _split_quoted(lines, numbers, DELIMITERS[separator], found)
    else:
        rows = pc.split_pattern(lines, DELIMITERS[separator])
    return Grid.tidy(rows, numbers, separator)


def _quotes_hide_nothing(lines: pa.Array, delimiter: str) -> bool:
    """Whether no quoted cell holds a delimiter, a line end or a quote: the usual, quick case."""
    plain = f'[^"{delimiter}]*'
    cell = f'(?:"{plain}"|{plain})'
    return bool(matching(lines, f"{cell}(?:[{delimiter}]{cell})*").all())


def _each(lines: pa.Array) -> Iterator[str]:
    for start in range(0, len(lines), _BATCH):
        yield from lines[start : start + _BATCH].to_pylist()


def _gather(rows: Iterator[list[str]]) -> pa.ListArray:
    # Small batches die young, which spares the garbage collector.
    batches = iter(lambda: list(islice(rows, 500)), [])
    return pa.concat_arrays([pa.array(batch, ROWS_TYPE) for batch in batches])


def _split_quoted(
    lines: pa.Array, numbers: Array, delimiter: str, found: Findings
) -> tuple[pa.ListArray, Array]:
    ended = pc.binary_join_element_wise(lines, "", "\n")
    reader = csv.reader(_each(ended), delimiter=delimiter, skipinitialspace=True)
    ends = [0]

    def records() -> Iterator[list[str]]:
        for record in reader:
            if reader.line_num > ends[-1] + 1 and swallows_rows(record):
                raise csv.Error
            ends.append(reader.line_num)
            yield record

    def swallows_rows(record: list[str]) -> bool:
        quotes = "".join(lines[ends[-1] : reader.line_num].to_pylist()).count('"')
        inner = [line.split(delimiter) for cell in record for line in cell.split("\n")[1:]]
        like_rows = [row for row in inner if len(row) >= max(2, len(record))]
        return quotes % 2 == 1 or any(any(map(is_value, row)) for row in like_rows)

    try:
        rows = _gather(records())
    except csv.Error:
        raise DataError(
            f"A quotation mark in line {numbers[ends[-1]]} is not closed on that line, so the rows "
            "after it cannot be told apart."
        ) from None
    firsts = numbers[ends[:-1]]
    found.note_lines(
        "A quoted cell runs on over several lines", firsts[np.diff(ends) > 1], "quoting"
    )
    return rows, firsts
