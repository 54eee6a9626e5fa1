"""The regression likelihood against one written with SciPy, for every kind of row."""

import pickle

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from scipy import optimize, stats

import lifetimes_core as lc
from lifetimes_core.regression import search
from lifetimes_core.regression.likelihood import Likelihood
from tests.regression.cases import reference_case, simulated


def every_kind_of_row(n=150):
    """Exact, running, interval and left-censored rows, with counts, late entry and cutoffs."""
    rng = np.random.default_rng(3)
    x = rng.normal(size=n)
    life, kind = 10 * rng.weibull(1.6, n) * np.exp(0.4 * x), np.arange(n) % 5
    lower = np.choose(kind, [life, life, 0.8 * life, np.floor(life), 0 * life])
    upper = np.choose(kind, [life, life, life + np.inf, np.floor(life) + 1, 1.5 * life])
    entry = np.where(np.arange(n) % 3 == 0, lower / 2, 0)
    cutoff = np.where(kind == 1, life + 8, np.inf)
    count = rng.integers(1, 4, n)
    return lc.Sample.from_intervals(lower, upper, count, entry, cutoff=cutoff), x


@pytest.mark.parametrize(
    ("model", "kind", "shape"),
    [
        ("weibull", "aft", ()),
        ("weibull", "aft", ["x"]),
        ("loglogistic", "ph", ()),
        ("gamma", "aft", ()),
    ],
)
def test_it_finds_the_optimum_of_a_likelihood_written_with_scipy(model, kind, shape):
    sample, x = every_kind_of_row()
    law = {"weibull": stats.weibull_min, "loglogistic": stats.fisk, "gamma": stats.gamma}[model]
    centred, exact = x - np.average(x, weights=sample.count), sample.is_exact

    @np.errstate(all="ignore")
    def loss(p):
        effect = np.exp(p[2] * centred)
        stretch, power = (effect, 1) if kind == "aft" else (1, effect)
        d = law(np.exp(p[0] + (p[3] * centred if shape else 0)), scale=np.exp(p[1]) * stretch)
        density = power * d.pdf(sample.lower) * d.sf(sample.lower) ** (power - 1)
        mass = d.sf(sample.lower) ** power - d.sf(sample.upper) ** power
        seen = d.sf(sample.entry) ** power - d.sf(sample.cutoff) ** power
        return -sample.count @ np.log(np.where(exact, density, mass) / seen)

    best = optimize.minimize(
        loss, [0.4, 2.2, 0.1, 0.1][: 3 + len(shape)], method="Nelder-Mead", tol=1e-6
    )
    fit = lc.regress(sample, pd.DataFrame({"x": x}), model, kind, shape=shape)
    assert fit.status == "converged"
    assert fit.loglik == approx(-best.fun, abs=1e-5)
    assert fit.coefficients.estimate["x"] == approx(best.x[2], abs=1e-4)
    if shape:
        assert fit.shape_coefficients.estimate["x"] == approx(best.x[3], abs=1e-4)


def test_the_weibulls_formulas_agree_with_differences():
    sample, table = reference_case("aft-channing-weibull")
    pilot = search.Search(lc.regress(sample, table).design, "aft").pilot
    point = pilot.minimum.point + 0.2
    by_differences = Likelihood.derivatives(pilot.likelihood, point)
    for ours, theirs in zip(pilot.likelihood.derivatives(point), by_differences, strict=True):
        assert ours == approx(theirs, rel=1e-5, abs=1e-4)


@pytest.mark.parametrize("kind", ["aft", "ph"])
def test_every_model_of_the_catalogue_takes_covariates(kind):
    sample, table = simulated(80)
    fits = lc.rank_baselines(sample, table, lc.MODELS, kind).fits
    assert fits.keys() == lc.MODELS.keys()
    for name, fit in fits.items():
        assert fit.status != "failed", name
        assert np.isfinite(fit.coefficients.stderr).all() == fit.has_optimum, name
        if fit.has_optimum:
            assert fit.loglik > fit.null_loglik, name
            assert (fit.coefficients.estimate["x"] > 0) == (kind == "aft"), name
            for sub in fit.model.sub_models:
                if (simpler := fits.get(sub.model.name)) and simpler.has_optimum:
                    assert fit.loglik > simpler.loglik - 1e-4, name


@pytest.mark.parametrize(
    ("model", "params"),
    [
        ("gkme", {"alpha": 2.0, "lam": 0.01}),
        ("weibull_3p", {"shape": 2.5, "scale": 60, "threshold": 40}),
        ("cure(weibull)", {"cured": 0.3, "shape": 2.0, "scale": 50}),
    ],
)
def test_effects_and_lives_of_less_usual_baselines_are_recovered(model, params):
    law = lc.MODELS.get(model) or lc.compose("cure", "weibull")
    sample, table = simulated(600, law=law(**params), follow_up=900)
    fit = lc.regress(sample, table, model, level=0.999)
    table, unit = fit.coefficients, fit.at({"x": 1, "maker": "B"})
    assert (table.lower < [0.5, -0.4]).all() and (table.upper > [0.5, -0.4]).all()
    life = unit.life(0.1)
    assert life.lower < np.exp(0.1) * law(**params).ppf(0.1) < life.upper < 2 * life.lower
    assert unit.survival(life.estimate).estimate == approx(0.9)
    assert np.isinf(unit.mean().estimate) == ("cured" in params)


