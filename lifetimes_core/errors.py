"""The error that bad input raises."""

from collections.abc import Iterable
from difflib import get_close_matches


class DataError(ValueError):
    """Input that cannot be used. The message names the cause, in words fit for a page."""

    # The message without any long list of choices, where there is little room.
    brief = ""

    def __str__(self) -> str:
        # A message that is a note stays one, so that a page can give it in the reader's terms.
        return self.args[0] if self.args and isinstance(self.args[0], str) else super().__str__()


def unknown_name(kind: str, name: object, known: Iterable[str]) -> DataError:
    """The error for a misspelt model, method or the like, with a suggestion."""
    choices = list(known)
    close = get_close_matches(str(name).lower(), choices, n=1)
    cause = f"There is no {kind} called {name!r}."
    if close:
        return DataError(f"{cause} Did you mean {close[0]!r}?")
    error = DataError(f"{cause} Choose from: {', '.join(choices)}.")
    error.brief = cause
    return error
