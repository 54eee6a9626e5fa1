"""A chart described without a plotting library. Plotly takes 20 ms to build one."""

from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from lifetimes_core.arrays import Array
from lifetimes_core.plots.style import DATA_COLOUR


class Axis(NamedTuple):
    """An axis without a title is not drawn."""

    title: str
    high: float
    low: float = 0
    percent: bool = False
    log: bool = False
    # Values and their labels, in place of round numbers.
    ticks: tuple[tuple[float, str], ...] = ()


class Look(NamedTuple):
    """A "curve" is a function of x, which can be read off; a "path" is any line, broken at NaN.

    A mark is listed in the legend if it has a name.
    """

    kind: Literal["curve", "path", "rule", "fill", "dots"]
    name: str = ""
    color: str = DATA_COLOUR
    # For dots their size, and for a fill its opacity.
    width: float = 3
    dash: str = "solid"
    symbol: Literal["circle", "x", "triangle-right"] = "circle"


class Mark(NamedTuple):
    """`upto` and `stretch` let many frames share one pair of arrays."""

    look: Look
    x: ArrayLike
    y: ArrayLike
    # Draw only this many points.
    upto: int | None = None
    # Factors for x and y.
    stretch: tuple[float, float] = (1, 1)

    def points(self) -> tuple[Array, Array]:
        across, up = self.stretch
        return across * np.ravel(self.x)[: self.upto], up * np.ravel(self.y)[: self.upto]


class Chart(NamedTuple):
    title: str
    x: Axis
    y: Axis
    marks: tuple[Mark, ...]


class Crowd(NamedTuple):
    """A dot for each unit. Those `failing` still work, and are the next to go."""

    title: str
    size: int
    failed: int
    failing: int
    # When they go: "Fails this month".
    failing_name: str
    color: str


class Table(NamedTuple):
    """Figures that stand beside the charts."""

    title: str
    headings: tuple[str, ...]
    rows: tuple[tuple[str, ...], ...]
    # Whether the last row stands out, as the newest.
    marks_last: bool = False


Panel = Chart | Crowd | Table


def rule_at(x: float) -> Mark:
    return Mark(Look("rule", width=1), [x], [0])


def dot_at(x: float, y: float, colour: str) -> Mark:
    return Mark(Look("dots", color=colour, width=11), [x], [y])


def area_between(x: Array, low: ArrayLike, high: ArrayLike, look: Look) -> Mark:
    x, low, high = np.broadcast_arrays(x, low, high)
    return Mark(look, np.append(x, x[::-1]), np.append(high, low[::-1]))


def level_lines(start: ArrayLike, end: ArrayLike, height: Array, look: Look) -> Mark:
    """A horizontal line at each height, as three points: its two ends and a break."""
    ends = np.column_stack(np.broadcast_arrays(start, end, np.full(len(height), np.nan)))
    return Mark(look, ends.ravel(), np.repeat(height, 3))
