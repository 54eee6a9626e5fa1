"""A formula's text cut into numbers, names and signs, each of which knows its place."""

import re
import unicodedata
from typing import NamedTuple

from lifetimes_core.distributions.parameters import GREEK
from lifetimes_core.errors import DataError

MOST_CHARACTERS = 1_000
_TOKEN = re.compile(
    r"""(?P<space>[^\S\n]+)
    |(?P<number>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+−]?[0-9]+)?)
    |(?P<name>(?:[A-Za-z][A-Za-z0-9]*|[α-ωΓΦϕϑϵµ])(?:_[A-Za-z0-9]+|[0-9₀-₉]+)?)
    |(?P<power>⁻?[⁰¹²³⁴-⁹]+)
    |(?P<title>"[^"\n]*")
    |(?P<sign>\*\*|<=|>=|[-+*/^()\[\]{}<>=,;\n−–×·⋅∗≤≥√∞])""",
    re.VERBOSE,
)
_SAME = {
    **dict(zip("−–×·⋅∗[{]}", "--****(())", strict=True)),
    **{"**": "^", "≤": "<=", "≥": ">=", "√": "sqrt", "∞": "inf", "π": "pi", "Γ": "Gamma"},
    **{"Φ": "Phi", "ln": "log", "asin": "arcsin", "acos": "arccos", "atan": "arctan"},
    **{"lambda": "lam", "Beta": "B"},
    **{letter: name for name, letter in GREEK.items()},
}


class FormulaError(DataError):
    """A fault at one place in a formula. `line` and `column` count from 1."""

    cause: str
    line: int
    column: int
    # That line, with a mark beneath the place.
    pointer: str


class Token(NamedTuple):
    kind: str
    # In its one accepted spelling.
    word: str
    start: int
    end: int


def fault(text: str, place: int, cause: str) -> FormulaError:
    line, column = text.count("\n", 0, place) + 1, place - text.rfind("\n", 0, place)
    shown = "".join(c if c.isprintable() else " " for c in text.split("\n")[line - 1])
    pointer = f"{shown}\n{'^':>{column}}"
    brief = f"Line {line}, character {column}: {cause}"
    error = FormulaError(f"{brief}\n{pointer}")
    vars(error).update(cause=cause, line=line, column=column, pointer=pointer, brief=brief)
    return error


def tokens_of(text: str) -> list[Token]:
    """Closed by a token of kind "end"."""
    if len(text) > MOST_CHARACTERS:
        raise DataError(
            f"A formula can have {MOST_CHARACTERS:,} characters, and this has {len(text):,}."
        )
    tokens, place = [], 0
    while place < len(text):
        if not (match := _TOKEN.match(text, place)):
            hint = " Write a/b and alpha, not LaTeX." if text[place] == "\\" else ""
            raise fault(text, place, f"{text[place]!r} has no meaning in a formula.{hint}")
        kind, word = str(match.lastgroup), _SAME.get(match[0], match[0])
        if kind in ("name", "power", "number"):
            word = unicodedata.normalize("NFKC", word).replace("−", "-")
        if kind == "name" or word.isalpha():
            kind = "name"
            word = re.sub(r"^[^\d_]+", lambda stem: _SAME.get(stem[0], stem[0]), word)
            word = re.sub(r"_(?=\d+$)", "", word)
            if not word.isascii():
                raise fault(text, place, f"{match[0]!r} cannot be a name. Use another letter.")
        if kind != "space":
            tokens.append(Token(kind, word, place, match.end()))
        place = match.end()
    return [*tokens, Token("end", "", len(text.rstrip()), len(text))]
