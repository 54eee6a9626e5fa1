"""Whether the pages speak of units that fail or of patients."""

import streamlit as st

from lifetimes_core.explain.voice import CLINICAL, ENGINEERING, VOICES, Voice, voice_for
from lifetimes_core.reading.saved import SavedData
from lifetimes_core.samples.datasets import dataset_names, load_dataset


def wording_for(saved: SavedData) -> Voice:
    """What the visitor chose for these data, or else what suits them."""
    on, name = st.session_state.get("wording", (None, None))
    if on == _identity(saved):
        return VOICES[name]
    if saved.dataset in dataset_names():
        return CLINICAL if load_dataset(str(saved.dataset)).clinical else ENGINEERING
    return voice_for(saved.content)


def set_wording(saved: SavedData, name: str) -> None:
    st.session_state["wording"] = _identity(saved), name


def _identity(saved: SavedData) -> object:
    return saved.dataset, saved.file_name
