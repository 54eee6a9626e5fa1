"""What the lessons' charts have in common."""

import plotly.graph_objects as go

from lifetimes_core.plots.style import DATA_COLOUR, new_figure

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
