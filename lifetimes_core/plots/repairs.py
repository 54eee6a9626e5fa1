"""Charts of a repair history and the processes fitted to it."""

from collections.abc import Mapping

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from lifetimes_core.arrays import Array
from lifetimes_core.formatting import format_level
from lifetimes_core.plots.fit_curves import survival_figure
from lifetimes_core.plots.fit_parts import TimeAxis, add_band, add_line, log_ticks
from lifetimes_core.plots.lessons.machine import gaps_chart, timeline_chart
from lifetimes_core.plots.live.figures import as_figure
from lifetimes_core.plots.probability import qq_figure
from lifetimes_core.plots.style import DATA_COLOUR, PALETTE, line_style, new_figure, time_title
from lifetimes_core.plots.thinning import thinned
from lifetimes_core.processes.gaps import along_trend
from lifetimes_core.processes.geometric import GeometricFit
from lifetimes_core.processes.process_fit import ProcessFit
from lifetimes_core.samples.sample import Sample

_NUMBER = "Failure number"
_MOST_POINTS = 1500
_RECENT = 15


def _add_observed(figure: go.Figure, values: Array, first: int = 1) -> None:
    # Every k-th point: thinning along the path would favour the outliers of a scatter.
    drawn = np.arange(0, len(values), step := -(-len(values) // _MOST_POINTS))
    figure.add_scatter(
        x=first + drawn,
        y=values[drawn],
        name="Observed" if step == 1 else f"Observed (1 in {step:,} shown)",
        mode="markers",
        marker={"color": DATA_COLOUR, "size": 7 if len(values) < 80 else 4},
        cliponaxis=False,
    )
    figure.update_yaxes(hoverformat=".4~g")
    if len(values) < 8:
        figure.update_xaxes(dtick=1)


def _add_running(figure: go.Figure, number: int, so_far: float) -> None:
    marker = {"color": DATA_COLOUR, "size": 11, "symbol": "triangle-up-open", "line_width": 2}
    name = "Still running"
    figure.add_scatter(
        x=[number], y=[so_far], name=name, mode="markers", marker=marker, cliponaxis=False
    )


def _add_curve(figure: go.Figure, values: Array, name: str, slot: int) -> None:
    if np.isfinite(values).any():
        drawn = thinned(np.arange(len(values)), values, most=300)
        add_line(figure, 1 + drawn, values[drawn], name, line_style(slot))


def _quantile_line(fit: GeometricFit, share: float) -> Array:
    return along_trend(fit.distribution.ppf(share), fit.ratio, len(fit.gaps))


def observed_gaps_figure(gaps: Sample, unit: str | None = None) -> go.Figure:
    figure = new_figure("Gaps between failures", _NUMBER, time_title(unit, "Gap"))
    _add_observed(figure, gaps.lower[gaps.is_exact])
    if gaps.is_right_censored[-1]:
        _add_running(figure, len(gaps.lower), gaps.lower[-1])
    return figure.update_yaxes(rangemode="tozero")


def gaps_figure(fit: GeometricFit, unit: str | None = None) -> go.Figure:
    """The gaps in order, with the fitted mean gap: or the median, for a law without a mean."""
    figure = observed_gaps_figure(fit.sample, unit)
    if np.isfinite(fit.distribution.mean()):
        _add_curve(figure, fit.fitted_gaps, "Fitted mean gap", 0)
    else:
        _add_curve(figure, _quantile_line(fit, 0.5), "Fitted median gap", 0)
    return figure


def log_gaps_figure(fit: GeometricFit, unit: str | None = None) -> go.Figure:
    """On a log scale, a geometric process is a straight band of even width."""
    figure = new_figure("Gaps on a log scale", _NUMBER, time_title(unit, "Gap"))
    low, median, high = (_quantile_line(fit, share) for share in (0.05, 0.5, 0.95))
    ends = np.array([0, len(median) - 1])
    add_band(figure, 1 + ends, low[ends], high[ends], "Middle 90%", PALETTE[0])
    _add_observed(figure, fit.gaps)
    add_line(figure, 1 + ends, median[ends], "Fitted median", line_style(0))
    if fit.running:
        _add_running(figure, len(fit.gaps) + 1, fit.running)
    return figure.update_yaxes(type="log", **log_ticks(fit.gaps.min(), fit.sample.lower.max()))


@np.errstate(over="ignore")
def cumulative_figure(fits: Mapping[str, ProcessFit], unit: str | None = None) -> go.Figure:
    """The time of each failure, as observed and as each named fit to that history expects."""
    figure = new_figure("Time of each failure", _NUMBER, time_title(unit, "Cumulative time"))
    first = next(iter(fits.values()))
    _add_observed(figure, first.gaps.cumsum())
    if first.running:
        _add_running(figure, len(first.gaps) + 1, first.sample.lower.sum())
    for slot, (name, fit) in enumerate(fits.items()):
        _add_curve(figure, fit.fitted_gaps.cumsum(), name, slot)
    return figure.update_yaxes(rangemode="tozero")


def residual_figure(fit: GeometricFit) -> go.Figure:
    """A Q-Q plot of the gaps with their trend and their unit taken out."""
    residuals = fit.residual_fit
    curves = {fit.model.label: residuals.distribution}
    figure = qq_figure(residuals.sample, curves, axis=TimeAxis("relative gap"))
    return figure.update_layout(title_text="Q-Q plot of the detrended gaps", height=340)


def residual_cdf_figure(fit: GeometricFit) -> go.Figure:
    """The same gaps' own distribution function, and the fitted one."""
    residuals = fit.residual_fit
    curves = {fit.model.label: residuals.distribution}
    figure = survival_figure(residuals.sample, curves, axis=TimeAxis("relative gap"), failed=True)
    figure.update_yaxes(title_text="Share of gaps")
    return figure.update_layout(title_text="CDF of the detrended gaps", height=340)


def forecast_figure(
    fit: GeometricFit, forecast: pd.DataFrame, level: float = 0.95, unit: str | None = None
) -> go.Figure:
    """The latest failures and then `fit.forecast(level=level)`, timed from the last one seen."""
    figure = new_figure(
        "The next failures", _NUMBER, time_title(unit, "Time from the last failure")
    )
    recent = fit.gaps[-_RECENT:].cumsum()
    _add_observed(figure, recent - recent[-1], len(fit.gaps) - len(recent) + 1)
    if fit.running:
        _add_running(figure, len(fit.gaps) + 1, fit.running)
    wait = forecast["wait"]
    figure.add_scatter(
        x=forecast.index,
        y=wait,
        error_y={
            "array": forecast["wait_upper"] - wait,
            "arrayminus": wait - forecast["wait_lower"],
        },
        name=f"Median and {format_level(level)} prediction interval",
        mode="markers",
        marker={"color": PALETTE[0], "symbol": "diamond", "size": 9},
    )
    # Intervals that reach very far are cut, or they would flatten everything else.
    if forecast["wait_upper"].max() > (top := 6 * max(wait.max(), recent[-1])):
        figure.update_yaxes(range=[recent[0] - recent[-1] - top / 20, top])
    return figure.update_yaxes(zeroline=True, zerolinecolor=DATA_COLOUR)


def simulated_figure(gaps: Array, means: Array) -> go.Figure:
    """One simulated history beside its true mean gaps."""
    return as_figure(gaps_chart(gaps, means, len(gaps)))


def timeline_figure(gaps: Array) -> go.Figure:
    """The count of failures as time passes. It bends upwards as a system wears out."""
    return as_figure(timeline_chart(gaps, len(gaps)))
