import pickle

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import stats

import lifetimes_core as lc
from lifetimes_core.distributions.registry import get_model
from tests.support import reference_rows

ROWS = reference_rows("functions")


@pytest.mark.parametrize("name", sorted({row.model for row in ROWS}))
def test_functions_match_450_digit_values(name):
    for row in (row for row in ROWS if row.model == name):
        d = lc.MODELS[name](**row.params)
        assert list(d.params) == list(row.params)
        ours = [d.logpdf(row.x), d.logcdf(row.x), d.logsf(row.x), d.loghazard(row.x)]
        wanted = [row.logpdf, row.logcdf, row.logsf, row.logpdf - row.logsf]
        assert_allclose(ours, wanted, rtol=1e-9, atol=1e-12, err_msg=str(row))


def gengamma(mu, sigma, q):
    return stats.gengamma(q**-2, q / sigma, scale=np.exp(mu) * (q * q) ** (sigma / q))


SCIPY_TWINS = [
    ("exponential", {"lam": 0.4}, stats.expon(scale=2.5)),
    ("weibull", {"shape": 0.7, "scale": 3}, stats.weibull_min(0.7, scale=3)),
    ("gamma", {"shape": 2.6, "scale": 3}, stats.gamma(2.6, scale=3)),
    ("gamma", {"shape": 4e4, "scale": 3}, stats.gamma(4e4, scale=3)),
    ("lognormal", {"mu": -1, "sigma": 1.3}, stats.lognorm(1.3, scale=np.exp(-1))),
    ("loglogistic", {"shape": 5, "scale": 3}, stats.fisk(5, scale=3)),
    ("inverse_gaussian", {"mean": 2, "shape": 5}, stats.invgauss(2 / 5, scale=5)),
    ("gompertz", {"a": 0.2, "b": 0.5}, stats.gompertz(0.4, scale=2)),
    ("rayleigh", {"lam": 0.5}, stats.rayleigh(scale=np.sqrt(2))),
    ("lomax", {"shape": 6, "scale": 3}, stats.lomax(6, scale=3)),
    ("frechet", {"shape": 5, "scale": 3}, stats.invweibull(5, scale=3)),
    ("birnbaum_saunders", {"shape": 0.8, "scale": 3}, stats.fatiguelife(0.8, scale=3)),
    ("burr_x", {"lam": 0.5, "beta": 3}, stats.exponweib(3, 2, scale=2)),
    ("burr_xii", {"lam": 3, "beta": 2}, stats.burr12(3, 2)),
    ("chen", {"lam": 1, "beta": 0.7}, stats.exponpow(0.7)),
    ("exponentiated_weibull", {"alpha": 0.8, "shape": 2, "scale": 1}, stats.exponweib(0.8, 2)),
    ("weibull_3p", {"shape": 2, "scale": 3, "threshold": 4}, stats.weibull_min(2, 4, 3)),
    ("generalized_gamma", {"mu": 1, "sigma": 0.5, "q": 1.7}, gengamma(1, 0.5, 1.7)),
    ("generalized_gamma", {"mu": 1, "sigma": 0.5, "q": -0.4}, gengamma(1, 0.5, -0.4)),
    ("generalized_gamma", {"mu": 0, "sigma": 0.5, "q": 0}, stats.lognorm(0.5)),
]


@pytest.mark.parametrize(("name", "params", "twin"), SCIPY_TWINS)
def test_classical_models_agree_with_scipy(name, params, twin):
    d = lc.MODELS[name](**params)
    shares = np.array([1e-5, 0.01, 0.3, 0.5, 0.9, 0.9999])
    x = twin.ppf(shares)
    assert_allclose(d.ppf(shares), x, rtol=1e-8)
    for function in ("pdf", "cdf", "sf"):
        assert_allclose(getattr(d, function)(x), getattr(twin, function)(x), rtol=1e-8)


def test_two_part_weibulls_agree_with_scipy():
    parts = {"shape1": 0.6, "scale1": 4, "shape2": 5, "scale2": 2}
    one, two = stats.weibull_min(0.6, scale=4), stats.weibull_min(5, scale=2)
    x = np.geomspace(1e-4, 4, 20)
    additive = lc.MODELS["additive_weibull"](**parts)
    assert_allclose(additive.sf(x), one.sf(x) * two.sf(x))
    assert_allclose(additive.pdf(x), one.pdf(x) * two.sf(x) + two.pdf(x) * one.sf(x))
    mixture = lc.MODELS["weibull_mixture"](weight=0.3, **parts)
    assert_allclose(mixture.cdf(x), 0.3 * one.cdf(x) + 0.7 * two.cdf(x))
    assert_allclose(mixture.pdf(x), 0.3 * one.pdf(x) + 0.7 * two.pdf(x))


def km(g):
    return np.e / (np.e - 1) * (1 - np.exp(-g))


