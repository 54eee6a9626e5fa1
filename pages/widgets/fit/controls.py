"""The row above the answer: what it is by, how sure, and the settings that few need."""

from functools import partial

import streamlit as st

from lifetimes_core import METHODS, DataError
from lifetimes_core.analyses.fit.options import KAPLAN_MEIER
from lifetimes_core.analyses.fit.result import FitResult
from lifetimes_core.engine.splines import model_for
from lifetimes_core.explain.calculator import AVERAGE_LABEL
from lifetimes_core.explain.confidence import BOUNDS, LEVELS, Confidence
from lifetimes_core.terms import TERMS
from pages.widgets.data_input.handover import set_wording
from pages.widgets.fit.model_names import by_family, with_family
from pages.widgets.fit.state import STATE, answer_by
from pages.widgets.shared.frame import as_text
from pages.widgets.state.control import Control

AVERAGE, OF_THOSE_DRAWN = "average", "average of those drawn"
_CONFIDENCES = [Confidence(level, bound) for bound in (None, *BOUNDS) for level in LEVELS]


def show_controls(result: FitResult) -> None:
    with st.container(horizontal=True, vertical_alignment="bottom", key="fit_controls"):
        _model_picker(result)
        confidence = result.options.confidence
        offered = {each.name(): each for each in [*_CONFIDENCES, confidence]}
        Control("fit_confidence", confidence.name(), lambda n: STATE.change(vars(offered[n])))(
            st.selectbox, "Confidence", offered, width=165
        )
        with st.popover("Settings", icon=":material/settings:"):
            _settings(result)


def _model_picker(result: FitResult) -> None:
    options = result.options

    def title(name: str) -> str:
        if name == KAPLAN_MEIER:
            turnbull = "Turnbull · Kaplan-Meier for intervals"
            return turnbull if result.data.sample.has_intervals else "Kaplan-Meier · No model"
        if name == AVERAGE:
            # Only likelihoods can be averaged.
            return AVERAGE_LABEL if options.method == "mle" else "Recommended model"
        return "Average of your models" if name == OF_THOSE_DRAWN else with_family(name)

    def choose(name: str) -> None:
        drawn = STATE.options.drawn if name == OF_THOSE_DRAWN else ()
        answer_by(None if name in (AVERAGE, OF_THOSE_DRAWN) else name, drawn)

    chosen = options.answered_by or (OF_THOSE_DRAWN if options.averaged else AVERAGE)
    own = [OF_THOSE_DRAWN] if options.averaged or len(options.drawn) > 1 else []
    names = [AVERAGE, *own, KAPLAN_MEIER, *by_family(options.named)]
    Control("fit_model", chosen, choose)(
        st.selectbox, "Answer by", names, format_func=title, filter_mode="contains", width=255
    )


def _settings(result: FitResult) -> None:
    Control("fit_wording", result.data.terms.name, set_wording)(
        st.segmented_control, "Wording", TERMS, format_func=str.capitalize, required=True
    )
    STATE.control("method", on_change=_estimate_by)(
        st.selectbox, "Method of estimation", METHODS, format_func=lambda m: METHODS[m].title
    )
    if (chosen := result.options.model) is None:
        st.caption("To hold a parameter at a known value, answer by one model.")
        return
    try:
        model = model_for(result.data.sample, chosen)
    except DataError:
        # The answer says why.
        return
    if not model.parameters:
        return
    st.markdown(f"Hold a parameter of the {as_text(model.label)} model at a known value")
    with st.container(horizontal=True):
        for parameter in model.parameters:
            name = parameter.name
            held = Control(f"fit_held_{name}", result.options.fixed.get(name), partial(_hold, name))
            held.number(parameter.symbol, placeholder="Estimated", width=170)


def _estimate_by(method: str) -> None:
    options = STATE.options
    # Those who ask for rank regression expect the Weibull's line.
    model = options.model or ("weibull" if METHODS[method].by_ranks else None)
    by = options.answering_by(model, () if model else options.averaged)
    STATE.change(by | {"method": method, "intervals": None})


def _hold(name: str, value: float | None) -> None:
    # A value of None is dropped as the options are checked.
    STATE.change({"fixed": {**STATE.options.fixed, name: value}})
