"""Which columns count units, and what they count."""

import numpy as np

from lifetimes_core.arrays import Array
from lifetimes_core.reading import vocabulary as words
from lifetimes_core.reading.column_scores import (
    could_count,
    describes,
    in_hertz,
    is_identifier,
    is_likely_status,
    is_likely_time,
    is_tally,
    lists_survivors,
    time_score,
)
from lifetimes_core.reading.meanings import label_sense
from lifetimes_core.reading.numbers import peek
from lifetimes_core.reading.options import COUNTS, AmbiguousFileError
from lifetimes_core.reading.roles import Roles, which_column
from lifetimes_core.reading.table import Column
from lifetimes_core.reading.time_columns import counts_survivors

QUESTION, NONE = "Does a column say how many units each row stands for?", "no: each row is one unit"
WEIGHT = frozenset({"weight", "weights", "wt", "w", "wgt", "gewicht", "poids", "peso"})
_SAMPLING = frozenset({"sampling", "survey", "ipw", "iptw", "pweight"})
_ABOUT_COUNT = words.FILLER | words.WEAK_COUNT | words.FAILURE | {"state", "observations", "cases"}


def guess_tallies(roles: Roles) -> None:
    """Failures counted at each time, or survivors with a column of their own."""
    if any(is_likely_status(c) and not c.holds_numbers for c in roles.free()):
        return
    if roles.is_open("count") and (failures := _failure_count(roles)):
        roles.assign("count", failures)
    elif roles.is_open("count") and (alive := roles.free(lambda c: counts_survivors(c, roles))):
        roles.assign("count", alive[0])
    elif roles.is_open("running_time", "running_count"):
        _find_survivors_times(roles)


def _failure_count(roles: Roles) -> Column | None:
    named = roles.free(
        lambda c: (
            (label_sense(c.title) or c.name.words in (("d",), ("d", "x")))
            and could_count(c)
            and not c.name.has(words.STATUS | words.MODE)
            and (not is_likely_time(c) or c.name.has({"per"}))
        )
    )
    named = [column for column in named if not column.name.has(words.CUMULATIVE)] or named
    if len(named) != 1:
        return None
    (failures,), running = named, _running_counts(roles)
    if len(running) == 1:
        # Two flags that never agree are one status, said twice.
        same = np.asarray(failures.cells) == np.asarray(running[0].cells)
        return (
            failures if not failures.codes | running[0].codes <= {"0", "1"} or same.any() else None
        )
    if not roles.is_tallied or any(is_likely_status(c) for c in roles.free() if c is not failures):
        return None
    many = peek(failures).max() > 3 and failures.name.words != ("event",)
    sure = many or failures.name.has(words.SO_FAR)
    # Beside 0s and 1s, "size" is as likely a tumour's.
    plain = words.AT_RISK - {"size"}
    pooled = any(c.name.has(plain) or _follows(c, failures) for c in _pools(roles, failures))
    return failures if sure or pooled else None


def _running_counts(roles: Roles) -> list[Column]:
    return roles.free(
        lambda c: (
            label_sense(c.title) is False
            and could_count(c)
            and not time_score(c)
            and not c.name.has(words.CUMULATIVE)
        )
    )


def _pools(roles: Roles, failures: Column) -> list[Column]:
    """The columns that give how many units the failures were among."""
    plain = {"total", "n", "units", "number"}

    def is_pool(column: Column) -> bool:
        named = column.name.has(words.AT_RISK) or column.name.is_only(plain)
        return _follows(column, failures) or (named and _holds(column, failures))

    return roles.free(lambda c: c is not failures and could_count(c) and is_pool(c))


def _holds(pool: Column, failures: Column) -> bool:
    return bool((peek(pool) >= np.nan_to_num(peek(failures))).all())


