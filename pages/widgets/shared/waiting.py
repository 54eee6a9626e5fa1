"""Waiting for the workers, with or without a sign of progress on the page."""

import time
from collections.abc import Callable
from contextlib import suppress
from typing import Any, TypeVar

import streamlit as st
from streamlit.delta_generator import DeltaGenerator
from streamlit.runtime.scriptrunner import StopException

from lifetimes_core.arrays import Progress
from pages.widgets.workers.job import CutShortError, Job
from pages.widgets.workers.pool import BusyError, the_pool
from pages.widgets.workers.priority import Priority

Result = TypeVar("Result")
BUSY = "The server is busy. Nothing is lost: this page will go on by itself when there is room."
_SECONDS_BETWEEN_LOOKS = 0.5


class _Shown(CutShortError, StopException):
    """Its message is on the page. If nothing catches it, the page ends there as by `st.stop`."""


def result_in(slot: DeltaGenerator, job: Job) -> Any:
    try:
        return job.result()
    except CutShortError as error:
        slot.error(str(error), icon=":material/timer_off:")
        raise _Shown(str(error)) from None


def computed(compute: Callable[[Progress], Result], priority: Priority = Priority.ANSWER) -> Result:
    """The result, from a worker. It draws nothing, so a download button's callable can use it."""
    return _ended(lambda: the_pool().submit(compute, priority, True), lambda _: None).result()


def awaited(
    doing: str, compute: Callable[[Progress], Result], priority: Priority = Priority.ANSWER
) -> Result:
    """The result, from a worker, with a bar that says `doing` if it takes a while."""
    slot = st.empty()
    return result_in(slot, wait_in(slot, doing, lambda: the_pool().submit(compute, priority)))


def wait_in(slot: DeltaGenerator, doing: str, start: Callable[[], Job]) -> Job:
    """Streamlit stops a script only when it draws, so this draws twice a second."""
    began, has_drawn = time.monotonic(), False

    def show(job: Job | None) -> None:
        nonlocal has_drawn
        has_drawn = True
        if job is None:
            slot.warning(BUSY, icon=":material/hourglass_top:")
        elif (ahead := the_pool().ahead_of(job)) is not None:
            slot.progress(0, f"{doing}: " + (f"{ahead} ahead in the queue" if ahead else "next"))
        elif job.progress and job.progress[1]:
            done, total = job.progress
            slot.progress(min(done / total, 1.0), f"{doing}: {done:,} of {total:,}")
        else:
            slot.progress(0, f"{doing}: {time.monotonic() - began:.0f} s")

    job = _ended(start, show)
    if has_drawn:
        slot.empty()
    return job


def _ended(start: Callable[[], Job], show: Callable[[Job | None], None]) -> Job:
    """`show` gets the job while it is under way, and None while the queue has no room for it."""
    while True:
        job = None
        with suppress(BusyError):
            job = start()
        if job is None:
            show(None)
            time.sleep(_SECONDS_BETWEEN_LOOKS)
            continue
        with job.watched():
            while not job.ended.wait(_SECONDS_BETWEEN_LOOKS):
                show(job)
        # It may have been cancelled just before this caller came for it.
        if job.ending != "cancelled":
            return job
