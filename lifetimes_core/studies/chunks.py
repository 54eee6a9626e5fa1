"""A study cut into pieces of work, each of which draws its own samples from its own seed."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from lifetimes_core.arrays import Array
from lifetimes_core.engine.criteria import METHODS
from lifetimes_core.engine.search import estimate_rows
from lifetimes_core.inference.resampling import Draws
from lifetimes_core.processes.estimators import estimate_histories
from lifetimes_core.processes.gaps import simulate_gaps
from lifetimes_core.studies.design import Cell, Design

STATUSES = ("converged", "boundary", "limit", "failed")
# Samples per chunk by the model's number of parameters: enough to keep the solver's overhead
# small, and few enough for a study to stop promptly. Changing these changes the samples.
_SAMPLES = {1: 500, 2: 500, 3: 50}
_SAMPLES_OTHERWISE = 10
_MOST_TIMES = 50_000


class Chunk(NamedTuple):
    """The samples depend on the seed, the cell and `start`: not on methods or other cells."""

    design: Design
    cell: Cell
    start: int
    size: int

    def draw(self) -> Draws:
        design, (setting, n) = self.design, self.cell
        key = (*np.array(setting, dtype="<f8").view("<u4").tolist(), n, self.start)
        seed, truth = np.random.SeedSequence(design.seed, spawn_key=key), design.truth(setting)
        with np.errstate(all="ignore"):
            if design.is_geometric:
                return Draws(simulate_gaps(truth, setting[-1], (self.size, n), seed), None)
            life = truth.rvs((self.size, n), seed)
        if not design.censoring:
            return Draws(life, None)
        end = truth.isf(design.censoring)
        return Draws(np.minimum(life, end), life <= end)


def chunk_size(design: Design, n: int) -> int:
    usual = _SAMPLES.get(len(design.model.parameters), _SAMPLES_OTHERWISE)
    return max(1, min(usual, _MOST_TIMES // n))


def chunks_of(design: Design, cell: Cell) -> Iterator[Chunk]:
    # A chunk travels to a worker, which has no use for the other cells.
    slim = replace(design, settings=(cell.setting,), sizes=(cell.n,))
    size = chunk_size(design, cell.n)
    for start in range(0, design.replications, size):
        yield Chunk(slim, cell, start, min(size, design.replications - start))


def fit_chunk(chunk: Chunk, method: str) -> tuple[Array, Array]:
    """The estimates (sample, parameter), and each fit's place in `STATUSES`.

    The search knows nothing of the true values: it is the one that a user's own data would get.
    """
    design, (time, event) = chunk.design, chunk.draw()
    if design.is_geometric:
        found = estimate_histories(design.model, METHODS[method], time)
    else:
        found = estimate_rows(design.model, METHODS[method], time, event)
    estimates = np.column_stack([found.params[p.name] for p in design.parameters])
    return estimates, (found.status[:, None] == STATUSES).argmax(axis=1).astype(np.int8)
