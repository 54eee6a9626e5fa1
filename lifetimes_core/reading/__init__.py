"""Lifetime data from files as people save them.

The steps, in order: `sources` and `workbooks` open the file; `splitting` and `lists` cut text
into cells; `layout` finds the table among them; `roles` says which column is which; `numbers`,
`dates` and `status` read the cells; `lifetimes` or `gaps` makes the Sample.
"""

from lifetimes_core.reading.options import AmbiguousFileError, GapOptions, ReadOptions
from lifetimes_core.reading.reader import (
    Reading,
    examine_gaps,
    examine_sample,
    read_gaps,
    read_sample,
)
from lifetimes_core.reading.sources import LIMITS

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
