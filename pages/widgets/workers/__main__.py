"""A worker process. Messages come and go by its standard streams, and it ends when they close."""

import gc
import os
import pickle
import signal
import sys
from contextlib import suppress
from importlib import import_module
from threading import Lock
from typing import BinaryIO

# Streamlit sets the template that figures are built with. The rest is what most jobs will need.
_LOADED_AT_ONCE = ("streamlit", "lifetimes_core._api")


def _private_streams() -> tuple[BinaryIO, BinaryIO]:
    """So that nothing that a job prints can be taken for a message."""
    streams = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    return streams


def serve() -> None:
    # Ctrl-C is for the server, whose end is then ours.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    incoming, outgoing = _private_streams()
    for name in _LOADED_AT_ONCE:
        import_module(name)
    from pages.widgets.workers.job_runner import JobRunner, Message

    # The collector need never look through the libraries again.
    gc.freeze()
    if sys.platform != "win32":
        # Pages and sliders go ahead of any heavy work.
        os.nice(5)
    writing = Lock()

    def reply(message: Message) -> None:
        with writing, suppress(OSError):
            pickle.dump(message, outgoing, pickle.HIGHEST_PROTOCOL)
            outgoing.flush()

    runner = JobRunner(reply)
    reply(("ready",))
    with suppress(EOFError, OSError, pickle.UnpicklingError):
        while True:
            runner.receive(pickle.load(incoming))
    # At once: nobody is left to take the results of jobs under way.
    os._exit(0)


if __name__ == "__main__":
    serve()
