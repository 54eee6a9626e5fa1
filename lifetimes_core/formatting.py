"""Numbers and lists as people read them."""

import math
from collections.abc import Callable, Iterable
from html import escape

# Stands in for the unit of data that name none.
UNKNOWN_UNIT = "time units"
_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
_PLURALS = ("seconds", "minutes", "hours", "days", "weeks", "months", "years", "cycles", "miles")
SMALLEST_PVALUE = 0.001
# What readers compare a p-value with.
SIGNIFICANCE_LEVELS = (SMALLEST_PVALUE, 0.01, 0.05, 0.1, 0.2)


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


def format_time(time: float, unit: str | None = None, digits: int = 3) -> str:
    """'1,250 hours', '1 day'."""
    number = format_number(time, digits)
    if not unit or unit == UNKNOWN_UNIT:
        return number
    return f"{number} {unit[:-1] if number == '1' and unit in _PLURALS else unit}"


def format_pvalue(pvalue: float | None, name: str = "p", digits: int = 2) -> str:
    """'p = 0.31' or 'p < 0.001'; with no `name`, as for a cell, '0.31' or '< 0.001'.

    It is never rounded onto a usual level of significance: 0.0496 is not 0.05.
    """
    if pvalue is not None and pvalue < SMALLEST_PVALUE:
        return f"{name} < {SMALLEST_PVALUE}".lstrip()
    if pvalue is not None and pvalue not in SIGNIFICANCE_LEVELS:
        while float(f"{pvalue:.{digits}g}") in SIGNIFICANCE_LEVELS and digits < 12:
            digits += 1
    return f"{name} = " * bool(name) + format_number(pvalue, digits)


def format_percent(share: float | None, digits: int = 3) -> str:
    """'12.3%', '99.9987%'. Only 0 reads '0%', and only 1 reads '100%'."""
    if share is None or math.isnan(share):
        return "–"
    if 0 < share < 1e-6:
        return "under 0.0001%"
    if 1 - 1e-6 < share < 1:
        return "over 99.9999%"
    if 0.9 < share < 1:
        # Near 100% the digits that matter are those of the rest.
        digits = max(digits, math.ceil(-math.log10(1 - share) - 1e-9) + min(digits - 2, 1), 2)
        digits += round(100 * share, digits - 2) == 100
    return f"{format_number(100 * share, digits)}%"


def format_chance(chance: float) -> str:
    """A model's probability, which is 0 or 1 only for want of digits."""
    return format_percent(min(max(chance, 1e-9), 1 - 1e-9))


def format_level(level: float) -> str:
    """A confidence level or another share that the user chose, in full: '95%', '68.27%'."""
    return format_percent(level, 6)


def format_interval(
    lower: float,
    upper: float,
    digits: int = 3,
    unit: str | None = None,
    show: Callable[[float], str] | None = None,
) -> str:
    """'9.2 to 17 hours', '310 or more', or '' if an end is unknown.

    `show` writes each end in place of `digits` and `unit`: `format_percent`, say.
    """
    if math.isnan(lower) or math.isnan(upper):
        return ""
    low, high = (show(end) if show else format_time(end, unit, digits) for end in (lower, upper))
    if low == high:
        return low
    if upper == math.inf:
        return f"{low} or more"
    return f"{low if show else format_number(lower, digits)} to {high}"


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
