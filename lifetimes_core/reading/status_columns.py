"""Which column says whether each unit failed."""

import numpy as np

from lifetimes_core.errors import DataError
from lifetimes_core.reading import vocabulary as words
from lifetimes_core.reading.column_scores import (
    ABOUT_STATUS,
    ABOUT_TIME,
    StatusSign,
    could_be_a_flag,
    could_be_time,
    describes,
    is_identifier,
    is_likely_time,
    is_tally,
    status_score,
)
from lifetimes_core.reading.findings import Findings
from lifetimes_core.reading.meanings import is_coded, means_failed, speaks_for_itself
from lifetimes_core.reading.numbers import peek
from lifetimes_core.reading.options import ReadOptions
from lifetimes_core.reading.roles import Roles, which_column
from lifetimes_core.reading.status import read_status
from lifetimes_core.reading.status_guess import is_running
from lifetimes_core.reading.table import Column
from lifetimes_core.reading.vocabulary import words_of

QUESTION, NONE = "Which column, if any, says whether each unit failed?", "none: every unit failed"
_ANY_STATUS = words.STATUS | words.CENSORING | {"event", "events", "failed", "failure"}
_MOST_WORDS = 6


def guess_status(roles: Roles) -> None:
    scores = {column: status_score(column) for column in roles.free()}
    if (mode := roles.taken.get("mode")) and status_score(mode) > max(
        [StatusSign.TELLING_VALUES, *scores.values()]
    ):
        return roles.assign("event", mode)
    if _end_says_it_all(roles, [column for column, score in scores.items() if score]):
        return roles.refused.add("event")
    best = max(scores.values(), default=0)
    chosen = [column for column, score in scores.items() if score == best > 0]
    flags = roles.free(could_be_a_flag)
    candidates = list(dict.fromkeys([*chosen, *(c for c in scores if scores[c]), *flags]))
    # A trial's table describes each event in words beside the flag that the standard defines.
    chosen = _own_status(roles, candidates) or roles.free(_is_cdisc_flag) or chosen
    if len(chosen) > 1 and _agree(chosen, roles):
        chosen = chosen[:1]
    if len(chosen) == 1 and (
        best != StatusSign.CODES_UNDER_A_VAGUE_NAME or set(flags) <= set(chosen)
    ):
        roles.assign("event", chosen[0])
    elif chosen:
        raise which_column(QUESTION, "event", candidates, NONE)
    elif len(flags) == 1 and flags[0].name.is_placeholder:
        roles.found.check(f"{flags[0]} was taken as the status, by its values alone.", "event")
        roles.assign("event", flags[0])
    elif shared := _labels_that_tell(roles):
        roles.assign("event", shared[0])
    elif len(dated := roles.free(_dates_the_failures)) == 1 and roles.has("time"):
        roles.assign("event", dated[0])
    return None


def _end_says_it_all(roles: Roles, candidates: list[Column]) -> bool:
    """A column only repeats which rows have an end date, and no candidate tells more than that."""
    end = roles.taken.get("end")
    if not (end and roles.has_dates and 0 < end.missing.mean() < 1):
        return False

    def shared(column: Column) -> int:
        return np.intersect1d(column.places[end.missing], column.places[~end.missing]).size

    echoes = roles.free(lambda c: len(c.codes) <= 2 and not shared(c))
    # One value may be both, as "censored" is with and without a date. A place or a kind has more.
    silent = [c for c in candidates if shared(c) > 1 and not speaks_for_itself(c.codes)]
    blanks = [c for c in echoes if len(c.codes) == 1 and (c.missing == end.missing).all()]
    return bool(echoes) and set(candidates) <= {*silent, *blanks}


def _labels_that_tell(roles: Roles) -> list[Column]:
    """A column that was chosen for the modes or the groups may be the only status there is."""
    mode, group = roles.taken.get("mode"), roles.taken.get("group")
    if mode and (mode.missing.any() or any(map(is_running, mode.codes))):
        return [mode]
    return [group] if group and status_score(group) >= StatusSign.NAMED_FOR_MODES else []


def _is_cdisc_flag(column: Column) -> bool:
    return column.name.words == ("cnsr",)


def _dates_the_failures(column: Column) -> bool:
    named = column.name.has(words.FAILURE | words.FAILURE_DATE)
    return named and column.holds_dates and bool(column.missing.any())


