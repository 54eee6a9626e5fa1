"""The server's side of a worker: the jobs that it holds, and the line to it."""

import os
import pickle
import subprocess
import sys
import time
from collections.abc import Callable
from contextlib import suppress
from queue import SimpleQueue
from threading import Thread

from lifetimes_core.resources import APP_FOLDER
from pages.widgets.workers.job import Job
from pages.widgets.workers.job_runner import MOST_AT_ONCE, JobRunner, Message

Listener = Callable[["Worker", Message], None]
_ONE_THREAD = dict.fromkeys(["OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"], "1")


class Worker:
    """Only its most urgent jobs go on. The others pause at their next report of progress."""

    def __init__(self, send: Callable[[Message], None]) -> None:
        self.jobs: dict[int, Job] = {}
        self.is_ready = False
        # It takes no more jobs, and is ended once those that are still wanted are done.
        self.is_retired = False
        self._send, self._counted_until = send, time.monotonic()
        self._paused: frozenset[int] = frozenset()
        self._cancelled: frozenset[int] = frozenset()

    def has_room_for(self, job: Job) -> bool:
        held = self.jobs.values()
        return (
            not self.is_retired
            # Less urgent work always leaves a place for more urgent work.
            and len(held) < MOST_AT_ONCE - job.priority
            and all(other.is_long or other.priority > job.priority for other in held)
            # Of two jobs that lost a worker together, one may be the cause.
            and not (job.workers_lost and any(other.workers_lost for other in held))
        )

    def take(self, job: Job) -> None:
        self.jobs[job.number] = job
        self._send(("run", job.number, job.packed))

    def count_time(self) -> None:
        now = time.monotonic()
        for number in self.jobs.keys() - self._paused:
            self.jobs[number].seconds_worked += now - self._counted_until
        self._counted_until = now

    def give_orders(self) -> None:
        ranks = {n: job.rank for n, job in self.jobs.items() if job.cancelled_at is None}
        paused = frozenset(n for n, rank in ranks.items() if rank > min(ranks.values()))
        cancelled = frozenset(self.jobs.keys() - ranks.keys())
        if (paused, cancelled) != (self._paused, self._cancelled):
            self._paused, self._cancelled = paused, cancelled
            self._send(("hold", paused, cancelled))


class ThreadWorker(Worker):
    """Inside the server, for as long as there is no process to work in."""

    def __init__(self, listener: Listener) -> None:
        super().__init__(JobRunner(lambda message: listener(self, message)).receive)


class ProcessWorker(Worker):
    """A fresh interpreter, on every platform.

    `multiprocessing` would begin by running `__main__`, which under Streamlit is whichever page
    ran last. Its pools also fail every job when one worker dies, and cannot stop a running one.
    """

    def __init__(self, listener: Listener) -> None:
        self._outbox: SimpleQueue[Message | None] = SimpleQueue()
        super().__init__(self._outbox.put)
        paths = os.pathsep.join([str(APP_FOLDER), *filter(None, sys.path)])
        self.process = subprocess.Popen(
            [sys.executable, "-P", "-m", __package__],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env=os.environ | _ONE_THREAD | {"PYTHONPATH": paths},
            creationflags=getattr(subprocess, "BELOW_NORMAL_PRIORITY_CLASS", 0),
        )
        Thread(target=self._write, daemon=True).start()
        Thread(target=self._read, args=(listener,), daemon=True).start()

    def stop(self) -> None:
        self.is_ready = False
        self.process.kill()

    def _write(self) -> None:
        assert self.process.stdin
        with suppress(OSError), self.process.stdin as pipe:
            while message := self._outbox.get():
                pickle.dump(message, pipe, pickle.HIGHEST_PROTOCOL)
                pipe.flush()
                del message

    def _read(self, listener: Listener) -> None:
        assert self.process.stdout
        try:
            with suppress(EOFError, OSError, pickle.UnpicklingError), self.process.stdout as pipe:
                while True:
                    listener(self, pickle.load(pipe))
        finally:
            self._outbox.put(None)
            self.process.kill()
            self.process.wait()
            listener(self, ("ended",))
