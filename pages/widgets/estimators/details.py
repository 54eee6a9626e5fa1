"""What lies behind a study's conclusion, a tab each."""

import streamlit as st

import lifetimes_core as lc
from lifetimes_core.export.study_tables import MEANINGS, rank_table, results_table
from lifetimes_core.plots.studies import sampling_figure
from lifetimes_core.studies.fields import to_command
from lifetimes_core.studies.ranking import Basis
from lifetimes_core.studies.study import Study
from pages.widgets.shared.frame import show_chart
from pages.widgets.shared.result_table import show_grid

_MEANS_AND_MEDIANS = (
    "**Why means and medians differ.** Now and then a small sample gives a wild estimate. A few of "
    "those pull the mean up and can make up most of the mean squared error, while the median does "
    "not move. The median tells what usually happens, and the mean also how bad it can get. Some "
    "papers print medians under the name of means."
)


def show_details(study: Study, parameter: str, by: Basis, setting: int) -> None:
    design = study.design
    labels = ["Sampling distributions", "All results", "All ranks", "The methods"]
    spread, results, ranks, methods = st.tabs(labels, key="study_tab", on_change="rerun")
    if spread.open:
        with spread:
            cells = {
                result.cell.n: number
                for number, result in enumerate(study.results)
                if result.cell.setting == design.settings[setting]
            }
            n = next(iter(cells))
            if len(cells) > 1:
                n = st.segmented_control("Sample size n", list(cells), default=n, required=True)
            show_chart(sampling_figure(study, parameter, cells[n]), "study_estimates")
            st.markdown(_MEANS_AND_MEDIANS)
    if results.open:
        with results:
            show_grid(results_table(study), "study", MEANINGS, ())
            st.caption("Point at a heading for its meaning. This command gives the same results:")
            st.code(to_command(design), "bash", wrap_lines=True)
    if ranks.open:
        with ranks:
            show_grid(rank_table(study, by), "study_ranks", {}, ())
            st.caption(
                "Each row ranks the methods by the sum of their ranks over the parameters and "
                "measures. The overall rank is that of the sum of the rows. Ties share a rank."
            )
    if methods.open:
        with methods:
            if design.is_geometric:
                st.markdown(
                    "The modified estimators take the ratio from a straight line through the log "
                    "gaps, and fit what is left."
                )
            lines = (
                f"- **{design.method_title(m)}.** {lc.METHODS[m].description}"
                for m in design.methods
            )
            st.markdown("\n".join(lines))
