import pickle

import numpy as np
import pytest
from pytest import approx
from scipy import optimize, stats

import lifetimes_core as lc
from lifetimes_core.processes.comparison import (
    compare_first_gap_models,
    compare_processes,
    misfit_notes,
)
from lifetimes_core.processes.gaps import simulate_gaps
from lifetimes_core.processes.geometric import fit_renewal_process
from lifetimes_core.processes.power_law import fit_power_law_process

AIRCRAFT, COAL = (lc.load_dataset(name).sample for name in ("aircraft_7912", "coal_mining"))


def printed(text):
    """A published figure, to one unit in its last digit."""
    return approx(float(text), abs=10.0 ** -len(text.partition(".")[2]))


def test_the_published_aircraft_figures():
    fit, renewal = lc.fit_geometric_process(AIRCRAFT), fit_renewal_process(AIRCRAFT)
    assert fit.ratio == printed("1.043953")
    assert fit.params == {"lam": printed("0.105436"), "beta": printed("0.651392")}
    assert (-fit.loglik, fit.mse, fit.mpe) == tuple(map(printed, ["150.2111", "4395.5", "3.475"]))
    assert renewal.params == {"lam": printed("0.163402"), "beta": printed("0.630965")}
    assert (renewal.ratio, renewal.mse) == (1, printed("4995.6"))
    assert fit.residual_fit.params == {"lam": printed("0.9717"), "beta": printed("0.7985")}


def test_the_published_coal_figures():
    fit = lc.fit_geometric_process(COAL)
    assert fit.ratio == printed("0.990772")
    assert fit.params == {"lam": printed("0.127163"), "beta": printed("0.650397")}
    assert (fit.mse, fit.mpe) == (printed("81662"), printed("0.5102"))
    assert fit_renewal_process(COAL).mpe == printed("2.3976")
    assert fit.residual_fit.goodness_of_fit().ks == printed("0.0396")
    assert "time zero" in fit.notes[0]


@pytest.mark.parametrize(
    ("gaps", "method", "ratio", "lam", "beta"),
    [
        (AIRCRAFT, "ls", "1.050087", "0.1478", "0.5641"),
        (AIRCRAFT, "moments", "1.050087", "0.079798", "0.695249"),
        (AIRCRAFT, "lmoments", "1.050087", "0.123692", "0.608585"),
        (COAL, "moments", "0.990912", "0.133038", "0.638847"),
        (COAL, "lmoments", "0.990912", "0.126553", "0.649527"),
    ],
)
def test_the_modified_estimators(gaps, method, ratio, lam, beta):
    fit = lc.fit_geometric_process(gaps, method=method)
    assert (fit.ratio, *fit.params.values()) == tuple(map(printed, [ratio, lam, beta]))
    assert 0 < lc.fit_geometric_process(gaps).loglik - fit.loglik < 1
    assert np.isnan(list(fit.stderr.values())).all()


@pytest.mark.parametrize(
    ("gaps", "figures"),
    [
        (AIRCRAFT, "150.2111 149.9932 150.2977 150.7644"),
        (COAL, "1179.4943 1192.5686 1180.0154 1252.8349"),
    ],
)
def test_the_comparison_of_first_gap_models(gaps, figures):
    models = ["power_lindley", "lognormal", "gamma", "inverse_gaussian"]
    table = compare_first_gap_models(gaps, models)
    assert (-table.loc[models, "loglik"]).tolist() == list(map(printed, figures.split()))
    assert table["aic"].is_monotonic_increasing
    assert bool(misfit_notes(table, "inverse_gaussian")) == (gaps is COAL)


def test_lognormal_gaps_agree_with_linear_regression():
    n, logs = AIRCRAFT.n, np.log(AIRCRAFT.time)
    line = stats.linregress(np.arange(n), logs)
    fit = lc.fit_geometric_process(AIRCRAFT, "lognormal")
    trend, shrink = fit.trend(), np.sqrt((n - 2) / n)
    assert fit.stderr["ratio"] == approx(fit.ratio * line.stderr * shrink, rel=1e-4)
    assert fit.stderr["mu"] == approx(line.intercept_stderr * shrink, rel=1e-4)
    assert trend.lr_pvalue == approx(line.pvalue, rel=1e-6)
    ends = stats.t.interval(0.95, n - 2, -line.slope, line.stderr)
    assert np.log([trend.lower, trend.upper]) == approx(ends, abs=1e-4)


