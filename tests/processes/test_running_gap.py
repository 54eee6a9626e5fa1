"""The time since the last failure."""

import numpy as np
import pytest
from scipy import optimize, stats

import lifetimes_core as lc
from lifetimes_core.processes.power_law import fit_power_law_process
from tests.support import TESTS

QUIET = lc.read_gaps(TESTS / "hard_cases" / "quiet_since_last_repair.csv", history="cumulative")


def test_a_long_quiet_spell_is_no_evidence_of_wearing_out():
    fit = lc.fit_geometric_process(QUIET)
    trend, first = fit.trend(), fit.forecast(1).iloc[0]
    assert (len(fit.gaps), fit.running, trend.verdict) == (8, 1910, "unclear")
    assert trend.laplace == pytest.approx((5995 / 8 / 3000 - 0.5) * np.sqrt(96))
    assert first["wait_lower"] > 1910 and first["remaining"] == pytest.approx(first["wait"] - 1910)
    assert lc.fit_geometric_process(fit.gaps).trend().verdict == "deteriorating"


def test_the_likelihood_counts_the_last_gap_as_survived():
    def neg_loglik(logs):
        ratio, shape, scale = np.exp(logs)
        law = stats.weibull_min(shape, scale=scale / ratio ** np.arange(9))
        return -law.logpdf(QUIET.time)[:-1].sum() - law.logsf(QUIET.time)[-1]

    best, fit = optimize.minimize(neg_loglik, [0, 0, 5]), lc.fit_geometric_process(QUIET, "weibull")
    assert [fit.ratio, *fit.params.values()] == pytest.approx(np.exp(best.x), rel=1e-4)
    assert fit.loglik == pytest.approx(-best.fun)


def test_the_power_law_is_that_of_a_fleet_of_one():
    fit = fit_power_law_process(QUIET)
    fleet = lc.fit_fleet(lc.Fleet(["A"] * 9, QUIET.time.cumsum(), QUIET.event))
    assert (fit.params, fit.stderr) == (pytest.approx(fleet.params), pytest.approx(fleet.stderr))
    assert fit.loglik == pytest.approx(fleet.loglik)
    exact = fit.shape * stats.chi2.ppf([0.025, 0.975], 16) / 16
    assert fit.shape_interval() == pytest.approx(exact)


@pytest.mark.parametrize("method", ["ls", "moments", "lmoments"])
def test_an_estimator_that_cannot_use_it_says_so(method):
    fit = lc.fit_geometric_process(QUIET, "weibull", method)
    assert fit.ratio == lc.fit_geometric_process(fit.gaps, "weibull", method).ratio
    assert "cannot use the time since the last failure (1,910)" in fit.notes[-1]
    assert fit.trend().verdict == "unclear"


def test_the_wait_for_regular_gaps_is_shorter_by_what_has_passed():
    law = lc.MODELS["weibull"](shape=5, scale=100)
    gaps = lc.Sample([*law.rvs(1500, 0), 90], [1] * 1500 + [0])
    remaining = lc.fit_geometric_process(gaps, "weibull").forecast(1)["remaining"].item()
    assert remaining == pytest.approx(law.isf(law.sf(90) / 2) - 90, rel=0.15)
