"""`hazard-lab regress`: compare groups, and measure what covariates do."""

import argparse
from dataclasses import replace
from pathlib import Path
from typing import Any

import pandas as pd

from lifetimes_core.cli.console import note, progress_line, save
from lifetimes_core.cli.files import check_outputs, saved_analysis
from lifetimes_core.cli.reading_flags import add_reading_flags, read_file, reading_options
from lifetimes_core.cli.regress_text import say_comparison
from lifetimes_core.engine.splines import checked_name
from lifetimes_core.errors import DataError
from lifetimes_core.explain.covariates.choices import (
    KIND_TITLES,
    CompareChoices,
    GroupChoices,
    RegressionChoices,
)
from lifetimes_core.export.compare.report import compare_report
from lifetimes_core.export.compare.results import CompareResults
from lifetimes_core.export.compare.saved import compare_choices
from lifetimes_core.export.compare.script import compare_script
from lifetimes_core.export.origin import DataOrigin
from lifetimes_core.reading import examine_sample
from lifetimes_core.reading.saved import SavedData
from lifetimes_core.regression.cox import COX
from lifetimes_core.regression.terms import SCALES, quoted
from lifetimes_core.samples.datasets import load_covariates, load_dataset
from lifetimes_core.samples.sample import Sample

Data = tuple[Sample, pd.DataFrame, DataOrigin]


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.usage = "%(prog)s FILE [--by NAME] [--covariate NAME ...] [options]"
    parser.add_argument(
        "file", metavar="FILE", help="Data, or an analysis that the app saved; - is standard input."
    )
    add = parser.add_argument_group("groups").add_argument
    add("--by", metavar="NAME", help="The column whose groups to compare.")
    add("--horizon", type=float, metavar="TIME", help="For survival and the restricted mean.")
    add("--each", metavar="MODEL", help="Fit this model to each group too.")
    add = parser.add_argument_group(
        "regression", "Those that name a column can be repeated."
    ).add_argument
    column: dict[str, Any] = {"action": "append", "metavar": "NAME"}
    pair: dict[str, Any] = {"action": "append", "type": _pair}
    add("--covariate", **column, help="A column that may explain the lifetimes.")
    add(
        "--kind",
        choices=list(KIND_TITLES),
        help="Stretch time, or multiply the hazard. Default: aft.",
    )
    add("--model", metavar="NAME", help="The baseline, or cox. Default: the best of a shortlist.")
    add("--category", **column, help="Take a column of numbers as a category.")
    add("--reference", **pair, metavar="NAME=LEVEL", help="The level to compare the others with.")
    add("--transform", **pair, metavar="NAME=SCALE", help=f"One of: {', '.join(SCALES)}.")
    add("--shape", **column, help="Let a covariate change the shape too, and test the need.")
    add("--strata", metavar="NAME", help="For Cox: a baseline for each value of this column.")
    add(
        "--at",
        **pair,
        metavar="NAME=VALUE",
        help="Predict for this value, such as a use condition.",
    )
    add = parser.add_argument_group("output").add_argument
    add("--level", type=float, help="The confidence of every interval. Default: 0.95.")
    add("--json", action="store_true", help="Print JSON, at full precision.")
    add("--report", type=Path, metavar="OUT.html", help="Save a report that opens offline.")
    add("--script", type=Path, metavar="OUT.py", help="Save a script that repeats the analysis.")
    add_reading_flags(parser)


