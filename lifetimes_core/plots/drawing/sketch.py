"""A hazard as drawn on the page: a height at every half year, and the shape that they make."""

from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from lifetimes_core.caching import cached_property
from lifetimes_core.distributions.distribution import Distribution
from lifetimes_core.distributions.drawn import drawn_distribution
from lifetimes_core.errors import DataError
from lifetimes_core.plots.live.chart import Axis, Look, Mark
from lifetimes_core.plots.shape_gallery import AGE_TITLE, HAZARD_TITLE
from lifetimes_core.plots.shape_style import shape_style
from lifetimes_core.plots.style import DATA_COLOUR, translucent

LAST_AGE, POINTS = 10, 21
AGES, FINE_AGES = np.linspace(0, LAST_AGE, POINTS), np.linspace(0, LAST_AGE, 101)
# Heights are whole thousandths a year, so that the browser, the link and Python agree exactly.
STEPS, LOWEST, HIGHEST = 1000, 2, 800
# A rise or fall of fewer thousandths is taken for a shaky hand.
SHAKE = 30
AXES = Axis(AGE_TITLE, LAST_AGE), Axis(HAZARD_TITLE, HIGHEST / STEPS)


@dataclass(frozen=True)
class Sketch:
    levels: tuple[int, ...]

    @classmethod
    def through(cls, heights: ArrayLike) -> Self:
        """From hazards a year, at even steps over the chart."""
        try:
            values = np.array(heights, dtype=float, ndmin=1)
        except (TypeError, ValueError):
            raise DataError("A drawing's heights must be numbers, such as 0.6_0.1_0.7.") from None
        if values.ndim > 1 or not 2 <= len(values) <= POINTS:
            raise DataError(f"A drawing has from 2 to {POINTS} heights, not {values.size:,}.")
        if (outside := ~((values >= LOWEST / STEPS) & (values <= HIGHEST / STEPS))).any():
            raise DataError(
                f"A drawing's heights lie between {LOWEST / STEPS:g} and {HIGHEST / STEPS:g}, "
                f"and {values[outside][0]:g} does not."
            )
        levels = np.round(STEPS * drawn_distribution(values, LAST_AGE).hazard(AGES))
        return cls(tuple(levels.astype(int).tolist()))

    @classmethod
    def from_text(cls, text: str) -> Self:
        return cls.through(text.split("_"))

    @property
    def text(self) -> str:
        """As it stands in a link."""
        return "_".join(f"{level / STEPS:g}" for level in self.levels)

    @cached_property
    def distribution(self) -> Distribution:
        return drawn_distribution(np.array(self.levels) / STEPS, LAST_AGE)

    def legs(self, least: int = SHAKE) -> list[tuple[str, float]]:
        """Each rise (I) and fall (D) of at least so many thousandths, and the age it starts at."""
        levels, legs = self.levels, [("", 0.0)]
        low = high = 0
        for i, level in enumerate(levels):
            if legs[-1][0] != "I" and level - levels[low] >= least:
                legs.append(("I", float(AGES[low])))
                high = i
            elif legs[-1][0] != "D" and levels[high] - level >= least:
                legs.append(("D", float(AGES[high])))
                low = i
            low = i if level <= levels[low] else low
            high = i if level >= levels[high] else high
        return legs[1:]

    @property
    def pattern(self) -> str:
        """The shape that was meant, spelt as the classifier spells it."""
        return "".join(letter for letter, _ in self.legs()) or "C"

    @property
    def backdrop(self) -> Mark:
        """The drawing as a broad pale line, to set other hazards against."""
        look = Look("curve", "Your drawing", translucent(DATA_COLOUR, 0.5), 7)
        return Mark(look, FINE_AGES, self.distribution.hazard(FINE_AGES))


STARTS = {
    "C": Sketch.through([0.25, 0.25]),
    "I": Sketch.through(0.02 + 0.68 * (AGES / LAST_AGE) ** 1.5),
    "D": Sketch.through(0.1 + 0.6 * np.exp(-AGES / 1.6)),
    "DI": Sketch.through(0.06 + 0.54 * np.exp(-AGES / 0.7) + 0.68 * (AGES / LAST_AGE) ** 5),
    "ID": Sketch.through(0.02 + 0.3 * AGES**2 / (1 + (AGES / 2) ** 3)),
}


def shape_names() -> dict[str, dict[str, str]]:
    """For every pattern that a sketch can have: its colour, and its name with and without shake."""
    words = [(pair * POINTS)[:length] for length in range(1, POINTS) for pair in ("ID", "DI")]
    names = {}
    for pattern in ("C", *words):
        style = shape_style(pattern)
        article = {"DI": "a ", "ID": "an "}.get(pattern, "a " if len(pattern) > 3 else "")
        arrows, rough = shape_style(pattern[:4]).arrows, f"Roughly {article}{style.title.lower()}"
        names[pattern] = {
            "colour": style.colour,
            "exact": f"{arrows} {style.title}",
            "rough": f"{arrows} {f'{style.title}, roughly' if len(pattern) == 3 else rough}",
        }
    return names
