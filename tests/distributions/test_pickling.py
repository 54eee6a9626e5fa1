"""Any model reaches another process as itself."""

import copy
import pickle
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from multiprocessing import get_context

import pytest

import lifetimes_core as lc

WEIBULL = lc.MODELS["weibull"]
TIMES = WEIBULL(shape=1.5, scale=3).rvs(40, rng=1)
# A Fréchet that goes by the Weibull's name.
IMPOSTOR = replace(lc.MODELS["frechet"], name="weibull")
OWN = {
    "changed": IMPOSTOR,
    "renamed": replace(lc.MODELS["gkme"], name="mine"),
    "composed": lc.compose("cure", IMPOSTOR),
    "spline": lc.spline_model(TIMES, knots=1),
}


@pytest.mark.parametrize("kind", OWN)
@pytest.mark.parametrize("clone", [copy.deepcopy, lambda x: pickle.loads(pickle.dumps(x))])
def test_a_copy_has_the_same_formulas(kind, clone):
    fit = lc.fit(TIMES, OWN[kind])
    assert clone(fit).distribution.cdf(2.0) == fit.distribution.cdf(2.0)
    assert lc.fit(TIMES, clone(OWN[kind])).loglik == fit.loglik


def test_the_catalogues_models_stay_themselves():
    assert pickle.loads(pickle.dumps(WEIBULL)) is WEIBULL


def test_a_study_in_a_pool_uses_the_changed_model():
    design = {"shape": 2, "scale": 1}, [15], ["ls"], 20
    with ProcessPoolExecutor(1, get_context("spawn")) as pool:
        pooled = lc.simulate(IMPOSTOR, *design, executor=pool).table
    assert pooled.equals(lc.simulate(IMPOSTOR, *design).table)
    assert not pooled.equals(lc.simulate(WEIBULL, *design).table)
