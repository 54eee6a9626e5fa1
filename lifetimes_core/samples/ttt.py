"""The scaled total time on test (TTT) curve, whose bend shows the shape of the hazard."""

from dataclasses import dataclass

import numpy as np
from scipy.integrate import cumulative_trapezoid

from lifetimes_core.arrays import Array
from lifetimes_core.distributions.distribution import Distribution
from lifetimes_core.errors import DataError
from lifetimes_core.formatting import format_percent
from lifetimes_core.notes import Note
from lifetimes_core.samples.risk_table import need_failures, risk_table
from lifetimes_core.samples.sample import Sample
from lifetimes_core.samples.survival import kaplan_meier

_NAME = "The TTT plot"


@dataclass(frozen=True, eq=False)
class TTTCurve:
    """From (0, 0) to (1, 1), covering the ages from `given_age` to the last failure, `last_age`.

    `reach` is the share of the population that has failed by then. Where it is below 1, `share`
    counts only those, so that a constant hazard still gives the diagonal.
    """

    share: Array
    ttt: Array
    reach: float
    given_age: float
    last_age: float
    notes: tuple[str, ...]

    def of_model(self, distribution: Distribution) -> tuple[Array, Array]:
        """A model's shares and TTT, to set beside the sample's.

        They cover the model's whole life if the sample does and the model has a mean. Otherwise
        they cover the same ages as the sample, scaled in the same way.
        """
        if self.reach == 1 and self.given_age == 0 and np.isfinite(distribution.mean()):
            return model_ttt(distribution)
        start, end = distribution.sf([self.given_age, self.last_age])
        if not start > end:
            raise DataError("The model puts no failures among the ages that the data cover.")
        levels = start + (end - start) * _shares(400)
        ages = np.clip(distribution.isf(levels.clip(0, 1)), self.given_age, self.last_age)
        ages = np.union1d(ages, np.linspace(self.given_age, self.last_age, 400))
        survival = distribution.sf(ages)
        area = cumulative_trapezoid(survival, ages, initial=0)
        return (start - survival) / (start - end), area / area[-1]


def scaled_ttt(sample: Sample) -> TTTCurve:
    """The area under the Kaplan-Meier curve up to each failure, against the share failed.

    For a complete sample this is (x₁ + … + xᵢ + (n − i)xᵢ) / Σx against i/n.
    """
    table = risk_table(sample, _NAME)
    need_failures(sample, _NAME, 2)
    curve, steps = kaplan_meier(sample), table.failures > 0
    before = np.append(1.0, curve.survival[:-1])
    area = np.cumsum(before * np.diff(curve.time, prepend=curve.given_age))
    # Tied failures make a level stretch, from the first of them to the last.
    share = np.column_stack([1 - before * (1 - 1 / table.at_risk[steps]), curve.cdf])
    drawn = np.column_stack([table.failures[steps] > 1, np.ones(len(area), dtype=bool)])
    reach, notes = float(curve.cdf[-1]), curve.notes
    if reach < 1:
        notes += (
            Note(
                lambda t: (
                    f"The data follow the first {format_percent(reach)} of the population to "
                    f"{t.either('failure', 'the event')}. The plot covers that part of life and "
                    "says nothing of the rest."
                ),
                "short_follow_up",
                "warning",
            ),
        )
    return TTTCurve(
        share=np.append(0.0, share[drawn] / reach),
        ttt=np.append(0.0, np.repeat(area, drawn.sum(axis=1)) / area[-1]),
        reach=reach,
        given_age=curve.given_age,
        last_age=float(curve.time[-1]),
        notes=notes,
    )


def model_ttt(distribution: Distribution, points: int = 81) -> tuple[Array, Array]:
    """Shares from 0 to 1, and the model's scaled TTT at each."""
    shares = _shares(points)
    return shares, distribution.scaled_ttt(shares)


def _shares(points: int) -> Array:
    """Closer at both ends, where the curves bend most."""
    return (1 - np.cos(np.linspace(0, np.pi, points))) / 2
