"""A figure's lines, dots and bands as a small still SVG, which a browser shows without Plotly."""

from base64 import b64decode
from html import escape, unescape
from typing import Any, NamedTuple

import numpy as np
import plotly.graph_objects as go

from lifetimes_core.arrays import Array
from lifetimes_core.formatting import format_number
from lifetimes_core.plots.style import DATA_COLOUR

# Across, in percent, as the width is the browser's to choose. Down, in pixels.
_LEFT, _WIDTH, _TOP, _BELOW = 14, 83, 44, 100
_DASHES = {"dash": "9 9", "dot": "3 3", "dashdot": "9 3 3 3", "longdash": "15 15"}


class _Scale(NamedTuple):
    low: float
    high: float
    is_log: bool

    @classmethod
    def of(cls, axis: Any, values: list[Array]) -> "_Scale":
        is_log, shown = axis.type == "log", np.concatenate(values)
        if axis.range:
            return cls(axis.range[0], axis.range[1], is_log)
        shown = np.log10(shown[shown > 0]) if is_log else shown
        low, high = np.nanmin(shown), np.nanmax(shown)
        margin = (high - low) / 20 or 1
        from_zero = axis.rangemode == "tozero" and low >= 0
        return cls(0 if from_zero else low - margin, high + margin, is_log)

    def share(self, values: Array) -> Array:
        return ((np.log10(values) if self.is_log else values) - self.low) / (self.high - self.low)

    def ticks(self) -> list[tuple[float, str]]:
        rough = (self.high - self.low) / 5
        steps = np.array([1, 2, 5, 10]) * 10 ** np.floor(np.log10(rough))
        step = max(steps[steps >= rough][0], self.is_log)
        values = step * np.arange(np.ceil(self.low / step), self.high // step + 1)
        values = 10**values if self.is_log else values
        return list(zip(self.share(values), map(format_number, values), strict=True))


@np.errstate(all="ignore")
def preview_svg(figure: go.Figure) -> str | None:
    """None unless the figure is scatter traces of numbers on one pair of axes."""
    layout, traces = figure.layout, [t.to_plotly_json() for t in figure.data]
    plain = all(
        t["type"] == "scatter" and not {"xaxis", "yaxis", "stackgroup"} & {*t} for t in traces
    )
    try:
        xs, ys = ([_numbers(trace.get(name, ())) for trace in traces] for name in "xy")
        across, up = _Scale.of(layout.xaxis, xs), _Scale.of(layout.yaxis, ys)
    except (TypeError, ValueError):
        return None
    if not (plain and layout.height and all(0 < s.high - s.low < np.inf for s in (across, up))):
        return None
    tall = layout.height - _TOP - _BELOW
    parts = [_text(layout.title.text, 'x="4" y="20" font-size="15" font-weight="600"')]
    for share, label in (
        up.ticks() if not (layout.yaxis.tickformat or layout.yaxis.ticktext) else ()
    ):
        parts.append(
            _text(label, f'x="{_LEFT - 2}%" y="{_TOP + 4 + tall * (1 - share):.0f}"', "end")
        )
    for share, label in across.ticks() if not layout.xaxis.tickformat else ():
        place = f'x="{_LEFT + _WIDTH * share:.1f}%" y="{_TOP + tall + 20}"'
        parts.append(_text(label, place, "middle"))
    under = f'x="{_LEFT + _WIDTH / 2}%" y="{_TOP + tall + 48}"'
    beside = f'transform="translate(20 {_TOP + tall / 2}) rotate(-90)"'
    parts += [
        _text(layout.xaxis.title.text, under, "middle"),
        _text(layout.yaxis.title.text, beside, "middle"),
    ]
    paths = (
        _path(t, across.share(x), 1 - up.share(y)) for t, x, y in zip(traces, xs, ys, strict=True)
    )
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" font-family="sans-serif" font-size="12" '
        f'fill="{DATA_COLOUR}">{"".join(parts)}<svg x="{_LEFT}%" y="{_TOP}" width="{_WIDTH}%" '
        f'height="{tall}" viewBox="0 0 999 999" preserveAspectRatio="none">'
        f"{''.join(paths)}</svg></svg>"
    )


def _numbers(values: Any) -> Array:
    # A figure that has been pickled holds its arrays packed.
    if isinstance(values, dict):
        values = np.frombuffer(b64decode(values["bdata"]), values["dtype"])
    return np.asarray(values, dtype=float)


def _text(words: str | None, place: str, anchor: str = "start") -> str:
    # A figure's text is already escaped for Plotly.
    return f'<text {place} text-anchor="{anchor}">{escape(unescape(words or ""))}</text>'


def _path(trace: dict[str, Any], x: Array, y: Array) -> str:
    known = np.isfinite(x + y)
    points = np.clip(999 * np.column_stack([x, y])[known], -9999, 9999).round().astype(int).tolist()
    if trace.get("mode") == "markers":
        marker = trace.get("marker", {})
        outline = "".join(f"M{a} {b}h.01" for a, b in points)
        colour, look = marker.get("color"), 'stroke-width="6" stroke-linecap="round"'
    else:
        line, joined = trace.get("line", {}), np.append(False, known[:-1])[known]
        outline = "".join(
            f"{'ML'[j]}{a} {b}" for j, (a, b) in zip(joined.tolist(), points, strict=True)
        )
        dashes, width = _DASHES.get(line.get("dash"), "none"), line.get("width", 2)
        colour, look = line.get("color"), f'stroke-width="{width}" stroke-dasharray="{dashes}"'
    stroke = escape(colour) if isinstance(colour, str) else "none"
    fill = escape(trace.get("fillcolor", "none")) if trace.get("fill") == "toself" else "none"
    look += ' vector-effect="non-scaling-stroke"'
    return f'<path d="{outline}" fill="{fill}" stroke="{stroke}" {look}/>'
