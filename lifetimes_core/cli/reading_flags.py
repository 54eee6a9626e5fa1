"""Every override of the reader as a flag, and its questions in terms of those flags."""

import argparse
import shlex
import sys
from collections.abc import Callable, Collection
from dataclasses import fields
from typing import Any

from lifetimes_core.errors import DataError
from lifetimes_core.reading import AmbiguousFileError, Reading, ReadOptions, examine_sample

_MOST_CHOICES = 12


def add_reading_flags(
    parser: argparse.ArgumentParser,
    options: type[ReadOptions] = ReadOptions,
    only: Collection[str] = (),
) -> None:
    """A flag for each field of `options`, or for `only` those."""
    group = parser.add_argument_group(
        "reading the file",
        "Each is guessed unless given. A COLUMN is a name, a position counting from 1, or '' for "
        "none.",
    )
    for option in fields(options):
        if only and option.name not in only:
            continue
        kind, text = option.metadata["type"], option.metadata["help"]
        settings: dict[str, Any] = {"metavar": "COLUMN" if "column" in option.metadata else "VALUE"}
        if kind is bool:
            settings = {"action": argparse.BooleanOptionalAction}
        elif kind is tuple:
            settings["action"] = "append"
            text += " Repeat it for each value."
        elif kind in (int, float):
            settings = {"type": kind, "metavar": "N"}
        elif choices := option.metadata.get("choices"):
            text += f" One of: {', '.join(c if c.isalpha() else repr(c) for c in choices)}."
        group.add_argument(_flag(option.name), help=text.replace("%", "%%"), **settings)


def reading_options(
    arguments: argparse.Namespace, options: type[ReadOptions] = ReadOptions
) -> dict[str, Any]:
    """The flags that were given, as keywords for the reader."""
    given = {option.name: getattr(arguments, option.name, None) for option in fields(options)}
    return options(**given).keywords()


def read_file(
    file: str, options: dict[str, Any], examine: Callable[..., Reading] = examine_sample
) -> Reading:
    """`-` is standard input. A fault is raised."""
    reading = examine(sys.stdin.buffer if file == "-" else file, **options)
    if isinstance(reading.error, AmbiguousFileError):
        raise DataError(_question(reading.error))
    reading.sample_or_raise()
    return reading


def _flag(name: str) -> str:
    return f"--{name.replace('_', '-')}"


def _question(error: AmbiguousFileError) -> str:
    flag, answers = _flag(error.argument), []
    for value, meaning in list(error.choices.items())[:_MOST_CHOICES]:
        if isinstance(value, bool):
            typed = flag if value else _flag(f"no_{error.argument}")
        else:
            typed = f"{flag}{'=' if str(value).startswith('-') else ' '}{shlex.quote(str(value))}"
        answers.append(typed if meaning == str(value) else f"{typed} ({meaning})")
    several = " Repeat the flag for several." * (error.argument == "failed")
    return f"{error.question} Settle it with {' or '.join(answers) or flag}.{several}"
