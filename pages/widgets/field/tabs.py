"""The questions that Fit offers only when the data call for them."""

from collections.abc import Hashable

import streamlit as st

from lifetimes_core import MODELS, load_dataset
from lifetimes_core.explain.confidence import Confidence
from lifetimes_core.explain.field.forecast import usual_horizon
from lifetimes_core.export import field
from lifetimes_core.export.field import Fits, Weights
from lifetimes_core.plots.fit_parts import TimeAxis
from pages.widgets.data_input.chosen import ChosenData
from pages.widgets.field.asked import ask_choice, ask_number
from pages.widgets.field.told import show_told
from pages.widgets.shared.frame import as_text, reporting_errors
from pages.widgets.shared.remembered import remembered

_MODE_MODELS = ["weibull", "lognormal", "gamma", "loglogistic", "gompertz", "exponential"]


def show_modes(data: ChosenData, confidence: Confidence) -> None:
    sample, axis, answer = data.sample, TimeAxis(data.unit, data.quantity), st.container()
    model = ask_choice(
        data,
        "mode_model",
        "Model for each mode",
        _MODE_MODELS,
        "weibull",
        format_func=lambda name: MODELS[name].label if name in MODELS else name,
    )
    with answer, reporting_errors():
        told = remembered(
            data,
            ("modes", model, axis, confidence),
            "Fitting each mode",
            lambda _: field.tell_modes(sample, model, axis, confidence.level, confidence.bound),
        )
        show_told(told, "failure_modes")


def show_forecast(data: ChosenData, fits: Fits, weights: Weights, confidence: Confidence) -> None:
    """`fits` and `weights` are an average's, or those of the one model chosen."""
    level, bound = confidence.level, confidence.bound
    sample, axis = data.sample, TimeAxis(data.unit, data.quantity)
    label = f"Time ahead ({as_text(data.unit)})"
    horizon = ask_number(data, "horizon", label, usual_horizon(sample.time))
    told = remembered(
        data,
        ("forecast", _identity(fits, weights), horizon, axis, confidence),
        "Forecasting",
        lambda _: field.tell_forecast(sample, fits, weights, horizon, axis, level, bound),
    )
    show_told(told, "forecast")


def show_replacement(data: ChosenData, fits: Fits, weights: Weights, level: float) -> None:
    """A closed panel that asks for two costs. Of the bundled data, only equipment has it."""
    bundled = data.saved.dataset
    if not fits or (bundled and not load_dataset(bundled).equipment):
        return
    sample, axis = data.sample, TimeAxis(data.unit, data.quantity)
    with st.expander("At what age should a part be replaced?"), reporting_errors():
        with st.container(horizontal=True):
            planned = ask_number(data, "planned_cost", "Cost of a planned replacement", width=220)
            failure = ask_number(data, "failure_cost", "Cost of a failure, in all", width=220)
        if planned is None or failure is None:
            st.caption("Give both costs, in any one currency. A failure's includes the new part.")
            return
        told = remembered(
            data,
            ("replacement", _identity(fits, weights), planned, failure, axis, level),
            "Comparing costs",
            lambda _: field.tell_replacement(
                sample, fits, weights, (planned, failure), axis, level
            ),
        )
        show_told(told, "replacement")


def _identity(fits: Fits, weights: Weights) -> Hashable:
    return repr([(n, w, fits[n].method, fits[n].params, fits[n].fixed) for n, w in weights.items()])
