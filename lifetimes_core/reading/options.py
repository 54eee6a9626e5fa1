"""What a user may say about a file, and the error that asks for it."""

from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from typing import Any, NamedTuple, Self

from lifetimes_core.errors import DataError, unknown_name
from lifetimes_core.samples.rounding import DIRECTIONS
from lifetimes_core.samples.sample import ZERO_RULES
from lifetimes_core.schema import Flag, OptionError, Options

SEPARATORS = {
    "comma": "commas",
    "semicolon": "semicolons",
    "tab": "tabs",
    "tabs": "one or more tabs",
    "space": "one or more spaces",
    "spaces": "two or more spaces",
    "phrases": "spaces, except between words",
    "aligned": "their position on the line",
    "bar": "vertical bars",
    "ampersand": "ampersands",
    "none": "nothing: one value a line",
}
DELIMITERS = {"comma": ",", "semicolon": ";", "tab": "\t", "bar": "|", "ampersand": "&"}
DECIMALS = {".": "a point, as in 1,234.5", ",": "a comma, as in 1.234,5"}
LAYOUTS = {"table": "a table, each column with its own meaning", "list": "one list of times"}
SPANS = {
    "entry": "ages: the unit was watched from the start to the end",
    "interval": "ages: the unit failed at some point between the two",
    "duration": "clock readings: the lifetime is the end minus the start",
}
HISTORIES = {
    "gaps": "gaps between one failure and the next",
    "cumulative": "the system's age at each failure",
    "dates": "the date of each failure",
}
SHAPES = {
    "rows": "just as it stands",
    "blocks": "labelled lists, blocks or sheets",
    "columns": "columns for each group or outcome",
    "ranges": "counts in ranges of time",
    "cohorts": "a cohort chart of shipments and returns",
}
COUNTS = {
    "each": "the failures at each time",
    "cumulative": "all the failures so far",
    "survivors": "the units still working",
    "found": "the failures found at each inspection, since the one before",
    "separate": "those found failed, among units that were each inspected only once",
}
REPEATS = {
    "gaps": "each gap between a unit's events is a lifetime, as if repaired to new",
    "first": "one row for each unit: its first failure, or else when it was last seen",
    "copies": "the rows are copies: count each unit once",
    "spread": "a unit's values are spread over its rows: make them one row",
    "together": "start and stop, or parts of one unit: keep every row, and count each unit once",
    "rows": "every row is a lifetime as it stands",
}
BLANKS = {"above": "the same as the cell above", "missing": "not known: leave those rows out"}
BLANK_TIMES = {
    "above": "the last time above it",
    "below": "the next time below it",
    "missing": BLANKS["missing"],
}
CLOCKS = {"h:mm": "hours and minutes", "m:ss": "minutes and seconds"}
# As the time, the count or the sheet: all of them, one below the other.
ALL = "(all)"
KM_IN = {"km": 1, "miles": 1.609344}
SECONDS_IN = {
    "seconds": 1,
    "minutes": 60,
    "hours": 3600,
    "days": 86_400,
    "weeks": 604_800,
    "months": 2_629_800,
    "years": 31_557_600,
}


def _option(label: str, help: str, kind: type = str, **more: Any) -> Any:
    typed = [c if c.isalpha() else repr(c) for c in more.get("choices", ()) if kind is str]
    hint = f" One of: {', '.join(typed)}." if typed else " Repeat it for each." * (kind is tuple)
    flag = Flag(
        help + hint, "COLUMN" if "column" in more else "N" if kind in (int, float) else None
    )
    about = {"label": label, "help": help, "type": kind, "flag": flag}
    # The schema takes limits such as `ge` from a field's metadata.
    limits = {"ge": 0, "le": 10**15} if kind is int else {"ge": 0} if kind is float else {}
    return field(default=None, metadata=about | limits | more)


def _column(label: str, holds: str, several: str = "") -> Any:
    help = f"The column that holds {holds}." + f" Of several, {several}." * bool(several)
    return _option(label, help, column=True, several=bool(several))


