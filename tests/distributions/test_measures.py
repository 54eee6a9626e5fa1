import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import integrate, special, stats

import lifetimes_core as lc
from lifetimes_core.distributions.registry import get_model
from tests.support import reference_rows

WEIBULL, LOMAX = lc.MODELS["weibull"], lc.MODELS["lomax"]
ALL_FAIL = [name for name, model in lc.MODELS.items() if not model.law.ceiling]
COMPOSED = ["gkm(weibull)", "oehl(lomax)", "beta(weibull_mixture)", "transmuted(weibull_3p)"]


def four_moments(d):
    return np.array([d.mean(), d.var(), d.skewness(), d.kurtosis()])


@pytest.mark.parametrize("row", reference_rows("measures"), ids=lambda row: row.model)
def test_reference_measures(row):
    d = lc.MODELS[row.model](**row.params)
    median = d.median()
    found = [
        *four_moments(d),
        median,
        d.entropy(),
        d.renyi_entropy(2),
        d.mean_residual_life(median),
        d.mean_inactivity_time(median),
        d.mean_deviation("median"),
        d.lorenz(0.75),
        d.lmoment(2),
        d.scaled_ttt(0.75),
        d.order_statistic(2, 5).mean(),
    ]
    assert_allclose(found, row[2:], rtol=1e-5)


@pytest.mark.parametrize(
    ("lam", "alpha", "printed"),
    [
        (2.0, 0.5, [24.00, 1344.00, 4.30, 37.41]),
        (2.0, 2.5, [1.64, 0.23, 0.20, 2.89]),
        (2.0, 3.5, [1.41, 0.09, -0.04, 2.88]),
        (3.1, 0.5, [37.52, 5030.15, 5.17, 52.66]),
        (3.1, 0.7, [10.71, 186.23, 2.85, 16.24]),
        (3.1, 2.5, [1.66, 0.42, 0.18, 2.73]),
    ],
)
def test_grl_paper_table_1(lam, alpha, printed):
    assert_allclose(four_moments(lc.MODELS["grl"](lam=lam, alpha=alpha)), printed, atol=0.01)


def test_the_row_of_grl_table_1_that_is_misprinted():
    # The paper has 8.27, 72.44, 2.39 and 12.65. At λ = 2 the law is exactly a generalized gamma.
    exact = stats.gengamma(2, 0.7, scale=2 ** (1 / 0.7)).stats("mvsk") + np.array([0, 0, 0, 3])
    assert_allclose(four_moments(lc.MODELS["grl"](lam=2, alpha=0.7)), exact, rtol=1e-10)


@pytest.mark.parametrize(
    ("lam", "alpha", "printed"),
    [
        (0.5, 0.5, [0.9244, 2.0009, 3.1841, 18.1205]),
        (0.5, 1.5, [1.9911, 3.5881, 2.1145, 9.8657]),
        (0.75, 5, [2.4847, 2.2803, 1.5402, 6.8509]),
        (1.5, 10, [1.6387, 0.6359, 1.3677, 6.1525]),
        (2.5, 20, [1.2380, 0.2442, 1.2643, 5.7854]),
    ],
)
def test_gkm_paper_table_2(lam, alpha, printed):
    assert_allclose(four_moments(lc.MODELS["gkme"](lam=lam, alpha=alpha)), printed, atol=1e-4)


@pytest.mark.parametrize("name", ["defective_gompertz", "cure(weibull)"])
def test_a_plateau_has_no_mean_but_a_restricted_one(name):
    model = get_model(name)
    d = model(**model.defaults)
    assert d.mean() == d.mean_residual_life(1) == np.inf
    assert d.restricted_mean(7) == pytest.approx(integrate.quad(d.sf, 0, 7)[0], rel=1e-7)


