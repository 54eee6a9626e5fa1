"""The command of any analysis: from a file or a saved analysis to text, JSON, report and script."""

import argparse
from collections.abc import Callable, Collection
from dataclasses import replace
from pathlib import Path
from typing import Any

from lifetimes_core.analyses.data import READ_OPTIONS, READERS, Data, data_of, load
from lifetimes_core.analyses.record import Record, is_saved_analysis, read_record
from lifetimes_core.analyses.registry import Analysis, Chosen, get_analysis
from lifetimes_core.cli.console import note, progress_line, save, say, say_section
from lifetimes_core.cli.files import check_outputs
from lifetimes_core.cli.option_flags import add_option_flags, given_options, with_flags
from lifetimes_core.cli.reading_flags import add_reading_flags, read_file, reading_options
from lifetimes_core.errors import DataError
from lifetimes_core.reading.saved import SavedData
from lifetimes_core.terms import TERMS


def add_analysis_arguments(
    parser: argparse.ArgumentParser, analysis: Analysis[Any, Any], reading: Collection[str] = ()
) -> None:
    """`reading` names the reader's options that apply, if not all do."""
    parser.usage = "%(prog)s FILE [options]"
    parser.add_argument(
        "file", metavar="FILE", help="Data, or an analysis that the app saved; - is standard input."
    )
    add_option_flags(parser, analysis.options)
    add = parser.add_argument_group("output").add_argument
    add("--json", action="store_true", help="Print JSON, at full precision.")
    add("--report", type=Path, metavar="OUT.html", help="Save a report that opens offline.")
    add("--script", type=Path, metavar="OUT.py", help="Save a script that repeats the analysis.")
    if analysis.reads == "lifetimes":
        add("--wording", choices=list(TERMS), help="Units or patients. Default: engineering.")
    add_reading_flags(parser, READ_OPTIONS[analysis.reads], reading)


def run_analysis(
    analysis: Analysis[Chosen, Any],
    arguments: argparse.Namespace,
    choose: Callable[[Data, Chosen, dict[str, Any]], Chosen] | None = None,
) -> None:
    """`choose` makes the options from the saved ones and the flags, where flags act together."""
    check_outputs(arguments.file, arguments.report, arguments.script)
    data, options = _opened(analysis, arguments)
    for remark in analysis.notes(data):
        note(f"Note: {remark}")
    given = given_options(arguments)
    options = choose(data, options, given) if choose else with_flags(options, given)
    analysis.check(data, options)
    heading = f"{data.name}: {data.as_read or data.summary}"
    with progress_line("Fitting") as progress:
        result = analysis.run(data, options, progress)
        if arguments.json:
            output = analysis.json(data, result)
            note(heading)
            print(output)
        else:
            # Each is printed when it is ready, and the heading once there is an answer.
            for number, section in enumerate(analysis.sections(result, "text")):
                progress(0, 0)
                if number == 0:
                    say(heading)
                say_section(section)
        report = arguments.report and analysis.report(data, result)
        script = arguments.script and analysis.script(result)
    for path, content in ((arguments.report, report), (arguments.script, script)):
        if path:
            save(path, content)


def _opened(analysis: Analysis[Chosen, Any], arguments: argparse.Namespace) -> tuple[Data, Chosen]:
    kind, file, wording = analysis.reads, arguments.file, getattr(arguments, "wording", None)
    options = reading_options(arguments, READ_OPTIONS[kind])
    if opened := _saved_analysis(Path(file)):
        record, page = opened
        if (other := get_analysis(page)).reads != kind:
            raise DataError(
                f"This analysis is of {other.reads}. Run: hazard-lab {other.command} FILE"
            )
        saved = record.data
        saved = replace(
            saved, options={**saved.options, **options}, wording=wording or saved.wording
        )
        return load(saved, kind), record.options_of(analysis)
    name, path = ("Standard input", None) if file == "-" else (Path(file).name, file)
    saved = SavedData(None, b"", name, path, options, wording=wording or "engineering")
    return data_of(saved, read_file(file, options, READERS[kind]), kind), analysis.options()


def _saved_analysis(path: Path) -> tuple[Record, str] | None:
    if not path.is_file():
        return None
    with path.open("rb") as file:
        start = file.read(64)
        # Only what starts as JSON is read whole here. The reader has limits of its own.
        if b"{" not in start or not is_saved_analysis(content := start + file.read()):
            return None
    return read_record(content)
