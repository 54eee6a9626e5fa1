"""The preview of a user's file, and the controls that correct the reader's guesses."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import fields
from typing import Any

import pandas as pd
import streamlit as st

from lifetimes_core.reading import LIMITS, AmbiguousFileError, GapOptions, Reading, ReadOptions
from pages.widgets.data_input.document import Document
from pages.widgets.shared.frame import as_text

OPTIONS = {option.name: option.metadata for option in fields(GapOptions)}
COLUMNS = [name for name, about in OPTIONS.items() if about.get("column")]
_FORMAT = ["layout", "separator", "decimal", "header_line", "last_line", "encoding"]
_ENCODINGS = ["utf-8", "utf-16", "cp1252", "cp1250", "cp1251", "cp1253", "cp850", "mac-roman"]
_MOST_BUTTONS = 6


def show_notes(notes: Iterable[str]) -> None:
    # What may be wrong goes first, and stands out.
    ordered = sorted(notes, key=lambda note: "Check this" not in note)
    marked = [f"**{as_text(n)}**" if "Check this" in n else as_text(n) for n in ordered]
    if marked:
        st.markdown(f":small[{' '.join(marked)}]")


def unit_picker(document: Document, reading: Reading, prefix: str) -> None:
    """Asks for the unit of time where the file gives none."""
    if reading.sample is None or reading.unit:
        return
    key = f"{prefix}_unit"
    st.session_state[key] = document.unit_label or None
    units = ["hours", "days", "weeks", "months", "years", "minutes", "cycles", "km", "miles"]
    st.selectbox(
        "Unit of time",
        list(dict.fromkeys(filter(None, [*units, document.unit_label]))),
        index=None,
        key=key,
        placeholder="Unit of time?",
        accept_new_options=True,
        label_visibility="collapsed",
        width=160,
        on_change=lambda: setattr(document, "unit_label", (st.session_state[key] or "")[:30]),
    )


def swap_button(document: Document, reading: Reading, prefix: str) -> None:
    failed = reading.settings.get("failed")
    if failed is not None:
        others = tuple(value for value in reading.status_values if value not in failed)
        st.button(
            "Swap failed and running",
            icon=":material/swap_horiz:",
            key=f"{prefix}_swap",
            on_click=document.set,
            args=("failed", others),
        )


def ask_or_report(
    document: Document, reading: Reading, prefix: str, options: type[ReadOptions]
) -> None:
    OPTIONS.update({option.name: option.metadata for option in fields(options)})
    error = reading.error
    if not isinstance(error, AmbiguousFileError):
        if error:
            st.error(as_text(error), icon=":material/error:")
        return
    st.warning(as_text(error.question), icon=":material/help:")
    name, choices, key = error.argument, error.choices, f"{prefix}_answer_{error.argument}"
    with st.container(horizontal=True, vertical_alignment="bottom"):
        if name != "failed" and 0 < len(choices) <= _MOST_BUTTONS:
            for number, (value, meaning) in enumerate(choices.items()):
                # A column's name keeps its own spelling.
                text = meaning if name in COLUMNS and value else meaning[0].upper() + meaning[1:]
                st.button(
                    as_text(text), f"{key}_{number}", on_click=document.set, args=(name, value)
                )
            return
        label = OPTIONS[name]["label"]
        if not choices:
            st.text_input(label, key=key, placeholder="YYYY-MM-DD", width=220)
        else:
            pick: Any = st.multiselect if name == "failed" else st.selectbox
            pick(label, list(choices), format_func=choices.get, key=key, width=420)
        st.button(
            "Use this",
            key=f"{key}_done",
            type="primary",
            on_click=lambda: document.set(name, st.session_state[key] or None),
        )


def settings_panel(
    document: Document,
    reading: Reading,
    prefix: str,
    options: type[ReadOptions],
    offered: Sequence[str],
) -> None:
    for_gaps = bool(offered)
    if reading.preview:
        roles = {reading.settings.get(role): OPTIONS[role]["label"] for role in COLUMNS}
        names = {c: f"{c} → {roles[c]}" if c in roles else c for c in reading.columns}
        used_first = sorted(reading.columns, key=lambda column: column not in roles)[:60]
        cells = {names[column]: reading.preview[column] for column in used_first}
        st.dataframe(pd.DataFrame(cells, pd.Index(reading.preview_lines, name="Line")), height=150)
    elif reading.first_lines:
        st.code("\n".join(reading.first_lines), language=None, line_numbers=True, height=150)

    in_force = {**document.options, **reading.settings}
    main = ["time", "history"] if for_gaps else ["time", "event", "count", "group"]
    main += [name for name in OPTIONS if name in in_force and name not in main + _FORMAT]
    if reading.status_values and "failed" not in main:
        main.append("failed")
    if len(reading.sheets) <= 1 and "sheet" in main:
        main.remove("sheet")
    rarer = ["event"] if for_gaps else COLUMNS
    text_only = {"separator", "encoding"} if reading.sheets else set()

    def controls(names: list[str]) -> None:
        with st.container(horizontal=True):
            for name in names:
                if name not in COLUMNS or reading.columns:
                    _control(name, in_force.get(name), document, reading, f"{prefix}_set_{name}")

    controls(main)
    with st.expander("Other columns: intervals, dates, late entry" if not for_gaps else "Status"):
        controls([name for name in rarer if name not in main])
    with st.expander("File format"):
        controls([name for name in _FORMAT if name not in text_only])
    with st.container(horizontal=True, vertical_alignment="bottom"):
        label = f"{prefix}_unit_label"
        st.session_state[label] = document.unit_label
        st.text_input(
            "Unit shown on charts",
            key=label,
            placeholder=reading.unit or "hours, km, cycles…",
            max_chars=30,
            width=200,
            on_change=lambda: setattr(document, "unit_label", st.session_state[label].strip()),
        )
        unchanged = not document.options
        st.button("Undo my changes", f"{prefix}_reset", on_click=document.reset, disabled=unchanged)
    st.caption(f"Files may have up to {LIMITS}.")


def _control(name: str, value: Any, document: Document, reading: Reading, key: str) -> None:
    """A widget that shows the value in force, and overrides it when changed."""
    about = OPTIONS[name]
    common: dict[str, Any] = {
        "label": about["label"],
        "help": as_text(about["help"]),
        "key": key,
        "width": 200,
        "on_change": lambda: document.set(name, st.session_state[key]),
    }
    choices = _choices(name, value, reading)
    if name == "failed":
        st.session_state[key] = [item for item in value or () if item in reading.status_values]
        st.multiselect(options=reading.status_values, **common)
    elif choices:
        st.session_state[key] = value if value in choices else "" if name in COLUMNS else None
        st.selectbox(
            options=list(choices), format_func=choices.__getitem__, placeholder="", **common
        )
    elif about["type"] is float:
        st.session_state[key] = value and float(value)
        st.number_input(min_value=0.0, value=None, **common)
    elif about["type"] is int:
        st.session_state[key] = value
        st.number_input(min_value=0, value=None, step=1, **common)
    else:
        st.session_state[key] = value or ""
        common["on_change"] = lambda: document.set(name, st.session_state[key].strip() or None)
        st.text_input(**common)


def _choices(name: str, value: Any, reading: Reading) -> Mapping[Any, str]:
    if name in COLUMNS:
        return {"": "(none)"} | {column: column for column in reading.columns}
    listed = {"sheet": reading.sheets, "encoding": [value or "utf-8", *_ENCODINGS]}
    return OPTIONS[name].get("choices") or {item: item for item in listed.get(name, ())}
