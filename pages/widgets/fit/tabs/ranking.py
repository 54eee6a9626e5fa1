"""What the average is made of, and every model of the catalogue, best first."""

import pandas as pd
import streamlit as st

from lifetimes_core import METHODS, MODELS
from lifetimes_core.explain import wording
from lifetimes_core.explain.outlook import shapes_table, weights_table
from lifetimes_core.explain.wording import CRITERIA, ESTIMATES, PAPER_COLUMNS, STATUS_WORDS
from pages.widgets.fit.analysis import Analysis
from pages.widgets.fit.rivals import papers_models
from pages.widgets.fit.state import COMMON_MODELS, answer_by, control, update
from pages.widgets.shared.frame import as_text
from pages.widgets.shared.remembered import remembered
from pages.widgets.shared.result_table import SCORE_MEANINGS, show_grid, show_table
from pages.widgets.workers.priority import Priority


def show(analysis: Analysis) -> None:
    data, choices = analysis.data, analysis.choices
    advice, row = st.container(), st.container(horizontal=True)
    with row:
        _set_picker(analysis)
    comparison, best = analysis.ranking

    def table_by(by: str) -> tuple[pd.DataFrame, str]:
        return remembered(
            data,
            ("ranking table", choices.to_rank, choices.method, by),
            "Scoring the models",
            lambda _: (wording.ranking_table(comparison, by), comparison.reason),
            Priority.RANKING,
        )

    table, reason = table_by("aic")
    scores = [name for name, heading in CRITERIA.items() if heading in table or name == "aic"]
    by = choices.sort if choices.sort in scores else "aic"
    row.selectbox(
        "Sort by", scores, format_func=CRITERIA.__getitem__, width=110, **control("sort", by)
    )
    with advice.container(horizontal=True, vertical_alignment="center"):
        label = best and as_text(comparison.fits[best].model.label)
        lead = f"**If you need one formula: {label}.** " if best else ""
        st.markdown(lead + analysis.say(reason), width="stretch")
        if best and best != choices.model:
            st.button(f"Answer by {label}", on_click=answer_by, args=(best,))
    first = ["Model", "Result", CRITERIA[by], "ΔAIC", "Weight", ESTIMATES]
    caption = f"Models fitted by {METHODS[choices.method].title}: {data.name}"
    show_grid(table_by(by)[0], "ranking", SCORE_MEANINGS, first, caption, PAPER_COLUMNS)
    if analysis.is_averaged:
        _members(analysis)
    with st.expander("What the columns mean"):
        show_table(pd.DataFrame(SCORE_MEANINGS.items(), columns=["Column", "Meaning"]))
    if irregular := [fit for fit in comparison.fits.values() if fit.status != "converged"]:
        with st.expander(f"Why {len(irregular)} of the fits did not reach a proper optimum"):
            rows = [(fit.model.label, STATUS_WORDS[fit.status], fit.message) for fit in irregular]
            show_table(pd.DataFrame(rows, columns=["Model", "Result", "Why"]))


def _set_picker(analysis: Analysis) -> None:
    ranked = analysis.choices.ranked
    sets = {f"All {len(MODELS)}": (), "Common ones": COMMON_MODELS}
    if theirs := papers_models(analysis.data):
        sets["The paper's"] = theirs
    if ranked not in sets.values():
        sets["As saved"] = ranked
    chosen = next(name for name, models in sets.items() if models == ranked)
    st.segmented_control(
        "Models to rank",
        list(sets),
        required=True,
        **control("set", chosen, lambda name: update(ranked=sets[name])),
    )


def _members(analysis: Analysis) -> None:
    panel = st.expander("What the average is made of", key="fit_members", on_change="rerun")
    if panel.open:
        average, name = analysis.average, analysis.data.name
        weights, shapes = analysis.of_answer(
            "members", "Weighing", lambda _: (weights_table(average), shapes_table(average))
        )
        left, right = panel.columns([3, 2])
        with left:
            show_table(weights, "weights", f"The models in the average: {name}")
        with right:
            show_table(shapes, "shapes", f"Support for each shape of the hazard: {name}")
