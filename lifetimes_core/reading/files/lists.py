"""Bare lists of times, as papers print them."""

import re
from collections.abc import Sequence

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from lifetimes_core.arrays import Array
from lifetimes_core.errors import DataError
from lifetimes_core.reading.cells import (
    NUMBER,
    RUNNING_MARKS,
    are_small_codes,
    as_code,
    count_up,
    is_missing,
    is_number,
    is_value,
    matching,
)
from lifetimes_core.reading.files.separators import Trial
from lifetimes_core.reading.files.sources import MOST_ROWS, too_many_rows
from lifetimes_core.reading.findings import Findings, quoted
from lifetimes_core.reading.options import LAYOUTS, AmbiguousFileError
from lifetimes_core.reading.table import Grid

# What surrounds the numbers: "Times:", "x <- c(", R's "[13]", brackets, "and", a full stop.
_TRIMMINGS = {
    r"^\s*\[\d+\] ": " ",
    r"^\s*[A-Za-z][^=:,;]*(?:[=:]|<-)": " ",
    r"(?:\bc|\b(?:np\.)?array)\(|[\[\]{}\"$]|\\\\|^and | and$": " ",
    r",? (?:and|und|et) |[&|]": "; ",
    r"^\s*\(([^()]*(?:$|[,; ][^()]*\)))": r" \1",
    r"^([^(]*)\)[.;]?\s*$": r"\1",
    rf"(\d) ?\^? ?([{RUNNING_MARKS}])([,; \t]|$)": r"\1\2\3",
}
_LABEL = r"^\s*[A-Za-z][^=:,;]*[=:]\s*\d"
_WIDE = 5


def _items(line: str) -> list[str]:
    for pattern, replacement in _TRIMMINGS.items():
        line = re.sub(pattern, replacement, line)
    return re.findall(r"[^\s,;]+", line)


def _is_numeric(item: str) -> bool:
    """A number, or a slip for one that should be reported rather than passed over."""
    return is_number(item) or (bool(re.match(r"[(~]?\d", item)) and not is_value(item))


def _is_numbers(line: str) -> bool:
    items = _items(line[:2000])
    numbers = sum(map(_is_numeric, items))
    fewest = 3 if re.match(_LABEL, line[:2000]) else 1  # "n = 128" is a title.
    return numbers >= fewest and numbers >= 0.6 * sum(not is_missing(item) for item in items)


def is_list(excerpt: Sequence[str], trial: Trial) -> bool:
    """Whether the lines are one list, given how they look when cut at their separator."""
    rows, header = trial.data, trial.header
    lines = [_items(line) for line in excerpt if _is_numbers(line)]
    items = [item for line in lines for item in line if not is_missing(item)]
    wordy = sum(map(_is_numeric, items)) < 0.8 * len(items) and len(rows) > 1
    if not items or wordy or len(lines) < len(rows) / 2:
        return False
    if max(map(len, lines)) == 1 or (rows and max(map(len, rows)) == 1 and len(rows) > 1):
        return False
    named = header is not None and len(header) > 1
    # Cut at spaces, a title may happen to have as many words as the list has numbers to a line.
    if named and (trial.separator != "space" or len(set(map(len, rows))) == 1):
        return False
    if lies_on_its_side(trial.rows):
        return False
    if len(lines) == 1:
        return not (header and rows and len(rows[0]) == 1)

    rows = [row for row in rows if any(map(is_number, row))]
    filled = [[cell for cell in row if cell] for row in rows]
    width = max(map(len, rows), key=[len(row) for row in rows].count, default=0)
    full = [row for row in rows if len(row) == width]
    columns = [column for column in zip(*full, strict=True) if any(column)]
    even = len(set(map(len, filled))) == 1
    flagged = any({"0", "1"} == set(map(as_code, column)) for column in columns[1:])
    if flagged and len(full) >= 0.6 * len(rows):
        return False
    if len(full) >= 0.7 * len(rows) and (len(full) >= 4 or (even and len(columns) < _WIDE)):
        coded = any(map(are_small_codes, columns[1:])) or are_small_codes(columns[0])
        worded = any(not any(map(_is_numeric, column)) for column in columns)
        if coded or worded or count_up(columns[0]):
            return False
    if named and any(map(are_small_codes, columns)):
        return False
    if named:
        raise _list_or_table("The lines have unequal numbers of values.")
    carried_on = all(line.rstrip().endswith(",") for line in excerpt[-len(lines) : -1])
    if len(columns) >= _WIDE and _alike(columns):
        return True
    if len(columns) > 2 and (carried_on or _in_order(filled) or _in_order(columns)):
        return True
    # A list may stop part way along its last line. A table may have the odd empty cell.
    short = [len(row) != len(filled[0]) for row in filled]
    holes = any("" in ",".join(row).strip(",").split(",") for row in rows)
    if not even and not holes and (short[-1] or sum(short) > 0.2 * len(short) or len(columns) > 3):
        return True
    raise _list_or_table("The numbers stand in columns that have no names.")


