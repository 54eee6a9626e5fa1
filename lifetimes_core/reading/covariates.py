"""The columns that a reading leaves over, as a regression would use them."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from lifetimes_core.arrays import Array
from lifetimes_core.caching import cached_property
from lifetimes_core.errors import DataError
from lifetimes_core.reading.findings import Findings
from lifetimes_core.reading.numbers import read_numbers
from lifetimes_core.reading.options import ReadOptions
from lifetimes_core.reading.table import Column, Table

if TYPE_CHECKING:
    import pandas as pd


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