def _follows(pool: Column, failures: Column) -> bool:
    """Whether it falls from row to row by the failures: just so, or by more if named for that."""
    size, failed = peek(pool), np.nan_to_num(peek(failures))
    fall = -np.diff(size)
    if len(fall) < 1 + (not pool.name.has(words.REMAINING)) or not fall.any():
        return False
    exact = (fall == failed[:-1]).all() or (fall == failed[1:]).all()
    return bool(
        exact or (pool.name.has({"remaining", "remain", "lx"}) and (fall >= failed[1:]).all())
    )


def _find_survivors_times(roles: Roles) -> None:
    time, survivors = roles.taken.get("time"), roles.free(lists_survivors)
    if time and len(survivors) == 1 and (time.name.has(words.FAILURE) or time.missing.any()):
        # With other columns beside them, two times on a row may belong to one unit.
        if len(roles.free()) > 1 and (~time.missing & ~survivors[0].missing).any():
            question = "Does a column list the times of further units, which are still running?"
            raise which_column(question, "running_time", survivors, "no")
        roles.assign("running_time", survivors[0])


def guess_count(roles: Roles) -> None:
    """A column of how many units each row stands for, whatever became of them."""
    whole = roles.free(lambda c: c.holds_numbers and not (in_hertz(c) or c.name.has(WEIGHT)))
    if sure := [c for c in whole if c.name.is_only(words.COUNT, _ABOUT_COUNT)]:
        if len(sure) > 1 or _may_be_a_measurement(sure[0], roles):
            raise which_column(QUESTION, "count", sure, NONE)
        return roles.assign("count", sure[0])
    likely = [column for column in whole if is_likely_count(column)]
    # Among covariates, "n" or "number" may be one more.
    covariates = roles.free(lambda c: not (c in likely or is_identifier(c) or c.name.is_known))
    if len(likely) == 1 and not covariates and not (roles.has("event") and "0" in likely[0].codes):
        serial = is_identifier(likely[0]) and likely[0] is roles.table.columns[0]
        if not serial:
            roles.assign("count", likely[0])
    return None


def is_likely_count(column: Column) -> bool:
    named = column.name.is_only(words.WEAK_COUNT - WEIGHT, _ABOUT_COUNT)
    tally = is_tally(column) and column.name.has(words.FAILURE | words.FAILURE_TALLY)
    return (named or tally) and column.holds_whole_numbers and not numbers_the_rows(column)


def _may_be_a_measurement(column: Column, roles: Roles) -> bool:
    """A row that names one specimen, or gives its load, hardly stands for dozens of them."""
    single = roles.free(lambda c: c.name.words and is_identifier(c))
    measured = roles.free(lambda c: c.holds_numbers and describes(c))
    time, values = roles.taken.get("time"), peek(column)
    if not any(word.startswith(("freq", "frec")) for word in column.name.words):
        return bool(single) and bool((values >= 5).all())
    fatigue = time is not None and time.name.unit == "cycles" and "1" not in column.codes
    odd = fatigue or (values >= 5).all() or not column.holds_whole_numbers
    return bool((single or measured) and odd) or (fatigue and not roles.is_tallied)


def numbers_the_rows(column: Column) -> bool:
    name = column.name
    if column.position == 0 and not name.words and len(column.codes) >= len(column.examples):
        return True
    if name.has(words.FAILURE | words.TALLY | {"state", "of"}) and not name.has({"unit", "#"}):
        return name.words[-1] == "no"
    numbers = [float(code) for code in column.examples if code.isdecimal()]
    rises = len(numbers) > 4 and bool((np.diff(numbers) > 0).all()) and name.has(words.IDENTIFIER)
    return column.is_row_number or rises or (name.has({"#", "no"}) and not name.has({"of"}))


def guess_beside_count(roles: Roles) -> None:
    """With failures counted and no status, the other units must be in some other column."""
    failures = roles.taken["count"]
    if roles.is_open("out_of") and (pools := _pools(roles, failures)):
        roles.assign("out_of", pools[0])
    if (
        roles.is_open("running_count", "running_time")
        and len(running := _running_counts(roles)) == 1
    ):
        roles.assign("running_count", running[0])


