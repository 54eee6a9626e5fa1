"""A cohort failing over time, with survival, density and hazard tied to one moment."""

from typing import NamedTuple

import numpy as np
import plotly.graph_objects as go

from lifetimes_core.arrays import Array
from lifetimes_core.distributions.catalogue import MODELS
from lifetimes_core.plots.lessons.marks import HEIGHT, lesson_figure, mark_age, mark_point
from lifetimes_core.plots.shape_style import shape_style
from lifetimes_core.plots.style import DATA_COLOUR, new_figure, translucent

UNITS, LAST_MONTH = 1000, 70
_LIFE = MODELS["weibull"](shape=2.5, scale=40)
_COLUMNS = 25
_FAILING = shape_style("I").colour


class CohortView(NamedTuple):
    working: int
    failing: int
    density: float
    hazard: float
    figures: tuple[go.Figure, ...]


def cohort_at(month: int) -> CohortView:
    """`failing` of the `working` units fail in the month that follows."""
    # Evenly spaced quantiles, so that the counts match the curves instead of wobbling round them.
    lifetimes = np.random.default_rng(0).permutation(_LIFE.ppf(np.arange(0.5, UNITS) / UNITS))
    working, failing = lifetimes > month, (lifetimes > month) & (lifetimes <= month + 1)
    age = np.linspace(0, LAST_MONTH + 5, 151)
    panels = [
        ("Survival", "Share still working", _LIFE.sf, 1.03),
        ("Density", "Share of all, per month", _LIFE.pdf, 0.03),
        ("Hazard", "Share of survivors, per month", _LIFE.hazard, 0.17),
    ]
    figures = [_units_figure(working, failing)]
    for title, y_title, function, top in panels:
        figure = lesson_figure(title, "Age (months)", y_title, age[-1], top, percent=True)
        colour = _FAILING if title == "Hazard" else DATA_COLOUR
        figure.add_scatter(x=age, y=function(age), name=title, line={"color": colour, "width": 3})
        mark_age(figure, month)
        mark_point(figure, month, function(month), _FAILING)
        figures.append(figure.update_layout(showlegend=False))
    counts = int(working.sum()), int(failing.sum())
    return CohortView(*counts, float(_LIFE.pdf(month)), float(_LIFE.hazard(month)), tuple(figures))


def _units_figure(working: Array, failing: Array) -> go.Figure:
    figure = new_figure(f"The {UNITS:,} pumps", "", "", HEIGHT)
    kinds = {
        "Working": (working & ~failing, {"color": DATA_COLOUR, "size": 4.5}),
        "Fails this month": (failing, {"color": _FAILING, "size": 8, "symbol": "x"}),
        "Failed": (~working, {"color": translucent(DATA_COLOUR, 0.35), "size": 2}),
    }
    for name, (units, marker) in kinds.items():
        row, column = np.divmod(np.flatnonzero(units), _COLUMNS)
        figure.add_scatter(
            x=column, y=row, name=name, mode="markers", marker=marker, hoverinfo="name"
        )
    figure.update_xaxes(visible=False, range=[-1, _COLUMNS])
    figure.update_yaxes(visible=False, range=[-1, UNITS / _COLUMNS])
    return figure.update_layout(showlegend=True)
