"""The component that every lesson and the repair simulator are shown in."""

from collections.abc import Callable

import streamlit as st

from lifetimes_core.plots.live.scene import Scene
from lifetimes_core.plots.live.sources import scene_component
from pages.widgets.shared.cached import cached


def show_scene(packed: str, name: str, projected: bool = False) -> None:
    """`packed` is from `Scene.packed`. Scenes of one name share their sliders' places."""
    scene = st.components.v2.component(**scene_component()._asdict())
    scene(key=f"scene_{name}", data={"name": name, "packed": packed, "projected": projected})


@st.cache_resource(show_spinner=False)
def packed_once(name: str, _scene: Scene) -> str:
    """For a scene that is the same for every visitor, and too quick to wait for a worker."""
    return _scene.packed()


def seed_of(name: str) -> int:
    return st.session_state.setdefault(f"{name}_seed", 1)


def next_seed_button(label: str, name: str) -> None:
    following = {f"{name}_seed": seed_of(name) + 1}
    update = st.session_state.update
    st.button(label, f"{name}_again", icon=":material/casino:", on_click=update, kwargs=following)


def show_random_scene(
    scene_of: Callable[[int], Scene], name: str, again: str, projected: bool = False
) -> None:
    """The scene for a seed, over a button that says `again` and takes the next seed."""
    seed = seed_of(name)
    packed = cached(None, (name, seed), "Simulating", lambda _: scene_of(seed).packed())
    show_scene(packed, name, projected)
    next_seed_button(again, name)
