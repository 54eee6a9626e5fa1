"""Rules about rows that are repeated under one label, and what they may be of one unit."""

from collections.abc import Iterator
from itertools import combinations

import numpy as np

from lifetimes_core.arrays import Array
from lifetimes_core.reading import logs
from lifetimes_core.reading.doubts import Confidence, Doubt, Evidence
from lifetimes_core.reading.numbers import peek
from lifetimes_core.reading.options import REPEATS
from lifetimes_core.reading.roles import Roles, which_column
from lifetimes_core.reading.table import TOP, Column

# A pattern shows in far fewer rows than a million.
_ENOUGH, _MOST_COLUMNS = 20_000, 40
_BY_CHANCE = 1e-3
_LOG = "Units in {} have several rows each, as in a log of repairs or visits."


def guess_repeats(roles: Roles, rows: Evidence) -> Doubt | None:
    """Settles `id` and `repeats` where they are given or plain, and otherwise may doubt."""
    found, asked = roles.found, rows.given.repeats
    if asked in ("rows", "spread") or (not asked and "id" in roles.refused):
        found.settled |= {"repeats": asked} if asked else {}
        return None
    column, doubt = next(_suspects(roles, rows), (roles.taken.get("id"), None))
    if column is None and asked:
        raise which_column("Which column names the units?", "id", roles.free())
    if column is None:
        return _copies_under_two_labels(rows)
    kinds = [asked] if asked else doubt.choices if doubt else []
    found.is_log = bool({"gaps", "first"} & {*kinds}) and next(iter(kinds)) != "copies"
    if doubt and not asked:
        return doubt
    roles.assign("id", column)
    found.settled["repeats"] = asked or "together"
    return None


def _suspects(roles: Roles, rows: Evidence) -> Iterator[tuple[Column, Doubt | None]]:
    """The columns that may name units, the best supported first. No doubt: start and stop rows."""
    given, counted = [roles.taken["id"]] if roles.has("id") else [], rows.mapping.has("count")
    names = given or logs.repeating_names(roles)
    others = [] if given or counted else [c for c in rows.unused if c not in names][:_MOST_COLUMNS]
    for column in filter(_could_label, given or (names[:_MOST_COLUMNS] + others) * (not counted)):
        unit = _labels(rows, column)
        if _follow_on(unit, rows, bool(given) or column.name.has(logs.NAMES)):
            yield column, None
        elif _are_copies(unit, rows) and not _is_the_time(column, rows):
            sign = f"Rows with the same {column} all have the same time and status."
            yield column, _about_repeats(sign, "copies", "rows")
        elif endpoints := _endpoints(column, unit, rows):
            yield column, endpoints
        elif _are_visits(unit, rows):
            yield column, _about_repeats(_LOG.format(column), "first", "gaps", "rows")
    single = rows.mapping.has("time") and not rows.mapping.has("entry", "running_count", "out_of")
    for column in names:
        if (given and _share(column)) or (single and _is_history(column, rows)):
            more = ["copies", "spread", "together"] * bool(given)
            yield column, _about_repeats(_LOG.format(column), "gaps", "first", *more, "rows")
    for column in names[:1]:
        named = column.name.has(logs.NAMES) and len(column.codes) > 1 and not counted
        if rows.given.repeats or (named and 0 < _share(column) < 0.97):
            yield column, _perhaps_parts(column)


def _about_repeats(sign: str, *kinds: str) -> Doubt:
    choices = {kind: REPEATS[kind] for kind in kinds}
    return Doubt(Confidence.STRONG, sign, "What is a lifetime here?", "repeats", choices)


def _perhaps_parts(column: Column) -> Doubt:
    sign = f"Rows with the same {column} were taken as independent units."
    question, choices = "Are they parts of one?", {"together": f"count each {column} once"}
    return Doubt(Confidence.WEAK, sign, question, "repeats", choices, {"id": column.title})


def _share(column: Column) -> float:
    """Of the rows, those whose label has come before."""
    return float(1 - (column.places.max() + 1) / len(column.places))


def _could_label(column: Column) -> bool:
    measured = column.holds_dates or (column.holds_numbers and not column.holds_whole_numbers)
    return not measured and len(column.codes) > 1 and not column.missing.any()


