"""One study analysed three ways: with its censoring, and with two ways of ignoring it."""

from typing import NamedTuple

import numpy as np
import plotly.graph_objects as go

from lifetimes_core.arrays import Array
from lifetimes_core.distributions.catalogue import MODELS
from lifetimes_core.fitting.fit import fit
from lifetimes_core.plots.lessons.marks import lesson_figure
from lifetimes_core.plots.style import DATA_COLOUR, line_style, translucent
from lifetimes_core.samples.sample import Sample

UNITS = 300
TRUTH = MODELS["weibull"](shape=1.5, scale=10)
_SHOWN, _OLDEST = 20, 25


class CensoringView(NamedTuple):
    still_running: int
    # The median life by each of the three analyses, the right one first.
    medians: dict[str, float]
    figures: tuple[go.Figure, ...]


def study_of_length(years: float) -> CensoringView:
    """Units are installed throughout the first half of the study, and watched until its end."""
    rng = np.random.default_rng(1)
    life, watched = TRUTH.rvs(UNITS, rng), years * rng.uniform(0.5, 1, UNITS)
    time, failed = np.minimum(life, watched), life <= watched
    analyses = {
        "Counted as still running": Sample(time, failed),
        "Counted as failures": Sample(time),
        "Left out": Sample(time[failed]),
    }
    age = np.linspace(0, _OLDEST, 151)
    curves = lesson_figure(
        "Estimated survival", "Age (years)", "Share still working", _OLDEST, 1.03, percent=True
    )
    band = {"color": translucent(DATA_COLOUR, 0.45), "width": 9}
    curves.add_scatter(x=age, y=TRUTH.sf(age), name="The truth", line=band)
    medians = {}
    for index, (name, sample) in enumerate(analyses.items()):
        fitted = fit(sample, "weibull").distribution
        curves.add_scatter(x=age, y=fitted.sf(age), name=name, line=line_style(index))
        medians[name] = float(fitted.median())
    units = _units_figure(Sample(time[:_SHOWN], failed[:_SHOWN]), life[:_SHOWN])
    return CensoringView(int((~failed).sum()), medians, (units, curves))


def _units_figure(sample: Sample, life: Array) -> go.Figure:
    figure = lesson_figure(f"The first {_SHOWN} bearings", "Age (years)", "", _OLDEST, _SHOWN + 1)
    row, gap = 1 + life.argsort().argsort(), np.full(len(life), np.nan)
    for name, start, end, line in (
        ("Watched", 0 * life, sample.time, {"width": 2}),
        ("Life unseen", sample.time, life, {"width": 1, "dash": "dot"}),
    ):
        figure.add_scatter(
            x=np.column_stack([start, end, gap]).ravel(),
            y=np.repeat(row, 3),
            name=name,
            mode="lines",
            line={"color": DATA_COLOUR, **line},
            hoverinfo="skip",
        )
    for name, units, symbol, index in (
        ("Failed", sample.is_exact, "x", 1),
        ("Still running", sample.is_right_censored, "triangle-right", 0),
    ):
        marker = {"symbol": symbol, "size": 9, "color": line_style(index)["color"]}
        figure.add_scatter(
            x=sample.time[units],
            y=row[units],
            name=name,
            mode="markers",
            marker=marker,
            hoverinfo="x+name",
        )
    return figure.update_yaxes(visible=False)
