"""The claims in the lessons' fixed words. Those that follow a slider are in test_sentences.py."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.integrate import cumulative_trapezoid

import lifetimes_core as lc
from lifetimes_core.plots.lessons import (
    bathtub,
    best_of_many,
    censoring,
    cohort,
    lookalikes,
    memory,
    mixture,
    stretching,
)
from lifetimes_core.plots.lessons.ttt_game import draw_mystery
from lifetimes_core.plots.shape_gallery import J_EXAMPLES, TYPICAL
from lifetimes_core.samples.datasets import load_life_table
from lifetimes_core.samples.ttt import model_ttt


def test_the_cohorts_counts_agree_with_its_curves():
    middle, late = cohort.cohort_at(30), cohort.cohort_at(60)
    for view in (middle, late):
        assert view.failing == pytest.approx(view.density * cohort.UNITS, abs=1)
        assert view.failing == pytest.approx(view.hazard * view.working, abs=1)
    assert late.failing < middle.failing and 2.7 < late.hazard / middle.hazard < 3


def test_only_a_constant_hazard_forgets_its_age():
    assert_allclose(list(memory.outlook_at(0).years_left.values()), memory.MEAN_LIFE)
    left = memory.outlook_at(8).years_left
    assert left["I"] < left["C"] == pytest.approx(memory.MEAN_LIFE) and left["D"] > left["C"]


def test_the_lookalikes_share_two_moments_and_part_in_the_tail():
    models = lookalikes.lookalikes().values()
    assert_allclose([[d.mean(), d.std()] for d in models], [[10, 5]] * 3)
    assert [d.hazard_shape().pattern for d in models] == ["I", "I", "ID"]
    assert np.ptp([d.cdf(12) for d in models]) < 0.06
    late = lookalikes.lookalikes_until(30).hazards
    assert late["Weibull"] > 2 * late["Lognormal"]


def test_the_causes_shares_match_a_simulated_race():
    rng, size = np.random.default_rng(0), 200_000
    defects = (rng.exponential(size=size) / -np.log(0.85)) ** 2
    first = np.argmin([defects, rng.exponential(1 / 0.03, size), 12 * rng.weibull(5, size)], axis=0)
    view = bathtub.competing_causes(0.15)
    assert_allclose(list(view.shares.values()), np.bincount(first) / size, atol=0.004)
    assert 2 < view.safest_age < 6


def test_replacing_every_machine_at_age_one_raises_the_rate_of_breakdowns():
    total = bathtub.competing_causes(0.15).figure.data[-1]
    survival = np.exp(-cumulative_trapezoid(total.y, total.x, initial=0))
    # Failures over time in service, if machines are kept until each age.
    rate = (1 - survival[1:]) / cumulative_trapezoid(survival, total.x)
    assert np.interp(1, total.x[1:], rate) > 1.2 * rate[-1]


def test_mortality_is_as_the_lesson_describes():
    for chance in load_life_table().probability.values():
        assert 8 <= chance.argmin() <= 11
        assert 7 < (90 - 45) / np.log2(chance[90] / chance[45]) < 9


def test_the_mixed_hazard_is_the_mixture_models():
    model = lc.MODELS["weibull_mixture"](weight=0.3, shape1=1, scale1=1, shape2=1, scale2=10)
    view = mixture.mixed_population(0.3)
    assert_allclose([view.first_hazard, view.later_hazard], model.hazard([0, mixture.LATER]))


def test_ignoring_censoring_shortens_life_until_the_study_is_long():
    truth = censoring.TRUTH.median()
    proper, *ignoring = censoring.study_of_length(8).medians.values()
    assert proper == pytest.approx(truth, rel=0.1) and max(ignoring) < 0.7 * truth
    assert_allclose(list(censoring.study_of_length(40).medians.values()), truth, rtol=0.1)


def test_halving_a_hazard_doubles_life_only_if_it_is_constant():
    def gain(life):
        return life.isf(0.25) / life.median()

    assert gain(stretching.UNTREATED["A Weibull"]) == pytest.approx(1.6, abs=0.02)
    falling, constant, rising = (gain(TYPICAL[pattern]) for pattern in "DCI")
    assert falling > constant == pytest.approx(2) and rising < 2


def test_the_best_of_eight_misses_one_time_in_four_and_the_average_one_in_twenty():
    lifetimes = best_of_many.TRUTH.rvs((1500, best_of_many.SIZE), 0)
    answers, truth = best_of_many.answers_to(lifetimes), best_of_many.TRUTH.ppf(0.01)

    def misses(answers):
        low, high = answers.intervals()
        return 1 - np.mean((low <= truth) & (truth <= high))

    assert 0.035 < misses(answers.of_first(1)) < 0.07
    assert 0.22 < misses(answers.of_best()) < 0.29
    assert 0.035 < misses(answers) < 0.07


def test_the_batch_of_answers_is_what_single_fits_give():
    lifetimes = best_of_many.TRUTH.rvs((2, best_of_many.SIZE), 3)
    answers = best_of_many.answers_to(lifetimes)
    for row, name in enumerate(best_of_many.CANDIDATES):
        fit = lc.fit(lifetimes[1], name)
        life, lower, upper = np.log(fit.uncertainty("wald").life(0.01))
        expected = [life, (upper - lower) / (2 * 1.959964), fit.loglik]
        assert_allclose([values[row, 1] for values in answers], expected, rtol=2e-3, atol=1e-3)


def test_the_game_deals_every_shape_and_keeps_it_when_the_size_changes():
    dealt = [draw_mystery(10, seed).pattern for seed in range(40)]
    assert set(dealt) == set(TYPICAL)
    assert dealt == [draw_mystery(50, seed).pattern for seed in range(40)]


@pytest.mark.parametrize(
    ("pattern", "sides"),
    {"C": [0, 0], "I": [1, 1], "D": [-1, -1], "DI": [-1, 1], "ID": [1, -1]}.items(),
)
def test_each_typical_hazard_has_its_shape_and_signature(pattern, sides):
    assert TYPICAL[pattern].hazard_shape().visible_pattern == pattern
    share, ttt = model_ttt(TYPICAL[pattern])
    assert np.sign(np.round(np.interp([0.1, 0.95], share, ttt - share), 3)).tolist() == sides


@pytest.mark.parametrize("pattern", J_EXAMPLES)
def test_the_j_shapes_are_monotone_and_convex(pattern):
    for example in J_EXAMPLES[pattern]:
        assert example.hazard_shape().pattern == pattern
        hazard = example.hazard(np.linspace(*example.ppf([0.01, 0.99]), 30))
        assert (np.diff(hazard, 2) > 0).all()
