"""The home page: what the app is for, and three ways in."""

import streamlit as st

import lifetimes_core as lc
from lifetimes_core.plots.shape_gallery import five_shapes_figure
from pages.widgets.shared.frame import show_chart, start_page
from pages.widgets.shared.links import link_to

WAYS_IN = {
    "pages/learn.py": (
        "Learn what a hazard is",
        "Seven short lessons, each with one thing to move and one question.",
    ),
    "pages/explore.py": (
        "Explore a model",
        f"Move the parameters of {len(lc.MODELS)} lifetime models and watch the curves follow.",
    ),
    "pages/fit.py": (
        "Fit your data",
        "Upload or paste lifetimes, even with units still running, and see which model suits them.",
    ),
}

start_page(
    "Hazard Lab",
    "Hazard Lab is about how long things last, and about their **hazard**: the rate of failure "
    "among those that have lasted so far. Learn its shapes, see what a model's parameters do, and "
    "fit models to your own data, with no code.",
)

show_chart(five_shapes_figure(), "five_shapes")

for column, (page, (label, promise)) in zip(
    st.columns(3, border=True), WAYS_IN.items(), strict=True
):
    with column:
        link_to(f":primary[**{label} →**]", page)
        st.markdown(promise)

link_to("What causes each shape, and which models can take it", "pages/shapes.py")
