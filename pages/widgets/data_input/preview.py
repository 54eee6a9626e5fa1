"""The first rows of a file, with each column's role above it."""

from collections.abc import Mapping

import streamlit as st

from lifetimes_core.reading.options import ALL
from pages.widgets.data_input.own_file import OwnFile
from pages.widgets.shared.frame import as_text

_MOST_COLUMNS, _ROWS, _WIDTH, _LETTERS = 40, 6, 170, 18
# A doubt about one of these is a doubt about that role's column.
_ABOUT_ROLE = {"failed": "event", "total": "count", "counts": "count"}


def show_preview(file: OwnFile) -> None:
    reading = file.reading
    roles = {name: about["label"] for name, about in file.settings.items() if "column" in about}
    if not reading.preview:
        if reading.first_lines:
            st.code("\n".join(reading.first_lines), language=None, line_numbers=True, height=150)
        return
    held = {reading.settings.get(role): role for role in reversed(list(roles))}
    unsure = {_ABOUT_ROLE.get(name, name) for name in reading.unsure}
    # In a wide table, the columns in use would otherwise be out of sight.
    wide = len(reading.columns) > 4
    columns = sorted(reading.columns, key=lambda title: wide and title not in held)
    if wide:
        st.caption(f"{len(columns):,} columns, those in use first. Scroll right for the rest →")
    with st.container(horizontal=True, wrap=False, gap="xsmall", key=file.key("preview")):
        for title in columns[:_MOST_COLUMNS]:
            role = held.get(title, "")
            with st.container(width=_WIDTH, gap="xxsmall"):
                _role_picker(file, title, role, roles)
                _name(title, role, role in unsure)
                cells = reading.preview[title][:_ROWS]
                st.code("\n".join(cell[:_LETTERS] or "\xa0" for cell in cells), language=None)
    if len(columns) > _MOST_COLUMNS:
        st.caption(f"{len(columns) - _MOST_COLUMNS:,} more columns can be chosen under Columns.")


def _name(title: str, role: str, unsure: bool) -> None:
    name = as_text(title[:40])
    if unsure:
        st.markdown(f":orange-badge[:material/help: check] **{name}**")
    elif role:
        st.markdown(f":green-badge[:material/check:] **{name}**")
    else:
        st.markdown(f":gray[{name}]")


def _role_picker(file: OwnFile, title: str, role: str, roles: Mapping[str, str]) -> None:
    def change(new: str) -> None:
        if role:
            # A column with no role must not be guessed again for the one it had.
            file.set(role, None if new else "")
        if new:
            file.set(new, title)

    given = file.saved.options.get(role)
    file.control(f"role_{title}", role, change)(
        st.selectbox,
        as_text(f"Role of {title[:40]}"),
        ["", *roles],
        format_func=lambda name: roles.get(name, "not used"),
        label_visibility="collapsed",
        disabled=given == ALL or isinstance(given, tuple),
    )
