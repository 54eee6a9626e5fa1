"""Opening a saved analysis."""

import streamlit as st
from streamlit.runtime.uploaded_file_manager import UploadedFile

from lifetimes_core.analyses.data import Kind
from lifetimes_core.analyses.record import Record, checked_data, read_record
from pages.widgets.data_input.handover import show_record
from pages.widgets.shared.waiting import computed
from pages.widgets.state.uploader import lasting_key, renew_key, uploader

# Close rows, and the button beside the title, keep the whole answer on the first screen.
_COMPACT = """<style>.stMainBlockContainer > .stVerticalBlock {gap: 0.5rem; position: relative}
@media (min-width: 640px) {div:has(> .st-key-corner) {position: absolute; top: 1rem; right: 0}}
div:has(> .st-key-file_summary) {flex: 1 1 18rem}
.st-key-file_summary p {line-height: 1.3}
[class*=_uploader] section {padding-block: 0.25rem; min-height: 0}
</style>"""


def open_analysis_button(page: str) -> None:
    """Call it on every run, with or without data: it also leads to the page that saved the file."""
    label, key = "Open a saved analysis", lasting_key("open_analysis")
    st.html(_COMPACT)
    corner = st.container(key="corner", width="content")
    with corner.popover(label, icon=":material/folder_open:", type="tertiary", key=key):
        uploader("analysis_file", "A file from “Save the analysis”", _take)
        _redraw_on_reconnecting()
    if (asked := st.session_state.pop("analysis_page", page)) != page:
        st.switch_page(f"pages/{asked}.py")


@st.fragment(run_every=24 * 3600)
def _redraw_on_reconnecting() -> None:
    """A browser that regains its server asks for the page again only if it has such a timer.

    After a restart it would otherwise send a file to an uploader that the server does not know.
    """


def _take(file: UploadedFile | None) -> bool:
    if file:
        open_analysis(file.getvalue())
        renew_key("open_analysis")
    return False


def open_analysis(content: bytes) -> None:
    """For a callback. A file that is refused changes nothing."""
    record, page, kind = computed(lambda _: _checked(content))
    show_record(record, kind)
    st.session_state["analysis_page"] = page


def _checked(content: bytes) -> tuple[Record, str, Kind]:
    record, page = read_record(content)
    return record, page, checked_data(record, page).kind
