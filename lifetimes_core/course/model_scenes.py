"""A model's sliders as a scene. Explore asks the server after each move; this cannot."""

from itertools import product

import numpy as np

from lifetimes_core.arrays import Array
from lifetimes_core.distributions.model import Model
from lifetimes_core.distributions.sliders import Slider
from lifetimes_core.formatting import format_number
from lifetimes_core.plots.curve_axes import fitted_axes
from lifetimes_core.plots.curves import CURVES
from lifetimes_core.plots.live.chart import Axis, Chart, Look, Mark
from lifetimes_core.plots.live.scene import Control, Frame, Scene
from lifetimes_core.plots.shape_style import shape_headline, shape_style

COMMON = ("exponential", "weibull", "gamma", "lognormal", "loglogistic", "gompertz")
FROM_PAPERS = ("egpl", "grl", "gkme", "oehle")
# By the number of parameters, since every combination of stops is a frame to carry.
_STOPS = {1: 61, 2: 23, 3: 11, 4: 6}
_SHARES = np.linspace(0.02, 0.98, 25)


def _rung(needed: Array, usual: float) -> Array:
    """An axis's end moves in steps of four, so that mostly it stays still and the curve moves."""
    return usual * 4.0 ** np.ceil(np.log(needed / usual) / np.log(4))


def model_scene(model: Model) -> Scene:
    usual = model(**model.defaults)
    controls = tuple(
        Control(
            model.parameter(name).symbol,
            sorted({value, *Slider.around(usual, name).stops(_STOPS[len(usual.params)]).tolist()}),
            value,
        )
        for name, value in usual.params.items()
    )
    settings = list(product(*(control.values for control in controls)))
    columns = dict(zip(usual.params, np.transpose(settings), strict=True))
    d, rows = model(**columns), model(**{name: v[:, None] for name, v in columns.items()})
    shape, axes, bulk = d.hazard_shape(), fitted_axes([usual]), rows.ppf(_SHARES)
    ends = _rung(np.minimum(d.ppf(0.9), 10 * d.median()), axes.time.high)
    # Times follow both the axis and the failures, so that a narrow peak is drawn whole.
    even = ends[:, None] * np.linspace(0.02, 1, 25) ** 1.5
    tails = rows.ppf([0.001, 0.005, 0.995, 0.9995])
    times = np.sort(np.minimum(np.hstack([even, bulk, tails]), ends[:, None]))
    heights = {curve: getattr(rows, curve)(times) for curve in ("hazard", "pdf", "sf")}
    # A spike at the very start may run off its chart.
    inside = np.clip(bulk[:, :-2], ends[:, None] / 50, ends[:, None])
    tops = {
        curve: _rung(getattr(rows, curve)(inside).max(axis=1), getattr(axes, curve).high)
        for curve in ("hazard", "pdf")
    } | {"sf": np.ones(len(ends))}
    lives = np.column_stack([d.ppf(0.1), d.median(), d.mean()])
    place = {values: row for row, values in enumerate(settings)}

    def frame_at(*values: float) -> Frame:
        row = place[values]
        pattern, visible = str(shape.pattern[row]), str(shape.visible_pattern[row])
        look, time = Look("curve", color=shape_style(visible).colour), Axis("Time", ends[row])
        charts = tuple(
            Chart(
                CURVES[curve][0],
                time,
                Axis(CURVES[curve][1].partition(",")[0].capitalize(), tops[curve][row]),
                (Mark(look, times[row], height[row]),),
            )
            for curve, height in heights.items()
        )
        tenth, half, mean = (format_number(life, 3) for life in lives[row])
        life = f"10% fail by **{tenth}** and half by **{half}**. The mean life is **{mean}**."
        return Frame(charts, (f"**{shape_headline(pattern, visible)}.**", life))

    return Scene(controls, frame_at)
