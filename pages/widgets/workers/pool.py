"""The queue of heavy work, and the workers that share it."""

import logging
import os
import time
from collections.abc import Callable
from threading import Condition, Lock, Thread
from typing import Any

from lifetimes_core.cores import usable_cores
from lifetimes_core.errors import DataError
from pages.widgets.workers.job import Job
from pages.widgets.workers.job_runner import Message
from pages.widgets.workers.packing import pack
from pages.widgets.workers.priority import Priority
from pages.widgets.workers.worker import ProcessWorker, ThreadWorker, Worker

MOST_WORKERS_UNASKED = 4
MOST_WAITING, MOST_BYTES_WAITING = 40, 256_000_000
# A click stops a page's script and starts it again, which then comes back for the same job.
UNWATCHED_SECONDS = 2.0
# A cancelled job that reports no progress for this long is ended with its process.
DEAF_SECONDS = 5.0
MOST_ATTEMPTS = 3
_TICK_SECONDS = 0.1
_LOST = "The computation was cut short each time it was tried, perhaps for lack of memory."
_LOG = logging.getLogger(__name__)


class BusyError(Exception):
    """The queue is full."""


class Pool:
    def __init__(self, size: int) -> None:
        self.processes: list[ProcessWorker] = []
        self._stand_in = ThreadWorker(self._hear)
        self._waiting: list[Job] = []
        self._has_started = self._is_closed = False
        self._failed_starts = 0
        self._changed = Condition()
        with self._changed:
            for _ in range(size):
                self._start_process()
        Thread(target=self._keep_time, daemon=True).start()

    def submit(self, compute: Callable[[Any], object], priority: Priority) -> Job:
        """Have `compute(progress)` run. Wait for it inside `job.watched()`."""
        self._check_room(priority)
        job = Job(pack(compute), priority)
        with self._changed:
            self._check_room(priority)
            self._waiting.append(job)
            self._share_out()
            self._changed.notify()
        return job

    def ahead_of(self, job: Job) -> int | None:
        """How many jobs will start before this one, or None if it is not waiting."""
        with self._changed:
            return self._waiting.index(job) if job in self._waiting else None

    def close(self) -> None:
        with self._changed:
            self._is_closed = True
            for worker in self.processes:
                worker.stop()
            self._changed.notify()

    def _check_room(self, priority: Priority) -> None:
        with self._changed:
            sizes = [len(job.packed) for job in self._waiting if job.priority <= priority]
        if len(sizes) >= MOST_WAITING or sum(sizes) >= MOST_BYTES_WAITING:
            raise BusyError

    @property
    def _workers(self) -> list[Worker]:
        return [self._stand_in, *self.processes]

    def _share_out(self) -> None:
        # Once there have been processes, work that may have killed one stays out of the server.
        in_processes = self._has_started and self.processes
        ready = [w for w in self._workers if w.is_ready] if in_processes else [self._stand_in]
        for worker in self._workers:
            worker.count_time()
        self._waiting.sort(key=lambda job: (job.priority, job.number))
        for job in list(self._waiting):
            if free := [worker for worker in ready if worker.has_room_for(job)]:
                self._waiting.remove(job)
                min(free, key=lambda worker: len(worker.jobs)).take(job)
        for worker in self._workers:
            worker.give_orders()

    def _hear(self, worker: Worker, message: Message) -> None:
        with self._changed:
            match message:
                case "progress", number, progress:
                    worker.jobs[number].progress = progress
                    return
                case ["ready"]:
                    worker.is_ready = self._has_started = True
                    self._failed_starts = 0
                case ["ended"]:
                    assert isinstance(worker, ProcessWorker)
                    self._replace(worker)
                case ending, number, packed:
                    worker.jobs.pop(number).end(ending, packed)
            self._share_out()

    def _replace(self, worker: ProcessWorker) -> None:
        self.processes.remove(worker)
        for job in worker.jobs.values():
            job.workers_lost, job.progress, job.seconds_worked = job.workers_lost + 1, None, 0.0
            if job.cancelled_at is not None or self._is_closed:
                job.end("cancelled")
            elif job.workers_lost >= MOST_ATTEMPTS:
                job.end("failed", pack(DataError(_LOST)))
            else:
                self._waiting.append(job)
        self._failed_starts += not (worker.is_ready or worker.jobs)
        if self._is_closed:
            return
        if self._failed_starts < MOST_ATTEMPTS:
            self._start_process()
        else:
            _LOG.warning("A worker process keeps ending as it starts. The app goes on without it.")

    def _start_process(self) -> None:
        try:
            self.processes.append(ProcessWorker(self._hear))
        except OSError as error:
            _LOG.warning("A worker process cannot start (%s). The app goes on without it.", error)

    def _keep_time(self) -> None:
        with self._changed:
            while not self._is_closed:
                has_work = self._waiting or any(worker.jobs for worker in self._workers)
                self._changed.wait(_TICK_SECONDS if has_work else None)
                self._cancel_unwatched()
                self._share_out()

    def _cancel_unwatched(self) -> None:
        now = time.monotonic()
        for job in [job for job in self._waiting if job.seconds_unwatched > UNWATCHED_SECONDS]:
            self._waiting.remove(job)
            job.end("cancelled")
        for job in (job for worker in self._workers for job in worker.jobs.values()):
            if job.cancelled_at is None and job.seconds_unwatched > UNWATCHED_SECONDS:
                job.cancelled_at = now
        for worker in self.processes:
            deaf = [now - (job.cancelled_at or now) > DEAF_SECONDS for job in worker.jobs.values()]
            if deaf and all(deaf):
                worker.stop()


def wanted_workers() -> int:
    """HAZARD_LAB_WORKERS if it is set. With 0 the server does the work itself."""
    asked = os.environ.get("HAZARD_LAB_WORKERS", "").strip()
    if asked.isdecimal():
        return int(asked)
    if asked:
        _LOG.warning("HAZARD_LAB_WORKERS must be a whole number, so %r is ignored.", asked)
    return min(usable_cores(), MOST_WORKERS_UNASKED)


_STARTING = Lock()
_pool: Pool | None = None


def the_pool() -> Pool:
    """The app's one pool. The first call starts it, and does not wait for its workers."""
    global _pool
    with _STARTING:
        _pool = _pool or Pool(wanted_workers())
        return _pool
