import numpy as np
import pytest
from pytest import approx

import lifetimes_core as lc
from tests.regression.cases import ROWS, reference_case
from tests.support import TESTS


def plain_rows(kind):
    return [name for name, row in ROWS.items() if row["kind"] == kind and not row["covariates"]]


def check_against(row, fit):
    assert (fit.status, fit.n_params) == ("converged", row["n_parameters"])
    assert fit.loglik == approx(row["loglik"], abs=1e-5)
    assert {name: fit.params[name] for name in row["baseline"]} == approx(row["baseline"], rel=1e-3)
    [expected] = row["predictions"]
    assert fit.distribution.sf(expected["times"]) == approx(expected["survival"], abs=1e-5)


@pytest.mark.parametrize("name", plain_rows("cure"))
def test_cure_fractions_agree_with_flexsurv(name):
    row = ROWS[name]
    fit = lc.fit(reference_case(name)[0], lc.compose("cure", row["model"]))
    check_against(row, fit)
    cured = fit.params["cured"]
    assert cured == approx(row["cure_fraction"], abs=1e-5)
    error = fit.stderr["cured"] / cured / (1 - cured)
    assert error == approx(row["stderr_logit_cure_fraction"], rel=1e-3)


@pytest.mark.parametrize("name", plain_rows("spline"))
def test_splines_agree_with_flexsurv(name):
    row, (sample, _) = ROWS[name], reference_case(name)
    fit = lc.fit(sample, lc.spline_model(sample, row["interior_knots"]))
    check_against(row, fit)
    [expected] = row["predictions"]
    assert fit.distribution.hazard(expected["times"]) == approx(expected["hazard"], rel=1e-4)


@pytest.mark.parametrize("seed", range(4))
def test_a_splines_hazard_is_positive_across_a_gap_in_the_data(seed):
    rng = np.random.default_rng(seed)
    times = np.append(rng.uniform(1, 2, 30), rng.uniform(90, 100, 30))
    fit = lc.fit(times, lc.spline_model(times, knots=3))
    assert (np.diff(fit.distribution.cumhazard(np.geomspace(0.5, 110, 5000))) >= 0).all()


def test_a_plateau_is_found_by_the_cure_and_by_the_mixture():
    sample = lc.read_sample(TESTS / "hard_cases/plateau.csv")
    fit = lc.fit(sample, "cure(weibull)")
    assert 1 - fit.params["cured"] == approx(0.00833, abs=1e-5)
    assert (fit.params["shape"], fit.params["scale"]) == approx((0.7187, 29.87), rel=1e-3)
    assert fit.aic == approx(520.19, abs=0.01)
    assert lc.fit(sample, "weibull_mixture").aic < 524.2


def test_a_falling_gompertz_hazard():
    fit = lc.fit(lc.read_sample(TESTS / "hard_cases/falling_gompertz.csv"), "defective_gompertz")
    assert fit.params == approx({"a": 0.5980, "b": 0.4955}, abs=1e-4)
    assert fit.loglik == approx(-78.063, abs=1e-3)


@pytest.mark.parametrize("seed", range(12))
def test_a_mixture_fits_at_least_as_well_as_the_truth(seed):
    rng = np.random.default_rng(seed)
    shapes = dict(zip(("shape1", "shape2"), rng.uniform(0.7, 6, 2), strict=True))
    truth = lc.MODELS["weibull_mixture"](
        weight=rng.uniform(0.1, 0.7), scale1=1, scale2=rng.choice([1.5, 3, 10, 50]), **shapes
    )
    life = truth.rvs(150, rng)
    end = np.quantile(life, rng.choice([0.8, 1]))
    fit = lc.fit(lc.Sample(np.minimum(life, end), life <= end), "weibull_mixture")
    assert fit.loglik >= np.where(life <= end, truth.logpdf(life), truth.logsf(end)).sum()
