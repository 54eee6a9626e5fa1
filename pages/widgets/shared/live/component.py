"""The component that every lesson and the repair simulator are shown in."""

from collections.abc import Callable

import streamlit as st

from lifetimes_core.plots.live.scene import Scene
from pages.widgets.shared.cached import cached
from pages.widgets.shared.live.sources import SHARED, script, styles

# What a component needs in order to draw these charts and sliders, with styles from live.css.
CHART_SCRIPTS = tuple(str(SHARED / name) for name in ("chart.js", "picture.js", "controls.js"))


def show_scene(packed: str, name: str) -> None:
    """`packed` is from `Scene.packed`. Scenes of one name share their sliders' places."""
    scene = st.components.v2.component(
        "live_scene",
        html='<div class="live themed"></div>\n',
        css=styles(SHARED, "live.css"),
        js=script(SHARED, *CHART_SCRIPTS, "scene.js"),
    )
    scene(key=f"scene_{name}", data={"name": name, "packed": packed})


def seed_of(name: str) -> int:
    return st.session_state.setdefault(f"{name}_seed", 1)


def next_seed_button(label: str, name: str) -> None:
    following = {f"{name}_seed": seed_of(name) + 1}
    update = st.session_state.update
    st.button(label, f"{name}_again", icon=":material/casino:", on_click=update, kwargs=following)


def show_random_scene(scene_of: Callable[[int], Scene], name: str, again: str) -> None:
    """The scene for a seed, over a button that says `again` and takes the next seed."""
    seed = seed_of(name)
    packed = cached(None, (name, seed), "Simulating", lambda _: scene_of(seed).packed())
    show_scene(packed, name)
    next_seed_button(again, name)
