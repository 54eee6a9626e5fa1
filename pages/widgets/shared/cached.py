"""Results kept between reruns: for all visitors if the data are bundled, else for one alone."""

from collections.abc import Callable, Hashable
from functools import partial
from typing import Protocol

import streamlit as st

from lifetimes_core.arrays import Progress
from pages.widgets.shared.waiting import Result, result_in, wait_in
from pages.widgets.workers.pool import the_pool
from pages.widgets.workers.priority import Priority
from pages.widgets.workers.store import Store, keep_within_memory

MOST_SHARED, MOST_PER_VISITOR = 1000, 64


class Data(Protocol):
    @property
    def key(self) -> str:
        """Changes whenever the values do."""

    @property
    def dataset(self) -> str | None:
        """None for a visitor's own data."""


@st.cache_resource(show_spinner=False)
def shared_store() -> Store:
    return Store(MOST_SHARED)


def _place(data: Data | None, key: Hashable) -> tuple[Store, Hashable]:
    if data is None or data.dataset:
        return shared_store(), (data.key if data else None, key)
    # A fit carries its sample's notes into a report, so they count as part of the data.
    data_key = data.key, data.sample.notes if hasattr(data, "sample") else None
    own = st.session_state.get("own_results")
    if own is None or own.data_key != data_key:
        own = st.session_state["own_results"] = Store(MOST_PER_VISITOR, data_key)
    return own, (data.key, key)


def is_cached(data: Data | None, key: Hashable) -> bool:
    store, place = _place(data, key)
    job = store.find(place)
    return job is not None and job.is_answered


def cached(
    data: Data | None,
    key: Hashable,
    doing: str,
    compute: Callable[[Progress], Result],
    priority: Priority = Priority.ANSWER,
) -> Result:
    """The result under `key`, computed by a worker if it is new. Do not change it.

    `compute` travels to another process with all that it refers to, and must not use Streamlit.
    With no `data`, the result is the same for every visitor.
    """
    (store, place), slot = _place(data, key), st.empty()
    job = store.find(place)
    if job is None or not job.is_answered:
        # What a visitor brings, as data or as a model's name, can take any time.
        apart = store is not shared_store() or "model" in st.query_params
        start = partial(the_pool().submit, compute, priority, apart)
        job = wait_in(slot, doing, lambda: store.job(place, start))
        keep_within_memory()
    return result_in(slot, job)
