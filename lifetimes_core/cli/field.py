"""The flags for an engineer's questions, and their answers as text."""

import argparse
import math
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import fields
from typing import Any

from lifetimes_core.cli.console import note, save, say, say_table
from lifetimes_core.errors import DataError
from lifetimes_core.explain.field.account import Account
from lifetimes_core.explain.field.questions import FieldQuestions
from lifetimes_core.export.cells import readable_rows
from lifetimes_core.export.field import field_sections
from lifetimes_core.export.json_results import to_json
from lifetimes_core.export.origin import DataOrigin
from lifetimes_core.export.told import Told, told_report
from lifetimes_core.plots.fit_parts import TimeAxis
from lifetimes_core.samples.sample import Sample


def positive_number(text: str) -> float:
    with suppress(ValueError):
        if 0 < float(text) < math.inf:
            return float(text)
    raise argparse.ArgumentTypeError(f"give a number above 0, not {text!r}")


def add_field_flags(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("field questions").add_argument
    add("--mode-model", metavar="NAME", help="The model of each failure mode. Default: weibull.")
    for flag, metavar, text in [
        ("--horizon", "TIME", "How far ahead to forecast. Default: a fifth of the oldest age."),
        ("--planned-cost", "COST", "With --failure-cost, find the best age to replace at."),
        ("--failure-cost", "COST", "All that a failure costs, the new unit included."),
    ]:
        add(flag, type=positive_number, metavar=metavar, help=text)
    add_demonstration_flags(parser, "--demonstrate")


def add_demonstration_flags(parser: argparse.ArgumentParser, life: str) -> None:
    """`life` is the flag for the life to demonstrate, or the name of a positional argument."""
    add = parser.add_argument_group("tests without failures").add_argument
    named: dict[str, Any] = {"dest": "life"} if life.startswith("-") else {}
    add(
        life, type=positive_number, metavar="LIFE", help="The life that a test is to show.", **named
    )
    for flag, metavar, text in [
        ("--shape", "SHAPE", "The Weibull shape to assume. Default: 2."),
        ("--percent-failed", "PERCENT", "How many may fail by that life. Default: 10, for B10."),
        ("--duration", "TIME", "The length of the test, to find the units that it needs."),
    ]:
        add(flag, type=positive_number, metavar=metavar, help=text)
    add("--on-test", dest="units", type=int, metavar="N", help="Its units, to find its length.")


def field_questions(
    arguments: argparse.Namespace, saved: FieldQuestions | None = None
) -> FieldQuestions:
    """The flags that were given, over the questions of a `saved` analysis."""
    given = {item.name: getattr(arguments, item.name, None) for item in fields(FieldQuestions)}
    given = {name: value for name, value in given.items() if value is not None}
    asked = FieldQuestions.from_keywords((saved.keywords() if saved else {}) | given)
    if ("planned_cost" in given or "failure_cost" in given) and (
        asked.planned_cost is None or asked.failure_cost is None
    ):
        raise DataError("A replacement age needs both --planned-cost and --failure-cost.")
    if asked.life is None and given.keys() & {"units", "duration", "percent_failed"}:
        raise DataError("Say which life the test is to show, with --demonstrate LIFE.")
    return asked


def say_account(account: Account) -> None:
    say(f"\n{account.title}")
    for line in [account.headline, *account.text, *(f"Warning: {w}" for w in account.warnings)]:
        say(line)
    for caption, table in account.tables.items():
        say(f"\n{caption}:")
        say_table(*readable_rows(table))
    if account.footnote:
        say(account.footnote)


def give_answers(
    told: Mapping[str, Told],
    origin: DataOrigin,
    summary: str,
    notes: tuple[str, ...],
    arguments: argparse.Namespace,
) -> None:
    """As text or --json, and as a --report if one is asked for."""
    if arguments.report:
        save(arguments.report, told_report(told, origin, summary, notes))
    if arguments.json:
        data = {"name": origin.name, "unit": origin.unit, "summary": summary, "notes": notes}
        print(to_json({"data": data, **{key: each.as_json() for key, each in told.items()}}))
        return
    say(f"{origin.name}: {summary}")
    for each in told.values():
        say_account(each.account)


def answer_no_failures(
    sample: Sample,
    origin: DataOrigin,
    arguments: argparse.Namespace,
    saved: FieldQuestions | None = None,
) -> None:
    asked, axis = field_questions(arguments, saved), TimeAxis(origin.unit)
    told = field_sections(sample, {}, {}, asked, axis, arguments.level or 0.95)
    if arguments.script:
        note("Note: there is no fit, so no script was saved.")
    give_answers(told, origin, sample.describe(), sample.notes, arguments)
