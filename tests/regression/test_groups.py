import numpy as np
import pytest
from pytest import approx

import lifetimes_core as lc
from lifetimes_core.explain.covariates.groups import GroupText
from lifetimes_core.plots.fit_parts import TimeAxis
from lifetimes_core.plots.groups import groups_figure
from tests.regression.cases import ROWS, r_table, reference_case, simulated


def lung():
    return lc.compare_groups(
        lc.load_dataset("lung_cancer").sample, lc.load_table("lung_cancer").sex
    )


def test_lung_cancer_by_sex():
    groups = lung()
    assert {name: ends.estimate for name, ends in groups.medians().items()} == {
        "female": 426,
        "male": 270,
    }
    assert (groups.test_name, groups.test.statistic) == ("Log-rank test", approx(10.3267, abs=1e-3))
    assert groups.crossing is None
    text = GroupText(groups, 365, {"male": "Men"}, "days")
    assert "426 days for female and 270 days for Men" in text.levels
    assert "1.7 times" in text.difference


def test_the_hazard_ratio_is_coxs():
    sample, table = reference_case("cox-gehan")
    slope, error = (
        ROWS["cox-gehan"][part]["treat[control]"] for part in ("coefficients", "stderr")
    )
    ratio = lc.compare_groups(sample, table.treat, reference="control").hazard_ratios["6-MP"]
    assert np.log(ratio) == approx(-slope + 1.959964 * error * np.array([0, -1, 1]), abs=1e-3)


def test_without_censoring_a_restricted_mean_is_a_mean_of_capped_times():
    times = np.random.default_rng(0).exponential(10, (2, 40)).round() + 1
    groups = lc.compare_groups(lc.Sample(times.ravel()), np.repeat(["a", "b"], 40))
    capped = np.minimum(times, 15)
    gap, margin = np.diff(capped.mean(axis=1))[0], 1.959964 * np.sqrt(capped.var(axis=1).sum() / 40)
    assert groups.restricted_mean_differences(15)["b"] == approx((gap, gap - margin, gap + margin))
    assert groups.survival(15)["a"].estimate == approx((times[0] > 15).mean())


def test_a_time_past_the_follow_up_is_refused():
    with pytest.raises(lc.DataError, match="up to 965"):
        lung().survival(1000)


def test_curves_that_cross_are_said_to():
    rng = np.random.default_rng(0)
    times = 100 * np.concatenate([rng.weibull(0.7, 200), rng.weibull(2.5, 200)])
    groups = lc.compare_groups(lc.Sample(times), np.repeat(["surgery", "drug"], 200))
    assert groups.crossing == ("drug", "surgery", approx(100, abs=15))
    text = GroupText(groups, groups.usual_time, {})
    assert "curves cross" in text.cautions[0] and "hazard for" not in text.difference
    trial = r_table("survival", "veteran")
    assert lc.compare_groups(lc.Sample(trial.time, trial.status), trial.trt).crossing


def test_late_entry_starts_every_curve_where_enough_are_at_risk():
    sample, table = reference_case("cox-channing")
    groups = lc.compare_groups(sample, table.sex)
    assert 780 < groups.start < 900 and "entered late" in groups.notes[0]
    assert 950 < groups.medians()["Male"].estimate < groups.medians()["Female"].estimate + 30
    assert np.log(groups.hazard_ratios["Male"].estimate) == approx(0.32190355, abs=1e-5)


def test_intervals_are_compared_by_a_model_and_say_so():
    sample, table = simulated(400)
    groups = lc.compare_groups(sample.rounded("up", 25), table.maker)
    assert groups.test_name == "Likelihood-ratio test" and "Weibull" in groups.notes[0]
    assert groups.hazard_ratios["B"].lower > 1
    text = GroupText(groups, groups.usual_time, {})
    assert len(groups_figure(groups, text.names, TimeAxis()).data) == 4


def test_the_figure_has_bands_ticks_and_numbers_at_risk():
    names = {"female": "<b>Women</b>", "male": "Men"}
    traces = {t.name: t for t in groups_figure(lung(), names, TimeAxis("days")).data}
    table = lc.load_table("lung_cancer").query("sex == 'male'")
    at_risk = traces["Men: at risk"]
    assert list(at_risk.text) == [str((table.time >= time).sum()) for time in at_risk.x]
    assert set(traces["Men: censored"].x) == set(table.time[table.event == 0])
    assert "&lt;b&gt;Women&lt;/b&gt;" in traces and traces[""].fill == "toself"
