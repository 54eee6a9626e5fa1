"""Array types and helpers that the whole core shares."""

from collections.abc import Callable
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Array: TypeAlias = NDArray[Any]
# A number or an array of them. Formulas broadcast, so they do not care which.
Values: TypeAlias = Any
Seed: TypeAlias = int | np.random.Generator | np.random.SeedSequence | None
# Called with the work done so far and the total.
Progress: TypeAlias = Callable[[int, int], object]


def read_only(values: Array) -> Array:
    values.flags.writeable = False
    return values
