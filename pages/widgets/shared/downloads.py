"""Buttons that save results. A file is built only when its button is clicked."""

import re
from collections.abc import Callable, Sequence

import pandas as pd
import streamlit as st

from lifetimes_core.export.cells import plain_rows
from lifetimes_core.export.tables import to_csv, to_excel, to_latex

_EXCEL = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"


def table_downloads(
    table: pd.DataFrame, name: str, caption: str = "", columns: Sequence[str] | None = None
) -> None:
    """One small menu. `name` names the files, and must differ within a page.

    `caption` and `columns` are what the LaTeX table has until the visitor picks others.
    """
    stem = _stem(name)
    if not any(table.index.names):
        # It holds identifiers, which the pages hide too.
        table = table.reset_index(drop=True)
    menu = st.popover(":small[Download]", icon=":material/download:", type="tertiary")
    buttons = menu.container(horizontal=True)
    with menu:
        caption, picked = _latex_options(table, name, caption, columns)
    files: dict[str, tuple[str, str, Callable[[], str | bytes]]] = {
        "CSV": ("csv", "text/csv", lambda: to_csv(table)),
        "Excel": ("xlsx", _EXCEL, lambda: to_excel(table, stem)),
        "LaTeX": ("tex", "application/x-tex", lambda: to_latex(table, caption, picked)),
    }
    for label, (extension, mime, build) in files.items():
        buttons.download_button(
            label,
            build,
            f"{stem}.{extension}",
            mime,
            key=f"download_{name}_{extension}",
            on_click="ignore",
        )


def _stem(name: str) -> str:
    return re.sub(r"[^\w-]+", "_", name).strip("_")[:80] or "table"


def _latex_options(
    table: pd.DataFrame, name: str, caption: str, columns: Sequence[str] | None
) -> tuple[str, list[str]]:
    headings = list(dict.fromkeys(plain_rows(table.iloc[:0])[0]))
    caption = caption or _stem(name).replace("_", " ").capitalize()
    # What was picked for one table does not carry into another of the same name.
    key = f"latex_{name}_{hash((caption, *headings))}"
    return st.text_input("LaTeX caption", caption, key=f"{key}_caption"), st.multiselect(
        "LaTeX columns, in order",
        headings,
        [heading for heading in columns or headings if heading in headings],
        key=f"{key}_columns",
        placeholder="All",
    )
