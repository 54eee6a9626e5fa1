"""One piece of work, as the server sees it."""

import pickle
import time
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import count
from threading import Event, Lock
from typing import Any, Literal

from lifetimes_core.errors import DataError
from pages.widgets.workers.priority import Priority

# "refused" is a DataError, which would come again. "failed" is any other, which may not.
Ending = Literal["done", "refused", "failed", "cancelled"]
# Work that has run for this long makes way like a study, whatever it was asked for as.
SHORT_SECONDS = 3.0
_NUMBERS = count()


class CutShortError(DataError):
    """For lack of time or memory, which can befall work that has no fault of its own."""


class Job:
    def __init__(self, packed: bytes, priority: Priority, apart: bool = False) -> None:
        self.number, self.priority, self.apart = next(_NUMBERS), priority, apart
        # The work until it has ended, and then its result or error until that is unpacked.
        self.packed = packed
        self.size = 0
        self.progress: tuple[int, int] | None = None
        self.seconds_worked, self.workers_lost = 0.0, 0
        self.cancelled_at: float | None = None
        self.ending: Ending | None = None
        self.ended = Event()
        self._watchers, self._watched_until = 0, time.monotonic()
        self._result: Any = None
        self._lock = Lock()

    @property
    def is_long(self) -> bool:
        return self.seconds_worked >= SHORT_SECONDS

    @property
    def rank(self) -> Priority:
        return Priority.STUDY if self.is_long else self.priority

    @property
    def is_answered(self) -> bool:
        return self.ending in ("done", "refused")

    @property
    def seconds_unwatched(self) -> float:
        return 0.0 if self._watchers else time.monotonic() - self._watched_until

    @contextmanager
    def watched(self) -> Iterator[None]:
        """Whoever waits for the job does so inside this, or the pool will cancel it."""
        with self._lock:
            self._watchers += 1
        try:
            yield
        finally:
            with self._lock:
                self._watched_until = time.monotonic()
                self._watchers -= 1

    def end(self, ending: Ending, packed: bytes = b"") -> None:
        """Only the first ending counts: a job that is out of time ends before its work does."""
        if self.ending is None:
            self.packed, self.size, self.ending = packed, len(packed), ending
            self.ended.set()

    def result(self) -> Any:
        """Of a job that has ended and was not cancelled. Every caller gets the same object."""
        if self.ending != "done":
            # A fresh error each time: a raised one would keep its callers' data alive.
            raise pickle.loads(self.packed)
        with self._lock:
            if self.packed:
                self._result, self.packed = pickle.loads(self.packed), b""
        return self._result
