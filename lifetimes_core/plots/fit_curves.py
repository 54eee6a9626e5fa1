"""Fitted curves with their confidence bands, over the estimates from the data alone."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace

import numpy as np
import plotly.graph_objects as go

from lifetimes_core.arrays import Array
from lifetimes_core.caching import cached_property
from lifetimes_core.errors import DataError
from lifetimes_core.explain.calculator import Source, label_of, sample_of
from lifetimes_core.explain.confidence import USUAL, Bound, Confidence
from lifetimes_core.fitting.averaging.average import Average
from lifetimes_core.fitting.averaging.hazard_course import VERBS
from lifetimes_core.fitting.fit import Fit
from lifetimes_core.inference.uncertainty import Interval
from lifetimes_core.plots.fit_average import curve_of
from lifetimes_core.plots.fit_parts import (
    Curves,
    Styles,
    TimeAxis,
    add_band,
    add_estimate,
    add_line,
    add_steps,
    data_name,
    first_age,
    rising_staircase,
    styled,
)
from lifetimes_core.plots.shape_style import shape_style
from lifetimes_core.plots.style import DATA_COLOUR, line_style, translucent
from lifetimes_core.samples.sample import Sample
from lifetimes_core.samples.smoothed_hazard import smoothed_hazard
from lifetimes_core.samples.survival import estimate_survival, nelson_aalen

# Each point of a profile band is a search of its own. An average's are cheap.
_BAND_POINTS, _AVERAGE_BAND_POINTS = 32, 80


@dataclass(frozen=True, eq=False)
class Bands:
    """The bands of an average or of a fit's intervals, found once however often they are drawn.

    With a `bound`, as in `Calculator`, a band reaches from the estimate to that bound.
    """

    uncertainty: Source
    axis: TimeAxis = field(default_factory=TimeAxis)
    bound: Bound | None = None

    @property
    def confidence(self) -> Confidence:
        return Confidence.behind(self.uncertainty.level, self.bound)

    @cached_property
    def time(self) -> Array:
        points = _AVERAGE_BAND_POINTS if isinstance(self.uncertainty, Average) else _BAND_POINTS
        return self.axis.grid(sample_of(self.uncertainty), points)

    @cached_property
    def survival(self) -> Interval:
        start = first_age(sample_of(self.uncertainty))
        return self.confidence.kept(self.uncertainty.survival(self.time - start, start))

    @cached_property
    def hazard(self) -> Interval:
        return self.confidence.mirrored.kept(self.uncertainty.hazard(self.time))


def band_name(uncertainty: Source, confidence: Confidence | None = None) -> str:
    name = (confidence or Confidence(uncertainty.level)).name("band")
    return name if isinstance(uncertainty, Average) else f"{name}, {label_of(uncertainty)}"


@np.errstate(all="ignore")
def survival_figure(
    sample: Sample,
    distributions: Curves | None = None,
    styles: Styles | None = None,
    axis: TimeAxis | None = None,
    bands: Bands | None = None,
    failed: bool = False,
    confidence: Confidence = USUAL,
) -> go.Figure:
    """Survival, or the share `failed`. Without `bands`, the data's own has that `confidence`."""
    axis, start = axis or TimeAxis(), first_age(sample)
    share = axis.share_title
    titles = (f"{share} (CDF)", share) if failed else ("Survival", "Share surviving")
    figure = axis.figure(*titles, sample)
    distributions, colour = _with_banded_fit(distributions, styles, bands)
    confidence = bands.confidence if bands else confidence
    stated = confidence.mirrored if failed else confidence
    if bands:
        low, high = (1 - end if failed else end for end in bands.survival[1:])
        add_band(figure, bands.time, low, high, band_name(bands.uncertainty, stated), colour)
    try:
        curve = estimate_survival(sample, confidence.two_sided)
        if curve.low is not None and curve.high is not None:
            _, low, high = confidence.kept(Interval(curve.survival, curve.low, curve.high))
            curve = replace(curve, low=low, high=high)
        band = None if bands else stated.name("band")
        add_estimate(figure, curve, data_name(sample, curve.method), failed=failed, band=band)
    except DataError:
        # A model can bridge a gap between late entries that the data alone cannot.
        if not distributions:
            raise
    x = axis.grid(sample)
    for name, d, line in styled(distributions, styles):
        log_survival = d.logsf(x) - d.logsf(start)
        add_line(figure, x, -np.expm1(log_survival) if failed else np.exp(log_survival), name, line)
    return figure.update_yaxes(tickformat="~%", hoverformat=".3~p")


