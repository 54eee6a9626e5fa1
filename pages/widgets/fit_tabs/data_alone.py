"""What the data say with no model assumed."""

import pandas as pd
import streamlit as st

from lifetimes_core import DataError, Sample
from lifetimes_core.fitting.wording import format_pvalue
from lifetimes_core.formatting import format_number
from lifetimes_core.plots.fit_curves import cumulative_hazard_figure, hazard_figure, survival_figure
from lifetimes_core.samples.dip import dip_test
from lifetimes_core.samples.summary import summarise
from pages.widgets.data_input import ChosenData
from pages.widgets.fit_analysis import Analysis
from pages.widgets.frame import as_text
from pages.widgets.remembered import remembered
from pages.widgets.result_table import show_table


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


def show_summary(data: ChosenData) -> None:
    """Summary statistics and the test for more than one peak."""
    summary = remembered(data, "summary", "Summing up", lambda _: summarise(data.sample))
    show_table(pd.DataFrame([summary.formatted()]))
    dip = remembered(data, "dip", "Looking for peaks", lambda _: _dip_in_words(data.sample))
    st.caption(as_text(" ".join([f"{data.quantity} is in {data.unit}.", *summary.notes, dip])))


def _dip_in_words(sample: Sample) -> str:
    try:
        dip = dip_test(sample)
    except DataError as error:
        return str(error)
    figures = f"dip = {format_number(dip.statistic, 3)}, {format_pvalue(dip.pvalue)}"
    return f"Hartigan's dip test ({figures}): {dip.text}"
