"""Prediction intervals for a count whose own expected value is uncertain."""

import numpy as np
from scipy import special

from lifetimes_core.arrays import Array

# The uncertain expected value is represented at these normal scores, which reach into both tails.
SCORES = np.linspace(-4, 4, 161)
_SHARES = np.exp(-(SCORES**2) / 2) / np.exp(-(SCORES**2) / 2).sum()


@np.errstate(all="ignore")
def count_limits(expected: Array, means: Array, trials: Array, level: float) -> Array:
    """The lower and upper ends for each `expected` count, whole numbers that have it between them.

    `means` and `trials` are (score, count): at each of `SCORES` the count is binomial.
    """
    chance = np.clip(means / trials, 0, 1)
    tails = np.array([[(1 - level) / 2], [(1 + level) / 2]])
    largest = np.minimum(means + 10 * np.sqrt(means) + 10, trials).max(axis=0)
    below, above = np.full((2, len(expected)), -1.0), np.tile(np.ceil(largest), (2, 1))
    for _ in range(int(np.log2(above.max() + 1)) + 1):
        middle = np.ceil((below + above) / 2)
        k = middle[:, None]
        cdf = np.where(k < trials, 1 - special.betainc(k + 1, trials - k, chance), 1.0)
        enough = _SHARES @ cdf >= tails
        below, above = np.where(enough, below, middle), np.where(enough, middle, above)
    above += 0.0  # Rounding up from below zero gives −0.
    return np.array([np.minimum(above[0], expected // 1), np.maximum(above[1], np.ceil(expected))])
