"""The files that a command is given: an analysis to repeat, and where to save."""

from pathlib import Path

from lifetimes_core.errors import DataError
from lifetimes_core.export.saved_analysis import SavedAnalysis, is_saved_analysis, read_analysis


def saved_analysis(path: Path) -> SavedAnalysis | None:
    """None for any other file."""
    if not path.is_file():
        return None
    with path.open("rb") as file:
        start = file.read(64)
        # Only what starts as JSON is read whole here. The reader has limits of its own.
        if b"{" not in start or not is_saved_analysis(content := start + file.read()):
            return None
    return read_analysis(content)


def check_outputs(file: str, *paths: Path | None) -> None:
    """Refuse what cannot be saved, before the wait for the results."""
    for path in filter(None, paths):
        if not path.parent.is_dir():
            raise DataError(f"{path} cannot be written: there is no folder {path.parent}.")
        if path.is_dir():
            raise DataError(f"{path} cannot be written: it is a folder.")
        if path.exists() and Path(file).exists() and path.samefile(file):
            raise DataError(f"{path} is the data file. Save under another name.")
