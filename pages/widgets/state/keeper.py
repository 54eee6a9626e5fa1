"""The only code that changes a visitor's records.

For each kind of data there is a record for each source (example, upload, paste, sent here), and
one source is on show. Call these in a callback, or before the page has drawn from the record.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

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
    # Each page opens on an example of its own, whose record waits here. None once one is picked.
    openers: Mapping[str | None, Record] | None = field(default_factory=dict)
    # Data that took over the corrections of an earlier copy.
    inherited: SavedData | None = None

    @property
    def example(self) -> str | None:
        return self.records[BUNDLED].data.dataset if BUNDLED in self.records else None


def shelf(kind: Kind) -> Shelf:
    return st.session_state.get(f"shelf_{kind}", Shelf())


def record(kind: Kind) -> Record:
    """The one on show. Its data are empty until there are some."""
    kept = shelf(kind)
    return kept.records.get(kept.source, Record(SavedData()))


def show_source(kind: Kind, source: str) -> None:
    """A source that is new to this visit starts with what may be carried from the one on show."""
    _keep(kind, source, shelf(kind).records.get(source) or record(kind).for_other(SavedData()))


def show_opener(kind: Kind, name: str) -> None:
    """The page's own example, unless the visitor has picked one."""
    kept, now = shelf(kind), record(kind)
    if kept.source == BUNDLED and kept.openers is not None and kept.example != name:
        opener = kept.openers.get(name) or now.for_other(SavedData(name))
        _keep(kind, BUNDLED, opener, openers={**kept.openers, kept.example: now})


def put(kind: Kind, source: str, new: Record) -> None:
    """Show this record whole, as a link or a saved analysis asks."""
    _keep(kind, source, new, **{"openers": None} if source == BUNDLED else {})


def give_data(kind: Kind, data: SavedData) -> None:
    """Other data, from the source on show. Any options of the reader in them are inherited."""
    put(kind, shelf(kind).source, record(kind).for_other(data))
    _keep(kind, shelf(kind).source, record(kind), inherited=data if data.options else None)


def reread(kind: Kind, data: SavedData) -> None:
    """The same data, read or named another way. The options stay."""
    _keep(kind, shelf(kind).source, replace(record(kind), data=data))


def choose(kind: Kind, page: str, options: Options) -> None:
    _keep(kind, shelf(kind).source, record(kind).with_options(page, options))


def _keep(kind: Kind, source: str, new: Record, **more: Any) -> None:
    records = {**shelf(kind).records, source: new}
    st.session_state[f"shelf_{kind}"] = replace(shelf(kind), source=source, records=records, **more)
