"""Estimator studies in the worker pool."""

import math
from collections.abc import Iterator
from functools import partial

import streamlit as st

from lifetimes_core.arrays import Progress
from lifetimes_core.studies.accuracy import CellResult
from lifetimes_core.studies.cost import estimate_seconds
from lifetimes_core.studies.design import Design
from lifetimes_core.studies.running import run_cells
from pages.widgets.shared.cached import cached
from pages.widgets.shared.waiting import result_in, wait_in
from pages.widgets.workers.pool import the_pool
from pages.widgets.workers.priority import Priority


def study_seconds(design: Design, enough: float = math.inf) -> float:
    """`estimate_seconds`, timed where the study would run."""
    key = "study seconds", design, enough
    return cached(None, key, "Timing a few fits", lambda _: estimate_seconds(design, enough))


def study_cells(design: Design, label: str, skip: int = 0) -> Iterator[CellResult]:
    """`run_cells` with a bar. A cell at a time, so that visitors' studies take turns."""
    slot, fits = st.empty(), design.n_fits // len(design.cells)
    for number in range(skip, len(design.cells)):
        slot.progress(
            number / len(design.cells), f"{label}: {number * fits:,} of {design.n_fits:,}"
        )
        start = partial(the_pool().submit, partial(_cell, design, number), Priority.STUDY)
        yield result_in(slot, wait_in(slot, label, start))
    slot.empty()


def _cell(design: Design, number: int, progress: Progress) -> CellResult:
    return next(run_cells(design, progress=progress, skip=number))
