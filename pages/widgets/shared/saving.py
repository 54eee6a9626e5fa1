"""The report, the saved analysis and the script, which all follow from the record on show."""

import time
from typing import Any

import streamlit as st

from lifetimes_core.analyses.data import Data
from lifetimes_core.analyses.record import record_json
from lifetimes_core.analyses.registry import get_analysis
from lifetimes_core.arrays import Progress
from pages.widgets.shared.frame import reporting_errors
from pages.widgets.shared.waiting import awaited, computed
from pages.widgets.state.page_state import PageState
from pages.widgets.workers.priority import Priority

# Streamlit can show progress only after a plain button, and save a file only from its own kind.
_CLICK_WHEN_READY = """<script data-made="%d">(function click(tries) {
  const button = document.querySelector(".st-key-download_report button");
  if (button && !button.disabled) button.click();
  else if (tries) setTimeout(click, 100, tries - 1);
})(100)</script>"""


def saving_buttons(state: PageState[Any], data: Data) -> None:
    """Three buttons, for a horizontal container. Each file is built only on a click."""
    page, options = state.analysis.page, state.options
    record = state.record.with_options(page, options)

    def report(progress: Progress) -> str:
        analysis = get_analysis(page)
        return analysis.report(data, analysis.run(data, options, progress))

    def script(progress: Progress) -> str:
        analysis = get_analysis(page)
        return analysis.script(analysis.run(data, options, progress))

    if st.button("Save a report", key="make_report", icon=":material/description:"):
        with reporting_errors():
            _deliver(awaited("Building the report", report, Priority.RANKING))
    st.download_button(
        "Save the analysis",
        lambda: record_json(record, page),
        "hazard_lab_analysis.json",
        "application/json",
        key="download_analysis",
        on_click="ignore",
        icon=":material/save:",
    )
    st.download_button(
        "Python script",
        lambda: computed(script, Priority.RANKING),
        f"hazard_lab_{page}.py",
        "text/x-python",
        key="download_script",
        help=None if data.saved.dataset else "It holds your data, so it runs on its own.",
        on_click="ignore",
        icon=":material/code:",
    )


def _deliver(report: str) -> None:
    st.download_button(
        ":small[hazard\\_lab\\_report.html]",
        report.encode(errors="replace"),
        "hazard_lab_report.html",
        "text/html",
        key="download_report",
        on_click="ignore",
        type="tertiary",
        icon=":material/download:",
    )
    st.html(_CLICK_WHEN_READY % time.time_ns(), width="content", unsafe_allow_javascript=True)
