import math

import numpy as np
import pytest

import lifetimes_core as lc
from lifetimes_core.explain.by_group import fit_groups
from lifetimes_core.explain.by_method import fit_by_every_method, methods_table

TRIAL = lc.load_dataset("gehan").sample


def test_the_exponential_likelihood_ratio_matches_its_closed_form():
    def loglik(sample):
        return sample.n_events * (math.log(sample.n_events / sample.time.sum()) - 1)

    groups = fit_groups(TRIAL, "exponential")
    gain = sum(map(loglik, TRIAL.groups().values())) - loglik(TRIAL)
    assert groups.likelihood_ratio.statistic == pytest.approx(2 * gain)
    assert groups.likelihood_ratio.df == 1
    assert groups.logrank.statistic == pytest.approx(16.79, abs=0.005)
    medians = groups.lives(0.5).set_index("Group")["Estimate"]
    assert medians["6-MP"] == pytest.approx(math.log(2) * 359 / 9)


def test_alike_groups_are_told_apart_about_one_time_in_twenty():
    times = lc.MODELS["weibull"](shape=1.5, scale=1).rvs((300, 120), rng=1)
    samples = (lc.Sample(row, group=np.arange(120) % 3) for row in times)
    pvalues = np.array([fit_groups(s, "weibull").likelihood_ratio.pvalue for s in samples])
    assert 0.02 < (pvalues < 0.05).mean() < 0.09


def test_a_held_parameter_costs_no_degree_of_freedom():
    assert fit_groups(TRIAL, "weibull", {"shape": 1.4}).likelihood_ratio.df == 1


def test_a_group_without_failures_stops_only_the_likelihood_ratio():
    groups = fit_groups(lc.Sample([1, 2, 4, 5, 6], [1, 1, 1, 0, 0], group=list("aaabb")), "weibull")
    assert "no failures" in groups.table["Note"][1]
    assert math.isnan(groups.likelihood_ratio.pvalue)
    assert "group b" in groups.likelihood_ratio.text
    assert 0 < groups.logrank.pvalue < 1
    assert groups.lives(0.1)["Estimate"].isna().tolist() == [False, True]


def test_every_method_gives_what_fit_gives():
    sample = lc.load_dataset("leukemia").sample
    table = methods_table(fit_by_every_method(sample, "weibull"))
    expected = [lc.fit(sample, "weibull", method).params["shape"] for method in lc.METHODS]
    assert table["shape"].tolist() == expected
    assert table["−ℓ"].idxmin() == 0


def test_methods_that_need_exact_times_say_so():
    table = methods_table(fit_by_every_method(TRIAL, "weibull"))
    assert table["shape"].notna().tolist() == [True] + [False] * 9 + [True] * 2
    assert table["Note"][1:10].str.contains("needs every unit's exact lifetime").all()
    assert "W*" not in table
