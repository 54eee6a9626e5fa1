"""`hazard-lab regress`: compare groups, and measure what covariates do."""

import argparse
from dataclasses import replace
from typing import Any

from lifetimes_core.analyses.compare import ANALYSIS
from lifetimes_core.analyses.compare.options import CompareOptions, GroupOptions, RegressionOptions
from lifetimes_core.analyses.data import Data
from lifetimes_core.cli.analysis import add_analysis_arguments, run_analysis
from lifetimes_core.cli.option_flags import with_flags
from lifetimes_core.errors import DataError, unknown_name
from lifetimes_core.regression.columns import picked
from lifetimes_core.regression.cox import COX
from lifetimes_core.regression.terms import coded, find_level, quoted

_FLAGS = {"categories": "category", "transforms": "transform"}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_analysis_arguments(parser, ANALYSIS)
    parser.usage = "%(prog)s FILE [--by NAME] [--covariate NAME ...] [options]"
    parser.epilog = "A regression's flags that name a column can be repeated."


def run(arguments: argparse.Namespace) -> None:
    run_analysis(ANALYSIS, arguments, _choose)


def _choose(data: Data, saved: CompareOptions, given: dict[str, Any]) -> CompareOptions:
    """A page sets aside a choice that does not apply. A flag that does not is refused."""
    table, is_saved = data.covariates, bool(data.saved.dataset or data.saved.content)
    if "groups.column" in given or not is_saved:
        saved = replace(saved, groups=GroupOptions(""))
    if "regression.covariates" in given or not is_saved:
        saved = replace(saved, regression=RegressionOptions((), transforms={}, at={}))
    if not is_saved:
        saved = replace(saved, view="regression", infers=False)
    changes = dict(given)
    for place in given.keys() & {"regression.transforms", "regression.at"}:
        kept = ANALYSIS.run(data, saved, None).options.get(place) or {}
        changes[place] = kept | dict(given[place])
    if given.get("regression.model") == COX:
        changes |= {"regression.kind": COX, "regression.model": None}
    reference = dict(given.get("reference", ()))
    categories = *saved.regression.categories, *given.get("regression.categories", ())
    options = with_flags(saved, changes | {"regression.categories": categories})
    picked(data.sample, table, filter(None, [options.groups.column, *options.regression.columns]))
    if not (is_saved or given.keys() & {"groups.column", "regression.covariates"}):
        others = f"The file has {quoted(table)}." if len(table.columns) else "The file has none."
        raise DataError(f"Name a column with --by or --covariate. {others}")
    if given.get("cause"):
        data.sample.for_cause(given["cause"])
    done = ANALYSIS.run(data, options, None).options
    _refuse_idle_flags(done, changes)
    for name, level in reference.items():
        if name not in (used := [*filter(None, [done.groups.column]), *done.regression.columns]):
            raise unknown_name("column", name, used)
        find_level(name, coded(table[name])[1], level)
    # To name a covariate's reference is to take it as a category.
    more = [name for name in reference if name in done.regression.columns]
    return options.changed({"regression.categories": (*categories, *more)})


def _refuse_idle_flags(done: CompareOptions, given: dict[str, Any]) -> None:
    fit, prefix = done.regression, "regression."
    asked = {
        place.removeprefix(prefix): v for place, v in given.items() if place.startswith(prefix)
    }
    if not done.groups.column and given.keys() & {"groups.time", "groups.model"}:
        raise DataError("--horizon and --each are for groups: name their column with --by.")
    if done.cause and "groups.model" in given:
        raise DataError('--each fits failures by any cause, so it needs --cause "".')
    if asked and not fit.covariates:
        flag = _FLAGS.get(min(asked), min(asked))
        raise DataError(f"--{flag} is for a regression: name its columns with --covariate.")
    if fit.kind == COX and (asked.get("model") or "shape" in asked):
        raise DataError("Cox's model has no baseline: no --model or --shape. Or use --kind ph.")
    if fit.kind != COX and "strata" in asked:
        raise DataError("Strata are for Cox's model. Here, let the column act on the shape too.")
    for name in (n for key in (*_FLAGS, "shape", "at") for n in asked.get(key, ())):
        if name not in fit.columns:
            raise unknown_name("covariate", name, fit.columns)
    if idle := asked.get("transforms", {}).keys() - (fit.transforms or {}).keys():
        raise DataError(
            f"{quoted(sorted(idle))} is a category, and only numbers can be transformed."
        )
