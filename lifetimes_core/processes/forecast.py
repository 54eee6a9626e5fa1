"""When the next failures will come, allowing for what the fit does not know."""

from functools import partial
from numbers import Integral

import numpy as np
import pandas as pd

from lifetimes_core.arrays import Array, Seed
from lifetimes_core.distributions.distribution import Distribution
from lifetimes_core.distributions.evaluation import quantile
from lifetimes_core.distributions.formulas import is_typed
from lifetimes_core.distributions.logs import from_cumhazard
from lifetimes_core.errors import DataError
from lifetimes_core.inference.estimate import Estimate
from lifetimes_core.inference.parameter_draws import draw_distributions
from lifetimes_core.processes.likelihood import DRIFT
from lifetimes_core.processes.trend import LEVEL

MOST_FAILURES = 100
# A typed formula's quantiles are found by a search, which is slow.
_FUTURES, _TYPED_FUTURES = 20_000, 4_000


@np.errstate(all="ignore")
def forecast_of(
    fit: Estimate, ratio: float, failures: int, level: float, seed: Seed
) -> pd.DataFrame:
    if not isinstance(failures, Integral) or not 1 <= failures <= MOST_FAILURES:
        raise DataError(f"Forecast from 1 to {MOST_FAILURES} failures, not {failures!r}.")
    tail, rng = (1 - LEVEL.checked(level)) / 2, np.random.default_rng(seed)
    sample, n = fit.sample, int(fit.sample.n_events)
    running = sample.lower[sample.is_right_censored].sum()
    draws, log_prior = _FUTURES, partial(_log_spread)
    if is_typed(fit.model.name):
        ages = np.exp(np.log(fit.problem.data.failed.x).mean() + np.array([-0.01, 0.01]))
        draws, log_prior = _TYPED_FUTURES, partial(_log_spread_at, ages)
    futures = draw_distributions(fit, draws, rng, log_prior)
    log_ratio = np.log(ratio) + futures.params[DRIFT.name] / (sample.n - 1)
    # Drawn failure by failure, so that looking further ahead leaves the nearer ones as they were.
    cumhazard = rng.exponential(size=(failures, draws)).T
    # The next gap has already lasted this long.
    cumhazard[:, :1] += futures.cumhazard(np.exp(np.log(running) + log_ratio * n))
    first_gaps = quantile(fit.model.law, futures.params, from_cumhazard(lambda: np.log(cumhazard)))
    gaps = np.exp(np.log(first_gaps) - log_ratio * (n + np.arange(failures)))
    gaps[:, 0] = np.maximum(gaps[:, 0], running)

    times = {"gap": gaps, "wait": gaps.cumsum(axis=1)}
    if running:
        times["remaining"] = times["wait"] - running
    columns = {}
    for name, values in times.items():
        ends = np.nanquantile(values, [0.5, tail, 1 - tail], axis=0, method="nearest")
        columns |= dict(zip([name, f"{name}_lower", f"{name}_upper"], ends, strict=True))
    return pd.DataFrame(columns, index=pd.RangeIndex(n + 1, n + 1 + failures, name="failure"))


def _log_spread_at(ages: Array, candidates: Distribution) -> Array:
    """As `_log_spread`, by the slope on Weibull paper between two ages."""
    return -np.log(np.diff(np.log(candidates.cumhazard(ages)[0]))[:, 0])


def _log_spread(candidates: Distribution) -> Array:
    """The solver's location is in units of the spread. Weighting by the spread undoes that, and
    makes the intervals exact for laws such as the Weibull and the lognormal."""
    quartiles = candidates.failure_ppf([0.25, 0.75])[0]
    return np.log(np.log(quartiles[:, 1] / quartiles[:, 0]))
