"""What the browser is sent to draw. It knows no formula: only places on a chart, and words."""

from base64 import b64encode
from collections.abc import Callable
from functools import lru_cache
from typing import Any

import numpy as np

from lifetimes_core.arrays import Array
from lifetimes_core.distributions.distribution import Distribution
from lifetimes_core.distributions.formulas import is_typed
from lifetimes_core.distributions.measures.summary import (
    HEADLINE,
    at_time,
    measured,
    missing_reason,
    summarize,
)
from lifetimes_core.distributions.model import Model
from lifetimes_core.distributions.shapes.classifier import HazardShape
from lifetimes_core.distributions.shapes.regions import CELLS, shape_map, shaping_parameters
from lifetimes_core.distributions.sliders import Slider, special_cases
from lifetimes_core.formatting import format_number, format_percent, listed
from lifetimes_core.plots.curve_axes import Axis, CurveAxes
from lifetimes_core.plots.curves import (
    COMPARED_DASHES,
    CURVES,
    compared_colour,
    curve_label,
    traced,
)
from lifetimes_core.plots.presets import shape_presets
from lifetimes_core.plots.shape_style import shape_headline, shape_style
from lifetimes_core.plots.view import View

Json = dict[str, Any]
_EXACT_POINTS, _SWEEP_POINTS = 240, 100
_GAP = 65535
# Where some units never fail, the rest of the headline is infinite or undefined.
_PLATEAU_HEADLINE = HEADLINE[:2]


def _packed(values: dict[str, Array], axes: CurveAxes) -> list[str]:
    """Each row's lines, as places from −0.5 to 1.5 along their axes in 16 bits."""
    shares = np.stack([axis.share(values[name]) for name, axis in axes._asdict().items()], axis=1)
    codes = np.round((np.clip(shares, -0.5, 1.5) + 0.5) / 2 * (_GAP - 1))
    return [b64encode(row).decode() for row in np.nan_to_num(codes, nan=_GAP).astype("<u2", "C")]


def _percent(share: float) -> str:
    return format_percent(share, 2)


def _frames(shape: HazardShape, values: dict[str, Array], axes: CurveAxes) -> list[Json]:
    """For each member of a batch: its lines, and its shape in words and marks."""
    count = len(values["time"])
    times, hazards, shares, seen = (
        part.reshape(count, part.shape[-1])
        for part in (
            shape.turning_points,
            shape.turning_hazards,
            shape.shares_failed,
            shape.within_reach,
        )
    )
    patterns = zip(np.ravel(shape.pattern), np.ravel(shape.visible_pattern), strict=True)
    frames = []
    for row, (lines, (pattern, visible)) in enumerate(
        zip(_packed(values, axes), patterns, strict=True)
    ):
        marks, phrases = [], []
        for turn in np.flatnonzero(seen[row]):
            time, peak = format_number(times[row, turn], 3), pattern[turn] == "I"
            place = [axes.time.share(times[row, turn]), axes.hazard.share(hazards[row, turn])]
            marks.append({"at": np.nan_to_num(place).tolist(), "label": time, "peak": peak})
            off = "" if all(0 <= share <= 1 for share in place) else "off this chart; "
            phrases.append(
                f"{'peaks' if peak else 'bottoms out'} at time {time} "
                f"({off}{_percent(shares[row, turn])} have failed)"
            )
        frames.append(
            {
                "lines": lines,
                "colour": shape_style(visible).colour,
                "headline": shape_headline(pattern, visible),
                "turns": marks,
                "caption": f"The hazard {listed(phrases)}." if phrases else "",
            }
        )
    return frames


