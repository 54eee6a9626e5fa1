"""What the steps of one reading have found so far."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from lifetimes_core.formatting import listed
from lifetimes_core.notes import Note, Sentence, Severity, worded
from lifetimes_core.reading.options import Fix, ReadOptions
from lifetimes_core.terms import Terms

_MOST_RUNS = 20
# In every note about a guess that could well be wrong.
CHECK = "Check this"


@dataclass(kw_only=True)
class Notes:
    """What one step has to say, each thing once."""

    notes: list[Note] = field(default_factory=list)
    # The options whose guessed values should be checked, and other values on offer for them.
    unsure: set[str] = field(default_factory=set)
    fixes: list[Fix] = field(default_factory=list)

    def note(self, text: Sentence, kind: str, severity: Severity = "info") -> None:
        if (note := Note(text, kind, severity)) not in self.notes:
            self.notes.append(note)

    def check(
        self, text: Sentence, option: str, why: Sentence = "", fix: Fix | None = None
    ) -> None:
        """Note a guess at `option` that could well be wrong."""
        self.unsure.add(option)
        self.fixes += [fix] if fix else []

        def sentence(t: Terms) -> str:
            return f"{worded(text, t)} {CHECK}{f': {worded(why, t)}' if why else '.'}"

        self.note(sentence, f"guessed_{option}", "check")

    def note_lines(
        self, text: Sentence, lines: ArrayLike, kind: str, severity: Severity = "info"
    ) -> None:
        if np.size(lines):
            where = name_lines(lines)
            self.note(lambda t: f"{worded(text, t)}: {where}.", kind, severity)


@dataclass
class Findings(Notes):
    """Outlives an error, so that a page can still offer the sheets, columns and status values."""

    options: ReadOptions
    # The value in force for each option that mattered, whether given or guessed.
    settled: dict[str, Any] = field(default_factory=dict)
    first_lines: tuple[str, ...] = ()
    sheets: tuple[str, ...] = ()
    status_values: tuple[str, ...] = ()
    # How the status was read: "status 2 = failed".
    sense: Sentence = ""
    # Which columns gave the times.
    source: str = ""
    unit: str | None = None
    # Whether the rows look like a log of repairs.
    is_log: bool = False
    # The mark with which the numbers of a workbook or a DataFrame were turned into text.
    typed_decimal: str | None = None
    # The table as it was read, once it has been rearranged.
    table: Any = None
    # The columns without a role, as `Covariates`, and the log of several systems, as a `Fleet`.
    left_over: Any = None
    fleet: Any = None


def name_lines(lines: ArrayLike) -> str:
    """'line 4', 'lines 1 to 25 and 40'."""
    numbers = np.sort(np.ravel(lines))
    numbers = numbers[np.r_[True, np.diff(numbers) > 0]]
    breaks = np.flatnonzero(np.diff(numbers) > 1)
    firsts, lasts = numbers[np.r_[0, breaks + 1]], numbers[np.r_[breaks, -1]]
    runs: list[object] = []
    for first, last in zip(firsts[:_MOST_RUNS], lasts, strict=False):
        runs += [f"{first} to {last}"] if last > first + 1 else range(first, last + 1)
    if len(firsts) > _MOST_RUNS:
        runs.append(f"{np.sum(numbers >= firsts[_MOST_RUNS]):,} more")
    return f"line{'s' if len(numbers) > 1 else ''} {listed(runs, most=len(runs))}"


def quoted(text: object) -> str:
    """A cell or a name as a message shows it."""
    words = " ".join(str(text)[:200].split())
    return f"“{words[:40]}{'…' if len(words) > 40 else ''}”"
