"""What each column of a table could do in a comparison, for those who must offer a choice."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
import pandas as pd

from lifetimes_core.errors import DataError
from lifetimes_core.regression.design import MOST_LEVELS, usual_reference
from lifetimes_core.regression.groups import MOST_GROUPS
from lifetimes_core.regression.outcome import OutcomeError, refuse_outcome
from lifetimes_core.regression.terms import coded, holds_numbers, quoted
from lifetimes_core.samples.sample import Sample

MODE_IS_OUTCOME = (
    "The failure mode records how each lifetime ended, so it can be neither a group nor a "
    "covariate. The Fit page tells the modes apart."
)
_MOST_CODES = 8


class Column(NamedTuple):
    """`levels` is empty where there are too many for a category."""

    name: str
    is_number: bool
    levels: tuple[str, ...]
    is_outcome: bool
    # The level that the others are compared with, unless one is chosen.
    reference: str = ""

    @property
    def may_be_codes(self) -> bool:
        """A few whole numbers, such as arms 1, 2 and 3, could be labels or amounts."""
        few = self.is_number and 2 < len(self.levels) <= _MOST_CODES
        return few and all(level.lstrip("-").isdigit() for level in self.levels)

    @property
    def makes_groups(self) -> bool:
        return 2 <= len(self.levels) <= MOST_GROUPS


def has_comparable(sample: Sample, table: pd.DataFrame) -> bool:
    """Whether any column is more than a serial number. The first rows tell."""
    columns, units = table.head(1000).items(), min(sample.n, 1000)
    return any(holds_numbers(column) or column.nunique() < units for _, column in columns)


def survey(sample: Sample, table: pd.DataFrame) -> dict[str, Column]:
    """By name, in the table's order."""
    columns = {}
    for name, column in table.items():
        few = column.nunique() <= MOST_LEVELS
        codes, levels = coded(column) if few else (pd.factorize(column)[0], ())
        is_number, is_outcome = holds_numbers(column), False
        values = column.to_numpy(dtype=float, na_value=np.nan) if is_number else codes
        try:
            refuse_outcome(sample, str(name), column, values)
        except OutcomeError:
            is_outcome = True
        reference = usual_reference(sample, codes, levels) if levels else ""
        columns[str(name)] = Column(str(name), is_number, levels, is_outcome, reference)
    return columns


def likeliest_group(sample: Sample, columns: Iterable[Column]) -> str | None:
    """The sample's own group, or else the column that looks most like one."""
    own = set() if sample.group is None else set(sample.group[:10_000].tolist())

    def rank(column: Column) -> tuple[bool, bool, int, bool]:
        return column.is_outcome, own != {*column.levels}, len(column.levels), column.is_number

    candidates = [column for column in columns if column.makes_groups]
    return min(candidates, key=rank).name if candidates else None


def picked(sample: Sample, table: pd.DataFrame, names: Iterable[str]) -> pd.DataFrame:
    """These columns of the ones that a reading left over."""
    names = list(dict.fromkeys(names))
    if absent := [name for name in names if name not in table]:
        others = f"choose from {quoted(table)}" if len(table.columns) else "the data have no other"
        mode = f" {MODE_IS_OUTCOME}" * (sample.mode is not None)
        raise DataError(f"{quoted(absent)} is not among the columns to compare by: {others}.{mode}")
    return table[names]
