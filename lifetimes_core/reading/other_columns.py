"""Which columns give the status, the count and the group, once the times are known."""

import numpy as np

from lifetimes_core.errors import DataError
from lifetimes_core.formatting import listed
from lifetimes_core.reading import vocabulary as words
from lifetimes_core.reading.cells import are_small_codes
from lifetimes_core.reading.findings import Findings
from lifetimes_core.reading.options import ReadOptions
from lifetimes_core.reading.roles import Roles, is_identifier, which_column
from lifetimes_core.reading.status import is_yes_or_no, read_status, speaks_for_itself
from lifetimes_core.reading.table import Column
from lifetimes_core.reading.time_columns import lists_survivors, time_merit
from lifetimes_core.reading.vocabulary import Name

_ABOUT_STATUS = words.STATUS | words.FAILURE | words.CENSORING
_TALLIES = {"failures", "deaths", "events", "ausfalle", "fallas", "falhas", "defaillances"}
_TICKS = {"x", "1", "+", "y", "yes", "ja", "oui", "true", "✓", "✔"}
_MOST_GROUPS = 50
_MOST_CODES = 12


def guess_other_columns(roles: Roles) -> None:
    refuse_mixed_units(roles)
    if roles.is_open("event", "running_time", "running_count") and not roles.has("start"):
        _find_survivors(roles)
    if roles.is_open("event") and not roles.has("running_time", "running_count"):
        _find_status(roles)
    if roles.is_open("count"):
        _find_count(roles)
    if roles.has("count") and roles.found.options.count is None:
        roles.found.note(f"{roles.taken['count']} was taken as the number of units in each row.")
    if roles.is_open("group"):
        _find_group(roles)
    for column in roles.free(lambda c: c.name.has(words.MODE) and len(c.codes) > 1):
        roles.found.note(f"To count only some failure modes, choose {column} as the status.")
    if roles.has("count") and not roles.has("event", "running_count"):
        for column in roles.free(lambda c: c.name.has({"risk", "tested", "remaining"})):
            roles.found.note(
                f"Only failures were counted. Check this: any units in {column} that never failed "
                "need a count of their own."
            )


def refuse_mixed_units(roles: Roles) -> None:
    """A column that gives each time's unit must give the same one throughout."""
    for column in roles.free(lambda c: c.codes and c.codes <= words.UNIT):
        units = {Name.of(code).unit for code in column.codes}
        if len(units) > 1:
            raise DataError(
                f"Column {column} has several units ({listed(sorted(column.codes))}). Convert "
                "all the times to one."
            )
        roles.found.unit = units.pop()


def _find_survivors(roles: Roles) -> None:
    """Survivors in a column of their own: their times, or their number beside the failures'."""
    failures = roles.free(lambda c: c.name.has(words.FAILURE) and c.holds_whole_numbers)
    survivors = roles.free(lambda c: c.name.has(words.CENSORING) and c.holds_numbers)
    if len(survivors) != 1:
        return
    (running,), time = survivors, roles.taken.get("time")
    if len(failures) == 1 and failures != survivors and running.holds_whole_numbers:
        if time_merit(running) or not roles.is_open("count"):
            return
        same = np.asarray(failures[0].cells) == np.asarray(running.cells)
        if not failures[0].codes | running.codes <= {"0", "1"} or same.any():
            roles.assign("count", failures[0])
            roles.assign("running_count", running)
    elif time and time.name.has(words.FAILURE) and lists_survivors(running):
        # With other columns beside them, two times on a row may belong to one unit.
        if roles.free(lambda c: c is not running) and (~time.missing & ~running.missing).any():
            question = "Does a column list the times of further units, which are still running?"
            raise which_column(question, "running_time", survivors, "no")
        roles.assign("running_time", running)


def _is_coded(column: Column) -> bool:
    return are_small_codes(column.codes) or is_yes_or_no(column.codes)


def status_merit(column: Column) -> int:
    """6 where name and values both say status, down to 0 where neither does."""
    name, codes = column.name, column.codes
    if column.holds_dates or _is_tally(column) or len(codes) > _MOST_GROUPS:
        return 0
    if name.has(words.MODE):
        return 2 if codes else 0
    if name.is_only(_ABOUT_STATUS, words.FILLER | words.NEGATION | {"survival"}):
        if not codes:
            return 6 * (column.cells.index("*").as_py() >= 0)
        if _is_coded(column) or speaks_for_itself(codes):
            return 6
        return 5 if len(codes) <= _MOST_CODES or not column.holds_numbers else 0
    if speaks_for_itself(codes) and not name.has(words.GROUP | words.COVARIATE):
        return 4
    if name.has(_ABOUT_STATUS - words.STATUS) or name.words in (("c",), ("d",), ("e",)):
        return 3 * _is_coded(column)
    return int(name.has(words.STATUS) and _is_coded(column))


def _is_tally(column: Column) -> bool:
    counted = column.name.has(_TALLIES | words.COUNT | {"n", "number"})
    flag = column.codes <= {"0", "1"} or (column.codes == {"1", "2"} and len(column.name.words) < 2)
    return counted and column.holds_whole_numbers and not flag


