"""Three models with one mean and spread: alike as densities, unlike as hazards."""

from dataclasses import dataclass
from functools import cache

import numpy as np
from scipy import optimize, special

from lifetimes_core.distributions.catalogue import MODELS
from lifetimes_core.distributions.distribution import Distribution
from lifetimes_core.formatting import format_number, format_percent
from lifetimes_core.plots.live.chart import Axis, Chart, Look, Mark, area_between, dot_at, rule_at
from lifetimes_core.plots.live.scene import Control, Frame, Scene, stops
from lifetimes_core.plots.shape_gallery import AGE_TITLE, HAZARD_TITLE
from lifetimes_core.plots.style import DASHES, PALETTE
from lifetimes_core.samples.histogram import density_histogram
from lifetimes_core.samples.sample import Sample

MEAN, SPREAD, OLDEST, SAMPLE_SIZE = 10, 5, 35, 60
_STEP = 0.25
_AGES = np.array(stops(0, OLDEST, _STEP))


@dataclass(frozen=True, eq=False)
class LookalikeView(Frame):
    hazards: dict[str, float]
    # The share that reaches the age, under the gamma model.
    reaching: float


def lookalikes() -> dict[str, Distribution]:
    ratio = 1 + (SPREAD / MEAN) ** 2
    k = optimize.brentq(
        lambda k: special.gamma(1 + 2 / k) / special.gamma(1 + 1 / k) ** 2 - ratio, 0.5, 20
    )
    return {
        "Weibull": MODELS["weibull"](shape=k, scale=MEAN / special.gamma(1 + 1 / k)),
        "Gamma": MODELS["gamma"](shape=1 / (ratio - 1), scale=MEAN * (ratio - 1)),
        "Lognormal": MODELS["lognormal"](mu=np.log(MEAN / ratio**0.5), sigma=np.log(ratio) ** 0.5),
    }


@cache
def _whole_curves() -> tuple[list[Mark], list[Mark]]:
    """The histogram with the densities, and the hazards."""
    models = lookalikes()
    bars = density_histogram(Sample(models["Gamma"].rvs(SAMPLE_SIZE, rng=1)))
    shade = Look("fill", f"{SAMPLE_SIZE} lifetimes", width=0.3)
    densities = [area_between(bars.edges.repeat(2)[1:-1], 0, bars.density.repeat(2), shade)]
    hazards = []
    for (name, model), colour, dash in zip(models.items(), PALETTE, DASHES, strict=False):
        look = Look("curve", name, colour, dash=dash)
        densities.append(Mark(look, _AGES, model.pdf(_AGES)))
        hazards.append(Mark(look, _AGES, model.hazard(_AGES)))
    return densities, hazards


def lookalikes_until(age: float) -> LookalikeView:
    """The densities in full, and the hazards uncovered up to this age."""
    models, (densities, whole) = lookalikes(), _whole_curves()
    now = {name: float(model.hazard(age)) for name, model in models.items()}
    uncovered = [mark._replace(upto=int(age / _STEP) + 1) for mark in whole]
    ends = [dot_at(age, now[mark.look.name], mark.look.color) for mark in whole]
    ages, shares = Axis(AGE_TITLE, OLDEST), Axis("Share of all, per year", 0.13, percent=True)
    charts = (
        Chart("Density", ages, shares, (*densities, rule_at(age))),
        Chart("Hazard", ages, Axis(HAZARD_TITLE, 0.7), (*uncovered, *ends)),
    )
    reaching = float(models["Gamma"].sf(age))
    reach = (
        f"{format_percent(reaching, 2)} of units get"
        if reaching > 0.05
        else f"1 unit in {format_number(1 / reaching, 2)} gets"
    )
    sentence = (
        f"At age {age:g} the hazard is **{now['Weibull']:.2f}** a year by the Weibull, "
        f"**{now['Gamma']:.2f}** by the gamma and **{now['Lognormal']:.2f}** by the lognormal. "
        f"By the gamma, {reach} that far."
    )
    return LookalikeView(charts, (sentence,), now, reaching)


_AGE = Control("Uncover the hazards up to age (years)", stops(5, OLDEST, _STEP), 13, seconds=8)
SCENE = Scene((_AGE,), lookalikes_until)
