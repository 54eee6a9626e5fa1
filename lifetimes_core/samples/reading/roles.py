"""Which column is the time, the status, the count and so on."""

from collections.abc import Callable, Sequence
from dataclasses import fields

import numpy as np

from lifetimes_core.errors import DataError
from lifetimes_core.formatting import listed
from lifetimes_core.samples.reading import vocabulary as words
from lifetimes_core.samples.reading.cells import are_small_codes, is_number
from lifetimes_core.samples.reading.findings import Findings
from lifetimes_core.samples.reading.options import AmbiguousFileError, ReadOptions
from lifetimes_core.samples.reading.status import is_yes_or_no, speaks_for_itself
from lifetimes_core.samples.reading.table import Column, Table

ROLES = {f.name: f.metadata["label"] for f in fields(ReadOptions) if f.metadata.get("column")}
_ABOUT_TIME = words.TIME | words.UNIT | words.FILLER | words.FAILURE | words.STATUS | {"age", "t"}
_ABOUT_STATUS = words.STATUS | words.FAILURE | words.CENSORING
_MOST_GROUPS = 50


class Roles:
    """The columns that have a role: first those the user named, then those guessed."""

    def __init__(self, table: Table, found: Findings) -> None:
        self.table, self.found = table, found
        self.taken: dict[str, Column] = {}
        self.given = {role for role in ROLES if getattr(found.options, role) is not None}
        for role in ROLES:
            if (wanted := getattr(found.options, role)) not in (None, ""):
                self.assign(role, table.column(wanted))

    def assign(self, role: str, column: Column) -> None:
        for other, held in self.taken.items():
            if held is column and "group" not in (role, other):
                raise DataError(
                    f"Column {column} cannot be both “{ROLES[other]}” and “{ROLES[role]}”."
                )
        self.taken[role] = column
        self.found.settled[role] = column.title

    def is_open(self, *roles: str) -> bool:
        return not any(role in self.taken or role in self.given for role in roles)

    def free(self, test: Callable[[Column], object] = bool) -> list[Column]:
        return [c for c in self.table.columns if c not in self.taken.values() and test(c)]

    def question(
        self, text: str, role: str, columns: Sequence[Column], none: str = ""
    ) -> DataError:
        choices = {c.title: f"{c.title} ({', '.join(c.examples[:3])[:40]}…)" for c in columns}
        return AmbiguousFileError(text, role, choices | ({"": none} if none else {}))

    def assign_one(self, role: str, columns: Sequence[Column], question: str) -> None:
        if len(columns) > 1:
            raise self.question(question, role, columns)
        if columns:
            self.assign(role, columns[0])


def guess_roles(table: Table, found: Findings) -> dict[str, Column]:
    roles = Roles(table, found)
    _guess_times(roles)
    _guess_running_columns(roles)
    if roles.is_open("entry") and roles.taken.keys() & {"time", "lower"}:
        entries = roles.free(lambda c: _names_an_age(c, words.ENTRY) and time_merit(c) != 1)
        roles.assign_one("entry", entries, "Which column holds the entry times?")
    if roles.is_open("event") and not roles.taken.keys() & {"running_time", "running_count"}:
        _guess_status(roles)
    if roles.is_open("count"):
        _guess_count(roles)
    if roles.is_open("group"):
        groups = roles.free(lambda c: c.name.is_only(words.GROUP, words.FILLER | {"id", "01"}))
        roles.assign_one("group", [c for c in groups if 1 < len(c.codes) <= _MOST_GROUPS][:1], "")
    for column in roles.free(lambda c: c.name.has(words.MODE) and len(c.codes) > 1):
        found.note(f"To count only some failure modes, choose {column} as the status.")
    if unused := roles.free(lambda c: c.name.words or not c.is_row_number):
        found.note(f"Columns not used: {listed(unused)}.")
    return roles.taken


def is_identifier(column: Column) -> bool:
    name = column.name
    if name.has(frozenset({"id", "serial", "index"})) or name.text.lower().endswith("subjid"):
        return True
    if name.says_time or name.has(words.UNIT) or name.is_only(frozenset("t")):
        return False
    numbered = name.has(words.IDENTIFIER) and len(column.codes) >= len(column.examples)
    return numbered or column.is_row_number or name.is_only(words.IDENTIFIER - words.WEAK_COUNT)


def _is_two_valued(column: Column) -> bool:
    return len(column.codes) == 2 and (are_small_codes(column.codes) or is_yes_or_no(column.codes))


