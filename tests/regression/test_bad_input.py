import numpy as np
import pandas as pd
import pytest
from pytest import approx

import lifetimes_core as lc
from lifetimes_core.reading import examine_sample
from lifetimes_core.regression.outcome import OutcomeError
from tests.regression.cases import simulated
from tests.support import outside_file

SAMPLE, TABLE = simulated(120)
ROW = np.arange(120)
RUNNING = np.flatnonzero(SAMPLE.event == 0)
MODELS = [("weibull", "aft"), ("lognormal", "ph"), ("lindley", "aft"), ("cox", "ph")]


@pytest.mark.parametrize("model", ["weibull", "cox"])
@pytest.mark.parametrize(
    ("column", "settings", "said"),
    [
        (3.5, {}, "“bad” is constant: it is 3.5"),
        ("same", {}, "“bad” is constant: it is “same”"),
        (np.nan, {}, "No row has a value for “bad”"),
        (2 * TABLE.x + 1e4, {}, "“bad” is collinear with “x”"),
        (TABLE.maker.str.lower(), {}, "“bad” is collinear with “maker”"),
        ([f"P{i}" for i in ROW], {}, "“bad” has 120 different values.*an ID"),
        (ROW, {"categories": ["bad"]}, "“bad” has 120 different values"),
        (["unknown", *map(str, ROW[1:])], {}, "a number but for “unknown”"),
        (np.where(ROW == 4, np.inf, ROW), {}, "“bad” is infinite in row 5"),
        (ROW, {"transforms": {"bad": "log"}}, "“bad” must be above 0.*row 1"),
        (ROW - 20, {"transforms": {"bad": "arrhenius_kelvin"}}, "above absolute zero in K"),
        (ROW, {"transforms": {"bad": "arrhenius"}}, "needs the unit of “bad”"),
        (ROW % 3, {"reference": {"bad": 7}}, "“bad” has no level “7”; it has 0, 1 and 2"),
        (SAMPLE.time / 24, {}, "“bad” is the lifetime itself"),
        (SAMPLE.event, {}, "“bad” records how each lifetime ended"),
        (np.where(SAMPLE.event, ROW, np.nan), {}, "“bad” records how.*it is empty"),
    ],
)
def test_a_column_that_cannot_be_used_is_named(model, column, settings, said):
    with pytest.raises(lc.DataError, match=said):
        lc.regress(SAMPLE, TABLE.assign(bad=column), model, **settings)


@pytest.mark.parametrize(("model", "kind"), MODELS)
@pytest.mark.parametrize("levels", [("a", "b"), ("b", "a"), (1, 0)])
def test_a_level_with_no_failures_is_a_limit(model, kind, levels):
    site = np.where(np.isin(ROW, RUNNING[-8:]), *levels)
    fit = lc.regress(SAMPLE, TABLE.assign(site=site), model, kind)
    assert fit.status == "limit"
    assert f"no failures where “site” is “{levels[0]}”" in fit.message and "“x”" not in fit.message
    assert fit.coefficients.iloc[-1][["stderr", "lower", "upper", "p"]].isna().all()
    assert np.isnan(fit.at({"x": 0, "maker": "A", "site": levels[0]}).survival(50).lower)


def test_the_other_effects_stand_when_one_runs_off():
    spared = np.isin(ROW, RUNNING[:8])
    fit, rest = (
        lc.regress(SAMPLE, TABLE.assign(site=spared)),
        lc.regress(SAMPLE.subset(~spared), TABLE[~spared]),
    )
    assert fit.coefficients.to_numpy()[:2] == approx(rest.coefficients.to_numpy(), rel=5e-3)


@pytest.mark.parametrize(
    ("model", "column"),
    [
        ("cox", SAMPLE.time > np.median(SAMPLE.time)),
        ("cox", np.argsort(np.argsort(SAMPLE.time))),
        ("weibull", np.log(SAMPLE.time)),
        ("lognormal", np.log(SAMPLE.time)),
        ("weibull", np.where(np.isin(ROW, RUNNING[:10]), ROW + 1, 0)),
    ],
)
def test_a_separating_column_is_named(model, column):
    fit = lc.regress(SAMPLE, TABLE.assign(bad=column), model)
    assert fit.status == "limit" and "“bad”" in fit.message and "separates" in fit.message
    assert np.isnan(fit.coefficients.stderr.iloc[-1])


@pytest.mark.parametrize("model", ["weibull", "cox"])
def test_few_failures_are_refused_or_remarked_on(model):
    with pytest.raises(lc.DataError, match=r"Too few failures: 2 failures.*“x” and “maker”"):
        lc.regress(lc.Sample(SAMPLE.time, ROW < 2), TABLE, model)
    assert (
        "Only 12 failures for 2"
        in lc.regress(lc.Sample(SAMPLE.time, ROW < 12), TABLE, model).notes[0]
    )
    with pytest.raises(lc.DataError, match="no failures"):
        lc.regress(lc.Sample(SAMPLE.time, ROW < 0), TABLE, model)


