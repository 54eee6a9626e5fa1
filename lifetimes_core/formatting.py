"""Numbers and lists as people read them."""

import math
from collections.abc import Iterable
from html import escape

# Stands in for the unit of data that name none.
UNKNOWN_UNIT = "time units"
_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


def format_number(value: float | None, digits: int = 4) -> str:
    """`value` to `digits` significant digits: 0.1034, 27,719, 9.476×10¹³, ∞, or a dash if none."""
    if value is None or math.isnan(value):
        return "–"
    sign, size = "−" if value < 0 else "", abs(value)
    if math.isinf(size):
        return f"{sign}∞"
    if size != 0 and not 1e-4 <= size < 1e7:
        mantissa, exponent = f"{size:.{digits - 1}e}".split("e")
        return f"{sign}{float(mantissa):g}×10{str(int(exponent)).translate(_SUPERSCRIPTS)}"
    if size >= 10 ** (digits - 1):
        return f"{sign}{size:,.0f}"
    return f"{sign}{size:,.{digits}g}"


def counted(number: float, noun: str) -> str:
    """'1 failure', '1,200 failures'."""
    return f"{round(number, 3):,} {noun}{'' if number == 1 else 's'}"


def listed(items: Iterable[object], most: int = 8) -> str:
    """'a, b and c', cut short after `most` items."""
    words = [str(item) for item in items]
    if len(words) > most:
        words = [*words[:most], f"{len(words) - most:,} more"]
    return " and ".join(filter(None, [", ".join(words[:-1]), *words[-1:]]))


def html_summary(lines: Iterable[str], table: str) -> str:
    """For a notebook: lines of plain text above a table that is already HTML."""
    return f"<p>{'<br>'.join(map(escape, lines))}</p>{table}"
