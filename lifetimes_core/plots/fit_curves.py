"""Fitted curves with their confidence bands, over the estimates from the data alone."""

from collections.abc import Mapping
from contextlib import suppress

import numpy as np
import plotly.graph_objects as go

from lifetimes_core.errors import DataError
from lifetimes_core.fitting.fit import Fit
from lifetimes_core.fitting.uncertainty import Uncertainty
from lifetimes_core.fitting.wording import fit_label
from lifetimes_core.plots.fit_parts import (
    Curves,
    Styles,
    TimeAxis,
    add_band,
    add_estimate,
    add_line,
    data_name,
    first_age,
    staircase,
    styled,
)
from lifetimes_core.plots.style import DATA_COLOUR, line_style
from lifetimes_core.plots.thinning import thinned
from lifetimes_core.samples.sample import Sample
from lifetimes_core.samples.smoothed_hazard import smoothed_hazard
from lifetimes_core.samples.survival import estimate_survival, nelson_aalen

# Each point of a profile band is a search of its own.
BAND_POINTS = 32


def band_name(uncertainty: Uncertainty) -> str:
    return f"{100 * uncertainty.level:g}% band, {fit_label(uncertainty.fit)}"


@np.errstate(all="ignore")
def survival_figure(
    sample: Sample,
    distributions: Curves | None = None,
    styles: Styles | None = None,
    axis: TimeAxis | None = None,
    uncertainty: Uncertainty | None = None,
    failed: bool = False,
) -> go.Figure:
    """Survival, or the share `failed`. The band is `uncertainty`'s, or else the data's own."""
    axis, start = axis or TimeAxis(), first_age(sample)
    titles = ("Share failed (CDF)", "Share failed") if failed else ("Survival", "Share surviving")
    figure = axis.figure(*titles, sample)
    distributions, colour = _with_banded_fit(distributions, styles, uncertainty)
    if uncertainty:
        x = axis.grid(sample, BAND_POINTS)
        _, *ends = uncertainty.survival(x - start, start)
        low, high = (1 - end if failed else end for end in ends)
        add_band(figure, x, low, high, band_name(uncertainty), colour)
    try:
        curve = estimate_survival(sample)
        band = None if uncertainty else "95% band"
        add_estimate(figure, curve, data_name(sample, curve.method), failed=failed, band=band)
    except DataError:
        # A model can bridge a gap between late entries that the data alone cannot.
        if not distributions:
            raise
    x = axis.grid(sample)
    for name, d, line in styled(distributions, styles):
        log_survival = d.logsf(x) - d.logsf(start)
        add_line(figure, x, -np.expm1(log_survival) if failed else np.exp(log_survival), name, line)
    return figure


@np.errstate(all="ignore")
def hazard_figure(
    sample: Sample,
    distributions: Curves | None = None,
    styles: Styles | None = None,
    axis: TimeAxis | None = None,
    uncertainty: Uncertainty | None = None,
    smoothing: float = 1.0,
) -> go.Figure:
    """The models' hazards over the smoothed one, where the sample has one.

    The band is that of `uncertainty`, or else the smoothed hazard's own.
    """
    axis = axis or TimeAxis()
    figure, x = axis.figure("Hazard", axis.per_unit("Hazard"), sample), axis.grid(sample)
    distributions, colour = _with_banded_fit(distributions, styles, uncertainty)
    # A hazard that is infinite at zero is framed from a little way along.
    framed, heights = slice(len(x) // 10, None), []
    if uncertainty:
        coarse = axis.grid(sample, BAND_POINTS)
        estimate, low, high = uncertainty.hazard(coarse)
        ceiling = 100 * np.nan_to_num(estimate, posinf=0).max()
        add_band(figure, coarse, low, np.minimum(high, ceiling), band_name(uncertainty), colour)
        late = slice(BAND_POINTS // 10, None)
        heights.append(np.minimum(high[late], 2 * estimate[late].max()))
    try:
        smooth = smoothed_hazard(sample, smoothing)
        if not uncertainty:
            add_band(figure, smooth.time, smooth.low, smooth.high, "95% band", DATA_COLOUR)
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
    if axis.is_log(sample):
        return figure.update_yaxes(type="log")
    top = np.nan_to_num(np.concatenate(heights), posinf=0).max()
    return figure.update_yaxes(range=[0, 1.15 * top])


@np.errstate(all="ignore")
def cumulative_hazard_figure(
    sample: Sample,
    distributions: Curves | None = None,
    styles: Styles | None = None,
    axis: TimeAxis | None = None,
) -> go.Figure:
    """The Nelson-Aalen estimate with its band, under the models' cumulative hazards."""
    curve, axis, start = nelson_aalen(sample), axis or TimeAxis(), first_age(sample)
    figure = axis.figure("Cumulative hazard", "Cumulative hazard", sample)
    grid, last = axis.grid(sample), float(sample.time.max())
    (x, y), (_, low), (_, high) = (
        staircase(curve.time, curve.time, np.append(0.0, levels), grid[0], last)
        for levels in (curve.cumhazard, curve.low, curve.high)
    )
    drawn = thinned(np.log(x) if axis.is_log(sample) else x, y, most=1200)
    add_band(figure, x[drawn], low[drawn], high[drawn], "95% band", DATA_COLOUR)
    add_line(
        figure, x[drawn], y[drawn], "Data (Nelson-Aalen)", {"color": DATA_COLOUR, "width": 1.8}
    )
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
    if axis.is_log(sample):
        hazard.update_yaxes(type="log")
    else:
        hazard.update_yaxes(
            range=[0, 1.15 * np.nan_to_num(np.concatenate(heights), posinf=0).max()]
        )
    return {"survival": survival, "hazard": hazard.update_layout(showlegend=True)}


def _with_banded_fit(
    distributions: Curves | None, styles: Styles | None, uncertainty: Uncertainty | None
) -> tuple[Curves, str]:
    """The curves, among them the one that has a band, and that one's colour."""
    if uncertainty is None:
        return distributions or {}, DATA_COLOUR
    label = fit_label(uncertainty.fit)
    curves = {label: uncertainty.fit.distribution, **(distributions or {})}
    return curves, next(styled(curves, styles))[2]["color"]
