"""Everything that the Explore page shows, as one immutable value that fits in a link."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from lifetimes_core.distributions.distribution import Distribution
from lifetimes_core.distributions.model import Model
from lifetimes_core.distributions.registry import get_model
from lifetimes_core.distributions.shapes.regions import telling_pair
from lifetimes_core.distributions.sliders import Slider
from lifetimes_core.errors import DataError
from lifetimes_core.plots.curve_axes import CurveAxes, fitted_axes, is_framed

MOST_PINS = 3


def drawable(model: Model, values: Mapping[str, object]) -> Distribution:
    """The distribution with these values, if they are in range and a chart can hold it."""
    d = model(**values)
    first, median, last = d.ppf([0.01, 0.5, 0.99])
    if not (1e-140 < median < 1e140 and last - first > 1e-8 * median):
        raise DataError("These values give lifetimes too long, short or alike to draw.")
    return d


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
    def fanned(self) -> list[Distribution]:
        if self.fan is None:
            return []
        values = self.sliders[self.fan].fan(self.d.params[self.fan])
        return [self.d.model(**{**self.d.params, self.fan: value}) for value in values]

    @property
    def compared(self) -> list[Distribution]:
        return [*self.pins, *self.fanned]

    @property
    def needs_refit(self) -> bool:
        """Whether the curves have all but left the axes, and fresh ones would be different."""
        return not is_framed(self.d, self.axes) and self.refitted().axes != self.axes

    def with_model(self, model: str | Model) -> "View":
        """Another model at its defaults. The pinned curves stay, to be compared with it."""
        model = get_model(model)
        return View.of(model(**model.defaults), self.pins, *self.logs)

    def moved(self, values: Mapping[str, object]) -> "View":
        """New values on the same axes. A slider changes its range only to hold its value."""
        d = self.d.model(**values)
        outside = [name for name in d.params if not self.sliders[name].holds(d.params[name])]
        if outside:
            drawable(d.model, values)
        sliders = {**self.sliders, **{name: Slider.around(d, name) for name in outside}}
        return replace(self, d=d, sliders=sliders)

    def refitted(self, logs: tuple[bool, bool] | None = None) -> "View":
        return replace(self, axes=fitted_axes([self.d, *self.pins], *(logs or self.logs)))

    def afresh(self) -> "View":
        """With the axes and the sliders' ranges that these values would open with."""
        return replace(View.of(self.d, self.pins, *self.logs), pair=self.pair, fan=self.fan)

    def kept_in_sight(self) -> "View":
        return self.refitted() if self.needs_refit else self

    def pinned(self) -> "View":
        """With the present curve pinned, in place of the oldest if there are too many."""
        others = [pin for pin in self.pins if repr(pin) != repr(self.d)]
        return replace(self, pins=(*others, self.d)[-MOST_PINS:])

    def unpinned(self, index: int) -> "View":
        return replace(self, pins=tuple(pin for i, pin in enumerate(self.pins) if i != index))

    def with_fan(self, name: str | None) -> "View":
        return replace(self, fan=self.d.model.parameter(name).name if name else None)

    def with_pair(self, names: Sequence[str]) -> "View":
        known = [self.d.model.parameter(name).name for name in names]
        if len(known) != 2 or known[0] == known[1]:
            raise DataError("A map needs two different parameters.")
        return replace(self, pair=(known[0], known[1]))

    def swept(self, name: str) -> Distribution:
        """The distribution at every stop of one slider."""
        values = self.sliders[name].stops()
        return self.d.model(**{**self.d.params, name: values})
