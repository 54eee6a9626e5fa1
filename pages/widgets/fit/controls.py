"""The row above the answer: what it is by, how sure, and the settings that few need."""

from functools import partial

import streamlit as st

from lifetimes_core import METHODS, DataError
from lifetimes_core.engine.splines import model_for
from lifetimes_core.explain.calculator import AVERAGE_LABEL
from lifetimes_core.explain.confidence import BOUNDS, LEVELS, Confidence
from lifetimes_core.explain.voice import VOICES
from lifetimes_core.export.choices import FitChoices
from pages.widgets.data_input.chosen import ChosenData
from pages.widgets.fit.model_names import by_family, model_label, with_family
from pages.widgets.fit.state import answer_by, control, current, update
from pages.widgets.shared.frame import as_text
from pages.widgets.shared.wording import set_wording, wording_for

__all__ = ["AVERAGE", "OF_THOSE_DRAWN", "model_label", "show_controls"]
AVERAGE, OF_THOSE_DRAWN = "average", "average of those drawn"
_CONFIDENCES = [Confidence(level, bound) for bound in (None, *BOUNDS) for level in LEVELS]


def show_controls(data: ChosenData, choices: FitChoices) -> None:
    with st.container(horizontal=True, vertical_alignment="bottom", key="fit_controls"):
        _model_picker(choices)
        _confidence_picker(choices)
        with st.popover("Settings", icon=":material/settings:"):
            _settings(data, choices)


def _model_picker(choices: FitChoices) -> None:
    def title(name: str) -> str:
        if name == AVERAGE:
            # Only likelihoods can be averaged.
            return AVERAGE_LABEL if choices.method == "mle" else "Recommended model"
        return "Average of your models" if name == OF_THOSE_DRAWN else with_family(name)

    def choose(name: str) -> None:
        drawn = current().drawn if name == OF_THOSE_DRAWN else ()
        answer_by(None if name in (AVERAGE, OF_THOSE_DRAWN) else name, drawn)

    chosen = choices.model or (OF_THOSE_DRAWN if choices.averaged else AVERAGE)
    own = [OF_THOSE_DRAWN] if choices.averaged or len(choices.drawn) > 1 else []
    st.selectbox(
        "Answer by",
        [AVERAGE, *own, *by_family(filter(None, [choices.model]))],
        format_func=title,
        filter_mode="contains",
        width=280,
        **control("model", chosen, choose),
    )


def _confidence_picker(choices: FitChoices) -> None:
    offered = {each.name(): each for each in [*_CONFIDENCES, choices.confidence]}
    st.selectbox(
        "Confidence",
        list(offered),
        width=170,
        **control(
            "confidence", choices.confidence.name(), lambda name: update(**vars(offered[name]))
        ),
    )


def _settings(data: ChosenData, choices: FitChoices) -> None:
    st.segmented_control(
        "Wording",
        list(VOICES),
        format_func=str.capitalize,
        required=True,
        **control("wording", wording_for(data.saved).name, partial(set_wording, data.saved)),
    )
    st.selectbox(
        "Method of estimation",
        list(METHODS),
        format_func=lambda name: METHODS[name].title,
        **control("method", choices.method, lambda name: update(method=name, intervals=None)),
    )
    if choices.model is None:
        st.caption("To hold a parameter at a known value, answer by one model.")
        return
    try:
        model = model_for(data.sample, choices.model)
    except DataError:
        # The answer says why.
        return
    st.markdown(f"Hold a parameter of the {as_text(model.label)} model at a known value")
    with st.container(horizontal=True):
        for parameter in model.parameters:
            name = parameter.name
            st.number_input(
                parameter.symbol,
                value=None,
                format="%g",
                placeholder="Estimated",
                width=170,
                **control(f"held_{name}", choices.fixed.get(name), partial(_hold, name)),
            )


def _hold(name: str, value: float | None) -> None:
    held = {**current().fixed, name: value}
    update(fixed={name: value for name, value in held.items() if value is not None})
