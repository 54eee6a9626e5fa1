"""Results to standard output and notes to standard error, on any console."""

import re
import shutil
import sys
import textwrap
import unicodedata
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import TextIO

from lifetimes_core.errors import DataError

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
        lines = [textwrap.fill(line, width, subsequent_indent="  ") for line in lines]
    print(*lines, sep="\n", flush=True)


def note(text: str) -> None:
    print(printable(text, sys.stderr), file=sys.stderr, flush=True)


def say_table(
    headings: Sequence[str], rows: Sequence[Sequence[str]], numeric: Sequence[bool] = ()
) -> None:
    """Aligned columns, to the right where they are `numeric`."""
    lines = [
        [printable(cell, sys.stdout).replace("\n", " ") for cell in row]
        for row in [headings, *rows]
    ]
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    pads = [str.rjust if right else str.ljust for right in numeric or [False] * len(widths)]
    for line in lines:
        cells = (pad(cell, width) for pad, cell, width in zip(pads, line, widths, strict=True))
        print("  ".join(cells).rstrip())


@contextmanager
def progress_line(label: str) -> Iterator[Callable[[int, int], None]]:
    """A `progress` callback for the core. It shows only on a terminal, and is wiped at the end."""
    width = 0

    def show(done: int, total: int) -> None:
        nonlocal width
        if sys.stderr.isatty():
            line = f"{label}: {done:,} of {total:,}".ljust(width)
            width = len(line)
            print(f"\r{line}", end="", file=sys.stderr, flush=True)

    try:
        yield show
    finally:
        if width:
            print(f"\r{' ' * width}\r", end="", file=sys.stderr, flush=True)


def save(path: Path, content: str | bytes) -> None:
    try:
        path.write_bytes(content.encode(errors="replace") if isinstance(content, str) else content)
    except OSError as error:
        raise DataError(f"{path} cannot be written: {error.strerror}.") from None
    note(f"Saved {path}")
