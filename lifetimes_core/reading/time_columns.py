"""Which columns give the times: one of lifetimes, the ends of intervals, or a start and an end."""

from collections.abc import Set

import numpy as np

from lifetimes_core.errors import DataError
from lifetimes_core.formatting import listed
from lifetimes_core.reading import vocabulary as words
from lifetimes_core.reading.cells import are_small_codes, matching
from lifetimes_core.reading.column_scores import (
    ABOUT_TIME,
    could_be_time,
    could_count,
    is_identifier,
    is_likely_time,
    lists_survivors,
    parallel_times,
    time_score,
)
from lifetimes_core.reading.logs import repeating_names
from lifetimes_core.reading.numbers import peek
from lifetimes_core.reading.options import ALL, ROLES, AmbiguousFileError
from lifetimes_core.reading.roles import Roles, which_column
from lifetimes_core.reading.table import Column

QUESTION = "Which column holds the lifetimes?"
_ABOUT_BOUNDS = ABOUT_TIME | set(words.words_of("t bound limit interval last end inspection date"))
_PAIRS = (("lower", "upper"), ("start", "end"))


def guess_time_columns(roles: Roles) -> None:
    pairs = [pair for pair in _PAIRS if roles.has(*pair)]
    if len(pairs) + roles.has("time") > 1:
        raise DataError("Choose a time, or the two ends of an interval, or a start and an end.")
    if pairs:
        first, second = pairs[0]
        if not (_find_interval(roles) if first == "lower" else _find_start_and_end(roles)):
            wanted, other = (second, first) if roles.has(first) else (first, second)
            if wanted in roles.refused:
                raise DataError(f"Choose both “{ROLES[first]}” and “{ROLES[second]}”, or neither.")
            question = f"Beside “{ROLES[other]}”, which column is “{ROLES[wanted]}”?"
            raise which_column(question, wanted, roles.free(could_be_time))
    elif not roles.has("time") and not _find_interval(roles):
        ends = _bounds(roles, words.END)
        named = any(c not in ends and is_likely_time(c) for c in _best_times(roles))
        paired = (not named or "time" in roles.refused) and _find_start_and_end(roles)
        if not (paired or _find_either_or(roles)):
            roles.assign("time", choose_time(roles, QUESTION))
    if roles.is_open("entry") and roles.has("time", "lower") and not roles.has_dates:
        _find_entry(roles)


def _is_time_of_day(column: Column, roles: Roles) -> bool:
    on_the_clock = r"(?:[01]?\d|2[0-3]):\d\d(?::[\d.,]+)?(?: ?[AaPp][Mm])?"
    return (
        ":" in "".join(column.examples[:1])
        and any(other.holds_dates for other in roles.table.columns)
        and bool(matching(column.cells, on_the_clock)[~column.missing].all())
    )


def _is_survival_curve(column: Column, roles: Roles) -> bool:
    """Whether it is named so, and falls as a column of times rises."""
    name = column.name
    if not (name.has(words.REMAINING | {"risk"}) and column.holds_numbers):
        return False
    if name.says_unit or name.has({"time", "times"}):
        return False
    falls = np.diff(peek(column))
    if len(falls) < 2 or not ((falls <= 0).all() and falls.any()):
        return False
    others = [c for c in roles.table.columns if c is not column and c.holds_numbers]
    return any(time_score(c) and (np.diff(peek(c)) > 0).all() for c in others)


def counts_survivors(column: Column, roles: Roles) -> bool:
    """Whether it is a survival curve, and no other column counts the failures."""
    return _is_survival_curve(column, roles) and not roles.free(
        lambda c: c is not column and could_count(c) and not c.name.has(words.SO_FAR)
    )


def _best_times(roles: Roles) -> list[Column]:
    columns = roles.free(
        lambda c: (
            not (lists_survivors(c) or _is_time_of_day(c, roles) or _is_survival_curve(c, roles))
        )
    )
    scores = {column: time_score(column) for column in columns}
    best = max(scores.values(), default=0)
    return [column for column, score in scores.items() if score == best > 0]


def _numeric(roles: Roles) -> list[Column]:
    return roles.free(
        lambda c: (
            c.holds_numbers
            and not (c.holds_dates or _is_time_of_day(c, roles))
            and not (c.name.has(words.IDENTIFIER) and is_identifier(c))
        )
    )


