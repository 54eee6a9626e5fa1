"""Survival, CDF and hazard with their confidence bands."""

import streamlit as st

from lifetimes_core.plots.fit_curves import Bands, hazard_figure, survival_figure
from pages.widgets.fit.analysis import Analysis, interval_key

SURVIVING, FAILED = "Share surviving", "Share failed (CDF)"


def show(analysis: Analysis) -> None:
    uncertainty, axis = analysis.choose_uncertainty(), analysis.axis
    basis = interval_key(uncertainty)
    bands = analysis.of_fit(
        ("bands", basis, axis), "Finding bands", lambda _: Bands(uncertainty, axis)
    )
    drawing = analysis.data.sample, analysis.curves, analysis.styles, axis, bands
    left, right = st.columns(2)
    with left:
        chart = st.container()
        shown = st.segmented_control(
            "Curve",
            [SURVIVING, FAILED],
            default=SURVIVING,
            required=True,
            key="fit_curve",
            label_visibility="collapsed",
            persist_state="session",
        )
        with chart:
            key = basis, analysis.look, shown
            analysis.chart("survival", key, lambda: survival_figure(*drawing, shown == FAILED))
    with right:
        analysis.chart("hazard", (basis, analysis.look), lambda: hazard_figure(*drawing))
        st.caption(
            "The rate of failure among the units that have lasted so far. Where the data allow "
            "it, the thick grey line is an estimate that assumes no model."
        )
    st.caption(
        "A band holds the true curve with the chosen confidence at each time taken alone, if the "
        "model is right."
    )
