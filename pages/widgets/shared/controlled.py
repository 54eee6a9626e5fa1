"""Widgets that show a value kept elsewhere, and report only what the visitor does.

Writing to a widget's key lets the browser send the old value back as if it had been chosen.
So the widget gets a new key whenever the value changes without it.
"""

from collections.abc import Callable
from typing import Any, TypeVar

import streamlit as st

Value = TypeVar("Value")


def controlled(name: str, value: Value, report: Callable[[Value], object]) -> dict[str, Any]:
    """The `key` and `on_change` of a widget that is given `value` as its default."""
    state, memo = st.session_state, f"{name}_shown"
    version, shown = state.get(memo, (0, value))
    version += shown != value
    state[memo], key = (version, value), versioned(name, version)

    def changed() -> None:
        state[memo] = version, state[key]
        report(state[key])

    return {"key": key, "on_change": changed}


def versioned(name: str, version: int) -> str:
    return f"{name}_v{version}" if version else name
