"""The tabs of the Fit page, one to a module. Each is computed only while it is open."""

import streamlit as st

from pages.widgets.fit_analysis import Analysis
from pages.widgets.fit_tabs import (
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
from pages.widgets.frame import reporting_errors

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


@st.fragment
def show_tabs(analysis: Analysis) -> None:
    # Tabs forget their place on a change of page, so it is kept apart from them.
    state = st.session_state
    tabs = st.tabs(
        list(TABS),
        default=None if "fit_tab" in state else state.get("fit_last_tab"),
        key="fit_tab",
        on_change="rerun",
    )
    for tab, (title, show) in zip(tabs, TABS.items(), strict=True):
        if tab.open:
            state["fit_last_tab"] = title
            with tab, reporting_errors():
                show(analysis)
