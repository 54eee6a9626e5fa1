"""The search for the best parameters, for a whole batch of problems at once."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from itertools import groupby
from typing import Any

import numpy as np

from lifetimes_core.arrays import Array, Values
from lifetimes_core.distributions.law import Params
from lifetimes_core.distributions.model import Model
from lifetimes_core.engine.criteria import METHODS, MLE, Method
from lifetimes_core.engine.exact import by_exact_route
from lifetimes_core.engine.lockstep import Request, Search, in_lockstep
from lifetimes_core.engine.observations import Observations
from lifetimes_core.engine.problem import Problem
from lifetimes_core.engine.solver import Minimum
from lifetimes_core.engine.starts import screened_starts
from lifetimes_core.engine.status import can_spike, judge, snapped_to_bounds

# From the summary's optimum a proper one takes about four steps. More are spent only on a ridge.
_POLISHING_STEPS = 15
# In log-likelihood: how far a sketch may misjudge a valley's depth, and how closely a summary must
# agree with the whole sample for its optimum to stand.
_SKETCH_ERROR, _SUMMARY_ERROR = 0.5, 1e-4
_WORST_SKETCH_ERROR = 5.0
_MOST_FINALISTS = 3
_STEPS_ON_A_SKETCH, _STEPS_AFTER_A_SKETCH = 60, 40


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
    if not problem.free:
        return _as_it_stands(problem)
    if problem.method.solves_equations:
        return _by_equations(problem)
    estimates = _by_exact_route(problem) or _by_search(problem, known)
    if not problem.fixed:
        known[problem.model] = estimates
    return estimates


@np.errstate(all="ignore")
def estimate_together(problems: Iterable[Problem], known: Known) -> None:
    """Add to `known` what `estimate` would search for, sooner than one model at a time."""
    searched = [
        p for p in problems if p.free and not (p.method.solves_equations or p.model.exact_fit)
    ]
    # Sub-models come first.
    for _, alike in groupby(sorted(searched, key=lambda p: len(p.free)), lambda p: len(p.free)):
        new = {p.model: _searching(p, known) for p in alike if p.model not in known}
        known.update(zip(new, in_lockstep(list(new.values())), strict=True))


@np.errstate(all="ignore")
def estimate_from(problem: Problem, starts: Iterable[Params]) -> Estimates:
    """The best estimates from the given starts alone, each with a value for every problem."""
    if not problem.free:
        return _as_it_stands(problem)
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
    censored = (failures < time.shape[1]) & (method is MLE)
    needed = fewest_failures(len(model.parameters) - len(fixed), censored)
    pending = (failures >= needed) & ((time > 0) & (time < np.inf)).all(axis=1)
    result = Estimates.all_failed(model, count)
    for start in ([near] if near else []) + [{}]:
        if pending.any():
            failed = None if event is None else event[pending]
            data = Observations.of_rows(time[pending], failed, method.by_ranks)
            problem = Problem(model, method, data, fixed)
            result.fill(pending, estimate_from(problem, [start]) if start else estimate(problem))
            pending &= result.status == "failed"
    return result


def fewest_failures(free_parameters: int, censored: Values) -> Values:
    """To a likelihood, units still running carry information too, worth one failure time."""
    return np.maximum(free_parameters - np.asarray(censored, dtype=int), 1)


def _as_it_stands(problem: Problem) -> Estimates:
    """A law with no parameter to estimate is only scored."""
    params = problem.params_at(np.zeros((len(problem), 0)))
    # Where there are no equations, none is missed.
    criterion = 0.0 if problem.method.solves_equations else problem.criterion_at(params)
    criterion = criterion + np.zeros(len(problem))
    scored = np.isfinite(criterion)
    status = np.where(scored, "converged", "failed")
    return Estimates(params, np.where(scored, criterion, np.nan), status)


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
    best = _best(problem, np.where(close[:, None], best.point, np.nan)[:, None])
    # Along a nearly level valley a descent stops short of the solution, unless it is magnified.
    if (short := (best.value > 1e-7) & (best.value < 1e-3)).any():
        magnified = replace(method, rescale=lambda value, n: 1e4 * method.rescale(value, n))
        found = _best(replace(problem, method=magnified).rows(short), best.point[short, None])
        found = found._replace(value=found.value / 1e4, hessian=found.hessian / 1e4)
        _replace_rows(best, short, found)
    return _concluded(problem, best)


def _most_promising(problem: Problem, how_many: int) -> Array:
    starts = screened_starts(problem)
    order = np.argsort(problem.objective(starts, np.arange(len(problem))), axis=1)
    return np.take_along_axis(starts, order[:, :how_many, None], axis=1)


def _by_search(problem: Problem, known: Known) -> Estimates:
    return in_lockstep([_searching(problem, known)])[0]


def _searching(problem: Problem, known: Known) -> Search[Estimates]:
    fine, simpler = _on_summary(problem), _sub_model_fits(problem, known)
    rough = _on_sketch(problem) or fine
    starts = [screened_starts(rough), *_best_on_edges(rough)]
    if problem.fixed:
        starts.append(problem.locate(estimate(replace(problem, fixed={}), known).params)[:, None])
    # A line of candidates leaves little to find, so there the sub-models serve only as a check.
    if len(problem.free) > 2 or problem.fixed:
        starts += _embedded(problem, simpler)
    points = np.hstack(starts)
    best = yield from _lowest(fine, points) if rough is fine else _by_way_of(rough, fine, points)
    if fine is not problem:
        best = _confirmed(problem, best)
    if not simpler or _clearly_beats(problem, best, simpler):
        return _concluded(problem, best)

    # A model never fits worse than its own sub-model.
    points, rows = np.hstack(_embedded(problem, simpler)), np.arange(len(problem))
    values = problem.objective(points, rows)
    floor, fallback = values.min(axis=1), points[rows, values.argmin(axis=1)]
    if (worse := floor < best.value - 1e-7).any():
        again = _best(fine.rows(worse), fallback[worse, None])
        _replace_rows(
            best, worse, again if fine is problem else _confirmed(problem.rows(worse), again)
        )
    spiked = floor < best.value - 1e-6
    best.point[spiked], best.value[spiked] = fallback[spiked], floor[spiked]
    best.settled[spiked] = False
    return replace(_concluded(problem, best), spiked=spiked & can_spike(problem))


def _by_way_of(rough: Problem, problem: Problem, starts: Array) -> Search[Minimum]:
    """Descend on a sketch, and carry on from each valley that it cannot tell from the deepest."""
    found, values = yield from _descents(rough, starts, roughly=True, most_steps=_STEPS_ON_A_SKETCH)
    order = np.argsort(values, axis=1)
    values = np.take_along_axis(values, order, axis=1)
    wanted = values < values[:, :1] + _SKETCH_ERROR
    wanted[:, 1:] &= np.diff(values, axis=1) > 1e-3
    chosen = np.take_along_axis(_positions(starts), order, axis=1)
    points = found.point[chosen]
    wanted &= np.abs(points - points[:, :1]).max(axis=-1) > 0.5
    wanted[:, 0] = True
    wanted &= wanted.cumsum(axis=1) <= _MOST_FINALISTS
    finalists = np.where(wanted[..., None], points, np.nan)
    near = found.hessian[chosen[_usable(finalists)]]
    best = yield from _lowest(
        problem, finalists, most_steps=_STEPS_AFTER_A_SKETCH, near_hessian=near
    )
    # A fit can cling to a sketch's few points, and has then crowded out the descents that matter.
    passed_over = np.where(values < values[:, :1] + _SKETCH_ERROR, np.inf, values).min(axis=1)
    trusted = np.minimum(passed_over, values[:, 0] + _WORST_SKETCH_ERROR)
    if (misled := ~(best.value < trusted + 1e-4 * problem.data.n_failed)).any():
        afresh = np.hstack([best.point[:, None], starts])[misled]
        _replace_rows(best, misled, _best(problem.rows(misled), afresh))
    return best


def _clearly_beats(problem: Problem, best: Minimum, simpler: list[Estimates]) -> bool:
    floor = np.min([found.criterion for found in simpler], axis=0)
    return bool((best.value < problem.rescaled(floor[:, None])[:, 0] - 1e-3).all())


def _confirmed(problem: Problem, best: Minimum) -> Minimum:
    """A summary's minimum, with the whole sample's value there. Where the two values differ, the
    descent goes on with the whole sample."""
    value = problem.objective(best.point[:, None], np.arange(len(problem)))[:, 0]
    unsure = ~(np.abs(value - best.value) < _SUMMARY_ERROR) & np.isfinite(best.value)
    best = best._replace(value=np.where(np.isfinite(best.value), value, np.inf))
    if unsure.any():
        further = _best(problem.rows(unsure), best.point[unsure, None], most_steps=_POLISHING_STEPS)
        _replace_rows(best, unsure, further)
    return best


def _sub_model_fits(problem: Problem, known: Known) -> list[Estimates]:
    subs = problem.model.sub_models
    return [estimate(Problem(sub.model, problem.method, problem.data), known) for sub in subs]


def _embedded(problem: Problem, simpler: list[Estimates]) -> list[Array]:
    model = problem.model
    return [
        problem.locate(sub.embed(found.params, model.parameter_names))[:, None]
        for sub, found in zip(model.sub_models, simpler, strict=True)
    ]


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
                point = _best(edge, screened_starts(edge), roughly=True).point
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


def _on_sketch(problem: Problem) -> Problem | None:
    """Only a search from many starts gains by it, and a narrow part could hide in it."""
    if problem.method is not MLE or len(problem.free) < 3 or problem.model.law.attribution:
        return None
    sketch = problem.data.sketch
    return None if sketch is None else replace(problem, data=sketch)


def _usable(starts: Array) -> Array:
    usable = np.isfinite(starts.sum(axis=-1))
    usable[:, 0] = True
    return usable


def _positions(starts: Array) -> Array:
    """For each (problem, start), the number of its descent."""
    usable = _usable(starts)
    return usable.cumsum().reshape(usable.shape) - 1


def _descents(problem: Problem, starts: Array, **options: Any) -> Search[tuple[Minimum, Array]]:
    """A minimum for each usable start, and a score for each (problem, start)."""
    usable = _usable(starts)
    found = yield Request(problem, starts[usable], np.nonzero(usable)[0], options)
    # Between equals, a proper optimum is the better account than a point on a ridge.
    values = np.full(usable.shape, np.inf)
    values[usable] = found.value - 1e-7 * found.settled
    return found, values


def _best(problem: Problem, starts: Array, **options: Any) -> Minimum:
    return in_lockstep([_lowest(problem, starts, **options)])[0]


def _lowest(problem: Problem, starts: Array, **options: Any) -> Search[Minimum]:
    """Each problem's lowest minimum from its (problem, start, coordinate) starts."""
    found, values = yield from _descents(problem, starts, **options)
    chosen = _positions(starts)[np.arange(len(starts)), values.argmin(axis=1)]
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
