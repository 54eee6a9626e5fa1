"""One hazard to play with, for the first page of the app and of the course."""

import numpy as np

from lifetimes_core.plots.lessons.common import STILL_WORKING, shape_curve
from lifetimes_core.plots.live.chart import Axis, Chart, Mark, dot_at
from lifetimes_core.plots.live.scene import Control, Frame, Scene
from lifetimes_core.plots.shape_gallery import AGE_TITLE, HAZARD_TITLE
from lifetimes_core.plots.shape_style import shape_style

INVITATION = (
    "The **hazard** is the rate of failure among those that have lasted so far. Move the sliders "
    "to change it."
)
_ACCIDENTS, _STEP, _AGES = 0.08, 0.05, np.linspace(0, 10, 41)
_STORIES = {
    "C": "Age does not matter: only accidents strike.",
    "D": "The start is the most dangerous time.",
    "I": "The older a unit is, the greater its danger.",
    "DI": "Early failures die away, and later wear sets in.",
}


def first_hazard(defects: int, wear: int) -> Frame:
    early, late = _STEP * defects, _STEP * wear
    hazard = _ACCIDENTS + early * np.exp(-_AGES) + late * (_AGES / 10) ** 4
    cumhazard = _ACCIDENTS * _AGES - early * np.expm1(-_AGES) + 2 * late * (_AGES / 10) ** 5
    median = float(np.interp(np.log(2), cumhazard, _AGES))
    pattern = "D" * bool(defects) + "I" * bool(wear) or "C"
    look, ages = shape_curve(pattern, width=4)._replace(dash="solid"), Axis(AGE_TITLE, 10)
    survival = Mark(look, _AGES, np.exp(-cumhazard)), dot_at(median, 0.5, look.color)
    charts = (
        Chart("Hazard", ages, Axis(HAZARD_TITLE, 0.6), (Mark(look, _AGES, hazard),)),
        Chart("Survival", ages, STILL_WORKING, survival),
    )
    shape = f"**{shape_style(pattern).label}.** {_STORIES[pattern]}"
    return Frame(charts, (shape, f"Half have failed by age **{median:.1f}**."))


SCENE = Scene((Control("Early defects", range(11), 6), Control("Wear", range(11), 8)), first_hazard)
