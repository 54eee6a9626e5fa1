"""What a parametric regression predicts for a unit with given covariates, with intervals."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from lifetimes_core.arrays import Array
from lifetimes_core.distributions.distribution import Distribution
from lifetimes_core.distributions.model import Model
from lifetimes_core.distributions.parameters import Parameter
from lifetimes_core.inference.questions import Interval, Questions
from lifetimes_core.inference.wald import Quantity
from lifetimes_core.regression.laws import FACTOR, Kind, reshaped, with_factor
from lifetimes_core.regression.terms import Coding

# In standard errors.
NUDGE = 1e-4


@dataclass(frozen=True, eq=False)
class ParametricPredictor:
    """All that predictions need, without the data.

    The first axis of each array is the estimate, then the estimate moved by `NUDGE` along each
    independent direction, then moved as far the other way.
    """

    coding: Coding
    model: Model
    kind: Kind
    params: dict[str, Array]
    slopes: Array
    shape: Parameter | None
    shape_slopes: Array
    # How many standard errors an interval reaches each way. NaN where they do not hold.
    reach: float

    def at(self, values: Mapping[str, Any]) -> "Prediction":
        return Prediction(self, self.coding.row(values), self.coding.extrapolation(values))

    @np.errstate(all="ignore")
    def distribution(self, rows: Array, moves: int | slice = slice(None)) -> Distribution:
        """For coded covariates (coefficient, unit), with parameters (move, unit)."""
        own = {name: values[moves] for name, values in self.params.items()}
        params = dict(reshaped(own, self.shape, self.shape_slopes[moves] @ rows))
        params[FACTOR], law = np.exp(self.slopes[moves] @ rows), self.model.law
        if law.threshold and self.kind == "aft":
            params[law.threshold] = params[law.threshold] * params[FACTOR]
        return Distribution(replace(self.model, law=with_factor(self.kind, law)), params)

    @np.errstate(all="ignore")
    def acceleration(self, test: Mapping[str, Any], use: Mapping[str, Any]) -> Interval:
        """The median life in `use` over that in the `test`, among units that fail."""
        rows = np.column_stack([self.coding.row(test), self.coding.row(use)])
        gain = np.diff(np.log(self.distribution(rows).failure_ppf(0.5)))
        return Interval(*(np.exp(end[0]) for end in self.interval(gain)))

    def interval(self, values: Array) -> Interval:
        """From a quantity's values (move, how many), by the delta method."""
        estimate, (ahead, behind) = values[0], np.split(values[1:], 2)
        change = np.where(ahead == behind, 0, ahead - behind)
        margin = self.reach * np.linalg.norm(change, axis=0) / (2 * NUDGE)
        # Nothing can be said from an infinite estimate, such as a mean that does not exist.
        lower = np.where(estimate == np.inf, np.nan, estimate - margin)
        return Interval(estimate, lower, estimate + margin)


@dataclass(frozen=True, eq=False, repr=False)
class Prediction(Questions):
    """Survival, hazard and lives for one unit. `notes` say where it is an extrapolation."""

    _fit: ParametricPredictor
    _row: Array
    notes: tuple[str, ...]

    def interval(self, quantity: Quantity, costly: bool = False) -> Interval:
        return self._fit.interval(quantity(self._fit.distribution(self._row[:, None])))
