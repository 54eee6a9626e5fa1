import math
import pickle
from dataclasses import replace

import numpy as np
import pytest
from scipy import optimize, stats

import lifetimes_core as lc
from lifetimes_core.engine.criteria import MLE
from lifetimes_core.engine.search import estimate_rows
from tests.support import hard_case, named_sample

BLADDER = named_sample("bladder_cancer")
GEHAN = lc.load_dataset("gehan").sample
SEARCHED_WEIBULL = replace(lc.MODELS["weibull"], exact_fit=None)


@pytest.mark.parametrize("model", ["weibull", SEARCHED_WEIBULL], ids=["exact", "searched"])
@pytest.mark.parametrize(
    ("case", "shape", "scale"),
    [
        ("heavy_censoring", 1.215545, 71.83222),
        ("few_ever_fail", 0.200166, 9.4757e13),
        ("few_distinct_failures", 1.809364, 40.07245),
    ],
)
def test_hard_weibull_cases(model, case, shape, scale):
    fit = lc.fit(hard_case(case), model)
    assert fit.status == "converged"
    assert fit.params == pytest.approx({"shape": shape, "scale": scale}, rel=1e-5)


def test_one_failure_after_every_survivor_has_no_finite_estimate():
    fit = lc.fit(hard_case("one_failure_last"), "weibull")
    assert fit.status == "limit"
    assert "shape runs to infinity" in fit.message
    assert lc.fit(fit.sample, "exponential").distribution.mean() == pytest.approx(54964)


def test_gamma_over_a_wide_range():
    fit = lc.fit(hard_case("wide_range"), "gamma")
    assert fit.params == pytest.approx({"shape": 0.164204, "scale": 96877.2}, rel=1e-5)
    assert fit.stderr == pytest.approx({"shape": 0.045417, "scale": 67293}, rel=1e-4)


def test_a_zero_is_noted_and_does_not_turn_the_hazard():
    fit = lc.fit(hard_case("one_zero"), "weibull")
    assert fit.params["shape"] > 1.3
    assert "time zero" in fit.notes[0]
    assert "time zero" in repr(fit)


@pytest.mark.parametrize("sample", [BLADDER, GEHAN], ids=["complete", "censored"])
@pytest.mark.parametrize("name", ["exponential", "weibull", "gkme"])
def test_an_exact_route_agrees_with_the_general_solver(sample, name):
    exact, searched = lc.fit(sample, name), lc.fit(sample, replace(lc.MODELS[name], exact_fit=None))
    assert exact.params == pytest.approx(searched.params, rel=1e-6)
    assert exact.stderr == pytest.approx(searched.stderr, rel=1e-5)
    assert exact.loglik == pytest.approx(searched.loglik, abs=1e-9)


@pytest.mark.parametrize("in_order", [False, True])
def test_the_weibull_route_holds_on_a_large_sample(in_order):
    life, end = 10 * np.random.default_rng(1).weibull(1.5, (2, 20_000))
    life = np.sort(life) if in_order else life
    sample = lc.Sample(np.minimum(life, end), life <= end)
    exact, searched = lc.fit(sample, "weibull"), lc.fit(sample, SEARCHED_WEIBULL)
    assert exact.params == pytest.approx(searched.params, rel=1e-7)
    assert exact.stderr == pytest.approx(searched.stderr, rel=1e-4)
    assert exact.loglik == pytest.approx(searched.loglik, abs=1e-7)


def test_the_unit_of_time_does_not_matter_to_a_model_with_a_scale():
    names = [name for name, model in lc.MODELS.items() if model.unit_free]
    sample = named_sample("vehicle_fatalities")
    plain = lc.compare(sample, names).fits
    for factor in (1e-9, 1e9):
        for name, fit in lc.compare(sample.time * factor, names).fits.items():
            assert fit.status == plain[name].status, name
            if fit.status != "limit":
                shift = sample.n * math.log(factor)
                assert fit.loglik + shift == pytest.approx(plain[name].loglik, abs=1e-6), name
                median = plain[name].distribution.median()
                assert fit.distribution.median() / factor == pytest.approx(median, rel=1e-5), name


def test_counts_are_repeated_rows():
    counted = lc.Sample([3, 5, 8, 13, 21], [1, 1, 0, 1, 1], [2, 1, 4, 3, 1])
    repeated = lc.Sample(*(np.repeat(c, counted.count) for c in (counted.time, counted.event)))
    one, other = lc.fit(counted, "gkme"), lc.fit(repeated, "gkme")
    assert one.params == pytest.approx(other.params)
    assert (one.bic, one.aicc) == pytest.approx((other.bic, other.aicc))


def test_a_billion_units_shrink_the_errors_and_nothing_else():
    few, many = (lc.fit(lc.Sample(GEHAN.time, GEHAN.event, [c] * 42), "gamma") for c in (1, 1e8))
    assert many.params == pytest.approx(few.params, rel=1e-5)
    assert many.stderr["shape"] * 1e4 == pytest.approx(few.stderr["shape"], rel=1e-3)


