"""The average of models beside the release: its processor time, and how far its answers moved."""

import pickle
import subprocess
import sys
from pathlib import Path

import numpy as np

from benchmarks._release import ROOT, against, released_tree
from lifetimes_core.arrays import Array

# In processes of their own, since both have the same name. The release has no hazard changes.
_JOB = """
import pickle, sys, time, numpy, lifetimes_core as lc
def answer(sample):
    start, average = time.process_time(), lc.average(sample)
    lives = average.life([0.1, 0.5, 0.9])
    average.shape, getattr(average, "hazard_changes", None)
    return time.process_time() - start, numpy.array(lives)
answer([1, 2, 3, 5, 8, 13])
rows = pickle.load(sys.stdin.buffer)
samples = [lc.Sample.from_intervals(lower, upper, entry=entry) for entry, lower, upper in rows]
pickle.dump([answer(sample) for sample in samples], sys.stdout.buffer)
"""


def _race(job: str, release: Path, samples: list[Array], rounds: int, target: float) -> None:
    """A sample's rows are entry, lower and upper. Its time is the least of its turns."""

    def turn(folder: Path) -> tuple[Array, ...]:
        command = [sys.executable, "-c", _JOB]
        output = subprocess.check_output(command, input=pickle.dumps(samples), cwd=folder)
        return tuple(map(np.array, zip(*pickle.loads(output), strict=True)))

    turns = [(turn(ROOT), turn(release)) for _ in range(rounds)]
    seconds = np.min([[ours[0], theirs[0]] for ours, theirs in turns], axis=0).mean(axis=1)
    (_, ours), (_, theirs) = turns[0]
    moved = np.abs(ours / theirs - 1).max(axis=(0, 2))
    print(against(job, seconds[0], seconds[1], target))
    print(f"  B10, B50 and B90 moved by {moved[0]:.2%}, their limits by {moved[1:].max():.2%}")


def run() -> None:
    rng, path = np.random.default_rng(1), ROOT / "tests" / "hard_cases" / "own_inspections.csv"
    inspected = np.genfromtxt(path, delimiter=",", skip_header=1, filling_values=np.inf).T
    larger = np.tile(inspected, 5) * rng.uniform(0.95, 1.05, 5 * inspected.shape[1])
    lives = [*(rng.weibull(k, 150) for k in (0.7, 1.5, 3)), rng.lognormal(0, 0.8, 150)]
    usual = [
        np.array([0 * life, np.minimum(life, end), np.where(life <= end, life, np.inf)])
        for life in lives
        for end in (np.inf, rng.uniform(0, 3, 150))
    ]
    with released_tree() as release:
        _race("The default answer with its hazard changes, n = 150", release, usual, 3, 1.3)
        _race("Own inspections and entry, 4,000 rows", release, [inspected], 1, 0.2)
        _race("The same, 20,000 rows", release, [larger], 1, 0.2)


if __name__ == "__main__":
    run()
