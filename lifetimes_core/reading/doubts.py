"""What a rule about the structure of the rows is given, and what it may answer.

A rule is a function from `Evidence` to a `Doubt` or None, listed in `guessing.RULES`. It changes
nothing, and need know nothing of the others.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from enum import Enum
from typing import Any

import numpy as np

from lifetimes_core.arrays import Array
from lifetimes_core.reading.findings import Findings
from lifetimes_core.reading.mapping import TableMapping
from lifetimes_core.reading.options import AmbiguousFileError, Fix, ReadOptions
from lifetimes_core.reading.table import Column


class Confidence(Enum):
    STRONG = "ask before reading on"
    WEAK = "read on, and show a check with its fix"


@dataclass(frozen=True)
class Evidence:
    mapping: TableMapping
    # What the user has said, as against what was guessed.
    given: ReadOptions
    unused: list[Column]
    # For each row as it would be read. A row that is left out has NaN for its time.
    time: Array
    failed: Array
    entry: Array | None

    @property
    def all_failed(self) -> bool:
        told = self.mapping.has("event", "running_time", "running_count", "out_of")
        return not told and bool((self.failed | np.isnan(self.time)).all())


@dataclass(frozen=True)
class Doubt:
    """`choices` are values of the `keyword`, with their meanings. The first is the fix."""

    confidence: Confidence
    sign: str
    question: str
    keyword: str
    choices: Mapping[Any, str]
    # Other keywords that the fix needs.
    also: Mapping[str, Any] | None = None

    def voice(self, found: Findings) -> None:
        """Nothing is doubted that the user has settled, so every answer makes progress."""
        if getattr(found.options, self.keyword) is not None:
            return
        if self.confidence is Confidence.STRONG:
            raise AmbiguousFileError(f"{self.sign} {self.question}", self.keyword, self.choices)
        fixes = [
            Fix(text, {**(self.also or {}), self.keyword: v}) for v, text in self.choices.items()
        ]
        why = self.question[:1].lower() + self.question[1:]
        found.check(self.sign, self.keyword, why, *fixes[:1])


def strong_if(condition: object) -> Confidence:
    return Confidence.STRONG if condition else Confidence.WEAK
