"""Numbers as they are written: decimal commas, thousands separators and censoring marks."""

import re
from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from lifetimes_core.arrays import Array
from lifetimes_core.errors import DataError
from lifetimes_core.reading.cells import (
    CLOCK,
    NUMBER_WITH,
    RUNNING_MARKS,
    SPELT_SPAN,
    THIN_SPACE,
    is_clock,
    is_number,
    matching,
)
from lifetimes_core.reading.findings import Findings, quoted
from lifetimes_core.reading.options import CLOCKS, AmbiguousFileError, ReadOptions
from lifetimes_core.reading.table import Column, Table
from lifetimes_core.reading.units import conversions, in_unit
from lifetimes_core.reading.vocabulary import unit_named

_OTHER = {".": ",", ",": "."}
_MARK_NAMES = {".": "point", ",": "comma"}
# Reads the same with either decimal mark, or can only have a decimal point.
_SIMPLE = r"-?\d+(?:\.\d*)?(?:[eE][-+]?\d+)?"
_EITHER_WAY = r"[-+]?[1-9]\d?\d?[.,]\d{3}"


@dataclass(frozen=True)
class Numbers:
    """A column's values (NaN where missing), and which are marked as 12+ or >12, or as <12."""

    values: Array
    at_least: Array
    at_most: Array


def read_numbers(column: Column, table: Table, found: Findings, marks: bool = False) -> Numbers:
    cells, present, factors = column.cells, ~column.missing, None
    at_least = at_most = np.zeros(len(cells), bool)
    simple = matching(cells, _SIMPLE)[present].all()
    if marks and not simple:
        at_least = matching(cells, rf"[>≥].*|.*[{RUNNING_MARKS}]") & present
        at_most = matching(cells, "[<≤].*") & present
        cells = pc.utf8_rtrim(pc.utf8_ltrim(cells, "<>≥≤= "), f"{RUNNING_MARKS} ")
    if not simple and 2 * sum(map(is_clock, column.examples)) >= max(len(column.examples), 1):
        return Numbers(_clock_times(column, cells, found), at_least, at_most)
    if not simple and not all(map(is_number, column.examples)):
        cells, factors = _without_units(column, cells, found)

    mark = _decimal_mark(cells, table, found)
    if not simple or mark == ",":
        bad = present & ~matching(cells, NUMBER_WITH[mark])
        if bad.any() and matching(cells.filter(bad)[:1], NUMBER_WITH[_OTHER[mark]])[0]:
            column.refuse(bad, f"does not suit the decimal {_MARK_NAMES[mark]} being used")
        column.refuse(bad, "is not a number")
        cells = _in_plain_form(cells, mark)
    values = np.array(pc.cast(pc.if_else(present, cells, "nan"), pa.float64()))
    return Numbers(values if factors is None else values * factors, at_least, at_most)


def peek(column: Column, whole: bool = False) -> Array:
    """The first values, or the `whole` column's, as evidence. NaN throughout if unreadable."""
    grid = column.grid if whole else column.grid.top
    part = column if grid is column.grid else replace(column, grid=grid)
    for decimal in ".,":
        with suppress(DataError):
            found = Findings(ReadOptions(decimal=decimal, clock="h:mm"))
            return read_numbers(part, Table(grid, ()), found, marks=True).values
    return np.full(len(grid), np.nan)


def _in_plain_form(cells: pa.Array, mark: str) -> pa.Array:
    cells = pc.replace_substring(pc.replace_substring(cells, _OTHER[mark], ""), ",", ".")
    if not matching(cells, f"{_SIMPLE}|").all():
        spellings = {rf"[ '’_{THIN_SPACE}]|^\+": "", "[−–]": "-", r"[dD]|[x×]10\^": "e", "∞": "inf"}
        for pattern, plain in spellings.items():
            cells = pc.replace_substring_regex(cells, pattern, plain)
    return cells


def _without_units(
    column: Column, cells: pa.Array, found: Findings
) -> tuple[pa.Array, Array | None]:
    """ "12 h" as "12", with what brings each cell to the one unit."""
    parts = pc.extract_regex(cells, r"^(?P<number>.*\d) ?(?P<unit>\pL+)\.?$")
    coded = pc.if_else(parts.is_valid(), parts.field("unit"), "").dictionary_encode()
    units = [unit_named(word) or "" for word in coded.dictionary[:200].to_pylist()]
    if not any(units) or len(coded.dictionary) > len(units):
        return cells, None
    rows, known = np.array(units)[coded.indices], list(filter(None, units))
    bare = (rows == "") & ~column.missing
    if 2 * bare.sum() > (~column.missing).sum() and column.name.unit is None:
        return cells, None  # A slip among plain numbers, which is reported as that.
    if column.name.unit:
        rows, known = (
            np.where(bare, column.name.unit, rows),
            [column.name.unit] * int(bare.any()) + known,
        )
    else:
        column.refuse(bare, f"is not in {known[0]}, as other values are")
    odd = int(((rows != known[0]) & (rows != "")).argmax())
    where = f"With {quoted(cells[odd].as_py())} in line {column.grid.lines[odd]}, the times have"
    factors = dict(zip(known, conversions(known, where, found), strict=True))
    scale = np.select([rows == unit for unit in factors], list(factors.values()), 1.0)
    with_unit = np.array([bool(unit) for unit in units])[coded.indices]
    return pc.if_else(with_unit, parts.field("number"), cells), scale


