"""The only code that changes a visitor's records.

For each kind of data there is a record for each source (example, upload, paste, sent here), and
one source is on show. Call these in a callback, or before the page has drawn from the record.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

import streamlit as st

from lifetimes_core.analyses.data import Kind
from lifetimes_core.analyses.record import Record
from lifetimes_core.reading.saved import SavedData
from lifetimes_core.schema import Options

BUNDLED, UPLOAD, PASTE, SENT = "Example data", "Upload a file", "Paste numbers", "Sent here"


@dataclass(frozen=True)
class Shelf:
    source: str = BUNDLED
    records: Mapping[str, Record] = field(default_factory=dict)


def shelf(kind: Kind) -> Shelf:
    return st.session_state.get(f"shelf_{kind}", Shelf())


def record(kind: Kind) -> Record:
    """The one on show. Its data are empty until there are some."""
    kept = shelf(kind)
    return kept.records.get(kept.source, Record(SavedData()))


def show_source(kind: Kind, source: str) -> None:
    """A source that is new to this visit starts with what may be carried from the one on show."""
    put(kind, source, shelf(kind).records.get(source) or record(kind).for_other(SavedData()))


def put(kind: Kind, source: str, new: Record) -> None:
    """Show this record whole, as a link or a saved analysis asks."""
    st.session_state[f"shelf_{kind}"] = Shelf(source, {**shelf(kind).records, source: new})


def give_data(kind: Kind, data: SavedData) -> None:
    """Other data, from the source on show."""
    put(kind, shelf(kind).source, record(kind).for_other(data))


def reread(kind: Kind, data: SavedData) -> None:
    """The same data, read or named another way. The options stay."""
    put(kind, shelf(kind).source, replace(record(kind), data=data))


def choose(kind: Kind, page: str, options: Options) -> None:
    put(kind, shelf(kind).source, record(kind).with_options(page, options))
