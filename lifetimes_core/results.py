"""What every result offers: a table, a display for a terminal or a notebook, and charts."""

from abc import ABC, abstractmethod
from importlib import import_module
from typing import TYPE_CHECKING, Any

from lifetimes_core.formatting import html_summary

if TYPE_CHECKING:
    import pandas as pd
    import plotly.graph_objects as go


class Plottable:
    def plot(self, kind: str | None = None, unit: str | None = None) -> "go.Figure":
        """A Plotly figure: the usual one, or a `kind` such as "survival", "hazard", "pdf" or "ttt".

        An unknown kind raises a DataError that lists this result's. `unit` labels the time axis.
        """
        # The charts are built on the results, so this is the one import that goes up the order.
        return import_module("lifetimes_core.plots.results").plot(self, kind, unit)


class Result(Plottable, ABC):
    """Prints as a few lines above a table."""

    @property
    @abstractmethod
    def table(self) -> "pd.DataFrame": ...

    @abstractmethod
    def _summary(self) -> list[str]: ...

    def _shown(self) -> "pd.DataFrame":
        """The part of the table that is printed."""
        return self.table

    def _number(self, value: float) -> str:
        return f"{value:.6g}"

    def _printed(self, as_html: bool) -> str:
        table = self._shown()
        style: dict[str, Any] = {"float_format": self._number, "na_rep": "–"}
        if type(table.index).__name__ == "RangeIndex":
            style |= {"index": False, "max_rows": 60}
        return table.to_html(**style) if as_html else table.to_string(index_names=False, **style)

    def __repr__(self) -> str:
        return "\n".join([*self._summary(), self._printed(as_html=False)])

    def _repr_html_(self) -> str:
        return html_summary(self._summary(), self._printed(as_html=True))