def _labels(rows: Evidence, *columns: Column) -> Array:
    """The first rows' labels as numbers. A row with no time has one of its own."""
    places = [np.asarray(c.cells[:_ENOUGH].dictionary_encode().indices, int) for c in columns]
    unit = places[0] if len(places) == 1 else places[0] * _ENOUGH + places[1]
    return np.where(np.isnan(rows.time[:_ENOUGH]), -1 - np.arange(len(unit)), unit)


def _is_the_time(column: Column, rows: Evidence) -> bool:
    """In another unit."""
    ratios = peek(column) / np.where(rows.time[:TOP] > 0, rows.time[:TOP], np.nan)
    return len(np.unique(ratios[~np.isnan(ratios)].round(6))) == 1


def _follow_on(unit: Array, rows: Evidence, named: bool) -> bool:
    """Start and stop: a unit's rows never overlap, and most begin where the last one ended."""
    if rows.entry is None:
        return False
    earlier, later = logs.pairs(unit, rows.time[: len(unit)])
    waits = rows.entry[later] - rows.time[earlier]
    touching = np.isin(waits, (0, 1)).sum() > max(3, len(waits) / 2)
    return len(waits) > 0 and bool((waits >= 0).all() and (named or touching))


def _are_copies(unit: Array, rows: Evidence) -> bool:
    """The time and the status are constant within each label, more often than chance would make."""
    (earlier, later), time = logs.pairs(unit), rows.time[: len(unit)]
    same = (time[earlier] == time[later]) & (rows.failed[earlier] == rows.failed[later])
    if len(later) < max(2, 0.02 * len(unit)) or not same.all():
        return False
    firsts = np.delete(time, later)
    sizes = np.unique(firsts[~np.isnan(firsts)], return_counts=True)[1]
    return bool(sizes.sum() > 3 and ((sizes / sizes.sum()) ** 2).sum() ** len(later) < _BY_CHANCE)


def _copies_under_two_labels(rows: Evidence) -> Doubt | None:
    """Units may be numbered afresh in each cage or batch."""
    columns = [] if rows.mapping.has("count") else list(filter(_could_label, rows.unused))[:6]
    for one, other in combinations(
        [*columns, *filter(None, [rows.mapping.columns.get("group")])], 2
    ):
        unit = _labels(rows, one, other)
        if 1.5 * len(np.unique(unit)) < len(unit) and _are_copies(unit, rows):
            sign = f"Rows with the same {one} and {other} all have the same time and status."
            choices = {(one.title, other.title): "yes", "": "no: each row is a unit"}
            return Doubt(Confidence.STRONG, sign, "Do the two name a unit?", "id", choices)
    return None


def _are_visits(unit: Array, rows: Evidence) -> bool:
    """Only a unit's last row is ever a failure, though there are many."""
    failed = rows.failed[: len(unit)]
    earlier, later = logs.pairs(unit, failed, rows.time[: len(unit)])
    moves = (
        rows.entry is None and len(later) and (rows.time[later] > rows.time[earlier]).mean() > 0.7
    )
    rare = (1 - failed.mean()) ** len(later) < _BY_CHANCE
    return bool(moves and rare and not failed[earlier].any())


def _endpoints(column: Column, unit: Array, rows: Evidence) -> Doubt | None:
    """A unit has at most one row of each kind, and one kind often ties but is never the later."""
    if rows.given.where is not None or not 8 <= len(np.unique(unit)) < 0.7 * len(unit):
        return None
    for kind in (c for c in rows.unused[:_MOST_COLUMNS] if len(c.codes) <= 4 and _could_label(c)):
        kinds = kind.places[: len(unit)]
        earlier, later = logs.pairs(unit, kinds)
        steps = (rows.time[later] - rows.time[earlier])[(kinds[earlier] == 0) & (kinds[later] == 1)]
        # Visits and repairs are in order too, but they do not share a day of censoring.
        ordered = (
            len(set(np.sign(steps))) == 2
            and (steps == 0).mean() > 0.1
            and steps.astype(bool).sum() > 7
        )
        if ordered and (kinds[earlier] != kinds[later]).all():
            choices = {f"{kind.title}={v}": f"{kind.title} {v}" for v in sorted(kind.codes)}
            choices[""] = "all of them"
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