def guess_what_is_counted(roles: Roles) -> None:
    counts = roles.found.options.counts or _meaning(roles, roles.taken["count"])
    if counts != "each" or roles.found.options.counts or roles.has("out_of"):
        roles.found.settled["counts"] = counts
    column = roles.taken["count"]
    running = counts in ("cumulative", "survivors")
    if running and not roles.found.options.total and are_shares(column, peek(column)):
        question = f"{column} holds shares. How many units were there at the start?"
        raise AmbiguousFileError(question, "total", {})


def are_shares(column: Column, values: Array) -> bool:
    fractions = (values % 1 > 0).any() and np.nanmax(values) <= 100
    return bool(column.name.has(words.SHARE) or "%" in column.title or fractions)


def could_weigh_rows(column: Column) -> bool:
    """As against a body weight, which has a unit or is never near one."""
    named = column.name.is_only(WEIGHT | _SAMPLING, {"case", "sample"})
    return named and not column.name.has_brackets and bool((peek(column) < 20).any())


def weighted(roles: Roles) -> bool | None:
    """Whether the counts are sampling weights, where the user or their name says."""
    column, given = roles.taken.get("count"), roles.found.options.weighted
    return given if given is not None or not column else column.name.has(_SAMPLING) or None


def _meaning(roles: Roles, column: Column) -> str:
    counts, steps = np.nan_to_num(peek(column)), roles.steps(peek(column))
    rises = bool(len(steps) and (steps >= 0).all() and steps.any())
    falls = bool(len(steps) and (steps <= 0).all() and steps.any())
    if column.name.has(words.SO_FAR):
        return "survivors" if falls else "cumulative"
    if counts_survivors(column, roles):
        return "survivors"
    if pool := roles.taken.get("out_of"):
        return _meaning_beside(pool, roles, counts, rises)
    if running := roles.taken.get("running_count"):
        # Every inspection finds some working, whereas few times see a withdrawal.
        state = running.name.has(words.REMAINING | {"ok", "good", "pass", "passed", "not"})
        if state and roles.has("time") and (peek(running)[:-1] > 0).all():
            raise _what_is_counted(f"{running} is never zero.", column, "each", "separate")
    elif roles.has("time") and roles.is_tallied:
        if rises and (
            len(steps) > 2 or column.name.has(words.CUMULATIVE) or not column.name.is_known
        ):
            raise _what_is_counted("The counts only rise.", column, "each", "cumulative")
        unnamed = not (label_sense(column.title) or column.name.has(words.COUNT))
        if falls and (unnamed or peek(roles.taken["time"])[0] == 0):
            raise _what_is_counted("The counts only fall.", column, "each", "survivors")
    return "each"


def _meaning_beside(pool: Column, roles: Roles, counts: Array, rises: bool) -> str:
    column, size = roles.taken["count"], peek(pool)
    if _follows(pool, column) or roles.has("running_count") or not roles.has("time"):
        return "each"
    if (size == size[0]).all() and len(size) > 1:
        kinds = ("separate", *["cumulative"] * rises, *["each"] * bool(counts.sum() <= size[0]))
    elif (roles.steps(size) <= 0).all() and (roles.steps(size, less=counts) <= 0).all():
        kinds = (
            ("each",)
            if pool.name.has({"risk", "nrisk", "entering", "lx"})
            else ("each", "separate")
        )
    else:
        kinds = ("each",) if pool.name.has({"risk", "nrisk"}) else ("separate",)
    if len(kinds) > 1:
        raise _what_is_counted(
            f"The units in {pool} may or may not be the same ones each time.", column, *kinds
        )
    return kinds[0]


def _what_is_counted(cause: str, column: Column, *kinds: str) -> AmbiguousFileError:
    choices = {kind: COUNTS[kind] for kind in kinds}
    return AmbiguousFileError(f"{cause} What does {column} count?", "counts", choices)
