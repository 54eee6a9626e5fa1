"""Tables that give each group or outcome columns of its own, and ranges written in one cell."""

import re
from collections.abc import Sequence

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from lifetimes_core.errors import DataError
from lifetimes_core.formatting import listed
from lifetimes_core.reading import vocabulary as words
from lifetimes_core.reading.cells import NUMBER_WITH, are_small_codes, is_number, matching
from lifetimes_core.reading.column_scores import (
    could_count,
    is_identifier,
    is_likely_time,
    parallel_times,
)
from lifetimes_core.reading.findings import Findings
from lifetimes_core.reading.meanings import is_coded, label_sense, speaks_for_itself
from lifetimes_core.reading.numbers import peek
from lifetimes_core.reading.options import ALL, ReadOptions
from lifetimes_core.reading.roles import Roles
from lifetimes_core.reading.shapes.labels import are_statuses, stacked
from lifetimes_core.reading.table import Cells, Column, Table
from lifetimes_core.reading.time_columns import guess_time_columns

_END = rf"(?:{NUMBER_WITH['.']}|{NUMBER_WITH[',']})"
_UNIT = r"(?: ?[a-zA-Z]{1,10})?"
_RANGE = (
    rf"[(\[\]]? ?(?P<lower>{_END}){_UNIT} ?(?:[-–—~;]|\.\.|, |to|bis|à|a|até|tot) ?<? ?"
    rf"(?P<upper>{_END}){_UNIT} ?[)\]\[]?"
)
_ABOVE = r"(?i:[>≥]=?|over|above|more than|beyond|after|über|ab|plus de|más de)"
_AND_ABOVE = r"(?i:\+|-|–|(?:or|and|und|et|o) (?:more|over|above|up|longer|older|mehr|plus|más))"
_BELOW = r"(?i:[<≤]=?|under|below|less than|up to|before|unter|bis|moins de|menos de|hasta)"
_is_range = re.compile(rf"{_RANGE}|[(\[]\d.*,.*[)\]]").fullmatch


def ranges_in_cells(table: Table, found: Findings) -> Table | None:
    """ "0-150" as the two ends of an interval."""
    ranged = [column for column in table.columns if _holds_ranges(column)]
    others = [column for column in table.columns if column not in ranged]
    if not ranged or any(is_likely_time(c) and c.holds_numbers for c in others):
        return None
    column = max(ranged, key=lambda c: c.name.says_time or c.name.says_unit)
    cells = column.cells
    # In the form that R prints, a bare comma parts the two ends.
    rewrites = {r"^[(\[]([\d.e+]+),([\d.e+]+|Inf)[)\]]$": r"\1 to \2"}
    rewrites[rf"^{_BELOW} ?({_END}){_UNIT}$"] = r"0 to \1"
    rewrites[rf"^{_ABOVE} ?({_END}){_UNIT}$"] = r"\1 to inf"
    rewrites[rf"^({_END}){_UNIT} ?{_AND_ABOVE}$"] = r"\1 to inf"
    rewrites[rf"^({_END})$"] = r"\1 to \1"
    for pattern, plain in rewrites.items():
        cells = pc.replace_substring_regex(cells, pattern, plain)
    parts = pc.extract_regex(cells, f"^{_RANGE}$")
    column.refuse(~np.asarray(parts.is_valid()) & ~column.missing, "is not a range such as 10-20")
    lower, upper = (parts.field(end).fill_null("") for end in ("lower", "upper"))
    if matching(lower, r"\d{1,15}").all() and matching(upper[:-1], r"\d{1,15}").all():
        gaps = np.asarray(lower[1:].cast(pa.int64())) - np.asarray(upper[:-1].cast(pa.int64()))
        if len(gaps) and (gaps == 1).all():
            found.note(
                "Each range was taken to begin where the one before it ends.", "ranges_joined"
            )
            lower = pa.concat_arrays(
                [pa.array(["0"]) if lower[0].as_py() == "1" else lower[:1], upper[:-1]]
            )
    found.unit = column.name.unit or words.Name.of(column.examples[0]).unit
    rest = [(c.title, c.cells) for c in table.columns if c is not column]
    return Table.of([("Lower", lower), ("Upper", upper), *rest], table.lines, table.preamble)


