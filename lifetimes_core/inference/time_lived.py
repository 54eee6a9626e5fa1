"""The area under a survival curve, for hundreds of curves at once, to about four digits.

The exact measures integrate over quantiles, which cost a root search each in a spline or mixture.
"""

import numpy as np

from lifetimes_core.arrays import Array
from lifetimes_core.distributions.distribution import Distribution
from lifetimes_core.engine.observations import Observations

_PANELS = 44
_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(5)
# In log time, from the median failure.
_EARLIEST, _LATEST = -15.0, 150.0


def panels_around(data: Observations) -> Array:
    """Edges in log time, closest together where the failures are."""
    early, middle, late = (np.log(data.failure_quantile(p)[0]) for p in (0.1, 0.5, 0.9))
    width = min((late - early) / 3, 1.0) or 0.05
    ends = np.arcsinh(np.array([_EARLIEST, _LATEST]) / width)
    return middle + width * np.sinh(np.linspace(ends[0], ends[1], _PANELS + 1))


def log_time_lived(d: Distribution, until: float, panels: Array) -> Array:
    """The log of the mean time lived before `until`, for parameters of shape (..., 1)."""
    edges = np.minimum(panels, np.log(until))
    edges = edges[: np.searchsorted(edges, edges[-1]) + 1]
    half = np.diff(edges)[:, None] / 2
    log_time = (edges[:-1, None] + half * (1 + _NODES)).ravel()
    time = np.exp(np.concatenate([edges[:1], log_time, edges[-1:]]))
    lived = time * d.sf(time)
    total = lived[..., :1] + lived[..., 1:-1] @ (half * _WEIGHTS).reshape(-1, 1)
    if until > time[-1] * 1.001:
        # From here on, survival falls as a power of time or faster.
        power, span = 1 - d.tail_index(), np.log(until / time[-1])
        beyond = np.where(power == 0, span, np.expm1(power * span) / power)
        total = total + np.where(np.isinf(beyond), np.inf, lived[..., -1:] * beyond)
    return np.log(total)
