"""Every override of the reader as a flag, and its questions in terms of those flags."""

import argparse
import shlex
import sys
from collections.abc import Callable, Collection
from typing import Any

from lifetimes_core.cli.option_flags import add_option_flags, given_options
from lifetimes_core.errors import DataError
from lifetimes_core.reading import AmbiguousFileError, Reading, ReadOptions, examine_sample

_MOST_CHOICES, _TITLE = 12, "reading the file"


def add_reading_flags(
    parser: argparse.ArgumentParser,
    options: type[ReadOptions] = ReadOptions,
    only: Collection[str] = (),
) -> None:
    """A flag for each field of `options`, or for `only` those."""
    about = "Each is guessed unless given. A COLUMN is a name, a position from 1, or '' for none."
    add_option_flags(parser, options, _TITLE, about, only)


def reading_options(
    arguments: argparse.Namespace, options: type[ReadOptions] = ReadOptions
) -> dict[str, Any]:
    """The flags that were given, as keywords for the reader."""
    return options.from_keywords(given_options(arguments, _TITLE)).keywords()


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
    for value, meaning in list(error.suggested.items())[:_MOST_CHOICES]:
        if isinstance(value, bool):
            typed = flag if value else _flag(f"no_{error.argument}")
        elif isinstance(value, tuple):
            typed = " ".join(f"{flag} {shlex.quote(each)}" for each in value)
        else:
            typed = f"{flag}{'=' if str(value).startswith('-') else ' '}{shlex.quote(str(value))}"
        answers.append(typed if meaning == str(value) else f"{typed} ({meaning})")
    answers += [f"{flag} and another column"] * bool(error.others)
    answers += ["a larger number"] * (error.argument == "total" and len(answers) == 1)
    for label, changes in error.fixes:
        flags = (f"{_flag(name)} {shlex.quote(str(value))}" for name, value in changes.items())
        answers.append(f"{' '.join(flags)} ({label})")
    several = " Repeat the flag for several." * (error.argument in ("failed", "where"))
    return f"{error.question} Settle it with {' or '.join(answers) or flag}.{several}"