def test_a_lognormal_forecast_is_the_regressions_prediction_interval():
    # So short a history that leaving out the parameters' uncertainty would halve the width.
    gaps, n = AIRCRAFT.time[:8], 8
    line, index = stats.linregress(np.arange(n), np.log(gaps)), np.arange(n) - (n - 1) / 2
    error = line.stderr * np.sqrt(index @ index * (1 + 1 / n) + ((n + 1) / 2) ** 2)
    ends = stats.t.interval(0.9, n - 2, line.intercept + line.slope * n, error)
    forecast = lc.fit_geometric_process(gaps, "lognormal").forecast(3, level=0.9)
    first = forecast.loc[n + 1]
    assert np.log([first["gap_lower"], first["gap_upper"]]) == approx(ends, abs=0.12 * error)
    assert (forecast[["wait", "wait_lower", "wait_upper"]].diff().dropna() > 0).all(axis=None)


@pytest.mark.parametrize("name", ["weibull", "grl", "gkme", "exponentiated_weibull", "gkm(gamma)"])
def test_scipy_cannot_improve_on_the_fit(name):
    fit = lc.fit_geometric_process(COAL, name)
    index = np.arange(COAL.n)

    def neg_loglik(logs):
        first = fit.model(**dict(zip(fit.params, np.exp(logs[1:]), strict=True)))
        return -(first.logpdf(COAL.time * np.exp(logs[0] * index)) + logs[0] * index).sum()

    found = np.log([fit.ratio, *fit.params.values()])
    assert neg_loglik(found) == approx(-fit.loglik, abs=1e-8)
    assert optimize.minimize(neg_loglik, found, method="Nelder-Mead").fun > -fit.loglik - 1e-5


@pytest.mark.parametrize("name", ["weibull_3p", "gompertz", "weibull_mixture", "oehle", "burr_xii"])
def test_an_awkward_model_is_never_worse_than_what_it_contains(name):
    fit = lc.fit_geometric_process(AIRCRAFT, name)
    simpler = [lc.fit_geometric_process(AIRCRAFT, sub.model) for sub in fit.model.sub_models]
    for other in [fit_renewal_process(AIRCRAFT, name), *simpler]:
        assert fit.loglik >= other.loglik - 1e-4
    assert np.isnan(fit.stderr["ratio"]) == (fit.status != "converged")


@pytest.mark.parametrize("ratio", [1.1, 0.92])
def test_a_long_series_with_a_strong_trend(ratio):
    gaps = simulate_gaps(lc.MODELS["power_lindley"](lam=0.5, beta=1.5), ratio, 5000, 1)
    fit = lc.fit_geometric_process(gaps)
    assert fit.status == "converged"
    for name, truth in {"ratio": ratio, "lam": 0.5, "beta": 1.5}.items():
        assert fit.table.loc[name, "estimate"] == approx(truth, abs=3 * fit.stderr[name])
    assert fit.trend().verdict == ("deteriorating" if ratio > 1 else "improving")


def test_a_series_in_which_the_power_of_the_ratio_overflows():
    logs = 400 - 0.4 * np.arange(2000) + np.random.default_rng(1).normal(size=2000)
    fit = lc.fit_geometric_process(np.exp(logs), "lognormal")
    assert np.log(fit.ratio) == approx(0.4, abs=1e-3)
    assert fit.params == approx({"mu": 400, "sigma": 1}, abs=0.15)
    assert np.log(fit.fitted_gaps[-1]) == approx(-399.1, abs=0.3)


def test_order_matters():
    forwards, backwards = (lc.fit_geometric_process(COAL.time[::s], "weibull") for s in (1, -1))
    assert backwards.ratio == approx(1 / forwards.ratio)
    assert (forwards.trend().verdict, backwards.trend().verdict) == ("improving", "deteriorating")
    assert "cumulative times" in lc.fit_geometric_process(COAL.time.cumsum()).notes[0]


