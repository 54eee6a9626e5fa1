"""The four charts by which papers judge a fit: density, CDF, P-P and TTT."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace

import numpy as np
import plotly.graph_objects as go

from lifetimes_core.errors import DataError
from lifetimes_core.notes import Note, worded
from lifetimes_core.plots.fit_parts import (
    Curves,
    Styles,
    TimeAxis,
    add_diagonal,
    add_estimate,
    add_line,
    add_points,
    data_name,
    styled,
)
from lifetimes_core.plots.style import DATA_COLOUR, new_figure, translucent
from lifetimes_core.plots.ttt import ttt_figure
from lifetimes_core.samples.histogram import density_histogram
from lifetimes_core.samples.positions import plotting_positions
from lifetimes_core.samples.sample import Sample
from lifetimes_core.samples.survival import estimate_survival
from lifetimes_core.samples.ttt import scaled_ttt
from lifetimes_core.samples.ttt_reading import read_ttt
from lifetimes_core.terms import ENGINEERING, Terms


@np.errstate(all="ignore")
def density_figure(
    sample: Sample,
    distributions: Curves | None = None,
    styles: Styles | None = None,
    axis: TimeAxis | None = None,
    bins: int | None = None,
) -> go.Figure:
    """The models' densities over a histogram that allows for censoring."""
    histogram, axis = density_histogram(sample, bins), replace(axis or TimeAxis(), log=False)
    figure = axis.figure("Density (PDF)", axis.per_unit("Density"), sample)
    edges, x = histogram.edges, axis.grid(sample)
    figure.add_bar(
        x=(edges[1:] + edges[:-1]) / 2,
        y=histogram.density,
        width=np.diff(edges),
        name=data_name(sample, histogram.method),
        marker={
            "color": translucent(DATA_COLOUR, 0.4),
            "line": {"color": DATA_COLOUR, "width": 0.5},
        },
    )
    top = tallest = histogram.density.max()
    for name, d, line in styled(distributions, styles):
        density = np.exp(d.logpdf(x) - d.logsf(histogram.given_age))
        add_line(figure, x, density, name, line)
        # A density that is infinite at zero must not flatten the bars.
        top = max(top, min(np.nan_to_num(density).max(), 1.5 * tallest))
    low, high = figure.layout.xaxis.range
    figure.update_xaxes(range=[min(low, edges[0]), max(high, edges[-1])])
    return figure.update_yaxes(range=[0, 1.06 * top])


@np.errstate(all="ignore")
def cdf_figure(
    sample: Sample,
    distributions: Curves | None = None,
    styles: Styles | None = None,
    axis: TimeAxis | None = None,
) -> go.Figure:
    """The models' CDFs over the empirical, Kaplan-Meier or Turnbull one."""
    curve, axis = estimate_survival(sample), axis or TimeAxis()
    figure = axis.figure(f"{axis.share_title} (CDF)", axis.share_title, sample)
    x = axis.grid(sample)
    add_estimate(figure, curve, data_name(sample, curve.method), failed=True)
    for name, d, line in styled(distributions, styles):
        add_line(figure, x, -np.expm1(d.logsf(x) - d.logsf(curve.given_age)), name, line)
    return figure.update_yaxes(rangemode="tozero")


@np.errstate(all="ignore")
def pp_figure(
    sample: Sample,
    distributions: Curves | None = None,
    styles: Styles | None = None,
    terms: Terms = ENGINEERING,
) -> go.Figure:
    """Each model's share failed against the data's, at each failure."""
    positions = plotting_positions(sample)
    observed, top = positions.probability, positions.probability[-1]
    share = f"Share {terms.with_failure}"
    figure = new_figure("P-P plot", f"{share}: data", f"{share}: model")
    add_diagonal(figure, 0, 1)
    for name, d, line in styled(distributions, styles):
        expected = positions.model_probabilities(d)
        add_points(figure, observed, expected, name, line)
        top = max(top, np.nan_to_num(expected).max())
    top = 1.0 if top > 0.8 else 1.1 * top
    square = {"range": [-0.02 * top, 1.02 * top], "hoverformat": ".3~g"}
    return figure.update_xaxes(square).update_yaxes(square)


def pp_figures(sample: Sample, distributions: Curves) -> list[go.Figure]:
    """A P-P plot for each model, under its name and on the same axes."""
    whole, figures = pp_figure(sample, distributions), []
    diagonal, *models = whole.update_traces(showlegend=False).data
    whole.update_layout(height=260, showlegend=False, margin={"t": 30})
    whole.update_xaxes(title="Observed").update_yaxes(title="Expected")
    for points in models:
        figure = go.Figure([diagonal, points], whole.layout)
        figures.append(figure.update_layout(title_text=points.name))
    return figures


def overview_figures(
    sample: Sample,
    distributions: Curves | None = None,
    styles: Styles | None = None,
    axis: TimeAxis | None = None,
    bins: int | None = None,
) -> dict[str, go.Figure | str]:
    """All four by name. One that cannot be drawn for this sample is the reason why, in words."""
    terms = axis.terms if axis else ENGINEERING
    drawings: dict[str, Callable[[], go.Figure]] = {
        "pdf": lambda: density_figure(sample, distributions, styles, axis, bins),
        "cdf": lambda: cdf_figure(sample, distributions, styles, axis),
        "pp": lambda: pp_figure(sample, distributions, styles, terms),
        "ttt": lambda: ttt_figure(sample, distributions, styles, terms),
    }
    figures: dict[str, go.Figure | str] = {}
    for name, draw in drawings.items():
        try:
            with np.errstate(all="ignore"):
                figures[name] = draw()
        except DataError as error:
            figures[name] = worded(str(error), terms)
    return figures


def overview_notes(sample: Sample, terms: Terms = ENGINEERING) -> list[str]:
    """What to read beside the four charts: the TTT plot in words, and what censoring hides."""
    notes: list[str] = []
    with suppress(DataError):
        reading = read_ttt(sample, terms).text
        notes += [
            Note(f"Reading the TTT plot: {reading}", "ttt_reading"),
            *scaled_ttt(sample).notes,
        ]
    with suppress(DataError):
        histogram = density_histogram(sample)
        if not sample.is_complete:
            notes.append(
                Note(
                    f"The data are drawn by the {histogram.method} estimate, which allows for the "
                    f"{terms.lifetimes} that were not seen in full.",
                    "estimate_used",
                )
            )
        notes += histogram.notes
    return list(dict.fromkeys(worded(note, terms) for note in notes))
