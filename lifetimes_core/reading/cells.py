"""What a single cell looks like. The patterns suit both Python's re and Arrow's RE2."""

import re
from collections.abc import Iterable, Sequence
from itertools import pairwise

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from lifetimes_core.arrays import Array
from lifetimes_core.reading.vocabulary import UNIT

# What stands for a non-breaking space between thousands, so that nothing splits the number there.
THIN_SPACE = "\u202f"
_MISSING = (
    "|na|n/a|n.a.|n.a|n/d|n.d.|nd|n.v.|k.a.|s/d|nan|nat|<na>|null|nil|none|missing|unknown|\\n"
    "|.|..|...|…|-|--|---|–|—|−|?|??|*|(blank)|(null)|#n/a|#na|#nv|#n/d|#n/b|#null!|#div/0!|#value!"
    "|#ref!|#num!|#name?|#wert!|#valeur!"
)
_SPELT_OUT = (
    "not available|not applicable|not reported|not recorded|not known|not evaluated|no data"
    "|unavailable|unknown|missing|discrepancy|na|n/a"
)
MISSING = frozenset(_MISSING.split("|")) | {
    form.format(text) for text in _SPELT_OUT.split("|") for form in ("{}", "[{}]", "({})", "<{}>")
}
RUNNING_MARKS = "+*†⁺∗"


def _number(decimal: str, thousands: str) -> str:
    gap = f"[{thousands} '’_{THIN_SPACE}]"
    whole = rf"(?:\d+|[1-9]\d{{0,2}}(?:{gap}\d{{3}})+|[1-9]\d?(?:{gap}\d\d)+{thousands}\d{{3}})"
    if thousands != ",":  # Only commas are set in pairs, as in India's 12,34,567.
        whole = rf"(?:\d+|[1-9]\d{{0,2}}(?:{gap}\d{{3}})+)"
    digits = rf"(?:{whole}(?:[{decimal}]\d*)?|[{decimal}]\d+)"
    return rf"[-+−–]?(?:{digits}(?:[eEdD][-+−]?\d+| ?[x×] ?10\^[-+−]?\d+)?|(?i:inf|infinity)|∞)"


NUMBER_WITH = {".": _number(".", ","), ",": _number(",", ".")}
NUMBER = rf"(?:[<>≥≤]=? ?)?(?:{NUMBER_WITH['.']}|{NUMBER_WITH[',']})(?: ?[{RUNNING_MARKS}])?"
# 26:15:00 and 26:15, and pandas' and Python's "14 days 06:00:00".
CLOCK = (
    r"(?:(?P<day>\d+) ?d(?:ays?)?,? ?)?"
    r"(?P<hour>\d+):(?P<minute>[0-5]\d)(?::(?P<second>[0-5]\d(?:[.,]\d+)?))?"
)
_PART = r"(?:(?P<{}>\d+(?:[.,]\d+)?) ?(?:{}),? ?)?"
# "2d 4h 30m", and ISO's P2DT4H30M.
SPELT_SPAN = "(?i:P?{}T?{}{}{})".format(
    _PART.format("day", "days?|d"),
    _PART.format("hour", "hours?|hrs?|h"),
    _PART.format("minute", "minutes?|mins?|m"),
    _PART.format("second", "seconds?|secs?|s"),
)
_MONTH_NAME = r"[^\d\s.,/:;+*|_-]{3,10}"
DATE = (
    r"(?:(?:Mon|Tue|Wed|Thu|Fri|Sat|Sun)[a-z]*,? )?"
    rf"(?P<a>\d{{4}}|\d\d?|{_MONTH_NAME})(?:st|nd|rd|th)?(?P<gap>[-/ ]|\. ?|)"
    rf"(?P<b>\d\d?|{_MONTH_NAME})(?:st|nd|rd|th)?(?:[-/ ]|[.,] ?|)(?P<c>\d{{4}}|\d\d?)"
    r"(?:(?:[T:]|,? +)(?P<hour>\d\d?):(?P<minute>\d\d)(?::(?P<second>\d\d(?:[.,]\d+)?))?"
    r" ?(?P<half>[AaPp][Mm])? ?(?:Z|UTC|GMT)?(?P<zone>[-+]\d\d(?::?\d\d)?)?)?"
)
# A month with no day, and how to write its first day.
MONTH_FORMS = {
    r"((?:19|20)\d\d)[-/M](0[1-9]|1[0-2])": r"\1-\2-01",
    r"((?:19|20)\d\d)/([1-9])": r"\1-\2-01",
    r"(0[1-9]|1[0-2])[-/]((?:19|20)\d\d)": r"\2-\1-01",
    r"([1-9])/((?:19|20)\d\d)": r"\2-\1-01",
    rf"({_MONTH_NAME})(?:\.? |[-/])((?:19|20)\d\d)": r"1 \1 \2",
    rf"({_MONTH_NAME})[-/](\d\d)": r"1 \1 \2",
    rf"((?:19|20)\d\d)[- ]({_MONTH_NAME})": r"1 \2 \1",
}
_MONTHS = (
    "january januar januari janvier janeiro enero gennaio",
    "february februar februari février fevrier fevereiro febrero febbraio",
    "march märz mrz mars março marzo maart mrt",
    "april aprile avril abril",
    "may maio mayo maggio mei maj",
    "june juni juin junho junio giugno",
    "july juli juillet julho julio luglio",
    "august augustus août aout agosto",
    "september septembre septiembre setembro settembre",
    "october oktober octobre octubre outubro ottobre",
    "november novembre noviembre novembro",
    "december dezember décembre decembre diciembre dicembre dezembro",
)
_NUMBER, _DATE, _CLOCK = (re.compile(pattern, re.ASCII) for pattern in (NUMBER, DATE, CLOCK))
_SPELT_SPAN, _MONTH = re.compile(SPELT_SPAN), re.compile("|".join(MONTH_FORMS))
_NUMERIC_DATE = re.compile(r"\d+([-/]|\. ?)\d+\1(\d\d\d?\d?\b|\d\b|\d\dT)")
_WITH_UNIT = re.compile(rf"(.{{0,30}}\d) ?([^\W\d_]+)\.?[{RUNNING_MARKS}]?")
_COMMENT = re.compile(r"#(?![\d,;\t]|$)|//|%(?![,;\t]|$)")


