"""Likelihood-ratio tests of a model against the simpler ones that it contains."""

import math

import pandas as pd
from scipy import special

from lifetimes_core.arrays import Progress, Seed
from lifetimes_core.distributions.model import SubModel
from lifetimes_core.engine.criteria import MLE
from lifetimes_core.engine.problem import Problem
from lifetimes_core.engine.search import Known, estimate, estimate_rows
from lifetimes_core.errors import DataError
from lifetimes_core.inference.estimate import Estimate
from lifetimes_core.inference.resampling import can_imitate, check_replicates, imitations

_COLUMNS = ("sub_model", "title", "condition", "loglik", "statistic", "df", "pvalue", "basis")
# Gains this small are the solver's rounding.
_NO_GAIN = 1e-5


def sub_model_tests(
    fit: Estimate, bootstrap: int, seed: Seed, progress: Progress | None
) -> pd.DataFrame:
    check_replicates(bootstrap)
    if fit.method != "mle" or fit.fixed or fit.status == "failed":
        raise DataError("Likelihood-ratio tests need a maximum-likelihood fit with nothing fixed.")
    if bootstrap and not can_imitate(fit.sample):
        raise DataError("This test cannot be bootstrapped with intervals, truncation or weights.")
    known: Known = {}
    rows = []
    for sub in fit.model.sub_models:
        simpler = estimate(Problem(sub.model, MLE, fit.problem.data), known)
        loglik = -float(simpler.criterion[0])
        statistic = 0.0 if fit.loglik - loglik < _NO_GAIN else 2 * (fit.loglik - loglik)
        df = fit.n_params - len(sub.model.parameters)
        pvalue, basis = _by_theory(sub, statistic, df)
        if "limit" in (fit.status, simpler.status[0]) and sub.kind == "interior":
            basis += "; rough, as a fit has no finite optimum"
        if bootstrap and simpler.status[0] != "failed":
            truth = {name: values[0] for name, values in simpler.params.items()}
            pvalue, basis = _by_bootstrap(fit, sub, truth, statistic, bootstrap, seed, progress)
        names = sub.model.name, sub.model.label, sub.condition
        rows.append((*names, loglik, statistic, df, pvalue, basis))
    return pd.DataFrame(rows, columns=_COLUMNS).set_index("sub_model")


def _by_theory(sub: SubModel, statistic: float, df: int) -> tuple[float, str]:
    if sub.kind == "irregular":
        return math.nan, "no chi-squared law applies; use the bootstrap"
    pvalue = float(special.chdtrc(df, statistic))
    if sub.kind == "interior":
        return pvalue, "chi-squared"
    # On an edge, half of all samples would push the parameter outside its range.
    one_fewer = float(special.chdtrc(df - 1, statistic)) if df > 1 else float(statistic == 0)
    return (pvalue + one_fewer) / 2, "even mixture of chi-squared laws, for a boundary"


def _by_bootstrap(
    fit: Estimate,
    sub: SubModel,
    truth: dict[str, float],
    statistic: float,
    replicates: int,
    seed: Seed,
    progress: Progress | None,
) -> tuple[float, str]:
    exceeded = usable = 0
    for draws in imitations(fit.sample, sub.model(**truth), replicates, seed, progress):
        simpler, full = (estimate_rows(model, MLE, *draws) for model in (sub.model, fit.model))
        gain = simpler.criterion - full.criterion
        exceeded += int((2 * gain >= statistic - _NO_GAIN).sum())
        usable += int((gain == gain).sum())
    lost = f", {replicates - usable:,} more failed" if usable < replicates else ""
    pvalue = (1 + exceeded) / (1 + usable) if usable else math.nan
    return pvalue, f"bootstrap of {usable:,} samples{lost}"
