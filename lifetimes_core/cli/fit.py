"""`hazard-lab fit`: read a file or a saved analysis, give the answer, and rank the models."""

import argparse
from typing import Any

from lifetimes_core.analyses.data import Data
from lifetimes_core.analyses.fit import ANALYSIS
from lifetimes_core.analyses.fit.field_options import check_flags
from lifetimes_core.analyses.fit.options import KAPLAN_MEIER, FitOptions
from lifetimes_core.analyses.fit.released import Results
from lifetimes_core.cli.analysis import add_analysis_arguments, run_analysis
from lifetimes_core.cli.console import say_section
from lifetimes_core.cli.option_flags import with_flags
from lifetimes_core.engine.splines import checked_name


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_analysis_arguments(parser, ANALYSIS)


def run(arguments: argparse.Namespace) -> None:
    run_analysis(ANALYSIS, arguments, _choose)


def say_results(results: Results) -> None:
    for section in ANALYSIS.sections(results.result, "text"):
        say_section(section)


def _choose(data: Data, saved: FitOptions, given: dict[str, Any]) -> FitOptions:
    if given.get("ranked") == [KAPLAN_MEIER]:
        given |= {"ranked": (), "kaplan_meier": True}
    if given.get("kaplan_meier"):
        saved = saved.changed(saved.answering_by(KAPLAN_MEIER))
    if models := tuple(dict.fromkeys(map(checked_name, given.get("ranked", ())))):
        one = models[0] if len(models) == 1 else None
        by = {"model": one, "averaged": () if one else models, "kaplan_meier": False}
        saved = saved.changed(by | {"fixed": {}})
    elif not (data.saved.content or data.saved.dataset):
        # Only a page hesitates over large data.
        given["ranked"] = ()
    given["questions"] = (*saved.questions, *given.get("questions", ()))
    options = with_flags(saved, given)
    check_flags(options.field, {name.removeprefix("field.") for name in given})
    return options
