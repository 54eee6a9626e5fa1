"""Choosing a study: a paper's design, or one's own."""

from typing import Any

import streamlit as st

import lifetimes_core as lc
from lifetimes_core.distributions.registry import get_model
from lifetimes_core.processes.estimators import PROCESS_METHODS
from lifetimes_core.studies.cost import describe_seconds
from lifetimes_core.studies.design import USUAL_METHODS, Design
from lifetimes_core.studies.fields import from_fields, to_command, to_fields
from lifetimes_core.studies.presets import PRESETS
from pages.widgets.estimators.runner import OPENING, refuse, request, too_large
from pages.widgets.shared.frame import as_text, reporting_errors
from pages.widgets.shared.studies import study_seconds
from pages.widgets.state.control import Control

COMPLETE, CENSORED, HISTORIES = "Lifetimes", "Censored lifetimes", "Repair histories"


def preset_buttons() -> None:
    def start(name: str | None) -> None:
        st.session_state["study_paper"] = name
        if name:
            request(PRESETS[name].quick, fill_form=True)

    name = st.session_state.get("study_paper")
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown("Run part of a paper's study:", width="content")
        Control("study_preset", name, start)(
            st.pills,
            "A paper's study",
            PRESETS,
            format_func=lambda name: PRESETS[name].title,
            label_visibility="collapsed",
            wrap=True,
        )
        if name:
            with st.popover("The whole study", type="tertiary"):
                full = PRESETS[name].full
                st.markdown(f"{full.model.title}: {full.describe()}. {PRESETS[name].remark}")
                st.markdown("To run all of it on your own computer:")
                st.code(to_command(full), "bash", wrap_lines=True)


def design_form() -> None:
    state = st.session_state
    design = state.pop("study_for_form", None if "study_form" in state else OPENING)
    if design:
        _fill(design)
    is_open = state.get("study_designing", False)
    opener = Control("study_form_open", is_open, lambda new: state.update(study_designing=new))
    panel = st.expander(
        "Design your own study", is_open, icon=":material/edit:", **opener.keywords()
    )
    if not panel.open:
        return
    with panel, reporting_errors():
        design = from_fields(_ask())
        if reason := too_large(design):
            refuse(design, reason)
            return
        with st.container(horizontal=True, vertical_alignment="center"):
            # Not a callback: a value typed just before the click must be in the design.
            if st.button("Run the study", type="primary"):
                request(design)
                state.update(study_paper=None, study_designing=False)
                st.rerun()
            st.markdown(f"{design.describe()}: **{describe_seconds(study_seconds(design))}**.")


def _fill(design: Design) -> None:
    fields = to_fields(design, ", ")
    kind = HISTORIES if design.is_geometric else CENSORED if design.censoring else COMPLETE
    values = {f"{design.model.name}_{name}": fields[name] for name in design.model.parameter_names}
    st.session_state["study_form"] = {
        **fields,
        **values,
        "kind": kind,
        "percent": 100 * design.censoring or 20.0,
        f"methods_{kind}": list(design.methods),
    }
    st.session_state["study_fills"] = st.session_state.get("study_fills", -1) + 1


def _field(name: str, default: object, keyword: str = "value") -> dict[str, Any]:
    """A widget's keywords. It starts from the design last put in the form, else from `default`."""
    state = st.session_state
    key = f"study_field_{name}--{state['study_fills']}"
    return {keyword: state["study_form"].get(name, default), "key": key, "persist_state": "session"}


def _ask() -> dict[str, str]:
    row = st.container(horizontal=True)
    # A link may bring a composed model, which the catalogue does not list.
    field = _field("model", None)
    model = field.pop("value")
    names = list(dict.fromkeys([*lc.MODELS, model]))
    name = row.selectbox("Model", names, names.index(model), lambda n: get_model(n).title, **field)
    kind = row.segmented_control(
        "Samples",
        [COMPLETE, CENSORED, HISTORIES],
        required=True,
        help="Censored: the test ends while some units are still running. Repair histories: the "
        "gaps between one machine's failures, which shrink or grow (a geometric process).",
        **_field("kind", COMPLETE, "default"),
    )
    fields, row = {"model": name}, st.container(horizontal=True)
    for parameter in get_model(name).parameters:
        fields[parameter.name] = row.text_input(
            f"True {parameter.symbol}",
            help=as_text(f"{parameter.meaning} Several values, such as 0.5, 2, are each tried."),
            **_field(f"{name}_{parameter.name}", f"{parameter.default:g}"),
        )
    if kind == HISTORIES:
        fields["ratio"] = row.text_input(
            "True ratio",
            help="Above 1 the gaps shrink; below 1 they grow.",
            **_field("ratio", "1.05"),
        )
    if kind == CENSORED:
        percent = row.number_input(
            "Still running at the end (%)", step=5.0, format="%g", **_field("percent", 20.0)
        )
        fields["censoring"] = str(percent / 100)

    row = st.container(horizontal=True)
    fields["n"] = row.text_input("Sample sizes n", **_field("n", ""))
    fields["replications"] = row.text_input(
        "Replications",
        help="How many samples to draw of each size. Four times as many halve the noise.",
        **_field("replications", ""),
    )
    fields["seed"] = row.text_input(
        "Seed", help="The same seed gives the same random samples.", **_field("seed", "")
    )
    if kind == CENSORED:
        st.caption("Censored lifetimes are fitted by maximum likelihood.")
        return fields
    titles = {name: method.title for name, method in lc.METHODS.items()}
    offered = PROCESS_METHODS if kind == HISTORIES else titles
    methods = st.pills(
        "Methods",
        list(offered),
        selection_mode="multi",
        format_func=offered.__getitem__,
        wrap=True,
        **_field(
            f"methods_{kind}", list(offered if kind == HISTORIES else USUAL_METHODS), "default"
        ),
    )
    return {**fields, "methods": ",".join(name for name in offered if name in methods)}
