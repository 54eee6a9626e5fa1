"""Three models with one mean and spread: alike as densities, unlike as hazards."""

from typing import NamedTuple

import numpy as np
import plotly.graph_objects as go
from scipy import optimize, special

from lifetimes_core.distributions.catalogue import MODELS
from lifetimes_core.distributions.distribution import Distribution
from lifetimes_core.plots.lessons.marks import lesson_figure, mark_age, mark_point
from lifetimes_core.plots.shape_gallery import AGE_TITLE, HAZARD_TITLE, shape_line
from lifetimes_core.plots.style import DATA_COLOUR, translucent
from lifetimes_core.samples.histogram import density_histogram
from lifetimes_core.samples.sample import Sample

MEAN, SPREAD, OLDEST, SAMPLE_SIZE = 10, 5, 35, 60


class LookalikeView(NamedTuple):
    hazards: dict[str, float]
    # The share that reaches the age, under the gamma model.
    reaching: float
    figures: tuple[go.Figure, ...]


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


def lookalikes_until(age: float) -> LookalikeView:
    """The densities in full, and the hazards uncovered up to this age."""
    models = lookalikes()
    density = lesson_figure("Density", AGE_TITLE, "Share of all, per year", OLDEST, 0.13, True)
    hazard = lesson_figure("Hazard", AGE_TITLE, HAZARD_TITLE, OLDEST, 0.7)
    bars = density_histogram(Sample(models["Gamma"].rvs(SAMPLE_SIZE, rng=1)))
    density.add_bar(
        x=bars.edges[:-1],
        y=bars.density,
        width=np.diff(bars.edges),
        offset=0,
        name=f"{SAMPLE_SIZE} lifetimes",
        marker_color=translucent(DATA_COLOUR, 0.3),
    )
    whole, uncovered = np.linspace(0, OLDEST, 141), np.linspace(0, age, 101)
    for (name, model), dash in zip(models.items(), ("solid", "dash", "dot"), strict=True):
        line = shape_line(model.hazard_shape().pattern) | {"dash": dash}
        density.add_scatter(x=whole, y=model.pdf(whole), name=name, line=line)
        hazard.add_scatter(x=uncovered, y=model.hazard(uncovered), name=name, line=line)
        mark_point(hazard, age, model.hazard(age), line["color"])
    mark_age(density, age)
    hazards = {name: float(model.hazard(age)) for name, model in models.items()}
    return LookalikeView(hazards, float(models["Gamma"].sf(age)), (density, hazard))
