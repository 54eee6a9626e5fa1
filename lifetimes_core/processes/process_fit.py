"""What every fitted model of a repair history offers."""

from abc import ABC, abstractmethod

import numpy as np
import pandas as pd

from lifetimes_core.arrays import Array
from lifetimes_core.formatting import format_number, html_summary
from lifetimes_core.processes.gaps import order_notes
from lifetimes_core.samples.sample import Sample


class ProcessFit(ABC):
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
    @abstractmethod
    def table(self) -> pd.DataFrame:
        """Each parameter's estimate and standard error."""

    @property
    def gaps(self) -> Array:
        return self.sample.lower

    @property
    def notes(self) -> tuple[str, ...]:
        return (*self.sample.notes, *order_notes(self.gaps))

    @property
    def aic(self) -> float:
        return 2 * self.n_params - 2 * self.loglik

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

    def _summary(self) -> list[str]:
        scores = {"log-likelihood": self.loglik, "AIC": self.aic, "MSE*": self.mse, "MPE": self.mpe}
        return [
            f"{self.title}, fitted to {len(self.gaps):,} gaps",
            f"Status: {self.status}. {self.message}",
            ", ".join(f"{name} {format_number(value, 7)}" for name, value in scores.items()),
            *self.notes,
        ]

    def __repr__(self) -> str:
        table = self.table.rename_axis(None).to_string(float_format="{:.7g}".format, na_rep="–")
        return "\n".join([*self._summary(), table])

    def _repr_html_(self) -> str:
        table = self.table.to_html(float_format=lambda value: format_number(value, 6), na_rep="–")
        return html_summary(self._summary(), table)
