"""How far one cell's estimates lie from the truth.

A fit without a finite optimum stops at an arbitrary, often huge, value, and a failed fit has none.
Neither can enter a mean. The median squared error takes in every fit, so it cannot be flattered.
"""

from dataclasses import dataclass

import numpy as np

from lifetimes_core.arrays import Array
from lifetimes_core.caching import cached_property
from lifetimes_core.studies.chunks import STATUSES
from lifetimes_core.studies.design import Cell

MEASURES = {
    "mse": "Mean squared error",
    "rmse": "Root mean squared error",
    "median_squared_error": "Median squared error",
    "mae": "Mean absolute error",
    "mre": "Mean relative error",
    "bias": "Bias",
}


@dataclass(frozen=True, eq=False)
class CellResult:
    cell: Cell
    # (method, replication, parameter). NaN where the fit failed.
    estimates: Array
    # (method, replication), as places in STATUSES.
    status: Array

    def count(self, status: str) -> Array:
        """For each method."""
        return (self.status == STATUSES.index(status)).sum(axis=1)

    @property
    def has_optimum(self) -> Array:
        return (self.status <= STATUSES.index("boundary"))[..., None]

    @property
    def distances(self) -> Array:
        """Absolute errors, infinite where the fit failed."""
        distances = np.abs(self.estimates - self.cell.setting)
        return np.where(np.isnan(distances), np.inf, distances)

    @np.errstate(all="ignore")
    def mean_of(self, values: Array) -> tuple[Array, Array]:
        """The mean over fits with an optimum, and each replication's share in its error."""
        used = self.has_optimum
        count = used.sum(axis=1, keepdims=True)
        mean = np.where(used, values, 0).sum(axis=1, keepdims=True) / count
        influence = np.where(used, values - mean, 0) / np.sqrt(count * (count - 1.0))
        return mean[:, 0], influence

    @np.errstate(all="ignore")
    def median_of(self, values: Array) -> tuple[Array, Array]:
        """The median over all fits, and each replication's share in its error."""
        count = values.shape[1]
        reach = min(0.5, 1 / np.sqrt(count))
        below, above = np.quantile(values, [0.5 - reach, 0.5 + reach], axis=1, method="nearest")
        median, slope = np.median(values, axis=1), (above - below) / (2 * reach)
        return median, np.sign(values - median[:, None]) * slope[:, None] / (2 * count)

    @cached_property
    @np.errstate(all="ignore")
    def measures(self) -> dict[str, Array]:
        """Each as (method, parameter). A name ending in _se is a Monte Carlo standard error."""
        truth, distances, found = np.array(self.cell.setting), self.distances, {}

        def record(name: str, value: Array, influence: Array) -> None:
            found[name], found[f"{name}_se"] = value, np.sqrt((influence**2).sum(axis=1))

        record("mean", *self.mean_of(self.estimates))
        found["bias"] = found["mean"] - truth
        record("mae", *self.mean_of(distances))
        size = np.where(truth == 0, np.nan, np.abs(truth))
        found["mre"], found["mre_se"] = found["mae"] / size, found["mae_se"] / size
        record("mse", *self.mean_of(distances**2))
        found["rmse"] = np.sqrt(found["mse"])
        found["rmse_se"] = found["mse_se"] / (2 * found["rmse"])
        found["median"] = np.array([_median_of_found(rows) for rows in self.estimates])
        record("median_squared_error", *self.median_of(distances**2))
        return found


def _median_of_found(estimates: Array) -> Array:
    found = estimates[~np.isnan(estimates).any(axis=1)]
    return np.median(found, axis=0) if len(found) else estimates[0]