def _limits(shape: HazardShape) -> str:
    first, last = format_number(shape.at_zero, 3), format_number(shape.at_infinity, 3)
    if shape.pattern == "C":
        return f"stays at {first}: age makes no difference."
    start = "is infinite at the start" if np.isinf(shape.at_zero) else f"starts at {first}"
    end = "grows without limit" if np.isinf(shape.at_infinity) else f"tends to {last}"
    if np.isnan(shape.at_zero):
        start = "has a start that could not be computed"
    if np.isnan(shape.at_infinity):
        end = "has a limit that could not be computed"
    return f"{start} and in the end {end}."


def _exact_frame(view: View) -> Json:
    shape, values = view.d.hazard_shape(), traced(view.d, view.axes, _EXACT_POINTS)
    [frame] = _frames(shape, values, view.axes)
    opening = f"{frame['caption']} It" if frame["caption"] else "The hazard"
    frame["caption"] = f"{opening} {_limits(shape)} {shape.note}".strip()
    if view.axes.hazard.low > 0 and not view.axes.hazard.log:
        frame["caption"] += " Its axis is magnified, and does not start at 0."
    frame["readings"] = {
        name: [format_number(value, 3) for value in row.tolist()] for name, [row] in values.items()
    }
    return frame


def _compared(view: View) -> list[Json]:
    return [
        {
            "lines": _packed(traced(d, view.axes, _EXACT_POINTS), view.axes)[0],
            "colour": compared_colour(index),
            "dash": COMPARED_DASHES[index % len(COMPARED_DASHES)],
            "label": curve_label(d, view.d),
            "pinned": index < len(view.pins),
        }
        for index, d in enumerate(view.compared)
    ]


def _ticks(axis: Axis) -> list[tuple[float, str]]:
    ticks = axis.ticks()
    digits = next((n for n in range(3, 12) if len({f"{t:.{n}g}" for t in ticks}) == len(ticks)), 12)
    return [
        (float(axis.share(tick)), format_number(tick, digits + 1).replace("1×10", "10", axis.log))
        for tick in ticks
    ]


def shapes_data(view: View) -> Json:
    presets = [
        {
            "label": preset.label,
            "colour": shape_style(preset.pattern).colour,
            "values": preset.params,
            "closeUp": {"log": preset.log_time} if preset.close_up else None,
        }
        for preset in (shape_presets(view.d.model) if view.d.params else ())
    ]
    return {"model": view.d.model.name, "presets": presets}


def _setting(view: View) -> str:
    """Tells apart the views in which the same values would be drawn differently."""
    ranges = [(slider.low, slider.high) for slider in view.sliders.values()]
    return repr((view.d.model.name, view.axes, ranges, view.quantile))


def _written(value: float) -> str:
    return "undefined" if np.isnan(value) else format_number(value)


def _headline(model: Model) -> tuple[str, ...]:
    return _PLATEAU_HEADLINE if model.law.ceiling else HEADLINE


def _numbers(view: View) -> list[Json]:
    """Those under the charts. The last is the quantile."""
    d, time = view.d, view.d.ppf(view.quantile)
    rows = [m._asdict() | {"value": _written(m.value)} for m in summarize(d, _headline(d.model))]
    if d.model.law.ceiling:
        meaning = "The height at which survival levels off."
        rows.append(
            {"name": "Never fail", "value": _percent(d.never_failing()), "meaning": meaning}
        )
    return [*rows, {"name": "Quantile", "value": _written(time), "reason": missing_reason(d, time)}]


def _at_time(view: View) -> Json | None:
    if view.time is None or view.span is None:
        return None
    d, time = view.d, view.time
    heights = {name: getattr(d, name)(time) for name in CURVES} | {"time": np.float64(time)}
    axes = view.axes._asdict().items()
    return {
        "time": time,
        "span": view.span,
        "rows": [m._asdict() | {"value": _unrounded(m.value)} for m in at_time(d, time, view.span)],
        "places": {name: float(np.nan_to_num(axis.share(heights[name]))) for name, axis in axes},
        "readings": {name: _unrounded(value) for name, value in heights.items()},
    }


