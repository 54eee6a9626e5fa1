"""The app runs the core on many threads at once."""

import re
import warnings
from concurrent.futures import ThreadPoolExecutor
from threading import Barrier

import diptest
import numpy as np
import pytest

import lifetimes_core as lc
from lifetimes_core.caching import cached_property
from lifetimes_core.samples.dip import dip_test
from tests.support import ROOT


def test_one_instances_cached_property_does_not_wait_for_anothers():
    both_inside = Barrier(2, timeout=20)

    class Report:
        @cached_property
        def text(self):
            return [both_inside.wait()]

    reports = Report(), Report()
    with ThreadPoolExecutor(2) as threads:
        texts = list(threads.map(lambda report: report.text, reports))
    assert sorted(texts) == [[0], [1]]
    assert reports[0].text is texts[0]


def test_nothing_changes_the_warning_filters_that_all_threads_share():
    changes = re.compile(r"catch_warnings|simplefilter|filterwarnings")
    sources = [*ROOT.glob("lifetimes_core/**/*.py"), *ROOT.glob("pages/**/*.py")]
    assert [path for path in sources if changes.search(path.read_text(encoding="utf-8"))] == []


def test_the_dip_test_past_its_table_gives_the_packages_answer_without_its_warning():
    times = np.random.default_rng(1).uniform(1, 2, 150_000)
    with pytest.warns(UserWarning, match="exceeds"):
        expected = diptest.diptest(times)
    with warnings.catch_warnings(action="error"):
        found = dip_test(lc.Sample(times))
    assert 0.01 < found.pvalue < 0.99
    assert (found.statistic, found.pvalue) == pytest.approx(expected, rel=1e-9)
