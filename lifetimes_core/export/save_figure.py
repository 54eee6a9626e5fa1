"""The script with which a browser saves charts for print, in the app and in a report."""

from functools import cache
from pathlib import Path


@cache
def save_figure_script() -> str:
    return Path(__file__).with_suffix(".js").read_text("utf-8")
