"""What every model must satisfy, at seeded points across its sliders' ranges."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import special, stats

import lifetimes_core as lc
from lifetimes_core.distributions.evaluation import support_start
from lifetimes_core.distributions.logs import Time, from_probability

BASELINES = ("gamma", "frechet", "grl", "weibull_mixture")
COMPOSED = [lc.compose(name, baseline) for name in lc.GENERATORS for baseline in BASELINES]
DRAWS = 12


@pytest.fixture(params=[*lc.MODELS.values(), *COMPOSED], ids=lambda model: model.name)
def model(request):
    return request.param


def draw_params(model):
    """A column of values per parameter, which broadcasts against a row of times."""
    rng = np.random.default_rng(7)
    params = {}
    for p in model.parameters:
        low, high = p.slider
        share = rng.uniform(0.1, 0.9, (DRAWS, 1))
        params[p.name] = low * (high / low) ** share if p.log_slider else low + (high - low) * share
    return params


@pytest.fixture
def d(model):
    params = draw_params(model)
    if model.law.threshold:
        # Floats cannot resolve the far left tail next to a non-zero threshold.
        params[model.law.threshold] *= 0
    return model(**params)


def among_failures(d, shares):
    """Quantiles of the units that ever fail, which for most laws is all of them."""
    return d.ppf(d.cdf(np.inf) * np.array(shares))


def test_density_integrates_to_the_share_that_ever_fails(d):
    knots = np.log(among_failures(d, special.expit(np.linspace(-20, 20, 81))))
    nodes, weights = special.roots_legendre(40)
    total = 0
    for start, end in zip(knots.T[:-1], knots.T[1:], strict=True):
        half = (end - start)[:, None] / 2
        log_x = start[:, None] + half * (nodes + 1)
        total += (half * np.exp(d.logpdf(np.exp(log_x)) + log_x)) @ weights
    assert_allclose(total, d.cdf(np.inf)[:, 0], atol=1e-6)


def test_density_is_the_slope_of_the_cdf(d):
    x = among_failures(d, [0.001, 0.1, 0.5, 0.9, 0.999])
    step = 1e-6 * x
    assert_allclose((d.cdf(x + step) - d.cdf(x - step)) / (2 * step), d.pdf(x), rtol=1e-4)


def test_functions_agree_with_each_other(d):
    x = among_failures(d, [1e-6, 0.3, 0.8, 1 - 1e-6])
    assert_allclose(d.cdf(x) + d.sf(x), 1, rtol=1e-13)
    assert_allclose(d.hazard(x) * d.sf(x), d.pdf(x), rtol=1e-9)
    assert_allclose(np.exp(-d.cumhazard(x)), d.sf(x), rtol=1e-13)


def test_quantiles_invert_both_tails(d):
    shares = np.array([1e-200, 1e-30, 1e-9, 0.01, 0.5, 0.9])
    for x, log_share, unreached in (
        (d.ppf(shares), d.logcdf, shares >= d.cdf(np.inf)),
        (d.isf(shares), d.logsf, shares <= d.sf(np.inf)),
    ):
        assert (x[unreached] == np.inf).all()
        assert not np.isnan(x).any()
        representable = (x > 1e-300) & (x < 1e300)
        assert (representable | unreached)[:, 3:].all()
        wanted = np.broadcast_to(np.log(shares), x.shape)
        assert_allclose(log_share(x)[representable], wanted[representable], rtol=1e-8)


def test_random_samples_follow_the_cdf(model):
    d = model(**model.defaults)
    x = d.rvs(3000, rng=1)
    failed, ever = x[x < np.inf], d.cdf(np.inf)
    assert stats.kstest(failed, lambda t: d.cdf(t) / ever).pvalue > 0.01
    assert stats.binomtest(len(failed), len(x), ever).pvalue > 0.01
    assert_array_equal(x, d.rvs(3000, rng=1))


def test_limits_outside_the_support(model):
    d = model(**draw_params(model))
    for function, before, after in ((d.cdf, 0, 1), (d.sf, 1, 0), (d.cumhazard, 0, np.inf)):
        assert_array_equal(function([-np.inf, -1, 0]), np.full((DRAWS, 3), before))
        if model.law.ceiling:
            assert_allclose(function(np.inf), function(1e300), rtol=1e-12)
        else:
            assert_array_equal(function(np.inf), np.full((DRAWS, 1), after))
    assert_array_equal(d.pdf([-1, np.inf]), [[0, 0]] * DRAWS)
    start = support_start(model.law, d.params) + np.zeros((DRAWS, 1))
    assert_array_equal(d.ppf([0, 1]), np.hstack([start, start + np.inf]))
    assert_array_equal(d.hazard(start), d.pdf(start))
    for function in (d.logpdf, d.logcdf, d.logsf, d.loghazard):
        assert not np.isnan(function([0, 1e-300, 1e-30, 1e30, 1e300, np.inf])).any()
        assert np.isnan(function(np.nan)).all()


def test_sub_models_agree(model):
    for sub in model.sub_models:
        simple = sub.model(**draw_params(sub.model))
        full = model(**sub.embed(simple.params, model.parameter_names))
        x = simple.ppf([0.001, 0.5, 0.999])
        assert_allclose(full.logpdf(x), simple.logpdf(x), rtol=1e-8, atol=1e-8)


def test_tail_index_is_the_power_of_the_tail(d):
    with np.errstate(all="ignore"):
        index = d.model.law.tail_index(d.params) + np.zeros((DRAWS, 1))
        near, far = (x * d.hazard(x) for x in (1e60, 1e120))
    heavy = np.isfinite(index)
    assert_allclose(far[heavy], index[heavy], rtol=1e-6, atol=1e-30)
    assert (far >= 1.5 * near)[~heavy].all()


def test_anchor_is_inverted_exactly(model):
    if anchor := model.law.anchor:
        params, time = draw_params(model), Time.of(np.float64(7.0))
        with np.errstate(all="ignore"):
            value = anchor.solve(time, from_probability(0.4 * model(**params).cdf(np.inf)), params)
            placed = params | {anchor.parameter: value}
            assert_allclose(anchor.solve(time, anchor.level(time, placed), params), value, 1e-8)
    else:
        assert model.guesses


def test_record_is_complete(model):
    assert all(p.slider[0] <= p.default <= p.slider[1] and p.meaning for p in model.parameters)
    assert all(p.latex in " ".join(model.formulas) for p in model.parameters)
    assert not any(f"<{name}>" in line for line in model.formulas for name in model.parameter_names)
