"""Compare: groups side by side, and what covariates do, on the same data as Fit."""

import streamlit as st

from lifetimes_core.analyses.compare.defaults import resolved, set_aside
from lifetimes_core.analyses.compare.options import VIEWS
from lifetimes_core.explain.confidence import LEVELS, Confidence
from lifetimes_core.regression.columns import MODE_IS_OUTCOME, has_comparable, survey
from lifetimes_core.regression.groups import ChangingGroupError
from lifetimes_core.regression.outcome import OutcomeError
from pages.widgets.compare.controls import STATE, pick_cause
from pages.widgets.compare.groups import show_groups
from pages.widgets.compare.refusals import (
    show_changing_group,
    show_nothing_to_compare,
    show_outcome_refused,
)
from pages.widgets.compare.regression import show_regression
from pages.widgets.data_input.chooser import choose_sample
from pages.widgets.shared.cached import cached
from pages.widgets.shared.frame import as_text, reporting_errors, start_page
from pages.widgets.shared.links import link_to
from pages.widgets.shared.saved import open_analysis_button
from pages.widgets.shared.saving import saving_buttons
from pages.widgets.shared.sections import show_warnings
from pages.widgets.shared.url_state import UrlState

start_page("Compare groups")
open_analysis_button("compare")
with st.container(gap="xsmall"):
    data = choose_sample("lung_cancer", uses_columns=True)
    url = UrlState("compare", ("view",))
    if (asked := url.followed().get("view")) in VIEWS:
        STATE.change({"view": asked})
    elif asked:
        st.info(f"The link asks for a view called “{as_text(asked[:40])}”, but there is none.")
    url.keep({"view": STATE.options.view})
if data is None:
    st.stop()
sample, table = data.sample, data.covariates
if not has_comparable(sample, table):
    show_nothing_to_compare(data)
    st.stop()

columns = cached(data, "columns", "Reading the columns", lambda _: survey(sample, table))
options = resolved(data, STATE.options, columns)
with st.container(horizontal=True, vertical_alignment="bottom"):
    row = st.container(horizontal=True, vertical_alignment="bottom")
    levels = {level: Confidence(level).name() for level in sorted({*LEVELS, options.level})}
    STATE.control("level")(st.selectbox, "Confidence", levels, format_func=levels.get, width=150)
with row:
    STATE.control("view")(st.segmented_control, "View", VIEWS, format_func=VIEWS.get, required=True)
    if len(sample.modes) > 1:
        pick_cause(data, options)
with st.container(gap=None):
    show_warnings(
        [
            f"{note} That choice is set aside."
            for note in set_aside(STATE.options, columns, sample.modes)
        ]
    )
with st.container(gap="xsmall"), reporting_errors():
    try:
        (show_groups if options.view == "groups" else show_regression)(data, options, columns, row)
    except OutcomeError as error:
        show_outcome_refused(error)
    except ChangingGroupError as error:
        show_changing_group(error, options.groups.column)
if sample.mode is not None:
    st.caption(MODE_IS_OUTCOME)
    link_to(f"See the {data.terms.modes} on Fit", "pages/fit.py")
with st.container(horizontal=True, vertical_alignment="center"):
    saving_buttons(STATE, data)
