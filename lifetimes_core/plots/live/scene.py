"""Sliders, and what to show at every combination of their stops, packed for the browser."""

import json
import math
from collections.abc import Callable, Hashable, Iterator, Sequence
from dataclasses import dataclass
from itertools import product
from typing import Any, NamedTuple

import numpy as np
import plotly.graph_objects as go
from numpy.typing import ArrayLike

from lifetimes_core.plots.live.chart import Chart, Mark, Panel
from lifetimes_core.plots.live.figures import as_figure


@dataclass(frozen=True, eq=False)
class Frame:
    """Charts, and sentences on what they show, in which **stars** make words bold."""

    charts: tuple[Panel, ...]
    sentences: tuple[str, ...]

    @property
    def figures(self) -> tuple[go.Figure, ...]:
        return tuple(map(as_figure, self.charts))

    def packed(self) -> str:
        """As a scene with nothing to move."""
        return Scene((), lambda: self).packed()


class Control(NamedTuple):
    """A slider over these values, or a row of buttons if they are words."""

    label: str
    values: Sequence[Any]
    start: Any
    template: str = "{:g}"
    # Where the slider is the passing of time: the seconds that Play takes over it.
    seconds: float = 0


def stops(first: float, last: float, step: float) -> list[float]:
    return np.arange(first, last + step / 2, step).round(6).tolist()


class Scene(NamedTuple):
    controls: tuple[Control, ...]
    # Takes a value of each control.
    frame_at: Callable[..., Frame]

    def frames(self) -> Iterator[tuple[tuple[Any, ...], Frame]]:
        """Each combination of values with its frame. The last control varies fastest."""
        for values in product(*(control.values for control in self.controls)):
            yield values, self.frame_at(*values)

    def packed(self) -> str:
        """JSON in which whatever frames have in common stands once, in a pool."""
        pool = _Pool()
        frames = [
            [[*map(pool.chart, frame.charts)], [*map(pool.plain, frame.sentences)]]
            for _, frame in self.frames()
        ]
        controls = [*map(_described, self.controls)]
        content = {"controls": controls, "frames": frames, "pool": pool.items}
        return json.dumps(content, separators=(",", ":"), allow_nan=False)


def _described(control: Control) -> dict[str, object]:
    words = isinstance(control.start, str)
    return {
        "label": control.label,
        "stops": [value if words else control.template.format(value) for value in control.values],
        "start": list(control.values).index(control.start),
        "seconds": control.seconds,
        "words": words,
    }


def _short(value: float) -> float | None:
    if not math.isfinite(value):
        return None
    rounded = float(f"{value:.4g}")
    return int(rounded) if rounded.is_integer() else rounded


class _Pool:
    """Each method stores a thing unless it is there already, and gives its place."""

    def __init__(self) -> None:
        self.items: list[object] = []
        self._places: dict[Hashable, int] = {}

    def _place(self, key: Hashable, item: Callable[[], object]) -> int:
        if key not in self._places:
            self._places[key] = len(self.items)
            self.items.append(item())
        return self._places[key]

    def plain(self, item: Hashable) -> int:
        return self._place(item, lambda: item)

    def record(self, item: Any) -> int:
        return self._place((type(item).__name__, item), item._asdict)

    def array(self, values: ArrayLike) -> int:
        numbers = np.asarray(values, dtype=float).ravel()
        return self._place(numbers.tobytes(), lambda: [*map(_short, numbers.tolist())])

    def mark(self, mark: Mark) -> int:
        arrays = self.array(mark.x), self.array(mark.y)
        return self.plain((self.record(mark.look), *arrays, mark.upto, *map(_short, mark.stretch)))

    def chart(self, chart: Panel) -> int:
        if not isinstance(chart, Chart):
            return self.record(chart)
        heading = self.plain(chart.title), self.record(chart.x), self.record(chart.y)
        return self.plain((*heading, *map(self.mark, chart.marks)))
