"""What the data say with no model assumed."""

from collections.abc import Callable
from functools import partial

import plotly.graph_objects as go
import streamlit as st

from lifetimes_core.plots.fit_curves import cumulative_hazard_figure, hazard_figure, survival_figure
from pages.widgets.data_input.summary import show_summary
from pages.widgets.fit.analysis import Analysis
from pages.widgets.fit.state import control


def show_data_alone(analysis: Analysis) -> None:
    sample, choices = analysis.data.sample, analysis.choices
    show_summary(analysis.data)
    figures: dict[str, Callable[..., go.Figure]] = {
        "survival_data": survival_figure,
        "nelson_aalen": cumulative_hazard_figure,
        "hazard_data": partial(hazard_figure, smoothing=choices.smoothing),
    }
    for column, (name, draw) in zip(columns := st.columns(3), figures.items(), strict=True):
        with column:
            drawing = partial(draw, sample, axis=analysis.axis, confidence=choices.confidence)
            analysis.chart(name, (choices.confidence, choices.smoothing), drawing)
    columns[-1].select_slider(
        "Smoothing",
        sorted({0.5, 0.7, 1.0, 1.4, 2.0, choices.smoothing}),
        disabled=sample.has_intervals,
        **control("smoothing", choices.smoothing),
    )