def _unrounded(value: float) -> str:
    """A chance of 0.99998 must not read as 1."""
    nines = int(-np.log10(1 - value)) if 0.999 < value < 1 else 0
    return format_number(value, min(max(4, nines + 2), 12))


def exact_data(view: View) -> Json:
    d = view.d
    return {
        "model": d.model.name,
        "setting": _setting(view),
        "values": dict(d.params),
        "sliders": [
            {
                "name": name,
                "symbol": slider.parameter.symbol,
                "meaning": slider.parameter.meaning,
                "stops": slider.stops().tolist(),
            }
            for name, slider in view.sliders.items()
        ],
        "cases": [{"label": k, "values": values} for k, values in special_cases(d).items()],
        "curves": CURVES,
        "ticks": {name: _ticks(axis) for name, axis in view.axes._asdict().items()},
        "logs": view.logs,
        "framed": not view.needs_refit,
        "fan": view.fan,
        "pair": view.pair,
        "quantile": float(f"{100 * view.quantile:.12g}"),
        "projected": view.projected,
        "about": d.model.origin,
        "frame": _exact_frame(view),
        "compared": _compared(view),
        "numbers": _numbers(view),
        "at": _at_time(view),
    }


def _sweeps(view: View, at_stops: Callable[[Distribution], list[Any]]) -> Json:
    """Something for every stop of every slider, with the other sliders where they are."""
    stops = {name: at_stops(view.swept(name)) for name in view.sliders}
    return {"setting": _setting(view), "values": dict(view.d.params), "stops": stops}


def frame_sweeps(view: View) -> Json:
    axes = view.axes
    return _sweeps(view, lambda d: _frames(d.hazard_shape(), traced(d, axes, _SWEEP_POINTS), axes))


def number_sweeps(view: View) -> Json:
    """A typed formula's moments are too slow to sweep, and so come when the slider is let go."""

    def numbers(d: Distribution) -> list[tuple[str, ...]]:
        columns = [map(_written, measured(d, name).tolist()) for name in _headline(d.model)]
        if d.model.law.ceiling:
            columns.append(map(_percent, np.broadcast_to(d.never_failing(), d.batch_shape)))
        return list(zip(*columns, map(_written, d.ppf(view.quantile).tolist()), strict=True))

    return _sweeps(view, (lambda _: []) if is_typed(view.d.model.name) else numbers)


def map_data(view: View) -> Json | None:
    if view.pair is None:
        return None
    others = (name for name in shaping_parameters(view.d.model) if name not in view.pair)
    held = tuple((name, view.d.params[name]) for name in others)
    across, up = (view.sliders[name] for name in view.pair)
    about = {"model": view.d.model.name, "pair": view.pair, "held": dict(held)}
    return about | _map(view.d.model, held, across, up)


@lru_cache(maxsize=128)
def _map(model: Model, held: tuple[tuple[str, float], ...], across: Slider, up: Slider) -> Json:
    cells = CELLS // 2 if is_typed(model.name) else CELLS
    found = shape_map(Distribution(model, model.defaults | dict(held)), across, up, cells)
    kinds = np.full(found.patterns.shape, -1)
    regions = []
    for index, pattern in enumerate(found.found):
        kinds[found.patterns == pattern] = index
        regions.append(shape_style(pattern)._asdict() | {"heart": found.heart(pattern)})
    return {
        "x": found.x.tolist(),
        "y": found.y.tolist(),
        "ticks": [_map_ticks(across), _map_ticks(up)],
        "kinds": kinds.tolist(),
        "plain": found.plain.astype(int).tolist(),
        "regions": regions,
    }


def _map_ticks(slider: Slider) -> list[tuple[float, str]]:
    ticks = Axis(slider.low, slider.high, slider.parameter.log_slider).ticks()
    inner = [t for t in ticks.tolist() if 0.15 < slider.share(t) < 0.85]
    return [(tick, format_number(tick, 3)) for tick in (slider.low, *inner, slider.high)]
