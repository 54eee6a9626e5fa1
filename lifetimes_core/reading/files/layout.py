"""Finding the table in a grid: its column names, and the rows that are not data."""

import re
from collections.abc import Callable
from dataclasses import replace
from itertools import takewhile, zip_longest

import numpy as np
import pyarrow as pa

from lifetimes_core.arrays import Array
from lifetimes_core.errors import DataError
from lifetimes_core.formatting import counted, listed
from lifetimes_core.reading import cells as looks
from lifetimes_core.reading.cells import is_comment, is_text
from lifetimes_core.reading.files.blocks import Blocks, are_variables
from lifetimes_core.reading.files.header import (
    RULE,
    Row,
    Shape,
    data_start,
    header_index,
    names_in,
    with_second_line,
)
from lifetimes_core.reading.files.lists import lies_on_its_side
from lifetimes_core.reading.files.separators import RUNS
from lifetimes_core.reading.files.sources import (
    MOST_COLUMNS,
    MOST_ROWS,
    too_many_columns,
    too_many_rows,
)
from lifetimes_core.reading.findings import Findings, name_lines, quoted
from lifetimes_core.reading.options import ReadOptions
from lifetimes_core.reading.shapes.cohorts import MOST_COHORTS, cohort_table
from lifetimes_core.reading.shapes.labels import label_columns
from lifetimes_core.reading.table import ROWS_TYPE, Grid, Table
from lifetimes_core.reading.vocabulary import STATISTICS, TOTALS, Name

_TOP = 300
# Empty cells included, of which a spreadsheet may write 16,384 to a row.
_WIDEST = 20_000
_SUMMARY = rf"{TOTALS}(?:[ :=(].*)?|{STATISTICS}(?:\.|:| ?[=(:].*| [\d.,]+)?"


def find_table(grid: Grid, found: Findings) -> Table:
    blocks, grid = grid.blocks, _without_blank_rows(grid, found)
    if found.options.transposed:
        table = _under_its_names(
            _turned(grid, found), Findings(ReadOptions(transposed=False), notes=found.notes)
        )
    elif grid.separator == "list":
        table = _checked(grid.take(grid.lines >= (found.options.first_line or 0)), [], "")
    else:
        small = len(grid) <= MOST_COHORTS and grid.widths.max() <= MOST_COLUMNS
        chart = cohort_table(grid.rows.to_pylist(), grid.lines, found) if small else None
        table = chart or _under_its_names(grid, found)
    return _with_labels(table, blocks, found) if blocks else table


def _with_labels(table: Table, blocks: Blocks, found: Findings) -> Table:
    part, found.settled["arranged"] = blocks.part_of(table.lines), "blocks"
    if blocks.inline:
        lists = [table.columns[0].cells.filter(part == n) for n in range(len(blocks.labels))]
        if are_variables(blocks.labels, lists):
            found.note("Each list was read as a column.", "rearranged")
            return Table.of(list(zip(blocks.labels, lists, strict=True)), table.lines[part == 0])
    found.note(
        f"The rows under {listed(map(quoted, blocks.labels))} were put together.", "rearranged"
    )
    bare = len(table.columns) == 1 and not table.columns[0].name.words
    cells = [("Time", table.columns[0].cells)] if bare else table.cells
    found.unit = found.unit or Name.of(blocks.labels[0]).unit
    return Table.of([*cells, *label_columns(blocks.labels, part)], table.lines, table.preamble)


def _turned(grid: Grid, found: Findings) -> Grid:
    """Each row as a column. A row with one cell is a title or a footnote."""
    top = found.options.header_line or found.options.first_line or 0
    kept = (grid.lines >= top) & (grid.filled_counts > 1)
    if kept.sum() > MOST_COLUMNS:
        raise too_many_columns()
    if not kept.any():
        raise DataError("No row has several values, so the table cannot be turned.")
    found.note_lines("Skipped as text around the data", grid.lines[~kept], "lines_skipped")
    found.note("Each row was read as a column, so a “line” is a column of the file.", "rearranged")
    found.settled["transposed"] = True
    rows = pa.array(zip_longest(*grid.take(kept).rows.to_pylist(), fillvalue=""), ROWS_TYPE)
    turned = Grid(rows, np.arange(len(rows)) + 1, grid.separator)
    return turned.take(turned.filled_counts > 0)


