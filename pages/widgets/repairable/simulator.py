"""A made-up machine whose ratio is the visitor's to choose."""

import streamlit as st

from lifetimes_core.plots.lessons.machine import machine_scene
from pages.widgets.shared.live.component import show_random_scene


@st.fragment
def show_simulator() -> None:
    show_random_scene(machine_scene, "machine", "Another machine")
