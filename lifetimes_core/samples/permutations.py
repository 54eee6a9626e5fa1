"""Ways of dealing units out to groups of given sizes, for a permutation test."""

from collections.abc import Iterator
from itertools import combinations, islice

import numpy as np
from scipy import special

from lifetimes_core.arrays import Array


def count_dealings(units: int, sizes: list[int]) -> float:
    """The logarithm of their number. One more group takes the units that are left."""
    parts = np.array([*sizes, units - sum(sizes)])
    return float(special.gammaln(units + 1) - special.gammaln(parts + 1).sum())


def dealings(units: int, sizes: list[int], batch: int, draws: int | None) -> Iterator[Array]:
    """Batches of (dealing, the units of each group in turn): random `draws`, or else every one."""
    rng = np.random.default_rng(0)
    picks = (
        _every(tuple(range(units)), sizes)
        if draws is None
        else (rng.choice(units, sum(sizes), replace=False) for _ in range(draws))
    )
    while some := list(islice(picks, batch)):
        yield np.array(some)


def _every(units: tuple[int, ...], sizes: list[int]) -> Iterator[tuple[int, ...]]:
    for chosen in combinations(units, sizes[0]):
        if len(sizes) == 1:
            yield chosen
        else:
            left = tuple(unit for unit in units if unit not in chosen)
            yield from (chosen + rest for rest in _every(left, sizes[1:]))
