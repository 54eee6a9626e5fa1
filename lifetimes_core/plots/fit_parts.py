"""What the charts of a fit share: the time axis, the models' lines, steps and bands."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from itertools import count
from typing import Any, TypeAlias

import numpy as np
import plotly.graph_objects as go
from numpy.typing import ArrayLike

from lifetimes_core.arrays import Array
from lifetimes_core.distributions.distribution import Distribution
from lifetimes_core.explain.wording import fit_label
from lifetimes_core.fitting.fit import Fit
from lifetimes_core.formatting import UNKNOWN_UNIT, format_number
from lifetimes_core.plots.style import (
    DATA_COLOUR,
    line_style,
    new_figure,
    plain_text,
    time_title,
    translucent,
)
from lifetimes_core.plots.thinning import thinned
from lifetimes_core.samples.sample import Sample
from lifetimes_core.samples.survival import SurvivalEstimate
from lifetimes_core.terms import ENGINEERING, Terms

Line: TypeAlias = Mapping[str, Any]
# Both are keyed by the name that a legend shows.
Curves: TypeAlias = Mapping[str, Distribution]
Styles: TypeAlias = Mapping[str, Line]

HEIGHT = 400
_MARKERS = ("circle", "square", "diamond", "triangle-up", "x")
_SYMBOLS = {line_style(index)["dash"]: marker for index, marker in enumerate(_MARKERS)}
# Past this ratio of the longest time to the median, a linear axis squeezes half the data flat.
_WIDE_RANGE = 50


@dataclass(frozen=True)
class TimeAxis:
    """With `log` None, the axis is logarithmic only for data that span many powers of ten."""

    unit: str | None = None
    quantity: str = "Time"
    log: bool | None = None
    terms: Terms = ENGINEERING

    @property
    def title(self) -> str:
        return time_title(self.unit, self.quantity)

    @property
    def share_title(self) -> str:
        return f"Share {self.terms.with_failure}"

    def per_unit(self, what: str) -> str:
        """'Hazard (per month)'."""
        if not self.unit or self.unit == UNKNOWN_UNIT or self.quantity != "Time":
            return what
        singular = self.unit.removesuffix("s") if len(self.unit) > 3 else self.unit
        return f"{what} (per {plain_text(singular)})"

    def is_log(self, sample: Sample) -> bool:
        if self.log is not None:
            return self.log
        failures = sample.upper[~sample.is_right_censored]
        return bool(len(failures) and sample.time.max() > _WIDE_RANGE * np.median(failures))

    def grid(self, sample: Sample, points: int = 200) -> Array:
        """Times that span the data, closer near the start, where curves change fastest."""
        start, times = first_age(sample), sample.time[sample.time > 0]
        if self.is_log(sample):
            return np.geomspace(max(times.min() / 2, start * (1 + 1e-6)), 1.2 * times.max(), points)
        low, high = times.min(), times.max()
        if low - start > 4 * (high - low) > 0:
            return np.linspace(low - (high - low) / 4, high + (high - low) / 8, points)
        return start + 1.03 * (high - start) * np.linspace(0, 1, points + 1)[1:] ** 1.7

    def figure(self, title: str, y_title: str, sample: Sample) -> go.Figure:
        figure, log = new_figure(title, self.title, y_title, HEIGHT), self.is_log(sample)
        ends = self.grid(sample)[[0, -1]]
        if not log and ends[0] < 0.01 * ends[1]:
            ends[0] = 0
        kind, span = ("log", np.log10(ends)) if log else ("linear", ends)
        figure.update_xaxes(type=kind, range=span.tolist(), hoverformat=".4~g")
        if log:
            figure.update_xaxes(log_ticks(*ends))
        return figure.update_yaxes(hoverformat=".4~g")


def log_ticks(low: float, high: float) -> dict[str, object]:
    """Axis settings that avoid Plotly's bare digits between the powers of ten."""
    first, last = np.log10([low, high])
    if (decades := last - first) < 0.7:
        return {"nticks": 5, "minorloglabels": "complete", "exponentformat": "none"}
    if decades > 5:
        return {"dtick": int(np.ceil(decades / 4))}
    powers = 10.0 ** np.arange(np.floor(first), last + 1, 1 + (decades > 4))
    between = [1] if decades > 2.5 else [1, 3] if decades > 1.7 else [1, 2, 5]
    ticks = np.outer(powers, between).ravel().tolist()
    return {"tickvals": ticks, "ticktext": [format_number(tick) for tick in ticks]}


def first_age(sample: Sample) -> float:
    """Estimates from the data alone describe the units that reach this age."""
    return 0.0 if sample.entry is None else float(sample.entry.min())


def curves_of(fits: Iterable[Fit]) -> dict[str, Distribution]:
    """The distributions of those fits that have one, by label."""
    return {fit_label(fit): fit.distribution for fit in fits if fit.status != "failed"}


