"""What the data say with no model assumed."""

import streamlit as st

from lifetimes_core.plots.fit_curves import cumulative_hazard_figure, hazard_figure, survival_figure
from pages.widgets.data_input.summary import show_summary
from pages.widgets.fit.analysis import Analysis


def show(analysis: Analysis) -> None:
    data, sample, axis = analysis.data, analysis.data.sample, analysis.axis
    show_summary(data)
    left, middle, right = st.columns(3)
    with left:
        if analysis.chart("survival_data", None, lambda: survival_figure(sample, axis=axis)):
            st.caption(
                "The Turnbull estimate of the share surviving. A slope stands for a drop "
                "somewhere within an interval."
                if sample.has_intervals
                else "The Kaplan-Meier estimate of the share surviving. It counts each unit for "
                "as long as it was watched."
            )
    with middle:
        if analysis.chart(
            "nelson_aalen", None, lambda: cumulative_hazard_figure(sample, axis=axis)
        ):
            st.caption("The hazard, added up over time. It is straight if the hazard is constant.")
    with right:
        chart = st.container()
        smoothing = st.select_slider(
            "Smoothing",
            [0.5, 0.7, 1.0, 1.4, 2.0],
            1.0,
            key="fit_smoothing",
            disabled=sample.has_intervals,
            persist_state="session",
        )
        with chart:
            analysis.chart(
                "hazard_data",
                smoothing,
                lambda: hazard_figure(sample, axis=axis, smoothing=smoothing),
            )
