"""A drawn hazard passes every model's conformance tests, which are imported here to run again."""

import pickle

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import integrate

import lifetimes_core as lc
from lifetimes_core.distributions.drawn import drawn_distribution
from tests.distributions.test_conformance import *  # noqa: F403

HEIGHTS = {
    "bathtub": [0.6, 0.1, 0.1, 0.7],
    "level": [0.25, 0.25],
    "hump": [0.002, 0.3, 0.5, 0.3, 0.1, 0.05],
    "scribble": np.random.default_rng(0).uniform(0.05, 0.8, 21),
}


@pytest.fixture(params=HEIGHTS)
def model(request):
    return drawn_distribution(HEIGHTS[request.param]).model


def test_density_integrates_to_the_share_that_ever_fails(model):
    """In place of the general test, whose panels would straddle the joins between cubics."""
    d, joins = model(scale=1), np.linspace(0, 10, len(model.law.parts) + 1)
    drawn = integrate.quad(d.pdf, 0, 10, points=joins, limit=200)[0]
    assert_allclose(drawn + integrate.quad(d.pdf, 10, np.inf)[0], 1, atol=1e-9)


def test_a_straight_line_is_the_linear_hazard_and_then_level():
    d, age = drawn_distribution([0.1, 0.3, 0.5], last_age=8), np.array([0, 1e-9, 3, 8])
    assert_allclose(d.hazard(age), 0.1 + 0.05 * age)
    assert_allclose(d.cumhazard(age), 0.1 * age + 0.025 * age**2)
    assert_allclose(d.cumhazard(12), 2.4 + 4 * 0.5)


@pytest.mark.parametrize("heights", [*HEIGHTS.values(), [0.8, 0.002] * 10, [0.002] * 20 + [0.8]])
def test_measures_and_quantiles_cope_with_any_drawing(heights):
    d, knots = drawn_distribution(heights), np.linspace(0, 10, len(heights))
    assert_allclose(d.hazard(knots), heights)
    lived = integrate.quad(d.sf, 0, 10, points=knots, limit=200)[0]
    assert_allclose(d.mean(), lived + d.sf(10) / heights[-1], rtol=1e-7)
    assert_allclose(d.scaled_ttt(d.cdf(10)), lived / d.mean(), rtol=1e-6)
    shares = np.linspace(0.001, 0.999, 500)
    assert_allclose(d.cdf(d.ppf(shares)), shares, rtol=1e-8)


def test_the_classifier_finds_every_turn_and_no_other():
    for heights in HEIGHTS.values():
        signs = [sign for sign in np.sign(np.diff(heights)) if sign]
        turns = np.count_nonzero(np.diff(signs))
        assert len(drawn_distribution(heights).hazard_shape().turning_points) == turns


def test_it_travels_and_can_be_fitted():
    d = pickle.loads(pickle.dumps(drawn_distribution(HEIGHTS["bathtub"])))
    assert lc.fit(3 * d.rvs(2000, 1), d.model).params["scale"] == pytest.approx(3, rel=0.05)


@pytest.mark.parametrize(
    ("heights", "last_age", "cause"),
    [
        ([0.1, 0], 10, "height must be greater than 0, not 0"),
        ([0.1, np.nan], 10, "not nan"),
        ([0.1], 10, "two heights or more"),
        ([[0.1, 0.2]] * 2, 10, "two heights or more"),
        ([0.1, 0.2], -1, "last age must be greater than 0"),
    ],
)
def test_bad_input_is_named(heights, last_age, cause):
    with pytest.raises(lc.DataError, match=cause):
        drawn_distribution(heights, last_age)
