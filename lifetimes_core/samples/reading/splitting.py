"""From text to a grid of cells: which separator the file uses, and cutting at it."""

import csv
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import islice

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from lifetimes_core.arrays import Array
from lifetimes_core.errors import DataError
from lifetimes_core.samples.reading import lists
from lifetimes_core.samples.reading.cells import (
    THIN_SPACE,
    are_small_codes,
    count_up,
    is_comment,
    is_number,
    is_text,
    is_value,
)
from lifetimes_core.samples.reading.findings import Findings, quoted
from lifetimes_core.samples.reading.options import DELIMITERS, AmbiguousFileError
from lifetimes_core.samples.reading.sources import MOST_ROWS, too_many_rows
from lifetimes_core.samples.reading.table import ROWS_TYPE, Grid
from lifetimes_core.samples.reading.vocabulary import GLUE, Name

RUNS = {"tabs": r" *\t[ \t]*", "spaces": r"[ \t]{2,}|\t", "space": r"[ \t]+"}
# The earlier wins a tie.
_CANDIDATES = ("tab", "tabs", "semicolon", "bar", "ampersand", "comma", "spaces", "space", "none")
_ODD_SPACES = "\xa0\u2002\u2003\u2007\u2009\u200a\u202f\u3000"
# What a wrong separator leaves: a number still joined to its neighbour.
_UNSPLIT = re.compile(r"^[\d.,]+[+*]? |[;\t]|\d,|,\d")
_BATCH = 20_000


def plain_spaces(text: str) -> str:
    """Without invisible characters, and with ordinary spaces except between thousands."""
    text = text.replace("\f", "").replace("\v", " ")
    if text.isascii():
        return text
    for invisible in "\ufeff\u200b\u200e\u200f\u2060\xad":
        text = text.replace(invisible, "")
    # Where no ordinary space parts one value from the next, the odd ones may be doing that.
    stand_in = THIN_SPACE if re.search(r"\d[ \t]+\w", text[:20_000]) else " "
    for space in _ODD_SPACES:
        text = text.replace(space, stand_in)
    if THIN_SPACE in text:
        text = re.sub(rf"{THIN_SPACE}(?:(?<!\d.)|(?!\d{{3}}(?!\d)))", " ", text)
    return text.replace("，", ",")


def split_text(text: str, found: Findings) -> Grid:
    if text.count("\n") > 2 * MOST_ROWS + 10_000:
        raise too_many_rows()
    lines = pc.split_pattern(pa.array([plain_spaces(text)]), "\n").values
    numbers = np.arange(1, len(lines) + 1)
    filled = np.asarray(pc.not_equal(pc.utf8_trim(lines, " \t,;"), ""))
    if filled.sum() > MOST_ROWS + 1_000:
        raise too_many_rows()
    if not filled.any():
        raise DataError("The file is empty.")
    options, separator = found.options, found.options.separator
    if declared := re.fullmatch(r'(?i)"?sep=(.)"?[,;\s]*', lines[0].as_py()):
        names = {mark: name for name, mark in DELIMITERS.items()}
        separator = separator or names.get(declared[1])
        lines, numbers, filled = lines[1:], numbers[1:], filled[1:]

    wanted = (numbers >= (options.header_line or 0)) & (numbers <= (options.last_line or np.inf))
    excerpt = _excerpt(lines.filter(filled & wanted))
    if options.layout != "list":
        separator = separator or _guess_separator(excerpt, found)
        trial = Trial.of(excerpt, separator)
        told = options.layout or options.separator or options.header_line or declared
        if told or not lists.is_list(excerpt, trial.data, trial.header):
            if options.separator is None and separator in ("space", "spaces"):
                separator = "aligned" if _has_blank_cells(excerpt, trial) else separator
            found.settled.update(layout="table", separator=separator)
            return _split(lines, numbers, separator, excerpt, found)
    found.settled["layout"] = "list"
    return lists.split_list(lines.filter(filled & wanted), numbers[filled & wanted], found)


