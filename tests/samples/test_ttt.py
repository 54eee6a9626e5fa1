from collections import Counter

import numpy as np
import pytest
from numpy.testing import assert_allclose

import lifetimes_core as lc
from lifetimes_core.plots.thinning import thinned
from lifetimes_core.plots.ttt import ttt_figure
from lifetimes_core.samples.ttt import scaled_ttt
from lifetimes_core.samples.ttt_reading import read_ttt
from tests.support import named_sample

EXPONENTIAL = lc.MODELS["exponential"](lam=1)
TRUTHS = {
    "I": lc.MODELS["weibull"](shape=2, scale=1),
    "D": lc.MODELS["weibull"](shape=0.6, scale=1),
    "DI": lc.MODELS["additive_weibull"](shape1=0.5, scale1=3, shape2=5, scale2=1),
    "ID": lc.MODELS["loglogistic"](shape=2.5, scale=1),
}


def censored(life, rng):
    end = rng.uniform(0, 2, len(life))
    return lc.Sample(np.minimum(life, end), life <= end)


def entering_late(life, rng):
    entry = rng.uniform(0, 1, len(life))
    return lc.Sample(life[life > entry], entry=entry[life > entry])


def readings(truth, n, repeats, observe=lambda life, rng: lc.Sample(life)):
    rng = np.random.default_rng(n)
    found = Counter(read_ttt(observe(truth.rvs(n, rng), rng)).pattern for _ in range(repeats))
    return Counter({pattern: times / repeats for pattern, times in found.items()})


def test_a_complete_sample_gives_the_textbook_curve_ties_and_all():
    x = np.sort(lc.load_dataset("leukemia").sample.time)
    curve, i = scaled_ttt(lc.Sample(x)), np.arange(1, len(x) + 1)
    textbook = (np.cumsum(x) + (len(x) - i) * x) / x.sum()
    assert_allclose(np.interp(i / len(x), curve.share, curve.ttt), textbook)


@pytest.mark.parametrize("truth", [EXPONENTIAL, TRUTHS["D"], TRUTHS["ID"]])
def test_a_censored_curve_follows_its_true_model(truth):
    rng = np.random.default_rng(0)
    life = truth.rvs(50_000, rng)
    curve = scaled_ttt(lc.Sample(np.minimum(life, 0.8), life < 0.8))
    assert "first" in curve.notes[0]
    assert_allclose(curve.ttt, np.interp(curve.share, *curve.of_model(truth)), atol=0.02)


@pytest.mark.parametrize(
    ("n", "observe"), [(15, None), (200, None), (30, censored), (60, entering_late)]
)
def test_a_constant_hazard_is_misread_about_one_time_in_twenty(n, observe):
    found = readings(EXPONENTIAL, n, 600, *filter(None, [observe]))
    assert 0.02 < 1 - found[None] - found["C"] < 0.075


@pytest.mark.parametrize("rounding", [np.round, np.ceil, np.floor])
def test_rounding_is_not_read_as_a_shape(rounding):
    found = readings(EXPONENTIAL, 3000, 40, lambda life, rng: lc.Sample(rounding(8 * life)))
    assert found[None] + found["C"] >= 0.95


@pytest.mark.parametrize("pattern", TRUTHS)
def test_a_clear_shape_is_found_in_a_large_sample_and_not_contradicted_in_a_small_one(pattern):
    assert readings(TRUTHS[pattern], 1000, 100)[pattern] >= 0.9
    small = readings(TRUTHS[pattern], 20, 200)
    assert sum(share for seen, share in small.items() if seen and seen not in pattern) <= 0.05


def test_a_small_sample_is_never_called_constant():
    assert readings(EXPONENTIAL, 40, 50)["C"] == 0
    assert "too small" in read_ttt(lc.Sample([1, 2, 3, 4, 50])).text


def test_an_unproven_fall_is_hinted_at_far_more_often_when_it_is_real():
    def hints(truth):
        texts = [read_ttt(lc.Sample(truth.rvs(100, seed))).text for seed in range(150)]
        return sum("hints that the hazard rises and then falls" in text for text in texts)

    assert hints(TRUTHS["ID"]) > 5 * hints(TRUTHS["I"])


def test_aarsets_devices_are_a_bathtub():
    assert read_ttt(named_sample("aarset")).pattern == "DI"


def test_the_figure_is_thinned_and_keeps_each_models_style():
    heavy = lc.MODELS["lomax"](shape=0.5, scale=1)
    models = {"<b>mine": EXPONENTIAL, "no mean": heavy}
    figure = ttt_figure(
        lc.Sample(EXPONENTIAL.rvs(50_000, 1)), models, {"<b>mine": {"color": "red"}}
    )
    _, data, mine, no_mean = figure.data
    assert len(data.x) <= 600 and (data.x[-1], data.y[-1]) == (1, 1)
    assert (mine.name, mine.line.color) == ("&lt;b&gt;mine", "red")
    assert np.isfinite(no_mean.y).all()


def test_thinning_keeps_the_look_of_a_curve_with_a_long_tail():
    x = np.sort(np.random.default_rng(0).pareto(1.5, 100_000))
    y = np.arange(len(x)) / len(x)
    kept = thinned(x, y)
    assert len(kept) <= 600 and list(kept[-3:]) == list(range(len(x) - 3, len(x)))
    assert np.abs(np.interp(x, x[kept], y[kept]) - y).max() < 0.007