def _could_be_a_flag(column: Column) -> bool:
    codes, name = column.codes, column.name
    if name.has(words.GROUP | words.COVARIATE | words.COUNT | words.WEAK_COUNT | {"id"}):
        return False
    if len(codes) == 1:
        return (codes <= _TICKS and bool(column.missing.any())) or (
            name.is_placeholder and "0" in codes
        )
    several = name.is_placeholder and not column.is_row_number
    return _is_coded(column) and (len(codes) == 2 or several)


def _find_status(roles: Roles) -> None:
    merits = {column: status_merit(column) for column in roles.free()}
    best = max(merits.values(), default=0)
    chosen = [column for column, merit in merits.items() if merit == best > 0]
    # A trial's table describes each event in words beside the flag that the standard defines.
    chosen = roles.free(lambda c: c.name.words == ("cnsr",)) or chosen
    if len(chosen) > 1 and _agree(chosen, roles):
        chosen = chosen[:1]
    flags = roles.free(_could_be_a_flag)
    if len(chosen) == 1 and (best > 1 or set(flags) <= set(chosen)):
        return roles.assign("event", chosen[0])
    if not chosen and len(flags) == 1 and flags[0].name.is_placeholder:
        roles.found.note(f"{flags[0]} was taken as the status, by its values alone.")
        return roles.assign("event", flags[0])
    doubtful = chosen if best > 1 else list(dict.fromkeys(chosen + flags))
    doubtful = doubtful or roles.free(
        lambda c: (
            c.name.has(_ABOUT_STATUS)
            and 1 < len(c.codes) < min(6, len(c.examples))
            and not _is_tally(c)
        )
    )
    if not doubtful and (
        empty := roles.free(lambda c: c.name.is_only(_ABOUT_STATUS) and not c.codes)
    ):
        raise which_column(f"Column {empty[0]} is empty. Did every unit fail?", "event", [], "yes")
    if doubtful:
        question = "Which column, if any, says whether each unit failed?"
        raise which_column(question, "event", doubtful, "none: every unit failed")
    return None


def _agree(columns: list[Column], roles: Roles) -> bool:
    """Whether the columns all say the same, as one for "failed" and one for "censored" may."""
    times = np.arange(float(len(roles.table.lines)))
    try:
        readings = [read_status(c, times, "", Findings(ReadOptions())).failed for c in columns]
    except DataError:
        return False
    return all((failed == readings[0]).all() for failed in readings)


def _find_count(roles: Roles) -> None:
    beside = words.FILLER | words.WEAK_COUNT | words.FAILURE | {"state", "observations", "cases"}
    sure = roles.free(lambda c: c.name.is_only(words.COUNT, beside) and c.holds_numbers)
    in_hertz = [c for c in sure if {"hz", "khz", "rpm"} & set(words.words_of(c.name.text))]
    sure = [column for column in sure if column not in in_hertz]
    if sure:
        return roles.assign_one("count", sure, "Which column holds the number of units?")
    whole = roles.free(
        lambda c: c.holds_whole_numbers and not (c in in_hertz or _numbers_the_rows(c))
    )
    likely = [
        c
        for c in whole
        if (
            c.name.is_only(words.WEAK_COUNT, beside) or (_is_tally(c) and c.name.has(words.FAILURE))
        )
        and (not c.name.has({"weight", "weights", "wt", "w"}) or "1" in c.codes)
    ]
    # Among covariates, "n" or "number" may be one more.
    covariates = roles.free(lambda c: not (c in likely or is_identifier(c) or c.name.is_known))
    if len(likely) == 1 and not covariates and not (roles.has("event") and "0" in likely[0].codes):
        serial = is_identifier(likely[0]) and likely[0].position == roles.table.columns[0].position
        if not serial:
            return roles.assign("count", likely[0])
    doubtful = likely or [
        c
        for c in whole
        if (c.name.is_placeholder and c.codes != {"1"})
        or (c.name.has(words.COUNT | {"number", "no"}) and len(roles.free()) == 1)
    ]
    if doubtful:
        question = "Does a column say how many units each row stands for?"
        raise which_column(question, "count", doubtful, "no: each row is one unit")
    return None


def _numbers_the_rows(column: Column) -> bool:
    name = column.name
    if column.position == 0 and not name.words and len(column.codes) >= len(column.examples):
        return True
    if name.has(words.FAILURE | {"state", "of", "units"}) and not name.has({"unit", "no", "#"}):
        return False
    numbers = [float(code) for code in column.examples if code.isdecimal()]
    rises = len(numbers) > 4 and bool((np.diff(numbers) > 0).all())
    return column.is_row_number or rises or (name.has({"#", "no"}) and not name.has({"of"}))


def _find_group(roles: Roles) -> None:
    def divides(column: Column) -> bool:
        return 1 < len(column.codes) <= _MOST_GROUPS

    for column in roles.free(
        lambda c: c.name.words in (("paramcd",), ("endpoint",)) and divides(c)
    ):
        roles.found.note(
            f"Column {column} lists several endpoints, which were made the groups. Check this: "
            "they should not be fitted together."
        )
        return roles.assign("group", column)
    beside = words.FILLER | {"id", "01", "p", "name"}
    for column in roles.free(lambda c: c.name.is_only(words.GROUP, beside) and divides(c)):
        return roles.assign("group", column)
    return None
