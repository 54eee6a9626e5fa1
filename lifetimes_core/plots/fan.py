"""A fan: five curves that show what one parameter does, on axes that hold them all."""

from collections.abc import Iterator, Sequence
from itertools import combinations
from typing import NamedTuple

import numpy as np

from lifetimes_core.arrays import Array
from lifetimes_core.distributions.distribution import Distribution
from lifetimes_core.distributions.sliders import Slider, round_step, rounded_to
from lifetimes_core.plots.curve_axes import Axis, CurveAxes, axes_over, covering, fitted_axes

# The distances between values to try, as shares of the slider. The first is a factor of 1.5.
_STEPS = (0.08, 0.15, 0.04, 0.02)
# Steps from the centre, in order of preference. From 1 the first five give 1, ½, 1½, 2 and 3.
_FROM_LANDMARK = np.array([0, -2, 1, 2, 3, -1, 4, -3, -4])
_FROM_VALUE = np.array([0, -1, 1, -2, 2, -3, 3, -4, 4])
_EVEN = np.linspace(0, 1, 5)
_ROUND_FACTORS = np.array([1, 1.5, 2, 3, 5, 7, 10])
# Curves this far apart, as a share of the chart's height, are easily told apart.
_APART = 0.07


class Fan(NamedTuple):
    # Four distributions, which the present one makes five.
    others: tuple[Distribution, ...]
    axes: CurveAxes


def landmark(slider: Slider) -> float | None:
    """The value at which a model tends to change its shape, or become a simpler one."""
    value = 1.0 if slider.parameter.log_slider else 0.0
    return value if not slider.parameter.time_power and slider.holds(value) else None


def fan_of(d: Distribution, slider: Slider, log_time: bool, log_height: bool) -> Fan:
    """The first choice of values and time axis that keeps the hazards apart, or else the best."""
    name, tried = slider.parameter.name, []
    for values in _ladders(slider, d.params[name]):
        others = tuple(d.model(**{**d.params, name: value}) for value in values)
        batch = d.model(**{**d.params, name: np.append(d.params[name], values)[:, None]})
        times = [fitted_axes([d, *others], True).time] if log_time else _time_axes(batch)
        for time in times:
            axes = axes_over(batch, time, log_height)
            tried.append((separation(batch, axes), Fan(others, axes)))
            if tried[-1][0] >= _APART:
                return tried[-1][1]
    return max(tried, key=lambda pair: pair[0])[1]


@np.errstate(all="ignore")
def separation(batch: Distribution, axes: CurveAxes) -> float:
    """How far apart the closest two hazards are, where they differ most over a fifth of a chart."""
    heights = axes.hazard.share(batch.hazard(axes.time.at(np.linspace(0.02, 1, 50))))
    lines = np.clip(np.nan_to_num(heights), 0, 1)
    gaps = np.abs([one - other for one, other in combinations(lines, 2)])
    return float(np.sort(gaps)[:, -10:].mean(axis=1).min())


def _time_axes(batch: Distribution) -> Sequence[Axis]:
    """From the longest. Each passes the present curve's median, and that of the middle one."""
    medians, most, nearly_all = batch.failure_ppf([0.5, 0.8, 0.98]).T
    least = max(medians[0], np.median(medians))
    ends = [min(np.median(nearly_all), 10 * least), nearly_all.min(), most.min(), least]
    return list(dict.fromkeys(covering(0, max(end, least), False) for end in ends))


def round_values(slider: Slider, value: float) -> list[float]:
    """This value and four round ones about it, in order."""
    return sorted({value, *next(_ladders(slider, value)).tolist()})


def _ladders(slider: Slider, value: float) -> Iterator[Array]:
    """Sets of four round values besides `value`, with the landmark among the five."""
    mark = landmark(slider)
    centre = slider.share(value if mark is None else mark)
    away = slider.share(value) - centre
    sign = -1 if away < 0 else 1
    rungs = _FROM_VALUE if mark is None else _FROM_LANDMARK * sign
    for step in dict.fromkeys(max(step, abs(away) / 3) for step in _STEPS):
        # Two long steps back from the landmark would give a curve that dwarfs the rest.
        shares = centre + step * (rungs if step in _STEPS else rungs[rungs != -2 * sign])
        shares = shares[(shares > -1e-9) & (shares < 1 + 1e-9)][:5]
        if len(shares) < 5:
            shares = np.append(centre, np.delete(_EVEN, np.abs(_EVEN - centre).argmin()))
        values = _rounded(slider, shares, step)
        values[0] = value if mark is None else mark
        distances = np.abs(shares - slider.share(value))
        if values[0] != value:
            distances[0] = np.inf
        yield np.sort(np.delete(values, distances.argmin()))


def _rounded(slider: Slider, shares: Array, step: float) -> Array:
    values = slider.at(shares)
    gaps = slider.at(shares + step / 2) - slider.at(shares - step / 2)
    if slider.parameter.log_slider and (gaps > 0.35 * values).all():
        powers = 10.0 ** np.floor(np.log10(values))
        nearest = np.abs(np.log(values / powers / _ROUND_FACTORS[:, None])).argmin(axis=0)
        values, gaps = _ROUND_FACTORS[nearest] * powers, powers / 3
    return np.clip(rounded_to(values, round_step(gaps / 2.5)), slider.low, slider.high)
