"""The sliders and curves of the Explore page, and the view that they and the URL share.

Streamlit's own slider reports only on release, so this is a component. It gets the exact picture
first. The sweeps that it draws from during a drag, and the shape map, follow through unseen
components, so that they never hold up the numbers.
"""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import Any

import streamlit as st

from lifetimes_core import DataError
from lifetimes_core.export.view_link import from_query, to_query
from lifetimes_core.plots.view import View
from pages.widgets.explore.explorer_data import exact_data, frame_sweeps, map_data, number_sweeps
from pages.widgets.shared.frame import as_text

_SCRIPTS = ("explorer_chart.js", "explorer_map.js", "explorer_sliders.js", "explorer.js")
_FEED_SCRIPT = """export default function ({ data }) {
  (window.explorerFeed ??= {})[data.kind] = data.content;
  window.dispatchEvent(new CustomEvent("explorer-feed", { detail: data.kind }));
}"""
_FEEDS: dict[str, Callable[[View], object]] = {
    "frames": frame_sweeps,
    "numbers": number_sweeps,
    "map": map_data,
}
# What each of the component's requests does, after the values that come with it are applied.
_ACTIONS: dict[str, Callable[[View, Any], View]] = {
    "slide": lambda view, _: view,
    "jump": lambda view, _: view.kept_in_sight(),
    "preset": lambda view, _: view.afresh(),
    "refit": lambda view, _: view.refitted(),
    "logs": lambda view, logs: view.refitted((bool(logs[0]), bool(logs[1]))),
    "pin": lambda view, _: view.pinned(),
    "unpin": View.unpinned,
    "fan": View.with_fan,
    "pair": View.with_pair,
}


@dataclass
class _Visit:
    view: View
    link_notes: list[str] = field(default_factory=list)
    # The query last put in the URL, or None if the view has changed since.
    query: dict[str, str] | None = None
    # The number of the component's last request, and why it was refused, if it was.
    answered: int = 0
    refusal: str = ""


def current_view() -> View:
    """The visitor's view: the URL's if they have just followed a link, else their last."""
    visit, query = st.session_state.get("explore_visit"), st.query_params.to_dict()
    if visit is None or (query and visit.query is not None and query != visit.query):
        visit = _Visit(*from_query(query), answered=visit.answered if visit else 0)
        st.session_state["explore_visit"] = visit
    visit.query = visit.query or to_query(visit.view)
    if query != visit.query:
        st.query_params.from_dict(visit.query)
    # The slot is always there, so that what follows keeps its place when the note goes.
    slot = st.empty()
    if visit.link_notes:
        notes = as_text(" ".join(visit.link_notes))
        slot.warning(f"Part of this link could not be used. {notes}", icon=":material/link_off:")
    return visit.view


def change_view(change: Callable[[View], View]) -> None:
    """For widgets' callbacks."""
    visit = st.session_state["explore_visit"]
    visit.link_notes, visit.query, visit.refusal = [], None, ""
    try:
        visit.view = change(visit.view)
    except DataError as error:
        visit.refusal = str(error)


def _answer() -> None:
    visit, request = st.session_state["explore_visit"], st.session_state["explorer"].get("request")
    if not request:
        return
    visit.answered = request["number"]
    if request["model"] == visit.view.d.model.name:
        act = _ACTIONS[request["action"]]
        change_view(lambda view: act(view.moved(request["values"]), request.get("detail")))


@cache
def _source(*names: str) -> str:
    return "\n".join(Path(__file__).with_name(name).read_text("utf-8") for name in names)


def show_explorer(view: View) -> None:
    visit = st.session_state["explore_visit"]
    explorer = st.components.v2.component(
        "explorer",
        html=_source("explorer.html"),
        css=_source("explorer.css"),
        js=_source(*_SCRIPTS),
    )
    data = exact_data(view) | {"answered": visit.answered, "refusal": visit.refusal}
    explorer(key="explorer", data=data, on_request_change=_answer)
    feed = st.components.v2.component("explorer_feed", js=_FEED_SCRIPT)
    st.html("<style>div:has(> .st-key-explorer_feeds) {display: none}</style>")
    with st.container(key="explorer_feeds"):
        for kind, content in _FEEDS.items():
            feed(key=f"explorer_{kind}", data={"kind": kind, "content": content(view)})
