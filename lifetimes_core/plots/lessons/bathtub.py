"""A bathtub as the sum of competing causes, and as human mortality."""

from typing import NamedTuple

import numpy as np
import plotly.graph_objects as go

from lifetimes_core.distributions.catalogue import MODELS
from lifetimes_core.plots.lessons.marks import HEIGHT, lesson_figure
from lifetimes_core.plots.shape_gallery import AGE_TITLE, HAZARD_TITLE, shape_line
from lifetimes_core.plots.style import new_figure
from lifetimes_core.samples.datasets import load_life_table

_DEFECT_SHAPE, _OLDEST, _OLDEST_PERSON = 0.5, 12, 100


class BathtubView(NamedTuple):
    # The share of all units that each cause ends.
    shares: dict[str, float]
    safest_age: float
    figure: go.Figure


def competing_causes(defect_risk: float) -> BathtubView:
    """`defect_risk` is the share that defects, acting alone, would end in the first year."""
    causes = {
        "Accidents": ("C", MODELS["exponential"](lam=0.03)),
        "Wear": ("I", MODELS["weibull"](shape=5, scale=12)),
    }
    if defect_risk > 0:
        scale = (-np.log1p(-defect_risk)) ** (-1 / _DEFECT_SHAPE)
        causes = {"Defects": ("D", MODELS["weibull"](shape=_DEFECT_SHAPE, scale=scale)), **causes}
    figure = lesson_figure("A machine: three causes add up", AGE_TITLE, HAZARD_TITLE, _OLDEST, 0.5)
    age = _OLDEST * np.linspace(0.01, 1, 200) ** 2
    for name, (pattern, life) in causes.items():
        figure.add_scatter(x=age, y=life.hazard(age), name=name, line=shape_line(pattern, 2))
    total = np.sum([life.hazard(age) for _, life in causes.values()], axis=0)
    line = shape_line("DI" if defect_risk > 0 else "I", 5)
    figure.add_scatter(x=age, y=total, name="All together", line=line)

    # Each short step's failures are shared among the causes in proportion to their hazards.
    steps = 3 * _OLDEST * np.linspace(0, 1, 2001) ** 2
    cumulative = np.array([life.cumhazard(steps) for _, life in causes.values()])
    failing, rises = -np.diff(np.exp(-cumulative.sum(axis=0))), np.diff(cumulative)
    shares = dict(zip(causes, (rises / rises.sum(axis=0) @ failing).tolist(), strict=True))
    return BathtubView(shares, float(age[total.argmin()]), figure)


def mortality_figure() -> go.Figure:
    table = load_life_table()
    title, shown = "People: United States, 2015", table.age <= _OLDEST_PERSON
    figure = new_figure(title, AGE_TITLE, "Chance of dying within a year", HEIGHT)
    for (sex, chance), dash in zip(table.probability.items(), ("solid", "dot"), strict=True):
        line = shape_line("DI") | {"dash": dash}
        figure.add_scatter(x=table.age[shown], y=chance[shown], name=sex.capitalize(), line=line)
    odds = [10, 100, 1000, 10_000]
    return figure.update_yaxes(
        type="log",
        tickvals=[1 / n for n in odds],
        ticktext=[f"1 in {n:,}" for n in odds],
        hoverformat=".3%",
    )
