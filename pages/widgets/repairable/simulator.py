"""A made-up machine whose ratio is the visitor's to choose."""

import streamlit as st

import lifetimes_core as lc
from lifetimes_core.plots.repairs import simulated_figure, timeline_figure
from lifetimes_core.processes.gaps import along_trend, simulate_gaps
from lifetimes_core.processes.trend import describe_step
from pages.widgets.shared.frame import as_text, show_chart

# Its mean is 1.
FIRST_GAP = lc.MODELS["gamma"](shape=2, scale=0.5)


def _another() -> None:
    st.session_state["machine_seed"] += 1


@st.fragment
def show_simulator() -> None:
    for key, value in {"machine_ratio": 1.05, "machine_failures": 40, "machine_seed": 1}.items():
        st.session_state.setdefault(key, value)
    first, second, third = st.columns([3, 2, 2], vertical_alignment="center", gap="medium")
    ratio = first.slider(
        "Ratio a: below 1 it improves, above 1 it wears out",
        0.85,
        1.15,
        step=0.01,
        key="machine_ratio",
        persist_state="session",
    )
    n = second.slider("Failures", 10, 100, step=5, key="machine_failures", persist_state="session")
    third.button("Another machine", icon=":material/casino:", on_click=_another)

    gaps = simulate_gaps(FIRST_GAP, ratio, n, st.session_state["machine_seed"])
    left, right = st.columns(2)
    with left:
        show_chart(
            simulated_figure(gaps, along_trend(FIRST_GAP.mean(), ratio, n)), "simulated_gaps"
        )
    with right:
        show_chart(timeline_figure(gaps), "simulated_failures")
    truth = f"Each gap is on average {describe_step(ratio)} than the last."
    found = lc.fit_geometric_process(gaps, FIRST_GAP.model).trend()
    st.markdown(
        f"**The truth.** {'There is no trend.' if ratio == 1 else truth}  \n"
        f"**From its {n} gaps alone.** {as_text(found.text)}"
    )
