"""Choosing a regression: its covariates, how each enters, its kind and its baseline."""

from dataclasses import replace

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from lifetimes_core.explain.covariates.choices import KIND_TITLES, RegressionChoices
from lifetimes_core.regression.columns import Column, likeliest_group
from lifetimes_core.regression.cox import COX
from lifetimes_core.regression.terms import SCALES, quoted
from lifetimes_core.samples.datasets import load_dataset
from pages.widgets.compare.state import Workspace
from pages.widgets.fit.model_names import by_family, with_family
from pages.widgets.shared.frame import as_text

_ROLES = {
    "linear": "Number",
    "category": "Category",
    "log": "Logarithm",
    "arrhenius": "Temperature (Arrhenius law)",
    "inverse_power": "Stress (inverse-power law)",
}
_UNITS = {name: scale.unit for name, scale in SCALES.items() if scale.unit}
_BEST = "best"
_KINDS_HELP = (
    "**Accelerated life**: a covariate stretches or shrinks every lifetime. **Proportional "
    "hazards**: it multiplies the hazard at every age. **Cox**: the same, with no baseline "
    "assumed, so there is no mean and nothing past the last time seen."
)
# The bundled accelerated test opens with its own law and use condition.
_EXAMPLES = {
    "motor_insulation": RegressionChoices(
        ("temperature",), transforms={"temperature": "arrhenius_celsius"}, at={"temperature": 130.0}
    )
}


def choose_regression(space: Workspace, row: DeltaGenerator) -> RegressionChoices | None:
    """None, after saying so, while a choice is still needed."""
    last = space.choices.regression or _opening(space)
    with row.container(width=400):
        names = st.multiselect(
            "Covariates", list(space.columns), last.covariates, key=space.key("covariates")
        )
    kind = row.segmented_control(
        "Kind",
        list(KIND_TITLES),
        default=last.kind,
        format_func=KIND_TITLES.__getitem__,
        required=True,
        key=space.key("kind"),
        help=_KINDS_HELP,
    )
    chosen = RegressionChoices(tuple(names), kind, at=last.at)
    row = st.container(horizontal=True, vertical_alignment="center")
    if kind != COX:
        with row:
            chosen = replace(chosen, model=_pick_baseline(space, last))
    with row.popover("Categories, stresses and more", icon=":material/tune:"):
        chosen = _pick_roles(space, chosen, last)
        chosen = _pick_extras(space, chosen, last)
    with row:
        chosen = _ask_units(space, chosen, last)
    space.choose(regression=chosen)
    if not names:
        st.info("Choose one or more covariates.")
    return chosen if names and "arrhenius" not in chosen.transforms.values() else None


def _opening(space: Workspace) -> RegressionChoices:
    data, groups = space.data, space.choices.groups
    if (name := data.saved.dataset) and (usual := load_dataset(name).covariates):
        return _EXAMPLES.get(name) or RegressionChoices(tuple(usual))
    usable = [column for column in space.columns.values() if not column.is_outcome]
    first = groups.column if groups else likeliest_group(data.sample, usable)
    return RegressionChoices((first,) if first else tuple(column.name for column in usable[:1]))


def _pick_baseline(space: Workspace, last: RegressionChoices) -> str | None:
    options = [_BEST, *by_family(filter(None, [last.model]))]
    model = st.selectbox(
        "Baseline",
        options,
        options.index(last.model or _BEST),
        lambda name: "Baseline: best of a shortlist" if name == _BEST else with_family(name),
        key=space.key("baseline"),
        label_visibility="collapsed",
        width=300,
    )
    return None if model == _BEST else model


def _role_of(column: Column, last: RegressionChoices) -> str:
    if not column.is_number or column.name in {*last.categories, *last.reference}:
        return "category"
    transform = last.transforms.get(column.name, "linear")
    return "arrhenius" if transform in _UNITS else transform


def _pick_roles(
    space: Workspace, chosen: RegressionChoices, last: RegressionChoices
) -> RegressionChoices:
    categories: list[str] = []
    reference: dict[str, str] = {}
    transforms: dict[str, str] = {}
    for name in chosen.covariates:
        column, row = space.columns[name], st.container(horizontal=True)
        role = row.selectbox(
            f"Take {as_text(name)} as a",
            list(_ROLES),
            list(_ROLES).index(_role_of(column, last)),
            _ROLES.__getitem__,
            key=space.key("role", name),
            disabled=not column.is_number,
            width=250,
        )
        if role != "category":
            transforms |= {name: role} if role != "linear" else {}
            continue
        categories += [name] * column.is_number
        if levels := column.levels:
            place = levels.index(was) if (was := last.reference.get(name)) in levels else 0
            key = space.key("reference", name)
            level = row.selectbox("Reference level", levels, place, key=key, width=180)
            reference |= {name: level} if level != levels[0] else {}
    return replace(chosen, categories=tuple(categories), reference=reference, transforms=transforms)


def _pick_extras(
    space: Workspace, chosen: RegressionChoices, last: RegressionChoices
) -> RegressionChoices:
    if chosen.kind != COX:
        shape = st.multiselect(
            "Let these change the shape too",
            chosen.covariates,
            [name for name in last.shape if name in chosen.covariates],
            key=space.key("shape"),
            placeholder="None",
            help="A test then says whether that is needed.",
        )
        return replace(chosen, shape=tuple(name for name in shape if name in chosen.covariates))
    options = list(space.columns)
    strata = st.selectbox(
        "Strata",
        options,
        options.index(last.strata) if last.strata in options else None,
        key=space.key("strata"),
        placeholder="None",
        help="Each value of this column gets a baseline of its own, and no hazard ratio.",
    )
    transforms = {name: scale for name, scale in chosen.transforms.items() if name != strata}
    return replace(chosen, strata=strata, transforms=transforms)


def _ask_units(
    space: Workspace, chosen: RegressionChoices, last: RegressionChoices
) -> RegressionChoices:
    """The Arrhenius law needs absolute temperature, and no unit is safe to assume."""
    transforms = dict(chosen.transforms)
    for name in [name for name, role in transforms.items() if role == "arrhenius"]:
        known = last.transforms.get(name)
        question = f"What is the unit of {as_text(quoted([name]))}?"
        st.markdown(question, width="content")
        transforms[name] = (
            st.segmented_control(
                question,
                list(_UNITS),
                default=known if known in _UNITS else None,
                format_func=_UNITS.__getitem__,
                key=space.key("unit", name),
                label_visibility="collapsed",
            )
            or "arrhenius"
        )
    return replace(chosen, transforms=transforms)
