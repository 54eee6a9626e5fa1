"""Results kept between reruns: for all visitors if the data are bundled, else for one alone."""

from collections import OrderedDict
from collections.abc import Callable, Hashable
from dataclasses import dataclass, field
from threading import Lock
from typing import Any, TypeVar

import streamlit as st

from lifetimes_core.arrays import Progress
from pages.widgets.data_input.chooser import ChosenData
from pages.widgets.shared.frame import progress_bar

Result = TypeVar("Result")
MOST_SHARED, MOST_PER_VISITOR = 400, 48


@dataclass
class _Entry:
    # Held while computing, so that a class that arrives together does the work once.
    lock: Lock = field(default_factory=Lock)
    found: list[Any] = field(default_factory=list)


class Store:
    """Forgets what has gone longest unused."""

    def __init__(self, most: int, data_key: Hashable = None) -> None:
        self.most, self.data_key = most, data_key
        self.entries: OrderedDict[Hashable, _Entry] = OrderedDict()
        self._lock = Lock()

    def entry(self, key: Hashable) -> _Entry:
        with self._lock:
            entry = self.entries.setdefault(key, _Entry())
            self.entries.move_to_end(key)
            if len(self.entries) > self.most:
                self.entries.popitem(last=False)
            return entry


@st.cache_resource(show_spinner=False)
def shared_store() -> Store:
    return Store(MOST_SHARED)


def _store_for(data: ChosenData) -> Store:
    if data.dataset:
        return shared_store()
    # A fit carries its sample's notes into a report, so they count as part of the data.
    own, data_key = st.session_state.get("own_results"), (data.key, data.sample.notes)
    if own is None or own.data_key != data_key:
        own = st.session_state["own_results"] = Store(MOST_PER_VISITOR, data_key)
    return own


def is_remembered(data: ChosenData, key: Hashable) -> bool:
    return bool(_store_for(data).entry((data.key, key)).found)


def remembered(
    data: ChosenData, key: Hashable, doing: str, compute: Callable[[Progress], Result]
) -> Result:
    """The result under `key`, computed with a sign of progress if new. Do not change it."""
    entry, slot = _store_for(data).entry((data.key, key)), st.empty()
    if not entry.found:
        try:
            with slot.container(), st.spinner(doing, show_time=True), entry.lock:
                if not entry.found:
                    with progress_bar("Done") as progress:
                        entry.found.append(compute(progress))
        finally:
            slot.empty()
    return entry.found[0]
