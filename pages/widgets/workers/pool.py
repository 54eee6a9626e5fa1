"""The queue of heavy work, and the workers that share it."""

import logging
import math
import os
import time
from collections.abc import Callable
from threading import Condition, Lock, Thread
from typing import Any

from lifetimes_core.cores import usable_cores
from pages.widgets.workers.job import CutShortError, Job
from pages.widgets.workers.job_runner import MOST_AT_ONCE, Message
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
# Of work, for any job but a study. The second holds where long jobs fill a worker and others wait.
USUAL_MOST_SECONDS, CROWDED_SECONDS = 120, 20
_TICK_SECONDS = 0.1
_LOST = "The computation was cut short each time it was tried, perhaps for lack of memory."
_TOO_LONG = (
    "The computation was stopped after {:g} seconds, which is this server's limit{}. Try a simpler "
    "model or fewer data, or use the hazard-lab command, which has no limit."
)
_LOG = logging.getLogger(__name__)


class BusyError(Exception):
    """The queue is full."""


class Pool:
    def __init__(self, size: int) -> None:
        self.processes: list[ProcessWorker] = []
        self.most_seconds = _setting("HAZARD_LAB_JOB_SECONDS", USUAL_MOST_SECONDS) or math.inf
        self._size = size
        self._stand_in = ThreadWorker(self._hear)
        self._waiting: list[Job] = []
        self._has_started = self._is_closed = False
        self._failed_starts = 0
        self._changed = Condition()
        with self._changed:
            for _ in range(size):
                self._start_process()
        Thread(target=self._keep_time, daemon=True).start()

    def submit(
        self, compute: Callable[[Any], object], priority: Priority, apart: bool = False
    ) -> Job:
        """Have `compute(progress)` run. Wait for it inside `job.watched()`.

        Work that may crash or never end is kept `apart`: it waits for a process that is starting.
        """
        self._check_room(priority)
        job = Job(pack(compute), priority, apart)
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

    @property
    def _in_service(self) -> int:
        return sum(not worker.is_retired for worker in self.processes)

    def _share_out(self) -> None:
        # Once there have been processes, work that may have killed one stays out of the server.
        in_processes = self._has_started and self.processes
        ready = [w for w in self._workers if w.is_ready] if in_processes else [self._stand_in]
        for worker in self._workers:
            worker.count_time()
        self._waiting.sort(key=lambda job: (job.priority, job.number))
        for job in list(self._waiting):
            if job.apart and self.processes and not in_processes:
                continue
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
                job.end("failed", pack(CutShortError(_LOST)))
            else:
                self._waiting.append(job)
        self._failed_starts += not (worker.is_ready or worker.jobs)
        if self._is_closed or self._in_service >= self._size:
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
                self._end_overdue()
                self._retire_deaf()
                self._share_out()

    def _cancel_unwatched(self) -> None:
        now = time.monotonic()
        for job in [job for job in self._waiting if job.seconds_unwatched > UNWATCHED_SECONDS]:
            self._waiting.remove(job)
            job.end("cancelled")
        for job in (job for worker in self._workers for job in worker.jobs.values()):
            if job.cancelled_at is None and job.seconds_unwatched > UNWATCHED_SECONDS:
                job.cancelled_at = now

    def _end_overdue(self) -> None:
        is_awaited = any(job.priority == Priority.ANSWER for job in self._waiting)
        for worker in self._workers:
            wanted = [job for job in worker.jobs.values() if job.cancelled_at is None]
            timed = [job for job in wanted if job.priority != Priority.STUDY]
            if not (job := max(timed, key=lambda job: job.seconds_worked, default=None)):
                continue
            is_full = sum(each.is_long for each in wanted) >= MOST_AT_ONCE and not worker.is_retired
            if job.seconds_worked > self.most_seconds:
                # Kept like an answer, or every click would set it going again.
                job.end("refused", pack(CutShortError(_TOO_LONG.format(self.most_seconds, ""))))
            elif is_awaited and is_full and job.seconds_worked > CROWDED_SECONDS:
                words = _TOO_LONG.format(CROWDED_SECONDS, " while others wait")
                job.end("failed", pack(CutShortError(words)))
            if job.ending:
                job.cancelled_at = time.monotonic()

    def _retire_deaf(self) -> None:
        """A thread cannot be ended, so its process is, once the other jobs there are done."""
        now = time.monotonic()
        for worker in list(self.processes):
            deaf = [now - (job.cancelled_at or now) > DEAF_SECONDS for job in worker.jobs.values()]
            if all(deaf) and (deaf or worker.is_retired):
                worker.stop()
            elif any(deaf) and not worker.is_retired:
                worker.is_retired = True
                # Retired processes still hold their memory.
                if len(self.processes) < 2 * self._size:
                    self._start_process()


def wanted_workers() -> int:
    """With 0 the server does the work itself."""
    return _setting("HAZARD_LAB_WORKERS", min(usable_cores(), MOST_WORKERS_UNASKED))


def _setting(name: str, usual: int) -> int:
    asked = os.environ.get(name, "").strip()
    if asked and not asked.isdecimal():
        _LOG.warning("%s must be a whole number, so %r is ignored.", name, asked)
    return int(asked) if asked.isdecimal() else usual


_STARTING = Lock()
_pool: Pool | None = None


def the_pool() -> Pool:
    """The app's one pool. The first call starts it, and does not wait for its workers."""
    global _pool
    with _STARTING:
        _pool = _pool or Pool(wanted_workers())
        return _pool
