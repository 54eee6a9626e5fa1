"""A cohort triangle, or Nevada chart: a row for each shipment, a column for each period after."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pyarrow as pa

from lifetimes_core.arrays import Array
from lifetimes_core.errors import DataError
from lifetimes_core.reading import vocabulary as words
from lifetimes_core.reading.cells import is_date, is_missing, is_value, month_number
from lifetimes_core.reading.findings import Findings, quoted
from lifetimes_core.reading.options import COUNTS, AmbiguousFileError
from lifetimes_core.reading.table import Table
from lifetimes_core.reading.vocabulary import TOTALS, Name

Rows = Sequence[Sequence[str]]
MOST_COHORTS, _MOST_PERIODS = 2000, 600
_WHOLE = r"\d+(?:[.,]0)?|[1-9]\d?\d?(?:[ ,.'\u202f]\d{3})+"


def _months(text: str) -> list[int]:
    """The months since year 0 that a date could be in, as day and month may be either way."""
    numbers = [int(digits) for digits in re.findall(r"\d+", re.sub(r"[ T]\d\d?:.*", "", text))]
    named = [month for word in re.findall(r"[^\W\d_]{3,}", text) if (month := month_number(word))]
    if not is_date(text):
        return named * (2 - len(numbers)) if len(text) < 12 and not numbers else []
    year = numbers.pop(0 if numbers[0] > 31 else -1)
    months = named or [number for number in numbers if 1 <= number <= 12]
    return [12 * (year if year > 99 else year + 2000) + m for m in (months * 2)[:2]]


def _calendars(texts: Sequence[str]) -> list[tuple[Array, str | None]]:
    """Each way to number these periods, with its unit."""
    texts = [text[:40] for text in texts]
    if all(months := [_months(text) for text in texts]):
        found: list[tuple[Array, str | None]] = [(way, "months") for way in np.array(months).T]
        if all(re.match(r"(19|20)\d\d-\d\d-\d\d", text) and is_date(text) for text in texts):
            days = [np.datetime64(t[:7], "D").astype(int) + int(t[8:10]) for t in texts]
            found.append((np.array(days), "days"))
        return found
    numbers = [sorted(map(int, re.findall(r"\d+", text)), reverse=True) for text in texts]
    quarters = [re.search(r"(?i)q([1-4])|([1-4])q", text) for text in texts]
    if all(quarters) and all(len(n) == 2 for n in numbers):
        return [(np.array([4 * year + quarter for year, quarter in numbers]), "quarters")]
    if any(len(n) != 1 for n in numbers):
        return []
    unit = "years" if all(1900 < n < 2200 for (n,) in numbers) else Name.of(texts[-1]).unit
    return [(np.array(numbers)[:, 0], unit)]


def _unwrapped(periods: Array) -> Array:
    """Bare month names start again each year."""
    return periods + 12 * np.cumsum(np.diff(periods, prepend=0) < 0) * (periods.max() <= 12)


def _calendar(names: Sequence[str]) -> tuple[int, Array, str | None] | None:
    """The way of numbering under which the names are evenly spaced periods."""
    if len({re.sub(r"[^\W\d]{3,}", "a", re.sub(r"\d+", "0", name)) for name in names}) > 1:
        return None
    for way, (periods, unit) in enumerate(_calendars(names)):
        steps = np.diff(periods := _unwrapped(periods))
        if steps.min() == steps.max() > 0:
            return way, periods, unit
    return None


def _count(cell: str) -> float:
    if re.fullmatch(_WHOLE, cell[:30]):
        return float(re.sub(r"[.,]0$|\D", "", cell[:30]))
    return np.nan if is_missing(cell) else -1


@dataclass(frozen=True)
class Triangle:
    """`returns` has a row for each cohort, with NaN for a blank and −1 for what is no count."""

    rows: list[int]
    cohorts: list[str]
    shipped: Array
    returns: Array
    # The age of each cell, which is not positive before the cohort was shipped.
    ages: Array
    unit: str | None
    heading: str


def find_triangle(rows: Rows) -> Triangle | None:
    """Its names are those of the first wide row: a few words, then a run of periods."""
    for top, names in enumerate(rows[:10]):
        if sum(map(bool, names)) < 3 or len(names) > _MOST_PERIODS:
            continue
        end = len(names)
        while end > 2 and (not names[end - 1] or re.match(TOTALS, names[end - 1])):
            end -= 1
        for first in range(2, min(end - 1, 6)):
            calendar = None if any(map(is_value, names[:first])) else _calendar(names[first:end])
            if calendar and (found := _below(rows, top, first, end, *calendar)):
                return found
        if all(names[2:end]):
            break
    return None


def _below(
    rows: Rows, top: int, first: int, end: int, way: int, periods: Array, unit: str | None
) -> Triangle | None:
    padded = {i: [*row, *[""] * (end - len(row))] for i, row in enumerate(rows) if i > top}
    body = {
        index: row
        for index, row in padded.items()
        if any(_count(cell) >= 0 for cell in row)
        and not any(re.match(rf"{TOTALS}\b", cell) for cell in row[:first])
    }
    if len(body) < 2:
        return None
    counts = np.array([[_count(cell) for cell in row[:end]] for row in body.values()])
    returns, leads = counts[:, first:], [[row[at] for row in body.values()] for at in range(first)]
    sizes = [
        at
        for at in range(first)
        if (counts[:, at] >= np.nan_to_num(returns).max(axis=1).clip(0)).all()
        and not (_calendar(leads[at]) and not Name.of(rows[top][at]).has(words.COUNT | words.TALLY))
    ]
    # Sizes of 100, 200 and 300 are evenly spaced, as periods are.
    sizes = sizes or [at for at in range(first) if np.diff(counts[:, at]).min() > 1]
    others = [at for at in range(first) if at not in sizes[-1:] and all(leads[at])]
    if not sizes or not others or (returns < 0).mean() > 0.2:
        return None
    cohorts = next((leads[at] for at in others if _calendars(leads[at])), leads[others[0]])
    ages = _ages(returns, periods, _calendars(cohorts)[way : way + 1])
    if ages is None:
        return None
    heading = " ".join(" ".join(row) for row in rows[: top + 1])
    return Triangle(list(body), cohorts, counts[:, sizes[-1]], returns, ages, unit, heading)


def _ages(returns: Array, periods: Array, shipped: list[tuple[Array, str | None]]) -> Array | None:
    """Columns are calendar periods if the stairs are on the left, and ages if on the right."""
    seen, step = ~np.isnan(returns), periods[1] - periods[0]
    before = np.where(seen.any(axis=1), seen.argmax(axis=1), len(periods))
    after = np.where(seen.any(axis=1), seen[:, ::-1].argmax(axis=1), len(periods))

    def stairs(blanks: Array) -> bool:
        rises = np.diff(blanks)
        return bool(((rises >= 0).all() or (rises <= 0).all()) and 2 * np.ptp(blanks) >= len(rises))

    if periods[0] <= step and stairs(after) and not before[seen.any(axis=1)].any():
        watched = np.arange(len(periods)) < len(periods) - after[:, None]
        return np.where(watched, periods + step * (periods[0] == 0), 0)
    for starts, _ in shipped:
        if periods.max() <= 24 and starts.max() <= 12 and len(starts) > 1:
            starts = _unwrapped(starts) if starts[1] != starts[0] - 1 else starts
            starts = starts - 12 * (starts.min() > periods[0] + 6)
        ages, used = periods - starts[:, None], np.nan_to_num(returns) > 0
        if (ages <= 0).any() and (ages >= 0).any(axis=1).all() and not (used & (ages < 0)).any():
            # Returns in the very period of shipping make that the first period of life.
            return ages + step * (used & (ages == 0)).any()
    if stairs(before) and not after[seen.any(axis=1)].any():
        return step * (np.arange(len(periods)) + 1 - before[:, None])
    return None


def cohort_table(rows: Rows, lines: Array, found: Findings) -> Table | None:
    """A row for each cohort's failures at each age, and one for its survivors."""
    if found.options.arranged == "rows" or (triangle := find_triangle(rows)) is None:
        return None
    own_lines, ages = lines[triangle.rows], triangle.ages
    if (bad := (triangle.returns < 0).any(axis=1)).any():
        raise DataError(f"Line {own_lines[bad][0]} of the chart has a cell that is not a count.")
    failures = _failures(triangle, found)
    running = triangle.shipped - failures.sum(axis=1)
    if (running < 0).any():
        first = int(running.argmin())
        raise DataError(
            f"More units of {quoted(triangle.cohorts[first])} (line {own_lines[first]}) came back "
            f"than the {triangle.shipped[first]:,.0f} that went out."
        )
    counts = np.column_stack([failures, running])
    ages = np.column_stack([ages, ages.max(axis=1).clip(0)])
    cohort, column = np.nonzero(counts)
    found.settled["arranged"], found.unit = "cohorts", triangle.unit
    found.note(
        "Read as a cohort chart. A unit's age is counted from its cohort's period, and those "
        "that did not come back are still running at the chart's end.",
        "rearranged",
    )
    found.note_lines(
        "Skipped as headings or totals", np.delete(lines, triangle.rows)[1:], "lines_skipped"
    )
    status = np.where(column < failures.shape[1], "failed", "running")
    columns = {"Time": ages[cohort, column], "Status": status}
    columns |= {"Count": counts[cohort, column].astype(int)}
    columns |= {"Shipped": np.array(triangle.cohorts)[cohort]}
    cells = [(title, pa.array(values).cast(pa.string())) for title, values in columns.items()]
    return Table.of(cells, own_lines[cohort])


