"""The tab of figures and tables for a paper."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Annotated

import numpy as np
import streamlit as st

from lifetimes_core.plots import paper
from lifetimes_core.plots.curves import CURVES
from lifetimes_core.plots.view import View, drawable
from lifetimes_core.schema import Options, Positive, Text, one_of
from lifetimes_core.studies.fields import truth_fields
from pages.widgets.shared.cached import cached
from pages.widgets.shared.charts import saved_together, show_chart
from pages.widgets.shared.frame import as_text, reporting_errors
from pages.widgets.shared.links import link_to
from pages.widgets.shared.result_table import show_grid
from pages.widgets.shared.waiting import Result
from pages.widgets.state.page_state import ViewState

_LOGS = ("Log time", "Log height")
_SYNTAX = (
    "Several values of a parameter, such as α = 0.5, 2, give every combination. One that is left "
    "out keeps its slider's value. Empty the box to have the usual values back."
)


@dataclass(frozen=True)
class PaperOptions(Options):
    curves: Text | None = None
    grid: Text | None = None
    charts: tuple[Annotated[str, one_of(CURVES)], ...] = ("pdf", "hazard")
    logs: tuple[Annotated[str, one_of(_LOGS)], ...] = ()
    end: Positive | None = None


def _made(make: Callable[..., Result], *arguments: object) -> Result:
    key = make.__name__, repr(arguments)
    return cached(None, key, "Working it out", lambda _: make(*arguments))


def _settings(state: ViewState[PaperOptions], place: str, label: str, usual: str) -> str:
    def keep(text: str) -> None:
        state.change({place: text.strip() or None})

    return state.control(place, usual, keep)(st.text_area, label, height="content", help=_SYNTAX)


def _figures(view: View, state: ViewState[PaperOptions]) -> None:
    d, options = view.d, state.options
    box, choices = st.columns(2)
    with box:
        on_chart = paper.settings_text([*view.compared, d], d).splitlines()[: paper.MOST_CURVES]
        usual = "\n".join(on_chart) if view.compared else _made(paper.usual_curves, d)
        label = f"Up to {paper.MOST_CURVES} curves. Type their values, or pin them above"
        text = _settings(state, "curves", label, usual)
        if options.curves and view.compared:
            st.button("Use the chart's curves", on_click=state.change, args=({"curves": None},))
    with choices:
        titles = {name: title for name, (title, _) in CURVES.items()}
        many = {"selection_mode": "multi", "wrap": True}
        state.control("charts")(st.pills, "Charts", titles, format_func=titles.get, **many)
        with st.container(horizontal=True, vertical_alignment="bottom"):
            state.control("end").number("Time ends at", placeholder="automatic", width=120)
            state.control("logs")(st.pills, "Axes", _LOGS, label_visibility="collapsed", **many)
    members = paper.read_settings(text, d, paper.MOST_CURVES, view.pins)
    members = [drawable(each.model, each.params) for each in members]
    logs, remarks = (_LOGS[0] in options.logs, _LOGS[1] in options.logs), []
    if not options.charts:
        return
    with saved_together("curves", "Save figure, together or apart"):
        columns = st.columns(min(len(options.charts), 2))
        for index, curve in enumerate(options.charts):
            figure, said = _made(paper.paper_figure, members, curve, options.end, logs)
            with columns[index % 2]:
                show_chart(figure, f"paper_{curve}", save=False)
            remarks += said
    st.caption(as_text(" ".join(dict.fromkeys(remarks))))


def _moments(view: View, state: ViewState[PaperOptions]) -> None:
    d = view.d
    own = ", at first those of the model's own paper" * (d.model.name in paper.PUBLISHED_GRIDS)
    text = d.params and _settings(state, "grid", f"Values{own}", paper.usual_grid(d))
    table = _made(paper.moments_table, paper.read_settings(text or "", d, paper.MOST_ROWS))
    caption = f"Mean, variance, skewness and kurtosis: {d.model.title}."
    show_grid(table, "moments", {"Kurtosis": "3 for a normal distribution."}, (), caption)
    if not np.isfinite(table).all(axis=None):
        st.caption("∞ or a dash: the moment does not exist, or could not be computed accurately.")


def for_a_paper(view: View) -> None:
    state = ViewState(f"paper_{hash(view.d.model.name)}", PaperOptions())
    for title, show in {"Figures": _figures, "Table of moments": _moments}.items():
        st.subheader(title, anchor=False)
        with reporting_errors():
            show(view, state)
    if view.d.params:
        st.subheader("Simulation study", anchor=False)
        label = "Compare the estimators at the sliders' values: bias, MSE, RMSE and ranks"
        link_to(label, "pages/estimators.py", truth_fields(view.d))