TEXTBOOK_GENERATORS = {
    "exponentiated": lambda g, alpha: g**alpha,
    "eg": lambda g, a, b: (1 - (1 - g) ** a) ** b,
    "km": km,
    "gkm": lambda g, alpha: km(g) ** alpha,
    "oehl": lambda g, delta, gamma: np.tanh(gamma * g / (1 - g) / 2) ** delta,
    "marshall_olkin": lambda g, theta: g / (1 - (1 - theta) * (1 - g)),
    "alpha_power": lambda g, alpha: (alpha**g - 1) / (alpha - 1),
    "dus": lambda g: np.expm1(g) / np.expm1(1),
    "transmuted": lambda g, lam: (1 + lam) * g - lam * g**2,
    "beta": lambda g, a, b: stats.beta.cdf(g, a, b),
    "kumaraswamy": lambda g, a, b: 1 - (1 - g**a) ** b,
    "weibull_g": lambda g, a, b: 1 - np.exp(-a * (g / (1 - g)) ** b),
    "cure": lambda g, cured: (1 - cured) * g,
}


@pytest.mark.parametrize("name", lc.GENERATORS)
def test_generators_follow_their_definitions(name):
    values = dict(zip((p.name for p in lc.GENERATORS[name].parameters), (0.6, 2.3), strict=False))
    x = np.linspace(0.2, 5, 9)
    d = lc.compose(name, "weibull")(shape=1.4, scale=2, **values)
    baseline = stats.weibull_min.cdf(x, 1.4, scale=2)
    assert_allclose(d.cdf(x), TEXTBOOK_GENERATORS[name](baseline, **values), rtol=1e-11)


def test_clashing_parameter_names_get_a_number():
    model = lc.compose("exponentiated", lc.compose("gkm", "gkme"))
    assert model.parameter_names == ("alpha_3", "alpha_2", "alpha", "lam")
    assert get_model("exponentiated(gkm(gkme))") is model


def test_a_composed_distribution_survives_pickling():
    d = lc.compose("gkm", "weibull")(alpha=2, shape=3, scale=4)
    assert pickle.loads(pickle.dumps(d)).cdf(3.0) == d.cdf(3.0)


def test_hazard_keeps_its_digits_where_survival_underflows():
    assert lc.MODELS["weibull"](shape=5, scale=1).hazard(1e4) == pytest.approx(5e16)
    assert lc.MODELS["gkme"](alpha=2, lam=3).hazard(1e18) == pytest.approx(3)
    assert lc.MODELS["gamma"](shape=2, scale=1).hazard(1e5) == pytest.approx(1e5 / (1 + 1e5), 1e-12)


def test_grl_quantile_where_lamberts_argument_underflows():
    d = lc.MODELS["grl"](lam=4e6, alpha=3)
    assert_allclose(d.cdf(d.ppf([1e-12, 0.5])), [1e-12, 0.5], rtol=1e-11)


@pytest.mark.parametrize(
    ("name", "params", "at_zero", "at_infinity"),
    [
        ("weibull", {"shape": 0.99, "scale": 2}, np.inf, 0),
        ("weibull", {"shape": 1, "scale": 2}, 0.5, 0.5),
        ("weibull", {"shape": 1.01, "scale": 2}, 0, np.inf),
        ("gamma", {"shape": 3, "scale": 2}, 0, 0.5),
        ("lognormal", {"mu": 0, "sigma": 2}, 0, 0),
        ("inverse_gaussian", {"mean": 2, "shape": 4}, 0, 0.5),
        ("birnbaum_saunders", {"shape": 0.5, "scale": 4}, 0, 0.5),
        ("lindley", {"lam": 1}, 0.5, 1),
        ("lomax", {"shape": 3, "scale": 2}, 1.5, 0),
        ("gompertz", {"a": 0.1, "b": 2}, 0.1, np.inf),
        ("beta_exponential", {"a": 1, "b": 3, "lam": 2}, 6, 6),
        ("grl", {"lam": 2, "alpha": 0.5}, 0.125, 0),
    ],
)
def test_hazard_limits(name, params, at_zero, at_infinity):
    assert_allclose(lc.MODELS[name](**params).hazard([0, np.inf]), [at_zero, at_infinity])


@pytest.mark.parametrize(
    ("name", "params", "message"),
    [
        ("grl", {"lam": 1.9, "alpha": 1}, "lam must be at least 2, not 1.9"),
        ("weibull", {"shape": [1, -2], "scale": 1}, "shape must be greater than 0, not -2"),
        ("ttl", {"alpha": 1, "a": 1, "lam": 2}, "lam must be between -1 and 1"),
        ("lognormal", {"mu": np.nan, "sigma": 1}, "mu must be a finite number"),
        ("weibull", {"shape": 1}, "needs a value for scale"),
        ("weibull", {"shape": 1, "rate": 1}, "no parameter 'rate'; it has shape and scale"),
    ],
)
def test_bad_parameters_are_named_with_their_range(name, params, message):
    with pytest.raises(ValueError, match=message):
        lc.MODELS[name](**params)


def test_a_misspelt_model_gets_a_suggestion():
    with pytest.raises(lc.DataError, match="Did you mean 'weibull'"):
        lc.compose("gkm", "Wiebull")
