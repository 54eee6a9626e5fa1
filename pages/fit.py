"""Fit: the answer on the first screen, four charts below it, and tabs for further questions."""

import streamlit as st

from pages.widgets.data_input.chooser import choose_sample
from pages.widgets.datasets.recognised import show_recognised
from pages.widgets.field.no_failures import show_no_failures
from pages.widgets.fit import main_chart, state
from pages.widgets.fit.analysis import Analysis
from pages.widgets.fit.answer import answer_columns, show_lives, show_trust
from pages.widgets.fit.controls import show_controls
from pages.widgets.fit.rivals import show_rivals
from pages.widgets.fit.tabs import open_tab, show_tabs
from pages.widgets.fit.ways_out import show_ways_out
from pages.widgets.shared.four_charts import display_options
from pages.widgets.shared.frame import reporting_errors, start_page
from pages.widgets.shared.saved import open_analysis_button

start_page("Fit")
# Close rows, and a button beside the title, keep the whole answer on the first screen.
st.html(
    "<style>.stMainBlockContainer > .stVerticalBlock {gap: 0.5rem; position: relative} "
    "div:has(> .st-key-fit_open) {position: absolute; top: 1rem; right: 0}</style>"
)
with st.container(key="fit_open", width="content"):
    open_analysis_button("fit")
with st.container(gap="xsmall"):
    data = choose_sample()
    state.follow_link()
    if data is None:
        st.stop()
    show_recognised(data)
    if data.sample.n_events:
        choices = state.choices_for(data)
if not data.sample.n_events:
    show_no_failures(data)
    st.stop()

words, picture = answer_columns(wide=choices.chart == "paper")
with picture:
    show_controls(data, choices)
    with st.container(horizontal=True, vertical_alignment="center"):
        main_chart.chart_switch(choices)
        display = display_options(data)
    chart = st.empty()
analysis = Analysis(data, choices, display.axis)
if not analysis.is_at_hand:
    with chart.container(gap=None):
        main_chart.show_data_alone(analysis)

answered = False
with words, reporting_errors():
    show_lives(analysis)
    answered = True
if not answered:
    st.stop()
with chart.container(gap=None), reporting_errors():
    if choices.chart == "paper":
        main_chart.show_paper(analysis)
    else:
        main_chart.show_curve(analysis, choices.chart)
with words, reporting_errors():
    show_trust(analysis)

with st.container(gap="xsmall"), reporting_errors():
    show_rivals(analysis, display)
show_ways_out(analysis, display, open_tab(analysis))
show_tabs(analysis)
