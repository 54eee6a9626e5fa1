"""The questions that Fit offers only when the data call for them.

The page's options hold them as `field`, beside `level` and `bound`.
"""

from collections.abc import Callable, Hashable
from functools import partial
from typing import Any

import streamlit as st

from lifetimes_core import load_dataset
from lifetimes_core.analyses.counts_ahead import usual_horizon
from lifetimes_core.analyses.data import Data
from lifetimes_core.analyses.fit.failure_modes import modes_section
from lifetimes_core.analyses.fit.field_sections import (
    Fits,
    Weights,
    forecast_section,
    has_running,
    replacement_section,
)
from lifetimes_core.analyses.fit.no_failures import (
    demonstration_section,
    no_failures_section,
    with_usual_test,
)
from lifetimes_core.distributions.registry import get_model
from lifetimes_core.explain.confidence import LEVELS, Confidence
from lifetimes_core.formatting import format_level
from lifetimes_core.plots.fit_parts import TimeAxis
from pages.widgets.shared.frame import as_text, reporting_errors
from pages.widgets.shared.saving import saving_buttons
from pages.widgets.shared.sections import show_computed, show_section
from pages.widgets.state.page_state import PageState

_MODE_MODELS = ["weibull", "lognormal", "gamma", "loglogistic", "gompertz", "exponential"]


def show_modes(state: PageState[Any], data: Data, axis: TimeAxis) -> None:
    answer, chosen = st.container(), state.options
    model = state.control("field.mode_model")(
        st.selectbox,
        f"Model for each {data.terms.either('mode', 'cause')}",
        dict.fromkeys([*_MODE_MODELS, chosen.field.mode_model]),
        format_func=lambda name: get_model(name).label,
        width=190,
    )
    asked = model, axis, Confidence(chosen.level, chosen.bound)
    with answer, reporting_errors():
        show_computed(data, "failure_modes", asked, partial(modes_section, data, *asked))


def show_forecast(
    state: PageState[Any], data: Data, axis: TimeAxis, fits: Fits, weights: Weights
) -> None:
    """Closed panels for the failures ahead and for the replacement age, where each applies."""
    if not fits:
        return
    chosen, t, basis = state.options, data.terms, _identity(fits, weights)
    if has_running(data.sample):
        title = f"How many of those {t.either('still running', 'still at risk')} will {t.fail}?"
        if (panel := st.expander(title, key="fit_forecast", on_change="rerun")).open:
            with panel, reporting_errors():
                label = f"Time ahead ({as_text(data.unit)})"
                horizon = _number(state, "horizon", label, usual_horizon(data.sample.time))
                asked = horizon, Confidence(chosen.level, chosen.bound)
                forecast = partial(forecast_section, data, fits, weights, *asked)
                show_computed(data, "forecast", (basis, asked), forecast)
    if data.saved.dataset and not load_dataset(data.saved.dataset).equipment:
        return
    with st.expander("At what age should a part be replaced?"), reporting_errors():
        with st.container(horizontal=True):
            planned = _number(state, "planned_cost", "Cost of a planned replacement", width=220)
            failure = _number(state, "failure_cost", "Cost of a failure, in all", width=220)
        if planned is None or failure is None:
            st.caption("Give both costs, in any one currency. A failure's includes the new part.")
            return
        priced = (planned, failure), axis, chosen.level
        replacement = partial(replacement_section, data, fits, weights, *priced)
        show_computed(data, "replacement", (basis, priced), replacement)


def show_no_failures(state: PageState[Any], data: Data) -> None:
    """Lower bounds, and the test that would show a given life."""
    asked, t, unit = state.options.field, data.terms, as_text(data.unit)
    level = asked.confidence or state.options.level
    with st.container(horizontal=True, vertical_alignment="bottom"):
        _number(state, "shape", "Assumed Weibull shape", asked.shape)
        levels = sorted({0.6, *LEVELS, level})
        control = state.control("field.confidence", level)
        control(st.selectbox, "Confidence", levels, format_func=format_level, width=190)
        saving_buttons(state, data)
    with reporting_errors():
        bounds = partial(no_failures_section, data, asked.shape, level)
        show_computed(data, "no_failures", (asked.shape, level), bounds)
    st.subheader(f"What test would show the {t.life} that you need?", anchor=False)
    plan = with_usual_test(asked, data.sample)

    def keep(name: str, new: float | None) -> None:
        # The figures that were only suggested are now part of the question.
        state.change({"field.life": plan.life, "field.units": plan.units, f"field.{name}": new})

    labels = {
        "life": f"{t.life.capitalize()} to show ({unit})",
        "percent_failed": f"Share {t.with_failure} by then (%)",
        "units": f"{t.units.capitalize()} on test",
        "duration": f"Or length of test ({unit})",
    }
    with st.container(horizontal=True):
        for name, label in labels.items():
            default = None if name == "duration" else getattr(plan, name)
            _number(state, name, label, default, partial(keep, name))
    if plan.life is not None:
        with reporting_errors():
            section = demonstration_section(plan.life, plan, data.unit, level, t)
            show_section(section, "demonstration")


def _number(
    state: PageState[Any],
    name: str,
    label: str,
    default: float | None = None,
    on_change: Callable[[Any], None] | None = None,
    width: int = 190,
) -> Any:
    return state.control(f"field.{name}", default, on_change).number(label, width=width)


def _identity(fits: Fits, weights: Weights) -> Hashable:
    return repr([(n, w, fits[n].method, fits[n].params, fits[n].fixed) for n, w in weights.items()])
