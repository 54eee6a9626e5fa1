"""A visitor's file or pasted text, with their corrections to how it is read."""

import hashlib
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

from lifetimes_core.reading import Reading
from lifetimes_core.reading.options import ROLES
from lifetimes_core.reading.saved import SavedData

_WAYS_TO_GIVE_TIME = [{"time"}, {"lower", "upper"}, {"start", "end"}]
_RESHAPING = {"sheet", "layout", "separator", "header_line", "encoding", "arranged"}
# Answers that hold only for the column that had the role when they were given.
_DEPENDS_ON = {
    "event": {"failed", "blanks"},
    "time": {"history", "repeats"},
    "count": {"counts"},
    "start": {"span"},
    "end": {"span"},
}


@dataclass(frozen=True)
class Outcome:
    """One record, so that an interrupted run cannot leave a new reading under an old key."""

    options: dict[str, Any]
    reading: Reading
    key: str


@dataclass
class Document:
    """Lives in session state only."""

    content: bytes
    file_name: str | None
    options: dict[str, Any] = field(default_factory=dict)
    unit_label: str = ""
    title: str = ""
    _outcome: Outcome | None = None

    @classmethod
    def following(cls, earlier: "Document | None", content: bytes, name: str | None) -> "Document":
        """A new document. If it is the earlier one with a fault mended, the corrections stay."""
        new = cls(content, name)
        if earlier and earlier.file_name == name and earlier._first_line() == new._first_line():
            new.options = {k: v for k, v in earlier.options.items() if k != "last_line"}
            new.unit_label = earlier.unit_label
        return new

    @classmethod
    def of(cls, saved: SavedData) -> "Document":
        return cls(saved.content, saved.file_name, dict(saved.options), saved.unit, saved.name)

    @property
    def name(self) -> str:
        return self.file_name or self.title or "Pasted data"

    @property
    def saved(self) -> SavedData:
        options = dict(self.options)
        return SavedData(None, self.content, self.name, self.file_name, options, self.unit_label)

    @property
    def is_read(self) -> bool:
        return self._outcome is not None and self._outcome.options == self.options

    def outcome(self, examine: Callable[..., Reading]) -> Outcome:
        """Kept until an option changes, so that a rerun does not read the file again."""
        if self._outcome is None or not self.is_read:
            options = dict(self.options)
            reading = examine(self.content, **options)
            digest = hashlib.sha256(self.content)
            digest.update(repr(sorted(reading.settings.items())).encode())
            digest.update(reading.sample.fingerprint().encode() if reading.sample else b"")
            self._outcome = Outcome(options, reading, digest.hexdigest())
        return self._outcome

    def _first_line(self) -> bytes:
        # A workbook's bytes change throughout on saving; its name has to be enough.
        return b"" if self.content.startswith(b"PK") else self.content[:500].split(b"\n")[0]

    def set(self, name: str, value: Any) -> None:
        """Set an option, or with None leave it to the reader, and forget those it outdates."""
        outdated = {name}
        if name in _RESHAPING:
            outdated |= set(ROLES) | {"total", "counts", "repeats", "blanks"}
        if name == "sheet":
            outdated |= {"header_line", "last_line", "arranged"}
        if name in ROLES and value:
            outdated |= {role for role in ROLES if self.options.get(role) == value}
            if any(name in way for way in _WAYS_TO_GIVE_TIME):
                outdated.update(*(way for way in _WAYS_TO_GIVE_TIME if name not in way))
        if name == "rounded" and value is None:
            outdated.add("rounding_step")
        outdated.update(*(_DEPENDS_ON.get(role, ()) for role in list(outdated)))
        options = {key: kept for key, kept in self.options.items() if key not in outdated}
        if value is not None:
            options[name] = tuple(value) if isinstance(value, list) else value
        self.options = options

    def reset(self) -> None:
        self.options = {}
