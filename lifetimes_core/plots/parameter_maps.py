"""Figures over two parameters: the hazard's shape as a map, and any measure as a surface."""

from collections.abc import Callable

import numpy as np
import plotly.graph_objects as go

from lifetimes_core.arrays import Array, Values
from lifetimes_core.distributions.distribution import Distribution
from lifetimes_core.distributions.shapes.regions import shape_map, telling_pair
from lifetimes_core.distributions.sliders import Slider, round_step
from lifetimes_core.formatting import format_number
from lifetimes_core.plots.curve_axes import Axis
from lifetimes_core.plots.shape_style import shape_style
from lifetimes_core.plots.style import PALETTE, new_figure, translucent

_SURFACE_CELLS = 21
# A measure that varies by more than this factor is drawn on a log scale.
_WIDE_RATIO = 30


def _sliders(d: Distribution, pair: tuple[str, str] | None) -> list[Slider]:
    return [Slider.around(d, name) for name in pair or telling_pair(d.model)]


def _round_values(low: float, high: float, log: bool) -> Array:
    if not log:
        return Axis(low, max(high, low + 1e-3 * (abs(low) or 1))).ticks()
    ticks = np.unique(round_step(np.geomspace(low, high, 7) * (1 + 1e-9)))
    return ticks[ticks >= low * (1 - 1e-9)]


def _axis(slider: Slider, values: Values) -> dict[str, object]:
    ticks = _round_values(values[0], values[-1], slider.parameter.log_slider)
    return {
        "title": {"text": slider.parameter.symbol},
        "type": "log" if slider.parameter.log_slider else "linear",
        "tickvals": ticks,
        "ticktext": [format_number(tick) for tick in ticks],
    }


def shape_map_figure(d: Distribution, pair: tuple[str, str] | None = None) -> go.Figure:
    """The shape for each value of two parameters; paler where a plot would not show every turn."""
    across, up = _sliders(d, pair)
    found = shape_map(d, across, up)
    figure = new_figure(f"Hazard shapes of the {d.model.label}", "", "", 480)
    for pattern in found.found:
        style = shape_style(pattern)
        figure.add_heatmap(
            x=found.x,
            y=found.y,
            z=np.where(found.patterns == pattern, found.plain, np.nan),
            zmin=0,
            zmax=1,
            colorscale=[translucent(style.colour, 0.3), translucent(style.colour, 0.7)],
            name=style.label,
            showscale=False,
            showlegend=True,
            hoverongaps=False,
            hovertemplate="%{x}, %{y}",
        )
    x, y = (d.params[slider.parameter.name] for slider in (across, up))
    rows, columns, _ = zip(*(found.heart(p, (x, y)) for p in found.found), strict=True)
    figure.add_scatter(
        x=found.x[list(columns)],
        y=found.y[list(rows)],
        text=[shape_style(pattern).arrows for pattern in found.found],
        mode="text",
        showlegend=False,
        hoverinfo="skip",
    )
    marker = {"size": 12, "color": "white", "line": {"color": "black", "width": 2}}
    figure.add_scatter(x=[x], y=[y], mode="markers", marker=marker, name="These values")
    return figure.update_layout(xaxis=_axis(across, found.x), yaxis=_axis(up, found.y))


def surface_figure(
    d: Distribution,
    measure: Callable[[Distribution], Values],
    title: str,
    pair: tuple[str, str] | None = None,
    from_above: bool = False,
) -> go.Figure:
    """A measure, such as `Distribution.skewness`, around the values of two parameters.

    There is a gap wherever the measure does not exist.
    """
    across, up = _sliders(d, pair)
    names = across.parameter.name, up.parameter.name
    x, y = (s.near(d.params[s.parameter.name], _SURFACE_CELLS) for s in (across, up))
    z = measure(d.model(**{**d.params, names[0]: x, names[1]: y[:, None]}))
    z, here = np.where(np.isfinite(z), z, np.nan), measure(d)
    figure = new_figure(title, "", "", 400)
    if np.isnan(z).all():
        hidden = {"visible": False}
        figure.add_annotation(text="It does not exist near these values.", showarrow=False)
        return figure.update_layout(xaxis=hidden, yaxis=hidden)
    low, high = np.nanmin(z), np.nanmax(z)
    log = low > 0 and high > _WIDE_RATIO * low
    ticks = _round_values(low, high, log)
    shared = {
        "x": x,
        "y": y,
        "z": np.log10(z) if log else z,
        "text": np.vectorize(format_number)(z),
        "colorscale": "Viridis",
        "hovertemplate": f"{across.parameter.symbol} = %{{x:.3g}}<br>"
        f"{up.parameter.symbol} = %{{y:.3g}}<br>{title}: %{{text}}<extra></extra>",
    }
    point = {
        "x": [d.params[names[0]]],
        "y": [d.params[names[1]]],
        "mode": "markers",
        "name": f"These values: {format_number(here)}",
        "showlegend": True,
        "hoverinfo": "name",
    }
    axes = {"xaxis": _axis(across, x), "yaxis": _axis(up, y)}
    heights = {
        "tickvals": np.log10(ticks) if log else ticks,
        "ticktext": [format_number(tick) for tick in ticks],
    }
    if from_above:
        figure.add_contour(**shared, colorbar={**heights, "thickness": 12})
        figure.add_scatter(**point, marker={"size": 11, "color": PALETTE[1]})
        return figure.update_layout(axes)
    figure.add_surface(**shared, showscale=False)
    height = np.log10(here) if log else here
    figure.add_scatter3d(**point, z=[height], marker={"size": 6, "color": PALETTE[1]})
    scene = {"zaxis": {"title": {"text": ""}, **heights}, "aspectmode": "cube"}
    camera = {"eye": {"x": 1.55, "y": 1.55, "z": 0.7}, "center": {"z": -0.2}}
    return figure.update_layout(scene={**axes, **scene, "camera": camera})
