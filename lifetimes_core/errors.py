"""The error that bad input raises."""

from collections.abc import Iterable
from difflib import get_close_matches


class DataError(ValueError):
    """Input that cannot be used. The message names the cause, in words fit for a page."""

    def __str__(self) -> str:
        # A message that is a note stays one, so that a page can give it in the reader's terms.
        return self.args[0] if self.args and isinstance(self.args[0], str) else super().__str__()


def unknown_name(kind: str, name: object, known: Iterable[str]) -> DataError:
    """The error for a misspelt model, method or the like, with a suggestion."""
    choices = list(known)
    close = get_close_matches(str(name).lower(), choices, n=1)
    hint = f"Did you mean {close[0]!r}?" if close else f"Choose from: {', '.join(choices)}."
    return DataError(f"There is no {kind} called {name!r}. {hint}")
