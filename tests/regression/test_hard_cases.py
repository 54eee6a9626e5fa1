"""Repeated units, weights, competing causes, odd groups and extreme covariates, against R."""

import json
from itertools import combinations

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from scipy import stats

import lifetimes_core as lc
from lifetimes_core.reading import examine_sample
from lifetimes_core.regression.risk_sets import RunningSums, TreeSums
from lifetimes_core.samples.incidence import aalen_johansen
from lifetimes_core.samples.logrank import logrank_test
from lifetimes_core.samples.smoothed_hazard import smoothed_hazard
from lifetimes_core.samples.survival import nelson_aalen
from tests.support import TESTS

RIGHT = json.loads((TESTS / "reference/hard_cases.json").read_text())


def case(name):
    d = pd.read_csv(TESTS / f"hard_cases/{name}.csv")
    if "id" in d:
        sample = lc.Sample(d.stop, d.event, entry=d.start, id=d.id)
    else:
        mode = d.status if d.status.max() > 1 else None
        sample = lc.Sample(d.iloc[:, 0], d.status > 0, d.get("weight"), d.get("entry"), mode=mode)
    return sample, d, RIGHT[name]["right"]


@pytest.mark.parametrize(
    ("name", "columns"),
    [
        ("recurrent_events", ["g"]),
        ("changing_covariate", ["treated"]),
        ("sampling_weights", ["g"]),
        ("nearly_collinear", ["x", "x2", "g"]),
        ("extreme_covariate", ["x", "g"]),
        ("extreme_covariate_late_entry", ["x", "g"]),
    ],
)
def test_cox_agrees_with_the_reference(name, columns):
    sample, table, right = case(name)
    fit = lc.regress(sample, table[columns], "cox")
    assert fit.status == "converged" and sample.n == right.get("units", sample.n)
    assert [*fit.coefficients.estimate] == approx(np.ravel(right["coef"]), rel=1e-5)
    errors = right.get("robust_se") or right["se"]
    assert [*fit.coefficients.stderr] == approx(np.ravel(errors), rel=1e-5)
    assert fit.loglik == approx(right.get("loglik", fit.loglik))


def test_a_larger_outlier_changes_nothing_and_real_separation_is_still_named():
    sample, table, right = case("extreme_covariate")
    fit = lc.regress(sample, table[["x", "g"]].replace(999, 999_999), "cox")
    assert [*fit.coefficients.stderr] == approx(right["se"], rel=1e-4)
    assert 0.8 < fit.at({"x": 0, "g": 0}).survival(20).lower < 0.9
    ordered = pd.DataFrame({"x": table.time.rank(method="dense") - sample.event / 2})
    early = lc.regress(sample, (ordered < 20).astype(int), "cox")
    assert early.status == "limit" and "separates" in early.message


@pytest.mark.parametrize("model", ["cox", "weibull"])
def test_columns_all_but_alike_give_the_fit_of_their_difference(model):
    sample, table, _ = case("nearly_collinear")
    gap = np.random.default_rng(1).normal(size=len(table))
    close, apart = (
        lc.regress(sample, table[["x"]].assign(z=z), model) for z in (table.x + 4e-5 * gap, gap)
    )
    assert close.status == "converged" and close.loglik == approx(apart.loglik)
    assert 4e-5 * close.coefficients.stderr.z == approx(apart.coefficients.stderr.z, rel=1e-3)


def test_rows_that_enter_as_they_leave_can_be_left_out():
    read = examine_sample(TESTS / "hard_cases/entry_equals_exit.csv", unwatched="drop")
    fit, right = (
        lc.regress(read.sample, read.covariates, "cox"),
        RIGHT["entry_equals_exit"]["right"],
    )
    assert [*fit.coefficients.estimate, *fit.coefficients.stderr] == approx(
        right["coef"] + right["se"], rel=1e-5
    )


def test_both_ways_of_summing_risk_sets_agree():
    rng = np.random.default_rng(0)
    for slots in (1, 2, 7, 16):
        start, stop = np.sort(rng.integers(0, slots + 1, (2, 60)), axis=0)
        predictor, values = rng.normal(size=60), rng.normal(size=(2, 60))
        plain, tree = (kind(predictor, start, stop, slots) for kind in (RunningSums, TreeSums))
        scale = np.exp(tree.shift - plain.shift)
        assert tree.over_rows(values) * scale == approx(plain.over_rows(values))
        assert tree.over_slots(scale) == approx(plain.over_slots(np.ones(slots)))


def test_repeated_failures_are_clustered_everywhere():
    sample, table, right = case("recurrent_events")
    assert sample.describe() == "60 units in 226 rows: 166 failures"
    groups = lc.compare_groups(sample, table.g)
    assert groups.hazard_ratios["1"][1:] == approx((0.33, 1.35), abs=0.005)
    assert groups.test.p > 0.2 and sum(c.units for c in groups.curves.values()) == 60
    total = nelson_aalen(sample)
    at = np.searchsorted(total.time, [100, 200], "right") - 1
    errors = total.cumhazard * np.log(total.high / total.cumhazard) / stats.norm.ppf(0.975)
    assert errors[at] == approx(right["mcf_se"])
    firsts = table.groupby("id").first()
    assert lc.kaplan_meier(sample).table.equals(
        lc.kaplan_meier(lc.Sample(firsts.stop, firsts.event)).table
    )
    with pytest.raises(lc.DataError, match="repeated failures"):
        lc.regress(sample, table[["g"]], "cox").at({"g": 1})