@pytest.mark.parametrize("name", [*ALL_FAIL, *COMPOSED])
def test_measures_agree_with_a_plain_sum_over_the_density(name):
    model = get_model(name)
    d = model(**model.defaults)
    start, t = d.ppf(0), d.ppf(0.7)
    first, last = d.ppf(1e-15) - start, d.isf(1e-40) - start

    def integral(g, low=first, high=last):
        v = np.linspace(np.log(low), np.log(high), 4001)
        x = start + np.exp(v)
        return integrate.simpson(g(x) * d.pdf(x) * np.exp(v), x=v)

    mean = integral(lambda x: x)
    pairs = [
        (d.mean(), mean),
        (d.var(), integral(lambda x: (x - mean) ** 2)),
        (d.moment(0.5), integral(np.sqrt)),
        (d.mgf(-0.5), integral(lambda x: np.exp(-0.5 * x))),
        (d.pwm(2, 1, 3), integral(lambda x: x * x * d.cdf(x) * d.sf(x) ** 3)),
        (d.lmoment(3), integral(lambda x: x * (1 - 6 * d.cdf(x) * d.sf(x)))),
        (d.entropy(), integral(lambda x: -d.logpdf(x))),
        (d.incomplete_moment(2, t), integral(np.square, high=t - start)),
        (d.mean_residual_life(t), integral(lambda x: x - t, low=t - start) / 0.3),
        (d.mean_inactivity_time(t), integral(lambda x: t - x, high=t - start) / 0.7),
        (d.mean_deviation(), 2 * integral(lambda x: mean - x, high=mean - start)),
        (d.bonferroni(0.7), integral(lambda x: x, high=t - start) / 0.7 / mean),
    ]
    assert_allclose(*zip(*pairs, strict=True), rtol=1e-6)
    assert d.pdf(d.mode()) >= d.pdf(d.ppf(np.linspace(1e-4, 0.999, 999))).max()


@pytest.mark.parametrize("name", ALL_FAIL)
def test_every_measure_is_found_across_the_sliders(name):
    model, rng = lc.MODELS[name], np.random.default_rng(3)
    spacing = {True: np.geomspace, False: np.linspace}
    d = model(
        **{p.name: rng.permutation(spacing[p.log_slider](*p.slider, 12)) for p in model.parameters}
    )
    index, median = d.tail_index(), d.median()
    for order, value in [
        (1, d.mean()),
        (4, d.kurtosis()),
        (1, d.lmoment(4)),
        (1, d.mean_residual_life(d.isf(1e-6))),
        (1, d.scaled_ttt(0.4)),
        (0, d.mean_inactivity_time(median)),
        (0, d.entropy()),
        (0, d.mode()),
    ]:
        assert_array_equal(np.isfinite(value), order < index * (1 - 1e-9))


@pytest.mark.parametrize("scale", [1e-9, 1, 1e9])
def test_weibull_moments_for_extreme_shapes_and_scales(scale):
    shape, order = np.array([0.05, 0.3, 1, 8, 300]), np.array([[1], [2], [4]])
    exact = scale**order * special.gamma(1 + order / shape)
    assert_allclose(WEIBULL(shape=shape, scale=scale).moment(order), exact, rtol=1e-11)


def test_a_wide_lognormal_whose_moments_come_from_the_far_tail():
    d = lc.MODELS["lognormal"](mu=0, sigma=np.array([0.01, 3, 8]))
    assert_allclose(d.moment(4), np.exp(8 * d.params["sigma"] ** 2), rtol=1e-10)


def test_a_mixture_of_narrow_and_distant_groups():
    d = lc.MODELS["weibull_mixture"](weight=0.3, shape1=40, scale1=1, shape2=25, scale2=1e3)
    groups = stats.weibull_min([40, 25], scale=[1, 1e3])
    assert_allclose(d.moment(2), groups.moment(2) @ [0.3, 0.7], rtol=1e-9)
    assert_allclose(d.mean_residual_life(30), groups.mean()[1] - 30, rtol=1e-9)
    assert_allclose(d.mode(), (39 / 40) ** (1 / 40), rtol=1e-6)


def test_moments_are_smooth_enough_for_finite_differences():
    shape, step = np.geomspace(0.1, 20, 400), 1e-4
    logs = [np.log(WEIBULL(shape=1 / (1 / shape + h), scale=1).moment(2)) for h in (-step, 0, step)]
    curvature = (logs[0] - 2 * logs[1] + logs[2]) / step**2
    assert_allclose(curvature, 4 * special.polygamma(1, 1 + 2 / shape), rtol=1e-4)


def test_heavy_tails_have_moments_only_below_their_index():
    d = LOMAX(shape=[0.5, 1, 1.001, 2, 2.5, 3.5], scale=1)
    inf, nan = np.inf, np.nan
    assert_allclose(d.mean(), [inf, inf, 1000, 1, 1 / 1.5, 1 / 2.5], rtol=1e-8)
    assert_allclose(d.var(), [inf, inf, inf, inf, *stats.lomax([2.5, 3.5]).var()])
    assert_allclose(d.skewness(), [nan, nan, nan, nan, inf, stats.lomax(3.5).stats("s")])
    assert_allclose(d.kurtosis(), [nan, nan, nan, nan, inf, inf])


