"""Links from one page to another."""

import secrets
from collections.abc import Mapping
from pathlib import PurePath

import streamlit as st

from pages.widgets.shared.site import PAGES
from pages.widgets.state import keeper

# A link to the example on show has the address that Back leads to. A mark, good once, tells it.
AFRESH = "afresh"


def link_to(label: str, page: str, query: Mapping[str, str] | None = None) -> None:
    """A link with the page's own icon. Unlike a Markdown link, it keeps the visitor's session."""
    query, name = dict(query or {}), PurePath(page).stem
    example = keeper.shelf("repairs" if name == "repairable" else "lifetimes").example
    if example and query.get("dataset") == example and name != "datasets":
        query[AFRESH] = f"{name}-{st.session_state.setdefault('link_mark', secrets.token_hex(2))}"
    st.page_link(page, label=label, icon=PAGES[page].icon, query_params=query)


def page_to_reset(mark: str | None) -> str | None:
    """The page that a marked link has just led to."""
    page, _, token = (mark or "").partition("-")
    if token != st.session_state.get("link_mark"):
        return None
    del st.session_state["link_mark"]
    return page
