"""Summary statistics, histogram, plotting positions, smoothed hazard and dip test."""

from contextlib import suppress

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from scipy import stats

import lifetimes_core as lc
from lifetimes_core.plots.shape_gallery import TYPICAL
from lifetimes_core.samples.dip import dip_test
from lifetimes_core.samples.histogram import density_histogram
from lifetimes_core.samples.positions import plotting_positions
from lifetimes_core.samples.smoothed_hazard import smoothed_hazard
from lifetimes_core.samples.summary import summarise
from lifetimes_core.samples.survival import estimate_survival, nelson_aalen
from lifetimes_core.samples.ttt import scaled_ttt
from lifetimes_core.samples.ttt_reading import read_ttt
from tests.support import named_sample

WEIBULL = lc.MODELS["weibull"](shape=2, scale=1)


def watched_in_part(distribution, first_entry=0.0):
    """A large sample with both late entry and right censoring."""
    rng = np.random.default_rng(0)
    life = distribution.rvs(200_000, rng)
    entry = first_entry + rng.choice([0, 0.2, 0.5], len(life))
    end = entry + rng.exponential(1.5, len(life))
    seen = life > entry
    return lc.Sample(np.minimum(life, end)[seen], (life <= end)[seen], entry=entry[seen])


def test_summary_with_counts_matches_numpy_and_scipy():
    time, count = np.array([5, 1, 9, 2.5]), [3, 1, 2, 4]
    ours, x = summarise(lc.Sample(time, count=count)), np.repeat(time, count)
    quartiles = [ours.lower_quartile, ours.median, ours.upper_quartile]
    assert_allclose(quartiles, np.quantile(x, [0.25, 0.5, 0.75]))
    assert_allclose(
        [ours.mean, ours.sd, ours.skewness, ours.kurtosis],
        [x.mean(), x.std(ddof=1), stats.skew(x), stats.kurtosis(x, fisher=False)],
    )


def test_a_censored_summary_gives_only_what_is_determined():
    treated = summarise(lc.load_dataset("gehan").sample.groups()["6-MP"])
    assert (treated.median, treated.upper_quartile, treated.mean) == (23, None, None)
    assert "Mean" not in treated.formatted() and "Kaplan-Meier" in treated.notes[0]


def test_a_complete_histogram_is_numpys():
    x = WEIBULL.rvs(300, 1)
    bars = density_histogram(lc.Sample(x))
    assert_allclose(bars.density, np.histogram(x, bars.edges, density=True)[0])


def test_a_censored_histogram_follows_the_true_density():
    bars = density_histogram(watched_in_part(WEIBULL), 15)
    assert_allclose(bars.density * np.diff(bars.edges), np.diff(WEIBULL.cdf(bars.edges)), atol=4e-3)


def test_rounded_times_make_no_comb_and_intervals_are_not_split():
    assert np.ptp(density_histogram(lc.Sample(np.arange(1, 13), count=[9] * 12)).density) < 1e-12
    bars = density_histogram(lc.Sample.from_intervals([0, 2, 3], [2, 3, np.inf], [2, 3, 5]))
    assert_allclose(bars.edges, [0, 2, 3])
    assert_allclose(bars.density, [0.1, 0.3])


def test_positions_are_mid_steps_at_failures_only():
    assert_allclose(plotting_positions(lc.Sample([3, 1, 2, 4])).probability, np.arange(0.5, 4) / 4)
    censored = plotting_positions(lc.Sample([1, 2, 3, 4], [1, 0, 1, 0]))
    assert_allclose([censored.time, censored.probability], [[1, 3], [1 / 8, 7 / 16]])


def test_the_true_model_lies_on_the_diagonal_under_late_entry():
    positions = plotting_positions(watched_in_part(WEIBULL, first_entry=0.6))
    assert_allclose(positions.model_probabilities(WEIBULL), positions.probability, atol=0.01)
    assert_allclose(positions.model_quantiles(WEIBULL)[:-500], positions.time[:-500], rtol=0.02)


HAZARDS = {**TYPICAL, "Gompertz": lc.MODELS["gompertz"](a=0.2, b=1)}


@pytest.mark.parametrize("name", ["C", "I", "D", "ID", "Gompertz"])
def test_the_smoothed_hazard_is_right_up_to_both_ends(name):
    truth = HAZARDS[name]
    sample = watched_in_part(truth)
    curve = smoothed_hazard(sample)
    assert curve.time[0] < truth.ppf(0.03) and curve.time[-1] < sample.time.max()
    assert_allclose(curve.hazard, truth.hazard(curve.time), rtol=0.15)


@pytest.mark.parametrize("name", ["C", "I", "D"])
def test_the_smoothed_hazards_band_covers_the_truth(name):
    truth = HAZARDS[name]
    curves = [smoothed_hazard(lc.Sample(truth.rvs(200, seed))) for seed in range(40)]
    covered = [
        np.abs(np.log(truth.hazard(c.time) / c.hazard)) < np.log(c.high / c.hazard) for c in curves
    ]
    assert 0.9 < np.concatenate(covered).mean() < 0.99


@pytest.mark.parametrize(("name", "published"), [("leukemia", 0.8238), ("epicenter", 0.1507)])
def test_dip_pvalues_are_the_published_ones(name, published):
    assert dip_test(named_sample(name)).pvalue == pytest.approx(published, abs=1e-4)


def test_the_dip_test_tells_two_peaks_from_rounding_and_refuses_censoring():
    x = WEIBULL.rvs(2000, 1)
    assert "mixed population" in dip_test(lc.Sample(np.append(x, x + 4))).text
    assert "rounded" in dip_test(lc.Sample(np.ceil(4 * x))).text
    with pytest.raises(lc.DataError, match="no censoring"):
        dip_test(lc.load_dataset("gehan").sample)


ROW = st.tuples(st.integers(1, 30), st.sampled_from([0, 0, 0, 1, 2]), st.integers(1, 40))


@settings(max_examples=150)
@given(st.lists(ROW, min_size=1, max_size=25), st.booleans(), st.booleans(), st.integers(-9, 9))
def test_any_sample_gets_an_estimate_or_a_reason(rows, intervals, late, power):
    time, kind, count = np.array(rows).T
    upper = np.choose(kind, [time, np.inf, time + 3 * intervals])
    unit = 10.0**power
    entry = time // 2 * (count % 2) * unit if late else None
    sample = lc.Sample.from_intervals(time * unit, upper * unit, count, entry)
    assert summarise(sample).n == count.sum()
    for estimate in (nelson_aalen, smoothed_hazard, scaled_ttt, read_ttt, dip_test):
        with suppress(lc.DataError):
            estimate(sample)
    with suppress(lc.DataError):
        bars, curve = density_histogram(sample), estimate_survival(sample)
        assert bars.density @ np.diff(bars.edges) == pytest.approx(curve.cdf[-1])
        assert (np.diff(plotting_positions(sample).probability, prepend=0, append=1) > 0).all()
