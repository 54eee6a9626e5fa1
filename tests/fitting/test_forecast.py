import numpy as np
import pytest
from scipy import integrate, optimize, stats

import lifetimes_core as lc
from lifetimes_core.fitting.forecast import failures_within
from lifetimes_core.fitting.replacement import replacement_age
from tests.support import named_sample

WEIBULL = lc.MODELS["weibull"]


def alone(sample, model="weibull"):
    return {model: lc.fit(sample, model)}, {model: 1.0}


def test_the_bearing_cage_expects_what_escobar_and_meeker_found():
    expected, lower, upper = failures_within(*alone(named_sample("bearing_cage")), 300, 0.9)
    assert expected == pytest.approx(5.057, abs=0.002)
    # Chance alone would give 2 to 9.
    assert lower <= 1 and 10 <= upper <= 13


def test_a_constant_hazard_gives_the_exact_predictive_interval():
    """Over a short time ahead, a gamma rate makes the count negative binomial."""
    sample = lc.Sample([5.0, 10.0], [1, 0], [12, 100_000])
    found = failures_within(*alone(sample, "exponential"), 20)
    exact = stats.nbinom(12, 1 / 3).ppf([0.025, 0.975])
    assert found.estimate == pytest.approx(24, rel=1e-3)
    assert found[1:] == pytest.approx(exact, abs=1)


def test_the_interval_covers_in_a_fleet_like_the_bearing_cage():
    rng, held = np.random.default_rng(0), []
    ages = np.repeat(np.arange(50, 1600, 100), np.linspace(200, 12, 16).astype(int))
    for _ in range(120):
        lives = 11_800 * rng.weibull(2, len(ages))
        if (failed := lives <= ages).sum() >= 2:
            ends = failures_within(*alone(lc.Sample(np.minimum(lives, ages), failed)), 600)
            held.append(ends.lower <= (~failed & (lives <= ages + 600)).sum() <= ends.upper)
    assert np.mean(held) >= 0.9


@pytest.mark.parametrize("model", ["weibull", "cure(weibull)", "weibull_mixture", "lomax"])
def test_a_curve_rises_holds_its_estimate_and_agrees_with_one_point(model):
    fits = alone(lc.load_dataset("generator_fans").sample, model)
    curve = np.array(failures_within(*fits, [0, 1000, 5000, 1e9]))
    assert (curve[:, 0] == 0).all() and (np.diff(curve) >= 0).all() and curve.max() <= 58
    assert ((curve[1] <= curve[0]) & (curve[0] <= curve[2])).all()
    assert failures_within(*fits, 5000) == pytest.approx(curve[:, 2])


def test_models_count_by_their_weights():
    sample = lc.load_dataset("generator_fans").sample
    fits = {name: lc.fit(sample, name) for name in ("gompertz", "frechet")}
    each = [failures_within(fits, {name: 1}, 20_000).estimate for name in fits]
    both = failures_within(fits, {"gompertz": 3, "frechet": 1}, 20_000)
    assert both.estimate == pytest.approx(0.75 * each[0] + 0.25 * each[1])


def test_a_nevada_chart_gives_a_forecast():
    chart = (
        b"Ship month,Qty,2024-02,2024-03,2024-04\n"
        b"2024-01,200,2,4,7\n2024-02,260,,3,5\n2024-03,180,,,1"
    )
    fits, weights = alone(lc.read_sample(chart))
    survival, ages = fits["weibull"].distribution.sf, np.array([3, 2, 1])
    by_hand = (1 - survival(ages + 1) / survival(ages)) @ [187, 252, 179]
    assert failures_within(fits, weights, 1).estimate == pytest.approx(by_hand)


def test_nothing_running_means_nothing_to_fail_and_a_negative_time_is_refused():
    fits = alone([3.0, 5.0, 9.0])
    assert failures_within(*fits, 4) == (0, 0, 0)
    with pytest.raises(lc.DataError, match="time ahead must be at least 0"):
        failures_within(*fits, -1)


@pytest.mark.parametrize(("shape", "ratio"), [(2.5, 5), (1.5, 50), (25, 3)])
def test_the_replacement_age_minimises_the_cost(shape, ratio):
    fits, weights = alone(WEIBULL(shape=shape, scale=1000).rvs(200, 0))
    d = fits["weibull"].distribution

    def cost(age):
        return (d.sf(age) + ratio * d.cdf(age)) / integrate.quad(d.sf, 0, age)[0]

    best = optimize.minimize_scalar(cost, bounds=(1, 1000))
    plan = replacement_age(fits, weights, 1, ratio)
    assert plan.age.estimate == pytest.approx(best.x, rel=0.005)
    assert (plan.cost, plan.cost_at_failure) == pytest.approx((best.fun, ratio / d.mean()), 1e-4)
    assert plan.age.lower < best.x < plan.age.upper < np.inf and plan.saving.lower > 0


@pytest.mark.parametrize(("shape", "ratio", "rises"), [(0.7, 50, False), (3, 1, True)])
def test_a_falling_hazard_or_a_cheap_failure_is_no_reason_to_replace(shape, ratio, rises):
    plan = replacement_age(*alone(WEIBULL(shape=shape, scale=9).rvs(200, 0)), 1, ratio)
    assert (plan.age.estimate, plan.saving.estimate, plan.hazard_rises) == (np.inf, 0, rises)
