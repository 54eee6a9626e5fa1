"""Compare: groups side by side, and what covariates do, on the same data as Fit."""

import streamlit as st

from lifetimes_core.export.compare.saved import VIEWS
from lifetimes_core.regression.columns import MODE_IS_OUTCOME
from lifetimes_core.regression.outcome import OutcomeError
from pages.widgets.compare.groups import show_groups
from pages.widgets.compare.regression import show_regression
from pages.widgets.compare.state import pick_level, workspace_for
from pages.widgets.compare.ways_out import (
    show_nothing_to_compare,
    show_outcome_refused,
    show_ways_out,
)
from pages.widgets.data_input.chooser import choose_sample
from pages.widgets.shared.frame import reporting_errors, start_page
from pages.widgets.shared.links import link_to
from pages.widgets.shared.saved import open_analysis_button
from pages.widgets.shared.url_choice import url_choice

start_page("Compare groups")
# Close rows, and a button beside the title, keep the figure on the first screen.
st.html(
    "<style>.stMainBlockContainer > .stVerticalBlock {gap: 0.5rem; position: relative} "
    "@media (min-width: 640px) {div:has(> .st-key-compare_open) "
    "{position: absolute; top: 1rem; right: 0}}</style>"
)
with st.container(key="compare_open", width="content"):
    open_analysis_button("compare")
with st.container(gap="xsmall"):
    data = choose_sample(default="lung_cancer")
if data is None:
    st.stop()
if data.covariates.columns.empty:
    show_nothing_to_compare(data)
    st.stop()

space = workspace_for(data)
with st.container(horizontal=True, vertical_alignment="bottom"):
    controls = st.container(horizontal=True, vertical_alignment="bottom")
    pick_level(space)
with controls, st.container(width="content"):
    view = url_choice("view", VIEWS)
space.choose(view=view)

with reporting_errors():
    try:
        (show_groups if view == "groups" else show_regression)(space, controls)
    except OutcomeError as error:
        show_outcome_refused(error)
if data.sample.mode is not None:
    st.caption(MODE_IS_OUTCOME)
    link_to("See the failure modes on Fit", "pages/fit.py")
show_ways_out(space)
