"""`hazard-lab homework`: a sheet and a data file for each student, and one answer key."""

import argparse
import secrets
from pathlib import Path

from lifetimes_core.cli.console import progress_line, say
from lifetimes_core.cli.option_flags import add_option_flags, given_options, with_flags
from lifetimes_core.course.homework import HomeworkOptions, homework_files
from lifetimes_core.errors import DataError
from lifetimes_core.formatting import counted
from lifetimes_core.reading import ReadOptions
from lifetimes_core.reading.files.sources import decode
from lifetimes_core.reading.findings import Findings


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("folder", type=Path, metavar="FOLDER", help="Where to write them.")
    add_option_flags(parser, HomeworkOptions)
    parser.add_argument("--names", type=Path, metavar="FILE", help="The students, one to a line.")


def run(arguments: argparse.Namespace) -> None:
    folder, given = arguments.folder, given_options(arguments)
    if arguments.names:
        if "students" in given:
            raise DataError("Give --students or --names, not both.")
        if not arguments.names.is_file():
            raise DataError(f"There is no file {arguments.names}.")
        given["names"] = decode(arguments.names.read_bytes(), Findings(ReadOptions()))
        if not given["names"].strip():
            raise DataError(f"{arguments.names} has no names.")
    options = with_flags(HomeworkOptions(secrets.randbelow(10**6)), given)
    with progress_line("Writing sheets") as progress:
        files = homework_files(options, progress)
    for path in folder.glob("students/[!.]*"):
        if files.get(f"students/{path.name}") != path.read_bytes():
            raise DataError(
                f"{folder} holds other homework, whose key would be lost. To add students, give "
                "the same --seed and topics, and the whole list. Or name another folder."
            )
    (folder / "students").mkdir(parents=True, exist_ok=True)
    for name, content in files.items():
        (folder / name).write_bytes(content)
    say(
        f"Wrote {counted(len(options.roll), 'sheet')} with seed {options.seed}. Hand out "
        f"{folder / 'students'}, and keep {folder / 'answer_key.html'}."
    )