def _failures(triangle: Triangle, found: Findings) -> Array:
    watched = (triangle.ages > 0) & ~np.isnan(triangle.returns)
    rows = [returns[seen] for returns, seen in zip(triangle.returns, watched, strict=True)]
    meaning = found.options.counts
    if meaning is None:
        steps = np.concatenate([np.diff(row) for row in rows])
        opening = sum(row[:1].sum() for row in rows) / max(triangle.shipped.sum(), 1)
        if Name.of(triangle.heading).has(words.SO_FAR) and (steps >= 0).all():
            meaning = "cumulative"
        elif ((steps >= 0).all() and (steps > 0).sum() > 3) or (opening > 0.5 and steps.max() <= 0):
            choices = {kind: COUNTS[kind] for kind in ("each", "cumulative", "survivors")}
            question = "Along each row the counts only rise or only fall. What do they count?"
            raise AmbiguousFileError(question, "counts", choices)
    found.settled["counts"] = meaning or "each"
    failures = np.zeros(watched.shape)
    for own, seen, row, shipped in zip(failures, watched, rows, triangle.shipped, strict=True):
        so_far = {"cumulative": row, "survivors": shipped - row}.get(meaning or "", row.cumsum())
        own[seen] = np.diff(so_far, prepend=0)
    if (failures < 0).any():
        raise DataError(f"The chart cannot hold {COUNTS[meaning or 'each']}: a row turns back.")
    return failures
