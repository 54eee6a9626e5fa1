"""The sliders and curves of the Explore page, and the view that they and the URL share.

Streamlit's own slider reports only on release, so this is a component.
"""

import json
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

import streamlit as st

from lifetimes_core import DataError
from lifetimes_core.export.view_link import from_query, to_query
from lifetimes_core.plots.live.sources import script, source, styles
from lifetimes_core.plots.view import View
from pages.widgets.explore.feeds import MOST_VIEWS, in_worker, may_be_slow, part, send_feeds
from pages.widgets.shared.frame import as_text
from pages.widgets.shared.url_state import UrlState

_HERE = Path(__file__).parent
_URL = UrlState("explore")
_SCRIPTS = ("explorer_chart.js", "explorer_map.js", "explorer_sliders.js", "explorer.js")
# What each of the component's requests does, after the values that come with it are applied.
_ACTIONS: dict[str, Callable[[View, Any], View]] = {
    "slide": lambda view, _: view,
    "jump": lambda view, _: view.kept_in_sight(),
    "preset": lambda view, close: view.afresh().closed_up(close["log"]) if close else view.afresh(),
    "refit": lambda view, _: view.refitted(),
    "logs": lambda view, logs: view.refitted((bool(logs[0]), bool(logs[1]))),
    "pin": lambda view, _: view.pinned(),
    "unpin": View.unpinned,
    "fan": View.with_fan,
    "pair": View.with_pair,
    "quantile": View.with_quantile,
    "time": View.with_time,
    "span": View.with_span,
    "point": View.pointed_at,
    "project": View.projecting,
}


@dataclass
class _Visit:
    view: View
    link_notes: tuple[str, ...] = ()
    # The number of the component's last request, and why it was refused, if it was.
    answered: int = 0
    refusal: str = ""


# A class opens the same link at once: the first visitor computes, and the rest wait for that.
@st.cache_resource(max_entries=MOST_VIEWS, show_spinner=False)
def _linked(query: str) -> tuple[View, tuple[str, ...]]:
    view, notes = from_query(json.loads(query))
    return view, tuple(notes)


def _worked_out(asked: dict[str, str]) -> tuple[View, tuple[str, ...]]:
    view, notes = from_query(asked)
    # The view keeps these, and so brings them from the worker.
    _ = view.as_opened, view.real_case, view.fits_linear_axes
    return view, tuple(notes)


def _opened(asked: dict[str, str]) -> tuple[View, tuple[str, ...]]:
    if not may_be_slow(asked.get("model", "") + asked.get("pins", "")):
        return _linked(json.dumps(asked))
    try:
        return in_worker(json.dumps(asked), partial(_worked_out, asked))
    except DataError as error:
        return _linked("{}")[0], (str(error),)


def follow_link() -> None:
    """Call outside the fragment. A click that outruns an answer comes with the address from before
    it, which would pass for a link and undo both."""
    visit, asked = st.session_state.get("explore_visit"), _URL.followed()
    with st.empty():
        if visit is None or asked:
            # Until it is opened, a click must find the link still to be followed.
            _URL.forget()
            visit = _Visit(*_opened(asked), answered=visit.answered if visit else 0)
            st.session_state["explore_visit"] = visit
            _URL.followed()


def current_view() -> View:
    visit = st.session_state["explore_visit"]
    _URL.keep(to_query(visit.view))
    # The slot is always there, so that what follows keeps its place when the note goes.
    slot = st.empty()
    if visit.link_notes:
        notes = as_text(" ".join(visit.link_notes))
        slot.warning(f"Part of this link could not be used. {notes}", icon=":material/link_off:")
    return visit.view


def change_view(change: Callable[[View], View]) -> None:
    """For widgets' callbacks."""
    visit = st.session_state["explore_visit"]
    visit.link_notes, visit.refusal = (), ""
    try:
        visit.view = change(visit.view)
    except DataError as error:
        visit.refusal = str(error)


def _obeyed(request: dict[str, Any], view: View) -> View:
    return _ACTIONS[request["action"]](view.moved(request["values"]), request.get("detail"))


def _answer() -> None:
    visit, sent = st.session_state["explore_visit"], st.session_state["explorer"].get("requests")
    for request in sent["all"] if sent else ():
        if request["number"] > visit.answered:
            visit.answered = request["number"]
            if request["model"] == visit.view.d.model.name:
                change_view(partial(_obeyed, request))


def show_explorer(view: View) -> None:
    visit = st.session_state["explore_visit"]
    explorer = st.components.v2.component(
        "explorer",
        html=source(_HERE, "explorer.html"),
        css=styles(_HERE, "explorer.css", "projector.css"),
        js=script(_HERE, *_SCRIPTS),
    )
    with st.empty():
        exact = part(view, "exact")
    data = {"exact": exact, "answered": visit.answered, "refusal": visit.refusal}
    explorer(key="explorer", data=data, on_requests_change=_answer)
    send_feeds(view)
