"""What the search does to save time leaves its answers as they are."""

import numpy as np
import pytest

import lifetimes_core as lc
from lifetimes_core.engine import observations
from lifetimes_core.engine.criteria import neg_loglik
from lifetimes_core.engine.observations import Observations


def inspected(n, shared=False):
    """Each unit has its own period between inspections, or one of a few."""
    rng = np.random.default_rng(1)
    life, period = 1000 * rng.weibull(1.5, n), rng.uniform(50, 400, n)
    period = period.round(-1) if shared else period
    return lc.Sample.from_intervals(life // period * period, (life // period + 1) * period)


@pytest.mark.parametrize("shared", [False, True])
def test_a_few_intervals_have_the_likelihood_of_them_all(shared):
    data = Observations.of(inspected(5000, shared))
    assert data.binned().before.size <= 220 < data.before.size
    assert data.binned().n_failed == pytest.approx(5000)
    for law in (
        lc.MODELS["weibull"](shape=1.5, scale=1000),
        lc.MODELS["weibull"](shape=0.7, scale=500),
        lc.MODELS["lognormal"](mu=6.5, sigma=0.8),
    ):
        with np.errstate(all="ignore"):
            assert neg_loglik(law, data.binned()) == pytest.approx(neg_loglik(law, data), abs=0.01)


def test_the_average_on_a_few_intervals_is_that_on_them_all(monkeypatch):
    def lives():
        return np.array(lc.average(inspected(900), ["weibull", "gamma"]).life([0.01, 0.5, 0.99]))

    quick = lives()
    monkeypatch.setattr(observations, "condensed_spans", lambda after, before, weight: weight)
    assert quick == pytest.approx(lives(), rel=1e-4)


@pytest.mark.parametrize("method", ["mle", "rrx"])
def test_models_searched_together_get_the_fits_that_they_get_alone(method):
    sample = lc.load_dataset("gehan").sample
    names = ["gamma", "gompertz", "lomax", "exponentiated_weibull", "moge", "weibull_3p"]
    for name, together in lc.compare(sample, names, method).fits.items():
        alone = lc.fit(sample, name, method)
        assert together.status == alone.status, name
        assert together.criterion == pytest.approx(alone.criterion, abs=1e-4), name
        if alone.status == "converged":
            assert together.params == pytest.approx(alone.params, rel=1e-4), name
