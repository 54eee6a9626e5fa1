"""What every page has: a title, the links to the other pages, and safe messages."""

import re
from collections.abc import Iterator
from contextlib import contextmanager

import streamlit as st
from streamlit.runtime.scriptrunner import StopException

from lifetimes_core.errors import DataError
from pages.widgets.shared.links import link_to
from pages.widgets.shared.server import prepare_server
from pages.widgets.shared.site import HOME, PAGES, PURPOSES
from pages.widgets.shared.url_state import keep_history_short

# Streamlit's own top margin would push the first chart off a projector's screen.
_STYLE = """<style>
.stMainBlockContainer {padding: 3rem min(3vw, 2.5rem) 4rem}
.stSidebar .stVerticalBlock {gap: 0.6rem}
.stSidebar .purpose {margin: 0.7rem 0.5rem 0; font-size: 0.8rem; font-weight: 600; opacity: 0.8}
/* At Streamlit's 0.6, captions fall short of a contrast of 4.5 to 1. */
body [data-testid="stCaptionContainer"] {opacity: 0.75}
/* So does white text on the dark theme's lighter blue. */
body button[kind="primary"]:enabled, .stMultiSelect [data-tag] {background: #0072B2}
</style>"""


def start_page(title: str, lead: str | None = None) -> None:
    """Call first on every page."""
    prepare_server()
    st.set_page_config(f"{title} · Hazard Lab", layout="wide", initial_sidebar_state=220)
    st.html(_STYLE)
    keep_history_short()
    with st.sidebar:
        link_to(PAGES[HOME].label, HOME)
        for purpose, pages in PURPOSES.items():
            st.html(f'<div class="purpose">{purpose}</div>')
            for script, page in pages.items():
                link_to(page.label, script)
    st.header(title, anchor=False)
    if lead:
        st.markdown(lead)


def as_text(text: object) -> str:
    """Users' text, made safe from the Markdown that labels and messages render."""
    escaped = re.sub(r"([!-/:-@\[-`{-~])", r"\\\1", str(text))
    # Links and emoji are spotted after unescaping; an invisible joiner breaks their patterns.
    return re.sub(r"(\\[:@]|www)(?=\S)", "\\1\u2060", escaped)


@contextmanager
def reporting_errors() -> Iterator[None]:
    """Show bad input as a message, skip the rest of the block, and carry on with the page."""
    try:
        yield
    except DataError as error:
        # Work that was cut short has already said so.
        if not isinstance(error, StopException):
            st.error(as_text(error), icon=":material/error:")
