"""How long `hazard-lab --help` takes, beside the release."""

import statistics
import subprocess
import sys
import time
from pathlib import Path

from benchmarks._release import ROOT, against, released_tree


def _seconds(tree: Path) -> float:
    start = time.perf_counter()
    text = subprocess.check_output([sys.executable, "-m", "lifetimes_core", "--help"], cwd=tree)
    assert b"simulate" in text
    return time.perf_counter() - start


def run() -> None:
    with released_tree() as release:
        rounds = [(_seconds(ROOT), _seconds(release)) for _ in range(5)]
    ours, released = map(statistics.median, zip(*rounds, strict=True))
    print(against("hazard-lab --help", ours, released, 1.2))


if __name__ == "__main__":
    run()