def which_time(cause: str, roles: Roles, question: str = QUESTION) -> AmbiguousFileError:
    """Every way to the times is on offer, the likeliest first."""
    if "time" in roles.taken:
        roles.release("time")
    numeric = _numeric(roles)
    columns = [c for c in numeric if not are_small_codes(c.codes) or time_score(c)] or numeric
    columns.sort(key=lambda column: (-time_score(column), not could_be_time(column)))
    error = which_column(f"{cause} {question}".strip(), "time", columns or _best_times(roles))
    if question != QUESTION:
        return error
    lists = parallel_times(roles.table.columns)
    # Beside an ID or a covariate, a row is one unit, and its times are rivals.
    beside = roles.free(lambda c: c not in lists and not is_identifier(c))
    if len(lists) > 1 and (len(beside) % len(lists) == 0 or any(c.missing.any() for c in lists)):
        error.choices[ALL] = "all of them: each column has units of its own"
    if has_start_and_end(roles):
        error.choices[""] = "none: count from the start to the end"
    return error


def has_start_and_end(roles: Roles) -> bool:
    numbers = _bounds(roles, words.START) and _bounds(roles, words.END)
    return bool(numbers) or len(roles.free(lambda c: c.holds_dates)) > 1


def choose_time(roles: Roles, question: str) -> Column:
    if "time" in roles.refused:
        raise which_time("", roles, question)
    best = _best_times(roles)
    if best and is_likely_time(best[0]):
        if len(best) > 1:
            raise which_time("", roles, question)
        return best[0]
    free = roles.free(lambda c: not (c.name.has(words.IDENTIFIER) and is_identifier(c)))
    only = roles.free()[0] if len(roles.table.columns) == 1 and roles.free() else None
    if only and not only.holds_dates and (free or only.name.has({"sample", "specimen", "unit"})):
        return only
    plausible = _plausible_times(roles, best)
    # Beside dates, a lone column of numbers is as likely a load or a cost.
    dates = [column for column in free if column.holds_dates]
    if len(plausible) == 1 and not dates:
        if not (plausible[0].name.is_placeholder or time_score(plausible[0])):
            text = f"No column is named for time, so {plausible[0]} was taken as the lifetimes."
            roles.found.check(text, "time")
        return plausible[0]
    logged = len(dates) == 1 and question == QUESTION and repeating_names(roles)
    if logged and not plausible:
        return dates[0]
    if _numeric(roles):
        error = which_time("", roles, question)
        error.choices |= {dates[0].title: f"{dates[0].title}: the dates of a log"} if logged else {}
        raise error
    if dates:
        roles.found.is_log = True
        raise DataError(
            f"Column {dates[0]} holds dates. Lifetimes need a start date and an end date, or a "
            "column of durations."
        )
    columns = listed(roles.table.columns)
    raise DataError(f"No column holds numbers that could be lifetimes: the file has {columns}.")


def _plausible_times(roles: Roles, weakly_named: list[Column]) -> list[Column]:
    others = words.COUNT | words.GROUP | words.COVARIATE | {"n"}
    plausible = [
        c
        for c in _numeric(roles)
        if could_be_time(c)
        and not (lists_survivors(c) or _is_survival_curve(c, roles))
        and not (c.name.is_only(others, set()) or c.name.has(words.ENTRY))
    ]
    rising = [c for c in weakly_named if c in plausible and (np.diff(peek(c)) > 0).all()]
    # Beside rising ages, "Deaths" is a number of them and not a list of times.
    tallies = words.TALLY | words.FAILURE | words.CENSORING | words.AT_RISK | words.COUNT
    if rising and any(c.name.has(tallies) for c in _numeric(roles) if c not in rising):
        return [c for c in plausible if c in rising or not could_count(c)]
    return plausible


