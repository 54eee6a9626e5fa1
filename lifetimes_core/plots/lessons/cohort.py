"""A cohort failing over time, with survival, density and hazard tied to one moment."""

from dataclasses import dataclass

import numpy as np

from lifetimes_core.distributions.catalogue import MODELS
from lifetimes_core.plots.lessons.common import STILL_WORKING
from lifetimes_core.plots.live.chart import Axis, Chart, Crowd, Look, Mark, dot_at, rule_at
from lifetimes_core.plots.live.scene import Control, Frame, Scene
from lifetimes_core.plots.shape_style import shape_style
from lifetimes_core.plots.style import DATA_COLOUR

UNITS, LAST_MONTH = 1000, 70
_LIFE = MODELS["weibull"](shape=2.5, scale=40)
_FAILING = shape_style("I").colour
_MONTHS, _AGES = np.arange(LAST_MONTH + 1), np.linspace(0, LAST_MONTH + 5, 151)
# The counts are the expected ones rounded, so they wobble no more than whole pumps must.
_WORKING = np.round(UNITS * _LIFE.sf(np.arange(LAST_MONTH + 2))).astype(int)
_FAILURES = -np.diff(_WORKING)
# Each chart's axis, its smooth curve, and the same quantity counted in every month.
_PANELS = {
    "Survival": (STILL_WORKING, _LIFE.sf(_AGES), _WORKING[:-1] / UNITS),
    "Density": (
        Axis("Share of all, per month", 0.03, percent=True),
        _LIFE.pdf(_AGES),
        _FAILURES / UNITS,
    ),
    "Hazard": (
        Axis("Share of survivors, per month", 0.17, percent=True),
        _LIFE.hazard(_AGES),
        _FAILURES / _WORKING[:-1],
    ),
}


@dataclass(frozen=True, eq=False)
class CohortView(Frame):
    working: int
    failing: int
    # Of the smooth curves. The sentence gives what the counts come to.
    density: float
    hazard: float


def cohort_at(month: int) -> CohortView:
    """`failing` of the `working` units fail in the month that follows."""
    working, after = np.round(UNITS * _LIFE.sf([month, month + 1])).astype(int).tolist()
    failing = working - after
    now = working / UNITS, failing / UNITS, failing / max(working, 1)
    charts: list[Chart | Crowd] = [
        Crowd(f"The {UNITS:,} pumps", UNITS, UNITS - working, failing, "Fails this month", _FAILING)
    ]
    for (title, (axis, smooth, counted)), height in zip(_PANELS.items(), now, strict=True):
        marks = (
            rule_at(month),
            Mark(Look("curve", "A huge batch", DATA_COLOUR, 2), _AGES, smooth),
            Mark(Look("dots", "Counted", _FAILING, 4), _MONTHS, counted, upto=int(month) + 1),
            dot_at(month, height, _FAILING),
        )
        charts.append(Chart(title, Axis("Age (months)", _AGES[-1]), axis, marks))
    sentence = (
        f"At month {month}, **{working:,}** of the {UNITS:,} still work: **survival** is "
        f"{now[0]:.1%}. In the next month **{failing}** will fail. Out of all the pumps, "
        f"{failing} ÷ {UNITS:,} is **{now[1]:.1%}**: the **density**. Out of those still working, "
        f"{failing} ÷ {working:,} is **{_percent(failing, working)}**: the **hazard**."
    )
    if working < 100:
        sentence += " With so few left, one pump more or less moves the count off the curve."
    rates = float(_LIFE.pdf(month)), float(_LIFE.hazard(month))
    return CohortView(tuple(charts), (sentence,), working, failing, *rates)


def _percent(part: int, whole: int) -> str:
    """With halves rounded up, as at school."""
    return f"{(2000 * part + whole) // max(2 * whole, 1) / 10:.1f}%"


SCENE = Scene((Control("Age (months)", range(LAST_MONTH + 1), 30, seconds=12),), cohort_at)
