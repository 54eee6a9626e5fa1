"""What lies behind a study's conclusion, a tab each."""

from typing import NamedTuple

import streamlit as st

import lifetimes_core as lc
from lifetimes_core.export.study_tables import MEANINGS, PRINTED, rank_table, results_table
from lifetimes_core.plots.studies import error_figure, rank_figure, sampling_figure
from lifetimes_core.studies.accuracy import MEASURES
from lifetimes_core.studies.fields import to_command
from lifetimes_core.studies.ranking import Basis
from lifetimes_core.studies.study import Study
from pages.widgets.estimators.runner import drawn
from pages.widgets.shared.charts import show_chart
from pages.widgets.shared.result_table import show_grid
from pages.widgets.state.page_state import show_open_tab

_MEANS_AND_MEDIANS = (
    "**Why means and medians differ.** Now and then a small sample gives a wild estimate. A few of "
    "those pull the mean up and can make up most of the mean squared error, while the median does "
    "not move. The median tells what usually happens, and the mean also how bad it can get. Some "
    "papers print medians under the name of means."
)


class Shown(NamedTuple):
    study: Study
    parameter: str
    by: Basis
    setting: int


def _errors_and_ranks(shown: Shown) -> None:
    study, parameter, by, setting = shown
    left, right = st.columns(2)
    with left:
        chart = st.container()
        measure = st.selectbox(
            "Error to chart",
            sorted(MEASURES, key=lambda name: not name.startswith(study.basis)),
            format_func=MEASURES.__getitem__,
            key=f"study_measure_{study.basis}",
            width=210,
            persist_state="session",
        )
    with chart:
        key = "error", parameter, measure, setting
        errors = drawn(study, key, lambda: error_figure(study, parameter, measure, setting))
        show_chart(errors, "study_error")
    with right:
        if len(study.design.methods) == 1:
            st.caption("With one method there is nothing to rank.")
            return
        ranks = drawn(study, ("ranks", by, setting), lambda: rank_figure(study, by, setting))
        show_chart(ranks, "study_ranks")
        st.caption(
            "\\* First, or within **Monte Carlo noise** of it: with other random samples it could "
            "have come first."
        )


def _means_and_medians(shown: Shown) -> None:
    study, parameter, _, setting = shown
    cells = {
        result.cell.n: number
        for number, result in enumerate(study.results)
        if result.cell.setting == study.design.settings[setting]
    }
    n = next(iter(cells))
    if len(cells) > 1:
        n = st.segmented_control("Sample size n", list(cells), default=n, required=True)
    show_chart(sampling_figure(study, parameter, cells[n]), "study_estimates")
    st.markdown(_MEANS_AND_MEDIANS)


def _all_results(shown: Shown) -> None:
    caption = f"Accuracy of each estimator. {shown.study.description}"
    show_grid(results_table(shown.study), "study", MEANINGS, ("Method", *PRINTED), caption, PRINTED)
    st.caption("Point at a heading for its meaning. This command gives the same results:")
    st.code(to_command(shown.study.design), "bash", wrap_lines=True)


def _all_ranks(shown: Shown) -> None:
    caption = f"Ranks of the estimators, 1 being best. {shown.study.description}"
    show_grid(rank_table(shown.study, shown.by), "study_ranks", {}, (), caption)
    st.caption(
        "Each row ranks the methods by the sum of their ranks over the parameters and "
        "measures. The overall rank is that of the sum of the rows. Ties share a rank."
    )


def _methods(shown: Shown) -> None:
    design = shown.study.design
    if design.is_geometric:
        st.markdown(
            "The modified estimators take the ratio from a straight line through the log "
            "gaps, and fit what is left."
        )
    lines = (f"- **{design.method_title(m)}.** {lc.METHODS[m].description}" for m in design.methods)
    st.markdown("\n".join(lines))


_TABS = {
    "Errors and ranks": _errors_and_ranks,
    "Means and medians": _means_and_medians,
    "All results": _all_results,
    "All ranks": _all_ranks,
    "The methods": _methods,
}


def show_details(shown: Shown) -> None:
    show_open_tab(_TABS, shown, "study")
