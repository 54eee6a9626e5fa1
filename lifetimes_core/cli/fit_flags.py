"""The flags of `hazard-lab fit` that choose what is fitted and asked."""

import argparse
from contextlib import suppress
from dataclasses import replace
from typing import Any

from lifetimes_core.cli.field import field_questions, positive_number
from lifetimes_core.engine.criteria import METHODS, get_method
from lifetimes_core.engine.splines import checked_name
from lifetimes_core.errors import DataError
from lifetimes_core.explain.calculator import Question
from lifetimes_core.explain.confidence import BOUNDS, Confidence
from lifetimes_core.explain.voice import VOICES
from lifetimes_core.export.choices import FitChoices
from lifetimes_core.inference.uncertainty import INTERVAL_METHODS

_SETTINGS = "method", "intervals", "level", "bound", "bootstrap", "seed", "wording"


def add_fit_flags(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("fitting").add_argument
    add(
        "--model",
        action="append",
        metavar="NAME",
        help="A name from 'hazard-lab models', 'cure(weibull)' or spline_2, to answer by it alone. "
        "Repeat it to average and rank several. Default: average a standard panel, and rank all.",
    )
    add("--method", metavar="NAME", help=f"{', '.join(METHODS)}. Default: mle.")
    add(
        "--fix",
        action="append",
        type=_held_value,
        metavar="NAME=VALUE",
        help="Hold a parameter of the one --model at a known value. Repeat it for several.",
    )
    add("--intervals", choices=list(INTERVAL_METHODS), help="For one model. Default: the best.")
    add("--level", type=_level, help="The confidence of every interval. Default: 0.95.")
    add("--bound", choices=BOUNDS, help="Give one-sided bounds on life, at that --level.")
    add(
        "--bootstrap",
        type=_whole_number,
        metavar="N",
        help="Samples for the test of fit; 0 for none. Default: 199, or none on large data.",
    )
    add("--seed", type=_whole_number, metavar="N", help="For bootstraps. Default: 0.")
    add(
        "--wording",
        choices=list(VOICES),
        help="Units that fail, or patients. Default: engineering.",
    )
    add = parser.add_argument_group("your own questions", "Each can be repeated.").add_argument
    each: dict[str, Any] = {"action": "append", "dest": "questions"}
    add("--b-life", type=_life, metavar="PERCENT", help="When so many have failed.", **each)
    add("--survive", type=_survival, metavar="TIME[@AGE]", help="The chance to last.", **each)
    add("--mean-up-to", type=_restricted, metavar="TIME", help="The restricted mean.", **each)


def fit_choices(arguments: argparse.Namespace, saved: FitChoices | None = None) -> FitChoices:
    """The flags that were given, over the choices of a `saved` analysis."""
    choices = saved or FitChoices()
    given = {name: value for name in _SETTINGS if (value := getattr(arguments, name)) is not None}
    if models := tuple(dict.fromkeys(map(checked_name, arguments.model or ()))):
        one = models[0] if len(models) == 1 else None
        given |= {"model": one, "fixed": {}, "averaged": () if one else models, "ranked": models}
    choices = replace(choices, **given)
    if arguments.fix and choices.model is None:
        raise DataError("--fix needs exactly one --model, whose parameter it holds.")
    get_method(choices.method)
    Confidence(choices.level, choices.bound)
    return replace(
        choices,
        fixed={**choices.fixed, **dict(arguments.fix or ())},
        questions=(*choices.questions, *(arguments.questions or ())),
        engineering=field_questions(arguments, choices.engineering),
    )


def _life(text: str) -> Question:
    if (percent := positive_number(text)) >= 100:
        raise argparse.ArgumentTypeError(f"give a percentage under 100, not {text!r}")
    return Question("life", percent / 100)


def _survival(text: str) -> Question:
    time, _, age = text.partition("@")
    return Question("survival", positive_number(time), positive_number(age) if age else 0.0)


def _restricted(text: str) -> Question:
    return Question("restricted_mean", positive_number(text))


def _held_value(text: str) -> tuple[str, float]:
    name, _, value = text.partition("=")
    try:
        return name.strip(), float(value)
    except ValueError:
        raise argparse.ArgumentTypeError(f"write it like shape=2, not {text!r}") from None


def _level(text: str) -> float:
    with suppress(ValueError):
        if 0 < float(text) < 1:
            return float(text)
    raise argparse.ArgumentTypeError(f"give a share between 0 and 1, such as 0.9, not {text!r}")


def _whole_number(text: str) -> int:
    if not text.isdecimal():
        raise argparse.ArgumentTypeError(f"give a whole number, 0 or more, not {text!r}")
    return int(text)
