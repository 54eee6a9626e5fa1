"""Evidence against a reading, in what it leaves unused. Each doubt ends in a question.

A doubt is never raised about a role that the user has settled, so every answer makes progress.
"""

from itertools import permutations

import numpy as np

from lifetimes_core.errors import DataError
from lifetimes_core.reading import count_columns, status_columns
from lifetimes_core.reading import vocabulary as words
from lifetimes_core.reading.column_scores import (
    ABOUT_TIME,
    could_be_time,
    could_count,
    describes,
    is_identifier,
    is_likely_time,
    lists_survivors,
    time_score,
)
from lifetimes_core.reading.findings import quoted
from lifetimes_core.reading.logs import repeating_names
from lifetimes_core.reading.meanings import label_sense
from lifetimes_core.reading.numbers import peek
from lifetimes_core.reading.options import ALL, BLANK_TIMES, REPEATS, AmbiguousFileError
from lifetimes_core.reading.roles import Roles, steps_within, which_column
from lifetimes_core.reading.table import TOP, Column
from lifetimes_core.reading.time_columns import has_start_and_end, which_time


def on_its_side(roles: Roles) -> None:
    """More columns than rows, and the names of variables down the first: a column for each unit."""
    first, *others = roles.table.columns
    size = len(roles.table.lines)
    if roles.found.options.transposed is not None or roles.taken or len(others) <= max(size, 5):
        return
    if first.holds_numbers or len(first.codes) < size or any(is_likely_time(c) for c in others):
        return
    if any(words.Name.of(cell).is_known for cell in first.examples) or len(others) > 3 * size:
        choices = {True: "each column is a unit", False: "each row is a unit"}
        question = f"The table is wider than it is long, with words down {first}. How does it lie?"
        raise AmbiguousFileError(question, "transposed", choices)


def values_spread_over_rows(roles: Roles) -> None:
    """Two columns that are never filled in one row, though often for one unit."""
    if roles.found.options.repeats or "id" in roles.refused:
        return
    sparse = [
        column
        for column in roles.table.columns[:100]
        if (column.holds_dates or could_be_time(column)) and column.missing[:TOP].mean() > 0.1
    ]
    names = [roles.taken["id"]] if roles.has("id") else len(sparse) > 1 and repeating_names(roles)
    for name in (names or [])[:1]:
        unit = name.places[:TOP]
        for one, other in permutations([~column.missing[:TOP] for column in sparse], 2):
            once = len(set(unit[one])) == one.sum() > 2
            if once and not (one & other).any() and np.isin(unit[one], unit[other]).mean() > 0.5:
                question = f"Each {name} has its values in different rows. What are those rows?"
                choices = {kind: REPEATS[kind] for kind in ("spread", "rows")}
                raise AmbiguousFileError(question, "repeats", choices)


def dated_log(roles: Roles) -> None:
    """One date to a row makes lifetimes only between the rows of one unit."""
    if not (roles.has("time") and roles.has_dates):
        return
    if not (names := [roles.taken["id"]] if roles.has("id") else repeating_names(roles)):
        raise DataError(
            f"Column {roles.taken['time']} holds dates. Choose it as the start or the end."
        )
    roles.assign("id", names[0])
    roles.found.is_log = True
    if roles.found.options.repeats not in ("gaps", "first"):
        question = f"Units in {names[0]} have several rows each. What is a lifetime here?"
        raise AmbiguousFileError(question, "repeats", {k: REPEATS[k] for k in ("gaps", "first")})


def times_given_once(roles: Roles) -> None:
    """Rising times with as many blanks between them may each stand for several rows."""
    time = roles.taken.get("time")
    if not time or roles.found.options.blank_times or roles.has("running_time") or not roles.free():
        return
    filled = np.flatnonzero(~time.missing[:TOP])
    if len(filled) > 3 and (np.diff(filled) > 1).mean() > 0.7:
        steps = np.diff(peek(time)[filled])
        if (steps > 0).mean() > 0.85 and not roles.free(lambda c: _fills(c, time)):
            question = f"{time} is blank between one time and the next. What is the time there?"
            raise AmbiguousFileError(question, "blank_times", BLANK_TIMES)


def totals_among_counts(roles: Roles) -> None:
    """Rows whose counts are large and only fall tell how many are left, not how many leave."""
    count, status, options = roles.taken.get("count"), roles.taken.get("event"), roles.found.options
    if not (count and status) or len(status.codes) < 3 or options.where is not None:
        return
    counts, kinds = peek(count), np.array(status.head(TOP))
    own = {kind: np.where(kinds == kind, counts, np.nan) for kind in dict.fromkeys(kinds.tolist())}
    group = roles.taken.get("group")
    labels = group.places[:TOP] if group else np.zeros(len(counts))
    falls = {kind: steps_within(values, labels) for kind, values in own.items()}
    largest = max(own, key=lambda kind: np.nansum(own[kind]))
    if len(falls[largest]) > 2 and (falls[largest] <= 0).all() and falls[largest].any():
        choices = {f"{status.title}={kind}": kind for kind in own if kind}
        likely = tuple(key for key, kind in choices.items() if (falls[kind] > 0).any())
        question = (
            f"The counts of {quoted(largest)} only fall, as a number that is left does. Which "
            "rows count the units that failed or were taken out at each time?"
        )
        raise AmbiguousFileError(question, "where", choices, likely)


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
        fills = roles.free(lambda c: _fills(c, time))
        if fills:
            question = (
                f"Where {time} is blank, does a column give the time of a unit still running?"
            )
            raise which_column(question, "running_time", fills, "no")


def _fills(column: Column, time: Column) -> bool:
    return could_be_time(column) and bool((column.missing != time.missing).all())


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
    tallied = tallied or _has_a_row_for_each_outcome(roles)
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
            and not is_likely_time(c)
        )
    ]
    if time := roles.taken.get("time"):
        # Of lists named alike, the user has picked one. The others are times too.
        doubtful = [c for c in doubtful if not _alike(time, c)]
    doubtful += roles.free(lambda c: alone and count_columns.could_weigh_rows(c))
    doubtful += roles.free(lambda c: tallied and c not in doubtful and _could_be_shares(c))
    if doubtful:
        error = which_column(count_columns.QUESTION, "count", doubtful, count_columns.NONE)
        if len(doubtful) > 1 and tallied:
            error.choices[ALL] = "each of them, for its own outcome or group"
        raise error


def _has_a_row_for_each_outcome(roles: Roles) -> bool:
    """At most times, and never two: so is a table of counts by time and outcome laid out."""
    time, status = roles.taken.get("time"), roles.taken.get("event")
    if not (time and status) or not 8 <= len(time.grid) <= TOP:
        return False
    distinct = len(set(zip(time.places, status.places, strict=True))) == len(time.grid)
    return distinct and len(time.grid) > 1.7 * len(time.codes)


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
                is_identifier(c) or is_likely_time(c) or c.name.has(words.CUMULATIVE - {"total"})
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
    if roles.found.options.running_from or roles.found.options.counts == "survivors":
        return
    if doubtful := roles.free(lambda c: status_columns.could_be_status(c, roles)):
        raise which_column(status_columns.QUESTION, "event", doubtful, status_columns.NONE)
    if empty := roles.free(
        lambda c: c.name.is_only(words.STATUS | words.FAILURE | words.CENSORING) and not c.codes
    ):
        raise which_column(f"Column {empty[0]} is empty. Did every unit fail?", "event", [], "yes")
