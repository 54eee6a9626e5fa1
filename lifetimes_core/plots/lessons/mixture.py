"""A population whose hazard falls although every member's is constant."""

from typing import NamedTuple

import numpy as np
import plotly.graph_objects as go

from lifetimes_core.arrays import Values
from lifetimes_core.plots.lessons.marks import lesson_figure
from lifetimes_core.plots.shape_gallery import AGE_TITLE, HAZARD_TITLE, shape_line
from lifetimes_core.plots.style import DATA_COLOUR, translucent

WEAK_RATE, STRONG_RATE, LATER = 1.0, 0.1, 3
_OLDEST = 8


class MixtureView(NamedTuple):
    first_hazard: float
    # At the age `LATER`.
    later_hazard: float
    later_weak_share: float
    figures: tuple[go.Figure, ...]


def mixed_population(weak_share: float) -> MixtureView:
    def weak_among_survivors(age: Values) -> Values:
        weak = weak_share * np.exp(-WEAK_RATE * age)
        return weak / (weak + (1 - weak_share) * np.exp(-STRONG_RATE * age))

    def hazard(age: Values) -> Values:
        return STRONG_RATE + (WEAK_RATE - STRONG_RATE) * weak_among_survivors(age)

    age = np.linspace(0, _OLDEST, 81)
    hazards = lesson_figure("Hazard", AGE_TITLE, HAZARD_TITLE, _OLDEST, 1.1 * WEAK_RATE)
    for name, rate, dash in (
        ("Each weak", WEAK_RATE, "dot"),
        ("Each strong", STRONG_RATE, "solid"),
    ):
        line = shape_line("C", 2) | {"dash": dash}
        hazards.add_scatter(x=age, y=np.full_like(age, rate), name=f"{name} chip", line=line)
    line = shape_line("D" if 0 < weak_share < 1 else "C", 5)
    hazards.add_scatter(x=age, y=hazard(age), name="The whole batch", line=line)

    makeup = lesson_figure("Who is left", AGE_TITLE, "Share of the survivors", _OLDEST, 1, True)
    weak = weak_among_survivors(age)
    for name, share, opacity, hatch in (("Weak", weak, 0.5, "/"), ("Strong", 1 - weak, 0.15, "")):
        makeup.add_scatter(
            x=age,
            y=share,
            name=f"{name} chips",
            stackgroup="survivors",
            line={"color": DATA_COLOUR, "width": 1},
            fillcolor=translucent(DATA_COLOUR, opacity),
            fillpattern={"shape": hatch, "fgcolor": DATA_COLOUR},
        )
    return MixtureView(hazard(0), hazard(LATER), weak_among_survivors(LATER), (hazards, makeup))
