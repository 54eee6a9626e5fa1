"""Trying each shape of table in turn."""

import copy

from lifetimes_core.reading.findings import Findings
from lifetimes_core.reading.options import ALL, ROLES
from lifetimes_core.reading.shapes import wide
from lifetimes_core.reading.shapes.cohorts import MOST_COHORTS, cohort_table
from lifetimes_core.reading.table import Table


def _cohorts(table: Table, found: Findings) -> Table | None:
    """In a DataFrame. Other files' charts are found before their column names are."""
    if table.grid.separator != "columns" or len(table.lines) > MOST_COHORTS:
        return None
    rows = [[column.title for column in table.columns], *table.grid.rows.to_pylist()]
    return cohort_table(rows, table.lines[[0, *range(len(table.lines))]], found)


# Each gives a longer table, or None if the table is not of its shape.
_SHAPES = {
    _cohorts: "cohorts",
    wide.ranges_in_cells: "ranges",
    wide.status_by_column: "columns",
    wide.times_side_by_side: "columns",
    wide.counts_by_column: "columns",
}


def reshape(table: Table, found: Findings) -> Table:
    """One long table. A shape is passed over if it would take away a column that was asked for."""
    if found.options.arranged == "rows":
        found.settled["arranged"] = "rows"
        return table
    given = [getattr(found.options, role) for role in ROLES]
    given = [ALL if isinstance(title, tuple) else title for title in given]
    for shape, name in _SHAPES.items():
        wanted = [title for title in given if title and title != ALL and table.has(title)]
        trial = copy.copy(found)
        trial.notes, trial.settled = list(found.notes), dict(found.settled)
        if ALL not in given and any(str(title).isdecimal() for title in wanted):
            break
        if (longer := shape(table, trial)) and (ALL in given or all(map(longer.has, wanted))):
            table, found.notes, found.settled, found.unit = (
                longer,
                trial.notes,
                trial.settled,
                trial.unit,
            )
            found.settled["arranged"] = name
    return table
