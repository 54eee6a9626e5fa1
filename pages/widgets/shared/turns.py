"""Long computations take turns. Run all at once, a class's would fight over the interpreter, take
twice as long in all, and all finish last."""

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from threading import RLock

_LONGEST_TURN_SECONDS = 3.0
# After this long a computation goes ahead anyway, so none can hold up the rest for good.
_LONGEST_WAIT_SECONDS = 30.0
_FLOOR = RLock()


@contextmanager
def taking_turns() -> Iterator[Callable[[], None]]:
    """Gives a function to call between pieces of work. It returns when it is this caller's turn."""
    holding, until = False, 0.0

    def wait() -> None:
        nonlocal holding, until
        if time.monotonic() < until:
            return
        if holding:
            _FLOOR.release()
            time.sleep(0.005)  # lets a waiting thread in
        holding = _FLOOR.acquire(timeout=_LONGEST_WAIT_SECONDS)
        until = time.monotonic() + (_LONGEST_TURN_SECONDS if holding else _LONGEST_WAIT_SECONDS)

    try:
        yield wait
    finally:
        if holding:
            _FLOOR.release()
