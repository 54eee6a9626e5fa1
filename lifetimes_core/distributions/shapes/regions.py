"""Which hazard shape each pair of values of two parameters gives."""

from dataclasses import dataclass

import numpy as np
from scipy import ndimage

from lifetimes_core.arrays import Array
from lifetimes_core.distributions.distribution import Distribution
from lifetimes_core.distributions.model import Model
from lifetimes_core.distributions.shapes.atlas import in_usual_order
from lifetimes_core.distributions.sliders import Slider
from lifetimes_core.errors import DataError

CELLS = 60


@dataclass(frozen=True, eq=False)
class ShapeMap:
    """`patterns` and `plain` have a row for each y and a column for each x."""

    x: Array
    y: Array
    patterns: Array
    # False where a turn is too slight or too far out to show on a plot.
    plain: Array

    @property
    def found(self) -> list[str]:
        return in_usual_order(pattern for pattern in np.unique(self.patterns).tolist() if pattern)

    def heart(
        self, pattern: str, avoiding: tuple[float, float] | None = None
    ) -> tuple[int, int, float]:
        """The row and column deepest inside a pattern's region, and that depth in cells.

        The point (x, y) to be avoided counts as outside it.
        """
        inside = self.patterns == pattern
        if avoiding and inside.sum() > 1:
            x, y = avoiding
            inside[np.abs(self.y - y).argmin(), np.abs(self.x - x).argmin()] = False
        depth = ndimage.distance_transform_edt(np.pad(inside, 1))[1:-1, 1:-1]
        deepest = np.argwhere(depth == depth.max())
        row, column = deepest[len(deepest) // 2]
        return int(row), int(column), float(depth.max())


def telling_pair(model: Model) -> tuple[str, str]:
    """Two parameters to map: those that change the shape come before scales and rates."""
    if len(model.parameters) < 2:
        raise DataError(f"A map needs two parameters, and {model.title} has one.")
    anchor = model.law.anchor.parameter if model.law.anchor else None
    first, second, *_ = sorted(
        model.parameters, key=lambda p: (p.time_power != 0, p.name == anchor)
    )
    return first.name, second.name


def shaping_parameters(model: Model) -> list[str]:
    """All but a lone scale or rate, which stretches the hazard without changing its shape."""
    timed = [p.name for p in model.parameters if p.time_power]
    lone = timed if model.unit_free and len(timed) == 1 else []
    return [name for name in model.parameter_names if name not in lone]


def shape_map(d: Distribution, x: Slider, y: Slider, cells: int = CELLS) -> ShapeMap:
    """The other parameters keep their values in `d`."""
    if x.parameter.name == y.parameter.name:
        raise DataError("A map needs two different parameters.")
    across, up = x.stops(cells), y.stops(cells)
    grid = {x.parameter.name: across, y.parameter.name: up[:, None]}
    shape = d.model(**{**d.params, **grid}).hazard_shape()
    plain = (shape.visible_pattern == shape.pattern) & ~shape.changes_out_of_range.any(axis=-1)
    return ShapeMap(across, up, shape.pattern, plain)
