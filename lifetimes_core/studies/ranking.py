"""The papers' partial and overall ranks, and how far chance alone could move them.

Every method sees the same samples, so their errors rise and fall together. The noise keeps that
pairing: it reweights whole replications at random (a multiplier bootstrap) and ranks again.
"""

from collections.abc import Sequence
from typing import Literal, NamedTuple

import numpy as np

from lifetimes_core.arrays import Array
from lifetimes_core.studies.accuracy import CellResult

Basis = Literal["mean", "median"]
_RERUNS = 400
_MOST_BATCHES = 200
# A method that catches the leader in this share of reruns is not told apart from it.
_CATCHES_UP = 0.025


class Ranking(NamedTuple):
    """Each has the method as its last axis. Ties share the average of their ranks."""

    rank_sum: Array
    rank: Array
    within_noise: Array

    @classmethod
    def of(cls, sums: Array) -> "Ranking":
        """From sums (rerun, ..., method), whose first rerun is the study as it was."""
        leader = sums[:1].argmin(axis=-1)[..., None]
        level = sums <= np.take_along_axis(sums, leader, axis=-1)
        close = level[0] | (level[1:].mean(axis=0) >= _CATCHES_UP)
        return cls(sums[0], _ranks(sums[0]), close)


def _ranks(values: Array) -> Array:
    """Along the last axis, ties sharing their mean. Importing SciPy's would slow every start."""
    own, others = values[..., :, None], values[..., None, :]
    return ((own > others).sum(axis=-1) + (own >= others).sum(axis=-1) + 1) / 2


@np.errstate(all="ignore")
def measure_ranks(result: CellResult, measure: str) -> Array:
    """Ranks (rerun, parameter, method) by "mae", "mse" or "median_squared_error"."""
    errors = result.distances if measure == "mae" else result.distances**2
    average = result.median_of if measure == "median_squared_error" else result.mean_of
    score, influence = average(errors)
    count = influence.shape[1]
    batches = np.add.reduceat(influence, np.arange(0, count, -(-count // _MOST_BATCHES)), axis=1)
    # Seeded by the cell: its measures share their reruns, and cells do not.
    rng = np.random.default_rng([abs(hash(result.cell))])
    weights = rng.standard_normal((1 + _RERUNS, batches.shape[1]))
    # Student's t, since the noise is itself estimated, perhaps from a handful of replications.
    weights /= np.sqrt(rng.chisquare(count - 1, (1 + _RERUNS, 1)) / (count - 1))
    weights[0] = 0
    # On the log scale one wild estimate cannot make its method look better than perfect.
    relative = np.nan_to_num(batches / score[:, None], posinf=1, neginf=-1)
    logs = np.log(score)[:, None] + weights @ relative
    # Rounded, so that methods that are the same but for the solver's last digits tie.
    logs = np.where(np.isnan(logs), np.inf, logs.round(5))
    return _ranks(logs.transpose(1, 2, 0))


def rank_sums(result: CellResult, basis: Basis) -> Array:
    """(rerun, method), over the parameters and the measures."""
    if basis == "median":
        return measure_ranks(result, "median_squared_error").sum(axis=1)
    # The papers rank the mean relative error too, whose order is that of the mean absolute error.
    return (2 * measure_ranks(result, "mae") + measure_ranks(result, "mse")).sum(axis=1)


def rank_study(results: Sequence[CellResult], basis: Basis) -> tuple[Ranking, Ranking]:
    """Partial ranks (cell, method), and overall ranks (method) from their sum."""
    sums = np.stack([rank_sums(result, basis) for result in results], axis=1)
    return Ranking.of(sums), Ranking.of(_ranks(sums).sum(axis=1))
