"""The Weibull's two parameters: one changes the story, the other only the clock."""

from functools import cache

import numpy as np

from lifetimes_core.arrays import Array
from lifetimes_core.distributions.catalogue import MODELS
from lifetimes_core.plots.lessons.common import STILL_WORKING, early_ages, shape_curve
from lifetimes_core.plots.live.chart import Axis, Chart, Look, Mark, dot_at, rule_at
from lifetimes_core.plots.live.scene import Control, Frame, Scene, stops
from lifetimes_core.plots.shape_gallery import AGE_TITLE, HAZARD_TITLE

_OLDEST, _SMALLEST_SCALE = 25, 5
_FIRST_SHAPE, _FIRST_SCALE = 1.5, 10
_AT_FIRST = Look("path", width=1.5)
# In units of the scale.
_AGES = early_ages(_OLDEST / _SMALLEST_SCALE, 121)
_LEFT_AT_SCALE = np.exp(-1)


@cache
def _at_scale_one(shape: float) -> tuple[Array, Array]:
    life = MODELS["weibull"](shape=shape, scale=1)
    return life.hazard(_AGES), life.sf(_AGES)


def _curves(shape: float, scale: float, look: Look) -> tuple[Mark, Mark, Mark]:
    """The hazard and survival in years, and the hazard in units of the scale."""
    hazard, survival = _at_scale_one(shape)
    return (
        Mark(look, _AGES, hazard, stretch=(scale, 1 / scale)),
        Mark(look, _AGES, survival, stretch=(scale, 1)),
        Mark(look, _AGES, hazard),
    )


def weibull_with(shape: float, scale: float) -> Frame:
    """Over the opening curves, which stay as thin lines to compare with."""
    look = shape_curve("C" if shape == 1 else "I" if shape > 1 else "D", width=4)
    first = _curves(_FIRST_SHAPE, _FIRST_SCALE, _AT_FIRST)
    now = _curves(shape, scale, look._replace(dash="solid"))
    hazard, survival, timed = zip(first, now, strict=True)
    level = Mark(Look("path", width=1, dash="dot"), [0, _OLDEST], [_LEFT_AT_SCALE] * 2)
    crossing = dot_at(scale, _LEFT_AT_SCALE, look.color)
    ages, relative = Axis(AGE_TITLE, _OLDEST), (Axis("Age ÷ scale", 2), Axis("Hazard × scale", 6))
    charts = (
        Chart("Hazard", ages, Axis(HAZARD_TITLE, 0.6), (rule_at(scale), *hazard)),
        Chart("Survival", ages, STILL_WORKING, (level, rule_at(scale), *survival, crossing)),
        Chart("Hazard, timed in scales", *relative, (rule_at(1), *timed)),
    )
    story = (
        "the hazard is **constant**: an old unit is in no more danger than a new one"
        if shape == 1
        else f"the hazard **{'rises' if shape > 1 else 'falls'}**: doubling a unit's age "
        f"multiplies it by **{2 ** (shape - 1):.2f}**"
    )
    sentences = (
        f"With shape {shape:g}, {story}, whatever the scale.",
        f"With scale {scale:g}, **{1 - _LEFT_AT_SCALE:.0%}** have failed by age **{scale:g}**, "
        "whatever the shape.",
    )
    return Frame(charts, sentences)


SCENE = Scene(
    (
        Control("Shape", stops(0.5, 4, 0.1), _FIRST_SHAPE, "{:.1f}"),
        Control("Scale (years)", stops(_SMALLEST_SCALE, 20, 0.5), _FIRST_SCALE, "{:.1f}"),
    ),
    weibull_with,
)
