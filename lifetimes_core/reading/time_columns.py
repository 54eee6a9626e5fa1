"""Which columns give the times: one of lifetimes, the ends of intervals, or a start and an end."""

from collections.abc import Set

from lifetimes_core.errors import DataError
from lifetimes_core.formatting import listed
from lifetimes_core.reading import vocabulary as words
from lifetimes_core.reading.cells import are_small_codes, matching
from lifetimes_core.reading.roles import ROLES, Roles, is_identifier, which_column
from lifetimes_core.reading.table import Column

_ABOUT_TIME = words.TIME | words.UNIT | words.FILLER | words.FAILURE | words.STATUS | words.AGE
_ABOUT_BOUNDS = _ABOUT_TIME | {
    "t",
    "bound",
    "limit",
    "interval",
    "last",
    "end",
    "inspection",
    "date",
}
_PAIRS = (("lower", "upper"), ("start", "end"))


def guess_time_columns(roles: Roles) -> None:
    pairs = [pair for pair in _PAIRS if roles.has(*pair)]
    if len(pairs) + roles.has("time") > 1:
        raise DataError("Choose a time, or the two ends of an interval, or a start and an end.")
    if pairs:
        first, second = pairs[0]
        if not (_find_interval(roles) if first == "lower" else _find_start_and_end(roles)):
            raise DataError(f"Choose both “{ROLES[first]}” and “{ROLES[second]}”, or neither.")
    elif not roles.has("time") and not _find_interval(roles):
        ends = _bounds(roles, words.END)
        named = any(c not in ends and time_merit(c) > 1 for c in _best_times(roles))
        paired = (not named or "time" in roles.refused) and _find_start_and_end(roles)
        if not (paired or _find_either_or(roles)):
            roles.assign("time", choose_time(roles, "Which column holds the lifetimes?"))
    if roles.is_open("entry") and roles.has("time", "lower"):
        _find_entry(roles)


def time_merit(column: Column) -> int:
    """3 for a name that says time and little else, down to 0 for one that says nothing."""
    name = column.name
    if column.holds_dates or is_identifier(column) or _is_status_by_name(column):
        return 0
    if name.has(words.ENTRY | words.START | words.COVARIATE) or name.words == ("t", "0"):
        return 0
    if name.words == ("exit",):
        return 2
    if name.has(words.AGE):
        return 2 if name.has(words.FAILURE | words.END) else 1
    if not (name.says_time or name.says_unit):
        return 2 if name.words == ("t",) else int(name.is_only(words.WEAK_TIME))
    if column.examples and not column.holds_numbers:
        return 2 if name.is_only(words.TIME | words.UNIT) else 0
    if name.is_only({"day", "month", "hour", "minute", "second"}):
        return 1  # As likely a part of a date.
    return 3 if name.is_only(words.TIME, _ABOUT_TIME) else 2


def _is_status_by_name(column: Column) -> bool:
    """As in "survival status", or "failed in 500 hours" above yes and no."""
    name = column.name
    coded = are_small_codes(column.codes) or not column.holds_numbers
    if name.has(words.STATUS | words.MODE) or name.words == ("survival",):
        return coded
    return name.has(words.FAILURE | words.CENSORING) and coded and len(column.codes) <= 2


def _is_time_of_day(column: Column, roles: Roles) -> bool:
    on_the_clock = r"(?:[01]?\d|2[0-3]):\d\d(?::[\d.,]+)?(?: ?[AaPp][Mm])?"
    return (
        ":" in "".join(column.examples[:1])
        and any(other.holds_dates for other in roles.table.columns)
        and bool(matching(column.cells, on_the_clock)[~column.missing].all())
    )


def lists_survivors(column: Column) -> bool:
    return (
        column.name.has(words.CENSORING)
        and not column.name.has(words.FAILURE | {"or", "running", "working", "cnsr"})
        and column.holds_numbers
        and not are_small_codes(column.codes)
    )


def _best_times(roles: Roles) -> list[Column]:
    columns = roles.free(lambda c: not lists_survivors(c) and not _is_time_of_day(c, roles))
    merits = {column: time_merit(column) for column in columns}
    best = max(merits.values(), default=0)
    return [column for column, merit in merits.items() if merit == best > 0]


def choose_time(roles: Roles, question: str) -> Column:
    if "time" in roles.refused:
        raise DataError("Choose the column that holds the times.")
    best = _best_times(roles)
    if best and time_merit(best[0]) > 1:
        if len(best) > 1:
            raise which_column(question, "time", best)
        return best[0]
    for column in roles.free():
        ranges = matching(column.cells[:20], r"\d[\d.,]* ?(?:-|–|to) ?\d[\d.,]*")
        if ranges.mean() > 0.5 and not column.holds_dates:
            raise DataError(
                f"Column {column} holds ranges. Put their two ends in columns named lower and "
                "upper, beside a column named count."
            )
    free = roles.free(lambda c: not (c.name.has(words.IDENTIFIER) and is_identifier(c)))
    only = roles.free()[0] if len(roles.table.columns) == 1 and roles.free() else None
    if only and not only.holds_dates and (free or only.name.has({"sample", "specimen", "unit"})):
        return only
    numeric = [
        c for c in free if c.holds_numbers and not (c.holds_dates or _is_time_of_day(c, roles))
    ]
    plausible = [
        c
        for c in numeric
        if not (is_identifier(c) or are_small_codes(c.codes) or lists_survivors(c))
        and not c.name.is_only(words.COUNT | words.GROUP | words.COVARIATE | {"n"}, set())
        and not c.name.has(words.ENTRY)
    ]
    # Beside dates, a lone column of numbers is as likely a load or a cost.
    dates = [column for column in free if column.holds_dates]
    if len(plausible) == 1 and not dates:
        if not (plausible[0].name.is_placeholder or time_merit(plausible[0])):
            roles.found.note(
                f"No column is named for time, so {plausible[0]} was taken as the lifetimes. "
                "Check this."
            )
        return plausible[0]
    if numeric:
        raise which_column(question, "time", plausible or numeric)
    if dates:
        raise DataError(
            f"Column {dates[0]} holds dates. Lifetimes need a start date and an end date, or a "
            "column of durations."
        )
    columns = listed(roles.table.columns)
    raise DataError(f"No column holds numbers that could be lifetimes: the file has {columns}.")


