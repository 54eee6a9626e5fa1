import numpy as np
import pytest
from scipy import integrate, stats

import lifetimes_core as lc
from lifetimes_core.inference.resampling import imitations
from lifetimes_core.inference.rounding import coarse_grid
from tests.support import named_sample

BLADDER = named_sample("bladder_cancer")
GEHAN = lc.load_dataset("gehan").sample
WEIBULL = lc.MODELS["weibull"](shape=1.5, scale=10)


def test_statistics_agree_with_scipy():
    fit = lc.fit(BLADDER, "weibull")
    ours, cdf = fit.goodness_of_fit(), fit.distribution.cdf
    textbook = stats.kstest(BLADDER.time, cdf, method="asymp")
    assert (ours.ks, ours.ks_textbook_pvalue) == pytest.approx(tuple(textbook))
    assert ours.cvm == pytest.approx(stats.cramervonmises(BLADDER.time, cdf).statistic)
    known = {"c": fit.params["shape"], "scale": fit.params["scale"], "loc": 0}
    theirs = stats.goodness_of_fit(
        stats.weibull_min, BLADDER.time, known_params=known, n_mc_samples=2
    )
    assert ours.ad == pytest.approx(theirs.statistic)
    assert ours.ks_pvalue is None


def test_censored_statistics_are_distances_from_kaplan_meier():
    sample = lc.Sample(GEHAN.time, GEHAN.event)
    fit = lc.fit(sample, "weibull")
    curve = stats.ecdf(stats.CensoredData.right_censored(sample.time, sample.event == 0)).cdf
    x = np.linspace(1e-9, sample.time.max(), 400_001)
    cdf, gap = fit.distribution.cdf(x), curve.evaluate(x) - fit.distribution.cdf(x)
    ours = fit.goodness_of_fit()
    assert ours.ks == pytest.approx(np.abs(gap).max(), rel=1e-3)
    assert ours.cvm == pytest.approx(42 * integrate.trapezoid(gap**2, cdf), rel=1e-3)
    assert ours.ad == pytest.approx(42 * integrate.trapezoid(gap**2 / cdf / (1 - cdf), cdf), 1e-3)
    assert ours.w_star is ours.ks_textbook_pvalue is None


@pytest.mark.parametrize("censoring", ["none", "random", "at a fixed time"])
def test_a_true_model_is_rejected_about_5_percent_of_the_time(censoring):
    rng, rejected = np.random.default_rng(1), []
    for _ in range(400):
        life = WEIBULL.rvs(40, rng)
        end = {"none": np.inf, "random": rng.uniform(0, 30, 40), "at a fixed time": 11}[censoring]
        fit = lc.fit(lc.Sample(np.minimum(life, end), life <= end), "weibull")
        g = fit.goodness_of_fit(bootstrap=99, seed=rng)
        rejected.append(np.array([g.ks_pvalue, g.cvm_pvalue, g.ad_pvalue]) <= 0.05)
    # Three standard errors of a share of 5% in 400 trials.
    assert np.mean(rejected, axis=0) == pytest.approx(0.05, abs=0.033)


def test_a_wrong_model_is_rejected_where_the_textbook_would_keep_it():
    result = lc.fit(BLADDER, "weibull").goodness_of_fit(bootstrap=999, seed=1)
    assert result.ad_pvalue < 0.05 < 0.5 < result.ks_textbook_pvalue
    assert result == lc.fit(BLADDER, "weibull").goodness_of_fit(bootstrap=999, seed=1)


def test_imitations_are_censored_as_the_sample_was():
    truth = lc.fit(GEHAN, "weibull").distribution
    draws = next(imitations(GEHAN, truth, 200, 1, None))
    assert set(draws.time[~draws.event]) <= set(GEHAN.time[GEHAN.event == 0])
    assert draws.event.mean() == pytest.approx(30 / 42, abs=0.04)


def test_failed_replicates_are_counted():
    sample = lc.Sample([2, 5, 9, 10], [1, 0, 0, 0])
    result = lc.fit(sample, "exponential").goodness_of_fit(bootstrap=200)
    assert 30 < result.failed_replicates < 120
    assert f"{result.failed_replicates} of 200 refits failed" in result.notes[-1]


