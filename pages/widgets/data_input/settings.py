"""The controls that correct the reader's guesses, made from the fields of its options."""

from collections.abc import Mapping
from typing import Any

import streamlit as st

from lifetimes_core.reading import LIMITS, Reading
from lifetimes_core.reading.options import ALL
from pages.widgets.data_input.document import Document
from pages.widgets.shared.frame import as_text

# Each option's label, help, type and choices, by its name.
Settings = Mapping[str, Mapping[str, Any]]
_FORMAT = ["arranged", "layout", "separator", "decimal", "header_line", "last_line", "encoding"]
_ON_REQUEST = ["rounded", "rounding_step", "total"]
_ENCODINGS = ["utf-8", "utf-16", "cp1252", "cp1250", "cp1251", "cp1253", "cp850", "mac-roman"]
_UNITS = ["hours", "days", "weeks", "months", "years", "minutes", "cycles", "km", "miles"]


def settings_panel(document: Document, reading: Reading, prefix: str, settings: Settings) -> None:
    """The options that mattered to this file come first."""
    in_force = {**document.options, **reading.settings}
    roles = [name for name, about in settings.items() if "column" in about]
    main = [name for name in settings if name in in_force and name not in roles + _FORMAT]
    main += ["failed"] * bool(reading.status_values and "failed" not in main)
    main += ["sheet"] * ("sheet" not in main)
    if len(reading.sheets) <= 1:
        main.remove("sheet")
    unused = {"separator", "encoding"} if reading.sheets else set()

    def controls(names: list[str]) -> None:
        with st.container(horizontal=True):
            for name in names:
                key = f"{prefix}_set_{name}"
                option_control(name, in_force.get(name), document, reading, key, settings)

    controls(main)
    if more := [name for name in _ON_REQUEST if name in settings and name not in main]:
        with st.expander("Rounded times, and units not listed"):
            controls(more)
    if reading.columns:
        with st.expander("Columns"):
            controls(roles)
    with st.expander("File format"):
        controls([name for name in _FORMAT if name not in unused])
    with st.container(horizontal=True, vertical_alignment="bottom"):
        if reading.unit:
            unit_picker(document, prefix, reading.unit)
        unchanged = not document.options
        st.button("Undo my changes", f"{prefix}_reset", on_click=document.reset, disabled=unchanged)
    st.caption(f"Files may have up to {LIMITS}.")


def unit_picker(document: Document, prefix: str, stated: str | None = None) -> None:
    """Names the unit on charts. It converts nothing."""
    key = f"{prefix}_unit"
    st.session_state[key] = document.unit_label or stated
    st.selectbox(
        "Unit shown on charts" if stated else "Unit of time",
        list(dict.fromkeys(filter(None, [*_UNITS, stated, document.unit_label]))),
        index=None,
        key=key,
        placeholder="Unit of time?",
        accept_new_options=True,
        label_visibility="visible" if stated else "collapsed",
        width=160,
        on_change=lambda: setattr(document, "unit_label", (st.session_state[key] or "")[:30]),
    )


def option_control(
    name: str, value: Any, document: Document, reading: Reading, key: str, settings: Settings
) -> None:
    """A widget that shows the value in force, and overrides it when changed."""
    about, state = settings[name], st.session_state
    common: dict[str, Any] = {
        "label": about["label"],
        "help": as_text(about["help"]),
        "key": key,
        "width": 200,
        "on_change": lambda: document.set(name, state[key]),
    }
    choices = _choices(name, value, reading, about)
    if name == "failed":
        state[key] = [item for item in value or () if item in reading.status_values]
        st.multiselect(options=reading.status_values, **common)
    elif choices:
        state[key] = value if value in choices else "" if "column" in about else None
        clearable: dict[str, Any] = {"index": None} if name == "rounded" else {}
        st.selectbox(
            options=list(choices),
            format_func=choices.__getitem__,
            placeholder="",
            **common | clearable,
        )
    elif (kind := about["type"]) in (int, float):
        # A saved analysis may hold anything here. The reader says what is wrong with it.
        state[key] = kind(value) if isinstance(value, int | float) and 0 <= value < 1e15 else None
        st.number_input(min_value=kind(0), value=None, step=kind(1), **common)
    else:
        state[key] = str(value or "")
        common["on_change"] = lambda: document.set(name, state[key].strip() or None)
        st.text_input(placeholder="YYYY-MM-DD", **common)


def _choices(
    name: str, value: Any, reading: Reading, about: Mapping[str, Any]
) -> Mapping[Any, str]:
    if "column" in about:
        return {"": "(none)"} | {column: column for column in reading.columns}
    listed = {"sheet": [*reading.sheets, ALL], "encoding": [str(value or "utf-8"), *_ENCODINGS]}
    return about.get("choices") or {item: item for item in listed.get(name, ())}
