"""`hazard-lab fit`: read a file or a saved analysis, give the answer, and rank the models."""

import argparse
from dataclasses import replace
from pathlib import Path

from lifetimes_core.cli.console import note, progress_line, save, say
from lifetimes_core.cli.field import add_field_flags, answer_no_failures
from lifetimes_core.cli.files import check_outputs, saved_analysis
from lifetimes_core.cli.fit_flags import add_fit_flags, fit_choices
from lifetimes_core.cli.fit_text import answer_text, say_details
from lifetimes_core.cli.reading_flags import add_reading_flags, read_file, reading_options
from lifetimes_core.errors import DataError
from lifetimes_core.explain.outlook import Outlook
from lifetimes_core.explain.voice import get_voice
from lifetimes_core.export.choices import FitChoices
from lifetimes_core.export.json_results import results_json
from lifetimes_core.export.report import html_report
from lifetimes_core.export.results import DataOrigin, Results
from lifetimes_core.export.saved_analysis import SavedAnalysis
from lifetimes_core.export.script import python_script
from lifetimes_core.fitting.averaging.average import average
from lifetimes_core.samples.datasets import load_dataset
from lifetimes_core.samples.sample import Sample


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.usage = "%(prog)s FILE [options]"
    parser.add_argument(
        "file", metavar="FILE", help="Data, or an analysis that the app saved; - is standard input."
    )
    add_fit_flags(parser)
    add = parser.add_argument_group("output").add_argument
    add("--json", action="store_true", help="Print JSON, at full precision.")
    add("--full-ranking", action="store_true", help="Print every model's row, not the best ten.")
    add("--report", type=Path, metavar="OUT.html", help="Save a report that opens offline.")
    add("--script", type=Path, metavar="OUT.py", help="Save a script that repeats the analysis.")
    add_field_flags(parser)
    add_reading_flags(parser)


def run(arguments: argparse.Namespace) -> None:
    check_outputs(arguments.file, arguments.report, arguments.script)
    saved = saved_analysis(Path(arguments.file))
    if saved and saved.page == "repairable":
        raise DataError("This analysis is of repairs. Run: hazard-lab repairs FILE")
    earlier = FitChoices.from_saved(saved.choices_of("fit")) if saved else None
    choices = fit_choices(arguments, earlier)
    sample, origin, summary = _saved_data(saved, arguments) if saved else _file_data(arguments)
    if not sample.n_events:
        answer_no_failures(sample, origin, arguments, choices.engineering)
        return
    heading = f"{origin.name}: {get_voice(choices.wording).say(summary, origin.unit)}"
    given = _averaged(sample, origin, choices)
    if given and not arguments.json:
        say(f"{heading}\n\n{answer_text(given, choices)}")
    with progress_line("Fitting") as progress:
        results = replace(Results.of(sample, origin, choices, progress), given=given)
        _check_fitted(results)
        # Computed here, so that a refusal comes before any file is saved.
        answer = answer_text(results.outlook or results.verdict.choice, choices)
        as_json = results_json(results) if arguments.json else ""
        report = html_report(results) if arguments.report else ""
    if arguments.report:
        save(arguments.report, report)
    if arguments.script:
        save(arguments.script, python_script(results))
    if arguments.json:
        note(heading)
        print(as_json)
        return
    if not given:
        say(f"{heading}\n\n{answer}")
    say_details(results, arguments.full_ranking or bool(choices.ranked))


def _averaged(sample: Sample, origin: DataOrigin, choices: FitChoices) -> Outlook | None:
    """The answer, if it is an average. That needs no ranking, and so need not wait for one."""
    if choices.model or choices.method != "mle" or len(choices.ranked) == 1:
        return None
    source = average(sample, choices.averaged or None, choices.confidence.two_sided)
    return Outlook(source, origin.unit, choices.bound, None, choices.bootstrap, choices.seed)


def _file_data(arguments: argparse.Namespace) -> tuple[Sample, DataOrigin, str]:
    options = reading_options(arguments)
    reading = read_file(arguments.file, options)
    for remark in reading.notes:
        note(f"Note: {remark}")
    file = None if arguments.file == "-" else arguments.file
    name = Path(file).name if file else "Standard input"
    origin = DataOrigin(name, reading.unit, file_name=file, options=options)
    return reading.sample_or_raise(), origin, reading.summary


def _saved_data(
    saved: SavedAnalysis, arguments: argparse.Namespace
) -> tuple[Sample, DataOrigin, str]:
    data = replace(saved.data, options={**saved.data.options, **reading_options(arguments)})
    if data.dataset and (unused := data.options.keys() - {"rounded", "rounding_step"}):
        raise DataError(f"A bundled data set is not read from a file, so has no {min(unused)}.")
    sample, name, unit = data.read()
    for remark in sample.notes:
        note(f"Note: {remark}")
    quantity = load_dataset(data.dataset).quantity if data.dataset else "Time"
    origin = DataOrigin(name, unit, quantity, data.dataset, None, data.options, data.content)
    return sample, origin, sample.describe()


def _check_fitted(results: Results) -> None:
    first, *others = [results.chosen] if results.chosen else results.comparison.fits.values()
    if all(each.status == "failed" for each in [first, *others]):
        which = "No model could" if others else f"{first.model.label} could not"
        raise DataError(f"{which} be fitted. {first.message}")