@np.errstate(all="ignore")
def hazard_figure(
    sample: Sample,
    distributions: Curves | None = None,
    styles: Styles | None = None,
    axis: TimeAxis | None = None,
    bands: Bands | None = None,
    smoothing: float = 1.0,
    confidence: Confidence = USUAL,
) -> go.Figure:
    """The models' hazards over the smoothed one, where the sample has one.

    Without `bands`, the smoothed hazard's own has that `confidence`.
    """
    axis = axis or TimeAxis()
    figure, x = axis.figure("Hazard", axis.per_unit("Hazard"), sample), axis.grid(sample)
    distributions, colour = _with_banded_fit(distributions, styles, bands)
    # A hazard that is infinite at zero is framed from a little way along.
    framed, heights = slice(len(x) // 10, None), []
    if bands:
        estimate, low, high = bands.hazard
        high = np.minimum(high, 100 * np.nan_to_num(estimate, posinf=0).max())
        name = band_name(bands.uncertainty, bands.confidence.mirrored)
        add_band(figure, bands.time, low, high, name, colour)
        late = slice(len(bands.time) // 10, None)
        heights.append(np.minimum(high[late], 2 * estimate[late].max()))
    try:
        smooth = smoothed_hazard(sample, smoothing, confidence.two_sided)
        if not bands:
            stated = confidence.mirrored
            _, low, high = stated.kept(Interval(smooth.hazard, smooth.low, smooth.high))
            add_band(figure, smooth.time, low, high, stated.name("band"), DATA_COLOUR)
        thick = {"color": DATA_COLOUR, "width": 4}
        add_line(figure, smooth.time, smooth.hazard, "Data (smoothed)", thick)
        tallest = smooth.hazard if distributions else np.minimum(smooth.high, 2 * smooth.hazard)
        heights.append(tallest[smooth.time >= min(x[framed][0], np.median(smooth.time))])
    except DataError:
        if not distributions:
            raise
    for name, d, line in styled(distributions, styles):
        add_line(figure, x, hazard := d.hazard(x), name, line)
        heights.append(hazard[framed])
    if bands and isinstance(bands.uncertainty, Average):
        heights.append(_add_course(figure, bands.uncertainty, x[[0, -1]]))
    return _framed(figure, heights)


def _add_course(figure: go.Figure, average: Average, ends: Array) -> Array:
    """Marks the stretches that rise and fall, and gives the height of the constant hazard."""
    for change in average.hazard_course.changes:
        style = shape_style(change.letter)
        label = {"text": f"{style.arrows} {VERBS[change.letter]}", "textposition": "top center"}
        figure.add_shape(
            type="rect",
            x0=change.start,
            x1=change.end,
            y0=0,
            y1=1,
            yref="y domain",
            layer="below",
            line_width=0,
            fillcolor=translucent(style.colour, 0.09),
            label=label | {"font": {"color": style.colour, "size": 13}},
        )
    if average.constant_fit.status == "failed":
        return np.empty(0)
    level = average.constant_fit.distribution.hazard(ends)
    line = {"color": DATA_COLOUR, "width": 1.5, "dash": "dot"}
    add_line(figure, ends, level, "Constant hazard", line)
    return level


def _framed(figure: go.Figure, heights: list[Array]) -> go.Figure:
    """A hazard's axis is logarithmic if time's is, and else has room for these `heights`."""
    if figure.layout.xaxis.type == "log":
        return figure.update_yaxes(type="log")
    top = np.nan_to_num(np.concatenate(heights), posinf=0).max()
    return figure.update_yaxes(range=[0, 1.15 * top])


@np.errstate(all="ignore")
def cumulative_hazard_figure(
    sample: Sample,
    distributions: Curves | None = None,
    styles: Styles | None = None,
    axis: TimeAxis | None = None,
    confidence: Confidence = USUAL,
) -> go.Figure:
    """The Nelson-Aalen estimate with its band, under the models' cumulative hazards."""
    curve, stated = nelson_aalen(sample, confidence.two_sided), confidence.mirrored
    axis, start = axis or TimeAxis(), first_age(sample)
    figure = axis.figure("Cumulative hazard", "Cumulative hazard", sample)
    grid, levels = axis.grid(sample), stated.kept(Interval(curve.cumhazard, curve.low, curve.high))
    corners = rising_staircase(curve.time, levels, grid[0], sample.time.max())
    grey = {"color": DATA_COLOUR, "width": 1.8}
    add_steps(figure, corners, "Data (Nelson-Aalen)", grey, stated.name("band"))
    for name, d, line in styled(distributions, styles):
        add_line(figure, grid, d.cumhazard(grid) - d.cumhazard(start), name, line)
    return figure


@np.errstate(all="ignore")
def group_figures(
    sample: Sample, fits: Mapping[str, Fit], axis: TimeAxis | None = None
) -> dict[str, go.Figure]:
    """Each group's fitted "survival", over its own steps, and its fitted "hazard"."""
    axis = axis or TimeAxis()
    survival = axis.figure("Survival by group", "Share surviving", sample)
    hazard = axis.figure("Fitted hazard by group", axis.per_unit("Hazard"), sample)
    x, heights = axis.grid(sample), [np.zeros(1)]
    for index, (name, fit) in enumerate(fits.items()):
        line, start = line_style(index), first_age(fit.sample)
        with suppress(DataError):
            add_estimate(
                survival, estimate_survival(fit.sample), f"{name}: data", str(line["color"])
            )
        if fit.status != "failed":
            d, ages = fit.distribution, x[(x >= start) & (x <= 1.2 * fit.sample.time.max())]
            add_line(survival, ages, np.exp(d.logsf(ages) - d.logsf(start)), f"{name}: fit", line)
            add_line(hazard, ages, rate := d.hazard(ages), name, line)
            heights.append(rate[len(rate) // 10 :])
    return {"survival": survival, "hazard": _framed(hazard, heights).update_layout(showlegend=True)}


def _with_banded_fit(
    distributions: Curves | None, styles: Styles | None, bands: Bands | None
) -> tuple[Curves, str]:
    """The curves, among them the one that has a band, and that one's colour."""
    if bands is None:
        return distributions or {}, DATA_COLOUR
    label, others = label_of(bands.uncertainty), distributions or {}
    curves = {label: others.get(label) or curve_of(bands.uncertainty), **others}
    return curves, next(styled(curves, styles))[2]["color"]
