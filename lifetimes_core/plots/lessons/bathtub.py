"""A bathtub as the sum of competing causes, and as human mortality."""

from dataclasses import dataclass
from functools import cache

import numpy as np
import plotly.graph_objects as go

from lifetimes_core.distributions.catalogue import MODELS
from lifetimes_core.distributions.distribution import Distribution
from lifetimes_core.formatting import format_percent, listed
from lifetimes_core.plots.lessons.common import adding_up, early_ages, shape_curve
from lifetimes_core.plots.live.chart import Axis, Chart, Mark, rule_at
from lifetimes_core.plots.live.figures import as_figure
from lifetimes_core.plots.live.scene import Control, Frame, Scene, stops
from lifetimes_core.plots.shape_gallery import AGE_TITLE, HAZARD_TITLE
from lifetimes_core.samples.datasets import load_life_table

ACCIDENT_RATE = 0.03
_DEFECT_SHAPE, _OLDEST, _OLDEST_PERSON = 0.5, 12, 100
_PATTERNS = {"Defects": "D", "Accidents": "C", "Wear": "I"}


@dataclass(frozen=True, eq=False)
class BathtubView(Frame):
    # The share of all units that each cause ends.
    shares: dict[str, float]
    safest_age: float

    @property
    def figure(self) -> go.Figure:
        return as_figure(self.charts[0])


def _causes(defect_risk: float) -> dict[str, Distribution]:
    always = {
        "Accidents": MODELS["exponential"](lam=ACCIDENT_RATE),
        "Wear": MODELS["weibull"](shape=5, scale=12),
    }
    if not defect_risk:
        return always
    scale = (-np.log1p(-defect_risk)) ** (-1 / _DEFECT_SHAPE)
    return {"Defects": MODELS["weibull"](shape=_DEFECT_SHAPE, scale=scale), **always}


def competing_causes(defect_risk: float) -> BathtubView:
    """`defect_risk` is the share that defects, acting alone, would end in the first year."""
    causes, age = _causes(defect_risk), early_ages(_OLDEST, 200)
    hazards = {name: life.hazard(age) for name, life in causes.items()}
    marks = [Mark(shape_curve(_PATTERNS[name], name, 2), age, h) for name, h in hazards.items()]
    together = shape_curve("DI" if defect_risk else "I", "All together", 5)._replace(dash="solid")
    marks.append(Mark(together, age, sum(hazards.values())))

    tenths = np.array(stops(0, _OLDEST, 0.1))
    by_cause = np.array([life.hazard(tenths) for life in causes.values()])
    lowest = by_cause.sum(axis=0).argmin()
    safest, floor = float(tenths[lowest]), adding_up(by_cause[:, lowest], 3)
    if defect_risk:
        marks.insert(0, rule_at(safest))
        parts = listed(f"{n.lower()} {h:.3f}" for n, h in zip(causes, floor, strict=True))
        shape = (
            f"The machine is safest at age **{safest:.1f}**, the floor of the bathtub. The hazard "
            f"there is **{floor.sum():.3f}** a year: {parts}."
        )
    else:
        shape = (
            "With no defects the bathtub loses its left wall: the hazard only rises, from the "
            f"**{floor.sum():.3f}** a year of accidents."
        )

    # Each short step's failures are shared among the causes in proportion to their hazards.
    steps = 3 * _OLDEST * np.linspace(0, 1, 2001) ** 2
    cumulative = np.array([life.cumhazard(steps) for life in causes.values()])
    failing, rises = -np.diff(np.exp(-cumulative.sum(axis=0))), np.diff(cumulative)
    shares = rises / rises.sum(axis=0) @ failing
    ends = zip(causes, adding_up(shares, 2), strict=True)
    ending = listed(f"{name.lower()} **{format_percent(share, 2)}**" for name, share in ends)

    axes = Axis(AGE_TITLE, _OLDEST), Axis(HAZARD_TITLE, 0.5)
    return BathtubView(
        (Chart("A machine: three causes add up", *axes, tuple(marks)), _mortality()),
        (f"{shape} What ends a machine's life: {ending}.",),
        dict(zip(causes, shares.tolist(), strict=True)),
        safest,
    )


@cache
def _mortality() -> Chart:
    table = load_life_table()
    shown = table.age <= _OLDEST_PERSON
    marks = tuple(
        Mark(shape_curve("DI", sex.capitalize())._replace(dash=dash), table.age[shown], q[shown])
        for (sex, q), dash in zip(table.probability.items(), ("solid", "dot"), strict=True)
    )
    odds = tuple((1 / n, f"1 in {n:,}") for n in (10, 100, 1000, 10_000))
    chance = Axis("Chance of dying within a year", 0.5, 5e-5, percent=True, log=True, ticks=odds)
    return Chart("People: United States, 2015", Axis(AGE_TITLE, _OLDEST_PERSON), chance, marks)


def mortality_figure() -> go.Figure:
    return as_figure(_mortality())


SCENE = Scene(
    (Control("Risk from defects in the first year", stops(0, 0.3, 0.005), 0.15, "{:.1%}"),),
    competing_causes,
)
