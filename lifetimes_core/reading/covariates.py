"""The columns that a reading leaves over, as a regression would use them."""

import re
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from lifetimes_core.arrays import Array
from lifetimes_core.caching import cached_property
from lifetimes_core.errors import DataError
from lifetimes_core.reading.cells import NUMBER
from lifetimes_core.reading.findings import Findings
from lifetimes_core.reading.numbers import read_numbers
from lifetimes_core.reading.options import ReadOptions
from lifetimes_core.reading.table import Column, Table

if TYPE_CHECKING:
    import pandas as pd

# A letter straight after a number, as in stage 2b, is a unit only if it is a well-known one.
_MEASURED = re.compile(rf"{NUMBER}(?:\s+|(?=[°º℃%VKC]|k[VN]|MPa|mg))([°º]? ?[^\d\s]{{1,8}})")


@dataclass(frozen=True, eq=False)
class Covariates:
    """Left as cells until asked for, since most readings never are."""

    table: Table | None = None
    columns: tuple[Column, ...] = ()
    # For each row of the sample, its row in the table.
    rows: Array = field(default_factory=lambda: np.arange(0))
    decimal: str | None = None

    @cached_property
    def frame(self) -> "pd.DataFrame":
        """Numbers where a whole column reads as numbers, else text. Gaps are NaN."""
        import pandas as pd

        columns = {column.title: self._values(column) for column in self.columns}
        return pd.DataFrame(columns, index=pd.RangeIndex(len(self.rows)))

    def _values(self, column: Column) -> object:
        column = _without_its_unit(column)
        if self.table and column.holds_numbers:
            try:
                found = Findings(ReadOptions(decimal=self.decimal))
                values = read_numbers(column, self.table, found).values[self.rows]
                whole = (np.abs(values) < 2**53).all() and (values == values.round()).all()
                return values.astype(np.int64) if whole else values
            except DataError:
                pass
        # "None" is a level of a treatment or a symptom, where for a time it is a gap.
        level = np.asarray(pc.equal(pc.ascii_lower(column.cells), "none"))
        text = pc.if_else(column.missing & ~level, pa.scalar(None, pa.string()), column.cells)
        return text.take(self.rows).to_pandas()


def unit_of(column: Column) -> str:
    """The °C of "85 °C", if every cell has the same."""
    units = {m[1] if (m := _MEASURED.fullmatch(cell)) else "" for cell in column.examples}
    return units.pop() if len(units) == 1 else ""


def _without_its_unit(column: Column) -> Column:
    if not (unit := unit_of(column)):
        return column
    bare = pc.replace_substring_regex(column.cells, rf"\s*\Q{unit}\E$", "")
    return Table.of([(column.title, bare)], column.grid.lines).columns[0]
