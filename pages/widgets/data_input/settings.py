"""The controls that correct the reader's guesses, made from the fields of its options."""

from collections.abc import Mapping
from functools import partial
from typing import Any

import streamlit as st

from lifetimes_core.reading import LIMITS
from lifetimes_core.reading.options import ALL
from lifetimes_core.schema import typed_number
from pages.widgets.data_input.own_file import OwnFile
from pages.widgets.shared.frame import as_text

_LINES = ["header_line", "first_line", "last_line", "transposed"]
_FORMAT = [*_LINES, "arranged", "layout", "separator", "decimal", "encoding"]
_ON_REQUEST = {
    "Which rows, and units with several": ["where", "repeats", "blank_times"],
    "Run-outs, counts and rounded times": [
        "running_from",
        "counts",
        "total",
        "rounded",
        "rounding_step",
    ],
}
_ENCODINGS = ["utf-8", "utf-16", "cp1252", "cp1250", "cp1251", "cp1253", "cp850", "mac-roman"]
_UNITS = ["hours", "days", "weeks", "months", "years", "minutes", "cycles", "km", "miles"]


def settings_panel(file: OwnFile) -> None:
    """The options that mattered to this file come first."""
    reading, settings = file.reading, file.settings
    in_force = {**file.saved.options, **reading.settings}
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
                option_control(file, name, in_force.get(name), "set")

    controls(main)
    for title, names in _ON_REQUEST.items():
        if more := [name for name in names if name in settings and name not in main]:
            with st.expander(title):
                controls(more)
    if reading.columns:
        with st.expander("Columns"):
            controls(roles)
    with st.expander("File format"):
        controls([name for name in _FORMAT if name not in unused])
    with st.container(horizontal=True, vertical_alignment="bottom"):
        if reading.unit:
            unit_picker(file)
        undo = partial(file.change, options={})
        st.button(
            "Undo my changes", file.key("reset"), on_click=undo, disabled=not file.saved.options
        )
    st.caption(f"Files may have up to {LIMITS}.")


def unit_picker(file: OwnFile) -> None:
    """Names the unit on charts. It converts nothing."""
    stated, given = file.reading.unit, file.saved.unit
    file.control("unit", given or stated, lambda new: file.change(unit=(new or "")[:30]))(
        st.selectbox,
        "Unit shown on charts" if stated else "Unit of time",
        dict.fromkeys(filter(None, [*_UNITS, stated, given])),
        placeholder="Unit of time?",
        accept_new_options=True,
        label_visibility="visible" if stated else "collapsed",
        width=160,
    )


def option_control(file: OwnFile, name: str, value: Any, place: str) -> None:
    """A widget that shows the value in force, and overrides it when changed."""
    about, key, change = file.settings[name], f"{place}_{name}", partial(file.set, name)
    label, common = about["label"], {"help": as_text(about["help"]), "width": 200}
    if name == "failed":
        values = file.reading.status_values
        shown = tuple(item for item in value or () if item in values)
        file.control(key, shown, change)(st.multiselect, label, values, **common)
    elif name == "where":
        shown = tuple(value or ())
        listed = dict.fromkeys([*shown, *file.reading.conditions])
        common |= {"width": 410, "accept_new_options": True, "placeholder": "All rows"}
        file.control(key, shown, change)(st.multiselect, label, listed, **common)
    elif about.get("several") and file.kind == "lifetimes":
        given = file.saved.options.get(name)
        shown = given if isinstance(given, tuple) else (value,) * bool(value)
        loaded = file.reading.loaded.columns if file.reading.loaded else ()
        listed = dict.fromkeys([*shown, *file.reading.columns, *(c.title for c in loaded)])
        control = file.control(
            key, shown, lambda new: change(new if len(new) > 1 else "".join(new))
        )
        control(st.multiselect, label, listed, placeholder="(none)", **common)
    elif choices := _choices(file, name, value):
        value = value if value in choices else "" if "" in choices else None
        change = change if "column" in about else partial(_set_typed, file, name)
        file.control(key, value, change)(
            st.selectbox, label, choices, format_func=choices.get, placeholder="", **common
        )
    else:
        # A number box that is drawn with a value cannot be emptied again.
        text = "" if value is None else str(value).removesuffix(".0")
        hint = "YYYY-MM-DD" if name == "until" else None
        control = file.control(key, text, lambda new: _set_typed(file, name, new.strip()))
        control(st.text_input, label, placeholder=hint, **common)


def _set_typed(file: OwnFile, name: str, value: Any) -> None:
    """Nothing leaves it to the reader."""
    if value and file.settings[name]["type"] in (int, float):
        value = typed_number(value)
    elif value and name in ("until", "since") and "," in value:
        value = str(typed_number(value))
    file.set(name, None if value == "" else value)


def _choices(file: OwnFile, name: str, value: Any) -> Mapping[Any, str]:
    about, reading = file.settings[name], file.reading
    if "column" in about:
        return {"": "(none)"} | {column: column for column in reading.columns}
    listed = {"sheet": [*reading.sheets, ALL], "encoding": [str(value or "utf-8"), *_ENCODINGS]}
    choices = about.get("choices") or {item: item for item in listed.get(name, ())}
    return {"": "not at all", **choices} if name == "rounded" else choices
