"""The questions that can be put to one fit or to an average of several."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from lifetimes_core.arrays import Array, Values
from lifetimes_core.distributions.distribution import Distribution
from lifetimes_core.distributions.parameters import FRACTION, Domain, Parameter
from lifetimes_core.inference.wald import Quantity

LEVEL = Parameter("The confidence level", "", domain=FRACTION)
_TIME = Parameter("A time", "", domain=Domain(0, np.inf, closed=True))
_SHARE = Parameter("The share failed", "", domain=FRACTION)
_AT_ONCE = 400


class Interval(NamedTuple):
    """An end that the data leave open is the end of the range, such as 0 or inf."""

    estimate: Values
    lower: Values
    upper: Values


class Questions(ABC):
    """Each interval holds for its own time alone, not for a whole curve at once."""

    @abstractmethod
    def interval(self, quantity: Quantity, costly: bool = False) -> Interval:
        """For any quantity on an unconstrained scale, such as a logarithm.

        A `costly` one, such as an integral, may be computed at fewer points.
        """

    def survival(self, time: ArrayLike, age: ArrayLike = 0.0) -> Interval:
        """The chance of lasting a further `time`, for a unit that has reached `age`."""
        cumulative = self._cumulative_hazard(time, age)
        return Interval(*(np.exp(-cumulative[end]) for end in (0, 2, 1)))

    def cdf(self, time: ArrayLike) -> Interval:
        """The share failed by `time`."""
        return Interval(*(-np.expm1(-end) for end in self._cumulative_hazard(time, 0.0)))

    def hazard(self, time: ArrayLike) -> Interval:
        return self._positive(Distribution.loghazard, _TIME.checked(time))

    def life(self, share: ArrayLike) -> Interval:
        """The time by which this share has failed: 0.1 for B10, 0.5 for the median."""
        return self._positive(lambda d, p: np.log(d.ppf(p)), _SHARE.checked(share))

    def mean(self) -> Interval:
        """The mean life. It is inf where the tail is too heavy for one, or some never fail."""
        return self._positive(self._log_time_lived, np.inf, costly=True)

    def restricted_mean(self, time: ArrayLike) -> Interval:
        """The mean time lived before `time`, which is finite whatever comes after."""
        return self._positive(self._log_time_lived, _TIME.checked(time), costly=True)

    def _log_time_lived(self, d: Distribution, until: Array) -> Array:
        return np.log(d.mean() if np.isinf(until) else d.restricted_mean(until))

    def _cumulative_hazard(self, time: ArrayLike, age: ArrayLike) -> Interval:
        def log_of(d: Distribution, span: Array, start: Array) -> Array:
            before = d.logsf(start) if start.any() else 0.0
            return np.log(np.maximum(before - d.logsf(start + span), 0))

        return self._positive(log_of, _TIME.checked(time), _TIME.checked(age))

    @np.errstate(all="ignore")
    def _positive(
        self, log_of: Callable[..., Array], *arguments: Values, costly: bool = False
    ) -> Interval:
        arrays = np.broadcast_arrays(*arguments)
        ends = np.empty((3, arrays[0].size))
        # A costly quantity goes one value at a time, so that none depends on its companions.
        width = 1 if costly else _AT_ONCE
        for start in range(0, arrays[0].size, width):
            some = [array.ravel()[start : start + width] for array in arrays]
            ends[:, start : start + width] = self.interval(_with(log_of, some), costly)
        return Interval(*(np.exp(end).reshape(arrays[0].shape)[()] for end in ends))


def _with(log_of: Callable[..., Array], arguments: list[Array]) -> Quantity:
    return lambda d: log_of(d, *arguments)
