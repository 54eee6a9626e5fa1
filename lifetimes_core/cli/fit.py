"""`hazard-lab fit`: read a file, rank models on it, and say what the best one implies."""

import argparse
from contextlib import suppress
from pathlib import Path

from lifetimes_core.cli.console import note, progress_line, save, say
from lifetimes_core.cli.fit_text import say_results
from lifetimes_core.cli.reading_flags import add_reading_flags, read_file, reading_options
from lifetimes_core.distributions.registry import get_model
from lifetimes_core.engine.criteria import METHODS, get_method
from lifetimes_core.errors import DataError
from lifetimes_core.export.json_results import results_json
from lifetimes_core.export.report import html_report
from lifetimes_core.export.results import DataOrigin, Results
from lifetimes_core.export.script import python_script
from lifetimes_core.fitting.comparison import Comparison, compare
from lifetimes_core.fitting.fit import fit
from lifetimes_core.inference.uncertainty import INTERVAL_METHODS
from lifetimes_core.samples.sample import Sample


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.usage = "%(prog)s FILE [options]"
    parser.add_argument("file", metavar="FILE", help="CSV, text or Excel; - reads standard input.")
    add = parser.add_argument_group("fitting").add_argument
    add(
        "--model",
        action="append",
        metavar="NAME",
        help="A name from 'hazard-lab models'. Repeat it to rank several. Default: all.",
    )
    add("--method", default="mle", metavar="NAME", help=f"{', '.join(METHODS)}. Default: mle.")
    add(
        "--fix",
        action="append",
        type=_held_value,
        metavar="NAME=VALUE",
        help="Hold a parameter of the one --model at a known value. Repeat it for several.",
    )
    add("--intervals", choices=list(INTERVAL_METHODS), help="Default: what suits the fit best.")
    add("--level", type=_level, default=0.95, help="The intervals' confidence. Default: 0.95.")
    add(
        "--bootstrap",
        type=_whole_number,
        metavar="N",
        help="Samples for the test of fit; 0 for none. Default: 199, or none on large data.",
    )
    add("--seed", type=_whole_number, default=0, metavar="N", help="For bootstraps. Default: 0.")
    add = parser.add_argument_group("output").add_argument
    add("--json", action="store_true", help="Print JSON, at full precision.")
    add("--report", type=Path, metavar="OUT.html", help="Save a report that opens offline.")
    add("--script", type=Path, metavar="OUT.py", help="Save a script that repeats the analysis.")
    add_reading_flags(parser)


def run(arguments: argparse.Namespace) -> None:
    _check_request(arguments)
    options = reading_options(arguments)
    reading = read_file(arguments.file, options)
    for remark in reading.notes:
        note(f"Note: {remark}")
    comparison = _compare(reading.sample_or_raise(), arguments)
    file = None if arguments.file == "-" else arguments.file
    name = Path(file).name if file else "Standard input"
    with progress_line("Refitting") as progress:
        results = Results(
            comparison,
            origin=DataOrigin(name, reading.unit, file_name=file, options=options),
            intervals=arguments.intervals,
            level=arguments.level,
            bootstrap=arguments.bootstrap,
            seed=arguments.seed,
            progress=progress,
        )
        # This computes every part, so that a refusal comes before any of the output.
        as_json = results_json(results)
    if arguments.report:
        save(arguments.report, html_report(results))
    if arguments.script:
        save(arguments.script, python_script(results))
    if arguments.json:
        note(f"{name}: {reading.summary}")
        print(as_json)
    else:
        say(f"{name}: {reading.summary}")
        say_results(results)


def _check_request(arguments: argparse.Namespace) -> None:
    """Refuse what can be refused before the wait for the data and the fits."""
    models = [get_model(name) for name in arguments.model or ()]
    get_method(arguments.method)
    if arguments.fix and len(models) != 1:
        raise DataError("--fix needs exactly one --model, whose parameter it holds.")
    for path in filter(None, [arguments.report, arguments.script]):
        if not path.parent.is_dir():
            raise DataError(f"{path} cannot be written: there is no folder {path.parent}.")
        if path.exists() and Path(arguments.file).exists() and path.samefile(arguments.file):
            raise DataError(f"{path} is the data file. Save under another name.")


def _compare(sample: Sample, arguments: argparse.Namespace) -> Comparison:
    if arguments.fix:
        held = fit(sample, arguments.model[0], arguments.method, dict(arguments.fix))
        comparison = Comparison(sample, {held.model.name: held})
    else:
        with progress_line("Fitting models") as progress:
            comparison = compare(sample, arguments.model, arguments.method, progress)
    first, *others = comparison.fits.values()
    if all(each.status == "failed" for each in [first, *others]):
        which = "No model could" if others else f"{first.model.label} could not"
        raise DataError(f"{which} be fitted. {first.message}")
    return comparison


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