def _clock_times(column: Column, cells: pa.Array, found: Findings) -> Array:
    clocks, seconds = matching(cells, CLOCK), np.full(len(cells), np.nan)
    spelt = ~clocks & ~column.missing
    for rows, pattern in ((clocks, CLOCK), (spelt, SPELT_SPAN)):
        if rows.any():
            parts = pc.extract_regex(cells.filter(rows), f"^{pattern}$")
            whole = 86_400 * numeric_part(parts, "day") + seconds_of(parts)
            seconds[rows] = np.where(np.asarray(parts.is_valid()), whole, np.nan)
    column.refuse(np.isnan(seconds) & ~column.missing, "is not a time such as 26:15:00")
    default, short = "hours", matching(cells, r"\d+:\d\d")
    if short.any() and _two_parts(column, found) == "m:ss":
        seconds[short], default = seconds[short] / 60, "minutes"
    values = in_unit(seconds, found, default)
    found.note(
        f"Times written as {quoted(column.examples[0])} were converted to {found.unit}.",
        "unit_converted",
    )
    return values


def _two_parts(column: Column, found: Findings) -> str:
    named = re.search(
        r"(?i)\b(?:(h)(?:h*|rs?|ours?)|m(?:m|ins?|inutes?)?)[: ](?:m|s)", column.title
    )
    by_unit = {"hours": "h:mm", "minutes": "m:ss"}.get(column.name.unit or "")
    clock = found.options.clock or (("h:mm" if named[1] else "m:ss") if named else by_unit)
    if clock is None:
        question = f"What are the two parts of {quoted(column.examples[0])} in {column}?"
        raise AmbiguousFileError(question, "clock", CLOCKS)
    found.settled["clock"] = clock
    return clock


def numeric_part(parts: pa.StructArray, name: str) -> Array:
    """A group that a pattern captured, as numbers; 0 where it is absent."""
    text = pc.replace_substring(parts.field(name).fill_null(""), ",", ".")
    return np.array(pc.cast(pc.if_else(pc.equal(text, ""), "0", text), pa.float64()))


def seconds_of(parts: pa.StructArray) -> Array:
    hour, minute, second = (numeric_part(parts, name) for name in ("hour", "minute", "second"))
    return 3600 * hour + 60 * minute + second


def _votes(cells: pa.Array) -> dict[str, int]:
    """For each decimal mark, how many cells can be read with that mark only."""
    marked = cells.filter(pc.or_(pc.match_substring(cells, "."), pc.match_substring(cells, ",")))
    point, comma = (matching(marked, NUMBER_WITH[mark]) for mark in ".,")
    return {".": int((point & ~comma).sum()), ",": int((comma & ~point).sum())}


def _decimal_mark(cells: pa.Array, table: Table, found: Findings) -> str:
    if given := found.options.decimal or found.typed_decimal:
        found.settled["decimal"] = given
        return given
    votes = _votes(cells[:5000])
    votes = votes if any(votes.values()) else _votes(cells)
    doubtful = cells[:0] if any(votes.values()) else cells.filter(matching(cells, _EITHER_WAY))
    if len(doubtful):
        beside = [cell for other in table.columns if other.holds_numbers for cell in other.examples]
        votes = _votes(pa.array(beside, pa.string()))
        if all(votes.values()) or not any(votes.values()):
            votes = {_settle_doubt(cells, doubtful, table.grid.separator, found): 1}
    mark = max(votes, key=lambda mark: votes[mark])
    if votes[mark]:
        found.settled["decimal"] = mark
    return mark


def _settle_doubt(cells: pa.Array, doubtful: pa.Array, separator: str, found: Findings) -> str:
    """Every mark is followed by just three digits. Only 1.234 among its like is taken as read."""
    has_comma = pc.any(pc.match_substring(doubtful, ",")).as_py()
    # 850 beside 1.234 is how thousands would look.
    hundreds = matching(cells, r"\d{3}").any()
    if has_comma or separator == "semicolon" or (hundreds and separator != "comma"):
        raise _thousand_or_one(doubtful[0].as_py())
    if separator != "comma" or hundreds:
        found.note(
            f"The point in {doubtful[0].as_py()} was taken as a decimal point.", "number_format"
        )
    return "."


def decimal_mark_of(cells: pa.Array) -> str:
    """The mark used by numbers that were typed into a workbook as text."""
    votes, doubtful = _votes(cells), cells.filter(matching(cells, r"[1-9]\d?\d?,\d{3}"))
    if len(doubtful) and not any(votes.values()):
        raise _thousand_or_one(doubtful[0].as_py())
    return max(votes, key=lambda mark: votes[mark])


def _thousand_or_one(example: str) -> AmbiguousFileError:
    mark = "," if "," in example else "."
    whole, fraction = example.split(mark)
    return AmbiguousFileError(
        f"Does {quoted(example)} mean {whole}{fraction}, or a number between {whole} and "
        f"{int(whole) + 1}?",
        "decimal",
        {
            _OTHER[mark]: f"{whole}{fraction}: the {_MARK_NAMES[mark]} separates thousands",
            mark: f"{whole} and a fraction: the {_MARK_NAMES[mark]} is the decimal mark",
        },
    )