def time_merit(column: Column) -> int:
    """3 for a name that says time and little else, down to 0 for one that says nothing."""
    name = column.name
    if column.holds_dates or is_identifier(column):
        return 0
    if (
        name.has(_ABOUT_STATUS | words.MODE | {"survival"})
        and (are_small_codes(column.codes) or not column.holds_numbers)
        and (name.has(words.STATUS) or not (name.has(words.TIME - {"survival"}) or name.unit))
    ):
        return 0
    if name.has(frozenset({"age", "alter", "edad", "idade"})):
        return 2 if name.has(words.FAILURE | words.END) else 1
    if name.has(words.ENTRY | words.START | words.COVARIATE):
        return 0
    if name.says_time or name.has(words.UNIT):
        if not column.holds_numbers and column.examples:
            return 2 if name.is_only(words.TIME | words.UNIT) else 0
        calendar = name.is_only(frozenset({"day", "month", "hour", "minute", "second"}))
        return 3 if name.is_only(words.TIME, _ABOUT_TIME) else 1 if calendar else 2
    return 2 if name.unit or name.words == ("t",) else int(name.is_only(words.WEAK_TIME))


def _names_an_age(column: Column, kind: frozenset[str]) -> bool:
    beside = _ABOUT_TIME | {"bound", "limit", "interval", "last", "end", "endpoint", "inspection"}
    return column.name.is_only(kind, beside | words.CENSORING | {"left", "delayed"}) and (
        not column.holds_dates and (column.holds_numbers or not column.examples)
    )


def _guess_times(roles: Roles) -> None:
    def ages(kind: frozenset[str]) -> list[Column]:
        return roles.free(
            lambda c: (
                _names_an_age(c, kind)
                and not c.name.has(words.ENTRY | words.CENSORING)
                and not (_is_two_valued(c) and len(c.examples) > 4)
            )
        )

    def pair(first: str, second: str, firsts: list[Column], seconds: list[Column]) -> bool:
        firsts = [roles.taken[first]] if first in roles.taken else firsts
        seconds = [roles.taken[second]] if second in roles.taken else seconds
        seconds = [column for column in seconds if column not in firsts]
        refused = any(role in roles.given - roles.taken.keys() for role in (first, second))
        if refused or not (firsts and seconds):
            return False
        for role, columns in ((first, firsts), (second, seconds)):
            if role not in roles.taken:
                roles.assign_one(role, columns, f"Which column is “{ROLES[role]}”?")
        return True

    ways = [
        way
        for way in (("time",), ("lower", "upper"), ("start", "end"))
        if roles.taken.keys() & set(way)
    ]
    if len(ways) > 1:
        raise DataError("Choose a time, or the two ends of an interval, or a start and an end.")
    way = ways[0][0] if ways else None
    if way == "time":
        return
    if way in (None, "lower"):
        lowers = ages(words.LOWER)
        last_seen = any("inspected" in c.name.words for c in lowers)
        uppers = ages(words.UPPER) or roles.free(lambda c: c.name.words in (("to",), ("a",)))
        if pair("lower", "upper", lowers, uppers or (_best_times(roles) if last_seen else [])):
            return
    ends = ages(words.END)
    named = [c for c in _best_times(roles) if c not in ends and time_merit(c) > 1]
    if way == "start" or (way is None and not (named and roles.is_open("time"))):
        if pair("start", "end", ages(words.START), ends) or _pair_dates(roles):
            return
    if way is not None:
        raise DataError(f"Choose both “{ROLES[ways[0][0]]}” and “{ROLES[ways[0][1]]}”, or neither.")
    numbered = {c.name.words: c for c in roles.free() if c.name.words[:1] == ("time",)}
    if ("time", "2") in numbered and len(numbered) == 2 and roles.is_open("start", "end"):
        # R's Surv(time, time2, event), which is an interval where there is no event.
        second = numbered.pop(("time", "2"))
        roles.found.note("Columns named time and time2 were read as R's Surv reads them.")
        if pair("start", "end", list(numbered.values()), [second]):
            return
    roles.assign("time", choose_time(roles, "Which column holds the lifetimes?"))


def _best_times(roles: Roles) -> list[Column]:
    merits = {c: time_merit(c) for c in roles.free(lambda c: not _lists_survivors(c))}
    best = max(merits.values(), default=0)
    return [column for column, merit in merits.items() if merit == best > 0]


