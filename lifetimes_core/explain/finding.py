"""The two kinds of statement that an answer is made of."""

from dataclasses import dataclass

from lifetimes_core.notes import Note


@dataclass(frozen=True)
class Finding:
    """A few words, and a sentence or two that back them."""

    headline: str
    detail: str

    def __str__(self) -> str:
        return f"{self.headline}. {self.detail}"


@dataclass(frozen=True)
class Caveat:
    """What could mislead, and what to do about it. By its `kind` a page can offer a button."""

    kind: str
    text: str
    advice: str

    @property
    def note(self) -> Note:
        return Note(str(self), self.kind.replace(" ", "_"), "warning")

    def __str__(self) -> str:
        return f"{self.text} {self.advice}"
