"""Everything that the Explore page shows, as one immutable value that fits in a link."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from lifetimes_core.caching import cached_property
from lifetimes_core.distributions.distribution import Distribution
from lifetimes_core.distributions.model import Model
from lifetimes_core.distributions.registry import get_model
from lifetimes_core.distributions.shapes.classifier import shape_name
from lifetimes_core.distributions.shapes.regions import telling_pair
from lifetimes_core.distributions.sliders import Slider, round_step, rounded_to
from lifetimes_core.errors import DataError, unknown_name
from lifetimes_core.plots.curve_axes import (
    CurveAxes,
    close_up_axes,
    fitted_axes,
    holds_turns,
    is_framed,
)
from lifetimes_core.plots.curves import CURVES
from lifetimes_core.plots.fan import Fan, fan_of
from lifetimes_core.schema import typed_number

MOST_PINS = 8
USUAL_QUANTILE = 0.1
_ALONG = np.linspace(0.05, 1, 20)


def drawable(model: Model, values: Mapping[str, object]) -> Distribution:
    """The distribution with these values, if they are in range and a chart can hold it."""
    d = model(**values)
    first, median, last = d.failure_ppf([0.01, 0.5, 0.99])
    if not (1e-140 < median < 1e140 and last - first > 1e-8 * median):
        raise DataError("These values give lifetimes too long, short or alike to draw.")
    return d


@lru_cache(maxsize=256)
def fits_linear_axes(d: Distribution) -> bool:
    """Lifetimes that span dozens of orders of magnitude show nothing on linear axes."""
    return is_framed(d, fitted_axes([d]))


def _duration(typed: object, what: str) -> float | None:
    value = typed_number(str(typed))
    if value is not None and not (value == 0 or 1e-300 < value < 1e300):
        raise DataError(f"{what} must be a number from 0 up, not {value:g}.")
    return None if value is None else float(value)


@dataclass(frozen=True, eq=False)
class View:
    d: Distribution
    sliders: Mapping[str, Slider]
    axes: CurveAxes
    # The parameters across and up the shape map; None for a model with only one.
    pair: tuple[str, str] | None
    pins: tuple[Distribution, ...] = ()
    # The parameter whose effect is shown as a fan of curves.
    fan: str | None = None
    # Whether the axes close in on the hazard's turns.
    close_up: bool = False
    # The share failed whose time is shown.
    quantile: float = USUAL_QUANTILE
    # The one curve that is drawn, large, for a projector.
    projected: str | None = None
    # The time at which the curves are read, and a further span that a survivor may last.
    time: float | None = None
    span: float | None = None

    @classmethod
    def of(
        cls,
        d: Distribution,
        pins: Sequence[Distribution] = (),
        log_time: bool = False,
        log_height: bool = False,
    ) -> "View":
        return cls(
            d,
            {name: Slider.around(d, name) for name in d.params},
            fitted_axes([d, *pins], log_time, log_height),
            telling_pair(d.model) if len(d.params) > 1 else None,
            tuple(pins),
        )

    @property
    def logs(self) -> tuple[bool, bool]:
        """Whether time, and heights, are on log axes."""
        return self.axes.time.log, self.axes.hazard.log

    @property
    def _chosen_logs(self) -> tuple[bool, bool]:
        """A close-up's log axis was its own choice, and ends with it."""
        return (False, False) if self.close_up else self.logs

    @cached_property
    def key(self) -> str:
        """Equal for two views exactly when they show the same."""
        ranges = [(slider.low, slider.high) for slider in self.sliders.values()]
        choices = self.pair, self.fan, self.close_up, self.quantile, self.projected
        return repr((self.d, ranges, self.axes, self.pins, choices, self.time, self.span))

    @cached_property
    def fits_linear_axes(self) -> bool:
        return fits_linear_axes(self.d)

    @cached_property
    def real_case(self) -> str:
        """The kind of bundled data with this hazard. Of several turns, the last matters most."""
        pattern = self.d.hazard_shape().visible_pattern[-2:]
        return "plateau" if self.d.never_failing() else shape_name(pattern)

    @cached_property
    def fanned(self) -> list[Distribution]:
        return list(self._fan(self.fan, self.logs).others) if self.fan else []

    def _fan(self, name: str, logs: tuple[bool, bool]) -> Fan:
        # The usual range, so that a link gives the same fan as the page that it came from.
        return fan_of(self.d, Slider.around(self.d, name), *logs)

    @property
    def compared(self) -> list[Distribution]:
        return [*self.pins, *self.fanned]

    @property
    def needs_refit(self) -> bool:
        """Whether the curves or a turn have left the axes, and fresh ones would be different."""
        if self.close_up:
            heights = self.axes.hazard.share(self.d.hazard(self.axes.time.at(_ALONG)))
            framed = ((heights > 0) & (heights < 1)).any()
        else:
            framed = is_framed(self.d, self.axes)
        return not (framed and holds_turns(self.d, self.axes)) and self.refitted().axes != self.axes

    def with_model(self, model: str | Model, values: Mapping[str, float] | None = None) -> "View":
        """Another model, at its defaults if no values are given. The pinned curves stay."""
        model = get_model(model)
        fresh = View.of(model(**(values or model.defaults)), self.pins, *self._chosen_logs)
        asked = "quantile", "projected", "time", "span"
        return replace(fresh, **{name: getattr(self, name) for name in asked})

    def moved(self, values: Mapping[str, object]) -> "View":
        """New values on the same axes. A slider changes its range only to hold its value."""
        d = self.d.model(**values)
        outside = [name for name in d.params if not self.sliders[name].holds(d.params[name])]
        if outside:
            drawable(d.model, values)
        sliders = {**self.sliders, **{name: Slider.around(d, name) for name in outside}}
        view = replace(self, d=d, sliders=sliders)
        # A fan is drawn about the present values, so its axes must follow them.
        return view.refitted() if self.fan else view

    def refitted(self, logs: tuple[bool, bool] | None = None) -> "View":
        logs = logs or self.logs
        if self.fan:
            return replace(self, axes=self._fan(self.fan, logs).axes, close_up=False)
        return replace(self, axes=fitted_axes([self.d, *self.pins], *logs), close_up=False)

    def closed_up(self, log_time: bool) -> "View":
        return replace(self, axes=close_up_axes(self.d, log_time), fan=None, close_up=True)

    def afresh(self) -> "View":
        """With the axes and the sliders' ranges that these values would open with."""
        sliders = {name: Slider.around(self.d, name) for name in self.sliders}
        return replace(self, sliders=sliders).refitted(self._chosen_logs)

    @cached_property
    def as_opened(self) -> "View":
        """As `afresh`, but with the same log axes and close-up."""
        sliders = {name: Slider.around(self.d, name) for name in self.sliders}
        view = replace(self, sliders=sliders)
        return view.closed_up(self.axes.time.log) if self.close_up else view.refitted()

    def kept_in_sight(self) -> "View":
        return self.refitted() if self.needs_refit else self

    def pinned(self) -> "View":
        others = [pin for pin in self.pins if repr(pin) != repr(self.d)]
        if len(others) >= MOST_PINS:
            raise DataError(f"At most {MOST_PINS} curves can be pinned. Unpin one first.")
        return replace(self, pins=(*others, self.d))

    def unpinned(self, index: int) -> "View":
        return replace(self, pins=tuple(pin for i, pin in enumerate(self.pins) if i != index))

    def with_fan(self, name: str | None) -> "View":
        fan = self.d.model.parameter(name).name if name else None
        return self if fan == self.fan else replace(self, fan=fan).refitted()

    def with_quantile(self, share: object) -> "View":
        try:
            quantile = float(str(share))
        except ValueError:
            quantile = math.nan
        if not 0 < quantile < 1:
            raise DataError("A quantile needs a share failed above 0% and below 100%.")
        return replace(self, quantile=quantile)

    def with_time(self, typed: object) -> "View":
        """An empty text takes the time away."""
        if (time := _duration(typed, "A time")) is None:
            return replace(self, time=None, span=None)
        usual = float(f"{round_step((time or self.axes.time.high) / 2):g}")
        return replace(self, time=time, span=usual if self.span is None else self.span)

    def with_span(self, typed: object) -> "View":
        span = _duration(typed, "A further span")
        return self if span is None else replace(self, span=span)

    def pointed_at(self, share: float) -> "View":
        """With the round time nearest to a click this far along the axis."""
        before, at, after = self.axes.time.at(np.clip(share, 0, 1) + np.array([-0.005, 0, 0.005]))
        return self.with_time(rounded_to(np.array([at]), round_step(after - before))[0])

    def projecting(self, curve: str | None) -> "View":
        if curve is not None and curve not in CURVES:
            raise unknown_name("curve", curve, CURVES)
        return replace(self, projected=curve)

    def with_pair(self, names: Sequence[str]) -> "View":
        known = [self.d.model.parameter(name).name for name in names]
        if len(known) != 2 or known[0] == known[1]:
            raise DataError("A map needs two different parameters.")
        return replace(self, pair=(known[0], known[1]))

    def swept(self, name: str) -> Distribution:
        """The distribution at every stop of one slider."""
        values = self.sliders[name].stops()
        return self.d.model(**{**self.d.params, name: values})
