"""Axes that frame a distribution's curves, and stay readable where a curve is infinite."""

from collections.abc import Callable, Sequence
from functools import lru_cache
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
    cumhazard: Axis = Axis(0.0, 6.0)


def covering(low: float, high: float, log: bool) -> Axis:
    """An axis with round ends that holds both values."""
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


@lru_cache(maxsize=64)
def turns_of(d: Distribution) -> tuple[Array, Array]:
    """The times and heights of the hazard's turns that a fair share lives to see."""
    shape = d.hazard_shape()
    return shape.turning_points[shape.within_reach], shape.turning_hazards[shape.within_reach]


def holds_turns(d: Distribution, axes: CurveAxes) -> bool:
    times, heights = turns_of(d)
    places = np.append(axes.time.share(times), axes.hazard.share(heights))
    return bool(((places >= 0) & (places <= 1)).all())


def _span(d: Distribution, log: bool) -> tuple[float, float]:
    """The times that matter: most failures, and every turn that a fair share lives to see."""
    start, first, median, most, last = d.failure_ppf([0, 0.001, 0.5, 0.8, 0.999 if log else 0.995])
    if not log:
        last = min(last, max(start + 10 * (median - start), most))
    turns, _ = turns_of(d)
    return first, max([last, *(turns + 0.25 * (turns - first))])


@np.errstate(all="ignore")
def _height(d: Distribution, curve: str, time: Axis, span: tuple[float, float], log: bool) -> Array:
    """The values of a curve that its axis should hold."""
    (first, last), start = span, d.failure_ppf(0)
    last = min(last, time.high)
    clear = max(first, time.low) if time.log else start + _CLEAR_OF_START * (last - start)
    bulk = np.clip(d.failure_ppf(np.linspace(0.002, 0.98, 50)), time.low, last)
    x = np.concatenate([Axis(clear, last, time.log).at(np.linspace(0, 1, 100)), bulk])
    heights = getattr(d, curve)(x)
    usable = np.isfinite(heights) & (heights > 0)
    if time.log and not log and np.isinf(getattr(d, curve)(start)):
        clear = d.failure_ppf(0.1)
    top = heights[usable & (x >= clear)].max(initial=0)
    if np.isfinite(getattr(d, curve)(start)):
        top *= 5
    turns = turns_of(d)[1] if curve == "hazard" else np.empty(0)
    if turns.size and not log:
        # A steep last rise must not flatten the turns before it.
        top = min(top, max(5 * turns.max(), 2 * d.hazard(d.failure_ppf(0.5))))
    return np.append(heights[usable & (heights <= top)], turns)


def fitted_axes(
    distributions: Sequence[Distribution], log_time: bool = False, log_height: bool = False
) -> CurveAxes:
    """Axes with round ends that frame all of these distributions."""
    spans = [_span(d, log_time) for d in distributions]
    time = covering(np.min(spans), np.max(spans), log_time)

    def height_axis(curve: str) -> Axis:
        heights = np.concatenate(
            [
                _height(d, curve, time, span, log_height)
                for d, span in zip(distributions, spans, strict=True)
            ]
        )
        return _holding(heights, log_height, 1.2)

    return _with_heights(time, height_axis, log_height)


@np.errstate(all="ignore")
def axes_over(batch: Distribution, time: Axis, log_height: bool = False) -> CurveAxes:
    """Axes that cut off nothing along `time` but the spike of a curve that starts at infinity.

    `batch` is one distribution, or a column of them.
    """
    start = np.maximum(batch.ppf(0), time.low)
    along = time._replace(low=start).at(np.linspace(1e-3, 1, 200))
    bulk = np.clip(batch.failure_ppf(np.linspace(0.01, 0.99, 50)), start, time.high)
    x = np.hstack([np.broadcast_to(along, (*bulk.shape[:-1], 200)), bulk])
    clear = time.share(x) >= time.share(start) + _CLEAR_OF_START

    def height_axis(curve: str) -> Axis:
        heights, at_start = getattr(batch, curve)(x), getattr(batch, curve)(start)
        kept = np.isfinite(heights) & (heights > 0) & (clear | np.isfinite(at_start))
        if log_height:
            # Four powers of ten under each curve's top are enough to see it.
            kept &= heights > 1e-4 * np.where(kept, heights, 0).max(axis=-1, keepdims=True)
        return _holding(heights[kept], log_height, 1.03)

    return _with_heights(time, height_axis, log_height)


@np.errstate(all="ignore")
def close_up_axes(d: Distribution, log_time: bool = False) -> CurveAxes:
    """Axes about the hazard's turns. Its own axis leaves out zero, which magnifies slight ones."""
    (turns, levels), usual, start = turns_of(d), fitted_axes([d], log_time), d.ppf(0)
    if not turns.size:
        return usual
    last = min(start + 3 * (turns[-1] - start), 0.999 * usual.time.high)
    time = covering(turns[0] / 5, last, True) if log_time else covering(0, last, False)
    first = time._replace(low=max(start, time.low)).at(0.005)
    ends = d.hazard(np.array([first, time.high]))
    # A steep first or last leg runs off the chart, and leaves the room to the slightest.
    reach = max(np.ptp(levels), np.abs(ends - levels[[0, -1]]).min())
    shown = np.append(levels, np.clip(ends, levels.min() - reach, levels.max() + reach))
    step = round_step(np.ptp(shown) / 5)
    steps = np.array(
        [max(np.floor(shown.min() / step - 0.3), 0), np.ceil(shown.max() / step + 0.3)]
    )
    return axes_over(d, time)._replace(hazard=Axis(*rounded_to(steps * step, step).tolist()))


def _holding(heights: Array, log: bool, headroom: float) -> Axis:
    low, high = (heights.min(), heights.max()) if heights.size else (0.1, 1.0)
    return covering(low / headroom if log else 0.0, headroom * high, log)


def _with_heights(time: Axis, height_axis: Callable[[str], Axis], log: bool) -> CurveAxes:
    share = Axis(1e-3, 1.0, True) if log else Axis(0.0, 1.0)
    hazard, pdf, cumhazard = map(height_axis, ("hazard", "pdf", "cumhazard"))
    return CurveAxes(time, hazard, pdf, share, share, cumhazard)


def is_framed(d: Distribution, axes: CurveAxes) -> bool:
    """Whether the axes show enough of this distribution to be worth keeping."""
    times = d.failure_ppf([0.05, 0.25, 0.5, 0.75, 0.95])
    places = np.clip(axes.time.share(times), -1, 2)
    heights = axes.hazard.share(d.hazard(times))
    wide_enough = 0 <= places[2] < 1 and places[-1] - places[0] > 0.06
    return bool(wide_enough and ((heights > 0.03) & (heights < 1)).any())
