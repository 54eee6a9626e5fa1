"""Figures of a distribution's other curves: remaining life, inequality, entropy and the like."""

from collections.abc import Sequence

import numpy as np
import plotly.graph_objects as go

from lifetimes_core.arrays import Array
from lifetimes_core.distributions.distribution import Distribution
from lifetimes_core.plots.curve_axes import Axis, covering, fitted_axes
from lifetimes_core.plots.curves import plotly_axis
from lifetimes_core.plots.style import DATA_COLOUR, line_style, new_figure
from lifetimes_core.plots.ttt import add_ttt_line, empty_ttt_figure

_HEIGHT = 320
_POINTS = 80
_FAR_APART, _DWARFED = 40, 0.1
_SHARES = (1 - np.cos(np.linspace(0, np.pi, 61))) / 2


def _line_figure(title: str, x_title: str, y_title: str, x: Array, y: Array) -> go.Figure:
    figure = new_figure(title, x_title, y_title, _HEIGHT)
    finite = np.where(np.isfinite(y), y, np.nan)
    return figure.add_scatter(
        x=x, y=finite, name=title, mode="lines", line=line_style(0), showlegend=False
    )


def _times(d: Distribution) -> Array:
    return fitted_axes([d]).time.at(np.linspace(0, 1, _POINTS))


def residual_life_figure(d: Distribution) -> go.Figure:
    x = _times(d)
    figure = _line_figure("Mean residual life", "Age", "Time left", x, d.mean_residual_life(x))
    return figure.update_yaxes(rangemode="tozero")


def inactivity_figure(d: Distribution) -> go.Figure:
    x = _times(d)
    y = d.mean_inactivity_time(x)
    return _line_figure("Mean inactivity time", "Time", "Time since failure", x, y)


def reversed_hazard_figure(d: Distribution) -> go.Figure:
    x = _times(d)
    figure = _line_figure("Reversed hazard", "Time", "Rate per unit time", x, d.reversed_hazard(x))
    # It is always infinite at the start.
    top = 1.5 * d.reversed_hazard(max(d.failure_ppf(0.1), x[2]))
    return figure.update_yaxes(range=[0, top] if 0 < top < np.inf else None)


def model_ttt_figure(d: Distribution) -> go.Figure:
    figure = empty_ttt_figure("Scaled TTT curve", _HEIGHT)
    add_ttt_line(figure, _SHARES, d.scaled_ttt(_SHARES), "This model", line_style(0))
    return figure


def lorenz_figure(d: Distribution) -> go.Figure:
    y = d.lorenz(_SHARES)
    figure = _line_figure(
        "Lorenz curve", "Shortest share of lives", "Share of all time", _SHARES, y
    )
    equal = {"color": DATA_COLOUR, "width": 1, "dash": "dot"}
    return figure.add_scatter(
        x=[0, 1], y=[0, 1], name="Equal lives", mode="lines", line=equal, showlegend=True
    )


def bonferroni_figure(d: Distribution) -> go.Figure:
    titles = "Bonferroni curve", "Shortest share of lives", "Their mean over the whole mean"
    return _line_figure(*titles, _SHARES, d.bonferroni(_SHARES)).update_yaxes(range=[0, 1.02])


def mgf_figure(d: Distribution) -> go.Figure:
    """It ends short of the radius past which the function is infinite."""
    reach = 1 / d.failure_ppf(0.9)
    t = np.linspace(-3 * reach, min(0.9 * d.mgf_radius(), reach), 41)
    y = d.mgf(t)
    titles = "Moment generating function", "t (per unit time)", "Mean of exp(t × lifetime)"
    return _line_figure(*titles, t, np.where(y < 100, y, np.nan))


def renyi_figure(d: Distribution) -> go.Figure:
    orders = np.arange(1, 21) / 4
    entropy = np.array([d.renyi_entropy(order) for order in orders])
    figure = _line_figure("Rényi entropy", "Order (1 is Shannon's)", "Nats", orders, entropy)
    return figure.update_traces(mode="lines+markers").update_xaxes(range=[0, 5.1])


def order_statistics_figure(
    d: Distribution, ranks: Sequence[int], n: int, curve: str = "pdf"
) -> go.Figure:
    """The density ("pdf") or "cdf" of the times of these failures among `n` units."""
    members = [d.order_statistic(rank, n) for rank in ranks]
    # The first and last of many failures may lie orders of magnitude apart.
    far_apart = members[-1].failure_ppf(0.9) > _FAR_APART * members[0].failure_ppf(0.5)
    axes = fitted_axes(members, log_time=bool(far_apart))
    if far_apart:
        axes = axes._replace(time=covering(members[0].failure_ppf(0.05), axes.time.high, True))
    titles = {"pdf": ("Density", "Share per unit time"), "cdf": ("CDF", "Chance it has happened")}
    figure = new_figure(titles[curve][0], "Time", titles[curve][1], _HEIGHT + 30)
    even = axes.time.at(np.linspace(0, 1, 150))
    top, peaks = 1.02 * getattr(axes, curve).high, []
    for index, (rank, member) in enumerate(zip(ranks, members, strict=True)):
        x = np.union1d(even, np.minimum(member.failure_ppf(_SHARES[1:-1]), even[-1]))
        y = np.minimum(getattr(member, curve)(x), 100 * top)
        peaks.append(np.nanmax(y))
        figure.add_scatter(x=x, y=y, name=f"Failure {rank} of {n}", line=line_style(index))
    # An early failure's density can be so high that a late one's would read as zero.
    dwarfed = curve == "pdf" and min(peaks) < _DWARFED * top
    heights = covering(min(peaks) / 100, top, True) if dwarfed else Axis(0, top)
    figure.update_yaxes(plotly_axis(heights))
    return figure.update_layout(showlegend=True, xaxis=plotly_axis(axes.time))
