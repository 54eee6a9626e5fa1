"""The scripts and styles of components, joined so that they can share these."""

from functools import cache
from pathlib import Path

SHARED = Path(__file__).parent


@cache
def source(folder: Path, *names: str) -> str:
    return "\n".join((folder / name).read_text("utf-8") for name in names)


def script(folder: Path, *names: str) -> str:
    """One module: the helpers for elements and axes, and then these files."""
    return f"{source(SHARED, 'axes.js')}\n{source(folder, *names)}"


def styles(folder: Path, *names: str) -> str:
    """The look that every component has, under the class "themed", and then these files."""
    return f"{source(SHARED, 'theme.css')}\n{source(folder, *names)}"
