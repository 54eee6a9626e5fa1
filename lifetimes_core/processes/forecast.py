"""When the next failures will come, allowing for what the fit does not know."""

from numbers import Integral

import numpy as np
import pandas as pd

from lifetimes_core.arrays import Array, Seed
from lifetimes_core.distributions.distribution import Distribution
from lifetimes_core.engine.solver import hessian_at, principal_axes
from lifetimes_core.errors import DataError
from lifetimes_core.inference.estimate import Estimate
from lifetimes_core.processes.likelihood import DRIFT
from lifetimes_core.processes.trend import LEVEL

MOST_FAILURES = 100
_FUTURES = 20_000
# A short history has long tails to explore, and its likelihood is cheap.
_FEWEST_CANDIDATES, _TIMES_EVALUATED = 4_000, 240_000
# Candidates come from Student's t, whose tails reach wherever the likelihood does.
_DEGREES = 2
# From this many gaps on, the likelihood is as good as normal.
_LONG_HISTORY = 1_000


@np.errstate(all="ignore")
def forecast_of(
    fit: Estimate, ratio: float, failures: int, level: float, seed: Seed
) -> pd.DataFrame:
    if not isinstance(failures, Integral) or not 1 <= failures <= MOST_FAILURES:
        raise DataError(f"Forecast from 1 to {MOST_FAILURES} failures, not {failures!r}.")
    tail, n, rng = (1 - LEVEL.checked(level)) / 2, fit.sample.n, np.random.default_rng(seed)
    params = fit.problem.params(_plausible_points(fit, rng)[None])
    params = {name: values[0] for name, values in params.items()}
    log_ratio = np.log(ratio) + params.pop(DRIFT.name) / (n - 1)
    # Drawn failure by failure, so that looking further ahead leaves the nearer ones as they were.
    futures = Distribution(fit.model, {name: values.T for name, values in params.items()})
    first_gaps = futures.rvs((failures, _FUTURES), rng).T
    gaps = np.exp(np.log(first_gaps) - log_ratio * (n + np.arange(failures)))

    columns = {}
    for name, values in (("gap", gaps), ("wait", gaps.cumsum(axis=1))):
        ends = np.nanquantile(values, [0.5, tail, 1 - tail], axis=0, method="nearest")
        columns |= dict(zip([name, f"{name}_lower", f"{name}_upper"], ends, strict=True))
    return pd.DataFrame(columns, index=pd.RangeIndex(n + 1, n + 1 + failures, name="failure"))


def _plausible_points(fit: Estimate, rng: np.random.Generator) -> Array:
    """The solver's coordinates, drawn in proportion to the likelihood by importance sampling."""
    problem = fit.problem
    best = problem.locate(fit.distribution.params)
    curvature, axes = (part[0] for part in principal_axes(hessian_at(problem.objective, best)))
    # Along a level ridge there is no standard error, and no need to wander far.
    spread = axes / np.sqrt(np.fmax(curvature, 0.1))
    k = len(curvature)
    if fit.sample.n >= _LONG_HISTORY:
        return best + rng.standard_normal((_FUTURES, k)) @ spread.T
    count = max(_FEWEST_CANDIDATES, _TIMES_EVALUATED // fit.sample.n)
    steps = rng.standard_normal((count, k))
    steps /= np.sqrt(rng.chisquare(_DEGREES, (count, 1)) / _DEGREES)
    steps[0] = 0  # the fit itself, so that one candidate at least has a likelihood
    points = best + steps @ spread.T
    log_weight = (_DEGREES + k) / 2 * np.log1p((steps**2).sum(axis=1) / _DEGREES)
    log_weight -= problem.objective(points[None], np.zeros(1, dtype=int))[0]
    # The solver's location is in units of the spread. Weighting by the spread undoes that, and
    # makes the intervals exact for laws such as the Weibull and the lognormal.
    quartiles = Distribution(fit.model, problem.params(points[None])).ppf([0.25, 0.75])[0]
    log_weight += np.log(np.log(quartiles[:, 1] / quartiles[:, 0]))
    log_weight = np.where(np.isfinite(log_weight), log_weight, -np.inf)
    weight = np.exp(log_weight - log_weight.max())
    # Capped, so that no lone candidate far out decides the forecast.
    weight = np.minimum(weight, weight.mean() * np.sqrt(count))
    return rng.choice(points, _FUTURES, p=weight / weight.sum())
