"""What every fitted model of a repair history offers."""

from abc import abstractmethod

import numpy as np

from lifetimes_core.arrays import Array
from lifetimes_core.formatting import format_number
from lifetimes_core.inference.readable import ReadableFit
from lifetimes_core.processes.gaps import order_notes
from lifetimes_core.samples.sample import Sample


class ProcessFit(ReadableFit):
    """Likelihoods are those of the gaps, so AIC compares one kind of process with another."""

    sample: Sample
    loglik: float
    status: str
    message: str

    @property
    @abstractmethod
    def title(self) -> str: ...

    @property
    @abstractmethod
    def n_params(self) -> int: ...

    @property
    @abstractmethod
    def fitted_gaps(self) -> Array:
        """The mean of each gap."""

    @property
    def gaps(self) -> Array:
        """Those that ended in a failure."""
        return self.sample.lower[self.sample.is_exact]

    @property
    def running(self) -> float:
        """The time from the last failure to the end of the watch."""
        return float(self.sample.lower[self.sample.is_right_censored].sum())

    @property
    def notes(self) -> tuple[str, ...]:
        return (*self.sample.notes, *order_notes(self.gaps))

    @property
    @np.errstate(over="ignore")
    def mse(self) -> float:
        """MSE*: the mean squared difference between the gaps and the fitted gaps."""
        return float(np.mean((self.gaps - self.fitted_gaps) ** 2))

    @property
    @np.errstate(over="ignore")
    def mpe(self) -> float:
        """The largest relative error of a fitted failure time, the first one included."""
        return float(np.max(np.abs(1 - self.fitted_gaps.cumsum() / self.gaps.cumsum())))

    def _number(self, value: float) -> str:
        return f"{value:.7g}"

    def _summary(self) -> list[str]:
        scores = {"log-likelihood": self.loglik, "AIC": self.aic, "MSE*": self.mse, "MPE": self.mpe}
        since = f" and {format_number(self.running)} since the last failure" * bool(self.running)
        return [
            f"{self.title}, fitted to {len(self.gaps):,} gaps{since}",
            f"Status: {self.status}. {self.message}",
            ", ".join(f"{name} {format_number(value, 7)}" for name, value in scores.items()),
            *self.notes,
        ]