def run(arguments: argparse.Namespace) -> None:
    check_outputs(arguments.file, arguments.report, arguments.script)
    saved, options = saved_analysis(Path(arguments.file)), reading_options(arguments)
    choices = compare_choices(saved.choices_of("compare")) if saved else CompareChoices()
    choices = CompareChoices(
        _groups(arguments, choices.groups),
        _regression(arguments, choices.regression),
        choices.level if arguments.level is None else arguments.level,
    )
    sample, table, origin = _saved(saved.data, options) if saved else _read(arguments.file, options)
    if not choices.columns:
        others = f"The file has {quoted(table)}." if len(table.columns) else "The file has none."
        raise DataError(f"Name a column with --by or --covariate. {others}")
    with progress_line("Fitting") as progress:
        results = CompareResults(sample, table, origin, choices, progress)
        for remark in results.notes:
            note(f"Note: {remark}")
        # This computes every part, so that a refusal comes before any of the output.
        as_json = results.json()
    if arguments.report:
        save(arguments.report, compare_report(results))
    if arguments.script:
        save(arguments.script, compare_script(sample, table, origin, choices))
    if arguments.json:
        print(as_json)
    else:
        say_comparison(results)


def _pair(text: str) -> tuple[str, str]:
    name, equals, value = text.partition("=")
    if not (name and equals):
        raise argparse.ArgumentTypeError(f"write a column's name, = and a value, not {text!r}")
    return name, value


def _groups(arguments: argparse.Namespace, saved: GroupChoices | None) -> GroupChoices | None:
    chosen = saved if arguments.by is None else GroupChoices(arguments.by)
    if chosen is None:
        if arguments.horizon is not None or arguments.each:
            raise DataError("--horizon and --each are for groups: name their column with --by.")
        return None
    return replace(
        chosen,
        reference=dict(arguments.reference or ()).get(chosen.column, chosen.reference),
        time=chosen.time if arguments.horizon is None else arguments.horizon,
        model=checked_name(arguments.each) if arguments.each else chosen.model,
    )


def _regression(
    arguments: argparse.Namespace, saved: RegressionChoices | None
) -> RegressionChoices | None:
    """The flags that were given, over the choices of a saved analysis."""
    chosen = RegressionChoices(tuple(arguments.covariate)) if arguments.covariate else saved
    reference = dict(arguments.reference or ())
    if chosen is None or arguments.by not in chosen.covariates:
        reference.pop(arguments.by, None)
    flags = "kind", "model", "category", "transform", "shape", "strata", "at"
    if chosen is None:
        if given := [f for f in flags if getattr(arguments, f)] + ["reference"] * bool(reference):
            raise DataError(f"--{given[0]} is for a regression: name its columns with --covariate.")
        return None
    kind, model = arguments.kind or chosen.kind, arguments.model or chosen.model
    if kind == COX and arguments.model not in (None, COX):
        raise DataError("Cox's model has no baseline. Leave out --model, or use --kind ph.")
    if model == COX or kind == COX:
        kind, model = COX, None
    return replace(
        chosen,
        kind=kind,
        model=model and checked_name(model),
        categories=(*chosen.categories, *(arguments.category or ())),
        reference={**chosen.reference, **reference},
        transforms={**chosen.transforms, **dict(arguments.transform or ())},
        shape=tuple(arguments.shape or chosen.shape),
        strata=arguments.strata or chosen.strata,
        at={**chosen.at, **dict(arguments.at or ())},
    )


def _read(file: str, options: dict[str, Any]) -> Data:
    reading, path = read_file(file, options), None if file == "-" else file
    name = Path(file).name if path else "Standard input"
    origin = DataOrigin(name, reading.unit, file_name=path, options=options)
    return reading.sample_or_raise(), reading.covariates, origin


def _saved(data: SavedData, options: dict[str, Any]) -> Data:
    if data.dataset and options:
        raise DataError(f"A bundled data set is not read from a file, so has no {min(options)}.")
    data = replace(data, options={**data.options, **options})
    sample, name, unit = data.read()
    if data.dataset:
        origin = DataOrigin(name, unit, load_dataset(data.dataset).quantity, data.dataset)
        return sample, load_covariates(data.dataset), origin
    table = examine_sample(data.content, **data.options).covariates
    return sample, table, DataOrigin(name, unit, options=data.options, content=data.content)
