"""Choosing a study: a paper's design, or one's own."""

from functools import partial
from typing import Any

import streamlit as st

import lifetimes_core as lc
from lifetimes_core.distributions.registry import get_model
from lifetimes_core.processes.estimators import PROCESS_METHODS
from lifetimes_core.studies.cost import describe_seconds
from lifetimes_core.studies.design import USUAL_METHODS, Design
from lifetimes_core.studies.fields import field_of, from_fields, to_command, to_fields
from lifetimes_core.studies.presets import PRESETS
from pages.widgets.estimators.runner import OPENING, refuse, request, too_large
from pages.widgets.shared.frame import as_text, reporting_errors
from pages.widgets.shared.studies import study_seconds
from pages.widgets.state.control import Control

COMPLETE, CENSORED, HISTORIES = "Lifetimes", "Censored lifetimes", "Repair histories"
_EXAMPLE = "example"


def _study_title(name: str) -> str:
    if name == _EXAMPLE:
        return "An example: how closely can small samples tell a Weibull's shape?"
    design = PRESETS[name].quick
    return f"From a paper: {design.model.title}{', for repairs' * design.is_geometric}"


def study_picker() -> None:
    def start(name: str) -> None:
        st.session_state["study_paper"] = name
        request(PRESETS[name].quick if name in PRESETS else OPENING, fill_form=True)

    name = st.session_state.get("study_paper", _EXAMPLE)
    with st.container(horizontal=True, vertical_alignment="center"):
        Control("study_preset", name, start)(
            st.selectbox,
            "Study",
            [_EXAMPLE, *PRESETS],
            format_func=_study_title,
            placeholder="Your own study. Or choose the example, or part of a paper's",
            label_visibility="collapsed",
        )
        if name in PRESETS:
            with st.popover("The whole study", type="tertiary"):
                full = PRESETS[name].full
                st.markdown(f"{full.model.title}: {full.describe()}. {PRESETS[name].remark}")
                st.markdown("The page runs a part. To run all of it on your own computer:")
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
    model = design.model
    values = {f"{model.name}_{name}": fields[field_of(name)] for name in model.parameter_names}
    st.session_state["study_form"] = {
        **fields,
        **values,
        "kind": kind,
        "percent": 100 * design.censoring or 20.0,
        f"methods_{kind}": design.methods,
    }


def _field(name: str, default: object = "") -> Control[Any]:
    """It starts from the design last put in the form, else from `default`."""
    form = st.session_state["study_form"]
    return Control(f"study_field_{name}", form.get(name, default), partial(form.__setitem__, name))


def _ask() -> dict[str, str]:
    row, model = st.container(horizontal=True), _field("model")
    # A link may bring a model that the catalogue does not list, and so may a visit to Explore.
    explored = st.session_state.get("explore_visit")
    own = [model.value, *([explored.view.d.model.name] if explored else [])]
    names = dict.fromkeys([*(name for name in own if name not in lc.MODELS), *lc.MODELS])
    name = model(row.selectbox, "Model", names, format_func=lambda name: get_model(name).title)
    kind = _field("kind")(
        row.segmented_control,
        "Samples",
        [COMPLETE, CENSORED, HISTORIES],
        required=True,
        help="Censored: the test ends while some units are still running. Repair histories: the "
        "gaps between one machine's failures, which shrink or grow (a geometric process).",
    )
    fields, row = {"model": name}, st.container(horizontal=True)
    for p in get_model(name).parameters:
        fields[field_of(p.name)] = _field(f"{name}_{p.name}", f"{p.default:g}")(
            row.text_input,
            as_text(f"True {p.symbol}"),
            help=as_text(f"{p.meaning} Several values, such as 0.5, 2, are each tried."),
        )
    if kind == HISTORIES:
        fields["ratio"] = _field("ratio", "1.05")(
            row.text_input, "True ratio", help="Above 1 the gaps shrink; below 1 they grow."
        )
    if kind == CENSORED:
        label = "Still running at the end (%)"
        with row:
            fields["censoring"] = str((_field("percent").number(label) or 0) / 100)

    row = st.container(horizontal=True)
    fields["n"] = _field("n")(row.text_input, "Sample sizes n")
    fields["replications"] = _field("replications")(
        row.text_input,
        "Replications",
        help="How many samples to draw of each size. Four times as many halve the noise.",
    )
    fields["seed"] = _field("seed")(
        row.text_input, "Seed", help="The same seed gives the same random samples."
    )
    if kind == CENSORED:
        st.caption("Censored lifetimes are fitted by maximum likelihood.")
        return fields
    titles = {name: method.title for name, method in lc.METHODS.items()}
    offered = PROCESS_METHODS if kind == HISTORIES else titles
    methods = _field(f"methods_{kind}", tuple(offered if kind == HISTORIES else USUAL_METHODS))(
        st.pills, "Methods", offered, selection_mode="multi", format_func=offered.get, wrap=True
    )
    return {**fields, "methods": ",".join(name for name in offered if name in methods)}
