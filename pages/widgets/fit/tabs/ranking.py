"""What the average is made of, and every model of the catalogue, best first."""

import pandas as pd
import streamlit as st

from lifetimes_core import MODELS
from lifetimes_core.analyses.fit.formula_sections import member_tables, ranking_table
from lifetimes_core.analyses.fit.result import COMMON_MODELS, FitResult
from lifetimes_core.explain.wording import CRITERIA, ESTIMATES, STATUS_WORDS
from lifetimes_core.notes import worded
from pages.widgets.fit.model_comparison import papers_models
from pages.widgets.fit.state import STATE, answer_by
from pages.widgets.shared.frame import as_text
from pages.widgets.shared.result_table import SCORE_MEANINGS, show_grid, show_table
from pages.widgets.shared.sections import on_request, show_blocks
from pages.widgets.state.control import Control


def show(result: FitResult) -> None:
    advice, row = st.container(), st.container(horizontal=True)
    with row:
        _set_picker(result)
    comparison, options, terms = result.comparison, result.options, result.data.terms
    headings = ranking_table(result).frame.columns
    scores = [name for name, heading in CRITERIA.items() if heading in headings or name == "aic"]
    by = Control(
        "fit_sort",
        options.sort if options.sort in scores else "aic",
        STATE.control("sort").on_change,
    )(row.selectbox, "Sort by", scores, format_func=CRITERIA.get, width=110)
    with advice.container(horizontal=True, vertical_alignment="center"):
        best = comparison.recommended
        lead = f"**If you need one formula: {as_text(best.model.label)}.** " if best else ""
        st.markdown(lead + as_text(worded(comparison.reason, terms)), width="stretch")
        if best and best.model.name != options.model:
            label = f"Answer by {as_text(best.model.label)}"
            st.button(label, on_click=answer_by, args=(best.model.name,))
    first = ["Model", "Result", CRITERIA[by], "ΔAIC", "Weight", ESTIMATES]
    table = ranking_table(result, by)
    show_grid(table.frame, table.name, SCORE_MEANINGS, first, table.caption, table.columns)
    if result.is_averaged:
        title = "What the average is made of"
        on_request(title, "fit_members", lambda: show_blocks(*member_tables(result)))
    with st.expander("What the columns mean"):
        show_table(pd.DataFrame(SCORE_MEANINGS.items(), columns=["Column", "Meaning"]))
    if irregular := [fit for fit in comparison.fits.values() if fit.status != "converged"]:
        with st.expander(f"Why {len(irregular)} of the fits did not reach a proper optimum"):
            rows = [
                (fit.model.label, STATUS_WORDS[fit.status], worded(fit.message, terms))
                for fit in irregular
            ]
            show_table(pd.DataFrame(rows, columns=["Model", "Result", "Why"]))


def _set_picker(result: FitResult) -> None:
    sets = {f"All {len(MODELS)}": (), "Common ones": COMMON_MODELS}
    if theirs := papers_models(result.data):
        sets["The paper's"] = theirs
    if result.ranked not in sets.values():
        sets["As saved"] = result.ranked
    chosen = next(name for name, models in sets.items() if models == result.ranked)
    Control("fit_set", chosen, lambda name: STATE.change({"ranked": sets[name]}))(
        st.segmented_control, "Models to rank", sets, required=True
    )
