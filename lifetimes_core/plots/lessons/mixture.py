"""A population whose hazard falls although every member's is constant."""

from dataclasses import dataclass

import numpy as np

from lifetimes_core.arrays import Values
from lifetimes_core.formatting import format_percent
from lifetimes_core.plots.lessons.common import shape_curve
from lifetimes_core.plots.live.chart import Axis, Chart, Look, Mark, area_between, dot_at, rule_at
from lifetimes_core.plots.live.scene import Control, Frame, Scene, stops
from lifetimes_core.plots.shape_gallery import AGE_TITLE, HAZARD_TITLE
from lifetimes_core.plots.shape_style import shape_style

WEAK_RATE, STRONG_RATE, LATER = 1.0, 0.1, 3
_OLDEST = 8
_AGES = np.linspace(0, _OLDEST, 65)
_WEAK = shape_style("I").colour


@dataclass(frozen=True, eq=False)
class MixtureView(Frame):
    first_hazard: float
    # At the age `LATER`.
    later_hazard: float
    later_weak_share: float


def mixed_population(weak_share: float) -> MixtureView:
    def weak_among_survivors(age: Values) -> Values:
        weak = weak_share * np.exp(-WEAK_RATE * age)
        return weak / (weak + (1 - weak_share) * np.exp(-STRONG_RATE * age))

    def hazard(age: Values) -> Values:
        return STRONG_RATE + (WEAK_RATE - STRONG_RATE) * weak_among_survivors(age)

    first, later, left = hazard(0), hazard(LATER), weak_among_survivors(LATER)
    batch = shape_curve("D", "The whole batch", 5)._replace(dash="solid")
    hazards = (
        rule_at(LATER),
        Mark(batch, _AGES, hazard(_AGES)),
        Mark(Look("curve", "Each weak chip", _WEAK, 2, "dot"), [0, _OLDEST], [WEAK_RATE] * 2),
        Mark(Look("curve", "Each strong chip", width=2), [0, _OLDEST], [STRONG_RATE] * 2),
        dot_at(LATER, later, batch.color),
    )
    weak = weak_among_survivors(_AGES)
    makeup = (
        area_between(_AGES, 0, weak, Look("fill", "Weak chips", _WEAK, 0.55)),
        area_between(_AGES, weak, 1, Look("fill", "Strong chips", width=0.18)),
        rule_at(LATER),
        dot_at(LATER, left, _WEAK),
    )
    ages = Axis(AGE_TITLE, _OLDEST)
    charts = (
        Chart("Hazard", ages, Axis(HAZARD_TITLE, 1.1 * WEAK_RATE), hazards),
        Chart("Who is left", ages, Axis("Share of the survivors", 1, percent=True), makeup),
    )
    sentence = (
        f"Weak chips are {weak_share:.0%} of the batch when new, but "
        f"**{format_percent(left)}** of those left "
        f"at age {LATER}. So the batch's hazard falls from **{first:.2f}** to **{later:.2f}** a "
        "year, though no chip has changed."
        if 0 < weak_share < 1
        else f"With one kind of chip, the hazard stays at **{first:.2f}** a year."
    )
    return MixtureView(charts, (sentence,), first, later, left)


SCENE = Scene(
    (Control("Weak chips in the batch", stops(0, 1, 0.01), 0.5, "{:.0%}"),), mixed_population
)
