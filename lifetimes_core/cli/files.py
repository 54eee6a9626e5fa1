"""Where a command is told to save."""

from pathlib import Path

from lifetimes_core.errors import DataError


def check_outputs(file: str, *paths: Path | None) -> None:
    """Refuse what cannot be saved, before the wait for the results."""
    for path in filter(None, paths):
        if not path.parent.is_dir():
            raise DataError(f"{path} cannot be written: there is no folder {path.parent}.")
        if path.is_dir():
            raise DataError(f"{path} cannot be written: it is a folder.")
        if path.exists() and Path(file).exists() and path.samefile(file):
            raise DataError(f"{path} is the data file. Save under another name.")
