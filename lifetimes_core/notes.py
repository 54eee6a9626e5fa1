"""Remarks on a result. Code goes by a note's kind and severity, never by its words."""

from collections.abc import Callable
from typing import Literal, Self, TypeAlias

from lifetimes_core.terms import ENGINEERING, TERMS, Terms

# info: how something was read or computed. changed: data were left out or altered.
# check: a guess that could well be wrong. warning: the result may mislead.
Severity: TypeAlias = Literal["info", "changed", "check", "warning"]
# Words that are right for everyone, or a sentence written with the terms.
Sentence: TypeAlias = str | Callable[[Terms], str]


class Note(str):
    """A string with a stable `kind`, such as "rows_left_out", and a `severity`.

    A note is often made before the reader's wording is known. Given as a function of the terms, it
    reads in engineering terms, and `worded` gives it in any other.

    >>> note = Note(lambda t: f"No {t.unit} has {t.failed}.", "no_failures", "warning")
    >>> note, note.kind, worded(note, TERMS["clinical"])
    ('No unit has failed.', 'no_failures', 'No patient has had the event.')
    """

    kind: str
    severity: Severity
    wordings: dict[str, str]

    def __new__(cls, text: Sentence, kind: str = "other", severity: Severity = "info") -> Self:
        wordings = {name: str(worded(text, terms)) for name, terms in TERMS.items()}
        note = super().__new__(cls, text if isinstance(text, str) else text(ENGINEERING))
        note.kind, note.severity, note.wordings = kind, severity, wordings
        return note


def as_note(text: str) -> Note:
    """A caller's own string becomes a note of kind "other"."""
    return text if isinstance(text, Note) else Note(text)


def worded(text: Sentence, terms: Terms) -> str:
    """In these terms. A note keeps its kind and severity, and any other string is left alone."""
    if not isinstance(text, Note):
        return text if isinstance(text, str) else text(terms)
    note = str.__new__(Note, text.wordings[terms.name])
    vars(note).update(vars(text))
    return note
