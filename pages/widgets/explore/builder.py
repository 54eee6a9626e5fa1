"""Build your own: type a formula, or lay a generator over a model."""

from dataclasses import dataclass, replace
from typing import NamedTuple

import streamlit as st

from lifetimes_core import GENERATORS, MODELS, DataError, compose
from lifetimes_core.distributions.formulas import (
    EXAMPLES,
    SYNTAX,
    FormulaError,
    define_model,
    is_typed,
    layers_of,
    text_of,
)
from lifetimes_core.distributions.registry import get_model
from lifetimes_core.plots.view import View
from lifetimes_core.schema import Options
from pages.widgets.explore.explorer import change_view
from pages.widgets.shared.frame import as_text, reporting_errors
from pages.widgets.state.control import Control
from pages.widgets.state.page_state import ViewState

TYPE, RESHAPE = "Type a formula", "Reshape a model"
# Streamlit sends a box of several lines only at Ctrl+Enter. Enter does too, except after
# a title or a part that has no law yet.
_SEND_ON_ENTER = r"""<script>window.sendFormula ??= addEventListener("keyup", ({ key, target }) => {
  const isLaw = /(^|;)\s*[FSfhH]\s*(\(\s*[xt]\s*\))?\s*=/m;
  const inBox = target.matches("[class*=st-key-explore_formula] textarea");
  if (key !== "Enter" || !inBox) return;
  if (/[="]/.test(target.value) && !isLaw.test(target.value)) return;
  const keys = { key, keyCode: 13, ctrlKey: true, bubbles: true };
  target.dispatchEvent(new KeyboardEvent("keydown", keys));
}) ?? true</script>"""


@dataclass(frozen=True)
class BuilderOptions(Options):
    is_open: bool = False
    way: str = TYPE
    generator: str = "gkm"
    baseline: str | None = None


class _Draft(NamedTuple):
    """What was typed stays as it was typed, for as long as the model that it left on show."""

    text: str
    on_show: str
    fault: DataError | None = None


_STATE = ViewState("explore_builder", BuilderOptions())


def open_example(title: str) -> None:
    change_view(lambda view: view.with_model(*EXAMPLES[title]))
    st.session_state.pop("explore_draft", None)
    _STATE.change({"is_open": True, "way": TYPE})


def _typed(text: str) -> None:
    def take(view: View) -> View:
        fault = None
        try:
            if text.strip() and (model := define_model(text)).name != view.d.model.name:
                view = view.with_model(model.name)
        except DataError as error:
            fault = error
        st.session_state["explore_draft"] = _Draft(text, view.d.model.name, fault)
        return view

    change_view(take)


def _formula_box(view: View) -> None:
    model, draft = view.d.model, st.session_state.get("explore_draft")
    typed = is_typed(model.name)
    if not draft or draft.on_show != model.name:
        draft = _Draft(text_of(model.name) if typed else "", model.name)
    box, understood = st.columns(2)
    with box:
        Control("explore_formula", draft.text, _typed)(
            st.text_area,
            "Type a CDF, survival function, density or hazard, and press Enter",
            placeholder="F(x) = 1 - exp(-λx^α)",
            height="content",
            help=SYNTAX,
        )
        st.html(_SEND_ON_ENTER, unsafe_allow_javascript=True)
    with understood.container(gap=None):
        if isinstance(draft.fault, FormulaError):
            st.error(as_text(draft.fault.cause), icon=":material/error:")
            st.code(draft.fault.pointer, language=None)
        elif draft.fault:
            st.error(as_text(draft.fault), icon=":material/error:")
        elif typed:
            st.caption("Understood as")
            for line in model.formulas:
                st.latex(line)
        else:
            st.caption(SYNTAX.partition("\n\n")[0])


def _generator_choice(view: View) -> None:
    def open_built() -> None:
        change_view(lambda view: view.with_model(model))
        _STATE.change({"is_open": False, "baseline": None})

    own = [layers_of(view.d.model.name)[1]] * is_typed(view.d.model.name)
    names = [*own, *MODELS]
    chosen = _STATE.options.baseline if _STATE.options.baseline in names else [*own, "weibull"][0]
    choices, formula = st.columns(2)
    with choices.container(horizontal=True, vertical_alignment="bottom"):
        generator = _STATE.control("generator")(
            st.selectbox, "Generator", GENERATORS, format_func=lambda name: GENERATORS[name].title
        )
        baseline = replace(_STATE.control("baseline"), value=chosen)(
            st.selectbox, "Baseline", names, format_func=lambda name: get_model(name).title
        )
    model = compose(generator, baseline)
    choices.button("Explore this model", type="primary", on_click=open_built)
    formula.latex(model.formulas[0])
    formula.caption(
        "A generator reshapes G, the baseline's CDF, usually by adding parameters. Most models in "
        "recent papers are made this way."
    )


def builder_button() -> None:
    is_open = _STATE.options.is_open
    icon = ":material/close:" if is_open else ":material/construction:"
    flipped = ({"is_open": not is_open},)
    st.button(
        "Build your own", key="explore_build", icon=icon, on_click=_STATE.change, args=flipped
    )


def show_builder(view: View) -> None:
    """The panel if it is open, and whatever a reader of a typed model should know."""
    if _STATE.options.is_open:
        with st.container(border=True, gap="xsmall"), reporting_errors():
            with st.container(horizontal=True):
                unlabelled = {"label_visibility": "collapsed"}
                way = _STATE.control("way")(
                    st.segmented_control, "Way", [TYPE, RESHAPE], required=True, **unlabelled
                )
                if way == TYPE:
                    Control("explore_example", None, open_example)(
                        st.selectbox,
                        "Examples",
                        EXAMPLES,
                        placeholder="Or start from an example",
                        width=280,
                        **unlabelled,
                    )
            (_formula_box if way == TYPE else _generator_choice)(view)
    if is_typed(view.d.model.name) and view.d.model.note:
        st.info(as_text(view.d.model.note), icon=":material/info:")
