"""Links from one page to another."""

from collections.abc import Mapping

import streamlit as st

from pages.widgets.shared.site import PAGES


def link_to(label: str, page: str, query: Mapping[str, str] | None = None) -> None:
    """A link with the page's own icon. Unlike a Markdown link, it keeps the visitor's session."""
    st.page_link(page, label=label, icon=PAGES[page].icon, query_params=dict(query or {}))
