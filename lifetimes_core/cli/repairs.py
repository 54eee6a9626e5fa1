"""`hazard-lab repairs`: the trend and the forecast for one repaired system, or for a fleet."""

import argparse
from dataclasses import fields, replace
from pathlib import Path

from lifetimes_core.cli.console import note
from lifetimes_core.cli.field import give_answers, positive_number
from lifetimes_core.cli.files import check_outputs, saved_analysis
from lifetimes_core.cli.reading_flags import add_reading_flags, read_file, reading_options
from lifetimes_core.errors import DataError
from lifetimes_core.export.origin import DataOrigin
from lifetimes_core.export.repair_choices import RepairChoices
from lifetimes_core.processes.estimators import PROCESS_METHODS
from lifetimes_core.reading.fleets import FLEET_ROLES, HistoryOptions, examine_history
from lifetimes_core.reading.gaps import describe_gaps
from lifetimes_core.reading.saved import SavedData
from lifetimes_core.samples.datasets import fleet_logs, load_dataset
from lifetimes_core.samples.fleet import Fleet, load_fleet
from lifetimes_core.samples.sample import Sample

_READING = (
    *(*FLEET_ROLES, "failed", "history", "until", "unit", "day_first", "sheet", "layout"),
    *("separator", "decimal", "header_line", "last_line", "encoding"),
)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.usage = "%(prog)s FILE [options]"
    add = parser.add_argument
    add(
        "file",
        metavar="FILE",
        help="A log, or an analysis that the app saved; - is standard input.",
    )
    add(
        "--model",
        metavar="NAME",
        help="The first gap's. Default: power_lindley; weibull for a fleet.",
    )
    add("--level", type=float, help="The intervals' confidence. Default: 0.95.")
    add = parser.add_argument_group("one system").add_argument
    add("--method", choices=list(PROCESS_METHODS), help="The estimator. Default: mle.")
    add("--failures-ahead", type=int, metavar="N", help="How many to forecast. Default: 5.")
    add = parser.add_argument_group("a fleet").add_argument
    add("--horizon", type=positive_number, metavar="TIME", help="How far ahead to count repairs.")
    add("--pick", dest="system", metavar="NAME", help="A system to set against the rest.")
    add = parser.add_argument_group("output").add_argument
    add("--json", action="store_true", help="Print JSON, at full precision.")
    add("--report", type=Path, metavar="OUT.html", help="Save a report that opens offline.")
    add_reading_flags(parser, HistoryOptions, _READING)


def run(arguments: argparse.Namespace) -> None:
    check_outputs(arguments.file, arguments.report)
    options, choices = reading_options(arguments, HistoryOptions), RepairChoices()
    if saved := saved_analysis(Path(arguments.file)):
        if saved.page != "repairable":
            raise DataError("This analysis is of lifetimes. Run: hazard-lab fit FILE")
        choices = RepairChoices.from_saved(saved.choices_of(saved.page))
        log, origin = _saved_log(replace(saved.data, options={**saved.data.options, **options}))
    else:
        reading = read_file(arguments.file, options, examine_history)
        name = "Standard input" if arguments.file == "-" else Path(arguments.file).name
        log = reading.fleet or reading.sample_or_raise()
        origin = DataOrigin(name, reading.unit, options=options)
    for remark in log.notes:
        note(f"Note: {remark}")
    if isinstance(log, Sample) and log.is_complete:
        note("Note: The watch is taken to end at the last failure. If it went on, give --until.")

    given = {f.name: x for f in fields(choices) if (x := getattr(arguments, f.name)) is not None}
    is_fleet = isinstance(log, Fleet)
    if given.keys() & ({"method", "failures_ahead"} if is_fleet else {"horizon", "system"}):
        raise DataError(
            "--method and --failures-ahead are for one system, and --horizon and --pick for a "
            f"fleet. This log is of {'a fleet' if is_fleet else 'one system'}."
        )
    told = replace(choices, **given).everything(log, origin.unit)
    summary = log.describe() if isinstance(log, Fleet) else describe_gaps(log)
    give_answers(told, origin, summary, log.notes, arguments)


def _saved_log(data: SavedData) -> tuple[Sample | Fleet, DataOrigin]:
    if data.dataset is None:
        reading = examine_history(data.content, **data.options)
        origin = DataOrigin(data.name, data.unit or reading.unit, options=data.options)
        return reading.fleet or reading.sample_or_raise(), origin
    if data.options:
        raise DataError(f"A bundled log is not read from a file, so has no {min(data.options)}.")
    if log := fleet_logs().get(data.dataset):
        return load_fleet(log.name), DataOrigin(log.title, log.unit, dataset=log.name)
    history = load_dataset(data.dataset)
    return history.sample, DataOrigin(history.title, history.unit, dataset=history.name)
