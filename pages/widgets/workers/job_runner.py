"""The worker's side: it runs each job on a thread, and pauses or cancels as the pool says."""

import pickle
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from threading import Condition
from typing import Any, TypeAlias

from lifetimes_core.errors import DataError
from pages.widgets.workers.job import CutShortError
from pages.widgets.workers.packing import pack, pack_error

# Its kind, and then what that kind needs.
Message: TypeAlias = tuple[Any, ...]
MOST_AT_ONCE = 4
_SECONDS_BETWEEN_REPORTS = 0.25


class _Cancelled(BaseException):
    """Not an Exception, or a ranking would take it for one model's failure and go on."""


class JobRunner:
    def __init__(self, reply: Callable[[Message], None]) -> None:
        self._reply, self._threads = reply, ThreadPoolExecutor(MOST_AT_ONCE)
        self._orders = Condition()
        self._paused: frozenset[int] = frozenset()
        self._cancelled: frozenset[int] = frozenset()

    def receive(self, message: Message) -> None:
        match message:
            case "run", number, packed:
                self._threads.submit(self._run, number, packed)
            case "hold", paused, cancelled:
                with self._orders:
                    self._paused, self._cancelled = paused, cancelled
                    self._orders.notify_all()

    def _run(self, number: int, packed: bytes) -> None:
        next_report = 0.0

        def progress(done: int, total: int) -> None:
            nonlocal next_report
            if time.monotonic() >= next_report:
                next_report = time.monotonic() + _SECONDS_BETWEEN_REPORTS
                self._reply(("progress", number, (int(done), int(total))))
            with self._orders:
                self._orders.wait_for(lambda: number not in self._paused)
                if number in self._cancelled:
                    raise _Cancelled

        try:
            ending, outcome = "done", pack(pickle.loads(packed)(progress))
        except _Cancelled:
            ending, outcome = "cancelled", b""
        except MemoryError:
            ending, outcome = "failed", pack(CutShortError("There is not enough memory for this."))
        except BaseException as error:
            ending = "refused" if isinstance(error, DataError) else "failed"
            outcome = pack_error(error)
        self._reply((ending, number, outcome))
