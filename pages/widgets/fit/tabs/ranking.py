"""Every model that was tried, best first."""

import pandas as pd
import streamlit as st

from lifetimes_core.explain.wording import CRITERIA, STATUS_WORDS, ranking_table
from pages.widgets.fit.analysis import Analysis
from pages.widgets.shared.remembered import remembered
from pages.widgets.shared.result_table import SCORE_MEANINGS, show_grid, show_table


def show(analysis: Analysis) -> None:
    data, comparison = analysis.data, analysis.comparison

    def table_by(by: str) -> pd.DataFrame:
        key = "ranking", analysis.request, by
        return remembered(data, key, "Scoring the models", lambda _: ranking_table(comparison, by))

    defined = table_by("aic").columns
    by = st.segmented_control(
        "Sort by",
        [name for name, heading in CRITERIA.items() if heading in defined or name == "aic"],
        default="aic",
        format_func=lambda name: CRITERIA[name].replace("*", r"\*"),
        required=True,
        key="fit_sort",
        persist_state="session",
    )
    first = ["Model", "Result", CRITERIA[by], "ΔAIC", "Weight", "Estimates (standard errors)"]
    show_grid(table_by(by), "ranking", SCORE_MEANINGS, first)
    st.caption(
        "Scroll sideways for the other scores. Lower is better in each but the weight. Fits with "
        "no finite optimum come last: their figures only mark where the search stopped."
    )
    with st.expander("What the columns mean"):
        show_table(pd.DataFrame(SCORE_MEANINGS.items(), columns=["Column", "Meaning"]))
    if irregular := [fit for fit in comparison.fits.values() if fit.status != "converged"]:
        with st.expander(f"Why {len(irregular)} of the fits did not reach a proper optimum"):
            rows = [(fit.model.label, STATUS_WORDS[fit.status], fit.message) for fit in irregular]
            show_table(pd.DataFrame(rows, columns=["Model", "Result", "Why"]))