def _bounds(roles: Roles, kind: Set[str]) -> list[Column]:
    return roles.free(
        lambda c: (
            c.name.is_only(kind, _ABOUT_BOUNDS)
            and not c.holds_dates
            and (c.holds_numbers or not c.examples)
            and not (c.codes == {"0", "1"} and len(c.examples) > 4)
        )
    )


def _pair(roles: Roles, candidates: dict[str, list[Column]]) -> bool:
    (first, firsts), (second, seconds) = candidates.items()
    wanted = {first: firsts, second: [column for column in seconds if column not in firsts]}
    wanted = {role: columns for role, columns in wanted.items() if not roles.has(role)}
    if not (roles.is_open(*wanted) and all(wanted.values())):
        return False
    for role, columns in wanted.items():
        roles.assign_one(role, columns, f"Which column is “{ROLES[role]}”?")
    return True


def _find_interval(roles: Roles) -> bool:
    lowers = _bounds(roles, words.LOWER)
    uppers = _bounds(roles, words.UPPER) or roles.free(lambda c: c.name.words == ("to",))
    if not uppers and any(column.name.has({"inspected"}) for column in lowers):
        uppers = _best_times(roles)  # Weibull++: "Last Inspected" and "State End Time".
    elif not roles.has("lower", "upper") and "time" not in roles.refused:
        # Beside a column of times, "lower" and "upper" are more likely confidence limits.
        others = [c for c in _best_times(roles) if c not in lowers + uppers and time_merit(c) > 1]
        if others:
            return False
    return _pair(roles, {"lower": lowers, "upper": uppers})


def _find_start_and_end(roles: Roles) -> bool:
    numbers = {"start": _bounds(roles, words.START), "end": _bounds(roles, words.END)}
    dated = any(roles.taken[role].holds_dates for role in numbers if roles.has(role))
    return (not dated and _pair(roles, numbers)) or _find_dates(roles)


def _find_dates(roles: Roles) -> bool:
    dates = roles.free(lambda c: c.holds_dates or (not c.examples and c.name.has(words.END)))
    wanted = [role for role in ("start", "end") if not roles.has(role)]
    if len(dates) < len(wanted) or not roles.is_open(*wanted):
        return False
    ending = words.END | words.FAILURE | words.CENSORING
    if "start" in wanted:
        starts = [c for c in dates if c.name.has(words.START | words.ENTRY)]
        starts = starts or [c for c in dates if not c.name.has(ending)] or dates
        roles.assign_one("start", starts[:1] if len(dates) == 2 else starts, "When did each begin?")
    if "end" in wanted:
        dates = [c for c in dates if c is not roles.taken["start"]]
        ends = [c for c in dates if c.name.has(ending)] or dates
        failures = [c for c in ends if c.name.has(words.FAILURE) and c.missing.any()]
        if len(ends) == 2 and len(failures) == 1 and roles.is_open("running_time"):
            roles.assign("running_time", next(c for c in ends if c not in failures))
            ends = failures
        roles.assign_one("end", ends, "When did each life end?")
    return True


def _find_either_or(roles: Roles) -> bool:
    """Each unit has either a time of death or a time at last contact, never both."""
    partial = roles.free(lambda c: time_merit(c) > 1 and c.holds_numbers and c.missing.any())
    failures = [column for column in partial if column.name.has(words.FAILURE)]
    if len(partial) != 2 or len(failures) != 1 or not roles.is_open("time", "running_time"):
        return False
    other = next(column for column in partial if column not in failures)
    overlap = (~other.missing & ~failures[0].missing).any()
    if overlap or not other.name.has(words.CENSORING | {"last", "follow", "followup", "current"}):
        return False
    roles.assign("time", failures[0])
    roles.assign("running_time", other)
    return True


def _find_entry(roles: Roles) -> None:
    time = roles.taken.get("time") or roles.taken["lower"]
    beside = _ABOUT_BOUNDS | {"left", "delayed"}
    entries = roles.free(
        lambda c: (
            (c.name.is_only(words.ENTRY, beside) or c.name.words == ("t", "0"))
            and c.holds_numbers
            and not c.holds_dates
            # A patient's age at entry is a covariate, unless the time is an age too.
            and (time.name.has(words.AGE) or not c.name.has(words.AGE))
        )
    )
    starts = [c for c in _bounds(roles, words.START) if "0" in c.codes and len(c.codes) > 1]
    flags = [c for c in entries if c.codes == {"0", "1"} and not c.name.says_time]
    if doubtful := flags or (not entries and starts):
        question = "Does a column give the age at which each unit came under observation?"
        raise which_column(question, "entry", doubtful, "no: all were watched from new")
    roles.assign_one("entry", entries, "Which column holds the entry times?")
