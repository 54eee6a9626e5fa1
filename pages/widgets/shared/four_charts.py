"""Density, CDF, P-P and TTT side by side under one key, and the options for how they look."""

from collections.abc import Hashable
from dataclasses import dataclass
from html import escape

import plotly.graph_objects as go
import streamlit as st

from lifetimes_core.export.choices import TIME_SCALES, FitChoices
from lifetimes_core.plots.fit_overview import overview_figures, overview_notes
from lifetimes_core.plots.fit_parts import Curves, Styles, TimeAxis, keep_slots, worded
from lifetimes_core.plots.style import DASHES, DATA_COLOUR, line_style
from pages.widgets.data_input.chosen import ChosenData
from pages.widgets.shared.charts import saved_together, show_chart
from pages.widgets.shared.frame import as_text
from pages.widgets.shared.remembered import remembered
from pages.widgets.shared.wording import wording_for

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


@dataclass(frozen=True)
class Display:
    axis: TimeAxis
    bins: int | None
    large: bool
    time_scale: str = "automatic"


def display_options(data: ChosenData) -> Display:
    with st.popover("Display", icon=":material/visibility:", type="tertiary"):
        st.session_state.setdefault("time_scale", "automatic")
        scale = st.segmented_control(
            "Time axis",
            list(TIME_SCALES),
            format_func=str.capitalize,
            required=True,
            key="time_scale",
            persist_state="session",
        )
        bins = st.number_input(
            "Histogram bars",
            2,
            200,
            None,
            placeholder="Automatic",
            key=f"bins_{data.key}",
            persist_state="session",
        )
        large = st.toggle(
            "Large PDF, CDF, P-P and TTT charts", key="large_charts", persist_state="session"
        )
    scale = scale or "automatic"
    return Display(TimeAxis(data.unit, data.quantity, TIME_SCALES[scale]), bins, large, scale)


def restore_display(data: ChosenData, choices: FitChoices) -> None:
    """Call it before `display_options`."""
    st.session_state.update(time_scale=choices.time_scale, large_charts=choices.large_charts)
    st.session_state[f"bins_{data.key}"] = choices.bins


def kept_styles(data: ChosenData, curves: Curves, page: str) -> Styles:
    """A line for each model, which stays the same on these data while others come and go."""
    key = f"{page}_line_slots"
    slots = keep_slots(curves, st.session_state.get(key, {}).get(data.key, {}))
    st.session_state[key] = {data.key: slots}
    return {label: line_style(slots[label], 2.2) for label in curves}


def drawing_key(curves: Curves, styles: Styles) -> Hashable:
    """Changes whenever the lines would."""
    return tuple(
        (label, *d.params.values(), *styles[label].values()) for label, d in curves.items()
    )


def show_four_charts(
    data: ChosenData, curves: Curves, styles: Styles, display: Display, suffix: str = ""
) -> None:
    sample, voice = data.sample, wording_for(data.saved)

    def draw(_: object) -> dict[str, go.Figure | str]:
        figures = overview_figures(sample, curves, styles, display.axis, display.bins)
        for figure in figures.values():
            if isinstance(figure, str):
                continue
            worded(figure, voice, display.axis.unit)
            if display.large:
                figure.update_layout(height=400 + 10 * len(curves))
            else:
                figure.update_layout(height=_COMPACT_HEIGHT, showlegend=False, margin={"t": 30})
                small = {"title": {"font": {"size": 12}, "standoff": 6}}
                figure.update_xaxes(small).update_yaxes(small)
        return figures

    key = "four charts", drawing_key(curves, styles), display, voice.name
    figures = remembered(data, key, "Drawing the charts", draw)
    if not display.large:
        st.html(_key(styles))
    with saved_together(f"four_charts{suffix}", "Save these charts"):
        cells = [*st.columns(2), *st.columns(2)] if display.large else st.columns(4)
        for cell, (name, figure) in zip(cells, figures.items(), strict=True):
            with cell.container(gap="xsmall"):
                if isinstance(figure, str):
                    st.info(as_text(voice.say(figure)))
                else:
                    show_chart(figure, name + suffix, save=False)
                    st.caption(_CAPTIONS[name])


def show_chart_notes(data: ChosenData) -> None:
    sample = data.sample
    notes = remembered(data, "notes", "Reading the charts", lambda _: overview_notes(sample))
    st.caption(as_text(wording_for(data.saved).say(" ".join(notes))))


def _key(styles: Styles) -> str:
    entries = [_entry(f"background:{DATA_COLOUR};height:10px;width:14px", "", "Data")]
    for label, line in styles.items():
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
