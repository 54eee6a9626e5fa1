"""The questions that a visitor has asked of their data, kept in the inputs that ask them."""

from collections.abc import Mapping
from dataclasses import fields
from typing import Any

import streamlit as st

from lifetimes_core.explain.field.questions import FieldQuestions
from pages.widgets.data_input.chosen import ChosenData


def question_key(data_key: str, name: str) -> str:
    # A time or a cost means nothing for other data, so each sample has its own.
    return f"field_{name}_{data_key[-16:]}"


def asked_questions(data: ChosenData) -> FieldQuestions:
    names = (item.name for item in fields(FieldQuestions))
    given = {name: st.session_state.get(question_key(data.key, name)) for name in names}
    return FieldQuestions.from_keywords(given)


def restore_questions(data_key: str, keywords: Mapping[str, Any]) -> None:
    """Call it before the inputs are drawn."""
    for name, value in vars(FieldQuestions.from_keywords(keywords)).items():
        key = question_key(data_key, name)
        if value is None:
            st.session_state.pop(key, None)
        else:
            st.session_state[key] = value if name in ("mode_model", "units") else float(value)


def ask_number(
    data: ChosenData, name: str, label: str, default: float | None = None, **more: Any
) -> Any:
    """An input for one of the `FieldQuestions`. It gives None while it is empty."""
    key = question_key(data.key, name)
    st.session_state.setdefault(key, default)
    settings: dict[str, Any] = {"format": "%g", "step": (default or 10) / 10, "width": 190, **more}
    return st.number_input(label, value=None, key=key, persist_state="session", **settings)


def ask_choice(
    data: ChosenData, name: str, label: str, options: list[Any], default: Any, **more: Any
) -> Any:
    key = question_key(data.key, name)
    # A saved analysis may name something that the list does not.
    chosen = st.session_state.setdefault(key, default)
    options = list(dict.fromkeys([*options, chosen]))
    return st.selectbox(label, options, key=key, width=190, persist_state="session", **more)
