"""Reading the record of a release. Nothing in its folder may be edited to make a test pass."""

from pathlib import Path

HERE = Path(__file__).parent
RELEASES = ("ab94601", "3bfaa29")


def frozen_lists(release, name):
    """A file of lines like `key: word word`."""
    lines = (HERE / release / f"{name}.txt").read_text(encoding="utf-8").splitlines()
    return {key: words.split() for key, _, words in (line.partition(":") for line in lines)}
