"""The scaled total time on test (TTT) plot."""

from collections.abc import Mapping
from typing import Any

import plotly.graph_objects as go

from lifetimes_core.arrays import Array
from lifetimes_core.distributions.distribution import Distribution
from lifetimes_core.formatting import format_number
from lifetimes_core.plots.style import DATA_COLOUR, line_style, new_figure, plain_text
from lifetimes_core.plots.thinning import thinned
from lifetimes_core.samples.sample import Sample
from lifetimes_core.samples.ttt import scaled_ttt
from lifetimes_core.terms import ENGINEERING, Terms

_MOST_MARKERS = 150


def ttt_figure(
    sample: Sample,
    distributions: Mapping[str, Distribution] | None = None,
    styles: Mapping[str, Mapping[str, Any]] | None = None,
    terms: Terms = ENGINEERING,
) -> go.Figure:
    """The sample's TTT curve under the models'. `styles` gives a Plotly line for each name."""
    curve = scaled_ttt(sample)
    figure = empty_ttt_figure().update_xaxes(title=f"Share {terms.with_failure}")
    if curve.reach < 1:
        last = f"{terms.age} {format_number(curve.last_age)}"
        figure.update_xaxes(title=f"Share of {terms.failures} up to {last}")
    drawn = thinned(curve.share, curve.ttt)
    figure.add_scatter(
        x=curve.share[drawn],
        y=curve.ttt[drawn],
        name="Data" if sample.is_complete else "Data (Kaplan-Meier)",
        mode="lines+markers" if len(drawn) <= _MOST_MARKERS else "lines",
        line={"color": DATA_COLOUR, "width": 1.5 if len(drawn) <= _MOST_MARKERS else 4},
        marker={"size": 5},
    )
    for index, (name, distribution) in enumerate((distributions or {}).items()):
        line = (styles or {}).get(name) or line_style(index)
        add_ttt_line(figure, *curve.of_model(distribution), name, line)
    return figure


def empty_ttt_figure(title: str | None = "TTT plot", height: int = 340) -> go.Figure:
    """The unit square with the diagonal that a constant hazard follows."""
    figure = new_figure(title, "Share failed", "Scaled time on test", height)
    figure.add_scatter(
        x=[0, 1],
        y=[0, 1],
        name="Constant hazard",
        mode="lines",
        line={"color": DATA_COLOUR, "width": 1, "dash": "dot"},
        hoverinfo="skip",
    )
    figure.update_xaxes(range=[-0.02, 1.02], hoverformat=".3f")
    return figure.update_yaxes(range=[-0.02, 1.02], hoverformat=".3f")


def add_ttt_line(
    figure: go.Figure, share: Array, ttt: Array, name: str, line: Mapping[str, Any]
) -> None:
    drawn = thinned(share, ttt, most=300)
    figure.add_scatter(
        x=share[drawn], y=ttt[drawn], name=plain_text(name), mode="lines", line=dict(line)
    )
