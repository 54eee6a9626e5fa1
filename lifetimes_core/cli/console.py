"""Results to standard output and notes to standard error, on any console."""

import re
import shutil
import sys
import textwrap
import unicodedata
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, TextIO

from lifetimes_core.errors import DataError

if TYPE_CHECKING:
    from lifetimes_core.document.blocks import Section

_IN_ASCII = {
    **dict.fromkeys("−–—⁻", "-"),
    **dict.fromkeys("“”", '"'),
    **dict.fromkeys("‘’", "'"),
    **{"×": "x", "∞": "inf", "≤": "<=", "≥": ">=", "≠": "!=", "±": "+/-", "→": "->"},
    **{"λ": "lambda", "ℓ": "loglik"},
}
_POWER = re.compile("[⁻⁰¹²³⁴⁵⁶⁷⁸⁹]+")
# A name in a file must not be able to move the cursor or recolour the terminal.
_CONTROL = re.compile(r"[\x00-\x09\x0b-\x1f\x7f-\x9f]")


def printable(text: str, stream: TextIO) -> str:
    """`text` with whatever the stream cannot encode spelt in ASCII: λ as lambda, 10⁻⁵ as 10^-5."""

    def fits(part: str) -> bool:
        encoding = stream.encoding or "utf-8"
        return part.encode(encoding, "replace").decode(encoding) == part

    text = _CONTROL.sub(" ", text)
    if fits(text):
        return text
    text = _POWER.sub(lambda m: m[0] if fits(m[0]) else "^" + "".join(map(_in_ascii, m[0])), text)
    return "".join(character if fits(character) else _in_ascii(character) for character in text)


def _in_ascii(character: str) -> str:
    if character in _IN_ASCII:
        return _IN_ASCII[character]
    if greek := re.fullmatch(r"GREEK (\w+) LETTER (\w+)", unicodedata.name(character, "")):
        return greek[2].title() if greek[1] == "CAPITAL" else greek[2].lower()
    simpler = unicodedata.normalize("NFKD", character).encode("ascii", "ignore")
    return (simpler or character.encode("ascii", "backslashreplace")).decode()


def say(text: str = "") -> None:
    """Print a result. On a terminal, long lines break between words."""
    lines = printable(text, sys.stdout).split("\n")
    if sys.stdout.isatty():
        width = min(shutil.get_terminal_size().columns, 100)
        # Two spaces part a table's columns, and its rows stay whole.
        lines = [
            line if "  " in line.strip() else textwrap.fill(line, width, subsequent_indent="  ")
            for line in lines
        ]
    print(*lines, sep="\n", flush=True)


def note(text: str) -> None:
    print(printable(text, sys.stderr), file=sys.stderr, flush=True)


def say_table(
    headings: Sequence[str], rows: Sequence[Sequence[str]], numeric: Sequence[bool] = ()
) -> None:
    """Aligned columns, to the right where they are `numeric`."""
    from lifetimes_core.document.text import table_lines

    print(*table_lines(headings, rows, numeric, _spelt), sep="\n")


def say_section(section: "Section") -> None:
    # Imported here, so that --help need not wait for pandas.
    from lifetimes_core.document.text import as_text

    if text := as_text(section, _spelt):
        say(f"\n{text}")


def _spelt(text: str) -> str:
    return printable(text, sys.stdout)


@contextmanager
def progress_line(label: str) -> Iterator[Callable[[int, int], None]]:
    """A `progress` callback for the core, shown only on a terminal. A total of 0 wipes it."""
    width = 0

    def show(done: int, total: int) -> None:
        nonlocal width
        if sys.stderr.isatty() and (total or width):
            line = f"{label}: {done:,} of {total:,}" if total else ""
            print(f"\r{line.ljust(width)}", end="" if total else "\r", file=sys.stderr, flush=True)
            width = len(line)

    try:
        yield show
    finally:
        show(0, 0)


def save(path: Path, content: str | bytes) -> None:
    try:
        path.write_bytes(content.encode(errors="replace") if isinstance(content, str) else content)
    except OSError as error:
        raise DataError(f"{path} cannot be written: {error.strerror}.") from None
    note(f"Saved {path}")
