"""Jobs and their results by key, within one allowance of memory for the whole server."""

from collections import OrderedDict
from collections.abc import Callable, Hashable
from threading import Lock
from weakref import WeakSet

from pages.widgets.workers.job import Job

# Over all stores together, counted by the results' packed size.
MOST_BYTES = 400_000_000
_LOCK = Lock()
_STORES: "WeakSet[Store]" = WeakSet()


class Store:
    """Forgets what has gone longest unused."""

    def __init__(self, most: int, data_key: Hashable = None) -> None:
        self.most, self.data_key = most, data_key
        self.entries: OrderedDict[Hashable, Job] = OrderedDict()
        # Held while a job is started, so that a class that arrives together does the work once.
        self._starting = Lock()
        with _LOCK:
            _STORES.add(self)

    def find(self, key: Hashable) -> Job | None:
        with _LOCK:
            if key in self.entries:
                self.entries.move_to_end(key)
            return self.entries.get(key)

    def job(self, key: Hashable, start: Callable[[], Job]) -> Job:
        """The job under `key`, started if there is none or the last came to nothing."""
        with self._starting:
            job = self.find(key)
            if job is None or job.ending in ("failed", "cancelled"):
                job = start()
                with _LOCK:
                    self.entries[key] = job
                    if len(self.entries) > self.most:
                        self.entries.popitem(last=False)
            return job


def keep_within_memory() -> None:
    """The store that holds most gives way, so one visitor's large file costs nobody else."""
    with _LOCK:
        sizes = {store: sum(job.size for job in store.entries.values()) for store in _STORES}
        while sum(sizes.values()) > MOST_BYTES:
            largest = max(sizes, key=sizes.__getitem__)
            oldest = next(key for key, job in largest.entries.items() if job.size)
            del largest.entries[oldest]
            sizes[largest] = sum(job.size for job in largest.entries.values())
