"""Fit: rank models on a sample, lead with a verdict and four charts, and keep detail in tabs."""

import streamlit as st

from lifetimes_core import MODELS
from lifetimes_core.plots.fit_parts import curves_of
from pages.widgets.data_input.chooser import choose_sample
from pages.widgets.fit import controls as fit_controls
from pages.widgets.fit.analysis import Analysis, ranking, refit_holding
from pages.widgets.fit.tabs import show_tabs
from pages.widgets.fit.verdict import show_verdict
from pages.widgets.shared.four_charts import (
    display_options,
    kept_styles,
    show_chart_notes,
    show_four_charts,
)
from pages.widgets.shared.frame import reporting_errors, start_page
from pages.widgets.shared.remembered import is_remembered

start_page("Fit")
# Close rows keep the charts on the first screen. On a phone, the list of models gets its own line.
st.html(
    "<style>.stMainBlockContainer > .stVerticalBlock {gap: 0.5rem} "
    "div:has(> .st-key-drawn_slot) {min-width: 280px}</style>"
)
with st.container(gap="xsmall"):
    data = choose_sample()
    fit_controls.follow_link()
if data is None:
    st.stop()

with st.container(horizontal=True, vertical_alignment="center"):
    model = fit_controls.model_picker()
    drawn_slot = st.container(key="drawn_slot")
    with (settings := st.popover("Fit settings", icon=":material/settings:")):
        request = fit_controls.ranking_settings(data, model)
    display = display_options(data)
verdict_slot, charts_slot = st.container(), st.empty()

if not is_remembered(data, request):
    # The data's own charts need no fit, so they can be read while the models are ranked.
    with charts_slot.container(gap="xsmall"):
        show_four_charts(data, {}, {}, display, suffix="_data")
comparison = None
with verdict_slot, reporting_errors():
    comparison = ranking(data, request)
if comparison is None:
    st.stop()

fit = comparison.fits[model] if model else comparison.recommended
with settings:
    held = fit_controls.held_parameters(fit.model) if fit else {}
if fit and held:
    with verdict_slot, reporting_errors():
        fit = refit_holding(data, fit, held)
with drawn_slot:
    drawn = [comparison.fits[name] for name in fit_controls.drawn_picker(comparison)]
curves = curves_of(filter(None, [fit, *drawn]))
styles = kept_styles(data, curves, "fit")
analysis = Analysis(data, request, comparison, fit, curves, styles, display.axis)

with charts_slot.container(gap="xsmall"):
    show_four_charts(data, curves, styles, display)
    show_chart_notes(data)
with verdict_slot, reporting_errors():
    show_verdict(analysis.verdict())
    if len(data.sample.count) > fit_controls.MANY_ROWS and len(request.models) < len(MODELS):
        st.caption(
            f"{len(request.models)} models were ranked. With this many rows, all {len(MODELS)} "
            "take a while: ask for them under Fit settings."
        )
show_tabs(analysis)
