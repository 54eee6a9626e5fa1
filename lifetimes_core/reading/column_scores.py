"""How well a column, by its own name and values, would suit each role."""

from collections.abc import Sequence
from enum import IntEnum

from lifetimes_core.reading import vocabulary as words
from lifetimes_core.reading.cells import are_small_codes
from lifetimes_core.reading.meanings import is_coded, label_sense, speaks_for_itself
from lifetimes_core.reading.table import Column

ABOUT_TIME = words.TIME | words.UNIT | words.FILLER | words.FAILURE | words.STATUS | words.AGE
ABOUT_STATUS = words.STATUS | words.FAILURE | words.CENSORING
ABOUT_COUNT = words.COUNT | words.WEAK_COUNT | words.TALLY
_NO_PROPERTY = ABOUT_STATUS | words.REMARK | words.MODE | words.AT_RISK | {"fracture", "fault"}
_PROPERTY = words.KIND | words.MEASURE | words.AGE
_NO_NAMES = words.FAILURE | words.FAILURE_TALLY | words.CENSORING | words.PERIOD | words.AGE
MOST_GROUPS = 50
_MOST_CODES = 12


class Certainty(IntEnum):
    """How far a column's own name and values speak for a role."""

    NO = 0
    POSSIBLE = 1
    LIKELY = 2
    SURE = 3


class StatusSign(IntEnum):
    """What speaks for a column as the status, from the least to the most."""

    NOTHING = 0
    CODES_UNDER_A_VAGUE_NAME = 1
    NAMED_FOR_MODES = 2
    CODES_UNDER_A_RELATED_NAME = 3
    TELLING_VALUES = 4
    PLAIN_NAME = 5
    PLAIN_NAME_AND_VALUES = 6


def is_identifier(column: Column) -> bool:
    name = column.name
    if name.has({"id", "serial", "index", "subjid", "usubjid"}):
        return True
    if name.says_time or name.says_unit or name.words == ("t",):
        return False
    if name.has(_NO_NAMES) and name.words[-1] not in ("no", "nr", "#"):
        return False  # "No. failed" counts, where "Failure no." numbers the rows.
    numbered = (
        name.has(words.IDENTIFIER)
        and not name.has({"in", "of"} | words.AT_RISK)
        and len(column.codes) >= len(column.examples)
    )
    return (
        (numbered and column.holds_whole_numbers)
        or (column.is_row_number and not name.has(words.TALLY | words.COUNT))
        or name.is_only(words.IDENTIFIER - words.WEAK_COUNT)
        or name.words in (("#",), ("no",))
    )


def describes(column: Column) -> bool:
    """Whether it is named as a condition or a property of the units, such as a load or a site."""
    name = column.name
    if name.has(_NO_PROPERTY):
        return False
    measured = column.holds_numbers and not name.has(ABOUT_COUNT) and name.has_brackets
    return measured or name.has(_PROPERTY) or in_hertz(column)


def in_hertz(column: Column) -> bool:
    return bool({"hz", "khz", "rpm"} & set(words.words_of(column.name.text)))


def time_score(column: Column) -> Certainty:
    name = column.name
    other = name.has(words.ENTRY | words.START | words.COVARIATE | words.CUTOFF)
    if other or name.words == ("t", "0") or column.holds_dates:
        return Certainty.NO
    if is_identifier(column) or _is_status_by_name(column):
        return Certainty.NO
    if name.words in (("exit",), ("t",)):
        return Certainty.LIKELY
    if name.has(words.AGE):
        return Certainty.LIKELY if name.has(words.FAILURE | words.END) else Certainty.POSSIBLE
    if not (name.says_time or name.says_unit):
        return Certainty.POSSIBLE if name.is_only(words.WEAK_TIME | words.PERIOD) else Certainty.NO
    if column.examples and not column.holds_numbers:
        return Certainty.LIKELY if name.is_only(words.TIME | words.UNIT) else Certainty.NO
    if name.is_only({"day", "month", "hour", "minute", "second"}):
        return Certainty.POSSIBLE  # As likely a part of a date.
    return Certainty.SURE if name.is_only(words.TIME, ABOUT_TIME) else Certainty.LIKELY


def is_likely_time(column: Column) -> bool:
    return time_score(column) >= Certainty.LIKELY


