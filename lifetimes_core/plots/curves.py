"""A distribution's hazard, density, survival, CDF and cumulative hazard, drawn together."""

from collections.abc import Iterable, Sequence

import numpy as np
import plotly.graph_objects as go
from plotly.subplots import make_subplots

from lifetimes_core.arrays import Array
from lifetimes_core.distributions import grids
from lifetimes_core.distributions.distribution import Distribution
from lifetimes_core.formatting import format_number
from lifetimes_core.plots.curve_axes import Axis, CurveAxes, fitted_axes
from lifetimes_core.plots.shape_style import shape_headline, shape_style
from lifetimes_core.plots.style import new_figure, plain_text

# Each of a Distribution's five methods, with its title and what its height means.
CURVES = {
    "hazard": ("Hazard", "failure rate among survivors, per unit time"),
    "pdf": ("Density", "share failing per unit time"),
    "sf": ("Survival", "share surviving"),
    "cdf": ("CDF", "share failed so far"),
    "cumhazard": ("Cumulative hazard", "hazard added up"),
}
# Lengths of dashes and gaps, for the curves that the main one is compared with.
COMPARED_DASHES = ((9, 4), (2, 3), (9, 3, 2, 3), (18, 4), (5, 5), (2, 7), (12, 3, 2, 3, 2, 3))
# Their colours, which are none of the common shapes'.
_COMPARED_COLOURS = (
    *("#8E6BBF", "#17A5A5", "#7A9A01", "#D6479A"),
    *("#A0703C", "#6F7FD8", "#B08080", "#5F8F7F"),
)
_EDGE = 1e-7


def compared_colour(index: int) -> str:
    return _COMPARED_COLOURS[index % len(_COMPARED_COLOURS)]


@np.errstate(all="ignore")
def traced(d: Distribution, axes: CurveAxes, points: int) -> dict[str, Array]:
    """The "time" and each curve's values, with a row for each member of `d`.

    Points are spread by distance along the drawn lines, so a narrow peak gets its share of them.
    """
    _, columns = grids.as_columns(d.params)
    rows = Distribution(d.model, columns)
    even = np.linspace(0, 1, points)
    places = np.tile(np.maximum(even, _EDGE), (int(np.prod(d.batch_shape)), 1))
    for _ in range(2):
        time = axes.time.at(places)
        heights = np.array([axes.hazard.share(rows.hazard(time)), axes.pdf.share(rows.pdf(time))])
        lines = np.vstack([np.clip(np.nan_to_num(heights), 0, 1.05) / 2, [rows.cdf(time) / 2]])
        steps = np.hypot(np.diff(places), np.linalg.norm(np.diff(lines), axis=0))
        along = np.cumsum(np.pad(steps, ((0, 0), (1, 0))), axis=1)
        places = np.array(
            [np.interp(even * a[-1], a, row) for a, row in zip(along, places, strict=True)]
        )
    time = axes.time.at(places)
    return {"time": time} | {curve: getattr(rows, curve)(time) for curve in CURVES}


def curve_label(d: Distribution, like: Distribution | None = None) -> str:
    """'Weibull (shape = 2, scale = 1)', or only 'shape = 2' if it is otherwise `like` another."""

    def values(names: Iterable[str]) -> str:
        symbols = ((d.model.parameter(name).symbol, d.params[name]) for name in names)
        return ", ".join(f"{symbol} = {format_number(value)}" for symbol, value in symbols)

    if like and like.model is d.model:
        differing = [name for name in d.params if d.params[name] != like.params[name]]
        return values(differing or d.params) or d.model.label
    return f"{d.model.label} ({values(d.params)})" if d.params else d.model.label


def plotly_axis(axis: Axis) -> dict[str, object]:
    ends = np.log10([axis.low, axis.high]).tolist() if axis.log else [axis.low, axis.high]
    return {"type": "log" if axis.log else "linear", "range": ends, "exponentformat": "power"}


def curves_figure(
    d: Distribution, compared: Sequence[Distribution] = (), axes: CurveAxes | None = None
) -> go.Figure:
    """The five curves, with the hazard's shape named and its turning points marked.

    For log axes, pass `fitted_axes([d], log_time=True, log_height=True)`.
    """
    axes, shape = axes or fitted_axes([d, *compared]), d.hazard_shape()
    titles = [title for title, _ in CURVES.values()]
    titles[0] += f": {shape_headline(shape.pattern, shape.visible_pattern)}"
    grid = [[{"colspan": 2}, None], [{}, {}], [{}, {}]]
    blank = new_figure(None, "", "", 900)
    figure = make_subplots(3, 2, specs=grid, subplot_titles=titles, figure=blank)
    cells = zip(CURVES, [(1, 1), (2, 1), (2, 2), (3, 1), (3, 2)], strict=True)
    places = {curve: {"row": row, "col": column} for curve, (row, column) in cells}
    for index, member in enumerate([d, *compared]):
        dashes = COMPARED_DASHES[(index - 1) % len(COMPARED_DASHES)]
        line = {
            "color": compared_colour(index - 1)
            if index
            else shape_style(shape.visible_pattern).colour,
            "width": 1.8 if index else 3,
            "dash": ",".join(f"{length}px" for length in dashes) if index else "solid",
        }
        values = traced(member, axes, 300)
        for curve, place in places.items():
            axis = getattr(axes, curve)
            figure.add_scatter(
                x=values["time"][0],
                # Plotly cannot draw a line towards a point astronomically far off the chart.
                y=np.where(axis.share(values[curve][0]) < 100, values[curve][0], np.nan),
                name=plain_text(curve_label(member, d if index else None)),
                line=line,
                legendgroup=str(index),
                showlegend=curve == "hazard",
                **place,
            )
    turns = shape.turning_points[shape.within_reach]
    figure.add_scatter(
        x=turns,
        y=shape.turning_hazards[shape.within_reach],
        text=[f"turns at {format_number(time, 3)}" for time in turns],
        name="Turning point",
        mode="markers+text",
        textposition="top center",
        marker={"size": 10, "color": shape_style(shape.visible_pattern).colour},
        showlegend=False,
        **places["hazard"],
    )
    for curve, place in places.items():
        figure.update_xaxes(title="Time", **plotly_axis(axes.time), **place)
        meaning = CURVES[curve][1].partition(",")[0].capitalize()
        figure.update_yaxes(title=meaning, **plotly_axis(getattr(axes, curve)), **place)
    return figure.update_layout(margin_t=40)
