"""The visitor's choices on Fit: one record, from which every control is drawn."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import streamlit as st

from lifetimes_core import DataError
from lifetimes_core.engine.splines import checked_name
from lifetimes_core.export.choices import FitChoices
from pages.widgets.data_input.chosen import ChosenData
from pages.widgets.field.asked import restore_questions
from pages.widgets.shared.four_charts import restore_display
from pages.widgets.shared.frame import as_text, reporting_errors
from pages.widgets.shared.saved import opened_choices
from pages.widgets.shared.url_state import UrlState
from pages.widgets.shared.wording import set_wording

COMMON_MODELS = ("exponential", "weibull", "gamma", "lognormal", "loglogistic", "gompertz")
# Past this many rows the whole catalogue takes many seconds, so it waits to be asked for.
MANY_ROWS = 20_000
# These show on the first screen, and so may pass to other data. All else starts afresh.
_IN_SIGHT = "model", "drawn", "averaged", "level", "bound", "chart", "paper", "marked_percent"
_URL = UrlState("fit_model", ("model",))


def current() -> FitChoices:
    return st.session_state.setdefault("fit_choices", FitChoices())


def update(**changes: Any) -> None:
    st.session_state["fit_choices"] = replace(current(), **changes)


def answer_by(model: str | None, averaged: tuple[str, ...] = ()) -> None:
    """What was chosen for one model goes with it."""
    if (model, averaged) != (current().model, current().averaged):
        update(model=model, averaged=averaged, fixed={}, intervals=None, bootstrap=None)


def follow_link() -> None:
    if linked := _URL.followed().get("model"):
        try:
            answer_by(checked_name(linked))
        except DataError:
            st.warning(f"The link asks for “{as_text(linked[:60])}”, which is not a model here.")


def choices_for(data: ChosenData) -> FitChoices:
    """Brings the choices into line with the data, and with any analysis just opened."""
    state = st.session_state
    if state.get("fit_data_key") != data.key:
        ranked = COMMON_MODELS if len(data.sample.count) > MANY_ROWS else ()
        kept = {name: getattr(current(), name) for name in _IN_SIGHT}
        state.update(fit_choices=FitChoices(ranked=ranked, **kept), fit_data_key=data.key)
    with reporting_errors():
        if saved := opened_choices("fit", data):
            _restore(data, FitChoices.from_saved(saved))
    _URL.keep({"model": model} if (model := current().model) else {})
    return current()


def _restore(data: ChosenData, choices: FitChoices) -> None:
    restore_questions(data.key, choices.engineering.keywords())
    restore_display(data, choices)
    set_wording(data.saved, choices.wording)
    st.session_state.update(fit_choices=choices, fit_tab_wanted=choices.tab)


def control(
    name: str, value: Any, on_change: Callable[[Any], None] | None = None
) -> dict[str, Any]:
    """Keywords for a widget that shows `value`. A change goes to the choice of that `name`."""
    key = f"fit_{name}"
    st.session_state[key] = value
    tell = on_change or (lambda new: update(**{name: new}))
    return {"key": key, "on_change": lambda: tell(st.session_state[key])}
