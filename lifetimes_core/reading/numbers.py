"""Numbers as they are written: decimal commas, thousands separators and censoring marks."""

import re
from dataclasses import dataclass

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from lifetimes_core.arrays import Array
from lifetimes_core.reading.cells import (
    CLOCK,
    NUMBER_WITH,
    RUNNING_MARKS,
    THIN_SPACE,
    is_clock,
    matching,
)
from lifetimes_core.reading.findings import Findings, quoted
from lifetimes_core.reading.options import SECONDS_IN, AmbiguousFileError
from lifetimes_core.reading.table import Column, Table
from lifetimes_core.reading.vocabulary import Name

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
    cells, present = column.cells, ~column.missing
    at_least = at_most = np.zeros(len(cells), bool)
    if column.examples and 2 * sum(map(is_clock, column.examples)) > len(column.examples):
        return Numbers(_clock_times(column, found), at_least, at_most)
    simple = matching(cells, _SIMPLE)[present].all()
    if marks and not simple:
        cells = _without_unit(column, found)
        at_least = matching(cells, rf"[>≥].*|.*[{RUNNING_MARKS}]") & present
        at_most = matching(cells, "[<≤].*") & present
        cells = pc.utf8_rtrim(pc.utf8_ltrim(cells, "<>≥≤= "), f"{RUNNING_MARKS} ")

    mark = _decimal_mark(cells, table, found)
    if not simple or mark == ",":
        bad = present & ~matching(cells, NUMBER_WITH[mark])
        if bad.any() and matching(cells.filter(bad)[:1], NUMBER_WITH[_OTHER[mark]])[0]:
            column.refuse(bad, f"does not suit the decimal {_MARK_NAMES[mark]} being used")
        column.refuse(bad, "is not a number")
        cells = _in_plain_form(cells, mark)
    values = pc.cast(pc.if_else(present, cells, "nan"), pa.float64())
    return Numbers(np.array(values), at_least, at_most)


def _in_plain_form(cells: pa.Array, mark: str) -> pa.Array:
    cells = pc.replace_substring(pc.replace_substring(cells, _OTHER[mark], ""), ",", ".")
    if not matching(cells, f"{_SIMPLE}|").all():
        spellings = {rf"[ '’_{THIN_SPACE}]|^\+": "", "[−–]": "-", r"[dD]|[x×]10\^": "e", "∞": "inf"}
        for pattern, plain in spellings.items():
            cells = pc.replace_substring_regex(cells, pattern, plain)
    return cells


def _without_unit(column: Column, found: Findings) -> pa.Array:
    """ "12 h" as "12", provided that every cell has the same unit."""
    first = re.fullmatch(r".*\d ?([^\W\d_]+)\.?\W?", column.examples[0])
    if first is None or (unit := Name.of(first[1]).unit) is None:
        return column.cells
    ending = rf" ?{first[1].removesuffix('s')}s?\.?([{RUNNING_MARKS}]?)$"
    has_unit = np.asarray(pc.match_substring_regex(column.cells, rf"\d{ending}"))
    column.refuse(~has_unit & ~column.missing, f"is not in {unit}, as the first value is")
    found.unit = unit
    return pc.replace_substring_regex(column.cells, ending, r"\1")


def _clock_times(column: Column, found: Findings) -> Array:
    column.refuse(~matching(column.cells, CLOCK) & ~column.missing, "is not a time as h:mm:ss")
    parts = pc.extract_regex(column.cells, CLOCK)
    unit = found.unit = found.settled["unit"] = found.options.unit or "hours"
    found.note(f"Times written as h:mm:ss were converted to {unit}.")
    return np.where(column.missing, np.nan, seconds_of(parts) / SECONDS_IN[unit])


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
    if given := found.options.decimal or found.workbook_decimal:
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
        found.note(f"The point in {doubtful[0].as_py()} was taken as a decimal point.")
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
