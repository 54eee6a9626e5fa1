"""The reader's entry points."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from itertools import chain
from types import MappingProxyType
from typing import TYPE_CHECKING, Any

from lifetimes_core.caching import cached_property
from lifetimes_core.errors import DataError
from lifetimes_core.notes import Note, Sentence, worded
from lifetimes_core.reading.covariates import Covariates
from lifetimes_core.reading.files.opening import open_table
from lifetimes_core.reading.files.sources import Source
from lifetimes_core.reading.findings import Findings
from lifetimes_core.reading.gaps import describe_gaps, make_gaps
from lifetimes_core.reading.lifetimes import make_sample
from lifetimes_core.reading.options import ROLES, AmbiguousFileError, Fix, GapOptions, ReadOptions
from lifetimes_core.reading.roles import offer_other_columns
from lifetimes_core.reading.selection import as_selected
from lifetimes_core.reading.status_guess import BLANK
from lifetimes_core.reading.table import Table
from lifetimes_core.samples.sample import Sample
from lifetimes_core.terms import Terms, guess_terms

if TYPE_CHECKING:
    import pandas as pd

_PREVIEW_ROWS = 50


@dataclass(frozen=True)
class Reading:
    """What was understood of a file. Exactly one of `sample` and `error` is None."""

    sample: Sample | None
    error: DataError | None
    # "228 units: 165 failed, 63 still running; status 2 = failed", or "" after an error.
    summary: str
    notes: tuple[str, ...]
    # The value in force for each option that mattered, whether given or guessed.
    settings: Mapping[str, Any]
    # The unit of time, where the file names it or the times come from dates.
    unit: str | None
    sheets: tuple[str, ...]
    status_values: tuple[str, ...]
    # The first rows' cells by column, and their line numbers.
    preview: Mapping[str, tuple[str, ...]]
    preview_lines: tuple[int, ...]
    # How a text file begins, for when no table was found in it.
    first_lines: tuple[str, ...]
    left_over: Covariates = field(default_factory=Covariates)
    # The log of several systems, where a repair history is one.
    fleet: Any = None
    # The settings that are guesses to be checked.
    unsure: frozenset[str] = frozenset()
    # Whether the file could be a log of repairs, which `read_gaps` is for.
    is_log: bool = False
    # Other readings, for the guesses that are to be checked.
    fixes: tuple[Fix, ...] = ()
    # The table before any rows were chosen or joined.
    loaded: Table | None = field(default=None, repr=False)

    @cached_property
    def conditions(self) -> tuple[str, ...]:
        """Each "column=value" by which `where` could choose rows, of columns with few values."""
        few = [c for c in (self.loaded.columns if self.loaded else ()) if 0 < len(c.codes) <= 30]
        values = {c.title: sorted(c.codes) + [BLANK] * bool(c.missing.any()) for c in few[:100]}
        return tuple(f"{c}={v}" for c, own in values.items() for v in own if len(own) > 1)

    @property
    def covariates(self) -> "pd.DataFrame":
        """The unused columns and the group's, row for row with the sample."""
        return self.left_over.frame

    @property
    def columns(self) -> tuple[str, ...]:
        return tuple(self.preview)

    @property
    def terms(self) -> Terms:
        """The wording that suits the table: clinical only on clear evidence."""
        return guess_terms(chain(self.preview, self.status_values, *self.preview.values()))

    def sample_or_raise(self) -> Sample:
        if self.sample is None:
            raise self.error or DataError("The file was not read.")
        return self.sample


def read_sample(
    source: Source, time: str | int | None = None, event: str | int | None = None, **options: Any
) -> Sample:
    """The lifetimes in a table. Columns and conventions are guessed unless given.

    What was assumed or skipped is in the sample's `notes`. Bad input raises DataError, and a file
    that could mean two things raises AmbiguousFileError, which names the keyword that settles it.

    Args:
        source: a DataFrame, or a file given as a path, bytes or an open file.
        time: the column of times, by name or by position counting from 1.
        event: the column that tells failures from right-censored units.
        **options: further columns (count, group, mode, entry, cutoff, lower, upper, start, end,
            running_time, running_count, out_of, id), the rows to use (where, unwatched), what the
            values mean (failed, running_from, counts, weighted, total, repeats, blanks,
            blank_times, clock, span, unit, day_first, until, zeros, rounded, rounding_step) and
            the file's form (sheet, arranged, layout, separator, decimal, header_line, first_line,
            last_line, transposed, encoding). docs/data-formats.md explains each.

    >>> read_sample(b"hours,status\\n120,1\\n340,1\\n500,0")
    <Sample of 3 units: 2 failed, 1 still running>
    """
    return examine_sample(source, time=time, event=event, **options).sample_or_raise()


def read_gaps(source: Source, time: str | int | None = None, **options: Any) -> Sample:
    r"""The gaps between the failures of one system, in order, as the `time` of a Sample.

    Args:
        source: a DataFrame, or a file given as a path, bytes or an open file.
        time: the column of gaps, cumulative times or dates.
        **options: those of `read_sample`, and `history` to say which of the three it is. If the
            watch went on after the last failure, to a last row that is no failure or to the age or
            date `until`, the last gap is right-censored.

    >>> read_gaps(b"cumulative hours\n30\n35\n47\n49", until="60").time.tolist()
    [30.0, 5.0, 12.0, 2.0, 11.0]
    """
    return examine_gaps(source, time=time, **options).sample_or_raise()


def examine_sample(source: Source, **options: Any) -> Reading:
    """As `read_sample`, with all that was understood. A fault is returned, not raised."""
    return examine(
        source, ReadOptions.from_keywords(options), make_sample, lambda sample: sample.describe
    )


def examine_gaps(source: Source, **options: Any) -> Reading:
    """As `read_gaps`, with all that was understood. A fault is returned, not raised."""
    chosen = GapOptions.from_keywords(options)
    return examine(source, chosen, make_gaps, describe_gaps)


def examine(
    source: Source,
    options: ReadOptions,
    make: Callable[[Table, Findings], Sample],
    describe: Callable[[Sample], Sentence],
) -> Reading:
    found = Findings(options)
    loaded = table = sample = error = None
    try:
        table = loaded = open_table(source, found)
        table = as_selected(table, found)
        sample = make(table, found)
    except DataError as fault:
        # The traceback would keep the whole file alive for as long as a page keeps the reading.
        error = fault.with_traceback(None)
        error.__context__ = error.__cause__ = None
    table = found.table or table
    columns = table.columns if table else ()
    if table and isinstance(error, AmbiguousFileError) and error.argument in ROLES:
        offer_other_columns(error, table, options)
    parts = [describe(sample), found.sense, found.source] if sample else []
    return Reading(
        sample=sample,
        error=error,
        summary=Note(lambda t: "; ".join(worded(part, t) for part in parts if part), "summary"),
        notes=sample.notes if sample else tuple(found.notes),
        settings=MappingProxyType(found.settled),
        unit=found.unit,
        sheets=found.sheets,
        status_values=found.status_values,
        preview=MappingProxyType({c.title: tuple(c.head(_PREVIEW_ROWS)) for c in columns}),
        preview_lines=tuple(table.lines[:_PREVIEW_ROWS].tolist()) if table else (),
        first_lines=found.first_lines,
        left_over=found.left_over or Covariates(),
        fleet=found.fleet,
        unsure=frozenset(found.unsure),
        is_log=found.is_log,
        fixes=tuple(found.fixes),
        loaded=loaded,
    )
