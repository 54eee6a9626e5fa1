"""The tabs of the Fit page, each named for a question and computed only while it is open."""

from collections.abc import Callable

import streamlit as st

from lifetimes_core.export.field import has_modes
from pages.widgets.field.tabs import show_modes
from pages.widgets.fit.analysis import Analysis
from pages.widgets.fit.tabs import goodness, parameters, predictions, ranking
from pages.widgets.shared.tabs import show_open_tab


def _modes(analysis: Analysis) -> None:
    show_modes(analysis.data, analysis.choices.confidence)


# By the name that a saved analysis has for each.
TABS: dict[str, tuple[str, Callable[[Analysis], None]]] = {
    "predictions": ("When will they fail?", predictions.show),
    "modes": ("Which failure mode matters?", _modes),
    "goodness": ("Does it fit?", goodness.show),
    "ranking": ("Which model is best?", ranking.show),
    "parameters": ("What are the parameters?", parameters.show),
}


def tab_titles(analysis: Analysis) -> dict[str, str]:
    called_for = (name for name in TABS if name != "modes" or has_modes(analysis.data.sample))
    return {name: analysis.voice.say(TABS[name][0]) for name in called_for}


def open_tab(analysis: Analysis) -> str:
    """The name of the tab that is open, or about to be."""
    state, titles = st.session_state, tab_titles(analysis)
    if (wanted := state.pop("fit_tab_wanted", None)) in titles:
        state["fit_tab"] = titles[wanted]
    shown = state.get("fit_tab") or state.get("fit_last_tab")
    return next((name for name, title in titles.items() if title == shown), next(iter(titles)))


def show_tabs(analysis: Analysis) -> None:
    tabs = {title: TABS[name][1] for name, title in tab_titles(analysis).items()}
    show_open_tab(tabs, analysis, "fit")
