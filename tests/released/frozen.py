"""Reading the record of a release. Nothing in its folder may be edited to make a test pass."""

from pathlib import Path

FROZEN = Path(__file__).parent / "ab94601"


def frozen_lists(name):
    """A file of lines like `key: word word`."""
    lines = (FROZEN / f"{name}.txt").read_text(encoding="utf-8").splitlines()
    return {key: words.split() for key, _, words in (line.partition(":") for line in lines)}
