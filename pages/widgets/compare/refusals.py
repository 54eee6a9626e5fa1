"""The way on from data that do not suit a comparison."""

import streamlit as st

from lifetimes_core.analyses.compare.options import CompareOptions
from lifetimes_core.analyses.data import Data
from lifetimes_core.analyses.record import Record
from lifetimes_core.errors import DataError
from lifetimes_core.reading.saved import SavedData
from lifetimes_core.regression.columns import MODE_IS_OUTCOME
from lifetimes_core.regression.cox import COX
from lifetimes_core.regression.outcome import OutcomeError
from lifetimes_core.samples.datasets import load_dataset
from pages.widgets.compare.controls import STATE
from pages.widgets.data_input.handover import set_option, show_record
from pages.widgets.shared.frame import as_text
from pages.widgets.shared.links import link_to

_EXAMPLES = {"lung_cancer": "groups", "motor_insulation": "regression"}


def show_nothing_to_compare(data: Data) -> None:
    if data.sample.mode is not None:
        st.info(f"These data have no column to compare by. {MODE_IS_OUTCOME}")
        link_to(f"See the {data.terms.modes} on Fit", "pages/fit.py")
    else:
        st.info(
            "These data have no column to compare by. Upload a file with a column such as "
            "treatment, supplier or temperature, or open an example."
        )
    with st.container(horizontal=True):
        for name, view in _EXAMPLES.items():
            record = Record(SavedData(name), {"compare": CompareOptions(view=view)})
            st.button(load_dataset(name).title, on_click=show_record, args=(record,))


def show_changing_group(error: DataError, column: str | None) -> None:
    st.info(as_text(error))
    cox = {"view": "regression", "regression.kind": COX, "regression.covariates": [column]}
    st.button("Use it in Cox's regression", type="primary", on_click=STATE.change, args=(cox,))


def show_outcome_refused(error: OutcomeError) -> None:
    st.error(as_text(error), icon=":material/error:")
    if error.has_modes and st.button("Use it as the failure mode, on Fit", type="primary"):
        set_option("group", "")
        set_option("mode", error.column)
        st.switch_page("pages/fit.py")
