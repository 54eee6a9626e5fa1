"""What a test without failures shows, and what test would show a given life.

Both take the lifetimes to be Weibull with a known shape, since such data cannot estimate it.
"""

import math

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from lifetimes_core.arrays import Values
from lifetimes_core.distributions.distribution import Distribution
from lifetimes_core.distributions.parameters import FRACTION, Parameter
from lifetimes_core.distributions.registry import get_model
from lifetimes_core.errors import DataError
from lifetimes_core.fitting.forecast import LEVEL
from lifetimes_core.formatting import counted
from lifetimes_core.samples.sample import SampleLike, as_sample

SHAPE = Parameter("The Weibull shape", "")
LIFE = Parameter("The life to demonstrate", "")
DURATION = Parameter("The length of the test", "")
SHARE = Parameter("The share failed", "", domain=FRACTION)
_MOST_UNITS = 10**12


@np.errstate(all="ignore")
def zero_failure_bound(
    sample: SampleLike, shape: ArrayLike = 2, level: float = 0.95
) -> Distribution:
    """The Weibull of this `shape` at the one-sided lower confidence bound on its scale.

    Its lives and chances of survival are lower bounds too, at the same `level`.

    Args:
        sample: a Sample or SciPy's CensoredData in which every unit is right-censored.
        shape: the Weibull shape to assume (Weibayes), or several.
        level: the confidence of the bound.

    >>> tested = Sample([800, 1200], event=[0, 0], count=[6, 4])
    >>> round(float(zero_failure_bound(tested, shape=2).ppf(0.1)))
    581
    """
    sample = as_sample(sample)
    shapes, level = np.asarray(SHAPE.checked(shape)), LEVEL.checked(level)
    if not sample.is_right_censored.all():
        raise DataError(
            f"This bound is for data without failures ({sample.describe()}). Give a Sample whose "
            "units are all still running: Sample(times, event=…)."
        )
    # In units of the longest time, whose power could overflow.
    longest, power = sample.lower.max(), shapes[..., None]
    entry = 0.0 if sample.entry is None else sample.entry
    exposure = ((sample.lower / longest) ** power - (entry / longest) ** power) @ sample.count
    if not np.all(exposure > 0):
        raise DataError("No unit has run for any time, so the data set no bound.")
    scale = longest * (exposure / -math.log1p(-level)) ** (1 / shapes)
    return get_model("weibull")(shape=shapes, scale=scale)


@np.errstate(all="ignore")
def demonstration_time(
    life: float,
    units: ArrayLike,
    shape: float = 2,
    share: float = 0.1,
    level: float = 0.95,
    failures: int = 0,
) -> Values:
    """How long `units` must each run, with at most `failures`, to show that no more than `share`
    fail by `life`."""
    numbers, allowed = np.asarray(units, dtype=float), _allowed(failures)
    if not np.all((numbers > allowed) & (numbers % 1 == 0)):
        raise DataError(
            f"A test that allows {counted(allowed, 'failure')} needs a whole number of units, "
            f"{allowed + 1} or more."
        )
    failing = special.betaincinv(allowed + 1, numbers - allowed, LEVEL.checked(level))
    stretch = np.log1p(-failing) / math.log1p(-SHARE.checked(share))
    return LIFE.checked(life) * stretch ** (1 / SHAPE.checked(shape))


def demonstration_units(
    life: float,
    duration: float,
    shape: float = 2,
    share: float = 0.1,
    level: float = 0.95,
    failures: int = 0,
) -> int:
    """The fewest units for which `demonstration_time` is within `duration`."""
    duration = DURATION.checked(duration) * (1 + 1e-12)

    def suffice(units: int) -> bool:
        return bool(demonstration_time(life, units, shape, share, level, failures) <= duration)

    too_few, enough = _allowed(failures), _MOST_UNITS
    if not suffice(enough):
        raise DataError("No number of units could demonstrate that life in so short a test.")
    while enough - too_few > 1:
        middle = (too_few + enough) // 2
        too_few, enough = (too_few, middle) if suffice(middle) else (middle, enough)
    return enough


def _allowed(failures: int) -> int:
    if not (failures >= 0 and failures % 1 == 0):
        raise DataError(f"The failures allowed must be a whole number, not {failures!r}.")
    return int(failures)
