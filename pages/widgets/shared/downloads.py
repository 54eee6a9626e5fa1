"""Buttons that save results. A file is built only when its button is clicked."""

import re
import time
from collections.abc import Callable, Sequence

import pandas as pd
import streamlit as st

from lifetimes_core.arrays import Progress
from lifetimes_core.export.cells import plain_rows
from lifetimes_core.export.origin import DataOrigin
from lifetimes_core.export.tables import to_csv, to_excel, to_latex
from pages.widgets.data_input.chosen import ChosenData
from pages.widgets.shared.frame import as_text, reporting_errors
from pages.widgets.shared.waiting import awaited
from pages.widgets.workers.priority import Priority

_EXCEL = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
# Streamlit can show progress only after a plain button, and save a file only from its own kind.
_CLICK_WHEN_READY = """<script data-made="%d">(function click(tries) {
  const button = document.querySelector(".st-key-%s button");
  if (button && !button.disabled) button.click();
  else if (tries) setTimeout(click, 100, tries - 1);
})(100)</script>"""


def table_downloads(
    table: pd.DataFrame, name: str, caption: str = "", columns: Sequence[str] | None = None
) -> None:
    """One line of small buttons. `name` names the files, and must differ within a page.

    `caption` and `columns` are what the LaTeX table has until the visitor picks others.
    """
    stem = _stem(name)
    if not any(table.index.names):
        # It holds identifiers, which the pages hide too.
        table = table.reset_index(drop=True)
    row = st.container(horizontal=True, vertical_alignment="center")
    buttons = row.container(horizontal=True, width="content")
    with row.popover(":small[LaTeX caption and columns]", type="tertiary"):
        caption, picked = _latex_options(table, name, caption, columns)
    files: dict[str, tuple[str, str, Callable[[], str | bytes]]] = {
        "CSV": ("csv", "text/csv", lambda: to_csv(table)),
        "Excel": ("xlsx", _EXCEL, lambda: to_excel(table, stem)),
        "LaTeX": ("tex", "application/x-tex", lambda: to_latex(table, caption, picked)),
    }
    for label, (extension, mime, build) in files.items():
        buttons.download_button(
            f":small[{label}]",
            build,
            f"{stem}.{extension}",
            mime,
            key=f"download_{name}_{extension}",
            on_click="ignore",
            type="tertiary",
            icon=":material/download:",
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
    return st.text_input("Caption", caption, key=f"{key}_caption"), st.multiselect(
        "Columns, in order",
        headings,
        [heading for heading in columns or headings if heading in headings],
        key=f"{key}_columns",
        placeholder="All",
    )


def origin_of(data: ChosenData) -> DataOrigin:
    """What a report or a script says of where the data came from."""
    saved, about = data.saved, (data.name, data.unit, data.quantity)
    text = b"" if data.file_name else saved.content
    options = data.options or saved.options
    return DataOrigin(*about, data.dataset or saved.dataset, data.file_name, options, text)


def report_button(build: Callable[[Progress], str], name: str = "hazard_lab_report") -> None:
    """One click builds the HTML, with progress shown, and saves it. `build` runs in a worker."""
    if not st.button("Save a report", key=f"make_{name}", icon=":material/description:"):
        return
    with reporting_errors():
        report = awaited("Building the report", build, Priority.RANKING)
        key = f"download_{name}"
        st.download_button(
            f":small[{as_text(name)}.html]",
            report.encode(errors="replace"),
            f"{name}.html",
            "text/html",
            key=key,
            on_click="ignore",
            type="tertiary",
            icon=":material/download:",
        )
        script = _CLICK_WHEN_READY % (time.time_ns(), key)
        st.html(script, width="content", unsafe_allow_javascript=True)


def script_button(build: Callable[[], str], data: ChosenData, name: str = "hazard_lab_fit") -> None:
    st.download_button(
        "Python script",
        build,
        f"{name}.py",
        "text/x-python",
        key=f"download_{name}_script",
        help="Run it in the folder that holds your file." if data.file_name else None,
        on_click="ignore",
        icon=":material/code:",
    )
