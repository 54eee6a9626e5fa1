"""An answer on a page: its words first, then its charts and tables."""

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from lifetimes_core.explain.field.account import Account
from lifetimes_core.export.told import Told
from pages.widgets.shared.charts import show_chart
from pages.widgets.shared.frame import as_text
from pages.widgets.shared.result_table import show_table

# A table with more columns does not fit beside a chart.
_NARROW = 4


def show_words(account: Account, key: str, icon: str = "") -> DeltaGenerator:
    """Gives the frame, to which a later warning can be added."""
    with (frame := st.container(border=True, gap="xsmall", key=key)):
        lead, rest = (as_text(" ".join(part)) for part in (account.text[:1], account.text[1:]))
        st.markdown(f"{icon} **{as_text(account.headline)}** {lead}".strip())
        if rest:
            st.caption(rest)
        show_warnings(account.warnings)
    return frame


def show_warnings(warnings: tuple[str, ...]) -> None:
    for warning in warnings:
        st.markdown(f":orange[:material/warning:] :small[{as_text(warning)}]")


def show_evidence(told: Told, name: str) -> None:
    """The charts side by side, and a narrow table beside a lone chart."""
    tables = told.account.tables
    beside = len(told.figures) == 1 and all(t.shape[1] <= _NARROW for t in tables.values())
    columns = st.columns(len(told.figures) + beside) if told.figures else []
    for column, (key, figure) in zip(columns, told.figures.items(), strict=False):
        with column:
            show_chart(figure, key)
    with columns[-1] if beside else st.container():
        for number, (caption, table) in enumerate(tables.items(), 1):
            if len(tables) > 1:
                st.markdown(f"**{as_text(caption)}**")
            show_table(table, name if number == 1 else f"{name}_{number}", caption)
        if told.account.footnote:
            st.caption(as_text(told.account.footnote))


def show_told(told: Told, name: str) -> None:
    show_words(told.account, f"{name}_answer")
    show_evidence(told, name)
