"""Rules about rows that are repeated under one label, and what they may be of one unit."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from lifetimes_core.arrays import Array
from lifetimes_core.reading import logs
from lifetimes_core.reading.doubts import Confidence, Doubt, Evidence
from lifetimes_core.reading.options import REPEATS
from lifetimes_core.reading.roles import Roles, which_column
from lifetimes_core.reading.table import Column

# A pattern shows in far fewer rows than a million.
_ENOUGH = 20_000


def guess_repeats(roles: Roles, rows: Evidence) -> Doubt | None:
    """Settles `id` and `repeats` where they are given or plain, and otherwise may doubt."""
    found, asked = roles.found, rows.given.repeats
    if not asked and "id" in roles.refused:
        return None
    if asked in ("rows", "spread"):
        found.settled["repeats"] = asked
        return None
    column, doubt = next(_suspects(roles, rows), (roles.taken.get("id"), None))
    if column is None:
        if asked:
            raise which_column("Which column names the units?", "id", roles.free())
        return None
    if asked or doubt is None:
        roles.assign("id", column)
        found.settled["repeats"] = asked or "together"
        doubt = None
    elif doubt.keyword == "repeats":
        found.settled["repeats"] = "rows"
    found.is_log = (
        rows.entry is None and next(iter(doubt.choices) if doubt else iter([asked])) != "copies"
    )
    return doubt


def _suspects(roles: Roles, rows: Evidence) -> Iterator[tuple[Column, Doubt | None]]:
    """The columns that may name units, the best supported first. No doubt: start and stop rows."""
    given = [roles.taken["id"]] if roles.has("id") else []
    counted = rows.mapping.has("count")
    for column in given or (() if counted else rows.unused):
        if (unit := _labels(column, rows)) is not None:
            if _follow_on(unit, rows):
                yield column, None
            elif _are_copies(unit, rows):
                sign = f"Rows with the same {column} all have the same time and status."
                yield column, _about_repeats(sign, "copies", "rows")
    names = given or logs.repeating_names(roles)
    single = rows.mapping.has("time") and not rows.mapping.has("entry", "running_count", "out_of")
    for column in names:
        if kind := _kind_of_row(column, rows):
            yield column, kind
        elif given or (single and _is_history(column, rows)):
            sign = f"Units in {column} have several rows each, as in a log of repairs or visits."
            kinds = "gaps", "first", *["copies", "spread", "together"] * bool(given), "rows"
            yield column, _about_repeats(sign, *kinds) if _share(column) else None
    for column in names[:1]:
        few_each = len(column.codes) > 1 and _share(column) < 0.97
        if rows.given.repeats or (column.name.has(logs.NAMES) and few_each and not counted):
            sign = f"Rows with the same {column} were taken as independent units."
            doubt = _about_repeats(sign, "together")
            choices, also = {"together": f"count each {column} once"}, {"id": column.title}
            question = "Are they parts of one, such as two eyes?"
            yield (
                column,
                replace(
                    doubt, confidence=Confidence.WEAK, question=question, choices=choices, also=also
                ),
            )


def _about_repeats(sign: str, *kinds: str) -> Doubt:
    choices = {kind: REPEATS[kind] for kind in kinds}
    return Doubt(Confidence.STRONG, sign, "What is a lifetime here?", "repeats", choices)


def _share(column: Column) -> float:
    """Of the rows, those whose label has come before."""
    return float(1 - (column.places.max() + 1) / len(column.places))


def _labels(column: Column, rows: Evidence) -> Array | None:
    """The first rows' labels as numbers, where a column could hold labels. −1 is for no time."""
    measured = column.holds_dates or (column.holds_numbers and not column.holds_whole_numbers)
    if measured or len(column.codes) < 2 or column.missing[:_ENOUGH].any():
        return None
    places = np.asarray(column.cells[:_ENOUGH].dictionary_encode().indices)
    return np.where(np.isnan(rows.time[:_ENOUGH]), -1 - np.arange(len(places)), places)


def _follow_on(unit: Array, rows: Evidence) -> bool:
    """Start and stop: a unit's rows never overlap, and most begin where the last one ended."""
    if rows.entry is None:
        return False
    earlier, later = logs.pairs(unit, rows.time[: len(unit)])
    waits = rows.entry[later] - rows.time[earlier]
    return len(waits) > 1 and bool((waits >= 0).all()) and bool((waits <= 1).mean() > 0.5)


def _are_copies(unit: Array, rows: Evidence) -> bool:
    """The time and the status are constant within each label, more often than chance would make."""
    earlier, later = logs.pairs(unit)
    time, failed = rows.time[: len(unit)], rows.failed[: len(unit)]
    if (
        len(later) < 2
        or ((time[earlier] != time[later]) | (failed[earlier] != failed[later])).any()
    ):
        return False
    firsts = np.delete(time, later)
    sizes = np.unique(firsts[~np.isnan(firsts)], return_counts=True)[1]
    by_chance = ((sizes / sizes.sum()) ** 2).sum() ** len(later)
    return bool(by_chance < 1e-3 and sizes.sum() > 3 and len(later) >= 0.02 * len(unit))


def _kind_of_row(column: Column, rows: Evidence) -> Doubt | None:
    """Each unit has one row of each kind, and one kind is never the later: they are endpoints."""
    size = round(1 / (1 - _share(column)))
    if (
        not 2 <= size <= 6
        or len(rows.time) < 8 * size
        or (np.bincount(column.places) != size).any()
    ):
        return None
    for kind in (c for c in rows.unused if len(c.codes) == size and not c.missing.any()):
        order = np.lexsort((kind.places, column.places)).reshape(-1, size)
        steps = np.diff(rows.time[order][:, np.argsort(np.nanmean(rows.time[order], axis=0))])
        # Visits and repairs are in order too, but they do not share a day of censoring.
        ordered = not (steps < 0).any() and (steps > 0).sum() > 7 and (steps == 0).mean() > 0.1
        if (kind.places[order] == np.arange(size)).all() and ordered:
            choices = {
                f"{kind.title}={code}": f"{kind.title} {code}" for code in sorted(kind.codes)
            }
            sign = f"Each {column} has a row for each value of {kind}, as for different endpoints."
            return Doubt(Confidence.STRONG, sign, "Which rows should be used?", "where", choices)
    return None


def _is_history(column: Column, rows: Evidence) -> bool:
    timed = ~np.isnan(rows.time)
    unit, time, failed = column.places[timed], rows.time[timed], rows.failed[timed]
    (earlier, later), named = logs.pairs(unit), column.name.has(logs.NAMES)
    # A few labels given twice by mistake are no history.
    if len(later) < (max(2, 0.05 * len(time)) if len(time) > 6 else 1):
        return False
    if rows.mapping.has("count") and not named:
        return False
    steps, units = time[later] - time[earlier], len(time) - len(later)
    # Only a unit's last row can end its watch, and in a log of repairs each unit has such a row.
    last = logs.last_rows(unit, ~failed, time)
    ended = np.delete(failed, last).all() and (~failed[last]).mean() > 0.5
    ordered = ((steps >= 0).all() and (steps > 0).mean() > 0.7) or (
        named and (steps < 0).all() and len(steps) > max(4, units)
    )
    if named:
        copies = not steps.any() and (failed[later] == failed[earlier]).all()
        return bool(ended or ordered or copies) and (units > 1 or not failed.all())
    labelled = not column.holds_numbers and all(any(map(str.isdigit, c)) for c in column.codes)
    in_order = ordered and labelled and units > 2 and not (np.diff(time) >= 0).all()
    return units > 1 and bool((ended and (ordered or labelled)) or in_order)