def _holds_ranges(column: Column) -> bool:
    """One in three is enough, as the first and the last may be open."""
    if column.holds_dates or column.name.has(words.IDENTIFIER):
        return False
    ranges = sum(
        _is_range(cell[:60]) is not None for cell in column.examples if not is_number(cell)
    )
    return ranges > 0 and 3 * ranges >= len(column.examples)


def status_by_column(table: Table, found: Findings) -> Table | None:
    """Prism's table: one column of times, and each unit's status in the column of its group."""
    marks = [
        c
        for c in table.columns
        if c.codes and len(c.codes) <= 4 and c.missing.any() and not is_likely_time(c)
        if is_coded(c.codes) or speaks_for_itself(c.codes) or c.codes <= words.TICKS
    ]
    filled = sum(~column.missing for column in marks)
    if len(marks) < 2 or np.max(filled) > 1 or np.mean(filled) < 0.8:
        return None
    labels = [column.title for column in marks]
    ticked = are_statuses(labels)
    if ticked and any(len(column.codes) > 1 or column.codes == {"2"} for column in marks):
        return None
    shared = [column for column in table.columns if column not in marks]
    found.note_lines(
        "Left out because no column has a status",
        table.lines[filled == 0],
        "rows_left_out",
        "changed",
    )
    found.note(
        f"Each row was given to the one of {listed(marks)} in which it has an entry.", "rearranged"
    )
    return _each_part(
        table, [[*shared, *[c] * (not ticked)] for c in marks], marks, labels, "Status"
    )


def times_side_by_side(table: Table, found: Findings) -> Table | None:
    """Sets of columns, each with its own times and perhaps a status and a count."""
    asked = found.options.time == ALL
    if not asked and not are_statuses([c.title for c in parallel_times(table.columns, True)]):
        return None
    times = parallel_times(table.columns, not asked)
    rest = [column for column in table.columns if column not in times]
    statuses = [c for c in rest if _could_be_status(c)]
    counts = [c for c in rest if c not in statuses and c.name.has(words.COUNT | words.WEAK_COUNT)]
    kinds = {"Status": statuses, "Count": counts}
    kinds = {title: columns for title, columns in kinds.items() if len(columns) == len(times)}
    if not asked and (len(rest) > len(kinds) * len(times) or not (kinds or len(times) > 2)):
        return None  # One column of failures and one of survivors need no new shape.
    if len(times) < 2:
        raise DataError("There are not several columns of times to put together.")
    labels = _labels(times, table)
    named = [label_sense(label) is None and s for label, s in zip(labels, statuses, strict=False)]
    senses = {c.name.has(words.CENSORING) for c in kinds.get("Status", ())}
    if len(senses) > 1:
        raise DataError(f"The status columns {listed(named)} may not all mean the same.")
    parts = []
    for place, time in enumerate(times):
        part = [("Time", time.cells), *((t, cs[place].cells) for t, cs in kinds.items())]
        if "Status" in kinds:
            part[1] = (_common_title(statuses) or "Status", part[1][1])
        parts.append([(title, cells.filter(~time.missing)) for title, cells in part])
    found.unit = next((c.name.unit for c in times if c.name.unit), None)
    if len({c.name.unit for c in times} - {None}) > 1:
        raise DataError(f"The columns {listed(times)} are in different units.")
    found.note(f"The times in {listed(times)} were put one below the other.", "rearranged")
    if unused := [c for c in rest if not any(c in columns for columns in kinds.values())]:
        found.note(f"Columns not used: {listed(unused)}.", "columns_not_used")
    return stacked(parts, [table.lines[~time.missing] for time in times], labels)


def _could_be_status(column: Column) -> bool:
    if column.name.has(words.COUNT | words.WEAK_COUNT) and column.holds_numbers:
        return False
    about = column.name.has(words.STATUS | words.FAILURE | words.CENSORING)
    return about or is_coded(column.codes) or speaks_for_itself(column.codes)


def _tokens(column: Column) -> list[str]:
    return re.findall(r"[^\W\d_]+|\d+", column.name.text)


def _common_title(columns: Sequence[Column]) -> str:
    """ "Censored" of "Censored A" and "Censored B", so that the name keeps its sense."""
    if len({column.name.text for column in columns}) == 1:
        return columns[0].name.text
    return " ".join(t for t in _tokens(columns[0]) if all(t in _tokens(c) for c in columns))


