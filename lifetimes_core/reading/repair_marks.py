"""What each row of a repair log is: a repair, more of one, or the start or end of a watch."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np
import pyarrow.compute as pc

from lifetimes_core.arrays import Array
from lifetimes_core.errors import DataError
from lifetimes_core.formatting import listed
from lifetimes_core.notes import worded
from lifetimes_core.reading import repair_checks as checks
from lifetimes_core.reading import vocabulary as words
from lifetimes_core.reading.column_scores import status_score
from lifetimes_core.reading.findings import quoted
from lifetimes_core.reading.meanings import means_failed
from lifetimes_core.reading.roles import Roles
from lifetimes_core.reading.status import read_status
from lifetimes_core.reading.table import Column
from lifetimes_core.terms import ENGINEERING

_REPAIRS = set(words.words_of("repair repaired replacement replaced breakdown claim reparatur"))
SCRAPPED = set(
    words.words_of(
        """scrapped scrap retired decommissioned disposed sold written destroyed totalled stolen
        verschrottet stillgelegt ausgemustert réformé rebut desguazado sucateado rottamato"""
    )
)
_ENDS = words.END | SCRAPPED | set(words.words_of("retirement now today"))


class Marks(NamedTuple):
    """The rows that are no failure, but the start or the end of a watch."""

    starts: Array
    ends: Array


def read_marks(roles: Roles, values: Array, owner: Array) -> Marks:
    found = roles.found
    if roles.is_open("event"):
        flags = roles.free(lambda c: len(c.codes) > 1 and (status_score(c) >= 3 or _repairs_in(c)))
        # With more than two values, a doubtful column is more likely to say what was repaired.
        flags = [c for c in flags if len(c.codes) == 2 or _repairs_in(c) or status_score(c) > 5]
        roles.assign_one("event", flags[:1], "")
    if roles.is_open("event"):
        checks.doubt_no_ends(roles, owner)
    if "event" not in roles.taken:
        return Marks(*np.zeros((2, len(values)), bool))
    column, options, sense = roles.taken["event"], found.options, found.sense
    inner = np.delete(np.arange(len(owner)), checks.last_rows(owner))
    repairs, before_last = _repairs_in(column), pc.unique(column.cells.take(inner)).to_pylist()
    if not repairs and status_score(column) < 3 and len(column.codes) == 2 and len(inner) > 2:
        # Only a last row can end a watch, so the one value that comes before it means a repair.
        repairs = tuple(filter(None, before_last)) * (len(before_last) == 1)
    if options.failed is None and repairs:
        found.options = replace(options, failed=repairs)
    status = read_status(column, values, roles.table.preamble, found)
    found.options, found.sense = (
        options,
        "; ".join(worded(each, ENGINEERING) for each in (sense, found.sense)),
    )
    column.refuse(status.missing & ~np.isnan(values), "does not say whether it is a failure")
    coded = column.cells.dictionary_encode()
    cells, places = coded.dictionary.to_pylist(), np.asarray(coded.indices)
    # "Sold" starts a warranty, and ends an owner's watch.
    later = set(np.unique(np.delete(places, np.unique(owner, return_index=True)[1])))
    opens = [
        _says(cell, words.START) and not (_says(cell, SCRAPPED) and place in later)
        for place, cell in enumerate(cells)
    ]
    starts = np.array(opens)[places] & ~status.failed
    return Marks(starts, ~status.failed & ~starts)


def repeated_rows(roles: Roles, values: Array, owner: Array, repairs: Array, always: bool) -> Array:
    """Those that add a second part to one stoppage. Mere copies of an age are repairs of their own,
    unless `always`."""
    rows = np.flatnonzero(repairs)[np.argsort(owner[repairs], kind="stable")]
    tied = (np.diff(owner[rows]) == 0) & (np.diff(values[rows]) == 0)
    repeated, found = np.zeros(len(values), bool), roles.found
    if tied.any():
        texts = roles.free(lambda c: not c.holds_numbers)
        always = always or any(np.diff(column.places[rows])[tied].any() for column in texts)
        rule = getattr(found.options, "same_time", None) or ("one" if always else "each")
        found.settled["same_time"], repeated[rows[1:][tied]] = rule, rule == "one"
        text = "At the same instant as the row before, so counted with it as one stoppage"
        found.note_lines(text, roles.table.lines[repeated], "rows_merged", "changed")
    return repeated


def read_scrapped(roles: Roles, owner: Array, ends: Array) -> Array:
    """For each system, whether its last row says that it will run no more."""
    found, last, event = roles.found, checks.last_rows(owner), roles.taken.get("event")
    texts = roles.free(lambda c: not c.holds_numbers and len(c.codes) < 12)
    columns = filter(None, [event, *texts, roles.taken.get("group")])
    cells = {c: np.array(c.cells.take(last).to_pylist()) for c in columns}
    endings = set(cells[event][ends[last]].tolist()) if event else set()
    if (given := getattr(found.options, "scrapped", None)) is None:
        # As the only mark, "retired" is the textbooks' word for the end of a watch.
        marks = {
            e for e in endings if _says(e, SCRAPPED - ({"retired"} if len(endings) < 2 else set()))
        }
        for states in (set(cells[column].tolist()) for column in texts):
            marks |= {
                s for s in states if len(states) > 1 and words.Name.of(s).is_only(SCRAPPED, {"off"})
            }
        if len(endings) > 1 and not marks:
            text = (
                f"Watches end in {listed(map(quoted, sorted(endings)))}; all were taken to run on."
            )
            found.check(text, "scrapped", "a scrapped system needs no more repairs.")
    else:
        marks = {mark.strip() for mark in given.split(",")} - {"none", ""}
        for mark in sorted(marks.difference(*cells.values()))[:1]:
            raise DataError(f"No system is called {quoted(mark)}, and none ends with that mark.")
    if marks or len(endings) > 1:
        found.settled["scrapped"] = ", ".join(sorted(marks)) or "none"
    return np.any([last < 0, *(np.isin(own, list(marks)) for own in cells.values())], axis=0)


def _says(cell: str, vocabulary: frozenset[str] | set[str]) -> bool:
    return not vocabulary.isdisjoint(words.words_of(cell))


def _repairs_in(column: Column) -> tuple[str, ...]:
    """The values that mean a repair, if the rest are words for the start or end of a watch."""
    repairs = {c for c in column.codes if _says(c, _REPAIRS) or (len(c) > 1 and means_failed(c))}
    others = column.codes - repairs
    known = all(
        _says(c, _ENDS | words.START) or (len(c) > 1 and means_failed(c) is False) for c in others
    )
    return tuple(sorted(repairs)) if others and known else ()
