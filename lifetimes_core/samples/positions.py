"""Where the failures go on a P-P plot, a Q-Q plot or probability paper."""

from dataclasses import dataclass

import numpy as np

from lifetimes_core.arrays import Array
from lifetimes_core.distributions.distribution import Distribution
from lifetimes_core.errors import DataError
from lifetimes_core.notes import Note
from lifetimes_core.samples.risk_table import need_failures
from lifetimes_core.samples.sample import Sample
from lifetimes_core.samples.survival import estimate_survival


@dataclass(frozen=True, eq=False)
class PlottingPositions:
    """The share failed by each distinct failure time, strictly between 0 and 1.

    The shares are among units that reach `given_age`, and the two methods treat a model alike.
    """

    time: Array
    probability: Array
    method: str
    given_age: float
    notes: tuple[str, ...]

    def model_probabilities(self, distribution: Distribution) -> Array:
        """What a P-P plot sets against `probability`."""
        return -np.expm1(distribution.logsf(self.time) - distribution.logsf(self.given_age))

    def model_quantiles(self, distribution: Distribution) -> Array:
        """What a Q-Q plot sets against `time`."""
        return distribution.isf((1 - self.probability) * distribution.sf(self.given_age))


def plotting_positions(sample: Sample) -> PlottingPositions:
    """The middle of each step of the estimated CDF, which is (i − ½)/n for a complete sample.

    For a drop within an interval it is the CDF at the interval's end, the one place it is known.
    """
    need_failures(sample, "A probability plot")
    curve = estimate_survival(sample)
    probability = curve.cdf - np.where(curve.start == curve.time, curve.drops / 2, 0)
    inside = probability < 1
    if not inside.any():
        raise DataError(
            Note(
                lambda t: (
                    f"A probability plot needs {t.either('an age', 'a time')} by which some "
                    f"{t.units} had {t.failed} and others had not, and these intervals show none."
                ),
                "no_positions",
                "warning",
            )
        )
    return PlottingPositions(
        curve.time[inside], probability[inside], curve.method, curve.given_age, curve.notes
    )