def _bounds(roles: Roles, kind: Set[str]) -> list[Column]:
    return roles.free(
        lambda c: (
            c.name.is_only(kind, _ABOUT_BOUNDS)
            and not c.name.is_only({"sold", "shipped"})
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
    inspected = [c for c in _bounds(roles, {"inspected"}) if c.name.has({"last"})]
    lowers = _bounds(roles, words.LOWER) + inspected
    uppers = _bounds(roles, words.UPPER) or roles.free(lambda c: c.name.words == ("to",))
    if not uppers and inspected:
        uppers = _best_times(roles)  # Weibull++: "Last Inspected" and "State End Time".
    elif not roles.has("lower", "upper") and "time" not in roles.refused:
        # Beside a column of times, "lower" and "upper" are more likely confidence limits.
        others = [c for c in _best_times(roles) if c not in lowers + uppers and is_likely_time(c)]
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
        # A date that only some units have may be their end, whatever it is called.
        ends += [c for c in dates if c.missing.any() and not any(e.missing.any() for e in ends)]
        failures = [c for c in ends if c.name.has(words.FAILURE) and c.missing.any()]
        if len(ends) == 2 and len(failures) == 1 and roles.is_open("running_time"):
            roles.assign("running_time", next(c for c in ends if c not in failures))
            ends = failures
        roles.assign_one("end", ends, "When did each life end?")
    return True


def _find_either_or(roles: Roles) -> bool:
    """A time of death for those who died, and a time at last contact at least for the others."""
    times = roles.free(lambda c: is_likely_time(c) and c.holds_numbers)
    failures = [c for c in times if c.name.has(words.FAILURE) and c.missing.any()]
    seen = [c for c in times if c.name.has(words.CENSORING | words.LAST_SEEN) and c not in failures]
    if len(failures) != 1 or len(seen) != 1 or not roles.is_open("time", "running_time"):
        return False
    unfailed, unseen = failures[0].missing, seen[0].missing
    two_lists = not seen[0].name.has(words.LAST_SEEN) and (~unfailed & ~unseen).any()
    if two_lists or unseen[unfailed].mean() > 0.5:
        return False
    roles.assign("time", failures[0])
    roles.assign("running_time", seen[0])
    return True


def _find_entry(roles: Roles) -> None:
    time = roles.taken.get("time") or roles.taken["lower"]
    beside = _ABOUT_BOUNDS - {"right"} | {"left", "delayed"}
    entries = roles.free(
        lambda c: (
            (c.name.is_only(words.ENTRY, beside) or c.name.words == ("t", "0"))
            and c.holds_numbers
            and not c.holds_dates
            # A patient's age at entry is a covariate, unless the time is an age too.
            and (time.name.has(words.AGE) or not c.name.has(words.AGE))
        )
    )
    if len(entries) == 1 and roles.has("time") and _is_time_since(entries[0], time, roles):
        return
    starts = [c for c in _bounds(roles, words.START) if "0" in c.codes and len(c.codes) > 1]
    starts += roles.free(lambda c: _is_first_of_two(c, time))
    flags = [c for c in entries if c.codes == {"0", "1"} and not c.name.says_time]
    if doubtful := flags or (not entries and starts):
        question = "Does a column give the age at which each unit came under observation?"
        raise which_column(question, "entry", doubtful, "no: all were watched from new")
    roles.assign_one("entry", entries, "Which column holds the entry times?")


def _is_first_of_two(column: Column, time: Column) -> bool:
    """As `time1` is to `time2` in R's Surv(time1, time2, event)."""
    *stem, number = time.name.words or ("",)
    paired = number == "2" and list(column.name.words) in (stem, [*stem, "1"])
    return paired and "0" in column.codes and not (peek(column) > peek(time)).any()


def _is_time_since(entry: Column, time: Column, roles: Roles) -> bool:
    """Whether the time is counted from the entry, so that it is no age to enter before."""
    entered, lasted = peek(entry), peek(time)
    others = roles.free(lambda c: c is not entry and c.holds_numbers and entered.any())
    ends = [c for c in others if np.isclose(peek(c), entered + lasted, rtol=1e-4).mean() > 0.9]
    if ends and roles.found.options.time is None:
        raise AmbiguousFileError(
            f"{ends[0]} is {entry} plus {time}. {QUESTION}",
            "time",
            {
                ends[0].title: f"{ends[0].title}: the age, with late entry",
                time.title: f"{time.title}: the time since entry",
            },
        )
    if since := bool(ends) or (entered >= lasted).mean() > 0.5:
        roles.found.check(f"{time} was taken as the time since {entry}, not as an age.", "entry")
    return bool(since)
