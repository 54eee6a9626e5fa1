"""Parameter values drawn in proportion to their likelihood, to carry a fit's uncertainty into a
forecast."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from lifetimes_core.arrays import Array
from lifetimes_core.distributions.distribution import Distribution
from lifetimes_core.engine.criteria import MLE
from lifetimes_core.engine.problem import Problem
from lifetimes_core.engine.solver import hessian_at, principal_axes
from lifetimes_core.errors import DataError
from lifetimes_core.inference.estimate import Estimate
from lifetimes_core.inference.wald import robust_stretch

# The log of what a candidate counts for beside its likelihood, from a batch of distributions.
LogPrior = Callable[[Distribution], Array]

# A small sample has long tails to explore, and its likelihood is cheap.
_MOST_CANDIDATES, _FEWEST_CANDIDATES, _TIMES_EVALUATED = 20_000, 2_000, 240_000
# Candidates come from Student's t, whose tails reach wherever the likelihood does.
_DEGREES = 2
# From this many failures on, a regular likelihood is as good as normal.
_MANY_FAILURES = 1_000
# Along a level ridge there is no standard error. Coordinates are logarithms, so this is far.
_FLATTEST_CURVATURE, _FARTHEST_ON_A_RIDGE = 0.1, 5.0
# With fewer candidates than this carrying the weight, they are spread out by Metropolis steps.
_FEWEST_EFFECTIVE, _WALKERS, _STEPS = 200, 400, 20


@np.errstate(all="ignore")
def draw_distributions(
    fit: Estimate, draws: int, rng: np.random.Generator, log_prior: LogPrior | None = None
) -> Distribution:
    """A batch of distributions whose parameters have shape (draws, 1), by importance sampling.

    The prior is flat in the solver's coordinates, which do not depend on the unit of time.
    """
    if fit.method != "mle":
        raise DataError("Allowing for the fit's uncertainty needs a maximum-likelihood fit.")
    problem = fit.problem
    best = problem.locate(fit.distribution.params)
    curvature, axes = (part[0] for part in principal_axes(hessian_at(problem.objective, best)))
    spread = axes / np.sqrt(np.fmax(curvature, _FLATTEST_CURVATURE))
    if fit.is_regular and fit.sample.n_events >= _MANY_FAILURES and curvature[0] > 100:
        points = best + rng.standard_normal((draws, len(curvature))) @ spread.T
    else:
        log_density = _log_density(_affordable(problem), best, log_prior)
        count = np.clip(_TIMES_EVALUATED // problem.data.size, _FEWEST_CANDIDATES, _MOST_CANDIDATES)
        points = _resampled(log_density, best, spread, int(count), draws, rng)
    if fit.sample.needs_robust_errors:
        points = best + (points - best) @ robust_stretch(
            problem, best[0], fit.sample, fit.is_regular
        )
    params = problem.params(points[None]).items()
    return Distribution(fit.model, {n: np.broadcast_to(v[0], (draws, 1)) for n, v in params})


def _affordable(problem: Problem) -> Problem:
    data = problem.data
    if problem.method is not MLE or not data.is_large:
        return problem
    return replace(problem, data=replace(data.binned(), stands_for=data))


def _log_density(
    problem: Problem, best: Array, log_prior: LogPrior | None
) -> Callable[[Array], Array]:
    def at(points: Array) -> Array:
        value = -problem.objective(points[None], np.zeros(1, dtype=int))[0]
        value -= (np.maximum(np.abs(points - best) - _FARTHEST_ON_A_RIDGE, 0) ** 2).sum(axis=1) / 2
        if log_prior:
            value += log_prior(Distribution(problem.model, problem.params(points[None])))
        return np.where(np.isfinite(value), value, -np.inf)

    return at


def _resampled(
    log_density: Callable[[Array], Array],
    best: Array,
    spread: Array,
    count: int,
    draws: int,
    rng: np.random.Generator,
) -> Array:
    k = len(spread)
    steps = rng.standard_normal((count, k))
    steps /= np.sqrt(rng.chisquare(_DEGREES, (count, 1)) / _DEGREES)
    steps[0] = 0  # the fit itself, so that one candidate at least has a likelihood
    points = best + steps @ spread.T
    log_weight = log_density(points)
    log_weight += (_DEGREES + k) / 2 * np.log1p((steps**2).sum(axis=1) / _DEGREES)
    if not np.isfinite(log_weight.max()):
        return np.repeat(best, draws, axis=0)
    weight = np.exp(log_weight - log_weight.max())
    # Capped, so that no lone candidate far out decides the forecast.
    weight = np.minimum(weight, weight.mean() * np.sqrt(count))
    weight /= weight.sum()
    if 1 / (weight @ weight) >= _FEWEST_EFFECTIVE:
        return rng.choice(points, draws, p=weight)
    walkers = rng.choice(points, _WALKERS, p=weight)
    return rng.choice(_walked(log_density, walkers, spread, rng), draws)


def _walked(
    log_density: Callable[[Array], Array], walkers: Array, spread: Array, rng: np.random.Generator
) -> Array:
    """Each walker steps along the difference of two others, which follows a curved valley."""
    here, visited = log_density(walkers), []
    for _ in range(_STEPS):
        across = rng.permutation(walkers) - rng.permutation(walkers)
        across += 0.1 * rng.standard_normal(walkers.shape) @ spread.T
        trial = walkers + across * 10 ** rng.uniform(-1.3, 0, (len(walkers), 1))
        there = log_density(trial)
        moves = -rng.exponential(size=len(here)) < there - here
        walkers, here = np.where(moves[:, None], trial, walkers), np.where(moves, there, here)
        visited.append(walkers)
    return np.vstack(visited[_STEPS // 2 :])
