"""Running the engine's solver on a likelihood that brings its own derivatives."""

from typing import Protocol

import numpy as np

from lifetimes_core.arrays import Array, Progress
from lifetimes_core.engine.solver import MOST_STEPS, Minimum, minimize

_USUAL_STEPS = 8


class Differentiable(Protocol):
    def objective(self, point: Array, _: Array) -> Array: ...

    def derivatives(self, point: Array, _: Array) -> tuple[Array, Array, Array]: ...


@np.errstate(all="ignore")
def _leap(target: Differentiable, point: Array, bound: Array) -> Array:
    """Newton's whole steps, while they gain. The solver's own are too short for a long valley."""
    for _ in range(3 * _USUAL_STEPS):
        value, gradient, hessian = target.derivatives(point, point)
        step = np.linalg.lstsq(hessian[0], gradient[0])[0]
        trials = (np.clip(point - step / 2**halved, -bound, bound) for halved in range(12))
        gains = (t for t in trials if target.objective(t[None], t).item() < value[0] - 1e-11)
        if (better := next(gains, None)) is None:
            break
        point = better
    return point[0]


class Descents:
    """Call it for the lowest minimum from some starts. It reports each step as progress."""

    def __init__(self, progress: Progress | None = None, far: bool = False) -> None:
        """`far` says that the optimum may be, as with nearly collinear columns."""
        self.progress, self.steps, self.far = progress, 0, far

    def __call__(
        self, target: Differentiable, starts: Array, bound: Array, most_steps: int = MOST_STEPS
    ) -> Minimum:
        def differentiate(point: Array, rows: Array) -> tuple[Array, Array, Array]:
            if self.progress:
                self.progress(self.steps, max(_USUAL_STEPS, self.steps + 2))
            self.steps += 1
            return target.derivatives(point, rows)

        owner = np.zeros(len(starts), dtype=int)
        if self.far:
            starts = np.array([_leap(target, start[None], bound) for start in starts])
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
