"""The search for the best parameters, for a whole batch of problems at once."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from lifetimes_core.arrays import Array, Values
from lifetimes_core.distributions.law import Params
from lifetimes_core.distributions.model import Model
from lifetimes_core.engine.criteria import METHODS, MLE, Method
from lifetimes_core.engine.exact import by_exact_route
from lifetimes_core.engine.observations import Observations
from lifetimes_core.engine.problem import Problem
from lifetimes_core.engine.solver import MOST_STEPS, Minimum, minimize
from lifetimes_core.engine.starts import screened_starts
from lifetimes_core.engine.status import can_spike, judge, on_spike, snapped_to_bounds

# From the summary's optimum a proper one takes about four steps. More are spent only on a ridge.
_POLISHING_STEPS = 15


@dataclass(frozen=True)
class Estimates:
    """One entry per problem. `status` is "converged", "boundary", "limit" or "failed"."""

    params: dict[str, Array]
    criterion: Array
    status: Array
    # Where the solver ended, if it was needed.
    minimum: Minimum | None = None
    # True where every search ran into a spike, so that the parameters are a sub-model's.
    spiked: Array | None = None

    @classmethod
    def all_failed(cls, model: Model, count: int) -> "Estimates":
        params = {name: np.full(count, np.nan) for name in model.parameter_names}
        return cls(params, np.full(count, np.nan), np.full(count, "failed", dtype="U9"))

    def fill(self, rows: Array | slice, other: "Estimates") -> None:
        for name, values in self.params.items():
            values[rows] = other.params[name]
        self.criterion[rows], self.status[rows] = other.criterion, other.status


# Estimates already made on the same data by the same method.
Known = dict[Model, Estimates]


@np.errstate(all="ignore")
def estimate(problem: Problem, known: Known | None = None) -> Estimates:
    """The best estimates from every start: the model's own, and its sub-models' fits."""
    known = {} if known is None else known
    if not problem.fixed and problem.model in known:
        return known[problem.model]
    if problem.method.solves_equations:
        return _by_equations(problem)
    estimates = _by_exact_route(problem) or _by_search(problem, known)
    if not problem.fixed:
        known[problem.model] = estimates
    return estimates


@np.errstate(all="ignore")
def estimate_from(problem: Problem, starts: Iterable[Params]) -> Estimates:
    """The best estimates from the given starts alone, each with a value for every problem."""
    if exact := _by_exact_route(problem):
        return exact
    points = np.stack([problem.locate(start) for start in starts], axis=1)
    return _concluded(problem, _best(problem, points))


def estimate_rows(
    model: Model,
    method: Method,
    time: Array,
    event: Array | None = None,
    fixed: Params | None = None,
    near: Params | None = None,
) -> Estimates:
    """Fit each row of `time` as `fit` would. A row with too few failures counts as failed.

    `near` replaces the search by a descent from those parameters, wherever that succeeds.
    """
    fixed, count = fixed or {}, len(time)
    failures = np.full(count, time.shape[1]) if event is None else event.sum(axis=1)
    needed = fewest_failures(len(model.parameters) - len(fixed), failures < time.shape[1])
    pending = (failures >= needed) & ((time > 0) & (time < np.inf)).all(axis=1)
    result = Estimates.all_failed(model, count)
    for start in ([near] if near else []) + [{}]:
        if pending.any():
            data = Observations.of_rows(time[pending], None if event is None else event[pending])
            problem = Problem(model, method, data, fixed)
            result.fill(pending, estimate_from(problem, [start]) if start else estimate(problem))
            pending &= result.status == "failed"
    return result


def fewest_failures(free_parameters: int, censored: Values) -> Values:
    """Units still running carry information too, worth one failure time."""
    return np.maximum(free_parameters - np.asarray(censored, dtype=int), 1)


def _by_exact_route(problem: Problem) -> Estimates | None:
    exact = by_exact_route(problem.model, problem.method, problem.fixed, problem.data)
    if not exact:
        return None
    params, criterion, _ = exact
    solved = np.isfinite(criterion + sum(params.values()))
    if not solved.any():
        return None
    result = Estimates(params, criterion, np.full(len(solved), "converged"))
    if not solved.all():
        result.fill(~solved, _by_search(problem.rows(~solved), {}))
    return result


def _by_equations(problem: Problem) -> Estimates:
    """Equations can have several solutions. The one sought lies near the least-squares fit."""
    method = problem.method
    assert method.rough_criterion is not None
    rough = replace(problem, method=replace(method, criterion=method.rough_criterion))
    nearby = estimate(replace(problem, method=METHODS["ls"])).params
    best = _best(rough, problem.locate(nearby)[:, None])
    if (unsolved := ~(best.value < 1e-4)).any():
        part = rough.rows(unsolved)
        _replace_rows(best, unsolved, _best(part, _most_promising(part, 4)))
    # Only what is nearly a solution is worth the precise criterion.
    close = best.value < 1
    return _concluded(
        problem, _best(problem, np.where(close[:, None], best.point, np.nan)[:, None])
    )


def _most_promising(problem: Problem, how_many: int) -> Array:
    starts = screened_starts(problem)
    order = np.argsort(problem.objective(starts, np.arange(len(problem))), axis=1)
    return np.take_along_axis(starts, order[:, :how_many, None], axis=1)


def _by_search(problem: Problem, known: Known) -> Estimates:
    rough, embedded = _on_summary(problem), list(_sub_model_fits(problem, known))
    starts = [screened_starts(rough), *_best_on_edges(rough)]
    if problem.fixed:
        starts.append(problem.locate(estimate(replace(problem, fixed={}), known).params)[:, None])
    # A line of candidates leaves little to find, so there the sub-models serve only as a check.
    if len(problem.free) > 2 or problem.fixed:
        starts += embedded
    best = _best(rough, np.hstack(starts))
    most_steps = MOST_STEPS if rough is problem else _POLISHING_STEPS
    if rough is not problem:
        best = _best(problem, best.point[:, None], most_steps)
    if not embedded:
        return _concluded(problem, best)

    # A model never fits worse than its own sub-model.
    points, rows = np.hstack(embedded), np.arange(len(problem))
    values = problem.objective(points, rows)
    floor, fallback = values.min(axis=1), points[rows, values.argmin(axis=1)]
    if (worse := floor < best.value - 1e-7).any():
        _replace_rows(best, worse, _best(problem.rows(worse), fallback[worse, None], most_steps))
    spiked = floor < best.value - 1e-6
    best.point[spiked], best.value[spiked] = fallback[spiked], floor[spiked]
    best.settled[spiked] = False
    return replace(_concluded(problem, best), spiked=spiked & can_spike(problem))


def _sub_model_fits(problem: Problem, known: Known) -> Iterator[Array]:
    for sub in problem.model.sub_models:
        simpler = estimate(Problem(sub.model, problem.method, problem.data), known)
        yield problem.locate(sub.embed(simpler.params, problem.model.parameter_names))[:, None]


def _replace_rows(whole: Minimum, rows: Array, part: Minimum) -> None:
    for old, new in zip(whole, part, strict=True):
        old[rows] = new


def _best_on_edges(problem: Problem) -> Iterator[Array]:
    """A closed bound often holds an optimum of its own, which no start inside leads to."""
    law = problem.model.law
    for parameter in problem.free if len(problem.free) > 1 else ():
        domain, name = parameter.domain, parameter.name
        for end in domain.ends:
            # With no threshold, or nobody cured, the model is a sub-model that is fitted anyway.
            if name not in (law.threshold, law.cured):
                edge = replace(problem, fixed={**problem.fixed, name: end})
                point = _best(edge, screened_starts(edge)).point
                params = edge.params_at(point)
                yield problem.locate(params)[:, None]
                # A first step from the bound overshoots a valley just inside it, as GRL often has.
                inside = end + (0.2 if end == domain.lower else -0.2)
                yield problem.locate({**params, name: inside})[:, None]


def _on_summary(problem: Problem) -> Problem:
    """The problem on a small stand-in for a large sample, in the same coordinates."""
    data = problem.data
    if not data.is_large:
        return problem
    summary = data.binned() if problem.method is MLE else data.thinned()
    return replace(problem, data=replace(summary, stands_for=data))


def _best(problem: Problem, starts: Array, most_steps: int = MOST_STEPS) -> Minimum:
    """Each problem's lowest minimum from its (problem, start, coordinate) starts."""
    usable = np.isfinite(starts.sum(axis=-1))
    usable[:, 0] = True
    owner = np.nonzero(usable)[0]
    discard = partial(on_spike, problem) if can_spike(problem) else None
    found = minimize(problem.objective, starts[usable], problem.bound, owner, discard, most_steps)
    # Between equals, a proper optimum is the better account than a point on a ridge.
    values = np.full(usable.shape, np.inf)
    values[usable] = found.value - 1e-7 * found.settled
    first = np.searchsorted(owner, np.arange(len(usable)))
    chosen = first + usable.cumsum(axis=1)[np.arange(len(usable)), values.argmin(axis=1)] - 1
    return Minimum(*(array[chosen] for array in found))


def _concluded(problem: Problem, best: Minimum) -> Estimates:
    params, on_bound = snapped_to_bounds(problem, problem.params_at(best.point))
    criterion = best.value if problem.method is MLE else problem.criterion_at(params)
    status = judge(problem, best, criterion, on_bound)
    if problem.model.relabel and not problem.fixed:
        params = dict(problem.model.relabel(params))
    lost = status == "failed"
    params = {name: np.where(lost, np.nan, values) for name, values in params.items()}
    return Estimates(params, np.where(lost, np.nan, criterion), status, best)
