"""The papers' data sets whose values may not be bundled, and how to know them when given."""

import math
import tomllib
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from types import MappingProxyType
from typing import NamedTuple

import numpy as np

from lifetimes_core.arrays import Array
from lifetimes_core.formatting import format_number
from lifetimes_core.notes import Note
from lifetimes_core.resources import DATA_FOLDER
from lifetimes_core.samples.datasets import Dataset, Publication, read_publication
from lifetimes_core.samples.sample import Sample

# Finer than a change in the last digit of one value, and coarser than the stored sums' rounding.
_ALIKE = 1e-8


class Totals(NamedTuple):
    n: int
    sum: float
    squares: float
    logs: float


@dataclass(frozen=True)
class UnbundledSet:
    name: str
    title: str
    unit: str
    story: str
    source: str
    # How to get the values.
    where: str
    totals: Totals
    published: Publication
    quantity: str = "Time"
    # The ranks of the values that the paper has twice, and the source once.
    repeated: tuple[int, ...] = ()

    def filled_with(self, sample: Sample) -> Dataset | None:
        """This set, if the sample holds its values in any order and unit. Notes say what was
        changed to give the paper's copy."""
        n = self.totals.n
        if sample.n not in (n, n - len(self.repeated)) or not _is_plain(sample):
            return None
        values, notes = np.sort(np.repeat(sample.time, sample.count.astype(int))), []
        if len(values) < n:
            twice = values[np.array(self.repeated) - 1]
            values = np.sort(np.append(values, twice))
            notes.append(
                Note(
                    f"To give the paper's {n} values, the {len(twice)} from "
                    f"{format_number(twice[0], 6)} to {format_number(twice[-1], 6)} are counted "
                    "twice.",
                    "values_repeated",
                    "changed",
                )
            )
        factor = float(f"{values.sum() / self.totals.sum:.10g}")
        if not 0 < factor < math.inf or not self._adds_up(values / factor):
            return None
        if factor != 1:
            notes.append(
                Note(
                    f"To give the paper's unit, the values are divided by {factor:,.10g}.",
                    "unit_converted",
                    "changed",
                )
            )
        about = self.name, self.title, self.unit, self.story, self.source
        return Dataset(*about, Sample(values / factor, notes=notes), self.published, self.quantity)

    def _adds_up(self, values: Array) -> bool:
        found = np.square(values).sum(), np.log(values).sum()
        return np.allclose(found, (self.totals.squares, self.totals.logs), rtol=_ALIKE, atol=0)

    def mismatch(self, sample: Sample) -> str:
        """Why a sample that `filled_with` refuses is not this set."""
        if not _is_plain(sample):
            return "The paper's values are all known exactly, but some of these are not."
        total = float(sample.time @ sample.count)
        return (
            f"These {sample.n:,} values add up to {total:,.10g}. The paper's {self.totals.n:,} "
            f"add up to {self.totals.sum:,.10g} ({self.unit}), and their squares to "
            f"{self.totals.squares:,.10g}."
        )


def _is_plain(sample: Sample) -> bool:
    whole = (sample.count == np.round(sample.count)).all()
    return bool(whole and (sample.lower == sample.upper).all() and sample.entry is None)


@cache
def unbundled_sets() -> Mapping[str, UnbundledSet]:
    entries = tomllib.loads((DATA_FOLDER / "unbundled.toml").read_text(encoding="utf-8"))
    for entry in entries.values():
        entry["totals"] = Totals(**entry["totals"])
        entry["published"] = read_publication(**entry["published"])
        entry["repeated"] = tuple(entry.get("repeated", ()))
    return MappingProxyType({name: UnbundledSet(name, **entry) for name, entry in entries.items()})


def recognise(sample: Sample) -> Dataset | None:
    """The paper's data set whose values these are, or None.

    >>> recognise(Sample([1, 2, 3])) is None
    True
    """
    found = (known.filled_with(sample) for known in unbundled_sets().values())
    return next(filter(None, found), None)
