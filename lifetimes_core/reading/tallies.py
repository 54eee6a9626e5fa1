"""From counts at each time, of whatever kind, to the failures and the withdrawals at each."""

from dataclasses import dataclass

import numpy as np

from lifetimes_core.arrays import Array
from lifetimes_core.reading import vocabulary as words
from lifetimes_core.reading.count_columns import are_shares
from lifetimes_core.reading.findings import Notes
from lifetimes_core.reading.mapping import TableMapping


@dataclass
class Tally:
    """For each row, those that failed after `since` and by its time, and those last seen then."""

    failed: Array
    running: Array | None
    since: Array
    entry: Array | None = None


def settle_counts(mapping: TableMapping, notes: Notes, tally: Tally, time: Array) -> None:
    """Turn the columns as written into what `Tally` says, one group at a time."""
    meaning, pools = mapping.options.counts or "each", mapping.numbers.get("out_of")
    pool, tally.since = pools.values if pools else None, tally.since.copy()
    if meaning == "found":
        for rows in _in_order(mapping, time, np.isfinite(time)):
            tally.since[rows] = np.append(0, time[rows[:-1]])
        meaning = "each"
    if meaning == "each" and pool is None:
        return
    if meaning == "separate":
        tally.since = np.zeros(len(time))
        if pool is not None:
            mapping.columns["out_of"].refuse(
                pool < tally.failed, "is fewer than the failures beside it"
            )
            tally.running = pool - np.nan_to_num(tally.failed)
        notes.note(
            lambda t: (
                f"Each row is a separate set of {t.units}, {t.either('inspected', 'seen')} once: "
                f"found {t.with_failure}, or not."
            ),
            "current_status",
        )
        return
    listed, tally.running = tally.running, np.zeros(len(time))
    written, tally.failed = tally.failed, np.nan_to_num(tally.failed)
    bad = np.zeros(len(time), bool)
    for rows in _in_order(mapping, time, ~np.isnan(written) | (meaning == "each")):
        if meaning == "each" and pool is not None:
            _at_risk(mapping, notes, tally, rows, pool[rows])
        else:
            _differences(mapping, notes, tally, rows, time[rows], meaning)
            if pool is not None and meaning == "cumulative":
                tally.running[rows[-1]] = pool[rows[0]] - tally.failed[rows].sum()
        bad[rows] = ~((tally.failed[rows] >= 0) & (tally.running[rows] >= 0))
    if listed is not None and (meaning != "each" or bad.any() or (tally.running < listed).any()):
        tally.running, bad = listed, tally.failed < 0
        if pool is not None:
            text = f"{mapping.columns['out_of']} does not follow from the other counts."
            notes.check(f"{text} It was not used.", "out_of")
    column = mapping.columns["count" if meaning != "each" else "out_of"]
    column.refuse(bad, "cannot follow from the counts at the times before and after it")


def _in_order(mapping: TableMapping, time: Array, counted: Array) -> list[Array]:
    """Each group's rows, by time."""
    rows, group = np.flatnonzero(counted & ~np.isnan(time)), mapping.columns.get("group")
    labels = group.places[rows] if group else np.zeros(len(rows), int)
    order = np.lexsort((time[rows], labels))
    parts = np.split(rows[order], np.flatnonzero(np.diff(labels[order])) + 1)
    return [part for part in parts if len(part)]


def _at_risk(mapping: TableMapping, notes: Notes, tally: Tally, rows: Array, size: Array) -> None:
    """Whoever is at risk at one time and not at the next, and did not fail, was withdrawn."""
    assert tally.running is not None
    failed, column = tally.failed[rows], mapping.columns["out_of"]
    fall = -np.diff(size)
    before, after = (fall == failed[:-1]).all(), (fall == failed[1:]).all()
    if (size == size[0]).all() and failed[:-1].any():  # The size at the start, in every row.
        size = size - np.append(0, failed.cumsum()[:-1])
    elif (after and not before) or (
        column.name.has(words.REMAINING - {"lx"}) and (after or not before)
    ):
        size = size + failed  # Counted after that time's failures.
    tally.running[rows] = size - failed - np.append(size[1:], 0)
    notes.note(
        lambda t: (
            f"{t.units.capitalize()} in {column} that are never counted as "
            f"{t.either('failed', 'events')} are {t.running} when last counted."
        ),
        "censored_added",
    )


def _differences(
    mapping: TableMapping, notes: Notes, tally: Tally, rows: Array, time: Array, meaning: str
) -> None:
    assert tally.running is not None
    counts, total = tally.failed[rows], mapping.options.total
    column, first = mapping.columns["count"], counts[0]
    if total and are_shares(column, counts):
        counts, first = np.round(counts / (1 if counts.max() <= 1 else 100) * total), total
    if meaning == "cumulative":
        tally.failed[rows] = np.diff(counts, prepend=0)
    else:
        tally.failed[rows], tally.running[rows[-1]] = -np.diff(counts, prepend=first), counts[-1]
        if time[0] > 0 and first == counts[0] and not total:
            tally.entry = np.zeros(len(tally.failed)) if tally.entry is None else tally.entry
            tally.entry[rows] = time[0]
            notes.note(
                lambda t: (
                    f"The {t.units} are counted from {time[0]:g} on, so they enter at that {t.age}."
                ),
                "late_entry",
            )
    # A running number beside each failure's own time says nothing of inspections.
    if mapping.has("time") and np.median(tally.failed[rows][1:] if len(rows) > 1 else 2) != 1:
        tally.since[rows] = np.append(0, time[:-1])
    kind = "the failures so far" if meaning == "cumulative" else "the units still working"
    notes.note(
        lambda t: f"{column} was read as {kind}: each change is a number of {t.failures}.",
        "column_role",
    )
