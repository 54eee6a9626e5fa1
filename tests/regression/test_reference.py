import numpy as np
import pytest
from pytest import approx

import lifetimes_core as lc
from tests.regression.cases import ROWS, r_table, reference_case

REGRESSIONS = [name for name, row in ROWS.items() if row["covariates"]]


@pytest.mark.parametrize("name", REGRESSIONS)
def test_every_reference_regression(name):
    row, (sample, covariates) = ROWS[name], reference_case(name)
    if row["kind"] == "spline":
        fit = lc.regress(sample, covariates, lc.spline_model(sample, row["interior_knots"]), "ph")
    elif row["kind"] == "cox":
        fit = lc.regress(sample, covariates, "cox")
    else:
        fit = lc.regress(sample, covariates, row["model"], row["kind"])
    assert (fit.status, fit.sample.n, fit.n_params) == ("converged", row["n"], row["n_parameters"])
    assert fit.loglik == approx(row["loglik"], abs=1e-5)
    table = fit.coefficients
    assert sorted(table.index) == sorted(row["coefficients"])
    for term, error in row["stderr"].items():
        assert table.loc[term, "estimate"] == approx(row["coefficients"][term], abs=1e-4 * error)
        assert table.loc[term, "stderr"] == approx(error, rel=1e-3)
    for expected in row["predictions"]:
        unit = fit.at(expected["at"])
        assert unit.survival(expected["times"]).estimate == approx(expected["survival"], abs=1e-5)
        if "hazard" in expected:
            assert unit.hazard(expected["times"]).estimate == approx(expected["hazard"], rel=1e-4)
        for key, share in (("b10", 0.1), ("median", 0.5)):
            if key in expected:
                assert unit.life(share).estimate == approx(expected[key], rel=1e-4)
            if f"stderr_log_{key}" in expected:
                life = fit.wald_predictor.at(expected["at"]).life(share)
                error = np.log(life.upper / life.estimate) / fit.predictor.critical_value
                assert error == approx(expected[f"stderr_log_{key}"], rel=1e-3)
    if row["kind"] == "cox":
        assert fit.null_loglik == approx(row["null_loglik"], abs=1e-6)
        assert fit.proportional_hazards_test()["p"].to_dict() == approx(
            row["zph_pvalues"], abs=1e-5
        )


@pytest.mark.parametrize(
    ("unit", "convert"),
    [
        ("celsius", lambda c: c),
        ("kelvin", lambda c: c + 273.15),
        ("fahrenheit", lambda c: 1.8 * c + 32),
    ],
)
def test_arrhenius_gives_the_same_life_and_activation_energy_in_any_unit(unit, convert):
    row, (sample, _) = ROWS["aft-imotor-lognormal"], reference_case("aft-imotor-lognormal")
    heat = convert(r_table("survival", "imotor")[["temp"]])
    fit = lc.regress(sample, heat, "lognormal", transforms={"temp": f"arrhenius_{unit}"})
    slope = row["coefficients"]["inv_kelvin"]
    assert fit.coefficients.loc["arrhenius(temp)", "estimate"] == approx(slope * 8.617333e-5, 1e-5)
    use, test = {"temp": convert(130)}, {"temp": convert(220)}
    assert fit.at(use).life(0.5).estimate == approx(row["predictions"][0]["median"], rel=1e-4)
    assert "extrapolation" in fit.at(use).notes[0]
    assert fit.at(test).notes == ()
    factor, gap = fit.acceleration(test, use), 1 / 403.15 - 1 / 493.15
    assert factor.estimate == approx(np.exp(slope * gap), rel=1e-4)
    margin = fit.predictor.critical_value * row["stderr"]["inv_kelvin"] * gap
    assert np.log(factor.upper / factor.lower) == approx(2 * margin, rel=0.02)


def test_two_stresses_at_once():
    row, (sample, _) = ROWS["aft-capacitor-weibull"], reference_case("aft-capacitor-weibull")
    laws = {"temperature": "arrhenius_celsius", "voltage": "inverse_power"}
    fit = lc.regress(sample, r_table("survival", "capacitor")[list(laws)], transforms=laws)
    [expected] = row["predictions"]
    assert fit.at(expected["use_condition"]).life(0.1).estimate == approx(expected["b10"], rel=1e-4)
