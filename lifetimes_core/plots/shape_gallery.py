"""Pictures of the hazard shapes: a typical case of each, and thumbnails of the models'."""

from collections.abc import Iterable
from types import MappingProxyType
from typing import Any

import numpy as np
import plotly.graph_objects as go

from lifetimes_core.arrays import Array
from lifetimes_core.distributions.catalogue import MODELS
from lifetimes_core.distributions.distribution import Distribution
from lifetimes_core.plots.shape_style import shape_style
from lifetimes_core.plots.style import DATA_COLOUR, new_figure, translucent
from lifetimes_core.plots.ttt import add_ttt_line, empty_ttt_figure
from lifetimes_core.samples.ttt import model_ttt

# In years, and scaled so that the five share one chart.
TYPICAL = MappingProxyType(
    {
        "C": MODELS["exponential"](lam=0.2),
        "I": MODELS["weibull"](shape=2.2, scale=6),
        "D": MODELS["weibull"](shape=0.6, scale=5),
        "DI": MODELS["additive_weibull"](shape1=0.45, scale1=14, shape2=7, scale2=10),
        "ID": MODELS["loglogistic"](shape=2.4, scale=2.2),
    }
)
# What papers call J-shaped and reversed-J: monotone hazards that sag like the letter.
J_EXAMPLES = MappingProxyType(
    {
        "I": (
            MODELS["weibull"](shape=5, scale=1),
            MODELS["gompertz"](a=0.05, b=1),
            MODELS["grl"](lam=3.1, alpha=4),
        ),
        "D": (
            MODELS["weibull"](shape=0.5, scale=1),
            MODELS["lomax"](shape=1.5, scale=1),
            MODELS["grl"](lam=3.1, alpha=0.5),
        ),
    }
)
AGE_TITLE, HAZARD_TITLE = "Age (years)", "Hazard (per year)"
_WIDTH, _HEIGHT, _PAD = 160, 84, 4


def shape_line(pattern: str, width: float = 3) -> dict[str, Any]:
    style = shape_style(pattern)
    return {"color": style.colour, "dash": style.dash, "width": width}


def five_shapes_figure(height: int = 330) -> go.Figure:
    figure = new_figure("Five ways that risk can change with age", AGE_TITLE, HAZARD_TITLE, height)
    age = np.geomspace(0.02, 10, 250)
    for pattern, typical in TYPICAL.items():
        name = shape_style(pattern).title
        figure.add_scatter(x=age, y=typical.hazard(age), name=name, line=shape_line(pattern))
    figure.update_xaxes(range=[0, 10], hoverformat=".1f")
    return figure.update_yaxes(range=[0, 0.8], hoverformat=".2f")


def signatures_figure(distributions: Iterable[Distribution], title: str, height: int) -> go.Figure:
    """Models' TTT curves, each in the look of its hazard's shape."""
    figure = empty_ttt_figure(title, height)
    for distribution in distributions:
        pattern = distribution.hazard_shape().pattern
        name = shape_style(pattern).title
        add_ttt_line(figure, *model_ttt(distribution), name, shape_line(pattern))
    return figure.update_traces(showlegend=False, selector=0)


def hazard_figure(distribution: Distribution, title: str, height: int) -> go.Figure:
    age, hazard = _drawn_hazard(distribution)
    line = shape_line(distribution.hazard_shape().pattern)
    figure = new_figure(title, AGE_TITLE, HAZARD_TITLE, height)
    figure.add_scatter(x=age, y=hazard, name="Hazard", line=line)
    figure.update_xaxes(range=[0, age[-1]], hoverformat=".3g")
    return figure.update_yaxes(range=[0, _top(hazard)], hoverformat=".3g")


def hazard_thumbnail(distribution: Distribution, pattern: str) -> str:
    """The hazard as a small SVG. Forty Plotly charts would take a browser seconds to draw."""
    age, hazard = _drawn_hazard(distribution)
    floor, colour = _HEIGHT - _PAD, shape_style(pattern).colour
    x = _PAD + (_WIDTH - 2 * _PAD) * age / age[-1]
    if len(pattern) > 1:
        # Slight turns are magnified, by raising the chart's floor.
        hazard = hazard - max(hazard.min() - np.ptp(hazard) / 2, 0)
    y = floor - (floor - _PAD) * hazard / _top(hazard)
    points = " ".join(f"{across:.1f},{down:.1f}" for across, down in zip(x, y, strict=True))
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {_WIDTH} {_HEIGHT}" fill="none">'
        f'<path d="M{x[0]:.1f},{floor} {points} V{floor}" fill="{translucent(colour, 0.12)}"/>'
        f'<path d="M{_PAD},0 V{floor} H{_WIDTH}" stroke="{DATA_COLOUR}"/>'
        f'<polyline points="{points}" stroke="{colour}" stroke-width="2.5"/></svg>'
    )


def _drawn_hazard(distribution: Distribution) -> tuple[Array, Array]:
    """Until 99% have failed, and from just after the start, where the hazard may be infinite."""
    start, end = distribution.failure_ppf([0, 0.99])
    age = start + (end - start) * np.linspace(0.005, 1, 200)
    return age, distribution.hazard(age)


def _top(hazard: Array) -> float:
    """Headroom, and more of it for a level line, which would otherwise look like a frame."""
    return float(max(1.05 * hazard.max(), 1.6 * hazard.min()))
