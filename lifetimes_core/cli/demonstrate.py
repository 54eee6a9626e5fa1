"""`hazard-lab demonstrate`: how many units, for how long, would show a given life."""

import argparse
from typing import Any

from lifetimes_core.analyses.fit.field_options import DemonstrationOptions
from lifetimes_core.analyses.fit.no_failures import demonstration_section
from lifetimes_core.cli.console import say_section
from lifetimes_core.cli.option_flags import add_option_flags, given_options, with_flags
from lifetimes_core.document.json import to_json


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("life", type=float, metavar="LIFE", help="The life that a test is to show.")
    add_option_flags(parser, DemonstrationOptions)
    parser.add_argument("--level", type=float, default=0.95, help="The confidence. Default: 0.95.")
    parser.add_argument("--json", action="store_true", help="Print JSON, at full precision.")


def run(arguments: argparse.Namespace) -> None:
    asked = with_flags(DemonstrationOptions(), given_options(arguments))
    section = demonstration_section(arguments.life, asked, None, arguments.level)
    if arguments.json:
        values: Any = section.values
        print(to_json(values["demonstration"]))
    else:
        say_section(section)
