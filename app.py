"""The home page: one hazard to play with, and the three ways in."""

import streamlit as st

from lifetimes_core.plots.lessons.first_hazard import INVITATION, SCENE
from pages.widgets.shared.frame import start_page
from pages.widgets.shared.links import link_to
from pages.widgets.shared.live.component import packed_once, show_scene

WAYS_IN = {
    "pages/learn.py": ("Learn about hazards", "Short lessons, for a class or for yourself."),
    "pages/fit.py": ("Fit your own data", "How long do they last, and how sure is that?"),
    "pages/explore.py": ("Explore a model", "See what each parameter does to its curves."),
}

start_page("Hazard Lab", f"Hazard Lab is about how long things last. {INVITATION}")
show_scene(packed_once("home", SCENE), "home")

columns = st.columns(len(WAYS_IN), border=True)
for column, (script, (label, promise)) in zip(columns, WAYS_IN.items(), strict=True):
    with column, st.container(gap=None):
        link_to(f":primary[**{label}**]", script)
        st.caption(promise)
