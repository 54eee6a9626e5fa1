"""How long a study will take on this machine, from timing a few of its fits."""

import sys
import time
from dataclasses import replace
from functools import lru_cache
from statistics import fmean

from lifetimes_core.studies.chunks import Chunk, chunk_size, fit_chunk
from lifetimes_core.studies.design import Cell, Design

_PILOT_SECONDS = 0.04
# Windows counts processor time in steps longer than most of the fits that are timed.
_CLOCK_STEP = 1 / 64 if sys.platform == "win32" else 0.0


def estimate_seconds(design: Design, enough: float = float("inf")) -> float:
    """Processor time on one core, roughly. Timing stops once the total has passed `enough`."""
    # A fit's cost is close to a straight line in n, so the mean size stands for them all.
    cell = Cell(design.settings[len(design.settings) // 2], round(fmean(design.sizes)))
    pilot = replace(
        design, settings=(cell.setting,), sizes=(cell.n,), methods=(), replications=0, seed=0
    )
    chunks, total = -(-design.replications // chunk_size(design, cell.n)), 0.0
    for method in design.methods:
        per_chunk, per_fit = _costs(pilot, method)
        total += len(design.cells) * (chunks * per_chunk + design.replications * per_fit)
        if total > enough:
            break
    return total


@lru_cache(maxsize=256)
def _costs(pilot: Design, method: str) -> tuple[float, float]:
    """Seconds per chunk and per fit, from one fit alone and from a batch."""
    (cell,) = pilot.cells

    def seconds(size: int) -> float:
        processor, wall = time.thread_time(), time.perf_counter()
        fit_chunk(Chunk(pilot, cell, 0, size), method)
        # Both are upper bounds. The wall's is the close one unless other work had the core.
        return min(time.perf_counter() - wall, time.thread_time() - processor + _CLOCK_STEP)

    largest, alone = chunk_size(pilot, cell.n), seconds(1)
    size, together = 1, alone
    while size < largest and together < max(_PILOT_SECONDS, min(3 * alone, 0.5)):
        size = min(5 * size, largest)
        together = seconds(size)
    per_fit = max((together - alone) / max(size - 1, 1), together / size / 2)
    return max(together - size * per_fit, 0.0), per_fit


def describe_seconds(seconds: float) -> str:
    """'about 40 seconds'."""
    if seconds < 1.5:
        return "about a second"
    for unit, length in (("days", 86_400), ("hours", 3_600), ("minutes", 60)):
        if seconds >= 1.5 * length:
            return f"about {seconds / length:,.0f} {unit}"
    return f"about {seconds if seconds < 15 else round(seconds, -1):.0f} seconds"
