"""Whether the model fits, and what the data say with none."""

from collections.abc import Callable
from functools import partial

import plotly.graph_objects as go
import streamlit as st

from lifetimes_core.analyses.fit.result import FitResult
from lifetimes_core.analyses.fit.sections import chart_notes, goodness_section
from lifetimes_core.explain.adequacy import QUICK_REPLICATES
from lifetimes_core.explain.calculator import label_of
from lifetimes_core.plots.fit_average import curve_of
from lifetimes_core.plots.fit_curves import cumulative_hazard_figure, hazard_figure, survival_figure
from lifetimes_core.plots.probability import qq_figure
from pages.widgets.data_input.summary import show_summary
from pages.widgets.fit.state import STATE
from pages.widgets.shared.sections import on_request, show_blocks, show_section


def show(result: FitResult) -> None:
    sample, source, axis = result.data.sample, result.source, result.axis
    tests, chart = st.columns([3, 2])
    with tests:
        show_section(goodness_section(result), "goodness")
        if goodness := result.trust[0].goodness:
            chosen = result.options.bootstrap or goodness.replicates or None
            STATE.control("bootstrap", chosen)(
                st.segmented_control,
                "Bootstrap samples: more give a steadier p-value, and take longer",
                sorted({QUICK_REPLICATES, 999, 9999, chosen or 999}),
                required=bool(chosen),
                format_func="{:,}".format,
            )
    with chart:
        show_blocks(
            result.chart(
                "qq",
                result.basis,
                lambda: qq_figure(sample, {label_of(source): curve_of(source)}, None, axis),
                "A good model keeps to the diagonal. This shows the longest times best.",
            )
        )
    show_blocks(chart_notes(result))
    on_request("What do the data say with no model?", "fit_data_alone", lambda: _data_alone(result))


def _data_alone(result: FitResult) -> None:
    sample, options = result.data.sample, result.options
    show_summary(result.data)
    figures: dict[str, Callable[..., go.Figure]] = {
        "survival_data": survival_figure,
        "nelson_aalen": cumulative_hazard_figure,
        "hazard_data": partial(hazard_figure, smoothing=options.smoothing),
    }
    key, given = (options.confidence, options.smoothing), {"confidence": options.confidence}
    show_blocks(
        *(
            result.chart(name, key, partial(draw, sample, axis=result.axis, **given))
            for name, draw in figures.items()
        )
    )
    steps = sorted({0.5, 0.7, 1.0, 1.4, 2.0, options.smoothing})
    STATE.control("smoothing")(
        st.columns(3)[-1].select_slider, "Smoothing", steps, disabled=sample.has_intervals
    )