@dataclass(frozen=True)
class ReadOptions(Options):
    """Overrides for the reader's guesses. None leaves the matter to the reader.

    A column is given by name, by position counting from 1, or as "" for "there is none".
    Each field's metadata has a `label`, `help`, a `type` (str, int, float, bool, or tuple for
    several strings), and where they apply `choices` (value to meaning) and `column`.
    """

    time: str | int | None = _column("Time", "each unit's lifetime, or its time so far")
    event: str | int | None = _column("Status", "whether the unit failed or is still running")
    failed: tuple[str, ...] | None = _option(
        "Counts as failed", "The status values that mean failed; others are still running.", tuple
    )
    count: str | int | tuple[str | int, ...] | None = _column(
        "Count", "how many units each row stands for", "each counts its own group or outcome"
    )
    group: str | int | None = _column("Group", "a label, such as the treatment or the supplier")
    mode: str | int | None = _column("Failure mode", "the cause of each failure")
    entry: str | int | None = _column("Entry time", "the age at which watching began")
    cutoff: str | int | None = _column(
        "Cutoff", "the age past which a failure would have gone unseen, and the unit with it"
    )
    lower: str | int | None = _column(
        "Failed after", "the last time that the unit was seen working"
    )
    upper: str | int | None = _column("Failed by", "the time by which the unit had failed")
    start: str | int | None = _column("Start", "the date on which each life began")
    end: str | int | tuple[str | int, ...] | None = _column(
        "End", "the date on which it ended, or was last seen", "the earliest counts"
    )
    running_time: str | int | tuple[str | int, ...] | None = _column(
        "Times still running",
        "the times or end dates of running units, if listed apart",
        "the latest counts",
    )
    running_count: str | int | None = _column(
        "Count still running", "the number of running units, if counted apart from the failures"
    )
    out_of: str | int | None = _column(
        "Out of", "the number of units at risk, or inspected, beside the number that failed"
    )
    id: str | int | tuple[str | int, ...] | None = _column(
        "Unit ID", "the name of a unit that has several rows", "all together name it"
    )
    where: tuple[str, ...] | None = _option(
        "Use only rows with", "The rows to use, as column=value or column!=value.", tuple
    )
    running_from: float | None = _option(
        "Still running at or above",
        "The time from which units are still running, or 0 for none.",
        float,
    )
    weighted: bool | None = _option(
        "The count is",
        "Whether the counts are sampling weights, which need robust errors.",
        bool,
        choices={False: "a number of units", True: "a sampling weight"},
    )
    blank_times: str | None = _option(
        "A blank time is", "What an empty cell among the times means.", choices=BLANK_TIMES
    )
    unwatched: str | None = _option(
        "Rows that enter at their exit",
        "What to do with a row whose entry equals its exit.",
        choices={"drop": "leave them out"},
    )
    counts: str | None = _option("The counts are", "What the counts count.", choices=COUNTS)
    total: int | None = _option(
        "Units in all", "How many units there were, if the file lists only those that failed.", int
    )
    repeats: str | None = _option(
        "Rows of one unit", "What to make of a unit with several rows.", choices=REPEATS
    )
    blanks: str | None = _option(
        "A blank status is", "What an empty cell among the statuses means.", choices=BLANKS
    )
    clock: str | None = _option(
        "12:30 is", "What a time written in two parts is in.", choices=CLOCKS
    )
    span: str | None = _option(
        "Start and end are", "What a start and an end mean when they are numbers.", choices=SPANS
    )
    unit: str | None = _option(
        "Unit",
        "The unit of times from dates (days by default), h:mm:ss (hours) or mixed units.",
        choices={name: name for name in (*SECONDS_IN, *KM_IN)},
    )
    day_first: bool | None = _option(
        "Order of dates",
        "Whether the day comes before the month in a date.",
        bool,
        choices={True: "day first: 01/02 is 1 February", False: "month first: 01/02 is January 2"},
    )
    until: str | int | float | None = _option(
        "Still running on",
        "The date (YYYY-MM-DD) on which units with no end date were still running, "
        "or the column that has it, or 'drop' to leave them out.",
    )
    zeros: str | None = _option(
        "Failures at time zero are", "What to do with a failure at time zero.", choices=ZERO_RULES
    )
    rounded: str | None = _option(
        "Times were rounded",
        "How the times were rounded, to make an interval of each failure time.",
        choices=DIRECTIONS,
    )
    rounding_step: float | None = _option(
        "Step of rounding", "The step to which times were rounded, if not the one they show.", float
    )
    sheet: str | int | None = _option(
        "Sheet", f"The workbook's sheet, by name or counting from 1, or '{ALL}'."
    )
    arranged: str | None = _option(
        "Arranged as", "Give 'rows' to keep the table from being rearranged.", choices=SHAPES
    )
    layout: str | None = _option(
        "Laid out as", "Whether the numbers are a table or one list.", choices=LAYOUTS
    )
    separator: str | None = _option(
        "Columns are separated by", "What separates the columns.", choices=SEPARATORS
    )
    decimal: str | None = _option("Decimal mark", "The decimal mark.", choices=DECIMALS)
    header_line: int | None = _option(
        "Line of column names", "The line that holds the column names, or 0 if none does.", int
    )
    first_line: int | None = _option("First line of data", "The first line of data.", int)
    transposed: bool | None = _option(
        "Each unit is",
        "Whether the table is transposed, with a column for each unit.",
        bool,
        choices={False: "a row", True: "a column"},
    )
    last_line: int | None = _option("Last line of data", "The last line of data.", int)
    encoding: str | None = _option("Text encoding", "The text encoding, such as utf-8 or cp1250.")

    def __post_init__(self) -> None:
        """Other spellings are taken: one status value for several, a separator's own mark."""
        for name in ("failed", "where", "count", "end", "running_time", "id"):
            object.__setattr__(self, name, _several(name, getattr(self, name)))
        names = {mark: name for name, mark in DELIMITERS.items()} | {" ": "space"}
        object.__setattr__(self, "separator", names.get(str(self.separator), self.separator))
        for option in fields(self):
            value, choices = getattr(self, option.name), list(option.metadata.get("choices", ()))
            if choices and value is not None:
                if value not in choices:
                    raise unknown_name(f"choice for {option.name}", value, map(str, choices))
                object.__setattr__(self, option.name, choices[choices.index(value)])

    @classmethod
    def from_keywords(cls, keywords: Mapping[str, Any]) -> Self:
        """Checked, as they may be anything."""
        known = [option.name for option in fields(cls)]
        if unknown := [name for name in keywords if name not in known]:
            raise unknown_name("reading option", unknown[0][:60], known)
        try:
            return cls.from_saved(cls(**keywords).keywords())
        except OptionError as error:
            raise OptionError(error.place.partition(".")[0], error.cause) from None

    def keywords(self) -> dict[str, Any]:
        """The options that are set, as keyword arguments for the reader."""
        return {name: value for name, value in vars(self).items() if value is not None}


