"""Plots on which a good model is a straight line: Q-Q, and Weibull or lognormal paper."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np
import plotly.graph_objects as go
from scipy import special

from lifetimes_core.arrays import Array
from lifetimes_core.errors import unknown_name
from lifetimes_core.explain.wording import fit_label
from lifetimes_core.inference.uncertainty import Uncertainty
from lifetimes_core.plots.fit_curves import band_name
from lifetimes_core.plots.fit_parts import (
    HEIGHT,
    Curves,
    Line,
    Styles,
    TimeAxis,
    add_band,
    add_diagonal,
    add_line,
    add_points,
    data_name,
    log_ticks,
    styled,
)
from lifetimes_core.plots.style import DATA_COLOUR, line_style, new_figure, time_title
from lifetimes_core.plots.thinning import thinned
from lifetimes_core.samples.positions import plotting_positions
from lifetimes_core.samples.sample import Sample

# The scale of shares on which each model's CDF is straight against log time.
PAPERS: dict[str, Callable[[Array], Array]] = {
    "weibull": lambda share: np.log(-np.log1p(-share)),
    "lognormal": special.ndtri,
}
# In order of preference, as ticks that would crowd an earlier one are left out.
_PERCENTS = (50, 10, 1, 90, 99, 0.1, 0.01, 0.001, 1e-4, 99.9, 99.99, 99.999, 5, 20, 2, 70, 30, 0.5)
_BAND_POINTS = 16


@np.errstate(all="ignore")
def qq_figure(
    sample: Sample,
    distributions: Curves,
    styles: Styles | None = None,
    axis: TimeAxis | None = None,
) -> go.Figure:
    """Each failure's time against the time that each model expects of it."""
    positions, axis = plotting_positions(sample), axis or TimeAxis()
    titles = (time_title(axis.unit, what) for what in ("Expected by the model", "Observed"))
    figure, log = new_figure("Q-Q plot", next(titles), next(titles), HEIGHT), axis.is_log(sample)
    time = positions.time
    add_diagonal(figure, time[0], time[-1])
    drawn = thinned(np.log(time) if log else time, positions.probability, most=400)
    few = replace(positions, time=time[drawn], probability=positions.probability[drawn])
    for name, d, line in styled(distributions, styles):
        add_points(figure, few.model_quantiles(d), few.time, name, line)
    if log:
        scale = {"type": "log", **log_ticks(time[0], time[-1])}
        figure.update_xaxes(scale).update_yaxes(scale)
    return figure


@np.errstate(all="ignore")
def paper_figure(
    uncertainty: Uncertainty,
    paper: str = "weibull",
    line: Line | None = None,
    axis: TimeAxis | None = None,
) -> go.Figure:
    """A fit's data, line and band on one of `PAPERS`. The line is straight for that model."""
    if paper not in PAPERS:
        raise unknown_name("probability paper", paper, PAPERS)
    fit, scale, line = uncertainty.fit, PAPERS[paper], line or line_style(0)
    positions = plotting_positions(fit.sample)
    start, heights = positions.given_age, scale(positions.probability)
    first = max(positions.time[0] / 1.3, start + (positions.time[0] - start) / 2)
    x = np.geomspace(first, 1.3 * positions.time[-1], _BAND_POINTS)
    fitted, low, high = (scale(1 - end) for end in uncertainty.survival(x - start, start))
    margin = 0.4 + 0.05 * np.ptp(heights)
    span = [heights[0] - margin, heights[-1] + margin]

    title, axis = f"{paper.capitalize()} paper", axis or TimeAxis()
    figure = new_figure(title, axis.title, "Share failed", HEIGHT)
    edges = (np.clip(end, span[0] - 50, span[1] + 50) for end in (low, high))
    add_band(figure, x, next(edges), next(edges), band_name(uncertainty), str(line["color"]))
    drawn = thinned(np.log(positions.time), heights, most=400)
    figure.add_scatter(
        x=positions.time[drawn],
        y=heights[drawn],
        customdata=positions.probability[drawn],
        name=data_name(fit.sample, positions.method),
        mode="markers",
        marker={"color": DATA_COLOUR, "size": 6},
        hovertemplate="%{customdata:.3~p} by %{x:.4~g}<extra></extra>",
    )
    add_line(figure, x, fitted, fit_label(fit), line)
    figure.update_traces(hoverinfo="skip", selector={"mode": "lines"})
    figure.update_xaxes(type="log", range=np.log10(x[[0, -1]]).tolist(), **log_ticks(x[0], x[-1]))
    ticks: dict[float, str] = {}
    for percent in _PERCENTS:
        height = float(scale(np.array(percent / 100)))
        if all(abs(height - other) > np.ptp(span) / 12 for other in ticks):
            ticks[height] = f"{percent:g}%"
    return figure.update_yaxes(range=span, tickvals=list(ticks), ticktext=list(ticks.values()))
