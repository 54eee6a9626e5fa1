"""What the server's process needs doing once, whichever page is opened first."""

import gc
import sys
import time
from contextlib import suppress
from functools import cache
from threading import Thread

import streamlit as st
from starlette.formparsers import MultiPartParser

from pages.widgets.workers.pool import the_pool

_SECONDS_BETWEEN_COLLECTIONS = 60
# macOS refuses more than the second, on some versions, whatever it gives as its hard limit.
_OPEN_FILES = 65_536, 10_240


@cache
def prepare_server() -> None:
    _allow_open_files()
    the_pool()
    # Starlette would pass any upload over 1 MB through a temporary file.
    MultiPartParser.spool_max_size = (st.get_option("server.maxUploadSize") + 1) * 2**20
    Thread(target=_collect_garbage, daemon=True).start()


def _allow_open_files() -> None:
    """Each visit holds three, closed visits are kept a while, and macOS starts with 256."""
    if sys.platform == "win32":
        return
    import resource

    for wanted in _OPEN_FILES:
        soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
        most = wanted if hard == resource.RLIM_INFINITY else min(wanted, hard)
        if 0 <= soft < most:
            with suppress(ValueError, OSError):
                resource.setrlimit(resource.RLIMIT_NOFILE, (most, hard))


def _collect_garbage() -> None:
    """In place of Streamlit's collection after every script, which costs more than most pages."""
    while True:
        time.sleep(_SECONDS_BETWEEN_COLLECTIONS)
        gc.collect()