def test_what_needs_a_mean_is_absent_without_one():
    d = LOMAX(shape=0.8, scale=1)
    assert d.mean_residual_life(1) == d.lmoment(2) == d.mean_deviation() == np.inf
    assert np.isnan([d.lorenz(0.5), d.bonferroni(0.5), d.scaled_ttt(0.5)]).all()
    assert_allclose(d.order_statistic(1, 5).mean(), 1 / 3)
    assert_allclose(d.incomplete_moment(1, 9), stats.lomax(0.8).expect(ub=9))
    reasons = {measure.name: measure.reason for measure in d.summary()}
    assert "order below 0.8" in reasons["Mean"]
    assert reasons["Median"] == ""


def test_the_generating_function_is_infinite_from_its_radius():
    d = lc.MODELS["gamma"](shape=2.5, scale=2)
    t = np.array([-30, 0, 0.3, 0.499])
    assert_allclose(d.mgf(t), (1 - 2 * t) ** -2.5, rtol=1e-8)
    assert_allclose(d.mgf_radius(), 0.5)
    assert_array_equal(d.mgf([0.5, 0.6]), np.inf)
    assert_allclose(lc.MODELS["lognormal"](mu=0, sigma=0.2).mgf([0, 1e-6]), [1, np.inf])
    assert WEIBULL(shape=2, scale=1).mgf_radius() == np.inf


def test_integrals_that_diverge_at_zero():
    d = WEIBULL(shape=[0.4, 0.5, 1], scale=1)
    assert_allclose(d.renyi_entropy(2), [-np.inf, -np.inf, np.log(2)])
    assert_allclose(d.moment(-0.5), [np.inf, np.inf, np.sqrt(np.pi)])
    assert LOMAX(shape=1, scale=1).renyi_entropy(0.5) == np.inf


def test_curves_at_their_ends_and_far_out():
    d = lc.MODELS["exponential"](lam=2)
    assert_allclose(d.mean_residual_life([-1, 0, 1e4, np.inf]), [1.5, 0.5, 0.5, 0.5])
    assert_allclose(d.mean_inactivity_time([-1, 0, 1e-9, 1e4]), [np.nan, 0, 5e-10, 1e4 - 0.5])
    assert_allclose(d.scaled_ttt([0, 0.3, 1]), [0, 0.3, 1])
    assert_allclose([d.lorenz([0, 1]), d.bonferroni([0, 1])], [[0, 1], [0, 1]])
    assert_allclose(d.incomplete_moment(1, [0, np.inf]), [0, 0.5])
    assert_allclose(d.reversed_hazard([0, 1]), [np.inf, 2 / np.expm1(2)])
    assert_allclose(lc.MODELS["gompertz"](a=1, b=1).mean_residual_life(25), np.exp(-25))


def test_quantile_measures_and_modes():
    d = lc.MODELS["exponential"](lam=3)
    assert_allclose(d.bowley_skewness(), np.log(4 / 3) / np.log(3))
    assert_allclose(d.moors_kurtosis(), np.log(21 / 5) / np.log(3))
    assert_allclose(lc.MODELS["gamma"](shape=[0.5, 1, 4], scale=2).mode(), [0, 0, 6], rtol=1e-6)


def test_order_statistics():
    d = lc.MODELS["egl"](lam=1, a=2, b=0.7)
    second, x = d.order_statistic(2, 5), np.array([0.1, 1, 3])
    assert_allclose(second.cdf(x), stats.binom.sf(1, 5, d.cdf(x)))
    assert_allclose(second.pdf(x), 20 * d.pdf(x) * d.cdf(x) * d.sf(x) ** 3)


@pytest.mark.parametrize(
    "call",
    [
        lambda d: d.order_statistic(6, 5),
        lambda d: d.lmoment(0),
        lambda d: d.central_moment(1.5),
        lambda d: d.renyi_entropy(-1),
        lambda d: d.lorenz(2),
        lambda d: d.mean_deviation("mode"),
    ],
)
def test_bad_arguments_are_refused(call):
    with pytest.raises(lc.DataError):
        call(WEIBULL(shape=2, scale=1))


def test_a_notebook_shows_a_table():
    html = LOMAX(shape=1.5, scale=1)._repr_html_()
    assert "<th>Mean</th><td>2</td>" in html
    assert "decreasing" in html
    assert "tail is too heavy" in html
    assert "2 × 3" in WEIBULL(shape=np.ones((2, 3)), scale=1)._repr_html_()
