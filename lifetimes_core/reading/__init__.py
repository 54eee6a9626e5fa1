"""Lifetime data from files as people save them.

There are three stages, which `lifetimes` runs:

1. Load a table. `files` opens a source of any kind and finds its cells, `selection` applies what
   the user has said of its rows, and `shapes` turns blocks, ranges and charts into one long table.
2. Guess a `mapping`, in `guessing`. The `*_columns` modules give roles by the `column_scores` of
   names and values, and `ambiguity_checks` asks where those are in doubt. `cell_values` and
   `status` read the cells. `row_rules` and `unit_rules` then look for `doubts` in their pattern.
3. Build the sample from the mapping alone: `rows`, through `times` and `tallies`.

`gaps` and `fleets` read repair histories from the same tables.
"""

from lifetimes_core.reading.files.sources import LIMITS
from lifetimes_core.reading.options import AmbiguousFileError, GapOptions, ReadOptions
from lifetimes_core.reading.reader import (
    Reading,
    examine_gaps,
    examine_sample,
    read_gaps,
    read_sample,
)

__all__ = [
    "LIMITS",
    "AmbiguousFileError",
    "GapOptions",
    "ReadOptions",
    "Reading",
    "examine_gaps",
    "examine_sample",
    "read_gaps",
    "read_sample",
]