def _lists_survivors(column: Column) -> bool:
    return (
        column.name.has(words.CENSORING)
        and not column.name.has(words.FAILURE | {"or"})
        and column.holds_numbers
        and not are_small_codes(column.codes)
    )


def choose_time(roles: Roles, question: str) -> Column:
    if "time" in roles.given:
        raise DataError("Choose the column that holds the times.")
    best, free = _best_times(roles), roles.free()
    if len(best) == 1 and time_merit(best[0]) > 1:
        return best[0]
    if len(roles.table.columns) == 1 and free and not free[0].holds_dates:
        if not (free[0].name.has(words.IDENTIFIER) and is_identifier(free[0])):
            return free[0]
    numeric = [c for c in free if c.holds_numbers and not c.holds_dates]
    plausible = [
        c
        for c in numeric
        if not (is_identifier(c) or are_small_codes(c.codes) or _lists_survivors(c))
        and not c.name.is_only(words.COUNT | words.GROUP | words.COVARIATE | words.ENTRY | {"n"})
    ]
    if len(best) > 1 and time_merit(best[0]) > 1:
        raise roles.question(question, "time", best)
    if len(plausible) == 1:
        return plausible[0]
    if numeric:
        raise roles.question(question, "time", plausible or numeric)
    if dates := [column for column in free if column.holds_dates]:
        raise DataError(
            f"Column {dates[0]} holds dates. Lifetimes need a start date and an end date, or a "
            "column of durations."
        )
    raise DataError(f"No column holds numbers that could be lifetimes: there are {listed(free)}.")


def _pair_dates(roles: Roles) -> bool:
    dates = roles.free(lambda c: c.holds_dates or (not c.examples and c.name.has(words.END)))
    wanted = [role for role in ("start", "end") if role not in roles.taken]
    if len(dates) < len(wanted) or roles.given & set(wanted):
        return False
    ending = words.END | words.FAILURE | words.CENSORING
    if "start" in wanted:
        starts = [c for c in dates if c.name.has(words.START | words.ENTRY)]
        starts = starts or [c for c in dates if not c.name.has(ending)] or dates
        unnamed = len(dates) == 2 and not any(
            c.name.has(frozenset({"birth", "dob"})) for c in dates
        )
        roles.assign_one("start", starts[:1] if unnamed else starts, "When did each life begin?")
    if "end" in wanted:
        dates = [c for c in dates if c is not roles.taken["start"]]
        ends = [c for c in dates if c.name.has(ending)] or dates
        failures = [c for c in ends if c.name.has(words.FAILURE) and c.missing.any()]
        if len(ends) == 2 and len(failures) == 1 and roles.is_open("running_time"):
            roles.assign("running_time", next(c for c in ends if c not in failures))
            ends = failures
        roles.assign_one("end", ends, "When did each life end?")
    return True


def _guess_running_columns(roles: Roles) -> None:
    """Survivors in a column of their own: their times, or their number beside the failures'."""
    time = roles.taken.get("time")
    if not roles.is_open("event", "running_time", "running_count") or "start" in roles.taken:
        return
    failures = roles.free(lambda c: c.name.has(words.FAILURE) and c.holds_whole_numbers)
    survivors = roles.free(lambda c: c.name.has(words.CENSORING) and c.holds_numbers)
    if len(survivors) != 1:
        return
    (running,) = survivors
    if len(failures) == 1 and failures != survivors and running.holds_whole_numbers:
        both = np.asarray(failures[0].cells) == np.asarray(running.cells)
        tallied = not failures[0].codes | running.codes <= {"0", "1"} or both.any()
        if tallied and "0" in failures[0].codes | running.codes and roles.is_open("count"):
            roles.assign("count", failures[0])
            roles.assign("running_count", running)
    elif time and _lists_survivors(running) and "cnsr" not in running.name.words:
        if time.name.has(words.FAILURE) and (
            time_merit(running)
            or len(running.codes) > 3
            or running.missing.any()
            or not time.name.says_time
        ):
            roles.assign("running_time", running)


