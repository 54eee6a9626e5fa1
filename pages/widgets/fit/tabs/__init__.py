"""The tabs of the Fit page, one to a module. Each is computed only while it is open."""

import streamlit as st

from pages.widgets.fit.analysis import Analysis
from pages.widgets.fit.tabs import (
    curves,
    data_alone,
    goodness,
    groups,
    methods,
    parameters,
    predictions,
    probability,
    ranking,
)
from pages.widgets.fit.verdict import fit_links
from pages.widgets.shared.frame import reporting_errors

TABS = {
    "Ranking": ranking.show,
    "Predictions": predictions.show,
    "Parameters": parameters.show,
    "Tests of fit": goodness.show,
    "Survival and hazard": curves.show,
    "Probability plots": probability.show,
    "Methods": methods.show,
    "Groups": groups.show,
    "Data alone": data_alone.show,
}


def _ways_out(analysis: Analysis) -> None:
    """Beside the tabs, so that a report has the intervals that they show."""
    fit = analysis.chosen
    with st.container(horizontal=True, vertical_alignment="center"):
        if fit and fit.status != "failed":
            fit_links(fit)


@st.fragment
def show_tabs(analysis: Analysis) -> None:
    _ways_out(analysis)
    # Tabs forget their place on a change of page, so it is kept apart from them.
    state = st.session_state
    if "fit_tab" not in state and "fit_last_tab" in state:
        state["fit_tab"] = state["fit_last_tab"]
    tabs = st.tabs(list(TABS), key="fit_tab", on_change="rerun")
    for tab, (title, show) in zip(tabs, TABS.items(), strict=True):
        if tab.open:
            state["fit_last_tab"] = title
            with tab, reporting_errors():
                show(analysis)
