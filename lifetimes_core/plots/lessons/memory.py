"""Lack of memory and ageing: three units with one mean life, seen from a later age."""

from dataclasses import dataclass
from functools import cache

import numpy as np
from scipy import special

from lifetimes_core.arrays import Array
from lifetimes_core.distributions.catalogue import MODELS
from lifetimes_core.plots.lessons.common import early_ages, shape_curve
from lifetimes_core.plots.live.chart import Axis, Chart, Mark, dot_at, rule_at
from lifetimes_core.plots.live.scene import Control, Frame, Scene, stops
from lifetimes_core.plots.shape_gallery import AGE_TITLE, HAZARD_TITLE
from lifetimes_core.plots.shape_style import shape_style

MEAN_LIFE, OLDEST = 10, 20
PARTS = {
    pattern: MODELS["weibull"](shape=shape, scale=MEAN_LIFE / special.gamma(1 + 1 / shape))
    for pattern, shape in {"C": 1.0, "I": 3.0, "D": 0.7}.items()
}
_YEARS, _AGES = np.linspace(0, OLDEST, 61), early_ages(OLDEST)


@dataclass(frozen=True, eq=False)
class MemoryView(Frame):
    years_left: dict[str, float]


@cache
def _residual_lives(pattern: str) -> Array:
    return PARTS[pattern].mean_residual_life(_YEARS)


def outlook_at(age: float) -> MemoryView:
    """The mean residual life at this age, for each pattern of hazard."""
    hazards, outlooks, residuals, left = [rule_at(age)], [], [rule_at(age)], {}
    for pattern, life in PARTS.items():
        look = shape_curve(pattern, shape_style(pattern).title)
        left[pattern] = float(life.mean_residual_life(age))
        hazards += Mark(look, _AGES, life.hazard(_AGES)), dot_at(age, life.hazard(age), look.color)
        outlooks.append(Mark(look, _YEARS, np.exp(life.logsf(age + _YEARS) - life.logsf(age))))
        residuals.append(Mark(look, _YEARS, _residual_lives(pattern)))
        residuals.append(dot_at(age, left[pattern], look.color))
    ages, lasting = Axis(AGE_TITLE, OLDEST), Axis("Chance of lasting", 1.03, percent=True)
    charts = (
        Chart("Hazard", ages, Axis(HAZARD_TITLE, 0.9), tuple(hazards)),
        Chart(f"The outlook at age {age:g}", Axis("Further years", OLDEST), lasting, (*outlooks,)),
        Chart("Mean residual life", ages, Axis("Mean years left", 20), tuple(residuals)),
    )
    sentence = (
        f"A part that works at age {age:g} can expect **{left['C']:.1f}** more years if its hazard "
        f"is constant, **{left['I']:.1f}** if it is increasing, and **{left['D']:.1f}** if it is "
        "decreasing. That is its **mean residual life**."
    )
    return MemoryView(charts, (sentence,), left)


SCENE = Scene(
    (Control("Age already reached (years)", stops(0, OLDEST, 0.2), 5, "{:.1f}", seconds=8),),
    outlook_at,
)
