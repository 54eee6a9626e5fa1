"""A distribution whose hazard is a smooth curve through heights that someone chose."""

from itertools import pairwise

import numpy as np
from numpy.typing import ArrayLike
from scipy.interpolate import PchipInterpolator

from lifetimes_core.arrays import Values
from lifetimes_core.distributions.distribution import Distribution
from lifetimes_core.distributions.law import Law, Params, numerical_quantile
from lifetimes_core.distributions.logs import Logs, Time, from_cumhazard, from_tails
from lifetimes_core.distributions.model import Model
from lifetimes_core.distributions.parameters import Parameter, scale_parameter
from lifetimes_core.errors import DataError

_HEIGHT, _LAST_AGE = Parameter("A hazard's height", ""), Parameter("The last age", "")


def drawn_distribution(heights: ArrayLike, last_age: float = 10) -> Distribution:
    """The lifetimes whose hazard is a smooth curve through given heights.

    The curve is a monotone cubic (PCHIP), so it turns only where the heights do and never dips
    below zero. The model's one parameter, `scale`, stretches time, and is 1 here.

    Args:
        heights: the hazard at even steps from age 0 to `last_age`.
        last_age: after it, the hazard stays at its last height.

    >>> lc.drawn_distribution([0.6, 0.1, 0.1, 0.7], last_age=9).hazard_shape().name
    'bathtub'
    """
    values, end = _HEIGHT.checked(heights), _LAST_AGE.checked(last_age)
    if np.ndim(values) != 1 or len(values) < 2 or np.ndim(end):
        raise DataError("A drawn hazard needs a list of two heights or more, and one last age.")
    ages = np.linspace(0, end, len(values))
    curve = PchipInterpolator(ages, values)
    area = curve.antiderivative()

    def logs(time: Time, p: Params) -> Logs:
        log_age = time.log - np.log(p["scale"])
        age = np.exp(log_age)
        within, drawn_share = np.clip(age, 1e-100 * end, end), np.minimum(end / age, 1)
        # As age times the mean hazard so far, which keeps its digits where the age underflows.
        mean = drawn_share * area(within) / within + (1 - drawn_share) * values[-1]
        return from_cumhazard(
            lambda: log_age + np.log(mean), lambda: np.log(curve(within) / p["scale"])
        )

    law = Law(
        logs,
        numerical_quantile(logs, lambda p: np.log(p["scale"] / values.mean())),
        parts=tuple(_stretch(*ends) for ends in pairwise(ages)),
    )
    model = Model(
        "drawn",
        "Drawn hazard",
        (scale_parameter(),),
        law.anchored_by_scale("scale", 1),
        (r"h(x) = \frac{1}{<scale>}\,h_{\text{drawn}}\!\left(\frac{x}{<scale>}\right)",),
    )
    return model(scale=1)


def _stretch(start: float, end: float) -> Law:
    """Even over the ages between two heights, so that grids break where the cubics join."""

    def logs(time: Time, p: Params) -> Logs:
        share = (time.x / p["scale"] - start) / (end - start)
        return from_tails(
            lambda: (np.log(share.clip(0, 1)), np.log1p(-share.clip(0, 1))),
            lambda: np.log((abs(share - 0.5) <= 0.5) / ((end - start) * p["scale"])),
        )

    def log_quantile(level: Logs, p: Params) -> Values:
        return np.log(p["scale"] * (start + (end - start) * np.exp(level.cdf)))

    return Law(logs, log_quantile)
