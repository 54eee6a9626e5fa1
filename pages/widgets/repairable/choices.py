"""The record behind this page, and what is shown alike for one system and for a fleet."""

from collections.abc import Callable, Mapping
from dataclasses import replace

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from lifetimes_core import MODELS
from lifetimes_core.analyses.data import Data
from lifetimes_core.analyses.repairs import ANALYSIS
from lifetimes_core.analyses.repairs.parts import horizon_for
from lifetimes_core.distributions.registry import get_model
from lifetimes_core.document.blocks import Lead, Section
from lifetimes_core.explain.confidence import LEVELS, Confidence
from lifetimes_core.samples.history import as_fleet
from pages.widgets.shared.frame import as_text
from pages.widgets.shared.sections import show_lead, show_section
from pages.widgets.shared.url_state import UrlState
from pages.widgets.state.page_state import PageState

STATE = PageState(ANALYSIS)
VIEW_IN_URL = UrlState("repairs_view", ("view",))
# Fit's words for the same questions. Links and saved analyses hold the names on the left.
_TITLES = {
    "Forecast": "When will it fail?",
    "Estimates": "What are the parameters?",
    "Check the model": "Does it fit?",
    "Compare": "Which model is best?",
}


def choose_model(data: Data) -> None:
    model = STATE.options.model_for(data)
    STATE.control("model", model, lambda new: STATE.change({"model": get_model(new).name}))(
        st.selectbox,
        "Model for the first gap",
        dict.fromkeys([*MODELS, model]),
        format_func=lambda name: get_model(name).title,
        help="How a gap varies by chance. Later gaps have the same shape, shrunk or stretched. "
        "You can also type a formula of your own, such as F(x) = 1 - exp(-(x/s)^k).",
        accept_new_options=True,
        width=240,
    )


def choose_level() -> None:
    levels = {level: Confidence(level).name() for level in sorted({*LEVELS, STATE.options.level})}
    about = "It also sets how much evidence the verdict needs."
    control = STATE.control("level")
    control(st.selectbox, "Confidence", levels, format_func=levels.get, help=about, width=150)


def choose_horizon(data: Data) -> None:
    """Left empty, it is about a fifth of the longest watch."""
    usual = horizon_for(data.fleet or as_fleet(data.sample))
    STATE.control("horizon", usual).number(f"Time ahead ({as_text(data.unit)})", width=190)


def show_verdict(section: Section) -> DeltaGenerator:
    """Gives the frame of its words, to which a later warning can be added."""
    lead, *evidence = section.blocks
    assert isinstance(lead, Lead)
    frame = show_lead(lead, "verdict")
    show_section(replace(section, blocks=evidence), "trend")
    return frame


def show_tabs(views: Mapping[str, Callable[[], None]]) -> None:
    """The open one is in the URL, unless it is the first."""
    tab = STATE.options.tab
    VIEW_IN_URL.keep({"view": tab} if tab and tab in list(views)[1:] else {})
    STATE.show_tabs(views, titles=_TITLES)