def test_information_criteria():
    fit = lc.fit(BLADDER, "gkme")
    deviance = -2 * fit.distribution.logpdf(BLADDER.time).sum()
    penalties = np.array([4, 4 + 12 / 125, 2 * np.log(128), 4 * np.log(np.log(128))])
    assert [fit.aic, fit.aicc, fit.bic, fit.hqic] == pytest.approx(deviance + penalties)


def censored_samples():
    x = BLADDER.time
    start, exact = np.floor(x / 3) * 3, (x > 6) & (x < 9)
    lower = np.where(exact, x, np.minimum(start, 24))
    upper = np.where(exact, x, np.where(x > 24, np.inf, start + 3))
    entry = np.where(np.arange(42) % 2, np.floor(GEHAN.time / 2), 0)
    return {
        "right": GEHAN,
        "late": lc.Sample(GEHAN.time, GEHAN.event, entry=entry),
        "left": lc.Sample.from_intervals(np.where(x > 2, x, 0), np.maximum(x, 2)),
        "mixed": lc.Sample.from_intervals(lower, upper),
    }


@pytest.mark.parametrize(
    ("kind", "model", "loglik", "estimates", "errors"),
    [
        ("right", "weibull", -116.40541, (1.14082, 17.90401), (0.17147, 2.86608)),
        ("late", "weibull", -104.98628, (0.94689, 11.83228), (0.15504, 2.53391)),
        ("left", "weibull", -404.4703, (1.05043, 9.57869), (0.07032, 0.8573)),
        ("mixed", "weibull", -271.6607, (1.10395, 9.09902), (0.09216, 0.78988)),
        ("right", "lognormal", -115.39298, (2.46498, 1.1128), (0.18322, 0.15087)),
        ("late", "lognormal", -103.12314, (1.97768, 1.11401), (0.22116, 0.15651)),
        ("left", "loglogistic", -399.23707, (1.84781, 6.14789), (0.14287, 0.51325)),
        ("mixed", "loglogistic", -270.12641, (1.79074, 6.10467), (0.15823, 0.53318)),
    ],
)
def test_censoring_agrees_with_lifelines(kind, model, loglik, estimates, errors):
    """The values are those of lifelines 0.30.3."""
    fit = lc.fit(censored_samples()[kind], model)
    assert fit.loglik == pytest.approx(loglik, abs=1e-5)
    assert tuple(fit.params.values()) == pytest.approx(estimates, rel=1e-4)
    assert tuple(fit.stderr.values()) == pytest.approx(errors, rel=2e-4)


def test_the_generalized_gamma_agrees_with_lifelines():
    fit = lc.fit(BLADDER, "generalized_gamma")
    assert fit.loglik == pytest.approx(-410.8541015, abs=1e-6)
    # lifelines stops a little short of the optimum.
    theirs = fit.model(mu=2.021275, sigma=math.exp(-0.006844), q=0.516485)
    assert 0 < fit.loglik - theirs.logpdf(BLADDER.time).sum() < 1e-6


def test_the_three_parameter_weibull_agrees_with_scipy():
    x = lc.MODELS["weibull_3p"](shape=2.5, scale=4, threshold=10).rvs(150, rng=1)
    shape, threshold, scale = stats.weibull_min.fit(x, 2, loc=9, scale=5)
    expected = {"shape": shape, "scale": scale, "threshold": threshold}
    assert lc.fit(x, "weibull_3p").params == pytest.approx(expected, rel=1e-4)


@pytest.mark.parametrize("name", ["additive_weibull", "weibull_mixture", "gkm(weibull)"])
def test_scipy_cannot_improve_on_a_fit_from_the_true_values(name):
    model = lc.compose("gkm", "weibull") if "(" in name else lc.MODELS[name]
    x = model(**model.defaults).rvs(300, rng=2)

    def neg_loglik(logs):
        return -model(**dict(zip(model.parameter_names, np.exp(logs), strict=True))).logpdf(x).sum()

    start = np.log(list(model.defaults.values()))
    best = optimize.minimize(neg_loglik, start, method="Nelder-Mead", options={"maxfev": 3000})
    fit = lc.fit(x, name)
    assert fit.status == "converged"
    assert fit.criterion == pytest.approx(best.fun, abs=1e-3)


@pytest.mark.parametrize(
    ("shape", "n", "start", "seeds"),
    [(0.5, 40, 5, 100), (0.7, 40, 5, 10), (0.2, 10, 0, 10), (0.5, 40, 1e4, 10), (0.5, 1500, 5, 10)],
)
def test_a_threshold_at_the_first_failure_is_never_the_answer(shape, n, start, seeds):
    for seed in range(seeds):
        x = start + lc.MODELS["weibull"](shape=shape, scale=3).rvs(n, rng=seed)
        fit = lc.fit(x, "weibull_3p")
        assert (fit.status, fit.params["threshold"]) == ("limit", 0), seed
        assert "without bound as the threshold nears the first failure" in fit.message, seed


