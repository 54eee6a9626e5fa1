"""Density, CDF, P-P and TTT side by side under one key, and the controls for how they look."""

from collections.abc import Callable
from html import escape
from typing import Any

import plotly.graph_objects as go
import streamlit as st

from lifetimes_core.analyses.fit.options import TIME_SCALES
from lifetimes_core.analyses.fit.result import FitResult
from lifetimes_core.analyses.fit.sections import pp_charts
from lifetimes_core.plots.fit_overview import overview_figures
from lifetimes_core.plots.fit_parts import Curves, styled
from lifetimes_core.plots.style import DASHES, DATA_COLOUR
from pages.widgets.shared.charts import saved_together, show_chart
from pages.widgets.shared.frame import as_text
from pages.widgets.shared.sections import on_request
from pages.widgets.state.control import Control

_CAPTIONS = {
    "pdf": "A good curve follows the bars.",
    "cdf": "A good curve follows the steps.",
    "pp": "A good model keeps to the diagonal.",
    "ttt": "An arch means a rising hazard.",
}
# For each of `DASHES`: its stretches of ink and gap in pixels, and its marker in the P-P plot.
_INKS = dict(zip(DASHES, [(9, 0), (7, 4), (3, 3), (7, 3, 3, 3), (13, 4)], strict=True))
_GLYPHS = dict(zip(DASHES, "○□◇△✕", strict=True))
_COMPACT_HEIGHT = 270


def display_controls(control: Callable[[str], Control[Any]]) -> None:
    with st.popover("Display", icon=":material/visibility:", type="tertiary"):
        control("time_scale")(
            st.segmented_control,
            "Time axis",
            TIME_SCALES,
            format_func=str.capitalize,
            required=True,
        )
        control("bins").number("Histogram bars", placeholder="Automatic")
        control("large_charts")(st.toggle, "Large PDF, CDF, P-P and TTT charts")


def show_four_charts(result: FitResult, curves: Curves) -> None:
    sample, axis = result.data.sample, result.axis
    bins, large = result.options.bins, result.options.large_charts

    def draw(_: object) -> dict[str, go.Figure | str]:
        figures = overview_figures(sample, curves, None, axis, bins)
        for figure in figures.values():
            if isinstance(figure, str):
                continue
            if large:
                figure.update_layout(height=400 + 10 * len(curves))
            else:
                figure.update_layout(height=_COMPACT_HEIGHT, showlegend=False, margin={"t": 30})
                small = {"title": {"font": {"size": 12}, "standoff": 6}}
                figure.update_xaxes(small).update_yaxes(small)
        return figures

    lines = tuple((label, *d.params.values()) for label, d in curves.items())
    figures = result.kept(("four charts", lines, axis, bins, large), "Drawing the charts", draw)
    if not large:
        st.html(_key(curves))
    with saved_together("four_charts", "Save these charts"):
        cells = [*st.columns(2), *st.columns(2)] if large else st.columns(4)
        for cell, (name, figure) in zip(cells, figures.items(), strict=True):
            with cell.container(gap="xsmall"):
                _show(name, figure)


def _show(name: str, figure: go.Figure | str) -> None:
    if isinstance(figure, str):
        st.info(as_text(figure))
        return
    show_chart(figure, name, save=False)
    if name in _CAPTIONS:
        st.caption(_CAPTIONS[name])


def offer_pp_plots(result: FitResult, curves: Curves) -> None:
    def show() -> None:
        charts = pp_charts(result, curves)
        with saved_together("pp_plots", "Save these charts"):
            cells = [cell for _ in charts[::4] for cell in st.columns(4)]
            for cell, chart in zip(cells, charts, strict=False):
                with cell:
                    _show(chart.name, chart.drawn())

    if len(curves) > 1:
        on_request("A P-P plot for each model", "pp_for_each", show)


def _key(curves: Curves) -> str:
    entries = [_entry(f"background:{DATA_COLOUR};height:10px;width:14px", "", "Data")]
    for label, _, line in styled(curves, None):
        stops, reached = [], 0
        for index, length in enumerate(_INKS[line["dash"]]):
            ink = "transparent" if index % 2 else line["color"]
            stops.append(f"{ink} {reached}px {(reached := reached + length)}px")
        swatch = (
            f"background:repeating-linear-gradient(90deg,{','.join(stops)});height:3px;width:30px"
        )
        glyph = f'<span style="color:{line["color"]}">{_GLYPHS[line["dash"]]}</span>'
        entries.append(_entry(swatch, glyph, label))
    row = "display:flex;flex-wrap:wrap;gap:0 18px;font-size:0.85rem"
    return f'<div class="chart-key" style="{row}">{"".join(entries)}</div>'


def _entry(swatch: str, glyph: str, label: str) -> str:
    row = "display:inline-flex;align-items:center;gap:5px"
    return f'<span style="{row}"><span style="{swatch}"></span>{glyph}{escape(label)}</span>'
