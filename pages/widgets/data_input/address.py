"""What the address says of the data: `?dataset=` for an example, `?data=` for a visitor's own."""

import streamlit as st

from lifetimes_core.analyses.data import Kind
from lifetimes_core.analyses.record import Record
from lifetimes_core.reading.saved import SavedData
from pages.widgets.shared.frame import as_text
from pages.widgets.shared.links import AFRESH, page_to_reset
from pages.widgets.shared.url_state import UrlState, forget_urls
from pages.widgets.state import keeper
from pages.widgets.state.keeper import BUNDLED, PASTE, SENT, UPLOAD

_OWN = {"file": UPLOAD, "pasted": PASTE, "sent": SENT}


def follow_address(kind: Kind, examples: dict[str, str]) -> None:
    """A link sets the whole view. Back only returns to a source, with its choices."""
    asked, shelf = _url(kind).followed(), keeper.shelf(kind)
    name, source = asked.get("dataset"), _OWN.get(asked.get("data", ""))
    if name in examples:
        kept = shelf.records[BUNDLED] if name == shelf.example else None
        page = page_to_reset(asked.get(AFRESH))
        if page or not kept:
            others = kept.options if kept and not kept.data.options else {}
            kept = Record(SavedData(name), {p: o for p, o in others.items() if p != page})
            forget_urls()
        keeper.put(kind, BUNDLED, kept)
    elif name:
        st.warning(f"The link asks for “{as_text(name[:60])}”, which is not a data set here.")
    elif source and source in shelf.records:
        keeper.show_source(kind, source)
    elif source and not shelf.records:
        st.session_state[f"{kind}_lost"] = asked["data"]
        keeper.show_source(kind, PASTE if source == PASTE else UPLOAD)


def keep_address(kind: Kind) -> bool:
    """Gives whether the address spoke of data that this visit does not have."""
    shelf, saved = keeper.shelf(kind), keeper.record(kind).data
    values = {}
    if saved.content:
        st.session_state.pop(f"{kind}_lost", None)
        values = {"data": next(word for word in _OWN if _OWN[word] == shelf.source)}
    elif saved.dataset and shelf.openers is None:
        values = {"dataset": saved.dataset}
        # To take the mark out would add a step to the browser's history.
        if AFRESH in st.query_params and st.query_params.get("dataset") == saved.dataset:
            values[AFRESH] = st.query_params[AFRESH]
    elif not saved.dataset and (lost := st.session_state.get(f"{kind}_lost")):
        values = {"data": lost}
    _url(kind).keep(values)
    return "data" in values and not saved.content


def _url(kind: Kind) -> UrlState:
    return UrlState(f"{kind}_data", ("dataset", "data", AFRESH))
