"""Monte Carlo studies: which estimator comes closest to the truth."""

import streamlit as st

from lifetimes_core.plots.estimate_spread import spread_figure
from lifetimes_core.studies.ranking import Basis
from lifetimes_core.studies.study import Study
from pages.widgets.estimators.details import Shown, show_details
from pages.widgets.estimators.form import design_form, study_picker
from pages.widgets.estimators.runner import current_study, drawn, follow_link
from pages.widgets.shared.charts import show_chart
from pages.widgets.shared.frame import as_text, start_page

RANKED_BY = {"mean": "Mean error", "median": "Median error"}
TERMS = (
    "n is the size of a sample. Monte Carlo noise is the luck of the draw: with other random "
    "samples, a method within it could have come first. More replications shrink it."
)
HILLS = (
    "Each hill is a **sampling distribution**: where one method's estimates fell, over all the "
    "samples of one size n. A good method's hill is narrow, and centred on the true value."
)


def show_study(study: Study) -> None:
    design, (picture, words) = study.design, st.columns([3, 2])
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

    with picture:
        key = "spread", parameter, setting
        show_chart(drawn(study, key, lambda: spread_figure(study, parameter, setting)), "estimates")
    with words.container(border=True, gap="xsmall", key="conclusion"):
        st.markdown(f"**{as_text(study.conclusion(by))}**", help=TERMS)
        st.caption(as_text(" ".join([study.description, *study.notes])))
    words.markdown(HILLS)
    show_details(Shown(study, parameter, by, setting))


start_page(
    "Estimators",
    "An **estimator** is a method of turning data into parameter values. Which is best? Each is "
    "tried on many samples whose true values are known.",
)
# Its messages come and go, and must not shift what follows.
with st.container():
    follow_link()
study_picker()
design_form()
show_study(current_study())
