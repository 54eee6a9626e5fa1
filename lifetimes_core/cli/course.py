"""`hazard-lab course`: the lessons, the shapes, Draw and the models' sliders as a static site."""

import argparse
from pathlib import Path

from lifetimes_core.cli.console import progress_line, say
from lifetimes_core.course.site import SIGNATURE, site_files
from lifetimes_core.errors import DataError


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("folder", type=Path, metavar="FOLDER", help="Where to write it.")
    about = "The address of a running Hazard Lab, for links to what needs a server, such as Fit."
    parser.add_argument("--app-url", default="", metavar="ADDRESS", help=about)


def run(arguments: argparse.Namespace) -> None:
    folder = arguments.folder
    if folder.exists() and not folder.is_dir():
        raise DataError(f"{folder} is a file, not a folder.")
    with progress_line("Writing pages") as progress:
        files = site_files(arguments.app_url, progress)
    for path in (folder / name for name in files):
        if path.exists() and SIGNATURE.encode() not in path.read_bytes():
            raise DataError(
                f"{path} is not part of a course, and would be lost. Name another folder."
            )
    folder.mkdir(parents=True, exist_ok=True)
    for name, content in files.items():
        (folder / name).write_bytes(content)
    megabytes = sum(map(len, files.values())) / 1e6
    say(f"Wrote {len(files)} pages, {megabytes:.0f} MB in all. Open {folder / 'index.html'}.")