def status_merit(column: Column) -> int:
    name, codes = column.name, column.codes
    if column.holds_dates or (name.says_time and not name.has(words.STATUS) and len(codes) > 3):
        return 0
    if name.has(words.MODE):
        return 2 if len(codes) <= _MOST_GROUPS else 0
    if name.is_only(_ABOUT_STATUS, words.FILLER | words.NEGATION | {"survival"}):
        if _is_tally(column) or (not codes and not np.any(np.asarray(column.cells) == "*")):
            return 0
        return 5 if len(codes) <= 12 or not column.name.has(frozenset({"state"})) else 0
    if speaks_for_itself(codes):
        return 4
    coded = bool(codes) and (are_small_codes(codes) or is_yes_or_no(codes))
    if name.has(_ABOUT_STATUS - words.STATUS) or name.words in (("d",), ("e",), ("f", "s")):
        return 3 if coded else 0
    return int(name.has(words.STATUS) and coded)


def _is_tally(column: Column) -> bool:
    plural = frozenset({"failures", "deaths", "events", "ausfalle", "fallas", "falhas"})
    counted = column.name.has(plural) or column.name.has(words.COUNT | {"n", "number"})
    return counted and column.holds_whole_numbers and not column.codes <= {"0", "1"}


def _guess_status(roles: Roles) -> None:
    merits = {column: status_merit(column) for column in roles.free()}
    best = max(merits.values(), default=0)
    chosen = [column for column, merit in merits.items() if merit == best > 0]
    worded = [column for column in chosen if speaks_for_itself(column.codes)]
    # A trial's table describes each event in words beside the flag that the standard defines.
    chosen = [c for c in chosen if "cnsr" in c.name.words] or (
        worded if len(worded) == 1 else chosen
    )
    unnamed = roles.free(
        lambda c: (
            (_is_two_valued(c) or (c.name.is_placeholder and are_small_codes(c.codes)))
            and not c.name.has(words.GROUP | words.COVARIATE | words.COUNT | words.WEAK_COUNT)
            and not (c.is_row_number or len(c.codes) == 1 and c.codes != {"0"})
        )
    )
    if len(chosen) == 1 and (best > 1 or set(unnamed) <= set(chosen)):
        roles.assign("event", chosen[0])
    elif not chosen and len(unnamed) == 1 and unnamed[0].name.is_placeholder:
        roles.assign("event", unnamed[0])
        roles.found.note(
            f"Column {unnamed[0]} was taken as the status, by its values alone.".replace(
                "Column “Column", "“Column"
            )
        )
    elif doubtful := (chosen if best > 1 else list(dict.fromkeys(chosen + unnamed))) or roles.free(
        lambda c: (
            1 < len(c.codes) <= 3
            and len(c.examples) > len(c.codes)
            and c.name.has(words.STATUS | words.FAILURE | words.CENSORING)
            and not _is_tally(c)
        )
    ):
        raise roles.question(
            "Which column, if any, says whether each unit failed?",
            "event",
            doubtful,
            "none: every unit failed",
        )


def _guess_count(roles: Roles) -> None:
    beside = words.FILLER | words.WEAK_COUNT | words.FAILURE | {"state", "observations", "cases"}
    sure = roles.free(lambda c: c.name.is_only(words.COUNT, beside) and c.holds_numbers)
    whole = roles.free(lambda c: c.holds_whole_numbers and not c.is_row_number)
    weights = frozenset({"weight", "weights", "wt", "w"})
    likely = [
        c
        for c in whole
        if (
            c.name.is_only(words.WEAK_COUNT, beside)
            or (_is_tally(c) and "event" not in roles.taken)
        )
        and (not c.name.has(weights) or "1" in c.codes)
    ]
    # "n" or "number" may number the rows, or be a covariate among others.
    others = roles.free(lambda c: c not in likely and not is_identifier(c) and not c.name.is_known)
    clear = (
        len(likely) == 1
        and not others
        and (
            not is_identifier(likely[0]) or len(likely[0].name.words) > 1 or "1" in likely[0].codes
        )
        and not _rises(likely[0])
    )
    if sure or clear:
        roles.assign_one("count", sure or likely, "Which column holds the number of units?")
        return
    doubtful = likely or [
        c
        for c in whole
        if (not c.name.words and not _rises(c) and c.codes != {"1"})
        or (c.name.words[:2] in (("number", "of"), ("no", "of")) and len(roles.free()) == 1)
    ]
    if doubtful:
        raise roles.question(
            "Does a column say how many units each row stands for?",
            "count",
            doubtful,
            "no: each row is one unit",
        )


def _rises(column: Column) -> bool:
    numbers = [float(cell) for cell in column.examples if cell.isdecimal() and is_number(cell)]
    return len(numbers) > 4 and bool((np.diff(numbers) > 0).all())
