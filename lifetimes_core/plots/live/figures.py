"""The same charts as Plotly figures, for notebooks."""

import numpy as np
import plotly.graph_objects as go

from lifetimes_core.plots.live.chart import Axis, Chart, Crowd, Look, Mark, Panel, Table
from lifetimes_core.plots.style import DATA_COLOUR, new_figure, translucent

HEIGHT = 320


def lesson_figure(
    title: str, x_title: str, y_title: str, x_end: float, y_end: float, percent: bool = False
) -> go.Figure:
    """A chart with fixed axes, so that only the curves move with the slider."""
    figure = new_figure(title, x_title, y_title, HEIGHT)
    figure.update_xaxes(range=[0, x_end], hoverformat=".1f")
    figure.update_yaxes(range=[0, y_end], hoverformat=".1%" if percent else ".3f")
    return figure.update_yaxes(tickformat=".1~%") if percent else figure


def mark_age(figure: go.Figure, age: float) -> None:
    line = {"color": DATA_COLOUR, "width": 1}
    figure.add_shape(type="line", x0=age, x1=age, y0=0, y1=1, yref="paper", line=line)


def mark_point(figure: go.Figure, x: float, y: float, colour: str, symbol: str = "circle") -> None:
    marker = {"color": colour, "size": 11, "symbol": symbol}
    figure.add_scatter(
        x=[x], y=[y], mode="markers", marker=marker, name="", showlegend=False, cliponaxis=False
    )


def as_chart(figure: go.Figure) -> Chart:
    """A figure of lines on fixed axes, for a page that carries no Plotly."""
    layout = figure.layout
    x, y = (Axis(axis.title.text, *axis.range[::-1]) for axis in (layout.xaxis, layout.yaxis))
    marks = []
    for trace in figure.data:
        listed = layout.showlegend is not False and trace.showlegend is not False
        look = Look("curve", trace.name if listed else "", **trace.line.to_plotly_json())
        marks.append(Mark(look, trace.x, trace.y))
    return Chart(layout.title.text, x, y, tuple(marks))


def as_figure(chart: Panel) -> go.Figure:
    if isinstance(chart, Table):
        cells = {"values": list(zip(*chart.rows, strict=True))}
        figure = new_figure(chart.title, "", "", HEIGHT)
        return figure.add_table(header={"values": chart.headings}, cells=cells)
    title, across, up, marks = _as_dots(chart) if isinstance(chart, Crowd) else chart
    figure = lesson_figure(title, across.title, up.title, across.high, up.high, up.percent)
    figure.update_layout(xaxis=_axis(across), yaxis=_axis(up))
    for mark in marks:
        _add(figure, mark)
    return figure


def _axis(axis: Axis) -> dict[str, object]:
    ends = [axis.low, axis.high]
    return {
        "visible": bool(axis.title),
        "type": "log" if axis.log else "linear",
        "range": np.log10(ends).tolist() if axis.log else ends,
        "tickvals": [value for value, _ in axis.ticks] or None,
        "ticktext": [label for _, label in axis.ticks] or None,
    }


def _add(figure: go.Figure, mark: Mark) -> None:
    look, (x, y) = mark.look, mark.points()
    trace = {"x": x, "y": y, "name": look.name, "showlegend": bool(look.name)}
    if look.kind == "rule":
        mark_age(figure, x[0])
    elif look.kind == "dots" and len(x) == 1 and not look.name:
        mark_point(figure, x[0], y[0], look.color, look.symbol)
    elif look.kind == "dots":
        marker = {"color": look.color, "size": look.width, "symbol": look.symbol}
        figure.add_scatter(**trace, mode="markers", marker=marker)
    elif look.kind == "fill":
        shade = translucent(look.color, look.width)
        figure.add_scatter(**trace, mode="none", fill="toself", fillcolor=shade)
    else:
        line = {"color": look.color, "width": look.width, "dash": look.dash}
        figure.add_scatter(**trace, mode="lines", line=line)


def _as_dots(crowd: Crowd) -> Chart:
    columns = int(np.ceil(crowd.size**0.5))
    row, column = np.divmod(np.random.default_rng(0).permutation(crowd.size), columns)
    going = crowd.failed + crowd.failing
    kinds = {
        Look("dots", "Working", width=4.5): slice(going, None),
        Look("dots", crowd.failing_name, crowd.color, 8, symbol="x"): slice(crowd.failed, going),
        Look("dots", "Failed", translucent(DATA_COLOUR, 0.35), 2): slice(crowd.failed),
    }
    marks = tuple(Mark(look, column[units], row[units]) for look, units in kinds.items())
    return Chart(crowd.title, Axis("", columns, -1), Axis("", columns, -1), marks)
