"""A regression's own charts: its effects, and the residuals that check it."""

import textwrap

import numpy as np
import plotly.graph_objects as go

from lifetimes_core.explain.covariates.regression import RegressionSummary
from lifetimes_core.formatting import format_number
from lifetimes_core.plots.fit_parts import TimeAxis, add_band, add_diagonal, add_line
from lifetimes_core.plots.style import DATA_COLOUR, PALETTE, line_style, new_figure, plain_text
from lifetimes_core.regression.proportionality import Schoenfeld
from lifetimes_core.regression.residuals import CoxSnell
from lifetimes_core.samples.survival import normal_multiplier

_DOTTED = {"color": DATA_COLOUR, "width": 1, "dash": "dot"}
_RATIO_TICKS = (
    (0.8, 0.9, 1, 1.1, 1.25),
    (0.5, 0.7, 1, 1.4, 2),
    (0.25, 0.5, 1, 2, 4),
    (0.1, 0.3, 1, 3, 10),
)


def forest_figure(summary: RegressionSummary) -> go.Figure:
    """Effects with no interval are left out."""
    effects = [e for e in summary.effects if 0 < e.ratio.lower <= e.ratio.upper < np.inf]
    estimate, lower, upper = np.array([e.ratio for e in effects]).reshape(-1, 3).T
    side = f"longer {summary.terms.life}" if summary.kind == "aft" else "more hazard"
    figure = new_figure(
        None, f"{summary.ratio_name} (above 1: {side})", "", 100 + 38 * len(effects)
    )
    rows, labels = -np.arange(len(effects)), [_wrapped(effect.label) for effect in effects]
    arms = {"array": upper - estimate, "arrayminus": estimate - lower, "symmetric": False}
    figure.add_scatter(
        x=estimate,
        y=rows,
        name=summary.ratio_name,
        mode="markers",
        marker={"color": PALETTE[0], "size": 9, "symbol": "square"},
        error_x={**arms, "color": PALETTE[0], "thickness": 2, "width": 0},
        hovertemplate="%{x:.3~g}<extra></extra>",
        showlegend=False,
    )
    figure.add_vline(1, line=_DOTTED)
    ends = np.log10([lower.min(initial=1), upper.max(initial=1)])
    reach = max(np.abs(ends).max(), 1e-6)
    figure.update_xaxes(type="log", range=(ends + 0.1 * reach * np.array([-1, 1])).tolist())
    if ticks := next((t for t in _RATIO_TICKS if 0.05 < reach <= 1.2 * np.log10(t[-1])), None):
        figure.update_xaxes(tickvals=ticks, ticktext=[format_number(tick) for tick in ticks])
    elif reach > 1:
        figure.update_xaxes(dtick=int(np.ceil(reach / 3)))
    span = [0.4 - len(effects), 0.6]
    return figure.update_yaxes(tickvals=rows, ticktext=labels, range=span, showgrid=False)


def _wrapped(label: str) -> str:
    return "<br>".join(map(plain_text, textwrap.wrap(label, 28, max_lines=2, placeholder="…")))


def cox_snell_figure(residuals: CoxSnell) -> go.Figure:
    figure = new_figure("Cox-Snell residuals", "Cumulative hazard expected", "Observed")
    x, y = residuals.expected, residuals.observed
    if residuals.low is not None and residuals.high is not None:
        add_band(figure, x, residuals.low, residuals.high, "95% band", PALETTE[0])
    add_line(figure, x, y, "Residuals", line_style(0, 2))
    top = 1.05 * max(x.max(initial=0), y.max(initial=0))
    add_diagonal(figure, 0, top)
    return figure.update_xaxes(range=[0, top]).update_yaxes(range=[0, 1.15 * top])


def schoenfeld_figure(
    residuals: Schoenfeld, index: int, name: str, level: float, axis: TimeAxis
) -> go.Figure:
    """One coefficient over time. Under proportional hazards the curve is level."""
    figure = new_figure(f"The effect of {plain_text(name)} over time", axis.title, "Coefficient")
    x, curve = residuals.curve_share, residuals.curve[index]
    margin = normal_multiplier(level) * residuals.margin[index]
    figure.add_scatter(
        x=residuals.share,
        y=residuals.values[index],
        name="Schoenfeld residuals",
        mode="markers",
        marker={"color": DATA_COLOUR, "size": 4, "opacity": 0.6},
        hoverinfo="skip",
    )
    add_band(figure, x, curve - margin, curve + margin, None, PALETTE[0])
    add_line(figure, x, curve, "Trend", line_style(0))
    add_line(figure, x[[0, -1]], np.full(2, residuals.constant[index]), "If constant", _DOTTED)
    at = np.unique(np.searchsorted(residuals.share, np.linspace(x[0], x[-1], 6) - 1e-12))
    times = [format_number(time, 3) for time in residuals.time[at]]
    return figure.update_xaxes(tickvals=residuals.share[at], ticktext=times)
