import numpy as np
import pytest
from scipy import optimize, stats

import lifetimes_core as lc
from lifetimes_core.inference.surface import likelihood_surface
from tests.support import hard_case, named_sample

BLADDER = named_sample("bladder_cancer")
GEHAN = lc.load_dataset("gehan").sample
LOSS = stats.chi2.ppf(0.95, 1) / 2


@pytest.mark.parametrize(
    ("method", "n", "trials"), [("wald", 100, 400), ("profile", 30, 150), ("bootstrap", 40, 300)]
)
def test_95_percent_intervals_cover_about_95_percent(method, n, trials):
    truth, rng, covered = lc.MODELS["weibull"](shape=1.5, scale=10), np.random.default_rng(1), []
    for _ in range(trials):
        life, end = truth.rvs(n, rng), rng.uniform(0, 40, n)
        fit = lc.fit(lc.Sample(np.minimum(life, end), life <= end), "weibull")
        spread = fit.uncertainty(method, bootstrap=399, seed=rng)
        pairs = [
            (1.5, spread.parameters().loc["shape"]),
            (truth.ppf(0.1), spread.life(0.1)),
            (truth.hazard(8), spread.hazard(8)),
        ]
        covered.append([interval.lower < value < interval.upper for value, interval in pairs])
    three_errors = 3 * np.sqrt(0.95 * 0.05 / trials)
    assert np.mean(covered, axis=0) == pytest.approx(0.95, abs=three_errors)


def test_wald_intervals_are_symmetric_on_the_log_scale():
    fit = lc.fit(hard_case("heavy_censoring"), "weibull")
    row = fit.uncertainty("wald", level=0.9).parameters().loc["scale"]
    factor = np.exp(stats.norm.ppf(0.95) * fit.stderr["scale"] / row.estimate)
    assert (row.lower, row.upper) == pytest.approx(row.estimate * factor ** np.r_[-1, 1], rel=1e-4)


@pytest.mark.parametrize(
    ("sample", "model"),
    [
        (hard_case("heavy_censoring"), "weibull"),
        (hard_case("few_ever_fail"), "weibull"),
        (BLADDER, "exponentiated_weibull"),
        (GEHAN, "lognormal"),
    ],
)
def test_a_profile_ends_where_a_fit_held_there_loses_the_threshold(sample, model):
    fit = lc.fit(sample, model)
    for name, row in fit.uncertainty("profile").parameters().iterrows():
        for end in (row.lower, row.upper):
            held = lc.fit(sample, model, fixed={name: end})
            assert fit.loglik - held.loglik == pytest.approx(LOSS, abs=0.01), name


def test_the_profile_of_b10_agrees_with_a_direct_one():
    sample = hard_case("heavy_censoring")
    fit, failed = lc.fit(sample, "weibull"), sample.event == 1

    def neg_loglik(shape, b10):
        d = stats.weibull_min(shape, scale=b10 / (-np.log(0.9)) ** (1 / shape))
        return -d.logpdf(sample.time[failed]).sum() - d.logsf(sample.time[~failed]).sum()

    for end in fit.uncertainty("profile").life(0.1)[1:]:
        best = optimize.minimize_scalar(neg_loglik, bounds=(0.1, 10), args=(end,))
        assert best.fun + fit.loglik == pytest.approx(LOSS, abs=0.01)


def test_a_profile_that_never_crosses_is_open():
    fit = lc.fit(named_sample("aircraft_7912"), "lomax")
    intervals = fit.uncertainty("profile").parameters()
    assert fit.status == "converged"
    assert intervals["upper"].tolist() == [np.inf, np.inf]
    assert (intervals["lower"] > 0).all()


def test_a_runaway_parameter_is_open_on_that_side_alone():
    intervals = lc.fit(BLADDER, "egl").uncertainty().parameters()
    assert (intervals.loc["lam", "upper"], intervals.loc["a", "lower"]) == (np.inf, 0)
    assert 0.5 < intervals.loc["b", "lower"] < intervals.loc["b", "upper"] < 2


def test_an_unbounded_likelihood_sets_no_limits():
    interval = lc.fit(hard_case("one_failure_last"), "weibull").uncertainty().life(0.1)
    assert (interval.lower, interval.upper) == (0, np.inf)


def test_a_boundary_fit_gets_a_profile_and_no_wald_interval():
    fit = lc.fit(BLADDER, "grl")
    row = fit.uncertainty().parameters().loc["lam"]
    assert row.lower == 2
    assert fit.loglik - lc.fit(BLADDER, "grl", fixed={"lam": row.upper}).loglik == pytest.approx(
        LOSS, abs=0.01
    )
    with pytest.raises(lc.DataError, match="Wald intervals do not hold"):
        fit.uncertainty("wald")


