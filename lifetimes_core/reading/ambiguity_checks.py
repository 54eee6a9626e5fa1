"""Evidence against a reading, in what it leaves unused. Each doubt ends in a question.

A doubt is never raised about a role that the user has settled, so every answer makes progress.
"""

import re

import numpy as np

from lifetimes_core.reading import count_columns, status_columns
from lifetimes_core.reading import vocabulary as words
from lifetimes_core.reading.column_scores import (
    ABOUT_TIME,
    could_be_time,
    could_count,
    describes,
    is_identifier,
    lists_survivors,
    time_score,
)
from lifetimes_core.reading.meanings import label_sense
from lifetimes_core.reading.numbers import peek
from lifetimes_core.reading.options import ALL, AmbiguousFileError
from lifetimes_core.reading.roles import Roles, which_column
from lifetimes_core.reading.table import Column
from lifetimes_core.reading.time_columns import has_start_and_end, which_time

_STATED_SIZE = re.compile(
    r"(?i)\b(?:n|sample size|population|(?:units|items|total)(?: on test| tested| sold)?|on test)"
    r"\s*[=:, ]\s*(\d{1,9})\b(?![.,]\d)|\b(\d{1,9}) \w+ (?:were |was )?(?:put )?(?:on test|tested)"
)


def rival_time(roles: Roles) -> None:
    """The column taken for the time may be a design life, a downtime, or one list of several."""
    time = roles.taken.get("time")
    if time is None or roles.found.options.time not in (None, ALL) or roles.has("running_time"):
        return
    name, rivals = time.name, roles.free(could_be_time)
    if any(_alike(time, rival) for rival in rivals):
        raise which_time("Several columns are named alike.", roles)
    if not time_score(time):
        rivals = [c for c in rivals if not lists_survivors(c)]
        if any(
            not (c.name.has(words.COUNT | words.WEAK_COUNT | words.COVARIATE)) for c in rivals
        ) or (
            name.has(words.FAILURE_TALLY)
            and roles.free(
                lambda c: c.is_row_number and not c.name.has(words.IDENTIFIER) and c.name.words
            )
        ):
            raise which_time("No column is named for time.", roles)
        return
    if all(word in ABOUT_TIME | words.CENSORING | {"t", "exit"} for word in name.words):
        return
    values = peek(time)
    looks_set = len(set(values)) < len(values) and not (values % 5).any()
    suspect = name.has(words.NOT_LIFE) and not name.has(words.FAILURE)
    rivals = [c for c in rivals if time_score(c) or ((suspect or looks_set) and not describes(c))]
    if has_start_and_end(roles) or (rivals and (suspect or (looks_set and len(name.words) > 1))):
        raise which_time(f"{time} may be some other time than how long each unit lasted.", roles)
    if suspect:
        roles.found.check(lambda t: f"{time} was taken as how long each {t.unit} lasted.", "time")


def _alike(one: Column, other: Column) -> bool:
    """As "Time A" and "Time B" are."""
    stems = [[w for w in c.name.words if len(w) > 1 and not w.isdigit()] for c in (one, other)]
    return bool(stems[0]) and stems[0] == stems[1] and one.name.unit == other.name.unit


def unseen_times(roles: Roles) -> None:
    """Where the time is blank, another column may have it for the units still running."""
    time = roles.taken.get("time")
    if time and roles.is_open("running_time") and time.missing.sum() > 0:
        fills = roles.free(lambda c: could_be_time(c) and (c.missing != time.missing).all())
        if fills:
            question = (
                f"Where {time} is blank, does a column give the time of a unit still running?"
            )
            raise which_column(question, "running_time", fills, "no")


def unseen_cutoff(roles: Roles) -> None:
    time = roles.taken.get("time") or roles.taken.get("upper")
    if time and roles.is_open("cutoff"):
        named = roles.free(
            lambda c: (
                c.holds_numbers
                and (
                    c.name.has(words.CUTOFF - {"cutoff"})
                    or c.name.words == ("cutoff",)
                    or _truncates_right(c)
                )
                and not (peek(c) < peek(time)).any()
            )
        )
        if named:
            question = (
                "Does a column give a cutoff: an age past which a failure would have gone unseen, "
                "so that the unit would not be in the file at all?"
            )
            raise which_column(question, "cutoff", named, "no")


def _truncates_right(column: Column) -> bool:
    return column.name.has({"right", "upper"}) and column.name.has(words.ENTRY)


