"""The questions that can be put to a fit, an average, a prediction or a Kaplan-Meier curve."""

from abc import abstractmethod
from collections.abc import Callable
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from lifetimes_core.arrays import Array, Values
from lifetimes_core.distributions.distribution import Distribution
from lifetimes_core.distributions.parameters import FRACTION, Domain, Parameter
from lifetimes_core.formatting import format_level, format_number
from lifetimes_core.inference.wald import Quantity
from lifetimes_core.results import Result

LEVEL = Parameter("The confidence level", "", domain=FRACTION)
TIME = Parameter("A time", "", domain=Domain(0, np.inf, closed=True))
SHARE = Parameter("The share failed", "", domain=FRACTION)
_AT_ONCE = 400
_LIVES = ("B10", "Median")


class Interval(NamedTuple):
    """An end that the data leave open is the end of the range, such as 0 or inf."""

    estimate: Values
    lower: Values
    upper: Values


class Answers(Result):
    """Each interval holds for its own time alone, not for a whole curve at once."""

    if TYPE_CHECKING:

        @property
        def level(self) -> float: ...

        @property
        def notes(self) -> tuple[str, ...]: ...

    def survival(self, time: ArrayLike, age: ArrayLike = 0.0) -> Interval:
        """The chance of lasting a further `time`, for a unit that has reached `age`."""
        cumulative = self._cumulative_hazard(time, age)
        return Interval(*(np.exp(-cumulative[end]) for end in (0, 2, 1)))

    def cdf(self, time: ArrayLike) -> Interval:
        """The share failed by `time`."""
        return Interval(*(-np.expm1(-end) for end in self._cumulative_hazard(time, 0.0)))

    @abstractmethod
    def hazard(self, time: ArrayLike) -> Interval: ...

    @abstractmethod
    def life(self, share: ArrayLike) -> Interval: ...

    @abstractmethod
    def mean(self) -> Interval: ...

    @abstractmethod
    def restricted_mean(self, time: ArrayLike) -> Interval: ...

    @abstractmethod
    def _cumulative_hazard(self, time: ArrayLike, age: ArrayLike) -> Interval:
        """Over a further `time` from `age`."""

    @property
    def table(self) -> pd.DataFrame:
        """B10 and the median, with their intervals."""
        return pd.DataFrame(self.life([0.1, 0.5])._asdict(), pd.Index(_LIVES, name="life"))

    def _summary(self) -> list[str]:
        return [f"Predicted lives, with {format_level(self.level)} intervals", *self.notes]

    def _lives_in_words(self) -> list[str]:
        return [
            f"{name} {'not reached' if np.isnan(life) else format_number(life)}"
            + f", {format_level(self.level)} interval {format_number(low)} to {format_number(high)}"
            * (not np.isnan(low))
            for name, life, low, high in zip(_LIVES, *self.life([0.1, 0.5]), strict=True)
        ]


class Questions(Answers):
    """The answers of parametric models, which all follow from one way to make an interval."""

    @abstractmethod
    def interval(self, quantity: Quantity, costly: bool = False) -> Interval:
        """For any quantity on an unconstrained scale, such as a logarithm.

        A `costly` one, such as an integral, may be computed at fewer points.
        """

    def hazard(self, time: ArrayLike) -> Interval:
        return self._positive(Distribution.loghazard, TIME.checked(time))

    def life(self, share: ArrayLike) -> Interval:
        """The time by which this share has failed: 0.1 for B10, 0.5 for the median."""
        return self._positive(lambda d, p: np.log(d.ppf(p)), SHARE.checked(share))

    def mean(self) -> Interval:
        """The mean life. It is inf where the tail is too heavy for one, or some never fail."""
        return self._positive(self._log_time_lived, np.inf, costly=True)

    def restricted_mean(self, time: ArrayLike) -> Interval:
        """The mean time lived before `time`, which is finite whatever comes after."""
        return self._positive(self._log_time_lived, TIME.checked(time), costly=True)

    def _log_time_lived(self, d: Distribution, until: Array) -> Array:
        return np.log(d.mean() if np.isinf(until) else d.restricted_mean(until))

    def _cumulative_hazard(self, time: ArrayLike, age: ArrayLike) -> Interval:
        def log_of(d: Distribution, span: Array, start: Array) -> Array:
            before = d.logsf(start) if start.any() else 0.0
            return np.log(np.maximum(before - d.logsf(start + span), 0))

        return self._positive(log_of, TIME.checked(time), TIME.checked(age))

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
