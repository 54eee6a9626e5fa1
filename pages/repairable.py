"""One machine's repair history: whether it is wearing out, and when it will fail next."""

import streamlit as st

import lifetimes_core as lc
from lifetimes_core.plots.repairs import cumulative_figure, gaps_figure
from lifetimes_core.processes.estimators import PROCESS_METHODS
from lifetimes_core.processes.geometric import DEFAULT_MODEL
from pages.widgets.data_input.chooser import ChosenData, choose_gaps
from pages.widgets.repairable.history import History, show_verdict, show_warnings
from pages.widgets.repairable.simulator import show_simulator
from pages.widgets.repairable.tabs import TABS
from pages.widgets.shared.frame import reporting_errors, show_chart, start_page

SIMULATOR = "Simulator"


def choose_fit(data: ChosenData) -> History:
    st.session_state.setdefault("gap_model", DEFAULT_MODEL)
    with st.container(horizontal=True):
        model = st.selectbox(
            "Model for the first gap",
            list(lc.MODELS),
            format_func=lambda name: lc.MODELS[name].title,
            key="gap_model",
            help="How a gap varies by chance. Later gaps have the same shape, shrunk or stretched.",
            width=340,
            persist_state="session",
        )
        method = st.selectbox(
            "Estimator",
            list(PROCESS_METHODS),
            format_func=PROCESS_METHODS.__getitem__,
            key="gap_method",
            help="The modified estimators take the trend from a straight line through the log "
            "gaps. The verdict, the forecast and the comparisons always use maximum likelihood.",
            width=240,
            persist_state="session",
        )
    return History(data, model, method)


def show_history(data: ChosenData) -> None:
    # The choices lie under the charts, and must stay within reach when a fit is refused.
    overview = st.container()
    history, fitted = choose_fit(data), False
    with overview, reporting_errors():
        history.fit_by("mle")  # A refusal comes before the verdict's frame is drawn.
        with (verdict := st.container(border=True, gap="xsmall", key="verdict")):
            show_verdict(history)
        left, right = st.columns(2)
        with left:
            show_chart(gaps_figure(history.fit, data.unit), "gaps")
        with right:
            show_chart(cumulative_figure(history.rivals, data.unit), "failure_times")
        with verdict:
            show_warnings(history)
        fitted = True
    if not fitted:
        return
    st.caption(
        "In a **geometric process** each gap is, on average, a fixed ratio *a* times as long as "
        "the next. In a **renewal process** every repair is as good as new (*a* = 1). In the "
        "**power law** (Crow-AMSAA) a repair leaves the machine as worn as it was."
    )
    views = {**TABS, SIMULATOR: lambda _: show_simulator()}
    tabs = st.tabs(list(views), key="view", bind="query-params")
    for tab, show in zip(tabs, views.values(), strict=True):
        if tab.open:
            with tab, reporting_errors():
                show(history)


start_page(
    "Repairable systems",
    "Is a machine that keeps being repaired wearing out? The **gaps** between its failures tell.",
)
if data := choose_gaps():
    show_history(data)
else:
    st.subheader("Meanwhile, a simulated machine", anchor=False)
    show_simulator()
