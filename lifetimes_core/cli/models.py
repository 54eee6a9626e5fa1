"""`hazard-lab models`: the names that `--model` takes."""

import argparse

from lifetimes_core.cli.console import say_table
from lifetimes_core.distributions.catalogue import MODELS
from lifetimes_core.distributions.generators import GENERATORS


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.epilog = (
        "Any generator can be put on any model, as in --model 'gkm(weibull)'. "
        f"The generators are {', '.join(GENERATORS)}. A Royston-Parmar spline is made from the "
        "data: name it spline, or spline_1 to spline_10 for that many knots. A formula is a name "
        "too: --model 'S(x) = exp(-lam*x^alpha)'."
    )


def run(arguments: argparse.Namespace) -> None:
    rows = [(name, ", ".join(m.parameter_names), m.title) for name, m in MODELS.items()]
    say_table(["Name", "Parameters", "Model"], rows)
