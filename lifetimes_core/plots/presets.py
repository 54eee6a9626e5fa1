"""A model's shapes as ready-made views, each on axes that show it plainly."""

from collections.abc import Mapping
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from lifetimes_core.distributions.distribution import Distribution
from lifetimes_core.distributions.model import Model
from lifetimes_core.distributions.shapes.atlas import j_examples, shape_examples
from lifetimes_core.distributions.shapes.clarity import J_FORMS, REVERSED_J, J
from lifetimes_core.plots.curve_axes import CurveAxes, close_up_axes, fitted_axes
from lifetimes_core.plots.shape_style import shape_style

# The least that each rise and fall must take up of a chart's height, and of its width.
_TALL, _WIDE = 0.15, 0.04
_J_TITLES = {J: "J-shaped", REVERSED_J: "Reversed J"}


class Preset(NamedTuple):
    label: str
    pattern: str
    params: Mapping[str, float]
    # Whether the axes must close in on the turns, and time be on a log axis, to show them.
    close_up: bool = False
    log_time: bool = False


def shows_plainly(d: Distribution, axes: CurveAxes) -> bool:
    """Whether every rise and fall of the hazard can be seen at a glance on these axes."""
    shape = d.hazard_shape()
    if shape.pattern == "C" or shape.pattern != shape.visible_pattern:
        return bool(shape.pattern == "C")
    start = 0.0 if axes.time.log else axes.time.share(d.ppf(0))
    places = np.array([start + 0.005, *axes.time.share(shape.turning_points), 1])
    heights = np.clip(axes.hazard.share(d.hazard(axes.time.at(places))), 0, 1)
    return bool((np.abs(np.diff(heights)) >= _TALL).all() and (np.diff(places) >= _WIDE).all())


def framing(d: Distribution) -> tuple[bool, bool] | None:
    """The simplest (close_up, log_time) that shows the shape plainly, or None if none does."""
    for close_up, log_time in ((False, False), (True, False), (True, True)):
        axes = close_up_axes(d, log_time) if close_up else fitted_axes([d])
        if shows_plainly(d, axes):
            return close_up, log_time
    return None


@lru_cache(maxsize=256)
def shape_presets(model: Model) -> tuple[Preset, ...]:
    """A shape whose turns no axes would show is left to the map."""
    presets, forms = [], j_examples(model)
    for pattern, example in shape_examples(model).items():
        style = shape_style(pattern)
        if found := framing(model(**example.params)):
            presets.append(Preset(style.label, pattern, example.params, *found))
        presets += [
            Preset(f"{style.arrows} {_J_TITLES[form]}", pattern, sagging.params)
            for form, sagging in forms.items()
            if J_FORMS[form] == pattern
        ]
    return tuple(presets)
