"""Results on their way back from a worker, in the stores, and on a page."""

import json
import pickle
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import plotly.graph_objects as go
import pytest
from streamlit.delta_generator import DeltaGenerator
from streamlit.testing.v1 import AppTest

import lifetimes_core as lc
from lifetimes_core.caching import cached_property
from pages.widgets.shared import waiting
from pages.widgets.workers import store as stores
from pages.widgets.workers.job import Job
from pages.widgets.workers.packing import pack, pack_error
from pages.widgets.workers.pool import BusyError, Pool
from pages.widgets.workers.priority import Priority
from pages.widgets.workers.store import Store, keep_within_memory


def ended(ending="done", size=1):
    job = Job(b"", Priority.ANSWER)
    job.end(ending, bytes(size))
    return job


def test_a_figure_arrives_unchanged_and_still_checks_changes():
    figure = go.Figure(go.Scatter(x=np.arange(3.0), y=[1, 4, 9]), {"title": "Squares"})
    arrived = pickle.loads(pack([figure]))[0]
    assert json.loads(arrived.to_json()) == json.loads(figure.to_json())
    assert arrived.update_layout(title="Cubes").layout.title.text == "Cubes"


def test_a_result_is_packed_while_another_visitor_fills_its_cache():
    class Result:
        @cached_property
        def mean(self):
            return 3.0

    class Visitor:
        def __reduce__(self):
            return float, (shared.mean,)

    shared = Result()
    shared.first, shared.second = Visitor(), 2.0
    arrived = pickle.loads(pack([shared, shared]))
    assert arrived[0] is arrived[1]
    assert vars(arrived[0]) == {"first": 3.0, "second": 2.0}


def test_an_error_that_cannot_be_rebuilt_keeps_its_words():
    class Awkward(lc.DataError):
        def __init__(self, first, second):
            super().__init__(f"{first} and {second}")

    arrived = pickle.loads(pack_error(Awkward("this", "that")))
    assert isinstance(arrived, lc.DataError) and str(arrived) == "this and that"


def test_a_class_that_arrives_together_shares_one_job():
    store = Store(10)
    with ThreadPoolExecutor(8) as threads:
        assert len(set(threads.map(lambda _: store.job("key", ended), range(40)))) == 1


@pytest.mark.parametrize(
    ("ending", "kept"), [("done", True), ("refused", True), ("failed", False), ("cancelled", False)]
)
def test_only_answers_are_kept(ending, kept):
    store = Store(10)
    assert (store.job("key", lambda: ended(ending)) is store.job("key", ended)) == kept


def test_sixty_visitors_stay_within_the_allowance_and_the_largest_gives_way(monkeypatch):
    monkeypatch.setattr(stores, "_STORES", type(stores._STORES)())
    monkeypatch.setattr(stores, "MOST_BYTES", 10_000)
    visitors, heavy = [Store(64) for _ in range(60)], Store(64)
    for key in range(5):
        for store in [*visitors, heavy]:
            store.job(key, lambda store=store: ended(size=2000 if store is heavy else 20))
            keep_within_memory()
    assert all(len(store.entries) == 5 for store in visitors)
    assert list(heavy.entries) == [3, 4]


def page():
    import time
    from types import SimpleNamespace

    import streamlit as st

    from pages.widgets.shared.cached import cached

    own = SimpleNamespace(key="same values", dataset=None)
    for data in (None, own):
        st.text(cached(data, "clock", "Working", lambda _: time.perf_counter_ns()))


def shown(app):
    assert not app.run(timeout=60).exception
    return [text.value for text in app.text]


def test_common_results_are_shared_and_a_visitors_own_are_not():
    first, second = AppTest.from_function(page), AppTest.from_function(page)
    (common, own), (others_common, others_own) = shown(first), shown(second)
    assert common == others_common and own != others_own
    assert shown(first) == [common, own]


def test_a_page_says_that_the_server_is_busy_and_then_goes_on(monkeypatch):
    warnings, submit = [], Pool.submit

    def submit_once_warned(*arguments):
        if not warnings:
            raise BusyError
        return submit(*arguments)

    monkeypatch.setattr(Pool, "submit", submit_once_warned)
    monkeypatch.setattr(DeltaGenerator, "warning", lambda _, text, icon: warnings.append(text))
    assert len(shown(AppTest.from_function(page))) == 2
    assert warnings == [waiting.BUSY]
