import json

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import stats
from scipy.optimize import isotonic_regression

import lifetimes_core as lc
from lifetimes_core.samples.logrank import logrank_test
from lifetimes_core.samples.survival import estimate_survival, kaplan_meier, nelson_aalen, turnbull
from tests.support import TESTS

PEERS = json.loads((TESTS / "reference" / "nonparametric.json").read_text())
LATE = lc.Sample(PEERS["time"], PEERS["event"], entry=PEERS["entry"])
GEHAN = lc.load_dataset("gehan").sample


def for_scipy(sample):
    times, running = (np.repeat(v, sample.count) for v in (sample.time, sample.is_right_censored))
    return stats.CensoredData.right_censored(times, running)


def test_kaplan_meier_with_counts_matches_scipy():
    rng = np.random.default_rng(1)
    time = np.ceil(rng.exponential(20, 80))
    sample = lc.Sample(time, (rng.random(80) < 0.7) & (time < 50), rng.integers(1, 5, 80))
    ours, theirs = kaplan_meier(sample, 0.9), stats.ecdf(for_scipy(sample)).sf
    assert_allclose(ours.survival, theirs.evaluate(ours.time))
    band = theirs.confidence_interval(0.9, method="log-log")
    assert_allclose(ours.low, band.low.evaluate(ours.time))
    assert_allclose(ours.high, band.high.evaluate(ours.time))


def test_late_entry_matches_lifelines():
    curve = kaplan_meier(LATE)
    alive = curve.survival > 0
    assert_allclose(curve.survival, PEERS["survival"])
    assert_allclose(curve.low, PEERS["low"])
    assert_allclose(curve.high[alive], np.array(PEERS["high"])[alive])
    assert_allclose(nelson_aalen(LATE).cumhazard, PEERS["cumhazard"])


def test_bands_cover_the_truth():
    rng, covered = np.random.default_rng(2), []
    for _ in range(400):
        life, end = rng.exponential(1, 80), rng.exponential(2, 80)
        sample = lc.Sample(np.minimum(life, end), life <= end)
        curve, total = kaplan_meier(sample), nelson_aalen(sample)
        i = np.searchsorted(curve.time, 0.7) - 1
        covered.append(
            [curve.low[i] < np.exp(-0.7) < curve.high[i], total.low[i] < 0.7 < total.high[i]]
        )
    assert_allclose(np.mean(covered, axis=0), 0.95, atol=0.03)


def test_the_curve_says_nothing_beyond_the_data():
    curve = kaplan_meier(lc.Sample([1, 2, 3, 4], [1, 1, 0, 0]))
    assert_allclose(curve.at([0.5, 1, 4, 5]), [1, 0.75, 0.5, np.nan])
    assert_allclose(curve.quantile([0.25, 0.5, 0.6]), [1.5, 3, np.nan])
    assert kaplan_meier(lc.Sample([1, 2])).at(9) == 0


def test_late_entry_is_noted_or_refused():
    notes = " ".join(kaplan_meier(lc.Sample([3, 4, 9], [1, 0, 1], entry=[2, 2, 6])).notes)
    assert "before age 2" in notes and "between ages 4 and 6" in notes
    for estimate in (kaplan_meier, turnbull):
        with pytest.raises(lc.DataError, match="past age 2"):
            estimate(lc.Sample([2, 8, 9], entry=[0, 5, 5]))


@pytest.mark.parametrize("sample", [GEHAN, LATE, lc.Sample([3]), lc.Sample([3, 4], [0, 0])])
def test_turnbull_is_kaplan_meier_when_times_are_exact(sample):
    ours, expected = turnbull(sample), kaplan_meier(sample)
    assert_allclose(ours.time, expected.time)
    assert_allclose(ours.survival, expected.survival, atol=1e-8)
    assert ours.last_seen == expected.last_seen


def test_turnbull_with_late_entry_matches_surpyval():
    upper = [end or np.inf for end in PEERS["upper"]]
    sample = lc.Sample.from_intervals(PEERS["lower"], upper, entry=PEERS["interval_entry"])
    curve = estimate_survival(sample)
    assert curve.method == "Turnbull"
    assert_allclose(curve.at(PEERS["turnbull_at"]), PEERS["turnbull"], atol=1e-6)


def test_turnbull_on_single_inspections_is_the_isotonic_regression():
    rng = np.random.default_rng(3)
    visit = np.sort(rng.uniform(0, 2, 3000))
    failed = rng.exponential(1, 3000) < visit
    sample = lc.Sample.from_intervals(np.where(failed, 0, visit), np.where(failed, visit, np.inf))
    assert_allclose(1 - turnbull(sample).at(visit), isotonic_regression(failed).x, atol=1e-6)


@pytest.mark.parametrize("seed", range(8))
def test_no_shift_of_mass_improves_turnbulls_likelihood(seed):
    rng = np.random.default_rng(seed)
    lower = np.floor(rng.exponential(8, 120))
    upper = lower + rng.choice([0, 1, 4, 15, np.inf], 120) + (lower == 0)
    sample = lc.Sample.from_intervals(lower, upper, rng.integers(1, 4, 120))
    curve, ages = turnbull(sample), np.arange(0.5, 200, 0.5)
    holds = (lower[:, None] < ages) & (ages <= upper[:, None]) | (ages == upper[:, None])
    mass = np.bincount(np.searchsorted(ages, curve.time), curve.drops, len(ages))
    mass[-1] += curve.survival[-1]
    assert (sample.count / (holds @ mass) @ holds).max() / sample.n < 1 + 1e-6


@pytest.mark.parametrize("estimate", [kaplan_meier, nelson_aalen, logrank_test])
def test_intervals_are_never_taken_for_failure_times(estimate):
    with pytest.raises(lc.DataError, match="within an interval"):
        estimate(lc.Sample.from_intervals([0, 1, 2], [1, 3, 2], group=list("aab")))


def test_logrank_matches_scipy_for_two_groups_and_lifelines_for_three():
    ours, theirs = logrank_test(GEHAN), stats.logrank(*map(for_scipy, GEHAN.groups().values()))
    assert_allclose([ours.statistic, ours.pvalue], [theirs.statistic**2, theirs.pvalue])
    three = logrank_test(lc.Sample(PEERS["time"], PEERS["event"], group=PEERS["group"]))
    assert_allclose(
        [three.statistic, stats.chi2.sf(three.statistic, three.df)], PEERS["logrank_without_entry"]
    )
    assert three.df == 2


def test_logrank_is_unchanged_by_splitting_a_life_into_two_spells():
    halves = lc.Sample(
        np.append(GEHAN.time / 2, GEHAN.time),
        np.append(0 * GEHAN.event, GEHAN.event),
        entry=np.append(0 * GEHAN.time, GEHAN.time / 2),
        group=np.tile(GEHAN.group, 2),
    )
    assert_allclose(logrank_test(halves).statistic, logrank_test(GEHAN).statistic)


def test_logrank_needs_groups_that_meet():
    with pytest.raises(lc.DataError, match="2 to 200 groups"):
        logrank_test({"only": GEHAN})
    for event in ([0, 1], [0, 0]):
        with pytest.raises(lc.DataError, match="two groups have units at risk"):
            logrank_test(lc.Sample([1, 5], event, group=["a", "b"]))
