"""Fit's view of the record, and its result with the slow parts kept between runs."""

from collections.abc import Callable, Hashable

import streamlit as st

from lifetimes_core import DataError
from lifetimes_core.analyses.data import Data
from lifetimes_core.analyses.fit import ANALYSIS
from lifetimes_core.analyses.fit.options import FitOptions
from lifetimes_core.analyses.fit.result import FitResult, Part
from lifetimes_core.arrays import Progress
from pages.widgets.shared.cached import cached
from pages.widgets.shared.frame import as_text
from pages.widgets.shared.url_state import UrlState
from pages.widgets.state.page_state import PageState
from pages.widgets.workers.priority import Priority

STATE = PageState(ANALYSIS)
_URL = UrlState("fit_view", ("model", "chart"))


def result_of(data: Data, options: FitOptions) -> FitResult:
    def cache(key: Hashable, doing: str, compute: Callable[[Progress], Part], slow: bool) -> Part:
        return cached(data, key, doing, compute, Priority.RANKING if slow else Priority.ANSWER)

    return FitResult(data, options, cache=cache)


def answer_by(model: str | None, averaged: tuple[str, ...] = ()) -> None:
    STATE.change(STATE.options.answering_by(model, averaged))


def follow_link() -> None:
    """Call it once the data are chosen. The address then follows the model and the chart."""
    for name, value in _URL.followed().items():
        try:
            STATE.change(STATE.options.answering_by(value) if name == "model" else {name: value})
        except DataError:
            st.warning(f"The link asks for “{as_text(value[:60])}”, which is not a {name} here.")
    options = STATE.options
    view = {"model": options.answered_by, "chart": options.chart}
    _URL.keep({n: value for n, value in view.items() if value and value != FitOptions().get(n)})