def _is_status_by_name(column: Column) -> bool:
    """As in "survival status", or "failed in 500 hours" above yes and no."""
    name = column.name
    coded = are_small_codes(column.codes) or not column.holds_numbers
    if name.has(words.STATUS | words.MODE) or name.words == ("survival",):
        return coded
    return name.has(words.FAILURE | words.CENSORING) and coded and len(column.codes) <= 2


def could_be_time(column: Column) -> bool:
    """By its values, and for want of a name that says otherwise."""
    numeric = column.holds_numbers and not column.holds_dates
    return numeric and not (is_identifier(column) or are_small_codes(column.codes))


def parallel_times(columns: Sequence[Column], by_status: bool = False) -> list[Column]:
    """The columns that could each be a list of times. `by_status` takes no name as better."""
    times = [c for c in columns if could_be_time(c) and not c.name.has(words.COUNT | {"n", "#"})]
    times = [c for c in times if not c.name.has({"number", "no"}) or label_sense(c.title) is None]
    named = [column for column in times if is_likely_time(column)]
    return named if len(named) > 1 and not by_status else times


def lists_survivors(column: Column) -> bool:
    return (
        column.name.has(words.CENSORING)
        and not column.name.has(words.FAILURE | {"or", "running", "working", "cnsr"})
        and column.holds_numbers
        and not are_small_codes(column.codes)
    )


def status_score(column: Column) -> StatusSign:
    name, codes = column.name, column.codes
    if column.holds_dates or is_tally(column) or len(codes) > MOST_GROUPS:
        return StatusSign.NOTHING
    if name.has(words.MODE):
        return StatusSign.NAMED_FOR_MODES if codes else StatusSign.NOTHING
    if name.is_only(ABOUT_STATUS, words.FILLER | words.NEGATION | {"survival"}):
        starred = not codes and column.cells.index("*").as_py() >= 0
        if starred or (codes and (is_coded(codes) or speaks_for_itself(codes))):
            return StatusSign.PLAIN_NAME_AND_VALUES
        few = codes and (len(codes) <= _MOST_CODES or not column.holds_numbers)
        return StatusSign.PLAIN_NAME if few else StatusSign.NOTHING
    if speaks_for_itself(codes) and not name.has(words.GROUP | words.COVARIATE):
        return StatusSign.TELLING_VALUES
    if not is_coded(codes):
        return StatusSign.NOTHING
    if name.has(ABOUT_STATUS - words.STATUS) or name.words in (("c",), ("d",), ("e",)):
        return StatusSign.CODES_UNDER_A_RELATED_NAME
    return StatusSign.CODES_UNDER_A_VAGUE_NAME if name.has(words.STATUS) else StatusSign.NOTHING


def is_likely_status(column: Column) -> bool:
    return status_score(column) >= StatusSign.TELLING_VALUES


def could_be_a_flag(column: Column) -> bool:
    codes, name = column.codes, column.name
    if name.has(words.GROUP | words.COVARIATE | words.COUNT | words.WEAK_COUNT | {"id"}):
        return False
    if len(codes) == 1:
        return (codes <= words.TICKS and bool(column.missing.any())) or (
            name.is_placeholder and "0" in codes
        )
    several = name.is_placeholder and not column.is_row_number
    return is_coded(codes) and (len(codes) == 2 or several)


def is_tally(column: Column) -> bool:
    """Whether it is named as a number of things, and is more than a flag."""
    counted = column.name.has(words.FAILURE_TALLY | words.COUNT | {"n", "number"})
    flag = column.codes <= {"0", "1"} or (column.codes == {"1", "2"} and len(column.name.words) < 2)
    return counted and column.holds_whole_numbers and not flag


def could_count(column: Column) -> bool:
    """Whether it could hold numbers of units."""
    name = column.name
    if not column.holds_whole_numbers or column.holds_dates:
        return False
    # "Plant" holds the numbers of a few plants, where "Plant 2" holds that plant's counts.
    headed = name.has(words.KIND - {"year"}) and not name.has(words.MEASURE | words.IDENTIFIER)
    varied = 2 * len(column.codes) > len(column.examples) and not column.codes <= set("01234")
    # WT is the wild type as often as a weight.
    if describes(column) and not (headed and varied) and name.words != ("wt",):
        return False
    return not (name.has(words.SHARE | {"id"}) or "%" in column.title)