def test_a_constant_rate_gets_the_sandwich_written_out():
    sample, table, _ = case("recurrent_events")
    units = (
        table.assign(time=table.stop - table.start)
        .groupby("id")
        .agg({"event": "sum", "time": "sum", "g": "max"})
    )

    def log_error(part):
        return np.linalg.norm(part.event / part.event.sum() - part.time / part.time.sum())

    fit = lc.fit(sample, "exponential")
    assert (fit.table.stderr / fit.table.estimate).item() == approx(log_error(units), rel=1e-4)
    ratio = lc.regress(sample, table[["g"]], "exponential", "ph").coefficients.stderr.item()
    assert ratio == approx(np.hypot(*(log_error(part) for _, part in units.groupby("g"))), rel=1e-4)


def test_what_the_weights_add_up_to_does_not_matter():
    sample, table, _ = case("sampling_weights")
    scaled = lc.Sample(table.time, table.status, 1000 * table.weight, weighted=True)

    def answers(s):
        groups, both = lc.compare_groups(s, table.g), lc.average(s, ["weibull", "gamma"])
        curve = lc.kaplan_meier(s).survival(50)
        return [*both.life(0.1), *curve, *groups.hazard_ratios["1"], groups.proportional_p]

    assert answers(scaled) == approx(answers(sample), rel=0.01)


def test_a_covariate_may_change_but_a_group_may_not():
    sample, table, _ = case("changing_covariate")
    assert sample.describe() == "150 units in 248 rows: 120 failed, 30 still running"
    assert sample.first_failures().describe() == "150 units: 120 failed, 30 still running"
    with pytest.raises(lc.DataError, match="changes over time"):
        lc.compare_groups(sample, table.treated)


def test_rows_are_joined_only_where_the_watch_is_unbroken():
    rows = lc.Sample([9, 2, 5, 7, 4], [1, 0, 0, 1, 0], entry=[7, 0, 2, 6, 1], id=list("aaaab"))
    lives = rows.first_failures()
    assert [[*lives.entry], [*lives.time], [*lives.event]] == [[0, 6, 1], [5, 7, 4], [0, 1, 0]]


def test_a_cause_has_its_incidence_and_its_own_hazard_ratio():
    sample, table, right = case("competing_risks_by_group")
    groups, any_cause = (lc.compare_groups(sample, table.g, cause=c) for c in (1, None))
    assert [e.estimate for e in groups.incidence(40).values()] == approx(right["cif1_at_40_by_g"])
    ratios = [each.hazard_ratios["1"].estimate for each in (groups, any_cause)]
    assert np.log(ratios) == approx([right["cs_coef"], right["all_coef"]])
    assert any_cause.incidence(40, "1") == groups.incidence(40)
    assert lc.regress(
        sample, table[["g"]], "cox", cause="1"
    ).coefficients.estimate.item() == approx(right["cs_coef"])
    pooled = aalen_johansen(sample)["1"]
    at = np.searchsorted(pooled.time, [1, 20, 40], "right") - 1
    assert pooled.share[at] == approx(right["cif1"])
    assert "incidence" in groups.plot().layout.yaxis.title.text


@pytest.mark.parametrize(
    ("name", "other", "reference"),
    [("group_all_censored", "old", "new"), ("reference_without_failures", "plain", "coated")],
)
def test_a_group_without_failures_leaves_the_other_ratios(name, other, reference):
    sample, table, right = case(name)
    groups = lc.compare_groups(sample, table.arm)
    assert groups.reference == reference and [*groups.hazard_ratios] == [other]
    ratio = right[f"hr_{other}_vs_{reference}"]
    assert groups.hazard_ratios[other].estimate == approx(ratio, rel=1e-5)
    assert groups.test.statistic == approx(right["chisq"]) and 0 < groups.proportional_p < 1
    assert groups.test.p == approx(right.get("p", groups.test.p))


def test_a_group_of_one_gets_its_exact_p_value_and_is_not_the_reference():
    sample, table, right = case("group_of_one")
    assert lc.compare_groups(sample, table.arm).test == approx((199, 1, right["exact_p"]))
    three = lc.compare_groups(sample, table.arm.where(table.index < 150, "zebra"))
    assert three.reference == "wild" and [*three.hazard_ratios] == ["zebra"]


def test_the_permutation_test_counts_as_brute_force_does():
    time, event = np.array([1, 2, 2, 4, 5, 7, 8, 9]), np.array([1, 1, 1, 0, 1, 1, 0, 1])

    def statistic(chosen):
        own = np.isin(range(8), chosen)
        parts = (stats.CensoredData.right_censored(time[r], event[r] == 0) for r in (own, ~own))
        return stats.logrank(*parts).statistic ** 2

    every = np.array([statistic(chosen) for chosen in combinations(range(8), 3)])
    found = logrank_test(lc.Sample(time, event, group=list("aabbabbb")))
    assert found.pvalue == approx(np.mean(every >= statistic((0, 1, 4)) - 1e-9))


def test_the_smoothed_hazard_allows_for_months_rounded_down():
    sample, _, right = case("months_rounded_down")
    nearest = lc.Sample(np.round(stats.expon.ppf(np.arange(0.5, 3000) / 3000) / 0.15))
    for curve in map(smoothed_hazard, (sample, nearest)):
        assert np.interp([1, 2, 6], curve.time, curve.hazard) == approx([right["hazard"]] * 3, 0.04)
