"""The Q-Q plot, and Weibull and lognormal probability paper."""

import plotly.graph_objects as go
import streamlit as st

from lifetimes_core.explain.wording import fit_label
from lifetimes_core.plots.probability import PAPERS, paper_figure, qq_figure
from pages.widgets.fit.analysis import Analysis, single_fit
from pages.widgets.fit.controls import model_label
from pages.widgets.shared.frame import as_text


def show(analysis: Analysis) -> None:
    sample, chosen, axis = analysis.data.sample, analysis.chosen, analysis.axis
    left, right = st.columns(2)
    with left:
        drawing = sample, analysis.curves, analysis.styles, axis
        if analysis.chart("qq", analysis.look, lambda: qq_figure(*drawing)):
            st.caption(
                "Quantile against quantile: each failure's time against the time that a model "
                "expects of it. A good model keeps to the diagonal. This shows the long lifetimes "
                "best, where the P-P plot shows the middle."
            )
    with right:
        chart = st.container()
        paper = st.segmented_control(
            "Probability paper",
            list(PAPERS),
            default="weibull",
            format_func=lambda name: f"{model_label(name)} paper",
            required=True,
            key="fit_paper",
            label_visibility="collapsed",
            persist_state="session",
        )
        fit = chosen if chosen and chosen.model.name == paper else None
        fit = fit or analysis.comparison.fits.get(paper)
        fit = fit or single_fit(analysis.data, paper)
        line = analysis.styles.get(fit_label(fit))

        def draw() -> go.Figure:
            return paper_figure(fit.uncertainty(), paper, line, axis)

        with chart:
            drawn = analysis.chart("paper", (paper, fit.method, str(line)), draw)
        if drawn:
            st.caption(
                f"The axes are stretched so that any {model_label(paper)} distribution is a "
                "straight line. Points that bend away from the line speak against that model."
            )
        if fit.status in ("boundary", "limit"):
            st.warning(as_text(fit.message), icon=":material/warning:")
