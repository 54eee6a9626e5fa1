"""Event logs: tables in which one unit has several rows."""

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from lifetimes_core.arrays import Array
from lifetimes_core.reading import vocabulary as words
from lifetimes_core.reading.column_scores import ABOUT_STATUS, describes
from lifetimes_core.reading.options import REPEATS, AmbiguousFileError
from lifetimes_core.reading.roles import Roles
from lifetimes_core.reading.table import Column
from lifetimes_core.reading.units import difference

_ENDS = 20_000
_NAMES = (words.IDENTIFIER - words.WEAK_COUNT - {"rank", "order", "obs", "seq"}) | words.SYSTEM


def repeating_names(roles: Roles) -> list[Column]:
    """The columns that could name units, and name some more than once."""

    def could_name(column: Column) -> bool:
        name = column.name
        if column.holds_dates or name.has(ABOUT_STATUS | words.MODE | words.GROUP | words.REMARK):
            return False
        if not name.words or (describes(column) and not name.has({"id", "name"})):
            return False
        if column.holds_numbers and not (name.has(_NAMES) or column is roles.table.columns[0]):
            return False
        size = len(column.grid)
        ends = [
            column.grid.cells_at(column.position, part)
            for part in (slice(_ENDS), slice(max(_ENDS, size - _ENDS), size))
        ]
        some = pa.concat_arrays(ends)
        return len(pc.unique(some)) < len(some) and not column.missing.any()

    return sorted(roles.free(could_name), key=lambda column: not column.name.has(_NAMES))


def guess_repeats(roles: Roles, time: Array, failed: Array) -> str:
    """One of REPEATS. Asks where a unit's rows look like its history, not like separate lives."""
    found, asked = roles.found, roles.found.options.repeats
    if asked == "rows" or (not asked and not roles.is_open("id") and not roles.has("id")):
        return found.settled.setdefault("repeats", "rows") if asked else "rows"
    columns = [roles.taken["id"]] if roles.has("id") else repeating_names(roles)
    logged = [c for c in columns if roles.has("id") or _is_history(c, time, failed, roles)]
    if asked and not (logged or columns):
        choices = {column.title: column.title for column in roles.free()}
        raise AmbiguousFileError("Which column names the units?", "id", choices)
    if not asked and not logged:
        if columns and (column := columns[0]).name.has(_NAMES) and len(column.codes) > 1:
            found.is_log = True
            found.check(
                lambda t: f"Rows with the same {column} were taken as independent {t.lifetimes}.",
                "repeats",
            )
            found.settled["repeats"] = "rows"
        return "rows"
    roles.assign("id", (logged or columns)[0])
    found.is_log = True
    if not asked:
        raise ask_about_repeats(roles.taken["id"], *REPEATS)
    found.settled["repeats"] = asked
    return asked


def ask_about_repeats(column: Column, *kinds: str) -> AmbiguousFileError:
    return AmbiguousFileError(
        f"Units in {column} have several rows each, as in a log of repairs or visits. What is a "
        "lifetime here?",
        "repeats",
        {kind: REPEATS[kind] for kind in kinds},
    )


def _is_history(column: Column, time: Array, failed: Array, roles: Roles) -> bool:
    timed = ~np.isnan(time)
    unit, time, failed = column.places[timed], time[timed], failed[timed]
    in_file, by_time = np.argsort(unit, kind="stable"), np.lexsort((~failed, time, unit))
    same = np.diff(unit[in_file]) == 0
    if same.sum() < 2 and len(time) > 6:
        return False
    steps, named = np.diff(time[in_file])[same], column.name.has(_NAMES)
    if not len(steps) or (roles.has("count") and not named):
        return False
    # Only a unit's last row can end its watch, and in a log of repairs each unit has such a row.
    last = np.append(~same, True)
    ended = failed[by_time][~last].all() and (~failed[by_time][last]).mean() > 0.5
    ordered = ((steps >= 0).all() and (steps > 0).mean() > 0.7) or (
        named and (steps < 0).all() and len(steps) > 4 and len(steps) > last.sum()
    )
    copies = not steps.any() and (np.diff(failed[in_file].astype(int))[same] == 0).all()
    if named:
        return bool(ended or ordered or copies) and (last.sum() > 1 or not failed.all())
    labelled = not column.holds_numbers and all(any(map(str.isdigit, c)) for c in column.codes)
    sorted_anyway = (np.diff(time) >= 0).all()
    return last.sum() > 1 and bool(
        (ended and (ordered or labelled))
        or (ordered and labelled and not sorted_anyway and last.sum() > 2)
    )


def as_gaps(unit: Array, time: Array, failed: Array) -> Array:
    """For each row, the time since its unit's row before, or since new."""
    order = np.lexsort((~failed, time, unit))
    earlier = np.append(0, np.where(np.diff(unit[order]) == 0, time[order][:-1], 0))
    gaps = np.empty(len(time))
    gaps[order] = difference(time[order], earlier)
    return gaps


def deciding_rows(unit: Array, time: Array, failed: Array) -> Array:
    """Each unit's first failure, or its last row if it has none."""
    order = np.lexsort((np.where(failed, time, -time), ~failed, np.isnan(time), unit))
    chosen = np.zeros(len(time), bool)
    chosen[order[np.append(True, np.diff(unit[order]) != 0)]] = True
    return chosen


def since_first(unit: Array, moments: Array) -> Array:
    """For each row, the time since its unit's earliest date."""
    first = np.full(unit.max() + 1, np.inf)
    np.fmin.at(first, unit, moments)
    return difference(moments, first[unit])
