"""The row above the curves: choose a model, and take the view away."""

import streamlit as st

from lifetimes_core import MODELS
from lifetimes_core.distributions.formulas import EXAMPLES
from lifetimes_core.distributions.registry import OTHER_NAMES, get_model
from lifetimes_core.export.snippet import curves_csv, python_snippet, sample_csv
from lifetimes_core.export.view_link import to_link
from lifetimes_core.plots.view import View
from lifetimes_core.samples.datasets import dataset_of_shape
from pages.widgets.explore.builder import open_example
from pages.widgets.explore.explorer import change_view
from pages.widgets.shared.links import link_to
from pages.widgets.shared.projector import projector_toggle
from pages.widgets.state import keeper
from pages.widgets.state.control import Control


def _listed_as(name: str) -> str:
    """Typing in the list searches this text, so it has the model's other names too."""
    if name in EXAMPLES:
        return f"{name}  ·  Example of a typed formula"
    model, others = get_model(name), ", ".join(OTHER_NAMES.get(name, ()))
    return f"{model.title}  ·  {model.family}" + (others and f"  ·  also {others}")


def model_picker(view: View) -> None:
    def pick(name: str) -> None:
        if name in EXAMPLES:
            open_example(name)
        else:
            change_view(lambda v: v.with_model(name))

    # On a phone the picker takes a row to itself, so that the name is not cut off.
    st.html("<style>[class*=st-key-explore_model] {min-width: min(100%, 22rem)}</style>")
    Control("explore_model", view.d.model.name, pick)(
        st.selectbox,
        "Model",
        dict.fromkeys([*MODELS, view.d.model.name, *EXAMPLES]),
        format_func=_listed_as,
        label_visibility="collapsed",
        filter_mode="contains",
        placeholder="Type to search the models",
    )


def fit_link(view: View) -> None:
    query, case = {"model": view.d.model.name}, dataset_of_shape(view.real_case)
    # A visitor's own data stay on show.
    if case and keeper.shelf("lifetimes").source == keeper.BUNDLED:
        # Where nobody was watched from new, the data cannot show the curves on screen.
        query["dataset"] = "lung_cancer" if case.name == "channing_house" else case.name
    link_to("Fit it to data", "pages/fit.py", query)


def projector_switch(view: View) -> None:
    def switch(on: bool) -> None:
        change_view(lambda v: v.projecting("hazard" if on else None))

    projector_toggle(Control("explore_projector", bool(view.projected), switch))


def share_menu(view: View) -> None:
    with st.popover("Share", icon=":material/share:"):
        st.markdown("**Link to this view**")
        st.code(to_link(view, st.context.url or "/explore"), language=None, wrap_lines=True)
        st.markdown("**Download**")
        with st.container(horizontal=True, vertical_alignment="bottom"):
            size = st.number_input("Sample size", 1, 100_000, 100, key="explore_size", width=130)
            seed = st.number_input("Seed", 0, 10**9, 1, key="explore_seed", width=130)
        downloads = {
            "Random sample": ("sample.csv", lambda: sample_csv(view.d, size, seed)),
            "Curves": ("curves.csv", lambda: curves_csv(view)),
            "Python snippet": ("explore.py", lambda: python_snippet(view)),
        }
        with st.container(horizontal=True):
            for label, (file_name, contents) in downloads.items():
                st.download_button(
                    label, contents, file_name, on_click="ignore", icon=":material/download:"
                )