def _own_status(roles: Roles, candidates: list[Column]) -> list[Column]:
    """Where there are several times, each has its own: `rtime` has `recur`, and `t1` has `d1`."""
    time = roles.taken.get("time")
    rivals = roles.free(lambda c: could_be_time(c) and (is_likely_time(c) or _numbered(c)))
    if time is None or not rivals or not candidates:
        return []
    if own := [column for column in candidates if _goes_with(time, column)]:
        return own
    general = len(candidates) == 1 and candidates[0].name.is_only(_ANY_STATUS)
    anothers = any(_goes_with(rival, column) for rival in rivals for column in candidates)
    if roles.found.options.time is not None and _tag(time) and (anothers or not general):
        raise which_column(
            f"Which column is the status that goes with {time}?", "event", candidates, NONE
        )
    spare = [c for c in candidates if not any(_goes_with(rival, c) for rival in rivals)]
    best = max(map(status_score, spare), default=0)
    return [
        column for column in spare if status_score(column) == best >= StatusSign.NAMED_FOR_MODES
    ]


def _numbered(column: Column) -> bool:
    return column.name.words[:1] == ("t",)


def _tag(time: Column) -> set[str]:
    """What tells this time's name from another's."""
    plain = (ABOUT_TIME - words.FAILURE - {"os", "pfs", "dfs", "efs", "1", "2"}) | {"t"}
    tag = {word.removesuffix("time") for word in time.name.words if word not in plain}
    last = time.name.words[-1:]
    return tag | {word for word in last if len(word) == 1 and len(time.name.words) > 1}


def _goes_with(time: Column, status: Column) -> bool:
    tag, said = _tag(time), status.name.words
    if not tag or not said:
        return False
    abbreviated = len(tag) == 1 and said[0].startswith(min(tag)) and not min(tag).isdigit()
    return tag <= set(said) or (abbreviated and abs(time.position - status.position) == 1)


def _agree(columns: list[Column], roles: Roles) -> bool:
    """Whether the columns all say the same, as one for "failed" and one for "censored" may."""
    times = np.arange(float(len(roles.table.lines)))
    try:
        readings = [read_status(c, times, "", Findings(ReadOptions())).failed for c in columns]
    except DataError:
        return False
    return all((failed == readings[0]).all() for failed in readings)


def could_be_status(column: Column, roles: Roles) -> bool:
    """Whether anything in an unused column suggests that it tells the failed from the rest."""
    name, codes, gaps = column.name, column.codes, bool(column.missing.any())
    if could_be_a_flag(column):
        return True
    if not codes or is_tally(column):
        return False
    if column.holds_dates:
        return gaps
    if column.holds_numbers:
        few = 1 < len(codes) < min(6, len(column.examples))
        if name.has(ABOUT_STATUS | words.REMARK | words.FAILURE_TALLY):
            return few or gaps
        return few and not describes(column) and _marks_the_longest(column, roles)
    senses = {means_failed(code) for code in codes if len(code) > 1 and code not in words.LEVELS}
    if len(codes) == 1 and not gaps:
        return senses == {False} and not codes <= {"ok", "good"}
    if False in senses or (True in senses and not describes(column)):
        return True
    repeated = len(codes) <= _MOST_WORDS and len(codes) < len(column.examples)
    if describes(column) or name.has(words.SYSTEM) or (is_identifier(column) and not repeated):
        return False
    if gaps or name.has(ABOUT_STATUS | words.REMARK):
        return True
    # Many labels that say nothing of failure are organs or makes, more likely than outcomes.
    unknown = len(codes) <= 3 and not _are_levels(codes)
    return repeated and (unknown or _marks_the_longest(column, roles))


def _are_levels(codes: set[str]) -> bool:
    """As are "A" and "B", "Lot 7" and "Lot 9", or "Control" and "Treated"."""
    if all(len(code) <= 2 for code in codes):
        return not (is_coded(codes) or ("f" in codes and not codes & {"m", "e"}))
    said = [set(words_of(code)) for code in codes]
    numbered = all(any(word.isdigit() or len(word) == 1 for word in own) for own in said)
    return numbered or any(own & words.LEVELS for own in said)


def _marks_the_longest(column: Column, roles: Roles) -> bool:
    """Whether one value goes with several equal longest times, as a test's survivors have."""
    if "time" not in roles.taken:
        return False
    times = peek(roles.taken["time"])
    cells = np.array(column.head(len(times)))
    longest = times == np.nan_to_num(times).max()
    return longest.sum() > 1 and bool(((cells == cells[longest][0]) == longest).all())
