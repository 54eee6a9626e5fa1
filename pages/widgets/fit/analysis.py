"""What the Fit page knows about the chosen data and model, each part computed once."""

from collections.abc import Callable, Hashable, Mapping
from dataclasses import dataclass

import plotly.graph_objects as go
import streamlit as st

import lifetimes_core as lc
from lifetimes_core.arrays import Progress
from lifetimes_core.explain.verdict import Verdict, reach_verdict
from lifetimes_core.fitting.attempt import try_fit
from lifetimes_core.formatting import counted
from lifetimes_core.inference.uncertainty import (
    INTERVAL_METHODS,
    IntervalMethod,
    Uncertainty,
    available_methods,
)
from lifetimes_core.plots.fit_parts import Curves, Styles, TimeAxis
from pages.widgets.data_input.chooser import ChosenData
from pages.widgets.fit.controls import Request
from pages.widgets.shared.four_charts import drawing_key
from pages.widgets.shared.frame import as_text, show_chart
from pages.widgets.shared.remembered import Result, remembered

_INTERVAL_HELP = (
    "**Profile likelihood** keeps every value that the data do not reject, and is the most "
    "reliable with few failures. **Wald** is the estimate plus or minus so many standard errors. "
    "**Bootstrap** refits 999 simulated samples."
)


def ranking(data: ChosenData, request: Request) -> lc.Comparison:
    return remembered(
        data,
        request,
        f"Fitting {counted(len(request.models), 'model')}",
        lambda progress: lc.compare(data.sample, request.models, request.method, progress),
    )


def single_fit(data: ChosenData, model: str) -> lc.Fit:
    """By maximum likelihood. It is a failed fit if it cannot be made."""
    return remembered(data, ("fit", model), "Fitting", lambda _: try_fit(data.sample, model))


def refit_holding(data: ChosenData, fit: lc.Fit, held: Mapping[str, float]) -> lc.Fit:
    key = "held", fit.model.name, fit.method, *held.items()
    return remembered(
        data, key, "Fitting", lambda _: lc.fit(data.sample, fit.model, fit.method, held)
    )


@dataclass(frozen=True)
class Analysis:
    data: ChosenData
    request: Request
    comparison: lc.Comparison
    # The model that the verdict and the tabs are about. None if none is recommended or chosen.
    chosen: lc.Fit | None
    curves: Curves
    styles: Styles
    axis: TimeAxis

    @property
    def fit(self) -> lc.Fit:
        """The chosen fit, for the tabs that cannot do without one."""
        if self.chosen is None:
            raise lc.DataError("No model is recommended for these data. Choose one at the top.")
        if self.chosen.status == "failed":
            label = self.chosen.model.label
            raise lc.DataError(f"{label} could not be fitted. {self.chosen.message}")
        return self.chosen

    @property
    def look(self) -> Hashable:
        """Changes with the models drawn and with the axis."""
        return drawing_key(self.curves, self.styles), self.axis

    def of_fit(self, key: Hashable, doing: str, compute: Callable[[Progress], Result]) -> Result:
        """`remembered`, for a result that depends on the chosen fit."""
        fit = self.chosen
        which = fit and (fit.model.name, fit.method, *fit.fixed.items())
        return remembered(self.data, (which, key), doing, compute)

    def chart(self, name: str, key: Hashable, draw: Callable[[], go.Figure]) -> bool:
        """Show a chart of the chosen fit, or why there is none."""
        try:
            figure = self.of_fit((name, key, self.axis), "Drawing the chart", lambda _: draw())
        except lc.DataError as error:
            st.info(as_text(error))
            return False
        show_chart(figure, name)
        return True

    def verdict(self, bootstrap: int | None = None) -> Verdict:
        unit = self.data.unit

        def reach(progress: Progress) -> Verdict:
            bar = progress if bootstrap else None
            return reach_verdict(self.comparison, self.chosen, unit, bootstrap, progress=bar)

        return self.of_fit(("verdict", self.request, unit, bootstrap), "Testing the fit", reach)

    def uncertainty(self, method: IntervalMethod, level: float) -> Uncertainty:
        def find(progress: Progress) -> Uncertainty:
            return self.fit.uncertainty(method, level, progress=progress)

        return self.of_fit(("uncertainty", method, level), "Finding intervals", find)

    def interval_settings(self) -> tuple[IntervalMethod | None, float]:
        """What `choose_uncertainty` was last set to, whichever tab is open."""
        key = _method_key(available_methods(self.chosen) if self.chosen else [])
        return st.session_state.get(key), st.session_state.get("fit_level", 0.95)

    def choose_uncertainty(self) -> Uncertainty:
        """The controls for intervals, which all tabs share, and what they give."""
        methods = available_methods(self.fit)
        with st.container(horizontal=True):
            method = st.selectbox(
                "Intervals by",
                methods,
                format_func=INTERVAL_METHODS.__getitem__,
                key=_method_key(methods),
                help=_INTERVAL_HELP,
                width=200,
                persist_state="session",
            )
            level = st.selectbox(
                "Confidence",
                [0.8, 0.9, 0.95, 0.99],
                index=2,
                format_func="{:.0%}".format,
                key="fit_level",
                help="How often such an interval holds the true value, if the model is right.",
                width=120,
                persist_state="session",
            )
        uncertainty = self.uncertainty(method, level)
        for note in uncertainty.notes:
            st.warning(as_text(note), icon=":material/warning:")
        return uncertainty


def _method_key(methods: list[IntervalMethod]) -> str:
    """One for each set of choices, so that each starts on its most suitable."""
    return f"fit_intervals_{'_'.join(methods)}"


def interval_key(uncertainty: Uncertainty) -> Hashable:
    return uncertainty.method, uncertainty.level
