"""The large chart beside the answer: survival, the hazard, or probability paper."""

from dataclasses import replace

import plotly.graph_objects as go
import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from lifetimes_core.analyses.fit.options import CHARTS
from lifetimes_core.analyses.fit.result import FitResult
from lifetimes_core.analyses.fit.sections import curve_chart, paper_chart
from lifetimes_core.document.blocks import Chart
from lifetimes_core.plots.fit_curves import survival_figure
from lifetimes_core.plots.probability import PAPERS, paper_title
from pages.widgets.fit.model_names import model_label
from pages.widgets.fit.state import STATE
from pages.widgets.shared.cached import is_cached
from pages.widgets.shared.frame import as_text
from pages.widgets.shared.sections import show_blocks

_MARKED = (0.1, 1.0, 2.0, 5.0, 10.0, 20.0, 50.0)


def chart_switch(result: FitResult) -> None:
    titles = {"paper": paper_title(result.paper)}
    STATE.control("chart")(
        st.segmented_control,
        "Chart",
        CHARTS,
        format_func=lambda name: titles.get(name, name.capitalize()),
        required=True,
        label_visibility="collapsed",
    )


def show_data_meanwhile(result: FitResult, slot: DeltaGenerator) -> None:
    """Their own curve needs no fit, and so can be read while many rows are fitted."""
    data, axis, confidence = result.data, result.axis, result.options.confidence
    sample = data.sample
    if len(sample.count) > 1_000 and not is_cached(data, ("average", result.options.averaged)):
        chart = result.chart(
            "survival_first",
            confidence,
            lambda: survival_figure(sample, axis=axis, confidence=confidence),
        )
        with slot.container(gap=None):
            _show_compact(chart)


def show_main_chart(result: FitResult) -> None:
    if result.options.chart != "paper":
        _show_compact(curve_chart(result, result.options.chart))
        return
    chart = paper_chart(result)
    show_blocks(replace(chart, caption=""))
    with st.container(horizontal=True, vertical_alignment="bottom"):
        if not (result.by_ranks and result.options.model):
            STATE.control("paper")(
                st.selectbox, "Paper", PAPERS, format_func=model_label, width=140
            )
        marked = sorted({*_MARKED, result.options.marked_percent})
        STATE.control("marked_percent")(
            st.selectbox, "Life to mark", marked, format_func="B{:g}".format, width=110
        )
        st.caption(as_text(chart.caption))


def _show_compact(chart: Chart) -> None:
    if not isinstance(figure := chart.drawn(), str):
        figure = go.Figure(figure).update_layout(height=345, margin={"t": 30})
    show_blocks(Chart(chart.name, figure, wide=True))
