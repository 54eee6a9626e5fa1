"""What every page has: a title, the links to the other pages, and safe messages."""

import re
from collections.abc import Iterator
from contextlib import contextmanager

import plotly.graph_objects as go
import streamlit as st

from lifetimes_core import DataError
from lifetimes_core.arrays import Progress
from pages.widgets.shared.turns import taking_turns

PAGES = {
    "app.py": ("Home", ":material/home:"),
    "pages/learn.py": ("Learn", ":material/school:"),
    "pages/shapes.py": ("Hazard shapes", ":material/category:"),
    "pages/explore.py": ("Explore", ":material/tune:"),
    "pages/fit.py": ("Fit", ":material/query_stats:"),
    "pages/datasets.py": ("Data sets", ":material/database:"),
    "pages/estimators.py": ("Estimators", ":material/casino:"),
    "pages/repairable.py": ("Repairable systems", ":material/build:"),
}


def start_page(title: str, lead: str | None = None) -> None:
    """Call first on every page."""
    st.set_page_config(f"{title} · Hazard Lab", layout="wide", initial_sidebar_state=220)
    # Streamlit's own top margin would push the first chart off a projector's screen.
    st.html("<style>.stMainBlockContainer {padding: 3rem min(3vw, 2.5rem) 4rem}</style>")
    with st.sidebar:
        for script, (label, icon) in PAGES.items():
            st.page_link(script, label=label, icon=icon)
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
        st.error(as_text(error), icon=":material/error:")


@contextmanager
def progress_bar(label: str) -> Iterator[Progress]:
    """A `progress` callback for the core, whose bar goes away when the work ends."""
    slot = st.empty()

    def report(done: int, total: int) -> None:
        slot.progress(done / total, f"{label}: {done:,} of {total:,}")
        if done < total:
            wait_for_turn()

    try:
        with taking_turns() as wait_for_turn:
            yield report
    finally:
        slot.empty()


def show_chart(figure: go.Figure, key: str) -> None:
    """A chart whose camera button saves it under the name `key`."""
    image = {"format": st.session_state.get("image_format", "png"), "filename": key, "scale": 2}
    config = {"displaylogo": False, "toImageButtonOptions": image}
    st.plotly_chart(figure, key=key, width="stretch", config=config)