def _several(name: str, given: Any) -> Any:
    listed = isinstance(given, tuple | list | set)
    if name == "where" and isinstance(given, Mapping):
        return tuple(f"{c}={v}" for c, values in given.items() for v in _several("failed", values))
    if name in ("failed", "where") and given is not None:
        values = tuple(map(str, given if listed else [given]))
        return values if name == "failed" else tuple(filter(None, values))
    return given if not listed else tuple(given) if len(given) > 1 else next(iter(given), "")


ROLES = {f.name: f.metadata["label"] for f in fields(ReadOptions) if f.metadata.get("column")}


@dataclass(frozen=True)
class GapOptions(ReadOptions):
    """The overrides for a repair history, whose column is `time`."""

    history: str | None = _option(
        "The column holds", "What the column of a repair history holds.", choices=HISTORIES
    )
    since: str | int | float | None = _option(
        "Watched from",
        "The age or date (YYYY-MM-DD) at which the watch began, 'new', or 'first' to count from "
        "each system's first repair.",
    )
    same_time: str | None = _option(
        "Rows at one instant are",
        "How to count a system's rows that have the same time.",
        choices={"one": "one stoppage", "each": "a repair each"},
    )
    scrapped: str | None = _option(
        "Scrapped",
        "The systems that will run no more, by name or by the mark on their last row, with commas "
        "between; or 'none'.",
    )


class Fix(NamedTuple):
    """Another way to read the file, in one click."""

    label: str
    changes: Mapping[str, Any]


class AmbiguousFileError(DataError):
    """The file does not settle its own meaning; the keyword named by `argument` does.

    `choices` maps each value to what it means, and is empty where the answer is free text.
    For `failed` and `where`, the answer is a tuple of any number of them, and `likely` is the best
    guess. `others` are those choices that are columns with nothing to speak for them, and `fixes`
    are answers that need other keywords.
    """

    others: tuple[str, ...] = ()
    fixes: tuple[Fix, ...] = ()

    def __init__(
        self, question: str, argument: str, choices: Mapping[Any, str], likely: tuple[str, ...] = ()
    ) -> None:
        super().__init__(question, argument, choices, likely)
        self.likely = likely
        self.question, self.argument, self.choices = question, argument, dict(choices)

    @property
    def suggested(self) -> dict[Any, str]:
        return {value: text for value, text in self.choices.items() if value not in self.others}

    def __str__(self) -> str:
        answers = [f"{self.argument}={value!r}" for value in list(self.suggested)[:12]]
        answers += ["a tuple of several"] * (self.argument in ("failed", "where"))
        answers += [f"another column as {self.argument}"] * bool(self.others)
        answers += ["a larger number"] * (self.argument == "total" and len(answers) == 1)
        for label, changes in self.fixes:
            answers.append(f"{', '.join(f'{k}={v!r}' for k, v in changes.items())} if {label}")
        return f"{self.question} Settle it with {' or '.join(answers) or self.argument + '=...'}."
