"""Running a study's chunks, here or on any executor, and putting their results in order."""

from collections import deque
from collections.abc import Generator, Iterable, Iterator
from concurrent.futures import Executor, Future
from contextlib import closing
from itertools import islice

import numpy as np
from numpy.typing import ArrayLike

from lifetimes_core.arrays import Array, Progress, read_only
from lifetimes_core.distributions.model import Model
from lifetimes_core.studies.accuracy import CellResult
from lifetimes_core.studies.chunks import Chunk, chunks_of, fit_chunk
from lifetimes_core.studies.design import Cell, Design, Grid, design_study
from lifetimes_core.studies.study import Study

# Enough to keep a large cluster busy, without queueing the whole of a large study.
_MOST_IN_FLIGHT = 1024


def simulate(
    model: str | Model,
    params: Grid | Iterable[Grid],
    n: int | Iterable[int],
    methods: str | Iterable[str] | None = None,
    replications: int = 1000,
    seed: int = 0,
    *,
    censoring: float = 0.0,
    ratio: ArrayLike | None = None,
    executor: Executor | None = None,
    progress: Progress | None = None,
) -> Study:
    """A Monte Carlo comparison of estimators, on samples whose true parameters are known.

    Args:
        model: a name or a Model.
        params: the true values by name. Lists of values give every combination, and a list of such
            mappings gives each in turn.
        n: a sample size, or several.
        methods: some of `METHODS`; by default the papers' eight.
        replications: the number of samples for each setting and size.
        seed: of the random numbers.
        censoring: the share expected to be right-censored when the test ends.
        ratio: one or several, to make the samples histories of a geometric process.
        executor: any from `concurrent.futures` or Dask. The result is the same on each.
        progress: called with the work done and the total.

    >>> study = lc.simulate("weibull", {"shape": 2, "scale": 1}, [20], ["mle", "mps"], 50)
    >>> sorted(set(study.table["method"]))
    ['mle', 'mps']
    """
    design = design_study(
        model, params, n, methods, replications, seed, censoring=censoring, ratio=ratio
    )
    return Study(design, tuple(run_cells(design, executor, progress)))


def run_cells(
    design: Design,
    executor: Executor | None = None,
    progress: Progress | None = None,
    skip: int = 0,
) -> Generator[CellResult, None, None]:
    """Each cell as it is finished, in the design's order, after the first `skip` of them."""
    cells = design.cells[skip:]
    done = skip * len(design.methods) * design.replications
    tasks = (task for cell in cells for task in _tasks(design, cell))
    with closing(_results(tasks, executor)) as results:
        for cell in cells:
            shape = (len(design.methods), design.replications)
            estimates, status = np.empty((*shape, len(cell.setting))), np.empty(shape, np.int8)
            for chunk, method in _tasks(design, cell):
                if progress:
                    progress(done, design.n_fits)
                place = design.methods.index(method), slice(chunk.start, chunk.start + chunk.size)
                estimates[place], status[place] = next(results)
                done += chunk.size
            yield CellResult(cell, read_only(estimates), read_only(status))
    if progress:
        progress(done, design.n_fits)


def _tasks(design: Design, cell: Cell) -> Iterator[tuple[Chunk, str]]:
    return ((chunk, method) for chunk in chunks_of(design, cell) for method in design.methods)


def _results(
    tasks: Iterator[tuple[Chunk, str]], executor: Executor | None
) -> Generator[tuple[Array, Array], None, None]:
    if executor is None:
        yield from (fit_chunk(*task) for task in tasks)
        return
    waiting: deque[Future[tuple[Array, Array]]] = deque()
    try:
        while True:
            for task in islice(tasks, _MOST_IN_FLIGHT - len(waiting)):
                waiting.append(executor.submit(fit_chunk, *task))
            if not waiting:
                return
            yield waiting.popleft().result()
    finally:
        for future in waiting:
            future.cancel()
