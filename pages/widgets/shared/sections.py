"""Sections on a page: words first, then their charts and tables."""

from collections.abc import Callable, Hashable, Sequence
from contextlib import nullcontext
from typing import Any

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from lifetimes_core.analyses.data import Data
from lifetimes_core.document.bars import bars_html
from lifetimes_core.document.blocks import (
    Aside,
    Bars,
    Block,
    Caution,
    Chart,
    Figure,
    Lead,
    Section,
    Table,
)
from pages.widgets.shared.cached import cached
from pages.widgets.shared.charts import saved_together, show_chart
from pages.widgets.shared.downloads import table_downloads
from pages.widgets.shared.frame import as_text, reporting_errors
from pages.widgets.shared.result_table import show_table

_ICONS = {
    "good": ":green[:material/check_circle:]",
    "bad": ":orange[:material/warning:]",
    "rising": ":material/trending_up:",
    "falling": ":material/trending_down:",
    "level": ":material/trending_flat:",
}
# A table with more columns does not fit beside a chart.
_NARROW = 4


def show_section(section: Section, name: str) -> None:
    """Without its heading, which is a tab's or the page's to give. `name` starts its keys."""
    runs: list[tuple[type, list[Any]]] = section.runs()
    while runs:
        kind, blocks = runs.pop(0)
        if kind is Chart:
            lone = len(blocks) == 1 and not blocks[0].wide and runs and runs[0][0] is Table
            beside = lone and all(table.frame.shape[1] <= _NARROW for table in runs[0][1])
            with saved_together(whole) if (whole := blocks[0].panel_of) else nullcontext():
                _show_charts(blocks, runs.pop(0)[1] if beside else [])
        elif kind is Figure:
            for column, figure in zip(st.columns(len(blocks)), blocks, strict=True):
                with column:
                    show_figure(figure)
        else:
            for block in blocks:
                _show(block, name)
                name += "_next" * isinstance(block, Lead)
    for table in section.blocks:
        if isinstance(table, Table) and table.download_only:
            table_downloads(table.frame, table.name, table.caption)


def show_computed(data: Data, name: str, settings: Hashable, make: Callable[[], Section]) -> None:
    """A section that a worker makes and draws, once for these data and `settings`."""
    key = "section", name, settings
    show_section(cached(data, key, "Working it out", lambda _: make().drawn()), name)


def show_blocks(*blocks: Block | None) -> None:
    show_section(Section("", blocks), "blocks")


def on_request(title: str, key: str, show: Callable[[], object]) -> None:
    """A closed panel, whose content is computed only while it is open."""
    if (panel := st.expander(title, key=key, on_change="rerun")).open:
        with panel, reporting_errors():
            show()


def show_lead(lead: Lead, key: str) -> DeltaGenerator:
    """Gives the frame, to which a later warning can be added."""
    with (frame := st.container(border=True, gap="xsmall", key=key)):
        icon = _ICONS.get(lead.tone, "")
        st.markdown(f"{icon} **{as_text(lead.headline)}** {as_text(lead.text)}".strip())
        if lead.detail:
            st.caption(as_text(lead.detail))
        show_warnings(lead.warnings)
    return frame


def show_figure(figure: Figure) -> None:
    with st.container(gap=None):
        st.metric(as_text(figure.title), as_text(figure.value))
        st.caption(as_text(figure.detail))
        show_warnings(figure.warnings)


def show_warnings(warnings: Sequence[str]) -> None:
    for warning in warnings:
        st.markdown(f"{_ICONS['bad']} :small[{as_text(warning)}]")


def _show(block: str | Aside | Caution | Lead | Bars | Table, name: str) -> None:
    match block:
        case str():
            st.markdown(as_text(block))
        case Aside():
            st.caption(as_text(block.text))
        case Caution():
            show_warnings([block.text])
        case Lead():
            show_lead(block, f"{name}_answer")
        case Bars():
            st.html(bars_html(block))
        case Table():
            if block.caption:
                st.markdown(f"**{as_text(block.caption)}**")
            frame = block.frame.reset_index(drop=not any(block.frame.index.names))
            show_table(frame, block.name, block.caption, block.columns)


def _show_charts(charts: Sequence[Chart], beside: Sequence[Table]) -> None:
    abreast = [chart for chart in charts if not chart.wide]
    columns = iter(st.columns(len(abreast) + bool(beside)) if abreast else ())
    for chart in charts:
        with st.container() if chart.wide else next(columns):
            if isinstance(figure := chart.drawn(), str):
                st.caption(as_text(figure))
                continue
            show_chart(figure, chart.name, save=not chart.panel_of)
            if chart.caption:
                st.caption(as_text(chart.caption))
    if beside:
        with next(columns):
            for table in beside:
                _show(table, table.name)