def test_rows_with_a_missing_value_are_counted_and_named():
    table = TABLE.assign(
        x=TABLE.x.mask(ROW < 2).astype("Float64"), maker=TABLE.maker.mask(ROW == 9, " ")
    )
    fit, kept = lc.regress(SAMPLE, table), ~np.isin(ROW, [0, 1, 9])
    assert fit.notes == (
        "Left out for a missing value: 3 rows of 120 (“x” in rows 1 and 2; “maker” in row 10).",
    )
    assert fit.loglik == approx(lc.regress(SAMPLE.subset(kept), TABLE[kept]).loglik)


def test_levels_keep_their_order_and_any_can_be_the_reference():
    stage = np.array([10.0, 2.0, 1.0, np.nan])[ROW % 4]
    by_value = lc.regress(SAMPLE, pd.DataFrame({"stage": stage}), categories=["stage"])
    assert list(by_value.coefficients.index) == ["stage[2]", "stage[10]"]
    ordered = pd.Categorical(stage, categories=[10, 5, 1, 2])
    by_order = lc.regress(SAMPLE, pd.DataFrame({"stage": ordered}))
    assert list(by_order.coefficients.index) == ["stage[1]", "stage[2]"]
    chosen = lc.regress(SAMPLE, pd.DataFrame({"stage": stage}), reference={"stage": 10})
    assert chosen.coefficients.estimate["stage[1]"] == approx(
        -by_value.coefficients.estimate["stage[10]"], abs=1e-6
    )
    assert chosen.at({"stage": 2}).life(0.5) == approx(
        by_value.at({"stage": "2"}).life(0.5), rel=1e-3
    )


def test_names_are_only_text():
    name, level = "__import__('os').getcwd() + x", "{0}:C(a) ~ [b]"
    table = pd.DataFrame({name: TABLE.maker.replace("B", level), 7: TABLE.x})
    fit = lc.regress(SAMPLE, table, transforms={"7": "linear"})
    assert list(fit.coefficients.index) == [f"{name}[{level}]", "7"]
    assert fit.at({name: level, 7: 0}).life(0.5).estimate > 0


@pytest.mark.parametrize(
    ("ask", "said"),
    [
        (lambda: lc.regress(SAMPLE, TABLE[:50]), "120 rows but the covariates have 50"),
        (lambda: lc.regress(SAMPLE, TABLE[[]]), "at least one covariate"),
        (lambda: lc.regress(SAMPLE, TABLE[["x", "x"]]), "Two columns are called “x”"),
        (lambda: lc.regress(SAMPLE, TABLE, kind="odds"), "no kind of regression"),
        (lambda: lc.regress(SAMPLE, TABLE, level=95), "between 0 and 1"),
        (lambda: lc.regress(SAMPLE, TABLE, strata="maker"), "Strata are for Cox"),
        (lambda: lc.regress(SAMPLE, TABLE, "exponential", shape=["x"]), "has no shape"),
        (
            lambda: lc.regress(SAMPLE, TABLE.assign(b=TABLE.maker), "cox", strata="b"),
            "“maker” is collinear with “b”",
        ),
        (lambda: lc.regress(SAMPLE, TABLE).at({"x": 1}), "value for “maker”"),
        (lambda: lc.regress(SAMPLE, TABLE).at({"x": "a", "maker": "A"}), "“x” must be a finite"),
        (lambda: lc.regress(SAMPLE, TABLE).at({"x": 1, "maker": "C"}), "no level “C”"),
    ],
)
def test_a_request_that_makes_no_sense_is_refused(ask, said):
    with pytest.raises(lc.DataError, match=said):
        ask()


def test_the_shock_absorbers_mode_is_refused_and_offered_as_a_failure_mode():
    reading = examine_sample(outside_file("user_files/ShockAbsorber.txt"), mode="")
    sample, table = reading.sample_or_raise(), reading.covariates[["Mode"]]
    for ask in (
        lambda: lc.regress(sample, table),
        lambda: lc.compare_groups(sample, table["Mode"]),
    ):
        with pytest.raises(OutcomeError, match="failure mode on the Fit page") as refusal:
            ask()
        assert refusal.value.has_modes


def test_an_arm_in_which_all_survive_the_study_is_a_real_group():
    sample = lc.Sample([3, 4, 6, 7, 9, 12, *[30] * 6], [1] * 6 + [0] * 6)
    groups = lc.compare_groups(sample, ["control"] * 6 + ["vaccine"] * 6)
    assert groups.test.p == pytest.approx(2 / 924) and not groups.hazard_ratios
    assert "no failures where “group” is “vaccine”" in groups.notes[-1]
