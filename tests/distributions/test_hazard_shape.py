from itertools import groupby

import mpmath
import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import lifetimes_core as lc
from tests.support import reference_rows

# The table has DIDI for these two. The test below shows that they have one turn, not three.
DISPUTED = [
    {"a": 0.106, "b": 5.87, "lam": 0.519, "alpha": 6.89},
    {"a": 0.103, "b": 4.68, "lam": 3.39, "alpha": 4.57},
]
POWERS = np.array([0.1, 0.5, 0.999, 1, 1.001, 2, 30])
SCALES = np.array([[1e-9], [1], [27_000], [1e9]])


def shape_of(name, **params):
    return lc.MODELS[name](**params).hazard_shape()


def test_reference_shapes():
    rows = [row for row in reference_rows("hazard_shapes") if row.params not in DISPUTED]
    assert len(rows) == 223
    assert [row for row in rows if shape_of(row.model, **row.params).pattern != row.pattern] == []


@pytest.mark.parametrize("params", DISPUTED)
def test_disputed_rows_against_arbitrary_precision(params):
    d = lc.MODELS["bge"](**params)
    times = np.concatenate(
        [d.ppf(np.geomspace(1e-100, 1e-4, 40)), np.geomspace(d.ppf(2e-4), d.isf(1e-40), 600)]
    )
    with mpmath.workdps(80):
        a, b, lam, alpha = map(mpmath.mpf, params.values())

        def hazard(x):
            e = -mpmath.expm1(-lam * x)
            g = e**alpha
            tail = mpmath.betainc(a, b, g, 1) if g < 0.5 else mpmath.betainc(b, a, 0, 1 - g)
            return alpha * lam * (1 - e) * g**a / e * (1 - g) ** (b - 1) / tail

        steps = np.diff([hazard(mpmath.mpf(x)) for x in times])
    exact = "".join(letter for letter, _ in groupby("I" if step > 0 else "D" for step in steps))
    assert d.hazard_shape().pattern == exact == "DI"


@pytest.mark.parametrize("name", ["weibull", "gamma"])
def test_a_shape_of_one_divides_falling_from_rising_in_any_unit(name):
    pattern = shape_of(name, shape=POWERS, scale=SCALES).pattern
    assert_array_equal(pattern, [list("DDDCIII")] * 4)


def test_the_loglogistic_peaks_where_its_formula_says():
    shape = shape_of("loglogistic", shape=POWERS, scale=3)
    assert shape.pattern.tolist() == ["D"] * 4 + ["ID"] * 3
    k = POWERS[4:]
    assert_allclose(shape.turning_points[4:, 0], 3 * (k - 1) ** (1 / k), rtol=1e-5)
    assert_allclose(shape.shares_failed[4:, 0], (k - 1) / k, rtol=1e-5)
    assert np.isnan(shape.turning_points[:4]).all()


def test_the_four_regions_of_the_exponentiated_weibull():
    k, product = np.meshgrid([0.3, 0.6, 0.9, 1.1, 2, 6], [0.2, 0.5, 0.9, 1.1, 2, 5])
    expected = np.where(k > 1, np.where(product > 1, "I", "DI"), np.where(product > 1, "ID", "D"))
    shape = shape_of("exponentiated_weibull", alpha=product / k, shape=k, scale=2)
    assert_array_equal(shape.pattern, expected)


def test_a_bathtub_turns_where_its_two_causes_balance():
    shape = shape_of("additive_weibull", shape1=0.5, scale1=1, shape2=3, scale2=1)
    assert shape.name == "bathtub"
    assert_allclose(shape.turning_points, [(0.25 / 6) ** 0.4], rtol=1e-6)
    assert (shape.at_zero, shape.at_infinity, shape.note) == (np.inf, np.inf, "")


def test_limits():
    shape = shape_of("lindley", lam=2)
    assert_allclose([shape.at_zero, shape.at_infinity], [4 / 3, 2])
    shape = shape_of("lognormal", mu=0, sigma=1)
    assert (shape.at_zero, shape.at_infinity) == (0, 0)


@pytest.mark.parametrize(
    ("name", "params"),
    [
        ("beta_exponential", {"a": 1, "b": POWERS, "lam": SCALES}),
        ("bge", {"a": 1 / POWERS, "b": 1, "lam": SCALES, "alpha": POWERS}),
        ("hee", {"alpha": POWERS, "lam": SCALES, "theta": 1}),
        ("ole", {"alpha": POWERS, "beta": 1, "lam": SCALES}),
        ("moape", {"alpha": 1, "lam": SCALES, "theta": 1}),
        ("generalized_gamma", {"mu": np.log(SCALES), "sigma": 1, "q": 1}),
        (
            "weibull_mixture",
            {"weight": 0.3, "shape1": 1, "scale1": SCALES, "shape2": 1, "scale2": SCALES},
        ),
    ],
)
def test_rounding_makes_no_turn_in_a_disguised_exponential(name, params):
    assert set(shape_of(name, **params).pattern.flat) == {"C"}


def test_rounding_makes_no_turn_where_a_hazard_levels_off():
    rng = np.random.default_rng(1)
    a, b, lam = np.exp(rng.uniform(-3, 3, (3, 400)))
    expected = np.where(a > 1, "I", "D")
    assert_array_equal(shape_of("beta_exponential", a=a, b=b, lam=lam).pattern, expected)
    assert_array_equal(shape_of("gamma", shape=a, scale=b).pattern, expected)
    assert_array_equal(shape_of("moe", alpha=a, lam=lam).pattern, expected)


def test_a_turn_that_almost_nobody_reaches_is_explained():
    shape = shape_of("lognormal", mu=0, sigma=0.15)
    assert (shape.pattern, shape.visible_pattern) == ("ID", "I")
    assert not shape.within_reach.any()
    assert "is left" in shape.note


def test_a_narrow_group_is_not_stepped_over():
    shape = shape_of("weibull_mixture", weight=0.01, shape1=200, scale1=1, shape2=2, scale2=2)
    assert shape.pattern == "IDI"


def test_a_threshold_moves_the_turns_and_nothing_else():
    model = lc.compose("exponentiated", "weibull_3p")
    shape = model(alpha=0.2, shape=2, scale=1, threshold=[0, 5]).hazard_shape()
    assert shape.pattern.tolist() == ["DI", "DI"]
    assert_allclose(np.diff(shape.turning_points[:, 0]), 5)


def test_oehle_is_never_constant_or_decreasing_as_its_paper_claims():
    delta, gamma = np.geomspace(0.01, 100, 41), np.geomspace(1e-4, 30, 30)[:, None]
    d = lc.MODELS["oehle"](delta=delta, gamma=gamma, theta=1)
    assert set(d.hazard_shape().pattern.ravel()) == {"I", "DI"}
    # Beyond that γ the rise comes too late for the classifier, but it still comes.
    assert lc.MODELS["oehle"](delta=0.5, gamma=1e6, theta=1).hazard(np.inf) == np.inf


def test_grl_is_an_upside_down_bathtub_at_the_edge_of_its_range():
    # At λ = 2 the hazard is α t^(2α−1) / (4 + 2 t^α), which peaks where t^α = 2(2α − 1)/(1 − α).
    alpha = np.array([0.55, 0.7, 0.9])
    shape = lc.MODELS["grl"](lam=2, alpha=alpha).hazard_shape()
    assert shape.pattern.tolist() == ["ID"] * 3
    peaks = (2 * (2 * alpha - 1) / (1 - alpha)) ** (1 / alpha)
    np.testing.assert_allclose(shape.turning_points[:, 0], peaks, rtol=1e-5)