@pytest.mark.parametrize(
    ("model", "kind"), [("weibull", "aft"), ("lognormal", "ph"), ("lindley", "aft"), ("cox", "ph")]
)
def test_rescaling_or_shifting_a_covariate_changes_only_its_coefficient(model, kind):
    sample, table = simulated()
    plain = lc.regress(sample, table, model, kind)
    for factor, shift in ((1e-9, 0), (1e12, 0), (-3, 1e6)):
        other = lc.regress(sample, table.assign(x=factor * table.x + shift), model, kind)
        assert other.loglik == approx(plain.loglik, abs=1e-7)
        assert other.coefficients.estimate.to_numpy() * [factor, 1] == approx(
            plain.coefficients.estimate, rel=1e-6
        )
        assert other.coefficients.p.to_numpy() == approx(plain.coefficients.p, rel=1e-3)
        moved = other.at({"x": factor + shift, "maker": "A"}).survival(100)
        assert moved == approx(plain.at({"x": 1, "maker": "A"}).survival(100), rel=1e-4)


@pytest.mark.parametrize("model", ["weibull", "cox"])
def test_counts_are_the_same_as_repeated_rows(model):
    sample, table = simulated(60)
    count, time = np.arange(60) % 4, np.ceil(sample.time / 20)
    rows = np.repeat(np.arange(60), count)
    counted = lc.regress(lc.Sample(time, sample.event, count), table, model)
    repeated = lc.regress(lc.Sample(time[rows], sample.event[rows]), table.iloc[rows], model)
    assert counted.loglik == approx(repeated.loglik)
    assert counted.coefficients.to_numpy() == approx(repeated.coefficients.to_numpy(), rel=1e-5)
    tests = (fit.proportional_hazards_test().to_numpy() for fit in (counted, repeated))
    assert next(tests) == approx(next(tests), rel=1e-5)


def test_a_shape_for_each_group_is_a_fit_to_each_group():
    sample, table = simulated()
    fit = lc.regress(sample, table[["maker"]], shape=["maker"])
    apart = [lc.fit(sample.subset((table.maker == maker).to_numpy()), "weibull") for maker in "AB"]
    assert fit.loglik == approx(sum(each.loglik for each in apart))
    ratio = apart[1].params["shape"] / apart[0].params["shape"]
    assert fit.shape_coefficients.estimate["maker[B]"] == approx(np.log(ratio), abs=1e-5)
    gain = fit.loglik - lc.regress(sample, table[["maker"]]).loglik
    assert fit.shape_test() == approx((2 * gain, 1, stats.chi2.sf(2 * gain, 1)))
    assert fit.at({"maker": "B"}).mean().estimate == approx(apart[1].distribution.mean(), rel=1e-5)


def test_a_search_begun_on_some_rows_ends_at_the_optimum_of_all(monkeypatch):
    sample, table = simulated(900)
    table = table.assign(rare=np.arange(900) < 6)
    whole, steps = lc.regress(sample, table, "lognormal"), []
    monkeypatch.setattr(search, "_TRIAL_ROWS", 100)
    fit = lc.regress(sample, table, "lognormal", progress=lambda *step: steps.append(step))
    assert (fit.status, fit.loglik) == ("converged", approx(whole.loglik, abs=1e-6))
    assert len(steps) > 5 and steps[-1][0] == steps[-1][1]


def test_covariates_that_explain_nearly_all_the_spread():
    rng = np.random.default_rng(0)
    x = rng.normal(size=60)
    log_time = 5 * x + rng.normal(0, 0.002, 60)
    fit = lc.regress(np.exp(log_time), pd.DataFrame({"x": x}), "lognormal")
    line = stats.linregress(x, log_time)
    assert fit.status == "converged"
    assert fit.coefficients.estimate["x"] == approx(line.slope, abs=1e-6)
    assert fit.coefficients.stderr["x"] == approx(line.stderr * np.sqrt(58 / 60), rel=1e-3)


def test_a_mixture_that_closes_in_on_a_chance_cluster_gives_no_errors():
    fit = lc.regress(*reference_case("aft-lung-weibull"), "weibull_mixture")
    assert fit.status == "limit" or fit.coefficients.stderr["sex"] > 0.06


@pytest.mark.parametrize("model", ["weibull", "cox"])
def test_a_result_prints_and_pickles(model):
    fit, at = lc.regress(*simulated(), model), {"x": 0, "maker": "A"}
    assert "maker[B]" in repr(fit) and "Status: converged" in repr(fit)
    assert fit.at(at).survival(50) == pickle.loads(pickle.dumps(fit)).at(at).survival(50)
