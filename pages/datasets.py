"""Data sets: each bundled set's story, its charts, and its paper's figures beside ours."""

import streamlit as st

import lifetimes_core as lc
from lifetimes_core.plots.fit_parts import curves_of
from pages.widgets.data_input.chooser import ChosenData
from pages.widgets.data_input.summary import show_summary
from pages.widgets.datasets.paper import model_choice, show_published
from pages.widgets.fit.analysis import single_fit
from pages.widgets.shared.four_charts import (
    display_options,
    kept_styles,
    show_chart_notes,
    show_four_charts,
)
from pages.widgets.shared.frame import as_text, start_page
from pages.widgets.shared.links import link_to
from pages.widgets.shared.url_choice import url_choice

start_page("Data sets")
titles = {name: lc.load_dataset(name).title for name in lc.dataset_names()}
dataset = lc.load_dataset(url_choice("dataset", titles))
data = ChosenData(
    dataset.sample,
    dataset.title,
    dataset.unit,
    dataset.name,
    dataset.name,
    quantity=dataset.quantity,
)

with st.container(gap="xsmall"):
    st.markdown(as_text(dataset.story))
    st.caption(f"Source: {as_text(dataset.source)}")
with st.container(horizontal=True, vertical_alignment="center"):
    models = model_choice(dataset)
    display = display_options(data)

with st.container(gap="xsmall"):
    with st.container(gap=None):
        fits = [single_fit(data, name) for name in models]
    curves = curves_of(fits)
    show_four_charts(data, curves, kept_styles(data, curves, "datasets"), display)
    for fit in fits:
        if fit.status != "converged":
            st.caption(as_text(f"{fit.model.label}: {fit.message}"))
    show_chart_notes(data)
if dataset.in_time_order:
    st.info(
        "These charts treat the gaps as independent and ignore their order. The paper, and the "
        "table below, fit a geometric process, in which each gap tends to be a fixed multiple of "
        "the last."
    )

with st.container(horizontal=True):
    link_to("Rank every model on these data", "pages/fit.py", {"dataset": dataset.name})
    if dataset.in_time_order:
        link_to("Look for a trend in the gaps", "pages/repairable.py", {"dataset": dataset.name})

st.subheader("Summary", anchor=False)
show_summary(data)

st.subheader("The published figures beside ours", anchor=False)
show_published(dataset, data)
