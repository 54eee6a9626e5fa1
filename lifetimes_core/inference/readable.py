"""What every kind of fit shares: its AIC, and a table of estimates."""

from typing import TYPE_CHECKING

import pandas as pd

from lifetimes_core.results import Result


class ReadableFit(Result):
    if TYPE_CHECKING:

        @property
        def loglik(self) -> float: ...

        @property
        def n_params(self) -> int: ...

    @property
    def aic(self) -> float:
        return 2 * self.n_params - 2 * self.loglik


def estimates_table(estimates: dict[str, float], stderr: dict[str, float]) -> pd.DataFrame:
    return pd.DataFrame({"estimate": estimates, "stderr": stderr}).rename_axis("parameter")