def month_number(name: str) -> int:
    """1 to 12, or 0 for a word that is no month."""
    start = f" {name.lower()}"
    fitting = [number for number, names in enumerate(_MONTHS, 1) if start in f" {names}"]
    return fitting[0] if len(fitting) == 1 else 0


def is_missing(cell: str) -> bool:
    return cell.lower() in MISSING


def is_number(cell: str) -> bool:
    return len(cell) < 400 and _NUMBER.fullmatch(cell) is not None


def is_date(cell: str) -> bool:
    if _MONTH.fullmatch(cell):
        return all(map(month_number, re.findall(r"[^\W\d]{3,}", cell)))
    match = _DATE.fullmatch(cell)
    if match is None:
        return False
    names = [part for part in match.group("a", "b") if not part.isdigit()]
    if not match["gap"] and match["b"].isdigit():
        return False  # 01JAN2020 is a date, and set100 is a label.
    if names:
        return len(names) == 1 and month_number(names[0]) > 0
    return _NUMERIC_DATE.match(cell, match.start("a")) is not None


def is_clock(cell: str) -> bool:
    """Whether it is a span of time in several parts, perhaps marked as still running."""
    if _CLOCK.fullmatch(cell := cell.rstrip(RUNNING_MARKS)):
        return True
    spelt = _SPELT_SPAN.fullmatch(cell) if len(cell) < 60 else None
    return spelt is not None and sum(map(bool, spelt.groups())) + cell.startswith("PT") > 1


def is_amount(cell: str) -> bool:
    """A number, perhaps with its unit: "120 h"."""
    if is_number(cell):
        return True
    match = _WITH_UNIT.fullmatch(cell)
    return (
        match is not None
        and (match[2].lower() in UNIT or match[2] in ("d", "mo"))
        and is_number(match[1])
    )


def is_value(cell: str) -> bool:
    return is_amount(cell) or is_date(cell) or is_clock(cell)


def is_text(cell: str) -> bool:
    return not is_missing(cell) and not is_value(cell)


def is_comment(start: str) -> bool:
    """Whether a line or its first cell opens a comment. "#N/A" and "#12" do not."""
    return bool(_COMMENT.match(start)) and not is_missing(re.split(r"[,;\s]", start[:20])[0])


def as_code(cell: str) -> str:
    """One spelling for each status value: 1.00 and 1 are the same, as are Dead and dead."""
    whole = re.fullmatch(r"\+?(-?\d{1,18}|(?=[.,]0))(?:[.,]0*)?(?:[eE]\+?0+)?", cell, re.ASCII)
    return str(int(whole[1] or 0)) if whole else " ".join(cell.casefold().split())


def are_small_codes(cells: Iterable[str]) -> bool:
    codes = {as_code(cell) for cell in cells if not is_missing(cell)}
    return bool(codes) and codes <= {"-1", "0", "1", "2"}


def count_up(cells: Sequence[str]) -> bool:
    """Whether the cells run 1, 2, 3 or 101, 102, 103, as row numbers do."""
    codes = [as_code(cell) for cell in cells]
    if len(codes) < 3 or not all(code.isdecimal() and len(code) < 19 for code in codes):
        return False
    return all(int(after) - int(before) == 1 for before, after in pairwise(codes))


def matching(cells: pa.Array, pattern: str) -> Array:
    """Which cells match the pattern from end to end."""
    return np.asarray(pc.match_substring_regex(cells, f"^(?:{pattern})$"))
