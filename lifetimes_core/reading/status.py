"""Reading a column as the status of each unit."""

import re
from dataclasses import dataclass, replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from lifetimes_core.arrays import Array
from lifetimes_core.formatting import listed
from lifetimes_core.reading import vocabulary as words
from lifetimes_core.reading.cells import as_code, is_missing
from lifetimes_core.reading.findings import Findings, name_lines, quoted
from lifetimes_core.reading.meanings import (
    is_coded,
    means_failed,
)
from lifetimes_core.reading.options import BLANKS, AmbiguousFileError
from lifetimes_core.reading.status_guess import BLANK, FILLED, StatusGuess, is_running
from lifetimes_core.reading.table import CellError, Column, Table

_SAYS = {True: "(says failed)", False: "(says still running)", None: "(other remarks)"}
_MOST_VALUES, _MOST_REMARKS = 50, 20_000


@dataclass(frozen=True)
class Status:
    """For each row, whether it failed, and whether the status is missing."""

    failed: Array
    missing: Array
    # Failed at some point before the time given, or within an interval.
    before: Array
    between: Array


def _as_few_values(column: Column, times: Array, found: Findings) -> Column:
    """A column of dates or remarks, by all that its cells say about failure."""
    cells, gaps = column.cells, column.missing
    if column.holds_dates or (gaps.any() and _are_references(column)):
        cells = pa.array([FILLED, ""]).take(gaps.astype(np.int8))
    elif len(column.codes) > _MOST_VALUES and not column.holds_numbers:
        coded = cells.dictionary_encode()
        texts = coded.dictionary[:_MOST_REMARKS].to_pylist()
        senses = ["" if is_missing(text) else _SAYS[means_failed(text[:200])] for text in texts]
        if len(texts) == len(coded.dictionary) and _SAYS[False] in senses:
            cells = pa.array(senses).take(coded.indices)
    elif gaps.any() and _is_filled_down(column, times, found):
        cells = cells.take(np.maximum.accumulate(np.where(gaps, 0, np.arange(len(gaps)))))
        found.note(
            "A blank status was taken as the same as the one above it.", "status_filled", "changed"
        )
    if cells is column.cells:
        return column
    (few,) = Table.of([("values", cells)], column.grid.lines).columns
    return replace(few, title=column.title, name=column.name)


def _are_references(column: Column) -> bool:
    """Such as claim numbers or costs, which say something only by being there."""
    codes = column.codes
    numbered = all(len(code) > 2 and re.search(r"\d", code) for code in codes)
    silent = all(means_failed(code) is None for code in codes)
    return numbered and silent and len(codes) > max(1, len(column.examples) / 2)


def _is_filled_down(column: Column, times: Array, found: Findings) -> bool:
    """Merged cells, saved as text, leave each status once with blanks below it."""
    if blanks := found.options.blanks:
        found.settled["blanks"] = blanks
        return blanks == "above"
    blank = np.asarray(pc.equal(column.cells, "")) & ~np.isnan(times)
    if (
        blank.sum() < max(2, 0.3 * len(blank))
        or blank[0]
        or column.name.has(words.REMARK | words.MODE)
    ):
        return False
    senses, marked = {means_failed(code) for code in column.codes}, column.cells.filter(~blank)
    both = senses >= {True, False} or (is_coded(column.codes) and len(column.codes) > 1)
    if both and pc.all(pc.not_equal(marked[1:], marked[:-1])).as_py():
        question = (
            f"{column} is blank in {name_lines(column.grid.lines[blank])}. What does that mean?"
        )
        raise AmbiguousFileError(question, "blanks", BLANKS)
    return False


def _blank_is_an_answer(column: Column, marked: list[str]) -> bool:
    """As it is where only failures, or only survivors, are marked."""
    if len(marked) <= 1 or column.name.has(words.REMARK):
        return True
    if column.name.has(words.MODE):
        return not any(map(is_running, marked))
    worded = not (column.holds_numbers or is_coded(set(marked)) or column.name.has(words.STATUS))
    return worded and not {means_failed(code) for code in marked} >= {True, False}


def read_status(column: Column, times: Array, preamble: str, found: Findings) -> Status:
    column = _as_few_values(column, times, found)
    coded = column.cells.dictionary_encode()
    if len(coded.dictionary) > 4 * _MOST_VALUES or len(column.codes) > _MOST_VALUES:
        error = CellError(
            f"Column {column} has more than {_MOST_VALUES} different values, so it cannot be the "
            "status."
        )
        error.title, error.lines = column.title, column.grid.lines
        raise error
    cells = coded.dictionary.to_pylist()
    blank = [is_missing(c) and not (c == "*" and not column.codes) for c in cells]
    spelt: dict[str, str] = {}
    for cell, is_blank in zip(cells, blank, strict=True):
        code = BLANK if is_blank else as_code(cell)
        spelt.setdefault(code, cell if code == cell.casefold() else code)
    codes = sorted(spelt)
    places = [codes.index(BLANK if b else as_code(c)) for c, b in zip(cells, blank, strict=True)]
    row_codes = np.array(places)[coded.indices]
    rows = {code: row_codes == place for place, code in enumerate(codes)}
    if BLANK in rows and not (rows[BLANK] & ~np.isnan(times)).any():
        codes.remove(BLANK)

    marked = [code for code in codes if code != BLANK]
    given = found.options.failed
    chosen = None if given is None else {as_code(value) for value in given}
    if not _blank_is_an_answer(column, marked) and BLANK not in (chosen or ()):
        codes = marked
    found.status_values = tuple(spelt[code] for code in codes)
    guess = StatusGuess(column, {code: rows[code] for code in codes}, spelt, times, preamble, found)
    if chosen is None:
        chosen = guess.failed()
    elif absent := chosen - set(codes):
        raise guess.question(f"No row has the status {listed(map(quoted, sorted(absent)))}.")

    names = tuple(spelt[code] for code in codes if code in chosen)
    found.settled["failed"] = names
    label = column.title if column.name.words else "status"
    which = f"{label} {listed(names, 4)}" if names else f"no {label} value"
    found.sense = lambda t: f"{which} = {t.either('failed', 'event')}"

    if chosen == {"failed"}:
        found.sense = ""

    def any_of(wanted: set[str]) -> Array:
        return np.isin(row_codes, [place for place, code in enumerate(rows) if code in wanted])

    technical = any(re.match("right|interval|exact|left.?cens|[ri]$", code) for code in codes)
    before = {code for code in chosen if technical and re.match("left|l$", code)}
    between = {code for code in chosen if re.match("interval", code)}
    return Status(any_of(chosen), ~any_of(set(codes)), any_of(before), any_of(between))
