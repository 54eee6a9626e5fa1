"""The report, the script and the saved analysis, and the way on from data that do not suit."""

import streamlit as st

from lifetimes_core.export.compare.report import compare_report
from lifetimes_core.export.compare.results import CompareResults
from lifetimes_core.export.compare.script import compare_script
from lifetimes_core.reading.saved import SavedData
from lifetimes_core.regression.columns import MODE_IS_OUTCOME
from lifetimes_core.regression.outcome import OutcomeError
from lifetimes_core.samples.datasets import load_dataset
from pages.widgets.compare.state import Workspace
from pages.widgets.data_input.chosen import ChosenData
from pages.widgets.data_input.handover import restore_data, set_option
from pages.widgets.shared.downloads import origin_of, report_button, script_button
from pages.widgets.shared.frame import as_text
from pages.widgets.shared.links import link_to
from pages.widgets.shared.saved import save_analysis_button

EXAMPLES = {"lung_cancer": "groups", "motor_insulation": "regression"}


def show_ways_out(space: Workspace) -> None:
    data, choices = space.data, space.choices.complete
    sample, table, origin = data.sample, data.covariates[choices.columns], origin_of(data)
    with st.container(horizontal=True, vertical_alignment="center"):
        report_button(
            lambda bar: compare_report(CompareResults(sample, table, origin, choices, bar)),
            "hazard_lab_compare",
        )
        save_analysis_button("compare", data, choices.to_json())
        script_button(
            lambda: compare_script(sample, table, origin, choices), data, "hazard_lab_compare"
        )


def show_nothing_to_compare(data: ChosenData) -> None:
    if data.sample.mode is not None:
        st.info(f"These data have no column to compare by. {MODE_IS_OUTCOME}")
        link_to("See the failure modes on Fit", "pages/fit.py")
    else:
        st.info(
            "These data have no column to compare by. Upload a file with a column such as "
            "treatment, supplier or temperature, or open an example."
        )
    with st.container(horizontal=True):
        for name in EXAMPLES:
            st.button(load_dataset(name).title, on_click=_open_example, args=(name,))


def _open_example(name: str) -> None:
    restore_data(SavedData(name))
    st.session_state["view"] = EXAMPLES[name]


def show_outcome_refused(error: OutcomeError) -> None:
    st.error(as_text(error), icon=":material/error:")
    if error.has_modes and st.button("Use it as the failure mode, on Fit", type="primary"):
        set_option("group", "")
        set_option("mode", error.column)
        st.switch_page("pages/fit.py")
