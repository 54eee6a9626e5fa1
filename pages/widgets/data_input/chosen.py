"""The data that a page works on."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from lifetimes_core import Sample
from lifetimes_core.reading.covariates import Covariates
from lifetimes_core.reading.saved import SavedData
from lifetimes_core.samples.datasets import load_covariates

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True)
class ChosenData:
    sample: Sample
    # A set's title or a file's name. The latter is the user's own text: escape it, and `unit`.
    name: str
    unit: str
    # The bundled set's name, or None for the user's own data and for a set taken as rounded.
    dataset: str | None
    # A digest of the content and of how it was read.
    key: str
    # None for bundled or pasted data.
    file_name: str | None = None
    # The keywords with which the reader gives this sample from that file.
    options: Mapping[str, Any] = field(default_factory=dict)
    # What is measured, for an axis title.
    quantity: str = "Time"
    # All that is needed to get these data again: `saved.to_json()`.
    saved: SavedData = field(default_factory=SavedData)
    left_over: Covariates = field(default_factory=Covariates)
    # The log of several systems, where a repair history is one.
    fleet: Any = None

    @property
    def covariates(self) -> "pd.DataFrame":
        """The unused columns and the group's, row for row with the sample. Do not change it."""
        bundled = self.dataset or self.saved.dataset
        return load_covariates(bundled) if bundled else self.left_over.frame
