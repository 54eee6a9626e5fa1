"""The visitor's file or pasted text on show, as the reader understands it."""

from collections.abc import Mapping
from dataclasses import dataclass, fields, replace
from typing import Any

import streamlit as st

from lifetimes_core.analyses.data import READ_OPTIONS, READERS, Data, Kind, data_of, terms_of
from lifetimes_core.caching import cached_property
from lifetimes_core.errors import DataError
from lifetimes_core.reading import Reading
from lifetimes_core.reading.corrections import corrected
from lifetimes_core.reading.fleets import FLEET_ROLES
from lifetimes_core.reading.options import ROLES
from lifetimes_core.reading.saved import SavedData
from lifetimes_core.terms import Terms
from pages.widgets.shared.waiting import computed
from pages.widgets.state import keeper
from pages.widgets.state.control import Control

# How the keys of each kind's widgets start.
PREFIXES = {"lifetimes": "sample", "repairs": "gaps"}
_FOR_LIFETIMES = "rounded rounding_step total repeats running_from blank_times weighted unwatched"
_NOT_FOR_REPAIRS = {*ROLES, *_FOR_LIFETIMES.split()} - {*FLEET_ROLES}


@dataclass(frozen=True)
class OwnFile:
    kind: Kind
    saved: SavedData
    reading: Reading

    @cached_property
    def data(self) -> Data | None:
        return None if self.reading.error else data_of(self.saved, self.reading, self.kind)

    @cached_property
    def terms(self) -> Terms:
        return terms_of(self.saved, self.kind, self.reading.terms)

    @property
    def settings(self) -> dict[str, Mapping[str, Any]]:
        """The label, help, type and choices of each option that applies."""
        unused = _NOT_FOR_REPAIRS if self.kind == "repairs" else ()
        return {f.name: f.metadata for f in fields(READ_OPTIONS[self.kind]) if f.name not in unused}

    def key(self, name: str) -> str:
        return f"{PREFIXES[self.kind]}_{name}"

    def control(self, name: str, value: Any, on_change: Any) -> Control[Any]:
        return Control(self.key(name), value, on_change)

    def set(self, name: str, value: Any) -> None:
        self.set_all({name: value})

    def set_all(self, changes: Mapping[str, Any]) -> None:
        """A value that the reader has no use for is refused."""
        READ_OPTIONS[self.kind].from_keywords(changes)
        self.change(options=corrected(keeper.record(self.kind).data, changes).options)

    def change(self, **values: Any) -> None:
        now = keeper.record(self.kind).data
        # A click may arrive together with other data, which it was not meant for.
        if now.content == self.saved.content:
            keeper.reread(self.kind, replace(now, **values))


def own_file(kind: Kind) -> OwnFile | None:
    """Each source's last reading is kept, so that a rerun does not read the file again."""
    saved, place = keeper.record(kind).data, f"reading_{kind}_{keeper.shelf(kind).source}"
    if not saved.content or saved.content.isspace():
        return None
    file: OwnFile | None = st.session_state.get(place)
    if file is None or (file.saved.content, file.saved.options) != (saved.content, saved.options):
        file = OwnFile(kind, saved, _read(kind, saved))
    elif file.saved != saved:
        file = replace(file, saved=saved)
    st.session_state[place] = file
    return file


def _read(kind: Kind, saved: SavedData) -> Reading:
    """In a worker, where a crash in a native library costs only this file."""
    read = READERS[kind]
    try:
        return computed(lambda _: read(saved.content, **saved.options))
    except DataError as error:
        return replace(read(b""), error=DataError(f"The file could not be read. {error}"))
