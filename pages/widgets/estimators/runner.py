"""Starting, stopping and remembering a visitor's study."""

from collections.abc import Callable, Hashable
from dataclasses import replace

import streamlit as st

from lifetimes_core import DataError
from lifetimes_core.arrays import Progress
from lifetimes_core.studies.cost import describe_seconds
from lifetimes_core.studies.design import Design
from lifetimes_core.studies.fields import from_fields, to_command, to_fields
from lifetimes_core.studies.running import run_cells
from lifetimes_core.studies.study import Study
from pages.widgets.shared.cached import cached
from pages.widgets.shared.frame import as_text
from pages.widgets.shared.studies import study_cells, study_seconds
from pages.widgets.shared.url_state import UrlState
from pages.widgets.shared.waiting import Result

_URL = UrlState("study")
# After Streamlit's own Stop nothing more can be drawn, so its bar would stay. Ours keeps results.
_ONE_STOP = '<style>[data-testid="stStatusWidget"] button {display: none}</style>'
OPENING = from_fields(
    {"model": "weibull", "shape": "1.5", "scale": "1", "n": "10,20,50"}
    | {"methods": "mle,mps,ls,ad", "replications": "200"}
)
# What one visitor may ask of a server that others share.
LONGEST_SECONDS, LARGEST_N, MOST_FITS, MOST_CELLS, MOST_PARAMETERS = 120, 5_000, 500_000, 100, 6
# A link starts its study unasked, so it gets less.
_LINK_SECONDS, _LINK_AIM_SECONDS = 30, 5
_LINK_REPLICATIONS = (1000, 500, 200, 100, 50, 20)


def too_large(design: Design) -> str | None:
    """Why this server will not run the design, if it will not."""
    limits = {
        f"samples of more than {LARGEST_N:,}": max(design.sizes) > LARGEST_N,
        f"more than {MOST_FITS:,} fits": design.n_fits > MOST_FITS,
        f"more than {MOST_CELLS} combinations of values and size": len(design.cells) > MOST_CELLS,
        f"more than {MOST_PARAMETERS} parameters": len(design.parameters) > MOST_PARAMETERS,
    }
    if exceeded := [words for words, broken in limits.items() if broken]:
        return f"it has {exceeded[0]}"
    slow = study_seconds(design, LONGEST_SECONDS) > LONGEST_SECONDS
    return f"it would take more than {LONGEST_SECONDS // 60} minutes" if slow else None


def refuse(design: Design, reason: str) -> None:
    st.warning(
        f"This study is too large for a shared server: {reason}. Make it smaller, or run this on "
        "your own computer:",
        icon=":material/terminal:",
    )
    st.code(to_command(design), "bash", wrap_lines=True)


def request(design: Design, fill_form: bool = False) -> None:
    """Have `current_study` run this design."""
    st.session_state["study_requested"] = design
    if fill_form:
        st.session_state["study_for_form"] = design


def follow_link() -> None:
    """Obey ?model=NAME&PARAM=VALUE&n=30 when it is new, so that it does not undo later work."""
    state, query = st.session_state, _URL.followed()
    st.html(_ONE_STOP)
    if "model" not in query:
        return
    try:
        design = from_fields({"n": "20,50,100", "replications": "20", **query})
    except DataError as error:
        cause = (error.brief or str(error))[:200]
        st.warning(f"The link's study cannot be run. {as_text(cause)}")
        return
    if "replications" not in query:
        larger = [replace(design, replications=number) for number in _LINK_REPLICATIONS]
        quick = (each for each in larger if study_seconds(each) <= _LINK_AIM_SECONDS)
        design = larger[0] if too_large(design) else next(quick, design)
    state.update(study_for_form=design, study_paper=None)
    if too_large(design) or study_seconds(design) > _LINK_SECONDS:
        state["study_designing"] = True
        st.info("The link's study is a large one, so it is set up below but has not been run.")
    else:
        request(design)


def _opening_study() -> Study:
    def simulate(progress: Progress) -> Study:
        return Study(OPENING, tuple(run_cells(OPENING, progress=progress)))

    return cached(None, "opening study", "Simulating", simulate)


def drawn(study: Study, key: Hashable, draw: Callable[[], Result]) -> Result:
    """A study's charts. Those of the opening one, which every visitor sees, are drawn once."""
    if study.design != OPENING or not study.is_complete:
        return draw()
    return cached(None, ("opening study", key), "Drawing the charts", lambda _: draw())


def current_study() -> Study:
    """The visitor's latest study, after running any that was asked for."""
    state, slot = st.session_state, st.empty()
    if design := state.pop("study_requested", None):
        with slot.container():
            if reason := too_large(design):
                refuse(design, reason)
            else:
                _run(design)
        if not reason:
            slot.empty()
    elif design := state.get("study_unfinished"):
        kept = "study" in state and state["study"].design == design
        with slot.container(horizontal=True, vertical_alignment="center"):
            st.markdown(
                "The study was stopped. What it had finished is shown."
                if kept
                else "The study was stopped before any part was finished. An earlier one is shown."
            )
            st.button("Finish it", icon=":material/play_arrow:", on_click=request, args=(design,))
    return state.get("study") or _opening_study()


def _run(design: Design) -> None:
    """Any click ends the script here, at its next call to Streamlit. Stop is such a click."""
    state, earlier = st.session_state, st.session_state.get("study")
    results = earlier.results if earlier and earlier.design == design else ()
    state["study_unfinished"] = design
    _URL.keep(to_fields(design))
    with st.container(horizontal=True, vertical_alignment="center"):
        st.button("Stop", icon=":material/stop:", key="study_stop")
        label = f"This takes {describe_seconds(study_seconds(design))}. Fits"
        for result in study_cells(design, label, skip=len(results)):
            results = (*results, result)
            state["study"] = Study(design, results)
    state["study_unfinished"] = None
