"""What the server's process needs doing once, whichever page is opened first."""

import gc
import time
from functools import cache
from threading import Thread

import streamlit as st
from starlette.formparsers import MultiPartParser

from pages.widgets.workers.pool import the_pool

_SECONDS_BETWEEN_COLLECTIONS = 60


@cache
def prepare_server() -> None:
    the_pool()
    # Starlette would pass any upload over 1 MB through a temporary file.
    MultiPartParser.spool_max_size = (st.get_option("server.maxUploadSize") + 1) * 2**20
    Thread(target=_collect_garbage, daemon=True).start()


def _collect_garbage() -> None:
    """In place of Streamlit's collection after every script, which costs more than most pages."""
    while True:
        time.sleep(_SECONDS_BETWEEN_COLLECTIONS)
        gc.collect()
