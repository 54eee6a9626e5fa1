"""The likelihood over two parameters, with any others at their best."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from lifetimes_core.arrays import Array
from lifetimes_core.engine.search import estimate_from
from lifetimes_core.errors import DataError
from lifetimes_core.inference.estimate import Estimate
from lifetimes_core.inference.uncertainty import uncertainty_of


class Surface(NamedTuple):
    x: Array
    y: Array
    # The loss of log-likelihood from the best fit, as (y, x). NaN where it cannot be computed.
    loss: Array


@np.errstate(all="ignore")
def likelihood_surface(fit: Estimate, x: str, y: str, points: int = 31) -> Surface:
    """Over the span of the two profiles. The joint 95% region is where the loss is below 3.0."""
    if x == y:
        raise DataError("A surface needs two different parameters.")
    profiles = uncertainty_of(fit, "profile", 0.995)
    axes = []
    for name in (x, y):
        values, domain = profiles.profile(name).values, fit.model.parameter(name).domain
        if domain.closed:
            spaced = np.geomspace if values[0] > 0 and np.isinf(domain.upper) else np.linspace
            axes.append(spaced(values[0], values[-1], points))
        else:
            low, high = domain.to_real(values[[0, -1]])
            axes.append(domain.from_real(np.linspace(low, high, points)))
    across, down = np.meshgrid(*axes)
    problem = replace(fit.problem, fixed={**fit.fixed, x: across.ravel(), y: down.ravel()})
    if problem.free:
        criterion = estimate_from(problem, [fit.params]).criterion
    else:
        rows = np.arange(len(problem))
        criterion = problem.objective(np.empty((len(rows), 1, 0)), rows)[:, 0]
    loss = np.where(np.isfinite(criterion), criterion - fit.criterion, np.nan)
    return Surface(axes[0], axes[1], loss.reshape(points, points))
