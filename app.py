"""The home page: what the app is for, and every way in."""

import streamlit as st

from lifetimes_core.plots.shape_gallery import five_shapes_figure
from pages.widgets.shared.cached import cached
from pages.widgets.shared.charts import show_chart
from pages.widgets.shared.frame import start_page
from pages.widgets.shared.links import link_to
from pages.widgets.shared.site import PURPOSES

start_page(
    "Hazard Lab",
    "Hazard Lab is about how long things last, and about their **hazard**: the rate of failure "
    "among those that have lasted so far. Learn its shapes, see what a model's parameters do, and "
    "fit models to your own data, with no code.",
)

figure = cached(None, "five shapes", "Drawing", lambda _: five_shapes_figure())
show_chart(figure, "five_shapes")

columns = st.columns(len(PURPOSES), border=True)
for column, (purpose, pages) in zip(columns, PURPOSES.items(), strict=True):
    with column, st.container(gap="xsmall"):
        st.markdown(f"**{purpose}**")
        for script, page in pages.items():
            with st.container(gap=None):
                link_to(f":primary[**{page.label}**]", script)
                st.caption(page.promise)