@pytest.mark.parametrize("name", ["additive_weibull", "weibull_mixture"])
def test_a_part_on_tied_values_is_never_the_answer(name):
    x = np.append(lc.MODELS["weibull"](shape=1.5, scale=3).rvs(30, rng=4), [12.0] * 6)
    fit = lc.fit(x, name)
    assert max(fit.params["shape1"], fit.params["shape2"]) < 100


def test_a_closed_bound_is_reported_without_wald_errors():
    fit = lc.fit(BLADDER, "grl")
    assert (fit.status, fit.params["lam"]) == ("boundary", 2)
    assert "λ = 2" in fit.message
    assert all(math.isnan(error) for error in fit.stderr.values())


def test_a_limit_names_its_parameter_and_the_model_that_it_tends_to():
    fit = lc.fit(BLADDER, "gompertz")
    assert fit.status == "limit"
    assert "b runs to zero" in fit.message
    assert "Exponential" in fit.message


def test_a_known_weibull_shape_has_a_closed_form():
    fit = lc.fit(GEHAN, "weibull", fixed={"shape": 2})
    scale = math.sqrt((GEHAN.time**2).sum() / 30)
    assert fit.params == pytest.approx({"shape": 2, "scale": scale})
    assert fit.stderr["scale"] == pytest.approx(scale / 2 / math.sqrt(30), rel=1e-5)
    assert fit.aic == pytest.approx(2 - 2 * fit.loglik)


@pytest.mark.parametrize("name", ["weibull", "grl", "epl", "ttl", "weibull_3p", "weibull_mixture"])
def test_holding_any_parameter_at_its_estimate_changes_nothing(name):
    free = lc.fit(named_sample("bank_waiting"), name)
    for parameter, value in free.params.items():
        held = lc.fit(free.sample, name, fixed={parameter: value})
        assert held.params[parameter] == value
        assert held.loglik == pytest.approx(free.loglik, abs=1e-4), parameter


@pytest.mark.parametrize("name", ["gkme", "oehle", "weibull_mixture"])
def test_a_large_sample_is_fitted_whole_though_screened_on_a_summary(name):
    model = lc.MODELS[name]
    x = model(**model.defaults).rvs(6000, rng=1)
    end = np.random.default_rng(2).uniform(0, 3 * x.max(), 6000)
    sample = lc.Sample(np.minimum(x, end), x <= end)
    fit = lc.fit(sample, name)
    d, failed = fit.distribution, sample.event == 1
    assert fit.loglik == pytest.approx(d.logpdf(x[failed]).sum() + d.logsf(end[~failed]).sum())
    for parameter, truth in model.defaults.items():
        assert abs(fit.params[parameter] - truth) < 4 * fit.stderr[parameter]


@pytest.mark.parametrize("name", ["weibull", "gkme", "grl", "oehle"])
def test_a_batch_gives_what_single_fits_give(name):
    model, rng = lc.MODELS[name], np.random.default_rng(3)
    x = model(**model.defaults).rvs((8, 25), rng)
    event = rng.random(x.shape) < 0.8
    event[0] = False
    batch = estimate_rows(model, MLE, x, event)
    singles = [lc.fit(lc.Sample(t, e), name) for t, e in zip(x[1:], event[1:], strict=True)]
    assert batch.status.tolist() == ["failed"] + [fit.status for fit in singles]
    assert batch.criterion[1:] == pytest.approx([fit.criterion for fit in singles], abs=1e-4)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ((lc.Sample([1, 2, 3], [0, 0, 0]), "weibull"), "no failures"),
        (([4, 4, 4], "weibull"), "All 3 values are equal"),
        (([4, 4, 4], "gkme"), "All 3 values are equal"),
        (([4], "gamma"), "only one value"),
        (([1, 2, 2, 3], "egpl"), "4 parameters .* only 3 failure times"),
        ((BLADDER, "weibul"), "Did you mean 'weibull'"),
        ((BLADDER, "weibull", "mel"), "no method called 'mel'"),
        ((BLADDER, "weibull", "mle", {"shape": -1}), "shape must be greater than 0"),
        ((BLADDER, "weibull", "mle", {"beta": 1}), "no parameter 'beta'"),
        ((BLADDER, "exponential", "mle", {"lam": 1}), "nothing to estimate"),
        ((BLADDER, "weibull_3p", "mle", {"threshold": 1}), "below the first failure"),
    ],
)
def test_bad_requests_name_their_cause(arguments, message):
    with pytest.raises(lc.DataError, match=message):
        lc.fit(*arguments)


def test_a_fit_survives_pickling_and_prints_its_notes_as_text():
    fit = lc.fit(lc.Sample(BLADDER.time, notes=["<b>note</b>"]), "gkm(weibull)")
    assert "&lt;b&gt;note" in fit._repr_html_()
    assert pickle.loads(pickle.dumps(fit)).stderr == fit.stderr
