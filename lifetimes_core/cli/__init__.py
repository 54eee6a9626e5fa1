"""The `hazard-lab` command."""

import argparse
import os
import sys
from collections.abc import Sequence
from importlib import import_module
from importlib.metadata import version
from typing import NoReturn

from lifetimes_core.cli.console import note, printable
from lifetimes_core.errors import DataError, unknown_name

# Each is a module here with `add_arguments(parser)` and `run(arguments)`. Only the one that is
# asked for is imported.
COMMANDS = {
    "app": "Start the app in a browser. This is the default.",
    "fit": "Fit and rank models on the lifetimes in a file.",
    "regress": "Compare groups, and measure what covariates do.",
    "course": "Write the lessons as a static site, which needs no server.",
    "demonstrate": "Plan a test without failures that would show a given life.",
    "homework": "Write a sheet and a data file for each student, and an answer key.",
    "models": "List the models and their parameters.",
    "repairs": "Find the trend in the repairs of a system or a fleet, and forecast the next.",
    "simulate": "Compare estimators on simulated samples.",
}
# As a shell reports a program that SIGINT or SIGPIPE ended.
_INTERRUPTED, _PIPE_CLOSED = 130, 141


def main(argv: Sequence[str] | None = None) -> int:
    """Run the command line, and return its exit status."""
    try:
        try:
            _run(list(sys.argv[1:] if argv is None else argv) or ["app"])
        finally:
            sys.stdout.flush()
    except DataError as error:
        note(f"hazard-lab: {error}")
        return 1
    except KeyboardInterrupt:
        note("hazard-lab: interrupted.")
        return _INTERRUPTED
    except BrokenPipeError:
        # Python flushes once more as it exits, and would complain again.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return _PIPE_CLOSED
    except OSError as error:
        note(f"hazard-lab: {error.strerror or error}.")
        return 1
    return 0


def _run(words: list[str]) -> None:
    if not words[0].startswith("-") and words[0] not in COMMANDS:
        raise unknown_name("command", words[0], COMMANDS)
    parser = _Parser(
        prog="hazard-lab",
        description="Learn hazard-rate shapes, explore lifetime distributions and fit them to "
        "data. With no command, start the app.",
        epilog="For a command's own options: hazard-lab COMMAND --help",
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="version", version=f"%(prog)s {version('hazard-lab')}")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    for name, summary in COMMANDS.items():
        command = commands.add_parser(name, help=summary, description=summary, allow_abbrev=False)
        if name == words[0]:
            module = import_module(f"{__name__}.{name}")
            module.add_arguments(command)
            command.set_defaults(run=module.run)
    arguments = parser.parse_args(words)
    arguments.run(arguments)


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        # The usual usage text runs to many lines, and would bury the message.
        note(f"hazard-lab: {message}. See {self.prog} --help.")
        sys.exit(2)

    def format_help(self) -> str:
        return printable(super().format_help(), sys.stdout)
