"""One system's repair history: the verdict, two charts, and a tab for each detail."""

from collections.abc import Callable, Hashable
from dataclasses import replace
from functools import partial

import streamlit as st

from lifetimes_core import MODELS, DataError
from lifetimes_core.analyses.data import Data
from lifetimes_core.analyses.repairs import history
from lifetimes_core.analyses.repairs.history import HistoryResult
from lifetimes_core.arrays import Progress
from lifetimes_core.document.blocks import Section
from lifetimes_core.plots.repairs import observed_gaps_figure
from lifetimes_core.processes.estimators import PROCESS_METHODS
from lifetimes_core.studies.fields import truth_fields
from pages.widgets.repairable.choices import (
    STATE,
    choose_horizon,
    choose_level,
    choose_model,
    show_tabs,
    show_verdict,
)
from pages.widgets.shared.cached import cached, is_cached
from pages.widgets.shared.charts import show_chart
from pages.widgets.shared.frame import reporting_errors
from pages.widgets.shared.links import link_to
from pages.widgets.shared.saving import saving_buttons
from pages.widgets.shared.sections import show_computed, show_warnings

MOST_GAPS, MOST_AHEAD = 50_000, 20


def show_history(data: Data) -> None:
    options, overview, result = STATE.options, st.empty(), None
    fitted = "repairs", options.model_for(data), options.method, options.level
    # The choices lie under the charts, and must stay within reach when a fit is refused.
    if not is_cached(data, fitted):
        with overview.container(), st.columns(2)[0]:
            show_chart(observed_gaps_figure(data.sample, data.unit), "gaps_alone", save=False)
    waiting, row = st.container(), st.container(horizontal=True, vertical_alignment="bottom")
    with row:
        _choose_fit(data)

    def fit(_: Progress) -> tuple[HistoryResult, Section]:
        found = history.fit_history(data, options)
        return found, history.trend_section(found).drawn()

    with waiting, reporting_errors():
        if data.sample.n > MOST_GAPS:
            raise DataError(
                f"This history has {data.sample.n:,} gaps, and a shared server fits at most "
                f"{MOST_GAPS:,}. The command hazard-lab repairs has no limit."
            )
        result, trend = cached(data, fitted, "Fitting", fit)
    if result is None:
        return
    with overview.container():
        verdict = show_verdict(trend)
    with st.container(horizontal=True):
        saving_buttons(STATE, data)
    _show_details(replace(result, options=options), fitted)
    with verdict:
        key = "misfit", options.model_for(data)
        show_warnings(cached(data, key, "Trying other models", lambda _: result.misfit_notes()))


def _choose_fit(data: Data) -> None:
    choose_model(data)
    STATE.control("method")(
        st.selectbox,
        "Method of estimation",
        PROCESS_METHODS,
        format_func=PROCESS_METHODS.__getitem__,
        help="The modified estimators take the trend from a straight line through the log gaps. "
        "The verdict, the forecast and the comparisons always use maximum likelihood.",
        width=200,
    )
    choose_level()


def _show_details(result: HistoryResult, fitted: Hashable) -> None:
    def show(name: str, make: Callable[[HistoryResult], Section], choice: Hashable = None) -> None:
        show_computed(result.data, name, (fitted, choice), partial(make, result))

    def forecast() -> None:
        answer, ahead = st.container(), result.options.failures_ahead
        limits = {"min_value": 1, "max_value": max(MOST_AHEAD, ahead)}
        STATE.control("failures_ahead")(st.slider, "Failures ahead", width=300, **limits)
        with answer:
            show("next_failures", history.forecast_section, ahead)

    def count() -> None:
        choose_horizon(result.data)
        show("repairs_ahead", history.count_section, result.options.horizon)

    def estimates() -> None:
        show("estimates", history.estimates_section)
        fit = result.fit
        query = truth_fields(fit.distribution) | {"ratio": repr(fit.ratio), "n": str(len(fit.gaps))}
        link_to("Which estimator is best for a history like this?", "pages/estimators.py", query)

    def comparison() -> None:
        if result.data.sample.n <= history.MOST_GAPS_FOR_MANY_FITS:
            STATE.control("all_models")(st.toggle, f"Try all {len(MODELS)} models")
        show("comparison", history.comparison_section, result.options.all_models)

    show_tabs(
        {
            "Forecast": forecast,
            "Repairs ahead": count,
            "Trend tests": partial(show, "trend_tests", history.tests_section),
            "Estimates": estimates,
            "Check the model": partial(show, "model_check", history.check_section),
            "Compare": comparison,
        }
    )
