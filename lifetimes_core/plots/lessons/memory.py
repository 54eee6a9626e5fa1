"""Lack of memory and ageing: three units with one mean life, seen from a later age."""

from typing import NamedTuple

import numpy as np
import plotly.graph_objects as go
from scipy import special

from lifetimes_core.distributions.catalogue import MODELS
from lifetimes_core.plots.lessons.marks import lesson_figure, mark_age, mark_point
from lifetimes_core.plots.shape_gallery import AGE_TITLE, shape_line
from lifetimes_core.plots.shape_style import shape_style

MEAN_LIFE, OLDEST = 10, 20
_WEIBULL_SHAPES = {"C": 1.0, "I": 3.0, "D": 0.7}


class MemoryView(NamedTuple):
    years_left: dict[str, float]
    figures: tuple[go.Figure, ...]


def outlook_at(age: float) -> MemoryView:
    """The mean residual life at this age, for each pattern of hazard."""
    years = np.linspace(0, OLDEST, 81)
    outlook = lesson_figure(
        f"The outlook at age {age:g}", "Further years", "Chance of lasting", OLDEST, 1.03, True
    )
    residual = lesson_figure("Mean residual life", AGE_TITLE, "Mean years left", OLDEST, 20)
    mark_age(residual, age)
    years_left = {}
    for pattern, shape in _WEIBULL_SHAPES.items():
        life = MODELS["weibull"](shape=shape, scale=MEAN_LIFE / special.gamma(1 + 1 / shape))
        style = shape_style(pattern)
        look = {"name": style.title, "line": shape_line(pattern)}
        outlook.add_scatter(x=years, y=np.exp(life.logsf(age + years) - life.logsf(age)), **look)
        residual.add_scatter(x=years, y=life.mean_residual_life(years), **look)
        years_left[pattern] = float(life.mean_residual_life(age))
        mark_point(residual, age, years_left[pattern], style.colour, style.symbol)
    return MemoryView(years_left, (outlook, residual))
