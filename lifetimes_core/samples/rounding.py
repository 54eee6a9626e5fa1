"""Times that were rounded to a grid, and the intervals that they stand for."""

from dataclasses import dataclass

import numpy as np

from lifetimes_core.arrays import Array
from lifetimes_core.errors import DataError, unknown_name
from lifetimes_core.formatting import format_number

DIRECTIONS = {
    "nearest": "to the nearest step: 3 means 2.5 to 3.5",
    "up": "up: 3 means during the third step, from 2 to 3",
    "down": "down: 3 means three whole steps, from 3 to 4",
}
# How many steps past the recorded time the interval ends.
_REACH = {"nearest": 0.5, "up": 0.0, "down": 1.0}
_MOST_DECIMALS, _MOST_STEPS_APART = 9, 60


@dataclass(frozen=True)
class Rounding:
    direction: str
    step: float

    def __post_init__(self) -> None:
        if self.direction not in DIRECTIONS:
            raise unknown_name("way of rounding", self.direction, DIRECTIONS)
        if not 0 < self.step < np.inf:
            raise DataError(f"The step of rounding must be a positive number, not {self.step:g}.")

    def __str__(self) -> str:
        how = "to the nearest" if self.direction == "nearest" else f"{self.direction} to steps of"
        return f"rounded {how} {format_number(self.step)}"

    def recorded(self, times: Array) -> Array:
        """What exact times would have been written down as."""
        return np.ceil(times / self.step - _REACH[self.direction]) * self.step

    def interval(self, recorded: Array) -> tuple[Array, Array]:
        """The ends of the interval that each recorded time stands for."""
        steps = recorded / self.step
        # On whole steps, one interval ends at the very number at which the next begins.
        steps = np.where(np.isclose(steps, steps.round(), rtol=1e-12), steps.round(), steps)
        end = steps + _REACH[self.direction]
        end = np.where(end > 0, end, 1)  # Nothing rounds up to zero: that is the first step.
        return self._times(np.maximum(end - 1, 0)), self._times(end)

    def _times(self, steps: Array) -> Array:
        """Three steps of 0.1 are 0.3, which ties with a unit last seen at 0.3."""
        per_unit = round(1 / self.step)
        return steps / per_unit if per_unit and 1 / per_unit == self.step else steps * self.step


def grid_step(times: Array) -> float | None:
    """The largest step of which every time is a whole multiple, if there is one."""
    values = np.unique(times[times > 0])
    if not len(values):
        return None

    def whole(multiples: Array) -> bool:
        near = np.abs(multiples - multiples.round()) < 1e-6
        return bool(multiples[0] > 0.5 and multiples[-1] < 1e9 and near.all())

    for scale in 10.0 ** np.arange(_MOST_DECIMALS):
        if whole(values * scale):
            return float(np.gcd.reduce((values * scale).round().astype(np.int64)) / scale)
    gap = np.diff(values, prepend=0).min()  # Months given in years, say.
    steps = (float(gap / parts) for parts in range(1, _MOST_STEPS_APART))
    return next((step for step in steps if whole(values / step)), None)
