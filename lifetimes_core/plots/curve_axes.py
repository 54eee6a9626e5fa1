"""Axes that frame a distribution's curves, and stay readable where a curve is infinite."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from lifetimes_core.arrays import Array, Values
from lifetimes_core.distributions.distribution import Distribution
from lifetimes_core.distributions.sliders import round_step, rounded_to

_TINY, _HUGE = 1e-150, 1e150
# A curve that is infinite at its start is framed from this far along the time axis.
_CLEAR_OF_START = 0.02


class Axis(NamedTuple):
    low: float
    high: float
    log: bool = False

    @np.errstate(all="ignore")
    def share(self, values: Values) -> Values:
        """Where values lie along the axis: 0 at its low end, 1 at its high end."""
        if self.log:
            return np.log(values / self.low) / np.log(self.high / self.low)
        return (values - self.low) / (self.high - self.low)

    def at(self, share: Values) -> Values:
        if self.log:
            return self.low * (self.high / self.low) ** share
        return self.low + (self.high - self.low) * share

    def ticks(self) -> Array:
        if self.log:
            low, high = np.round(np.log10([self.low, self.high]))
            return 10.0 ** np.arange(high, low - 0.5, -np.ceil((high - low) / 5))[::-1]
        step = round_step((self.high - self.low) / 2.4)
        first, last = np.ceil(self.low / step - 1e-9), np.floor(self.high / step + 1e-9)
        return rounded_to(np.arange(first, last + 1) * step, step)


class CurveAxes(NamedTuple):
    """The time axis, then the height of each of a Distribution's methods of that name."""

    time: Axis
    hazard: Axis
    pdf: Axis
    sf: Axis
    cdf: Axis


def _covering(low: float, high: float, log: bool) -> Axis:
    low, high = np.clip([low, high], _TINY, _HUGE)
    if log:
        first = np.floor(np.log10(low))
        last = max(np.ceil(np.log10(high)), first + 1)
        return Axis(float(f"1e{first:.0f}"), float(f"1e{last:.0f}"), True)
    # Zero is left out only where it would squeeze the curves into a sliver.
    low = low if low > 0.8 * high else 0.0
    step = round_step(max(high - low, 1e-9 * high) / 4)
    ends = np.array([np.floor(low / step), np.floor(high / step) + 1]) * step
    return Axis(*rounded_to(ends, step).tolist())


def _span(d: Distribution, log: bool) -> tuple[float, float]:
    """The times that matter: most failures, and every turn that a fair share lives to see."""
    start, first, median, most, last = d.ppf([0, 0.001, 0.5, 0.8, 0.999 if log else 0.995])
    if not log:
        last = min(last, max(start + 10 * (median - start), most))
    shape = d.hazard_shape()
    turns = shape.turning_points[shape.within_reach]
    return first, max([last, *(turns + 0.25 * (turns - first))])


@np.errstate(all="ignore")
def _height(d: Distribution, curve: str, time: Axis, span: tuple[float, float], log: bool) -> Array:
    """The values of a curve that its axis should hold."""
    (first, last), start = span, d.ppf(0)
    last = min(last, time.high)
    clear = max(first, time.low) if time.log else start + _CLEAR_OF_START * (last - start)
    bulk = np.clip(d.ppf(np.linspace(0.002, 0.98, 50)), time.low, last)
    x = np.concatenate([Axis(clear, last, time.log).at(np.linspace(0, 1, 100)), bulk])
    heights = getattr(d, curve)(x)
    usable = np.isfinite(heights) & (heights > 0)
    if time.log and not log and np.isinf(getattr(d, curve)(start)):
        clear = d.ppf(0.1)
    top = heights[usable & (x >= clear)].max(initial=0)
    if np.isfinite(getattr(d, curve)(start)):
        top *= 5
    if curve == "hazard" and not log:
        # A steep last rise must not flatten the turns before it.
        shape = d.hazard_shape()
        if shape.within_reach.any():
            turns = shape.turning_hazards[shape.within_reach]
            top = min(top, max(5 * turns.max(), 2 * d.hazard(d.median())))
    return heights[usable & (heights <= top)]


def fitted_axes(
    distributions: Sequence[Distribution], log_time: bool = False, log_height: bool = False
) -> CurveAxes:
    """Axes with round ends that frame all of these distributions."""
    spans = [_span(d, log_time) for d in distributions]
    time = _covering(np.min(spans), np.max(spans), log_time)

    def height_axis(curve: str) -> Axis:
        heights = np.concatenate(
            [
                _height(d, curve, time, span, log_height)
                for d, span in zip(distributions, spans, strict=True)
            ]
        )
        low, high = (heights.min(), heights.max()) if heights.size else (0.1, 1.0)
        return _covering(low / 1.2 if log_height else 0.0, 1.2 * high, log_height)

    share = Axis(1e-3, 1.0, True) if log_height else Axis(0.0, 1.0)
    return CurveAxes(time, height_axis("hazard"), height_axis("pdf"), share, share)


def is_framed(d: Distribution, axes: CurveAxes) -> bool:
    """Whether the axes show enough of this distribution to be worth keeping."""
    times = d.ppf([0.05, 0.25, 0.5, 0.75, 0.95])
    places = np.clip(axes.time.share(times), -1, 2)
    heights = axes.hazard.share(d.hazard(times))
    wide_enough = 0 <= places[2] < 1 and places[-1] - places[0] > 0.06
    return bool(wide_enough and ((heights > 0.03) & (heights < 1)).any())
