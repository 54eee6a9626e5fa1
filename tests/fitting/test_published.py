"""The papers' maximum-likelihood figures. They are sometimes truncated, so one unit in the last
digit is allowed."""

import pytest

import lifetimes_core as lc
from tests.support import named_sample


def printed(text):
    return pytest.approx(float(text), abs=1.01 * 10.0 ** -len(text.partition(".")[2]))


def test_grl_on_leukemia():
    fit = lc.fit(named_sample("leukemia"), "grl")
    goodness = fit.goodness_of_fit()
    assert -fit.loglik == printed("153.58031")
    assert fit.params == {"lam": printed("14.70"), "alpha": printed("0.7741")}
    assert goodness.w_star == printed("0.0947")
    assert goodness.a_star == printed("0.65053")
    assert goodness.ks == printed("0.13637")


@pytest.mark.parametrize(
    ("method", "lam", "alpha", "neg_loglik", "ks"),
    [
        ("wls", "10.93", "0.693", "153.927", "0.1109"),
        ("ls", "8.27", "0.624", "154.776", "0.0992"),
        ("mps", "11.98", "0.718", "153.750", "0.1190"),
        ("cvm", "9.10", "0.650", "154.375", "0.0931"),
        ("ad", "10.34", "0.683", "153.993", "0.1046"),
        ("rad", "10.40", "0.683", "154.000", "0.1055"),
        ("percentile", "24.32", "0.862", "154.074", "0.1874"),
    ],
)
def test_grl_by_the_other_estimators(method, lam, alpha, neg_loglik, ks):
    fit = lc.fit(named_sample("leukemia"), "grl", method)
    assert fit.params == {"lam": printed(lam), "alpha": printed(alpha)}
    assert -fit.loglik == printed(neg_loglik)
    assert fit.goodness_of_fit().ks == printed(ks)


@pytest.mark.parametrize(
    "name", ["bank_waiting", "flood_levels", "vehicle_fatalities", "bladder_cancer"]
)
def test_gkme_tables(name):
    dataset = lc.load_dataset(name)
    row, fit = dataset.published.fits[0], lc.fit(dataset.sample, "gkme")
    # On the flood data the likelihood is flat, so likelihoods are compared too.
    assert fit.params == pytest.approx(dict(row.params), rel=1e-3, abs=1e-4)
    assert fit.loglik >= fit.model(**row.params).logpdf(dataset.sample.time).sum()
    goodness = fit.goodness_of_fit()
    for figure, value in row.figures.items():
        assert round(getattr(goodness, figure), 4) == pytest.approx(value, abs=1.01e-4), figure


def test_gkme_on_the_thirty_values_that_the_paper_prints():
    fit = lc.fit(named_sample("repairable_item"), "gkme")
    assert fit.params == {"alpha": printed("2.6399"), "lam": printed("0.8849")}


def test_oehle_on_gauge_lengths():
    fit = lc.fit(named_sample("gauge_lengths"), "oehle")
    goodness = fit.goodness_of_fit()
    assert fit.aic == printed("108.3413")
    assert goodness.ks == printed("0.05455")
    assert (goodness.w_star, goodness.a_star) == (printed("0.0265"), printed("0.1996"))


@pytest.mark.parametrize(
    ("model", "values", "aic"),
    [
        ("hee", (0.6541, 4.8902, 5189.5), "109.186"),
        ("ole", (1.5293, 5188.1, 3.1984), "109.186"),
        ("moge", (129.72, 3.5232, 48.283), "109.242"),
        ("moape", (272245.5, 3.6043, 624.30), "109.806"),
        ("mole", (1.8204, 1.9666, 7243.8), "109.847"),
        ("monh", (2.1710, 0.5784, 389.87), "109.953"),
        ("modified_exponential", (40.664, 53.860, 9.6797, 0.4764), "110.154"),
        ("bge", (0.5689, 29.514, 0.6648, 21.847), "110.226"),
        ("beta_exponential", (24.317, 92.491, 0.0947), "112.354"),
        ("exponentiated_exponential", (89.435, 2.0192), "121.607"),
    ],
)
def test_the_oehle_papers_rivals(model, values, aic):
    sample, model = named_sample("gauge_lengths"), lc.MODELS[model]
    at_printed = model(**dict(zip(model.parameter_names, values, strict=True)))
    assert 2 * len(values) - 2 * at_printed.logpdf(sample.time).sum() == printed(aic)
    assert lc.fit(sample, model).aic < float(aic) + 1e-3


@pytest.mark.parametrize(
    ("data", "model", "neg_loglik"),
    [
        ("transceiver", "lindley", "109.984"),
        ("transceiver", "generalized_lindley", "107.848"),
        ("transceiver", "power_lindley", "105.013"),
        ("car_prices", "lindley", "878.145"),
        ("car_prices", "generalized_lindley", "767.799"),
        ("car_prices", "power_lindley", "812.019"),
    ],
)
def test_the_egpl_papers_sub_models(data, model, neg_loglik):
    assert -lc.fit(named_sample(data), model).loglik == printed(neg_loglik)


@pytest.mark.parametrize(
    ("data", "shape", "scale"),
    [("shock_absorbers", "3.16047", "27718.7"), ("bearing_cage", "2.035319", "11792.18")],
)
def test_censored_weibull_fits_that_r_packages_publish(data, shape, scale):
    fit = lc.fit(named_sample(data), "weibull")
    assert fit.params == {"shape": printed(shape), "scale": printed(scale)}


def test_the_additive_weibull_finds_the_bathtub_in_aarsets_data():
    fit = lc.fit(named_sample("aarset"), "additive_weibull")
    assert (fit.status, fit.distribution.hazard_shape().pattern) == ("converged", "DI")