def _under_its_names(grid: Grid, found: Findings) -> Table:
    small = len(grid) <= 4 and grid.widths.max() <= _WIDEST and found.options.transposed is None
    if small and found.options.first_line is None and lies_on_its_side(grid.rows.to_pylist()):
        grid = _turned(grid, found)
    if grid.reaches.max() > MOST_COLUMNS or grid.widths.max() > _WIDEST:
        raise too_many_columns()

    top: list[Row] = grid.rows[: max(30, min(_TOP, 30_000 // grid.widths.max()))].to_pylist()
    shape = Shape.of(top, grid.separator)
    at = header_index(grid, top, shape, found.options.header_line)
    found.settled["header_line"] = 0 if at is None else int(grid.lines[at])
    if at is None:
        header: Row = []
        start = (
            0 if found.options.header_line == 0 and shape.fits(top[0]) else data_start(top, shape)
        )
    else:
        header = names_in(grid.rows[at].as_py(), shape)
        header, start = with_second_line(header, top, at + 1, shape)
    if found.options.first_line is not None:
        start = max(
            int(np.searchsorted(grid.lines, found.options.first_line)), 0 if at is None else at + 1
        )
    above = [index for index in range(start) if index != at]
    found.note_lines("Skipped as text above the data", grid.lines[above], "lines_skipped")
    preamble = "\n".join(" ".join(top[index]) for index in above if index < len(top))

    body = _without_other_rows(grid.take(np.arange(len(grid)) >= start), header, shape, found)
    table = _checked(body, _aligned_with(header, body, shape, found) if len(body) else [], preamble)
    return replace(table, above=tuple(top[at - 1]) if at and at <= len(top) else ())


def _checked(body: Grid, header: Row, preamble: str) -> Table:
    if len(body) > MOST_ROWS:
        raise too_many_rows()
    if not len(body):
        raise DataError("There are no lifetimes: the file has no rows of numbers.")
    return Table.named(body, header, preamble)


def _without_blank_rows(grid: Grid, found: Findings) -> Grid:
    filled = grid.filled_counts > 0
    beyond = grid.lines > (found.options.last_line or np.inf)
    found.note_lines(
        "Skipped as below the last line asked for", grid.lines[filled & beyond], "lines_skipped"
    )
    kept = grid.take(filled & ~beyond)
    if not len(kept):
        raise DataError("There are no lifetimes: the file or sheet is empty.")
    within = (grid.lines > kept.lines[0]) & (grid.lines < kept.lines[-1])
    found.note_lines("Skipped as empty", grid.lines[~filled & within], "lines_skipped")
    return kept


def _without_other_rows(body: Grid, header: Row, shape: Shape, found: Findings) -> Grid:
    if not len(body):
        return body
    first, usual = body.first_cells, np.median(body.filled_counts)
    worded = np.flatnonzero(~looks.matching(first, r"\d[-\d.,:/T ]*"))
    first = first.take(worded)

    def rows_where(first_cell: str, test: Callable[[Row], bool]) -> Array:
        chosen, where = np.zeros(len(body), bool), worded[looks.matching(first, first_cell)]
        chosen[where] = [test(row) for row in body.rows.take(where).to_pylist()]
        return chosen

    def is_subtotal(row: Row) -> bool:
        return shape.texts_in(row) > 0 or sum(map(bool, row)) < usual

    def is_remark(row: Row) -> bool:
        return is_comment(row[0]) or (row[0] == "#" and not shape.fits(row))

    opening = re.sub(r"([!-/:-@\[-`{-~])", r"\\\1", next(filter(None, header), "#")[:200])
    kinds = {
        "comments": rows_where(r"(?s)(?:#\D|//|%).*|#", is_remark),
        "ruled lines": rows_where(RULE, lambda row: not any(map(str.isalnum, "".join(row)))),
        "a repeat of the column names": rows_where(opening, lambda row: row == header),
        "totals or statistics": rows_where(rf"(?:.* )?{TOTALS}(?:[ :=(].*)?", is_subtotal),
        "text below the data": np.zeros(len(body), bool),
    }
    if found.options.last_line is None:
        left = np.flatnonzero(~np.logical_or.reduce(list(kinds.values())))
        for index in left[:0:-1][:_TOP].tolist():
            kind = _footer_kind(body, index, shape)
            if kind is None:
                break
            kinds[kind][index] = True
    for kind, rows in kinds.items():
        found.note_lines(f"Skipped as {kind}", body.lines[rows], "lines_skipped")
    return body.take(~np.logical_or.reduce(list(kinds.values())))


def _footer_kind(body: Grid, index: int, shape: Shape) -> str | None:
    row = body.rows[index].as_py()
    filled = list(filter(None, row))
    for place, cell in enumerate(row):
        # Only a label that leads the row, and that no other row has: "max" may be a load.
        leads = cell == filled[0] or (re.fullmatch(TOTALS, cell) and place < shape.width - 1)
        if leads and re.fullmatch(_SUMMARY, cell):
            alone = body.cells_at(place).index(cell).as_py() == index
            if alone and (len(cell) > 1 or shape.texts_in(row[: place + 1])):
                return "totals or statistics"
    if shape.fits(row) or not is_text(filled[0]) or re.match(r"[-+<>~.,]?\d\S*( \S+)?$", filled[0]):
        return None
    if len(row) == shape.width and shape.values_in(row):
        return None
    # A stray word in the last row is a fault to report; a footnote looks different.
    above = range(index - 1, max(index - 20, -1), -1)
    data = next((i for i in above if shape.fits(body.rows[i].as_py())), index - 1)
    set_apart = body.lines[index] - body.lines[data] > index - data
    sentence = len(" ".join(filled).split()) > 3 + shape.width or ":" in filled[0]
    margin = len(list(takewhile(lambda cell: not cell, body.rows[data].as_py())))
    narrow = len(filled) == 1 and shape.width > 1 and row.index(filled[0]) <= margin
    unlike = len(row) != shape.width and len(" ".join(filled).split()) > 2
    return "text below the data" if set_apart or sentence or narrow or unlike else None


def _has_row_names(header: Row, body: Grid, shape: Shape) -> bool:
    """R writes no name above its row names."""
    if len(header) != shape.width - 1 or (body.widths != shape.width).any():
        return False
    labels, seconds = (body.cells_at(place, slice(1000)).to_pylist() for place in (0, 1))
    if body.reaches.max() < shape.width or len(set(labels)) < len(labels):
        return False
    subset = body.separator != "comma" and "".join(labels).isdigit()
    return (
        looks.count_up(labels)
        or all(map(is_text, labels))
        or (subset and not looks.are_small_codes(seconds))
    )


def _aligned_with(header: Row, body: Grid, shape: Shape, found: Findings) -> Row:
    """The names in the places of their columns. A row with too many cells is never cut short."""
    if header and _has_row_names(header, body, shape):
        found.note(
            "There is one name too few, so the first column was taken as row labels.", "row_labels"
        )
        return ["", *header]
    if body.separator in ("workbook", "aligned"):
        return header
    if body.separator == "tab" and len(names := list(filter(None, header))) < len(header):
        # Extra tabs that only line the names up leave a name with nothing under it.
        places = body.filled_positions()
        if len(names) == len(places) and np.flatnonzero(header)[-1] > places[-1]:
            by_place = dict(zip(places.tolist(), names, strict=True))
            return [by_place.get(place, "") for place in range(places[-1] + 1)]
    width = len(header) or shape.width
    wrong = body.widths != width if body.separator in RUNS else body.reaches > width
    if wrong.any():
        index = int(wrong.argmax())
        size = int((body.widths if body.separator in RUNS else body.reaches)[index])
        others = body.lines[wrong][1:]
        hint = " A decimal or thousands comma needs quotes." if body.separator == "comma" else ""
        raise DataError(
            f"Line {body.lines[index]} has {counted(size, 'value')} where "
            f"{'the column names are' if header else 'other lines have'} {width}, so it is not "
            f"clear which is which.{hint}"
            + (f" So also {name_lines(others)}." if len(others) else "")
        )
    return header
