"""Running the engine's solver on a likelihood that brings its own derivatives."""

from typing import Protocol

import numpy as np

from lifetimes_core.arrays import Array, Progress
from lifetimes_core.engine.solver import MOST_STEPS, Minimum, minimize

_USUAL_STEPS = 8


class Differentiable(Protocol):
    def objective(self, point: Array, _: Array) -> Array: ...

    def derivatives(self, point: Array, _: Array) -> tuple[Array, Array, Array]: ...


class Descents:
    """Call it for the lowest minimum from some starts. It reports each step as progress."""

    def __init__(self, progress: Progress | None = None) -> None:
        self.progress, self.steps = progress, 0

    def __call__(
        self, target: Differentiable, starts: Array, bound: Array, most_steps: int = MOST_STEPS
    ) -> Minimum:
        def differentiate(point: Array, rows: Array) -> tuple[Array, Array, Array]:
            if self.progress:
                self.progress(self.steps, max(_USUAL_STEPS, self.steps + 2))
            self.steps += 1
            return target.derivatives(point, rows)

        owner = np.zeros(len(starts), dtype=int)
        found = minimize(
            target.objective,
            starts,
            bound,
            owner,
            most_steps=most_steps,
            differentiate=differentiate,
        )
        # Between equals, a proper optimum is the better account than a point on a ridge.
        best = (found.value - 1e-6 * found.settled).argmin()
        return Minimum(*(array[best : best + 1] for array in found))

    def finish(self) -> None:
        if self.progress:
            self.progress(self.steps, self.steps)
