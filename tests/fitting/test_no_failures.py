import numpy as np
import pytest
from scipy import stats

import lifetimes_core as lc
from lifetimes_core.fitting.no_failures import demonstration_time, demonstration_units
from tests.support import TESTS

SAMPLE = lc.read_sample(TESTS / "hard_cases" / "no_failures.csv")


def test_the_bounds_are_the_known_ones():
    bound = lc.zero_failure_bound(SAMPLE, shape=2, level=0.95)
    assert (bound.params["scale"], bound.ppf(0.1)) == pytest.approx((1979.2, 642.4), abs=0.05)


@pytest.mark.parametrize("shape", [0.3, 1, 4, 200])
def test_at_the_bound_no_failure_is_just_as_unlikely_as_the_level_says(shape):
    sample = lc.Sample([800, 1200], [0, 0], [3, 4], entry=[500, 0])
    d = lc.zero_failure_bound(sample, shape, 0.9)
    assert np.exp((d.logsf(sample.time) - d.logsf(sample.entry)) @ sample.count) == pytest.approx(
        0.1
    )


def test_failures_or_a_bad_shape_are_refused():
    with pytest.raises(lc.DataError, match="without failures"):
        lc.zero_failure_bound(lc.Sample([3, 4], [1, 0]))
    with pytest.raises(lc.DataError, match="shape must be greater than 0"):
        lc.zero_failure_bound(SAMPLE, 0)


def test_the_success_run_needs_the_textbook_numbers():
    plans = [(0.1, 0.9, 0), (0.05, 0.95, 0), (0.1, 0.9, 1)]
    assert [demonstration_units(5, 5, 2, *plan) for plan in plans] == [22, 59, 38]


@pytest.mark.parametrize("failures", [0, 2])
def test_a_design_that_just_misses_the_life_passes_one_test_in_twenty(failures):
    duration = demonstration_time(1000, 12, 1.7, failures=failures)
    chance = 1 - 0.9 ** ((duration / 1000) ** 1.7)
    assert stats.binom.cdf(failures, 12, chance) == pytest.approx(0.05)
    assert demonstration_units(1000, duration, 1.7, failures=failures) == 12
    assert demonstration_units(1000, 0.999 * duration, 1.7, failures=failures) == 13
