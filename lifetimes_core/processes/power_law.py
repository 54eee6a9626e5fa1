"""The power-law Poisson process (Crow-AMSAA): each repair leaves the system as bad as it was."""

import math
from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy import special

from lifetimes_core.arrays import Array
from lifetimes_core.caching import cached_property
from lifetimes_core.errors import DataError
from lifetimes_core.inference.readable import estimates_table
from lifetimes_core.inference.uncertainty import Interval
from lifetimes_core.processes.fleet_power_law import FleetFit, fit_power_law
from lifetimes_core.processes.gaps import as_gaps
from lifetimes_core.processes.process_fit import ProcessFit
from lifetimes_core.processes.trend import LEVEL
from lifetimes_core.samples.history import History, as_fleet
from lifetimes_core.samples.sample import Sample, SampleLike


@dataclass(frozen=True, eq=False, repr=False)
class PowerLawFit(ProcessFit):
    """(t/scale)^shape failures are expected by age t. A shape above 1 is deterioration."""

    sample: Sample
    shape: float
    scale: float
    loglik: float
    status: str = "converged"
    message: str = "The estimates have a closed form."

    @property
    def title(self) -> str:
        return "Power-law Poisson process (Crow-AMSAA)"

    @property
    def n_params(self) -> int:
        return 2

    @property
    def params(self) -> dict[str, float]:
        return {"shape": self.shape, "scale": self.scale}

    @property
    def stderr(self) -> dict[str, float]:
        n = len(self.gaps)
        of_log_scale = math.hypot(1, math.log(n)) / (self.shape * math.sqrt(n))
        return {"shape": self.shape / math.sqrt(n), "scale": self.scale * of_log_scale}

    @property
    def table(self) -> pd.DataFrame:
        return estimates_table(self.params, self.stderr)

    @property
    @np.errstate(all="ignore")
    def fitted_gaps(self) -> Array:
        # Differences of the mean failure times, scale·Γ(k + 1/shape)/Γ(k).
        k, power = np.arange(1, len(self.gaps) + 1), 1 / self.shape
        logs = np.log(self.scale * power) + special.gammaln(k - 1 + power) - special.gammaln(k)
        return np.exp(logs)

    def shape_interval(self, level: float = 0.95) -> tuple[float, float]:
        """Exact: 2n·shape over its estimate is chi-squared with 2n degrees of freedom, or with two
        fewer if the watch ends at a failure."""
        tail, n = (1 - LEVEL.checked(level)) / 2, len(self.gaps)
        degrees = 2 * (n if self.running else n - 1)
        lower, upper = self.shape * special.chdtri(degrees, [1 - tail, tail]) / (2 * n)
        return float(lower), float(upper)

    def repairs_within(self, horizon: ArrayLike, level: float = 0.95) -> Interval:
        """The repairs expected in `horizon` from the end of the watch, as for a fleet."""
        return self.fleet_fit.repairs_within(horizon, level)

    @cached_property
    def fleet_fit(self) -> FleetFit:
        """The same process, for a fleet of this one system."""
        return fit_power_law(as_fleet(self.sample))


class _LatePowerLawFit(PowerLawFit):
    """For a watch that began late, nothing has a closed form."""

    sample: History

    @property
    def stderr(self) -> dict[str, float]:
        return self.fleet_fit.stderr

    @property
    def fitted_gaps(self) -> Array:
        # Between the ages by which one, two, three failures are expected.
        ages = self.sample.first_age + np.linspace(0, 2 * self.sample.lower.sum(), 2_000)
        expected = self.fleet_fit.repairs_between(ages[0], ages)
        return np.diff(np.interp(np.arange(len(self.gaps) + 1), expected, ages))

    def shape_interval(self, level: float = 0.95) -> tuple[float, float]:
        return self.fleet_fit.shape_interval(level)


def fit_power_law_process(gaps: SampleLike) -> PowerLawFit:
    """Maximum likelihood. The system is new at the start, unless `read_gaps` found otherwise."""
    sample = as_gaps(gaps)
    if isinstance(sample, History) and sample.first_age:
        late, message = fit_power_law(as_fleet(sample)), "It is fitted to the ages watched."
        return _LatePowerLawFit(sample, late.shape, late.scale, late.loglik, message=message)
    log_ages, n = np.logaddexp.accumulate(np.log(sample.lower)), sample.n_events
    if log_ages[-1] == log_ages[0]:
        raise DataError("Beside the first gap the others are too short to add to the system's age.")
    shape = n / float((log_ages[-1] - log_ages).sum())
    scale = math.exp(log_ages[-1] - math.log(n) / shape)
    loglik = n * (math.log(n * shape) - 2) - float(log_ages[:n].sum())
    return PowerLawFit(sample, shape, scale, loglik)