def _labels(times: Sequence[Column], table: Table) -> list[str]:
    """What tells the sets apart: their names, or else the line above the names."""
    common = _common_title(times).split()
    own = [" ".join(t for t in _tokens(c) if t not in common) if common else c.title for c in times]
    if len({c.name.text for c in times}) == len(times) == len(set(filter(None, own))):
        return own
    above = list(filter(None, table.above))
    return above if len(above) == len(times) else [f"Set {n + 1}" for n in range(len(times))]


def counts_by_column(table: Table, found: Findings) -> Table | None:
    """Counts at each time, in a column for each outcome or group."""
    chosen = found.options.count if isinstance(found.options.count, tuple) else ()
    asked = found.options.count == ALL or bool(chosen)
    if not asked and sum(label_sense(c.title) is not None for c in table.columns) < 2:
        return None
    times = {r: getattr(found.options, r) for r in ("time", "lower", "upper", "start", "end")}
    roles = Roles(table, Findings(ReadOptions(**times)))
    try:
        guess_time_columns(roles)
    except DataError:
        if asked:
            raise
        return None
    columns = roles.free(lambda c: could_count(c) and not is_identifier(c))
    pools = [c for c in columns if c.name.has(words.AT_RISK | words.REMAINING)]
    columns = [c for c in columns if c not in pools and not c.name.has(words.CUMULATIVE)]
    if chosen:
        columns, pools = [table.column(name) for name in chosen], []
    labels = [column.title for column in columns]
    senses = [label_sense(label) for label in labels]
    if not asked and (
        None in senses
        or True not in senses
        or max(senses.count(True), senses.count(False)) < 2
        or all(are_small_codes(column.codes) for column in columns)
        or any(speaks_for_itself(c.codes) or c.name.has(words.STATUS) for c in roles.free())
        or not roles.is_tallied
    ):
        return None
    if len(columns) < 2:
        raise DataError("There are not several columns of counts to put together.")
    shared = [c for c in table.columns if c in roles.taken.values() or not c.holds_numbers]
    shared = [c for c in table.columns if c not in columns] if chosen else shared
    written = [peek(column, whole=True) for column in columns]
    counts = [np.nan_to_num(count) for count in written]
    # No deaths need no row, but no survivors do.
    falling = all((np.diff(count[~np.isnan(count)]) <= 0).all() for count in written)
    running = found.options.counts in ("survivors", "cumulative", "found") or (asked and falling)
    used = [~np.isnan(count) if running else np.nan_to_num(count) != 0 for count in written]
    if pools and (left := _never_counted(pools[0], np.sum(counts, axis=0))).any():
        counts, used = [*counts, left], [*used, left != 0]
        labels = [*labels, "Censored, by the number at risk"]
    if unused := [c for c in table.columns if c not in shared + columns + pools]:
        found.note(f"Columns not used: {listed(unused)}.", "columns_not_used")
    parts: list[Cells] = []
    for count, rows in zip(counts, used, strict=True):
        part = [*((c.title, c.cells) for c in shared), ("Count", pa.array(count).cast(pa.string()))]
        parts.append([(title, cells.filter(rows)) for title, cells in part])
    found.note(
        lambda t: f"Each of {listed(columns)} was taken as a count of {t.units}.", "column_role"
    )
    return stacked(parts, [table.lines[rows] for rows in used], labels)


def _never_counted(pool: Column, leaving: np.ndarray) -> np.ndarray:
    """The units that the number at risk shows to have left, beyond those in the other columns."""
    size = peek(pool, whole=True)
    if pool.name.has(words.REMAINING) and (size[:-1] - leaving[1:] == size[1:]).all():
        size = size + leaving
    left = size - leaving - np.append(size[1:], 0)
    pool.refuse(~(left >= 0), "does not agree with the counts beside it")
    return left


def _each_part(
    table: Table,
    sets: Sequence[Sequence[Column]],
    keys: Sequence[Column],
    labels: Sequence[str],
    title: str,
) -> Table:
    """For each set, the rows in which its key is filled, with the key under `title`."""
    parts = [
        [(title if c is key else c.title, c.cells.filter(~key.missing)) for c in columns]
        for columns, key in zip(sets, keys, strict=True)
    ]
    return stacked(parts, [table.lines[~key.missing] for key in keys], labels)
