"""Monte Carlo studies: which estimator comes closest to the truth."""

import streamlit as st

from lifetimes_core.plots.studies import error_figure, rank_figure
from lifetimes_core.studies.accuracy import MEASURES
from lifetimes_core.studies.ranking import Basis
from lifetimes_core.studies.study import Study
from pages.widgets.estimators.details import show_details
from pages.widgets.estimators.form import design_form, preset_buttons
from pages.widgets.estimators.runner import current_study, follow_link
from pages.widgets.shared.frame import as_text, show_chart, start_page

RANKED_BY = {"mean": "Mean error", "median": "Median error"}
TERMS = (
    "n is the size of a sample. Monte Carlo noise is the luck of the draw: with other random "
    "samples, a method within it could have come first. More replications shrink it."
)


def show_study(study: Study) -> None:
    design, summary = study.design, st.container(border=True, gap="xsmall", key="conclusion")
    left, right = st.columns(2)
    finished = list(dict.fromkeys(result.cell.setting for result in study.results))
    symbols = {parameter.name: parameter.symbol for parameter in design.parameters}
    # Each key names the choices on offer, so that another study does not inherit a stale one.
    with st.container(horizontal=True):
        parameter = st.selectbox(
            "Parameter",
            list(symbols),
            format_func=symbols.__getitem__,
            key=f"study_parameter_{'_'.join(symbols)}",
            width=120,
            persist_state="session",
        )
        measure = st.selectbox(
            "Error to chart",
            sorted(MEASURES, key=lambda name: not name.startswith(study.basis)),
            format_func=MEASURES.__getitem__,
            key=f"study_measure_{study.basis}",
            width=210,
            persist_state="session",
        )
        by: Basis = st.segmented_control(
            "Rank by",
            ["mean", "median"],
            default=study.basis,
            format_func=RANKED_BY.__getitem__,
            required=True,
            key=f"study_basis_{study.basis}",
            help="The papers rank by the mean absolute, squared and relative errors of every "
            "parameter, and add up the ranks. Medians ignore the occasional wild estimate.",
            persist_state="session",
        )
        setting = 0
        if len(finished) > 1:
            setting = st.selectbox(
                "True values",
                range(len(finished)),
                format_func=lambda number: design.setting_label(finished[number]),
                key=f"study_setting_{hash(tuple(finished))}",
                persist_state="session",
            )

    with summary:
        st.markdown(f"**{as_text(study.conclusion(by))}**", help=TERMS)
        st.caption(as_text(" ".join([study.description, *study.notes])))
    with left:
        show_chart(error_figure(study, parameter, measure, setting), "study_error")
    with right:
        if len(design.methods) > 1:
            show_chart(rank_figure(study, by, setting), "study_ranks")
            st.caption(
                "\\* First, or within **Monte Carlo noise** of it: with other random samples it "
                "could have come first."
            )
        else:
            st.caption("With one method there is nothing to rank.")
    show_details(study, parameter, by, setting)


start_page(
    "Which estimator should I use?",
    "An **estimator** turns data into parameter values. Here each is tried on many samples whose "
    "true values are known.",
)
# Its messages come and go, and must not shift what follows.
with st.container():
    follow_link()
preset_buttons()
design_form()
show_study(current_study())
