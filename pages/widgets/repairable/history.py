"""One system's repair history: the verdict, two charts, and a tab for each detail."""

from collections.abc import Callable, Hashable
from functools import partial

import streamlit as st

from lifetimes_core import MODELS, DataError
from lifetimes_core.arrays import Progress
from lifetimes_core.export.history import MOST_GAPS_FOR_MANY_FITS, History
from lifetimes_core.export.repair_choices import MOST_AHEAD, RepairChoices
from lifetimes_core.export.told import Told
from lifetimes_core.plots.repairs import observed_gaps_figure
from lifetimes_core.processes.comparison import USUAL_MODELS
from lifetimes_core.processes.estimators import PROCESS_METHODS
from lifetimes_core.processes.geometric import DEFAULT_MODEL
from pages.widgets.data_input.chosen import ChosenData
from pages.widgets.field.told import show_evidence, show_told, show_warnings, show_words
from pages.widgets.repairable import choices as chosen
from pages.widgets.shared.charts import show_chart
from pages.widgets.shared.frame import reporting_errors
from pages.widgets.shared.links import link_to
from pages.widgets.shared.remembered import is_remembered, remembered

MOST_GAPS = 50_000


def show_history(data: ChosenData) -> None:
    choices = chosen.current_choices(data)
    # The choices lie under the charts, and must stay within reach when a fit is refused.
    overview = st.empty()
    if not is_remembered(data, _key(choices, "overview", data.unit)):
        with overview.container(), st.columns(2)[0]:
            show_chart(observed_gaps_figure(data.sample, data.unit), "gaps_alone", save=False)
    waiting, row = st.container(), st.container(horizontal=True, vertical_alignment="bottom")
    with row:
        _choose_fit()
    history = None
    with waiting, reporting_errors():
        history, told = _overview(data, choices)
    if history is None:
        return
    with overview.container():
        verdict = show_words(told.account, "verdict", chosen.VERDICT_ICONS[history.trend.verdict])
        show_evidence(told, "trend")
    with row:
        chosen.save_buttons(data, choices)

    tell = partial(_tell, data, choices, history)
    chosen.show_tabs(
        {
            "Forecast": lambda: _show_forecast(tell),
            "Trend tests": lambda: tell("trend_tests", lambda h, _: h.tests()),
            "Estimates": lambda: _show_estimates(tell, history),
            "Check the model": lambda: tell("model_check", lambda h, _: h.check()),
            "Compare": lambda: _show_comparison(tell, data),
        }
    )
    with verdict:
        key = "misfit", choices.model or DEFAULT_MODEL
        show_warnings(
            remembered(data, key, "Trying other models", lambda _: history.misfit_notes())
        )


def _key(choices: RepairChoices, *what: Hashable) -> Hashable:
    return "repairs", choices.model or DEFAULT_MODEL, choices.method, *what


def _choose_fit() -> None:
    chosen.model_picker("gap_model", DEFAULT_MODEL)
    st.selectbox(
        "Estimator",
        list(PROCESS_METHODS),
        format_func=PROCESS_METHODS.__getitem__,
        key="gap_method",
        help="The modified estimators take the trend from a straight line through the log gaps. "
        "The verdict, the forecast and the comparisons always use maximum likelihood.",
        width=220,
        persist_state="session",
    )


def _overview(data: ChosenData, choices: RepairChoices) -> tuple[History, Told]:
    gaps, unit = data.sample, data.unit
    if gaps.n > MOST_GAPS:
        raise DataError(
            f"This history has {gaps.n:,} gaps, and a shared server fits at most {MOST_GAPS:,}. "
            "The command hazard-lab repairs has no limit."
        )

    def compute(_: Progress) -> tuple[History, Told]:
        history = choices.history(gaps, unit)
        return history, history.overview()

    return remembered(data, _key(choices, "overview", unit), "Fitting", compute)


def _tell(
    data: ChosenData,
    choices: RepairChoices,
    history: History,
    name: str,
    part: Callable[[History, Progress], Told],
    *settings: Hashable,
) -> None:
    key = _key(choices, name, data.unit, *settings)
    show_told(remembered(data, key, "Working it out", partial(part, history)), name)


def _show_forecast(tell: Callable[..., None]) -> None:
    answer = st.container()
    st.session_state.setdefault("failures_ahead", RepairChoices.failures_ahead)
    ahead = st.slider(
        "Failures ahead", 1, MOST_AHEAD, key="failures_ahead", width=300, persist_state="session"
    )
    with answer:
        tell("next_failures", lambda history, _: history.forecast(ahead), ahead)


def _show_estimates(tell: Callable[..., None], history: History) -> None:
    tell("estimates", lambda history, _: history.estimates())
    fit = history.fit
    truth = {name: repr(value) for name, value in {**fit.params, "ratio": fit.ratio}.items()}
    query = {"model": fit.model.name, **truth, "n": str(len(fit.gaps))}
    link_to("Which estimator is best for a history like this?", "pages/estimators.py", query)


def _show_comparison(tell: Callable[..., None], data: ChosenData) -> None:
    every = data.sample.n <= MOST_GAPS_FOR_MANY_FITS and st.toggle(
        f"Try all {len(MODELS)} models", key="all_gap_models", persist_state="session"
    )
    models = tuple(MODELS) if every else USUAL_MODELS
    tell("comparison", lambda history, progress: history.comparison(models, progress), every)