def test_other_estimators_get_bootstrap_intervals():
    fit = lc.fit(BLADDER, "gkme", "ad")
    spread = fit.uncertainty(bootstrap=199)
    table = spread.parameters()
    assert spread.method == "bootstrap"
    assert ((table.lower < table.estimate) & (table.estimate < table.upper)).all()
    with pytest.raises(lc.DataError, match="maximum-likelihood"):
        fit.uncertainty("profile")


def test_the_three_methods_agree_on_a_large_inspected_sample_with_late_entry():
    rng = np.random.default_rng(1)
    life, entry = 10 * rng.weibull(2, 1500), rng.integers(0, 3, 1500)
    start = np.floor(life[life > entry])
    fit = lc.fit(lc.Sample.from_intervals(start, start + 1, entry=entry[life > entry]), "weibull")
    wald, profile, bootstrap = (
        np.diff(fit.uncertainty(method, bootstrap=199).life(0.1)[1:])
        for method in ("wald", "profile", "bootstrap")
    )
    assert profile == pytest.approx(wald, rel=0.01)
    assert bootstrap == pytest.approx(wald, rel=0.2)


@pytest.mark.parametrize("method", ["wald", "profile", "bootstrap"])
def test_bands_hold_the_curves_and_respect_their_range(method):
    fit = lc.fit(GEHAN, "gkme")
    spread, d, times = fit.uncertainty(method, bootstrap=99), fit.distribution, [0, 0.1, 5, 80]
    for band, curve in [
        (spread.survival(times), d.sf(times)),
        (spread.cdf(times), d.cdf(times)),
        (spread.survival(times, age=4), d.sf(np.add(times, 4)) / d.sf(4)),
    ]:
        assert band.estimate == pytest.approx(curve)
        assert (
            np.diff([[0] * 4, band.lower, band.estimate, band.upper, [1] * 4], axis=0) >= 0
        ).all()
    assert spread.mean().lower < d.mean() < spread.mean().upper


def test_a_mean_that_may_not_exist_has_no_upper_end():
    assert lc.fit(GEHAN, "loglogistic").uncertainty("profile", 0.9999).mean().upper == np.inf


@pytest.mark.parametrize(("model", "x", "y"), [("weibull", "shape", "scale"), ("epl", "lam", "b")])
def test_the_surface_is_the_best_fit_at_each_pair(model, x, y):
    fit = lc.fit(BLADDER, model)
    surface = likelihood_surface(fit, x, y, points=11)
    pair = {x: surface.x[4], y: surface.y[6]}
    if model == "weibull":
        loglik = fit.model(**pair).logpdf(BLADDER.time).sum()
    else:
        loglik = lc.fit(BLADDER, model, fixed=pair).loglik
    assert surface.loss[6, 4] == pytest.approx(fit.loglik - loglik, abs=1e-4)


@pytest.mark.parametrize(
    ("ask", "message"),
    [
        (lambda fit: fit.uncertainty(level=95), "confidence level must be strictly between"),
        (lambda fit: fit.uncertainty("jackknife"), "no interval method"),
        (lambda fit: fit.uncertainty("bootstrap", bootstrap=5), "from 39 up"),
        (lambda fit: fit.uncertainty().life(10), "share failed must be"),
        (lambda fit: fit.uncertainty().survival(-1), "time must be at least 0"),
    ],
)
def test_bad_requests_name_their_cause(ask, message):
    with pytest.raises(lc.DataError, match=message):
        ask(lc.fit(GEHAN, "weibull"))


@pytest.mark.parametrize("model", ["weibull", "gamma"])
def test_the_covariance_inverts_the_observed_information(model):
    fit = lc.fit(lc.load_dataset("bank_waiting").sample, model)
    best, steps = np.array(list(fit.params.values())), 1e-4 * np.diag(list(fit.params.values()))

    def loglik(values):
        return fit.model(**dict(zip(fit.params, values, strict=True))).logpdf(fit.sample.time).sum()

    def bend(a, b):
        corners = [loglik(best + i * a + j * b) * i * j for i in (1, -1) for j in (1, -1)]
        return -sum(corners) / (4 * a.sum() * b.sum())

    information = [[bend(a, b) for a in steps] for b in steps]
    np.testing.assert_allclose(fit.covariance, np.linalg.inv(information), rtol=1e-4)
    assert list(fit.covariance.index) == list(fit.params)
    assert lc.fit(fit.sample, model, fixed={"shape": 1}).covariance.shape == (1, 1)
    assert lc.fit(fit.sample, model, "mps").covariance.isna().all(axis=None)