def _list_or_table(cause: str) -> AmbiguousFileError:
    return AmbiguousFileError(f"{cause} Are they a table, or all lifetimes?", "layout", LAYOUTS)


def lies_on_its_side(rows: Sequence[Sequence[str]]) -> bool:
    """Whether each row is a variable: a row of times above a row of status codes, say."""
    if not 2 <= len(rows) <= 4 or len(set(map(len, rows))) > 1 or len(rows[0]) < _WIDE:
        return False
    if any(not any(map(is_number, column)) for column in list(zip(*rows, strict=True))[1:]):
        return False
    labelled = not any(is_number(row[0]) for row in rows)
    coded = [are_small_codes(row[1:]) or not any(map(is_number, row)) for row in rows[1:]]
    return sum(map(is_number, rows[0])) >= len(rows[0]) - 1 and (labelled or any(coded))


def _sizes(cells: Sequence[str]) -> list[float]:
    digits = (re.search(r"\d+(?:\.\d+)?(?:[eE][-+]?\d+)?", c.replace(",", ".")) for c in cells)
    return [float(match[0]) for match in digits if match]


def _in_order(runs: Sequence[Sequence[str]]) -> bool:
    sizes = _sizes([cell for run in runs for cell in run])
    return sizes == sorted(sizes)


def _alike(columns: Sequence[Sequence[str]]) -> bool:
    """Whether the columns could come from one sample, being too short to tell or overlapping."""
    sizes = [found for column in columns if (found := _sizes(column))]
    return len(columns[0]) < 6 or max(map(min, sizes)) <= min(map(max, sizes))


def split_list(lines: pa.Array, numbers: Array, found: Findings) -> Grid:
    """One row for each number."""
    comments = matching(lines, r"\s*(?:#[^\dN]|//|%).*")
    found.note_lines("Skipped as comments", numbers[comments], "lines_skipped")
    lines, numbers = lines.filter(~comments), numbers[~comments]
    first = next((i for i, line in enumerate(lines[:500]) if _is_numbers(line.as_py())), 0)
    last = len(lines)
    while last > max(first + 1, len(lines) - 20) and _is_sentence(lines[last - 1].as_py()):
        last -= 1
    found.note_lines(
        "Skipped as text around the list", np.r_[numbers[:first], numbers[last:]], "lines_skipped"
    )
    lines, numbers = lines[first:last], numbers[first:last]
    _refuse_too_many(lines)

    labelled = np.asarray(pc.match_substring_regex(lines, _LABEL))
    if labelled[1:].any():
        index = int(labelled[1:].argmax()) + 1
        raise DataError(
            f"Line {numbers[index]} ({quoted(lines[index].as_py())}) starts a new list. Give one "
            "list, with + after each time that is still running, or a table with a row per unit."
        )
    found.note_lines("The label before the numbers was skipped", numbers[labelled], "row_labels")
    untidy = ~matching(lines, r"(?:[,; \t]|\.?\d[+*]?)*")
    trimmed = lines.filter(untidy)
    for pattern, replacement in _TRIMMINGS.items():
        trimmed = pc.replace_substring_regex(trimmed, pattern, replacement)
    lines = pc.replace_with_mask(lines, untidy, trimmed)
    lines = pa.concat_arrays([lines[:-1], pc.replace_substring_regex(lines[-1:], r"\.\s*$", "")])
    _refuse_broken_numbers(lines, numbers)
    pieces = _cut(lines, found)
    cells = pc.utf8_trim_whitespace(pieces.values)
    filled = np.asarray(pc.not_equal(cells, ""))
    places = numbers[np.asarray(pc.list_parent_indices(pieces))][filled]
    rows = pa.ListArray.from_arrays(np.arange(len(places) + 1), cells.filter(filled))
    if (padded := matching(rows.values, r"0\d\d")).any() and len(
        set(np.asarray(pc.utf8_length(rows.values)))
    ) > 1:
        raise DataError(
            f"{quoted(rows.values.filter(padded)[0].as_py())} in line {places[padded][0]} seems "
            "to be the end of the number before it. Take out the spaces between thousands."
        )
    found.note("Read as one list of times, line by line.", "rearranged")
    return Grid(rows, places, "list")


