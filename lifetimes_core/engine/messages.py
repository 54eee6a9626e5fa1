"""A fit's status, put into words."""

import numpy as np

from lifetimes_core.distributions.parameters import Parameter
from lifetimes_core.engine.criteria import MLE
from lifetimes_core.engine.problem import Problem
from lifetimes_core.engine.search import Estimates, Known
from lifetimes_core.engine.solver import Minimum, principal_axes
from lifetimes_core.engine.status import unit_free
from lifetimes_core.formatting import listed

# A coordinate beyond this is well on its way to the end of its range.
_FAR = 6.0
CONVERGED = "Converged to a proper optimum."


@np.errstate(all="ignore")
def explain(problem: Problem, estimates: Estimates, known: Known) -> str:
    """Why the one fit in `estimates` has its status."""
    status = estimates.status[0]
    if status == "converged":
        return CONVERGED if problem.free else "There is no parameter to estimate."
    if status == "failed":
        return _failure(problem)
    if status == "boundary":
        ends = [
            f"{p.symbol} = {value:g}"
            for p in problem.free
            if (value := estimates.params[p.name][0]) in p.domain.ends
        ]
        ends += [
            f"{name} = {nearest[0]:g}, where the data {'end' if side > 0 else 'begin'}"
            for name, (nearest, side) in problem.edges.items()
            if estimates.params[name][0] == nearest[0]
        ]
        if problem.region and not ends:
            ends = [f"within which {problem.region.condition}"]
        return (
            f"The best fit lies at the end of the allowed range, {listed(ends)}. "
            "The usual standard errors do not apply there."
        )
    if estimates.spiked is not None and estimates.spiked[0]:
        return _spike(problem)
    assert estimates.minimum is not None
    return (
        f"{_runaway(problem, estimates.minimum)}{_limiting_model(problem, estimates, known)} "
        "The values shown are where the search stopped: they draw the curve but mean little."
    )


def _failure(problem: Problem) -> str:
    label = problem.model.label
    if problem.method.solves_equations:
        what = "L-moments" if problem.method.name == "lmoments" else "moments"
        return f"No solution was found: no {label} distribution has this sample's {what}."
    if problem.model.law.support:
        return f"The {label} model could not be fitted. Some times may lie outside its range."
    return (
        f"No parameter values were found at which the {label} model can be evaluated on these "
        "data." + ("" if problem.model.unit_free else " Another unit of time may help.")
    )


def _spike(problem: Problem) -> str:
    simpler = problem.model.sub_models[0].model.label
    if problem.model.law.threshold:
        cause = "The likelihood grows without bound as the threshold nears the first failure"
    else:
        cause = "The likelihood improves only as one part closes in on a few failures, or vanishes"
    return f"No proper optimum. {cause}, so the values shown are those of the plain {simpler} fit."


def _runaway(problem: Problem, minimum: Minimum) -> str:
    time = problem.data.landmark[0][0]
    plain = unit_free(problem, minimum.point[:, None])[0, 0]
    far = {}
    for parameter, z in zip(problem.free, plain, strict=True):
        if problem.is_anchor(parameter) and not problem.model.law.region:
            z -= np.log(time) * (parameter.time_power or np.isinf(parameter.domain.lower))
        if abs(z) > _FAR:
            far[parameter] = z
    # An anchor can be far out for no worse reason than the unit of time.
    if len(plain) == len(far) or any(not problem.is_anchor(p) or abs(far[p]) > 99 for p in far):
        moves = listed(f"{_named(p)} runs to {_end(problem, p, z)}" for p, z in far.items())
        return f"No finite optimum found: the fit keeps improving, or stays level, as {moves}."
    flattest = np.abs(principal_axes(minimum.hessian)[1][0, :, 0])
    loose = [p for p, part in zip(problem.free, flattest, strict=True) if part > flattest.max() / 3]
    what = "likelihood" if problem.method is MLE else "criterion"
    return (
        f"No clear optimum: the {what} is almost level along {listed(map(_named, loose))}, "
        "so very different values fit equally well."
    )


def _named(parameter: Parameter) -> str:
    """'λ (lam)', for readers of a page and of code alike."""
    symbol, name = parameter.symbol, parameter.name
    return symbol if symbol[0] == name[0] else f"{symbol} ({name})"


def _end(problem: Problem, parameter: Parameter, z: float) -> str:
    if parameter.name == problem.model.law.threshold:
        # Its coordinate is folded at zero, so both directions lead here.
        return "the first failure"
    end = parameter.domain.upper if z > 0 else parameter.domain.lower
    return {np.inf: "infinity", -np.inf: "minus infinity", 0: "zero"}.get(end, f"{end:g}")


def _limiting_model(problem: Problem, estimates: Estimates, known: Known) -> str:
    for sub in problem.model.sub_models:
        simpler = known.get(sub.model)
        if simpler and np.isclose(simpler.criterion[0], estimates.criterion[0], 1e-8, 1e-5):
            return f" It fits no better than the simpler {sub.model.label} model."
    return ""
