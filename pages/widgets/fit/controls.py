"""The row above the verdict: which model, which rivals, and how they are fitted."""

from dataclasses import dataclass

import streamlit as st

from lifetimes_core import METHODS, MODELS, Comparison, DataError, load_dataset
from lifetimes_core.distributions.model import Model
from lifetimes_core.distributions.registry import get_model
from pages.widgets.data_input.chooser import ChosenData
from pages.widgets.shared.frame import as_text

RECOMMENDED = "recommended"
ALL, COMMON, PAPER, OWN = f"All {len(MODELS)}", "Common ones", "The paper's", "My own list"
COMMON_MODELS = ("exponential", "weibull", "gamma", "lognormal", "loglogistic", "gompertz")
# Past this many rows the whole catalogue takes ten seconds or more, so it waits to be asked for.
MANY_ROWS = 20_000


@dataclass(frozen=True)
class Request:
    """What to rank. Unlike a display option, a change in this means new fits."""

    models: tuple[str, ...]
    method: str


def _title(name: str) -> str:
    if name == RECOMMENDED:
        return "Recommended model"
    model = get_model(name)
    return model.title if model.label in model.title else f"{model.label}: {model.title}"


def model_label(name: str) -> str:
    return get_model(name).label


def follow_link() -> None:
    """Obey ?model=NAME when it is new, so that it does not undo a later choice."""
    state, linked = st.session_state, st.query_params.get("model")
    state.setdefault("fit_model", RECOMMENDED)
    if linked and linked != state.get("fit_model_link"):
        try:
            state["fit_model"] = get_model(linked).name
        except DataError:
            st.warning(f"The link asks for “{as_text(linked[:60])}”, which is not a model here.")
    state["fit_model_link"] = linked


def _update_link() -> None:
    if (name := st.session_state["fit_model"]) == RECOMMENDED:
        st.query_params.pop("model", None)
    else:
        st.query_params["model"] = st.session_state["fit_model_link"] = name


def model_picker() -> str | None:
    """The model that the verdict and the tabs are about, or None for the recommended one."""
    name = st.selectbox(
        "Model",
        list(dict.fromkeys([RECOMMENDED, *MODELS, st.session_state["fit_model"]])),
        format_func=_title,
        key="fit_model",
        on_change=_update_link,
        label_visibility="collapsed",
        filter_mode="contains",
        width=215,
        persist_state="session",
    )
    return None if name == RECOMMENDED else name


def ranking_settings(data: ChosenData, chosen: str | None) -> Request:
    sets = {ALL: tuple(MODELS), COMMON: COMMON_MODELS}
    published = load_dataset(data.dataset).published if data.dataset else None
    if published and not published.geometric_process:
        sets[PAPER] = tuple(fit.model for fit in published.fits)
    large = len(data.sample.count) > MANY_ROWS
    which = st.segmented_control(
        "Models to rank",
        [*sets, OWN],
        default=COMMON if large else ALL,
        required=True,
        key="fit_set_large" if large else "fit_set",
        persist_state="session",
    )
    if which == OWN:
        sets[OWN] = tuple(
            st.multiselect(
                "Your list",
                list(MODELS),
                default=COMMON_MODELS,
                format_func=model_label,
                key="fit_own_list",
                persist_state="session",
            )
        )
    method = st.selectbox(
        "Method of estimation",
        list(METHODS),
        format_func=lambda name: METHODS[name].title,
        key="fit_method",
        persist_state="session",
    )
    st.caption(METHODS[method].description)
    return Request(tuple(dict.fromkeys([*sets[which], *filter(None, [chosen])])), method)


def held_parameters(model: Model) -> dict[str, float]:
    st.markdown(f"Hold a parameter of the {as_text(model.label)} model at a known value")
    with st.container(horizontal=True):
        values = {
            parameter.name: st.number_input(
                parameter.symbol,
                value=None,
                format="%g",
                placeholder="Estimated",
                help=parameter.meaning,
                key=f"fit_held_{model.name}_{parameter.name}",
                width=170,
                persist_state="session",
            )
            for parameter in model.parameters
        }
    return {name: value for name, value in values.items() if value is not None}


def drawn_picker(comparison: Comparison) -> list[str]:
    """The models to draw. Until the visitor picks some: the best two, and the familiar Weibull."""
    state = st.session_state
    fitted = [name for name, fit in comparison.fits.items() if fit.status != "failed"]
    leaders = [f.model.name for f in [comparison.recommended, *comparison.contenders] if f]
    best = list(dict.fromkeys(leaders))
    usual = [*best[:2], *(["weibull"] if "weibull" in best[2:] else best[2:3])]
    state["fit_drawn"] = [name for name in state.get("fit_drawn_picked", usual) if name in fitted]
    return st.multiselect(
        "Models in the charts",
        fitted,
        format_func=model_label,
        key="fit_drawn",
        on_change=lambda: state.update(fit_drawn_picked=state["fit_drawn"]),
        placeholder="Add models to the charts",
        label_visibility="collapsed",
        select_all=False,
        wrap=False,
    )
