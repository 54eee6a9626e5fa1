"""A model with values for its parameters."""

from collections.abc import Mapping
from dataclasses import dataclass
from types import MappingProxyType
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from lifetimes_core.arrays import Seed, Values
from lifetimes_core.distributions import evaluation
from lifetimes_core.distributions.hazard_shape import HazardShape, classify
from lifetimes_core.distributions.logs import from_odds, from_probability
from lifetimes_core.errors import DataError

if TYPE_CHECKING:
    from lifetimes_core.distributions.model import Model


@dataclass(frozen=True, eq=False, repr=False)
class Distribution:
    """Immutable. Parameters and arguments broadcast against each other, as in NumPy."""

    model: "Model"
    params: Mapping[str, Values]

    def __post_init__(self) -> None:
        object.__setattr__(self, "params", MappingProxyType(dict(self.params)))

    @property
    def batch_shape(self) -> tuple[int, ...]:
        return np.broadcast_shapes(*(np.shape(value) for value in self.params.values()))

    def _log(self, piece: str, x: ArrayLike) -> Values:
        return evaluation.log_value(self.model.law, self.params, piece, x)

    def _plain(self, piece: str, x: ArrayLike) -> Values:
        with np.errstate(over="ignore"):
            return np.exp(self._log(piece, x))

    def logpdf(self, x: ArrayLike) -> Values:
        return self._log("pdf", x)

    def logcdf(self, x: ArrayLike) -> Values:
        return self._log("cdf", x)

    def logsf(self, x: ArrayLike) -> Values:
        return self._log("sf", x)

    def loghazard(self, x: ArrayLike) -> Values:
        return self._log("hazard", x)

    def pdf(self, x: ArrayLike) -> Values:
        return self._plain("pdf", x)

    def cdf(self, x: ArrayLike) -> Values:
        return self._plain("cdf", x)

    def sf(self, x: ArrayLike) -> Values:
        return self._plain("sf", x)

    def hazard(self, x: ArrayLike) -> Values:
        """The failure rate among survivors. At 0 and inf it is the limit."""
        return self._plain("hazard", x)

    def cumhazard(self, x: ArrayLike) -> Values:
        return 0.0 - self.logsf(x)

    def ppf(self, p: ArrayLike) -> Values:
        """The time by which a share p has failed."""
        return evaluation.quantile(self.model.law, self.params, from_probability(_share(p)))

    def isf(self, p: ArrayLike) -> Values:
        """The time that a share p outlives."""
        level = from_probability(_share(p)).mirrored()
        return evaluation.quantile(self.model.law, self.params, level)

    def median(self) -> Values:
        return self.ppf(0.5)

    def rvs(self, size: int | tuple[int, ...] | None = None, rng: Seed = None) -> Values:
        """Random lifetimes. `rng` is a seed or a NumPy generator."""
        odds = np.random.default_rng(rng).logistic(size=self.batch_shape if size is None else size)
        return evaluation.quantile(self.model.law, self.params, from_odds(odds))

    def hazard_shape(self) -> HazardShape:
        return classify(self.model.law, self.params)

    def __repr__(self) -> str:
        values = ", ".join(f"{name}={value}" for name, value in self.params.items())
        return f"{self.model.name}({values})"

    def __reduce__(self) -> tuple[Any, ...]:
        return Distribution, (self.model, dict(self.params))


def _share(p: ArrayLike) -> Values:
    shares = np.asarray(p, dtype=float)
    outside = (shares < 0) | (shares > 1)
    if outside.any():
        raise DataError(f"A probability must be between 0 and 1, not {shares[outside][0]:g}.")
    return shares