def unseen_count(roles: Roles) -> None:
    """Each row was taken as one unit, but a column could count them."""
    if not roles.is_open("count"):
        return
    whole = roles.free(lambda c: could_count(c) and not count_columns.numbers_the_rows(c))
    alone = len(roles.free(lambda c: not is_identifier(c))) == 1
    counted = words.COUNT | words.TALLY | {"number", "no"}
    # One row for each time, and no status: a frequency table is laid out so.
    tallied = roles.is_tallied and not roles.has("event", "running_time")
    doubtful = [
        c
        for c in whole
        if count_columns.is_likely_count(c)
        or (c.name.is_placeholder and c.codes != {"1"})
        or (c.name.has(counted) and (alone or tallied))
        or (
            tallied
            and len(c.grid) > 2
            and not is_identifier(c)
            and not c.codes <= {"0", "1"}
            and time_score(c) < 2
        )
    ]
    if time := roles.taken.get("time"):
        # Of lists named alike, the user has picked one. The others are times too.
        doubtful = [c for c in doubtful if not _alike(time, c)]
    doubtful += roles.free(lambda c: alone and _could_weigh_rows(c))
    doubtful += roles.free(lambda c: tallied and c not in doubtful and _could_be_shares(c))
    if doubtful:
        error = which_column(count_columns.QUESTION, "count", doubtful, count_columns.NONE)
        if len(doubtful) > 1 and tallied:
            error.choices[ALL] = "each of them, for its own outcome or group"
        raise error


def _could_weigh_rows(column: Column) -> bool:
    """As against a body weight, which has a unit or is never near one."""
    named = column.name.is_only(count_columns.WEIGHT, {"case", "sampling", "sample", "survey"})
    return named and not column.name.has_brackets and bool((peek(column) < 20).any())


def _could_be_shares(column: Column) -> bool:
    shares = column.name.has(words.SHARE) or "%" in column.title
    return shares and label_sense(column.title) is not None and column.holds_numbers


def uncounted_units(roles: Roles) -> None:
    """Only failures were counted, and another column of whole numbers may hold the rest."""
    count, options = roles.taken.get("count"), roles.found.options
    if count is None or roles.has("event") or not roles.is_tallied:
        return
    others = roles.free(
        lambda c: (
            could_count(c)
            and not (
                is_identifier(c) or time_score(c) > 1 or c.name.has(words.CUMULATIVE - {"total"})
            )
        )
    )
    pools = [c for c in others if (peek(c) >= np.nan_to_num(peek(count))).all()]
    if pools and roles.is_open("out_of", "running_count"):
        question = f"Does a column say how many units those in {count} were among?"
        raise which_column(question, "out_of", pools, "no")
    others = [c for c in others if not c.name.has(words.AT_RISK | words.REMAINING | {"total"})]
    if others and options.count is None and not roles.has("out_of"):
        question = f"Are there units in {others[0]} too, besides those in {count}?"
        choices = {ALL: "yes: each column of whole numbers counts units", count.title: "no"}
        raise AmbiguousFileError(question, "count", choices)


def unseen_status(roles: Roles) -> None:
    """Every unit was taken as failed, but a column could say otherwise."""
    if not roles.is_open("event") or roles.has("running_time", "running_count", "out_of"):
        return
    if doubtful := roles.free(lambda c: status_columns.could_be_status(c, roles)):
        raise which_column(status_columns.QUESTION, "event", doubtful, status_columns.NONE)
    if empty := roles.free(
        lambda c: c.name.is_only(words.STATUS | words.FAILURE | words.CENSORING) and not c.codes
    ):
        raise which_column(f"Column {empty[0]} is empty. Did every unit fail?", "event", [], "yes")


def stated_total(roles: Roles, failures: float) -> None:
    """Only failures are listed, and the text above them speaks of more units than that."""
    heading = f"{roles.table.preamble[:20_000]}\n{roles.table.columns[0].title}"
    sizes = [int(match[1] or match[2]) for match in _STATED_SIZE.finditer(heading)]
    if roles.found.options.total is None and sizes and max(sizes) > failures not in sizes:
        raise AmbiguousFileError(
            f"The file lists {failures:,.0f} failures, and its heading speaks of {max(sizes):,} "
            "units. How many were there in all?",
            "total",
            {
                max(sizes): f"{max(sizes):,}: the rest were still running at the last time",
                int(failures): f"{failures:,.0f}: every unit failed",
            },
        )
