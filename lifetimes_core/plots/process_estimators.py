"""The geometric process's four estimators in one figure, as its paper draws them."""

import plotly.graph_objects as go

from lifetimes_core.distributions.model import Model
from lifetimes_core.plots.repairs import cumulative_figure
from lifetimes_core.processes.estimators import PROCESS_METHODS
from lifetimes_core.processes.geometric import (
    DEFAULT_MODEL,
    fit_geometric_process,
    fit_renewal_process,
)
from lifetimes_core.samples.sample import Sample


def four_estimators_figure(
    gaps: Sample, model: str | Model = DEFAULT_MODEL, unit: str | None = None
) -> go.Figure:
    """The time of each failure: observed, by each estimator, and with no trend at all."""
    fits = {title: fit_geometric_process(gaps, model, m) for m, title in PROCESS_METHODS.items()}
    fits["Renewal process (no trend)"] = fit_renewal_process(gaps, model)
    title = "Time of each failure, by the four estimators"
    return cumulative_figure(fits, unit).update_layout(title_text=title, height=420)
