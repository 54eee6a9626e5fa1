"""What every kind of fit shares: its AIC, and how it prints."""

from abc import ABC, abstractmethod
from typing import TYPE_CHECKING

import pandas as pd

from lifetimes_core.formatting import format_number, html_summary


class ReadableFit(ABC):
    """Prints as a few lines and a table of estimates, in a terminal or a notebook."""

    _digits = 6

    if TYPE_CHECKING:

        @property
        def loglik(self) -> float: ...

        @property
        def n_params(self) -> int: ...

    @property
    @abstractmethod
    def table(self) -> pd.DataFrame:
        """Each parameter's estimate and standard error."""

    @abstractmethod
    def _summary(self) -> list[str]: ...

    @property
    def aic(self) -> float:
        return 2 * self.n_params - 2 * self.loglik

    def __repr__(self) -> str:
        number = f"{{:.{self._digits}g}}".format
        table = self.table.rename_axis(None).to_string(float_format=number, na_rep="–")
        return "\n".join([*self._summary(), table])

    def _repr_html_(self) -> str:
        table = self.table.to_html(float_format=lambda value: format_number(value, 6), na_rep="–")
        return html_summary(self._summary(), table)
