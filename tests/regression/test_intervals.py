import numpy as np
import pandas as pd
import pytest
from pytest import approx
from scipy import optimize, stats

import lifetimes_core as lc
from lifetimes_core.regression.residuals import cox_snell
from tests.regression.cases import r_table, reference_case, simulated


def test_a_lognormal_median_has_the_exact_interval_of_linear_regression():
    rng = np.random.default_rng(1)
    x = rng.normal(size=15)
    y = 1 + x + rng.normal(size=15)
    life = lc.regress(np.exp(y), pd.DataFrame({"x": x}), "lognormal").at({"x": 0}).life(0.5)
    line = stats.linregress(x, y)
    margin = stats.t.ppf(0.975, 13) * line.intercept_stderr
    assert np.log(life) == approx(line.intercept + np.array([0, -margin, margin]), abs=2e-3)


def test_an_extrapolated_life_leans_as_the_profile_likelihood_does():
    sample, table = reference_case("aft-imotor-lognormal")
    fit, use = lc.regress(sample, table, "lognormal"), 1 / 403.15
    life, x = fit.at({"inv_kelvin": use}).life(0.5), 1e3 * (table.inv_kelvin.to_numpy() - use)

    def signed_root(median):
        def loss(p):
            d = stats.lognorm(np.exp(p[1]), scale=median * np.exp(p[0] * x))
            return -np.where(sample.event, d.logpdf(sample.time), d.logsf(sample.time)).sum()

        return np.sqrt(2 * (optimize.minimize(loss, [10, -0.5]).fun + fit.loglik))

    roots = [signed_root(life.lower), signed_root(life.upper)]
    assert roots == approx([fit.predictor.critical_value] * 2, abs=0.15)


def test_b10_and_survival_intervals_hold_the_truth():
    truth, hits = 100 * np.exp(0.5) * (-np.log(0.9)) ** (1 / 1.5), []
    for seed in range(250):
        unit = lc.regress(*simulated(100, seed), level=0.8).at({"x": 1, "maker": "A"})
        life, survival = unit.life(0.1), unit.survival(truth)
        hits.append([life.lower < truth < life.upper, survival.lower < 0.9 < survival.upper])
    assert np.mean(hits, axis=0) == approx(0.8, abs=0.06)


def test_an_extrapolated_band_falls_as_survival_does():
    sample, table = reference_case("aft-imotor-lognormal")
    for source in (lc.regress(sample, table, "gompertz"), lc.rank_baselines(sample, table)):
        band = source.at({"inv_kelvin": 1 / 403.15}).survival(np.linspace(1, 70_000, 50))
        assert (np.diff(band) < 1e-3).all()
        assert (band.lower <= band.estimate).all() and (band.estimate <= band.upper).all()


def test_the_shortlist_finds_the_true_baseline_and_allows_for_its_rivals():
    sample, table = simulated(800, law=lc.MODELS["lognormal"](mu=4, sigma=1))
    assert lc.rank_baselines(sample, table).best.model.name == "lognormal"
    ranking, at = lc.rank_baselines(*simulated(50)), {"x": 0, "maker": "A"}
    assert ranking.table["aic"][ranking.table.status == "converged"].is_monotonic_increasing
    assert sum(ranking.weights.values()) == approx(1) and "exponential" not in ranking.weights
    alone, averaged = ranking.best.at(at).life(0.01), ranking.at(at).life(0.01)
    assert averaged.upper / averaged.lower > 1.1 * alone.upper / alone.lower
    assert ranking.at(at).survival(0) == (1, 1, 1)


def test_strata_multiply_the_partial_likelihoods_and_keep_their_own_baselines():
    table = r_table("survival", "veteran")
    sample = lc.Sample(table.time, table.status)
    fit = lc.regress(sample, table[["karno", "celltype"]], "cox", strata="celltype")

    def efron(slope, rows):
        risk, total = np.exp(slope * rows.karno), 0.0
        for time, dead in rows[rows.status == 1].groupby("time"):
            left = (
                risk[rows.time >= time].sum()
                - np.arange(len(dead)) / len(dead) * risk[dead.index].sum()
            )
            total += slope * dead.karno.sum() - np.log(left).sum()
        return total

    slope, error = fit.coefficients.loc["karno", ["estimate", "stderr"]]
    step, layers = error / 20, [rows for _, rows in table.groupby("celltype")]
    behind, at, ahead = (sum(efron(slope + s, rows) for rows in layers) for s in (-step, 0, step))
    assert (at, ahead - behind) == approx((fit.loglik, 0), abs=1e-5)
    assert (2 * at - ahead - behind) / step**2 == approx(error**-2, rel=1e-3)
    adeno, large = (fit.at({"karno": 60, "celltype": kind}) for kind in ("adeno", "large"))
    assert adeno.life(0.5).estimate < large.life(0.5).lower
    assert np.isnan(adeno.survival(300).estimate) and large.survival(300).estimate > 0


def test_cox_has_no_hazard_or_mean_and_refuses_intervals():
    sample, table = simulated()
    unit = lc.regress(sample, table, "cox").at({"x": 0, "maker": "A"})
    for ask in (unit.mean, lambda: unit.hazard(1)):
        with pytest.raises(lc.DataError, match="parametric baseline"):
            ask()
    with pytest.raises(lc.DataError, match="known only to an interval"):
        lc.regress(sample.rounded("up", 10), table, "cox")


def test_residuals_tell_a_wrong_baseline_from_the_right_one():
    sample, table = simulated(1000, law=lc.MODELS["lognormal"](mu=4, sigma=1), follow_up=2000)
    right, wrong = (cox_snell(lc.regress(sample, table, name)) for name in ("lognormal", "weibull"))
    assert (right.strays, wrong.strays) == (False, True)
    assert right.gap < 0.03 < wrong.gap
    assert cox_snell(lc.regress(sample.rounded("up", 10), table, "lognormal")).gap < 0.06
    assert cox_snell(lc.regress(*reference_case("cox-channing"), "cox")).strays is False


def test_schoenfeld_residuals_follow_an_effect_that_fades():
    fit = lc.regress(*reference_case("aft-veteran-weibull"), "cox")
    residuals, place = fit.schoenfeld_residuals(), list(fit.coefficients.index).index("karno")
    assert residuals.values.mean(axis=1) == approx(fit.coefficients.estimate.to_numpy(), abs=1e-6)
    assert residuals.curve[place, 0] < -0.05 < -0.02 < residuals.curve[place].max()
    tests = fit.proportional_hazards_test()
    assert tests.p["karno"] < 0.001 and tests.df["celltype"] == 3
