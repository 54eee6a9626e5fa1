"""Buttons that save results. A file is built only when its button is clicked."""

import re
from collections.abc import Callable

import pandas as pd
import streamlit as st

from lifetimes_core.export.tables import to_csv, to_excel, to_latex

_EXCEL = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"


def table_downloads(table: pd.DataFrame, name: str) -> None:
    """One line of small buttons. `name` names the files, and must differ within a page."""
    stem = re.sub(r"[^\w-]+", "_", name).strip("_")[:80] or "table"
    files: dict[str, tuple[str, str, Callable[[], str | bytes]]] = {
        "CSV": ("csv", "text/csv", lambda: to_csv(table)),
        "Excel": ("xlsx", _EXCEL, lambda: to_excel(table, stem)),
        "LaTeX": ("tex", "application/x-tex", lambda: to_latex(table)),
    }
    with st.container(horizontal=True, vertical_alignment="center"):
        for label, (extension, mime, build) in files.items():
            st.download_button(
                f":small[{label}]",
                build,
                f"{stem}.{extension}",
                mime,
                key=f"download_{name}_{extension}",
                on_click="ignore",
                type="tertiary",
                icon=":material/download:",
            )
