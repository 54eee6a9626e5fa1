"""The large chart beside the answer: survival, the hazard, or probability paper."""

import streamlit as st

from lifetimes_core.explain.wording import fit_label
from lifetimes_core.export.choices import CHARTS, FitChoices
from lifetimes_core.plots.fit_curves import Bands, hazard_figure, survival_figure
from lifetimes_core.plots.probability import PAPERS, paper_figure
from pages.widgets.fit.analysis import Analysis, fit_key, single_fit
from pages.widgets.fit.model_names import model_label
from pages.widgets.fit.state import control

_CURVES = {"survival": survival_figure, "hazard": hazard_figure}
_FITS_THE_SCREEN = {"height": 370, "margin": {"t": 30}}
_MARKED = (0.1, 1.0, 2.0, 5.0, 10.0, 20.0, 50.0)


def chart_switch(choices: FitChoices) -> None:
    titles = {"paper": f"{model_label(choices.paper)} plot"}
    st.segmented_control(
        "Chart",
        CHARTS,
        format_func=lambda name: titles.get(name, name.capitalize()),
        required=True,
        label_visibility="collapsed",
        **control("chart", choices.chart),
    )


def show_data_alone(analysis: Analysis) -> None:
    """It needs no fit, and so can be read while the models are fitted."""
    sample, axis, confidence = analysis.data.sample, analysis.axis, analysis.choices.confidence
    analysis.chart(
        "survival_first",
        confidence,
        lambda: survival_figure(sample, axis=axis, confidence=confidence).update_layout(
            _FITS_THE_SCREEN
        ),
    )


def show_curve(analysis: Analysis, name: str) -> None:
    sample, axis, draw = analysis.data.sample, analysis.axis, _CURVES[name]
    bands = Bands(analysis.source, axis, analysis.choices.bound)
    analysis.chart(
        name,
        analysis.basis,
        lambda: draw(sample, axis=axis, bands=bands).update_layout(_FITS_THE_SCREEN),
    )


def show_paper(analysis: Analysis) -> None:
    choices, axis = analysis.choices, analysis.axis
    paper, share, bound = choices.paper, choices.marked_percent / 100, choices.bound
    is_chosen = choices.model == paper
    fit = analysis.formula if is_chosen else single_fit(analysis.data, paper)
    intervals = analysis.uncertainty(fit, choices.intervals if is_chosen else None)
    key = fit_key(fit), intervals.method, choices.confidence, choices.seed, share
    analysis.chart("paper", key, lambda: paper_figure(intervals, paper, None, axis, share, bound))
    with st.container(horizontal=True, vertical_alignment="bottom"):
        st.selectbox(
            "Paper", list(PAPERS), format_func=model_label, width=140, **control("paper", paper)
        )
        st.selectbox(
            "Life to mark",
            sorted({*_MARKED, choices.marked_percent}),
            format_func="B{:g}".format,
            width=110,
            **control("marked_percent", choices.marked_percent),
        )
        notes = [f"Points that bend away from the line speak against {fit_label(fit)}."]
        if not is_chosen:
            notes.append("These figures assume it, so they differ from the answer's.")
        if fit.status != "converged":
            notes.append(fit.message)
        st.caption(analysis.say(" ".join(notes)))
