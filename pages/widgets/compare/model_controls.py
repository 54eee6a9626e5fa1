"""Choosing a regression: its covariates, how each enters, its kind and its baseline."""

from functools import partial

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from lifetimes_core.analyses.compare.defaults import Columns
from lifetimes_core.analyses.compare.options import KIND_TITLES, CompareOptions, RegressionOptions
from lifetimes_core.distributions.formulas import SYNTAX, is_typed, text_of
from lifetimes_core.distributions.registry import get_model
from lifetimes_core.errors import DataError
from lifetimes_core.formatting import listed
from lifetimes_core.regression.columns import Column
from lifetimes_core.regression.cox import COX
from lifetimes_core.regression.terms import SCALES
from pages.widgets.compare.controls import STATE, control_name, entry, pick_reference
from pages.widgets.fit.model_names import by_family, with_family
from pages.widgets.shared.frame import as_text
from pages.widgets.state.control import Control

_ROLES = {
    "linear": "Number",
    "category": "Category",
    "log": "Logarithm",
    "arrhenius": "Temperature (Arrhenius law)",
    "inverse_power": "Stress (inverse-power law)",
}
_UNITS = {name: scale.unit for name, scale in SCALES.items() if scale.unit}
_FIRST_FORMULA = "F(x) = 1 - exp(-(x/scale)^shape)"
_KINDS_HELP = (
    "**Accelerated life**: a covariate stretches or shrinks every lifetime. **Proportional "
    "hazards**: it multiplies the hazard at every age. **Cox**: the same, with no baseline "
    "assumed, so there is no mean and nothing past the last time seen."
)


def choose_regression(
    options: CompareOptions, columns: Columns, row: DeltaGenerator, asks: bool
) -> bool:
    """False, after saying so, while a choice is still needed. It `asks` about likely codes."""
    fit, transforms = options.regression, options.regression.transforms or {}
    with row:
        _control(fit, "covariates")(st.multiselect, "Covariates", columns)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        _control(fit, "kind")(
            st.segmented_control,
            "Kind",
            KIND_TITLES,
            format_func=KIND_TITLES.get,
            required=True,
            help=_KINDS_HELP,
        )
        if fit.kind != COX:
            _pick_baseline(fit)
        with st.popover("Categories, stresses and more", icon=":material/tune:"):
            for name in fit.covariates or ():
                with st.container(horizontal=True):
                    _pick_role(options, columns[name])
            _pick_shape_or_strata(fit, columns)
        # The Arrhenius law needs absolute temperature, and no unit is safe to assume.
        for name in (name for name, scale in transforms.items() if scale.startswith("arrhenius")):
            question = f"What is the unit of “{as_text(name)}”?"
            unit = transforms[name] if transforms[name] in _UNITS else None
            entry("regression.transforms", name, unit, transforms)(
                st.segmented_control, question, _UNITS, format_func=_UNITS.get, required=True
            )
        for name in fit.covariates or ():
            is_plain = transforms.get(name, "linear") == "linear" and name != fit.strata
            if asks and is_plain and columns[name].may_be_codes:
                _ask_about_codes(fit, columns[name])
    if fit.model and is_typed(fit.model):
        _edit_formula(fit.model)
    if not fit.covariates:
        st.info("Choose one or more covariates.")
    elif "arrhenius" in transforms.values():
        st.info("Choose the temperature's unit above.")
    return bool(fit.covariates) and "arrhenius" not in transforms.values()


def _pick_baseline(fit: RegressionOptions) -> None:
    models = {name: with_family(name) for name in by_family(filter(None, [fit.model]))}
    typed = {} if is_typed(fit.model or "") else {_FIRST_FORMULA: "Type a formula…"}
    models = {"": "Best of a shortlist"} | typed | models
    _control(fit, "model")(st.selectbox, "Baseline", models, format_func=models.get, width=300)


def _edit_formula(name: str) -> None:
    """A formula that is refused stays in its box, to be mended."""
    draft = st.session_state.setdefault("compare_draft", {})

    def change(text: str) -> None:
        draft.clear()
        try:
            STATE.change({"regression.model": get_model(text).name})
        except DataError as error:
            draft[name] = text, str(error)

    text, fault = draft.get(name) or (text_of(name), "")
    Control("compare_formula", text, change)(st.text_area, "The baseline's formula", help=SYNTAX)
    if fault:
        st.error(
            as_text(f"The last good formula is still in use. {fault}"), icon=":material/error:"
        )


def _ask_about_codes(fit: RegressionOptions, column: Column) -> None:
    name = column.name
    answers = {"category": "Labels: compare each", "linear": "Amounts: one slope"}
    role = "category" if name in fit.categories else (fit.transforms or {}).get(name)
    question = f"Are {listed(column.levels, 8)} in “{as_text(name)}” labels or amounts?"
    about = "One slope can hide a difference between labels. Until you say, they are amounts."
    Control(control_name("codes", name), role, partial(_take_as, fit, name))(
        st.segmented_control, question, answers, format_func=answers.get, required=True, help=about
    )


def _control(fit: RegressionOptions, name: str) -> Control[object]:
    """It shows what is done, which may be a default. An empty text stands for none."""
    value = "" if fit.get(name) is None else fit.get(name)
    return Control(
        f"compare_{name}",
        value,
        lambda new: STATE.change({f"regression.{name}": None if new == "" else new}),
    )


def _pick_role(options: CompareOptions, column: Column) -> None:
    fit, name = options.regression, column.name
    role = "category" if name in fit.categories else (fit.transforms or {}).get(name, "linear")
    Control(
        control_name("role", name),
        "arrhenius" if role in _UNITS else role,
        partial(_take_as, fit, name),
    )(
        st.selectbox,
        f"Take {as_text(name)} as a",
        _ROLES,
        format_func=_ROLES.get,
        disabled=not column.is_number,
        width=250,
    )
    if role == "category" and column.levels:
        pick_reference(options, column, "Reference level")


def _take_as(shown: RegressionOptions, name: str, role: str) -> None:
    kept, is_category = STATE.options.regression, role == "category"
    transforms = (shown.transforms or {}) if kept.transforms is None else kept.transforms
    changes: dict[str, object] = {
        "regression.categories": [n for n in kept.categories if n != name] + [name] * is_category,
        "regression.transforms": transforms | {name: "linear" if is_category else role},
    }
    if is_category:
        # The value on a slider need not be one of the levels.
        changes["regression.at"] = {n: v for n, v in (kept.at or {}).items() if n != name}
    STATE.change(changes)


def _pick_shape_or_strata(fit: RegressionOptions, columns: Columns) -> None:
    if fit.kind == COX:
        about = "Each value of this column gets a baseline of its own, and no hazard ratio."
        _control(fit, "strata")(
            st.selectbox, "Strata", ["", *columns], format_func=lambda n: n or "None", help=about
        )
    else:
        label, about = "Let these change the shape too", "A test then says whether that is needed."
        _control(fit, "shape")(
            st.multiselect, label, fit.covariates or (), placeholder="None", help=about
        )
