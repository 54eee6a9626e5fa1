"""Lifetime data from files as people save them.

The steps, in order:

1. `files` opens a source of any kind and finds the table of cells in it.
2. `shapes` turns blocks, sets of columns, ranges and cohort charts into one long table.
3. `time_columns`, `count_columns`, `status_columns` and `other_columns` give its columns roles, by
   the `column_scores` of their names and values.
4. `ambiguity_checks` looks in all that is left unused for evidence against those roles, and asks.
5. `rows` reads the cells, through `times`, `status`, `tallies`, `logs` and `labelling`.

`lifetimes` runs steps 2 to 5. `gaps` and `fleets` read repair histories from the same tables.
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
