"""`hazard-lab demonstrate`: how many units, for how long, would show a given life."""

import argparse

from lifetimes_core.cli.field import add_demonstration_flags, field_questions, say_account
from lifetimes_core.explain.field.no_failures import demonstration_account
from lifetimes_core.export.json_results import to_json
from lifetimes_core.export.told import Told


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_demonstration_flags(parser, "life")
    parser.add_argument("--level", type=float, default=0.95, help="The confidence. Default: 0.95.")
    parser.add_argument("--json", action="store_true", help="Print JSON, at full precision.")


def run(arguments: argparse.Namespace) -> None:
    asked = field_questions(arguments)
    account = demonstration_account(arguments.life, asked, None, arguments.level)
    if arguments.json:
        print(to_json(Told(account).as_json()))
    else:
        say_account(account)