def _excerpt(lines: pa.Array) -> list[str]:
    """The first lines, and some from all along the rest."""
    rest = np.linspace(250, len(lines) - 1, min(max(len(lines) - 250, 0), 100)).astype(int)
    chosen = lines.take(np.r_[np.arange(min(len(lines), 250)), rest])
    shortened = pc.utf8_slice_codeunits(chosen, 0, max(2000, 200_000 // (len(chosen) + 1)))
    return [line for line in shortened.to_pylist() if not is_comment(line.lstrip())]


def _cut(line: str, separator: str) -> list[str]:
    if separator in DELIMITERS:
        line = line.removesuffix("\\\\")[: csv.field_size_limit()]
        cells = next(csv.reader([line], delimiter=DELIMITERS[separator], skipinitialspace=True), [])
    elif separator == "none":
        cells = [line]
    elif '"' in line and separator != "tabs":
        cells = re.findall(r'"[^"]*"|\S+' if separator == "space" else r"\S+(?: \S+)*", line)
    else:
        cells = re.split(RUNS.get(separator, RUNS["spaces"]), line.strip())
    return [cell.strip().strip("\"'").strip() for cell in cells]


@dataclass(frozen=True)
class Trial:
    """An excerpt cut at one separator."""

    separator: str
    data: list[list[str]]
    width: int
    # The line of names that suits the data, if there is one.
    header: list[str] | None

    @classmethod
    def of(cls, excerpt: Sequence[str], separator: str) -> "Trial":
        rows = [_cut(line, separator) for line in excerpt]
        has_value = [any(map(is_value, row)) for row in rows]
        data = [row for row, valued in zip(rows, has_value, strict=True) if valued]
        widths = Counter(map(len, data))
        width = max(widths, key=lambda size: (widths[size], size), default=0)
        header = None
        for index, row in enumerate(rows):
            if has_value[index] and len(row) == width and not is_text(row[0]):
                break
            names = joined_units(row) if separator == "space" else row
            if not has_value[index] and _could_name(names, width, separator):
                header = names
        return cls(separator, data, width, header)

    @property
    def merit(self) -> float:
        if self.width < 2 and self.separator != "none":
            return 0
        return (1.25 if self.header else 1) * sum(
            (1 if len(row) == self.width else 0.5)
            * (0.4 if any(_UNSPLIT.search(cell) and not is_value(cell) for cell in row) else 1)
            for row in self.data
        )


def joined_units(words: Sequence[str]) -> list[str]:
    """Names that were cut at spaces, with "(hours)" given back to the name before it."""
    return re.findall(r"\S+(?: [(\[].*?[)\]])?", " ".join(w.replace(" ", "\xa0") for w in words))


def is_prose(words: Sequence[str]) -> bool:
    return any(word in GLUE and len(word) > 1 for word in map(str.lower, words[1:]))


def _could_name(names: Sequence[str], width: int, separator: str) -> bool:
    if separator == "none":
        return not re.search(r"[;\t]|,\S", re.sub(r"\(.*\)", "", names[0]))
    if separator in RUNS:
        return len(names) == width and not (separator == "space" and is_prose(names))
    return len(names) >= width and sum(map(bool, names)) >= min(2, width - 1) and len(names) > 1


def _guess_separator(excerpt: Sequence[str], found: Findings) -> str:
    marks = DELIMITERS | {"tabs": "\t", "spaces": "", "space": "", "none": ""}
    text = "".join(excerpt)
    trials = {name: Trial.of(excerpt, name) for name in _CANDIDATES if marks[name] in text}
    best = max(trials.values(), key=lambda trial: trial.merit)
    if best.merit == 0:  # No numbers at all; a later step says so, or finds "12 h".
        return next((name for name in trials if name in DELIMITERS), "none")
    whole = trials["none"]
    for name in ("comma", "space"):
        cut = trials.get(name)
        if (
            cut
            and best.separator in (name, "none")
            and max(map(len, cut.data), default=0) > 1
            and 0 < len(whole.data) >= 0.8 * len(cut.data)
            and sum(is_number(row[0]) for row in whole.data) > len(whole.data) / 2
        ):
            return _one_number_or_two(whole, cut, found)
    return best.separator


def _one_number_or_two(whole: Trial, cut: Trial, found: Findings) -> str:
    """Every line reads as one number ("4,5" or "6 700") and also as several."""
    rows = [row for row in cut.data if len(row) > 1]
    firsts, seconds = [row[0] for row in rows], [row[1] for row in rows]
    by_comma = cut.separator == "comma"
    if not any(seconds) or (cut.header and by_comma):
        return cut.separator
    if any(re.match(r"0\d", cell) for cell in seconds):
        return "none"
    if cut.header and all(Name.of(name).is_known for name in cut.header) and count_up(firsts):
        return cut.separator
    if whole.header and not cut.header and not (by_comma and are_small_codes(seconds)):
        return "none"
    if by_comma and found.options.decimal:
        return "none" if found.options.decimal == "," else "comma"
    if len(cut.data) == 1 and len(rows[0]) > 2:
        return cut.separator
    if by_comma and len(rows) >= 0.8 * len(cut.data) and not whole.header:
        if len(rows) >= 4 and (are_small_codes(seconds) or count_up(firsts)):
            found.note("The comma was taken to separate two columns, not as a decimal mark.")
            return "comma"
    if by_comma and max(map(len, rows)) == 2:
        steps = np.diff([int(cell) if cell.isdecimal() else 0 for cell in firsts])
        # Rising whole numbers could be times with counts, or the ends of intervals.
        paired = len(rows) == len(cut.data) and ((steps > 0).all() or are_small_codes(seconds))
        if not paired or (whole.header and len(rows) < 4):
            found.note("The comma was taken as part of each number, not as a column separator.")
            return "none"
    example = ("," if by_comma else " ").join(rows[0])
    raise AmbiguousFileError(
        f"Is {quoted(example)} one number, or more than one?",
        "separator",
        {"none": "one number", cut.separator: " and ".join(rows[0])},
    )


def _column_starts(excerpt: Sequence[str], trial: Trial) -> list[int]:
    """Where columns begin, from the places that are blank in the header and every data line."""
    lines = [
        line.expandtabs()
        for line in excerpt
        if (row := _cut(line, trial.separator)) == trial.header or row in trial.data
    ]
    used = {place for line in lines for place, letter in enumerate(line) if letter != " "}
    return sorted(place for place in used if place - 1 not in used)


def _has_blank_cells(excerpt: Sequence[str], trial: Trial) -> bool:
    """Whether the text is set in fixed columns, some rows leaving one blank."""
    widths = set(map(len, trial.data))
    return len(widths) > 1 and len(_column_starts(excerpt, trial)) == max(widths)


def _split(
    lines: pa.Array, numbers: Array, separator: str, excerpt: Sequence[str], found: Findings
) -> Grid:
    has_quotes = pc.any(pc.match_substring(lines, '"')).as_py()
    if separator == "ampersand":
        lines = pc.replace_substring_regex(lines, r"\\\\.*|\\(hline|\w+rule)|\$", "")
    if separator == "aligned":
        trial = max(
            (Trial.of(excerpt, name) for name in ("spaces", "space")), key=lambda t: t.merit
        )
        edges = [0, *_column_starts(excerpt, trial)[1:], None]
        spans = [slice(*pair) for pair in zip(edges, edges[1:], strict=False)]
        cut = ([line[span] for span in spans] for line in map(str.expandtabs, _each(lines)))
        rows = _gather(cut)
    elif separator == "none":
        rows = pa.ListArray.from_arrays(np.arange(len(lines) + 1), pc.utf8_trim(lines, ' \t"'))
    elif separator in RUNS and has_quotes:
        rows = _gather(_cut(line, separator) for line in _each(lines))
    elif separator == "space":
        rows = pc.ascii_split_whitespace(pc.ascii_trim_whitespace(lines))
    elif separator in RUNS:
        rows = pc.split_pattern_regex(pc.ascii_trim_whitespace(lines), RUNS[separator])
    elif has_quotes:
        rows, numbers = _split_quoted(lines, numbers, DELIMITERS[separator], found)
    else:
        rows = pc.split_pattern(lines, DELIMITERS[separator])
    return Grid.tidy(rows, numbers, separator)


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
            if reader.line_num > ends[-1] + 1 and _swallows_rows(record, delimiter):
                raise csv.Error
            ends.append(reader.line_num)
            yield record

    def _swallows_rows(record: list[str], delimiter: str) -> bool:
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
    found.note_lines("A quoted cell runs on over several lines", firsts[np.diff(ends) > 1])
    return rows, firsts
