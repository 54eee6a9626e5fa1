"""The four estimators of a geometric process, for a whole batch of histories at once."""

from collections.abc import Mapping
from types import MappingProxyType

import numpy as np

from lifetimes_core.arrays import Array
from lifetimes_core.distributions.grids import rows_of
from lifetimes_core.distributions.model import Model
from lifetimes_core.engine.criteria import METHODS, MLE, Method
from lifetimes_core.engine.observations import Observations
from lifetimes_core.engine.problem import Problem
from lifetimes_core.engine.search import Estimates, estimate_from, estimate_rows
from lifetimes_core.engine.status import can_spike, on_spike
from lifetimes_core.errors import DataError, unknown_name
from lifetimes_core.processes.gaps import RATIO, Order, log_detrended, regression_log_ratio
from lifetimes_core.processes.likelihood import DRIFT, joint_problem, log_jacobian

PROCESS_METHODS: Mapping[str, str] = MappingProxyType(
    {
        "mle": "Maximum likelihood",
        "ls": "Modified least squares",
        "moments": "Modified moments",
        "lmoments": "Modified L-moments",
    }
)
# A renewal fit this close in log-likelihood may lead to a better optimum than the one found.
_WORTH_A_DESCENT = 1.0
_MOST_RESTARTS = 4


def get_process_method(name: str) -> Method:
    if not isinstance(name, str) or name not in PROCESS_METHODS:
        raise unknown_name("method for a geometric process", name, PROCESS_METHODS)
    return METHODS[name]


def fewest_gaps(model: Model) -> int:
    """One more than there are parameters, the ratio included."""
    if not model.parameters:
        raise DataError("The first gap's model needs a parameter to fit, such as a scale.")
    return len(model.parameters) + 2


@np.errstate(all="ignore")
def estimate_histories(
    model: Model, method: Method, gaps: Array, order: Order | None = None
) -> Estimates:
    """Fit each row of `gaps`. The parameters are the model's, and "ratio".

    Without an `order`, a row is one system's gaps from first to last, and each ended in a failure.
    """
    log_gaps, order = np.log(gaps), order or Order.of_complete(gaps.shape[1])
    start = estimate_at_ratio(model, method, log_gaps, regression_log_ratio(log_gaps, order), order)
    if method is not MLE:
        return start
    best = _descend(model, log_gaps, start, order)

    def try_from(rows: Array, log_ratio: Array, margin: float) -> Array:
        """Search afresh at these ratios, go on where that looks promising, and say who gained."""
        plain = estimate_at_ratio(model, MLE, log_gaps[rows], log_ratio, order)
        hopeful = _score(plain) < _score(best)[rows] + margin
        rows = rows[hopeful]
        if not len(rows):
            return rows
        found = _descend(model, log_gaps[rows], _rows_of(plain, hopeful), order)
        gained = _score(found) < _score(best)[rows] - 1e-6
        best.fill(rows[gained], _rows_of(found, gained))
        return rows[gained]

    rows = np.arange(len(gaps))
    try_from(rows, np.zeros(len(rows)), _WORTH_A_DESCENT)
    # A search that ran off may have stopped short of even a simpler model's fit.
    for sub in model.sub_models:
        if len(stray := np.flatnonzero(best.status == "limit")):
            simpler = estimate_histories(sub.model, MLE, gaps[stray], order)
            try_from(stray, np.log(simpler.params[RATIO.name]), 0.0)
    # At the new ratio another optimum may be the best, or a threshold may have more room.
    for _ in range(_MOST_RESTARTS):
        if len(rows):
            rows = try_from(rows, np.log(best.params[RATIO.name][rows]), 0.0)
    if model.relabel:
        best.params.update(model.relabel({n: best.params[n] for n in model.parameter_names}))
    return best


@np.errstate(all="ignore")
def estimate_at_ratio(
    model: Model, method: Method, log_gaps: Array, log_ratio: Array, order: Order | None = None
) -> Estimates:
    """The model's best fit to each history with its ratio held."""
    detrended = np.exp(log_detrended(log_gaps, log_ratio, order))
    found = estimate_rows(model, method, detrended, _events(order, detrended))
    jacobian = log_jacobian(log_ratio, log_gaps.shape[1], order) if method is MLE else 0.0
    ratio = np.where(found.status == "failed", np.nan, np.exp(log_ratio))
    return Estimates({**found.params, RATIO.name: ratio}, found.criterion - jacobian, found.status)


def _descend(model: Model, log_gaps: Array, start: Estimates, order: Order) -> Estimates:
    """From fits with the ratio held to the optimum over all parameters."""
    result = _rows_of(start, np.arange(len(log_gaps)))
    rows = np.flatnonzero(start.status != "failed")
    if not len(rows):
        return result
    params = {name: start.params[name][rows] for name in model.parameter_names}
    log_gaps, log_ratio, n = (
        log_gaps[rows],
        np.log(start.params[RATIO.name][rows]),
        log_gaps.shape[1],
    )
    found = estimate_from(
        joint_problem(model, log_gaps, log_ratio, order), [{**params, DRIFT.name: 0.0}]
    )
    criterion = found.criterion - log_jacobian(log_ratio, n, order)
    log_ratio = log_ratio + found.params[DRIFT.name] / order.span
    params = {name: found.params[name] for name in model.parameter_names}

    sound = criterion <= start.criterion[rows] + 1e-6
    detrended = np.exp(log_detrended(log_gaps, log_ratio, order))
    plain = Problem(model, MLE, Observations.of_rows(detrended, _events(order, detrended)))
    if can_spike(plain):
        sound &= ~on_spike(plain, plain.locate(params), np.arange(len(rows)))
    result.status[rows] = "limit"
    moved = Estimates({**params, RATIO.name: np.exp(log_ratio)}, criterion, found.status)
    result.fill(rows[sound], _rows_of(moved, sound))
    return result


def _events(order: Order | None, gaps: Array) -> Array | None:
    return (
        None if order is None or order.failed.all() else np.broadcast_to(order.failed, gaps.shape)
    )


def _score(estimates: Estimates) -> Array:
    return np.where(estimates.status == "failed", np.inf, estimates.criterion)


def _rows_of(estimates: Estimates, rows: Array) -> Estimates:
    params = rows_of(estimates.params, rows)
    return Estimates(params, estimates.criterion[rows], estimates.status[rows].astype("U9"))
