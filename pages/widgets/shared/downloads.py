"""Buttons that save results. A file is built only when its button is clicked."""

import re
from collections.abc import Callable

import pandas as pd
import streamlit as st

from lifetimes_core import Comparison, Fit
from lifetimes_core.export.report import html_report
from lifetimes_core.export.results import DataOrigin, Results
from lifetimes_core.export.script import python_script
from lifetimes_core.export.tables import to_csv, to_excel, to_latex
from lifetimes_core.inference.uncertainty import IntervalMethod
from lifetimes_core.plots.fit_parts import Curves, TimeAxis
from pages.widgets.data_input.chooser import ChosenData

_EXCEL = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"


def table_downloads(table: pd.DataFrame, name: str) -> None:
    """One line of small buttons. `name` names the files, and must differ within a page."""
    stem = re.sub(r"[^\w-]+", "_", name).strip("_")[:80] or "table"
    if not any(table.index.names):
        # It holds identifiers, which the pages hide too.
        table = table.reset_index(drop=True)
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


def result_downloads(
    data: ChosenData,
    comparison: Comparison,
    fit: Fit | None = None,
    curves: Curves | None = None,
    axis: TimeAxis | None = None,
    intervals: IntervalMethod | None = None,
    level: float = 0.95,
) -> None:
    """Two buttons, for a horizontal container: the report on `fit`, and the script for it."""
    origin = DataOrigin(
        data.name, data.unit, data.quantity, data.dataset, data.file_name, data.options
    )
    results = Results(comparison, fit, origin, intervals, level)
    where = " Run it in the folder that holds your file." if data.file_name else ""
    st.download_button(
        "Save a report",
        lambda: html_report(results, curves, axis),
        "hazard_lab_report.html",
        "text/html",
        key="download_report",
        help="The verdict, tables and charts in one file that opens offline. It takes a few "
        "seconds to make.",
        on_click="ignore",
        icon=":material/description:",
    )
    st.download_button(
        "Python script",
        lambda: python_script(results),
        "hazard_lab_fit.py",
        "text/x-python",
        key="download_script",
        help=f"A script that computes these results again.{where}",
        on_click="ignore",
        icon=":material/code:",
    )