@pytest.mark.parametrize(("model", "method"), [("oehle", "mle"), ("gkme", "cvm"), ("grl", "mps")])
def test_other_models_and_methods_are_refitted_too(model, method):
    truth, steps = lc.MODELS[model], []
    fit = lc.fit(truth(**truth.defaults).rvs(60, rng=5), model, method)
    result = fit.goodness_of_fit(bootstrap=60, progress=lambda *step: steps.append(step))
    assert (result.failed_replicates, steps[-1]) == (0, (60, 60))
    assert result.ad_pvalue > 0.05


def seen_as(scheme, life, rng):
    n = len(life)
    if scheme == "whole months":
        return lc.Sample(np.ceil(life / 4))
    if scheme == "rounded":
        return lc.Sample(np.round(life / 4)).rounded("nearest", 1)
    if scheme == "inspections":
        gap = rng.uniform(2, 6, n)
        lower = np.minimum(life // gap, 4) * gap
        return lc.Sample.from_intervals(lower, np.where(life < 4 * gap, lower + gap, np.inf))
    if scheme == "late entry":
        entry = rng.uniform(0, 8, n)
        life, entry = life[life > entry], entry[life > entry]
        return lc.Sample(np.minimum(life, entry + 12), life < entry + 12, entry=entry)
    cutoff = rng.uniform(10, 40, n)
    return lc.Sample(life[life < cutoff], cutoff=cutoff[life < cutoff])


SCHEMES = ["whole months", "rounded", "inspections", "late entry", "cutoff"]


@pytest.mark.parametrize("scheme", SCHEMES)
def test_the_size_holds_however_the_lifetimes_were_seen(scheme):
    rng = np.random.default_rng(2)
    fits = (lc.fit(seen_as(scheme, WEIBULL.rvs(100, rng), rng), "weibull") for _ in range(150))
    pvalues = np.array([fit.goodness_of_fit(199, rng).ad_pvalue for fit in fits])
    # Three standard errors of a share of 5% in 150 trials.
    assert (pvalues <= 0.05).mean() < 0.105
    assert (pvalues <= 0.5).mean() > 0.3


@pytest.mark.parametrize("scheme", SCHEMES)
def test_a_wrong_model_is_rejected_however_the_lifetimes_were_seen(scheme):
    rng = np.random.default_rng(3)
    life = np.append(rng.gamma(6, 0.7, 400), rng.gamma(30, 0.5, 400))
    assert lc.fit(seen_as(scheme, life, rng), "weibull").goodness_of_fit(199).ad_pvalue < 0.02


def test_there_is_no_test_where_the_model_can_match_any_data():
    fit = lc.fit(lc.Sample.from_intervals([0, 1, 2], [1, 2, np.inf], [3, 8, 9]), "weibull")
    result = fit.goodness_of_fit(199)
    assert result.ad_pvalue is None
    assert "can match any data" in result.notes[-1]


def test_only_a_coarse_grid_is_reported():
    months = np.ceil(np.random.default_rng(0).exponential(3, 100))
    assert coarse_grid(lc.Sample(months)) == 1
    assert coarse_grid(lc.Sample(months / 12)) == pytest.approx(1 / 12)
    assert coarse_grid(lc.Sample(months - 1)) == 1
    assert [coarse_grid(sample) for sample in (BLADDER, GEHAN)] == [None, None]


def test_likelihood_ratio_against_each_sub_model():
    fit = lc.fit(BLADDER, "egpl")
    tests = fit.sub_model_tests()
    statistic = 2 * (fit.loglik - lc.fit(BLADDER, "lindley").loglik)
    assert tests.loc["lindley", "statistic"] == pytest.approx(statistic)
    assert tests.loc["lindley", "pvalue"] == pytest.approx(stats.chi2.sf(statistic, 3))
    assert set(tests.index) == {"power_lindley", "egl", "epl", "generalized_lindley", "lindley"}


def test_likelihood_ratio_on_a_boundary():
    fit = lc.fit(named_sample("aircraft_7912"), "lomax")
    row = fit.sub_model_tests().loc["exponential"]
    assert row.pvalue == pytest.approx(stats.chi2.sf(row.statistic, 1) / 2)
    simulated = fit.sub_model_tests(bootstrap=400).loc["exponential"]
    assert simulated.pvalue == pytest.approx(row.pvalue, abs=0.05)
    assert lc.fit(BLADDER, "gompertz").sub_model_tests().loc["exponential"].pvalue == 1


def test_no_chi_squared_law_is_claimed_for_a_mixture():
    row = lc.fit(BLADDER, "weibull_mixture").sub_model_tests().loc["weibull"]
    assert np.isnan(row.pvalue)
    assert "bootstrap" in row.basis
