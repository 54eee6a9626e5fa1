"""The sampling distributions of a study's estimators, as a row of hills for each method."""

import numpy as np
import plotly.graph_objects as go
from scipy import ndimage

from lifetimes_core.arrays import Array
from lifetimes_core.formatting import format_number
from lifetimes_core.plots.curve_axes import Axis
from lifetimes_core.plots.curves import plotly_axis
from lifetimes_core.plots.studies import method_labels, parameter_place, results_of_setting
from lifetimes_core.plots.style import DATA_COLOUR, new_figure, translucent
from lifetimes_core.studies.study import Study

_BINS = 120
# From the smallest n to the largest. One hue, since the palette stands for methods beside it.
_LINES: tuple[dict[str, object], ...] = (
    {"color": "#B79BDB", "dash": "dot"},
    {"color": "#9B72CF", "dash": "dash"},
    {"color": "#7E45C8", "dash": "solid"},
)
# Estimates that ran off span many powers of ten.
_WIDE_RATIO = 30


def spread_figure(study: Study, parameter: str, setting: int = 0) -> go.Figure:
    """Where each method's estimates fall, at the smallest, a middle and the largest n."""
    index, symbol = parameter_place(study, parameter)
    results = sorted(results_of_setting(study, setting), key=lambda result: result.cell.n)
    chosen = np.unique(np.linspace(0, len(results) - 1, len(_LINES)).round().astype(int))
    estimates = {results[i].cell.n: results[i].estimates[..., index] for i in chosen}
    truth, labels = results[0].cell.setting[index], method_labels(study)
    axis = _axis_for(np.concatenate([each.ravel() for each in estimates.values()]), truth)
    hills = {n: np.array([_smoothed(row, axis) for row in rows]) for n, rows in estimates.items()}
    tallest = max(heights.max() for heights in hills.values()) or 1.0

    title = f"Where the estimates of {symbol} fall"
    figure = new_figure(title, f"Estimate of {symbol}", "", 270 + 24 * len(labels))
    x = axis.at((np.arange(_BINS) + 0.5) / _BINS)
    for slot, (n, heights) in enumerate(hills.items()):
        line = _LINES[slot - len(hills)] | {"width": 1.8}
        for row, hill in enumerate(heights):
            figure.add_scatter(
                x=[x[0], *x, x[-1]],
                y=np.pad(0.92 * hill / tallest, 1) - row,
                name=f"n = {n:,}",
                mode="lines",
                line=line,
                fill="toself",
                fillcolor=translucent(str(line["color"]), 0.14),
                legendgroup=str(n),
                showlegend=row == 0,
                hoverinfo="name",
            )
    figure.add_scatter(
        x=[truth, truth],
        y=[1 - len(labels), 1],
        name=f"True value, {format_number(truth)}",
        mode="lines",
        line={"color": DATA_COLOUR, "width": 2.5},
    )
    rows = {"tickvals": 0.3 - np.arange(len(labels)), "ticktext": labels, "showgrid": False}
    figure.update_yaxes(range=[0.95 - len(labels), 1], **rows)
    return figure.update_xaxes(plotly_axis(axis))


def _axis_for(estimates: Array, truth: float) -> Axis:
    """It holds the truth, and all but the wildest 1% at each end."""
    known = np.append(estimates[np.isfinite(estimates)], truth)
    low, high = np.quantile(known, [0.01, 0.99])
    low, high = min(low, truth), max(high, truth)
    if low == high:
        low, high = low - 0.5, high + 0.5
    core = Axis(low, high, bool(low > 0 and high > _WIDE_RATIO * low))
    return Axis(float(core.at(-0.08)), float(core.at(1.08)), core.log)


@np.errstate(all="ignore")
def _smoothed(estimates: Array, axis: Axis) -> Array:
    """A kernel density along the axis, with Silverman's width."""
    places = axis.share(estimates[np.isfinite(estimates)])
    counts, _ = np.histogram(places, _BINS, (0, 1))
    if not counts.any():
        return np.zeros(_BINS)
    first, third = np.quantile(np.clip(np.nan_to_num(places), 0, 1), [0.25, 0.75])
    width = max(0.8 * (third - first) * len(places) ** -0.2 * _BINS, 1)
    return ndimage.gaussian_filter1d(counts / len(places), width, mode="constant")
