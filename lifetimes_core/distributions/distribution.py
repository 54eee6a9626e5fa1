"""A model with values for its parameters."""

from collections.abc import Mapping
from dataclasses import dataclass
from types import MappingProxyType
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from lifetimes_core.arrays import Seed, Values
from lifetimes_core.distributions import evaluation, plateau
from lifetimes_core.distributions.logs import from_odds, from_probability
from lifetimes_core.distributions.measures import derived as measures
from lifetimes_core.distributions.measures import moments
from lifetimes_core.distributions.measures.summary import Measure, as_html, summarize
from lifetimes_core.distributions.shapes.classifier import HazardShape, classify
from lifetimes_core.errors import DataError
from lifetimes_core.results import Plottable

if TYPE_CHECKING:
    import pandas as pd

    from lifetimes_core.distributions.model import Model


@dataclass(frozen=True, eq=False, repr=False)
class Distribution(Plottable):
    """Immutable. Parameters and arguments broadcast against each other, as in NumPy.

    >>> lc.MODELS["exponential"](lam=0.5).sf([1, 2]).round(3)
    array([0.607, 0.368])
    """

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
        """The time by which a share p has failed; inf if fewer than that ever do."""
        return evaluation.quantile(self.model.law, self.params, from_probability(_share(p)))

    def isf(self, p: ArrayLike) -> Values:
        """The time that a share p outlives."""
        level = from_probability(_share(p)).mirrored()
        return evaluation.quantile(self.model.law, self.params, level)

    def never_failing(self) -> Values:
        """The share that never fails: the height at which survival levels off. Usually 0."""
        return evaluation.never_failing(self.model.law, self.params)

    def failure_ppf(self, p: ArrayLike) -> Values:
        """The time by which a share p has failed of the units that ever do."""
        level = from_probability(_share(p))
        return evaluation.quantile(plateau.along_failures(self.model.law), self.params, level)

    def median(self) -> Values:
        return self.ppf(0.5)

    def support(self) -> tuple[Values, Values]:
        """The least and the greatest possible lifetime."""
        return self.ppf(0.0), self.ppf(1.0)

    def interval(self, confidence: ArrayLike) -> tuple[Values, Values]:
        """The range that holds this share of lifetimes, with equally many outside each end."""
        tail = (1 - _share(confidence)) / 2
        return self.ppf(tail), self.isf(tail)

    def rvs(
        self,
        size: int | tuple[int, ...] | None = None,
        rng: Seed = None,
        random_state: Seed | np.random.RandomState = None,
    ) -> Values:
        """Random lifetimes, inf for a unit that never fails. `rng` is a seed or a generator, and
        `random_state` SciPy's name for it."""
        if rng is not None and random_state is not None:
            raise DataError("Give rng or random_state, not both.")
        seed = random_state if rng is None else rng
        source = seed if isinstance(seed, np.random.RandomState) else np.random.default_rng(seed)
        odds = source.logistic(size=self.batch_shape if size is None else size)
        return evaluation.quantile(self.model.law, self.params, from_odds(odds))

    def hazard_shape(self) -> HazardShape:
        return classify(plateau.along_failures(self.model.law), self.params)

    def tail_index(self) -> Values:
        """Moments exist below this order. It is inf unless the tail falls like a power, or 0 where
        some units never fail."""
        return moments.tail_index(self.model.law, self.params)

    def moment(self, order: ArrayLike) -> Values:
        """E[X^order], for any real order; inf where it does not exist."""
        return moments.raw(self.model.law, self.params, order)

    def central_moment(self, order: int) -> Values:
        return moments.central(self.model.law, self.params, order)

    def incomplete_moment(self, order: ArrayLike, x: ArrayLike) -> Values:
        """The integral of t^order f(t) from 0 to x."""
        tails = moments.tails_at(self.model.law, self.params, x)
        return moments.incomplete(self.model.law, self.params, order, *tails)

    def mean(self) -> Values:
        return self.moment(1)

    def restricted_mean(self, x: ArrayLike) -> Values:
        """E[min(X, x)]: the mean time lived up to x, which is finite even if the mean is not."""
        return measures.restricted_mean(self.model.law, self.params, x)

    def var(self) -> Values:
        return self.central_moment(2)

    def std(self) -> Values:
        return np.sqrt(self.var())

    def skewness(self) -> Values:
        """inf without a third moment, and NaN if the variance is infinite too."""
        return moments.central(self.model.law, self.params, 3, standardized=True)

    def kurtosis(self) -> Values:
        """3 for a normal; inf without a fourth moment, and NaN if the variance is infinite too."""
        return moments.central(self.model.law, self.params, 4, standardized=True)

    def mgf(self, t: ArrayLike) -> Values:
        """The moment generating function E[exp(tX)]; inf past `mgf_radius`."""
        return moments.generating(self.model.law, self.params, t)

    def mgf_radius(self) -> Values:
        return moments.generating_radius(self.model.law, self.params)

    def pwm(self, order: float = 1, r: float = 0, s: float = 0) -> Values:
        """The probability-weighted moment E[X^order F(X)^r S(X)^s]."""
        return moments.probability_weighted(self.model.law, self.params, order, r, s)

    def lmoment(self, order: int) -> Values:
        """The L-moment λ of this order, not its ratio to λ₂; inf where the mean is."""
        return moments.linear(self.model.law, self.params, order)

    def mode(self) -> Values:
        return measures.mode(self.model.law, self.params)

    def bowley_skewness(self) -> Values:
        return measures.bowley_skewness(self.model.law, self.params)

    def moors_kurtosis(self) -> Values:
        return measures.moors_kurtosis(self.model.law, self.params)

    def mean_deviation(self, about: str = "mean") -> Values:
        """The mean distance from the "mean" or the "median"."""
        return measures.mean_deviation(self.model.law, self.params, about)

    def lorenz(self, p: ArrayLike) -> Values:
        """The part of all time lived that the shortest share p of lives accounts for."""
        return measures.lorenz(self.model.law, self.params, from_probability(_share(p)))

    def bonferroni(self, p: ArrayLike) -> Values:
        """The mean of the shortest share p of lives, over the mean of all."""
        return measures.bonferroni(self.model.law, self.params, from_probability(_share(p)))

    def scaled_ttt(self, p: ArrayLike) -> Values:
        """The total time on test when a share p has failed, over the mean. NaN without a mean."""
        return measures.scaled_ttt(self.model.law, self.params, from_probability(_share(p)))

    def mean_residual_life(self, x: ArrayLike) -> Values:
        """E[X − x | X > x]."""
        return measures.mean_residual_life(self.model.law, self.params, x)

    def mean_inactivity_time(self, x: ArrayLike) -> Values:
        """E[x − X | X ≤ x]."""
        return measures.mean_inactivity_time(self.model.law, self.params, x)

    def reversed_hazard(self, x: ArrayLike) -> Values:
        """f/F: the rate of having only just failed, among those that have failed by x."""
        return measures.reversed_hazard(self.model.law, self.params, x)

    def entropy(self) -> Values:
        """Shannon's differential entropy, in nats."""
        return measures.entropy(self.model.law, self.params, 1)

    def renyi_entropy(self, order: float) -> Values:
        """Infinite, of either sign, where the density to this power has no finite integral."""
        return measures.entropy(self.model.law, self.params, order)

    def order_statistic(self, rank: ArrayLike, n: ArrayLike) -> "Distribution":
        """The distribution of the `rank`-th failure among `n` units."""
        # The registry is built from this class, so it cannot be imported before it.
        from lifetimes_core.distributions.registry import compose

        rank, n = np.asarray(rank, dtype=float), np.asarray(n, dtype=float)
        if not np.all((rank >= 1) & (rank <= n) & (rank == rank.round()) & (n == n.round())):
            raise DataError("The rank must be a whole number from 1 to the number of units.")
        model = compose("beta", self.model)
        before, after = model.parameter_names[:2]
        return model(**self.params, **{before: rank, after: n - rank + 1})

    def summary(self) -> list[Measure]:
        """The usual measures, each with its meaning and, if it is not finite, the reason."""
        return summarize(self)

    @property
    def table(self) -> "pd.DataFrame":
        """The `summary` as a DataFrame."""
        import pandas as pd

        return pd.DataFrame(self.summary()).set_index("name")

    def _repr_html_(self) -> str:
        return as_html(self)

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