def _refuse_broken_numbers(lines: pa.Array, numbers: Array) -> None:
    """Copying from a PDF can put a space or a line end inside a number: "3. 48"."""
    if len(lines) and pc.any(pc.match_substring(lines, ",")).as_py():
        broken = np.asarray(pc.match_substring_regex(lines, r"\d\.(?: +\d|\s*$)|\d \.\d"))
        if broken.any():
            raise DataError(
                f"A number in line {numbers[broken][0]} seems to be broken in two at its decimal "
                "point. Join the two parts."
            )


def _is_sentence(line: str) -> bool:
    return not _is_numbers(line) and len(line[:2000].split()) > 1


def _refuse_too_many(lines: pa.Array) -> None:
    """Before cutting, which for tens of millions of numbers would take long."""
    text = "\n".join(lines.to_pylist())
    if max(map(text.count, ",;")) > 2 * MOST_ROWS or (
        text.count(" ") + text.count("\t") > 2 * MOST_ROWS
        and sum(text.count(f"{digit}{gap}") for digit in range(10) for gap in " \t") > 2 * MOST_ROWS
    ):
        raise too_many_rows()


def _cut(lines: pa.Array, found: Findings) -> pa.ListArray:
    """Cut at spaces and semicolons, and at commas unless they are inside the numbers."""
    parted = pc.ascii_rtrim(lines, ",")
    for mark in (", ", "\t"):
        parted = pc.replace_substring(parted, mark, ";")
    between_marks = pc.split_pattern(parted, ";")
    pieces = pc.utf8_trim_whitespace(between_marks.values)
    spaced = matching(pieces, r".* .*")
    if len(pieces) > len(lines) and spaced.any() and matching(pieces, NUMBER)[spaced].all():
        # "850; 1 200" has thousands, where "85, 102 140" lacks a comma.
        plain = _sizes(pieces.filter(~spaced)[:2000].to_pylist())
        leads = _sizes(pieces.filter(spaced)[:2000].to_pylist())
        alike = plain and min(leads) > max(min(plain) / 3, max(plain) / 50)
        example = quoted(pieces.filter(spaced)[0].as_py())
        if alike and len(leads) <= len(plain) and matching(lines, r"[^;\t]*").all():
            found.check(f"{example} was taken as separate numbers.", "layout")
        elif len(pieces) > 2 * len(lines):
            found.note(f"{example} was taken as one number.", "number_format")
            return between_marks
    apart = pc.replace_substring(parted, ";", " ")
    words = pc.ascii_split_whitespace(apart)
    items = words.values.filter(pc.not_equal(words.values, ""))
    inner = items.filter(pc.match_substring(items, ","))
    inside = len(inner) > 0 and len(items) > len(lines) and matching(inner, NUMBER).mean() > 0.8
    commas_part = pc.any(pc.match_substring(lines, ", ")).as_py()
    if found.typed_decimal:
        return between_marks
    if inside and not matching(inner, r"[1-9]\d?\d?(?:,\d{3})+(?:\.\d+)?\D?").all():
        if found.options.decimal == ".":
            inside = False
        elif commas_part and found.options.decimal is None and 2 * len(inner) < len(items):
            example = inner[0].as_py()
            raise AmbiguousFileError(
                f"Is {quoted(example)} one number, or two with no space between them?",
                "decimal",
                {",": "one number with a decimal comma", ".": example.replace(",", " and ")},
            )
    if inside:
        return words
    return pc.ascii_split_whitespace(pc.replace_substring(apart, ",", " "))
