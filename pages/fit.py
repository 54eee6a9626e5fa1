"""Fit: the answer on the first screen, four charts below it, and tabs for further questions."""

import streamlit as st

from lifetimes_core.regression.columns import has_comparable
from pages.widgets.data_input.chooser import choose_sample
from pages.widgets.datasets.recognised import show_recognised
from pages.widgets.field.questions import show_no_failures
from pages.widgets.fit import main_chart
from pages.widgets.fit.answer import answer_columns, show_curve_table, show_lives, show_trust
from pages.widgets.fit.controls import show_controls
from pages.widgets.fit.model_comparison import show_model_comparison
from pages.widgets.fit.state import STATE, follow_link, result_of
from pages.widgets.fit.tabs import show_tabs
from pages.widgets.shared.four_charts import display_controls
from pages.widgets.shared.frame import reporting_errors, start_page
from pages.widgets.shared.links import link_to
from pages.widgets.shared.saved import open_analysis_button
from pages.widgets.shared.saving import saving_buttons

start_page("Fit")
open_analysis_button("fit")
with st.container(gap="xsmall"):
    data = choose_sample("breast_cancer")
    follow_link()
    if data is None:
        st.stop()
    show_recognised(data)
result = result_of(data, STATE.options)
if not data.sample.n_events:
    show_no_failures(STATE, result.data)
    st.stop()

words, picture = answer_columns(wide=result.options.chart == "paper")
with picture:
    show_controls(result)
    with st.container(horizontal=True, vertical_alignment="center"):
        main_chart.chart_switch(result)
        display_controls(STATE.control)
    chart = st.empty()
main_chart.show_data_meanwhile(result, chart)

answered = False
with words, reporting_errors():
    show_lives(result)
    answered = True
if not answered:
    st.stop()
with chart.container(gap=None), reporting_errors():
    main_chart.show_main_chart(result)
with words, reporting_errors():
    show_trust(result)

with st.container(gap="xsmall"), reporting_errors():
    show_curve_table(result)
with st.container(gap="xsmall"), reporting_errors():
    show_model_comparison(result)
with st.container(horizontal=True, vertical_alignment="center"):
    saving_buttons(STATE, data)
    if has_comparable(data.sample, data.covariates):
        query = {"dataset": data.dataset} if data.dataset else None
        link_to("Compare groups, or measure what other columns do", "pages/compare.py", query)
show_tabs(result)
