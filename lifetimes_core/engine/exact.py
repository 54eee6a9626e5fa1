"""The direct route to the maximum likelihood that some models have, and when it applies."""

import numpy as np

from lifetimes_core.arrays import Array
from lifetimes_core.distributions.exact_fits import ExactFit
from lifetimes_core.distributions.law import Params
from lifetimes_core.distributions.model import Model
from lifetimes_core.engine.criteria import MLE, Method
from lifetimes_core.engine.observations import Observations
from lifetimes_core.samples.sample import Sample


@np.errstate(all="ignore")
def by_exact_route(
    model: Model, method: Method, fixed: Params, data: Sample | Observations
) -> ExactFit | None:
    """None if there is no such route. A row that it cannot solve has NaN.

    A `Sample` is taken as it is, since sorting a large one would take longer than fitting it.
    """
    if not model.exact_fit or method is not MLE or fixed:
        return None
    rows = _rows_of_sample(data) if isinstance(data, Sample) else _rows_of_batch(data)
    return rows and model.exact_fit(*rows)


def _rows_of_sample(sample: Sample) -> tuple[Array, Array, Array] | None:
    if sample.has_intervals or sample.has_late_entry or sample.has_cutoff:
        return None
    units = sample.count.astype(float)[None]
    return np.log(sample.lower)[None], units * sample.is_exact, units


def _rows_of_batch(data: Observations) -> tuple[Array, Array, Array] | None:
    if data.before.size or data.entered.size or data.cutoff.size:
        return None
    log_time, failed = data.failed.log[:, 0], data.failed.weight[:, 0]
    if not data.running.size:
        return log_time, failed, failed
    running = data.running.weight[:, 0]
    log_time = np.hstack([log_time, data.running.log[:, 0]])
    return log_time, np.hstack([failed, np.zeros_like(running)]), np.hstack([failed, running])
