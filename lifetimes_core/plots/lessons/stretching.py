"""Two ways for a treatment to work: by stretching time, or by multiplying the hazard."""

import numpy as np

from lifetimes_core.arrays import Values
from lifetimes_core.distributions.catalogue import MODELS
from lifetimes_core.plots.lessons.common import STILL_WORKING
from lifetimes_core.plots.live.chart import Axis, Chart, Look, Mark, dot_at
from lifetimes_core.plots.live.scene import Control, Frame, Scene, stops
from lifetimes_core.plots.shape_gallery import AGE_TITLE, HAZARD_TITLE
from lifetimes_core.plots.style import PALETTE

MEDIAN, YOUNG, OLD, _OLDEST = 4, 2, 15, 20
UNTREATED = {
    "A hump": MODELS["loglogistic"](shape=3, scale=MEDIAN),
    "A Weibull": MODELS["weibull"](shape=1.5, scale=MEDIAN / np.log(2) ** (1 / 1.5)),
}
_AGES = _OLDEST * np.linspace(0, 1, 81) ** 1.5
_BEFORE = Look("curve", "Untreated", width=2)
_STRETCHED = Look("curve", "Time stretched", PALETTE[0])
_MULTIPLIED = Look("curve", "Hazard multiplied", PALETTE[1], dash="dash")


def two_treatments(kind: str, factor: float) -> Frame:
    """Both multiply the median life by `factor`."""
    life = UNTREATED[kind]
    ratio = float(np.log(2) / life.cumhazard(factor * MEDIAN))
    hazard, survival = life.hazard(_AGES), life.sf(_AGES)
    ages, rates = Axis(AGE_TITLE, _OLDEST), Axis(HAZARD_TITLE, 0.6)
    before = Mark(_BEFORE, _AGES, hazard)
    stretched = Mark(_STRETCHED, _AGES, hazard, stretch=(factor, 1 / factor))
    multiplied = Mark(_MULTIPLIED, _AGES, hazard, stretch=(1, ratio))
    surviving = (
        Mark(_BEFORE, _AGES, survival),
        Mark(_STRETCHED, _AGES, survival, stretch=(factor, 1)),
        Mark(_MULTIPLIED, _AGES, survival**ratio),
        dot_at(factor * MEDIAN, 0.5, _BEFORE.color),
    )
    charts = (
        Chart(f"Time stretched by {factor:.2f}", ages, rates, (before, stretched)),
        Chart(f"Hazard multiplied by {ratio:.2f}", ages, rates, (before, multiplied)),
        Chart("Survival", ages, STILL_WORKING, surviving),
    )
    if factor == 1:
        return Frame(charts, ("With a factor of 1, neither treatment does anything.",))

    def hazard_ratio(age: Values) -> Values:
        return life.hazard(age / factor) / factor / life.hazard(age)

    def time_ratio(left: Values) -> Values:
        return life.isf(left ** (1 / ratio)) / life.isf(left)

    both = f"Both treatments take the median life from {MEDIAN} years to **{factor * MEDIAN:.1f}**."
    if life.model.name == "weibull":
        same = (
            f"On a Weibull they are the same treatment: making every life **{factor:.2f}** times "
            f"as long multiplies the hazard by **{ratio:.2f}** at every age."
        )
        return Frame(charts, (both, same))
    different = (
        f"Stretching makes every life **{factor:.2f}** times as long, but multiplies the hazard by "
        f"{hazard_ratio(YOUNG):.2f} at age {YOUNG} and by {hazard_ratio(OLD):.2f} at age {OLD}. "
        f"The other multiplies the hazard by **{ratio:.2f}** at every age, but it takes "
        f"{time_ratio(0.9):.2f} times as long for 10% to fail, and {time_ratio(0.1):.2f} times as "
        "long for 90%."
    )
    return Frame(charts, (both, different))


SCENE = Scene(
    (
        Control("The untreated hazard", list(UNTREATED), "A hump"),
        Control("Median life multiplied by", stops(1, 3, 0.04), 2, "{:.2f}"),
    ),
    two_treatments,
)