def keep_slots(names: Iterable[str], earlier: Mapping[str, int]) -> dict[str, int]:
    """A different index for `line_style` for each name: its earlier one, or the lowest free."""
    names = list(names)
    slots = {name: earlier[name] for name in names if name in earlier}
    for name in names:
        slots.setdefault(name, next(slot for slot in count() if slot not in slots.values()))
    return slots


def styled(
    distributions: Curves | None, styles: Styles | None
) -> Iterator[tuple[str, Distribution, Line]]:
    for index, (name, distribution) in enumerate((distributions or {}).items()):
        yield name, distribution, (styles or {}).get(name) or line_style(index)


def add_line(figure: go.Figure, x: Array, y: Array, name: str, line: Line) -> None:
    y = np.where(np.isfinite(y), y, np.nan)
    figure.add_scatter(x=x, y=y, name=plain_text(name), mode="lines", line=dict(line))


def add_points(figure: go.Figure, x: Array, y: Array, name: str, line: Line) -> None:
    """Markers in the line's colour, whose symbol follows its dash."""
    drawn = thinned(x, y, most=400)
    symbol = _SYMBOLS.get(line.get("dash"), "circle")
    marker = {"color": line["color"], "symbol": f"{symbol}-open", "size": 7 if len(x) < 60 else 4}
    figure.add_scatter(x=x[drawn], y=y[drawn], name=plain_text(name), mode="markers", marker=marker)


def add_diagonal(figure: go.Figure, low: float, high: float) -> None:
    line = {"color": DATA_COLOUR, "width": 1, "dash": "dot"}
    ends = [low, high]
    figure.add_scatter(
        x=ends, y=ends, name="Perfect fit", mode="lines", line=line, hoverinfo="skip"
    )


def add_band(
    figure: go.Figure, x: Array, low: Array, high: Array, name: str | None, colour: str
) -> None:
    """A shaded band, broken where an end is unknown. Without a name it is not in the legend."""
    known = np.isfinite(low) & np.isfinite(high)
    stretches = np.split(np.arange(len(x)), np.flatnonzero(np.diff(known)) + 1)
    outlines = [
        np.array([[*x[rows], *x[rows][::-1], np.nan], [*low[rows], *high[rows][::-1], np.nan]])
        for rows in stretches
        if known[rows].any()
    ]
    if outlines:
        across, up = np.hstack(outlines)
        figure.add_scatter(
            x=across,
            y=up,
            name=plain_text(name or ""),
            showlegend=name is not None,
            mode="none",
            fill="toself",
            fillcolor=translucent(colour, 0.25),
            hoverinfo="skip",
        )


def staircase(start: Array, time: Array, levels: ArrayLike, first: float, last: float) -> Array:
    """The corners (x, y) of a curve that moves from levels[i] to levels[i + 1] at step i.

    Where a step is known only to lie from `start` to `time`, it is drawn as a slope. With several
    rows of `levels`, such as a curve and the ends of its band, there is a row of y for each.
    """
    x = np.concatenate([[first], np.column_stack([start, time]).ravel(), [last]])
    return np.vstack([x, np.repeat(levels, 2, axis=-1)])


def survival_staircase(curve: SurvivalEstimate, banded: bool) -> Array:
    rows = [curve.survival]
    if banded and curve.low is not None and curve.high is not None:
        rows += [curve.low, curve.high]
    levels = np.insert(rows, 0, 1.0, axis=1)
    return staircase(curve.start, curve.time, levels, curve.given_age, curve.last_seen)


def rising_staircase(time: Array, rows: ArrayLike, first: float, last: float) -> Array:
    """It starts from zero, and `rows` hold its levels after each `time`."""
    return staircase(time, time, np.insert(rows, 0, 0, axis=-1), first, last)


def add_steps(
    figure: go.Figure,
    corners: Array,
    name: str,
    line: Line,
    band: str | None = None,
    most: int = 1200,
) -> None:
    """A `staircase`, thinned to about `most` corners. Any rows after its y are the band's ends."""
    x, y = corners[:2]
    drawn = thinned(np.log(x) if figure.layout.xaxis.type == "log" else x, y, most=most)
    x, y, *ends = corners[:, drawn]
    if ends:
        add_band(figure, x, ends[0], ends[1], band, line["color"])
    add_line(figure, x, y, name, line)


def add_estimate(
    figure: go.Figure,
    curve: SurvivalEstimate,
    name: str,
    colour: str = DATA_COLOUR,
    failed: bool = False,
    band: str | None = None,
) -> None:
    """The data's own survival curve, or its share `failed`, with its band if that has a name."""
    corners = survival_staircase(curve, banded=bool(band))
    if failed:
        corners[1:] = 1 - corners[1:]
    if figure.layout.xaxis.type == "log":
        corners[0] = np.maximum(corners[0], 10 ** figure.layout.xaxis.range[0])
    add_steps(figure, corners, name, {"color": colour, "width": 1.8}, band)


def data_name(sample: Sample, method: str) -> str:
    return "Data" if sample.is_complete else f"Data ({method})"