def test_the_trend_in_words():
    trend = lc.fit_geometric_process(AIRCRAFT, method="ls").trend()
    assert trend.text == (
        "Each gap is about 4.2% shorter than the last; the data could also be trendless."
    )
    assert trend.lower < 1 < trend.upper
    ages = AIRCRAFT.time.cumsum()
    assert trend.laplace == approx(
        (ages[:-1].mean() - ages[-1] / 2) / (ages[-1] / np.sqrt(12 * 29))
    )
    assert "Laplace test does find a trend" in trend.notes[0]


def test_short_trendless_histories_seldom_show_a_trend():
    histories = simulate_gaps(lc.MODELS["weibull"](shape=1.3, scale=10), 1, (100, 6), 1)
    trends = [lc.fit_geometric_process(gaps, "weibull").trend() for gaps in histories]
    assert 0.01 < np.mean([trend.verdict != "unclear" for trend in trends]) < 0.09
    assert np.mean([trend.lr_textbook_pvalue < 0.05 for trend in trends]) > 0.09


def test_the_power_law_maximises_its_likelihood():
    fit, ages = fit_power_law_process(AIRCRAFT), AIRCRAFT.time.cumsum()

    def neg_loglik(logs):
        shape, scale = np.exp(logs)
        rates = shape / scale * (ages / scale) ** (shape - 1)
        return (ages[-1] / scale) ** shape - np.log(rates).sum()

    best = optimize.minimize(neg_loglik, [0, 4])
    assert (fit.shape, fit.scale, -fit.loglik) == approx([*np.exp(best.x), best.fun], rel=1e-4)
    errors = np.exp(best.x) * np.sqrt(best.hess_inv.diagonal())
    assert list(fit.stderr.values()) == approx(errors, rel=0.05)
    arrivals = np.random.default_rng(1).exponential(size=(20_000, 30)).cumsum(axis=1)
    ages = fit.scale * arrivals ** (1 / fit.shape)
    assert fit.fitted_gaps.cumsum() == approx(ages.mean(axis=0), rel=0.02)
    estimates = 30 / np.log(ages[:, -1:] / ages).sum(axis=1)
    lower, upper = np.outer(fit.shape_interval(), estimates / fit.shape)
    assert np.mean((lower < fit.shape) & (fit.shape < upper)) == approx(0.95, abs=0.005)
    assert compare_processes(COAL).index.tolist() == ["geometric", "power_law", "renewal"]


@pytest.mark.parametrize(
    ("gaps", "cause"),
    [
        ([5, 3, 0, 8, 2], "Gap 3 is zero"),
        ([5, 3, -1, 8, 2], "row 3 is negative"),
        ([5, 3, np.nan, 8, 2], "row 3 is missing"),
        ([5, "x", 1, 8, 2], "not a number"),
        ([5, 3, 8], "Too few gaps: the history has 3 gaps"),
        ([4] * 6, "all equal"),
        ([1, 2, 4, 8, 16], "exact geometric series"),
        (lc.Sample([5, 3, 8, 2], [1, 1, 0, 1]), "must end in a failure"),
        (lc.Sample([5, 3, 8, 2], count=[1, 2, 1, 1]), "order is lost"),
    ],
)
def test_bad_gaps_are_refused_with_the_cause(gaps, cause):
    with pytest.raises(lc.DataError, match=cause):
        lc.fit_geometric_process(gaps)


def test_a_failed_fit_says_why_and_a_fit_prints_and_pickles():
    failed = lc.fit_geometric_process([9, 10, 11, 10, 9.5], "lomax", "moments")
    assert failed.status == "failed" and "No solution" in repr(failed)
    fit = lc.fit_geometric_process(AIRCRAFT)
    assert "1.04395" in repr(fit) and "1.04395" in fit._repr_html_()
    assert pickle.loads(pickle.dumps(fit)).stderr == fit.stderr
