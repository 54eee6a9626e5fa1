"""What ignoring censoring does to an estimate."""

import streamlit as st

from lifetimes_core.plots.lessons.censoring import TRUTH, UNITS, study_of_length
from pages.widgets.learn.lesson import Lesson, Question, show_charts


def _experiment() -> None:
    label = "Length of the study (years)"
    years = st.slider(label, 4, 40, 8, key="study_years", persist_state="session")
    view = study_of_length(years)
    show_charts(view.figures, "censoring")
    proper, as_failures, left_out = view.medians.values()
    st.markdown(
        f"**{view.still_running}** of the {UNITS} are still running. The true median life, by "
        f"which half fail, is **{TRUTH.median():.1f}** years. Counting them as still running "
        f"gives **{proper:.1f}**, counting them as failures **{as_failures:.1f}**, and leaving "
        f"them out **{left_out:.1f}**."
    )


LESSON = Lesson(
    name="censoring",
    short_title="Censoring",
    title="What ignoring censoring does",
    setting=f"{UNITS} bearings are installed during the first half of a study. Those still "
    "running at its end are **censored**: we know only that they last longer. Change its length.",
    experiment=_experiment,
    idea="""
Counting a running unit **as a failure** cuts its life short. **Leaving it out** is no better,
because the units still running are the long-lived ones. Both make life look too short, and more
data do not help: they only make the wrong answer more precise.

The right way uses just what is known: this unit lasted *at least* so long. It counts among those
at risk until it was last seen, and never as a failure. Each curve here is a Weibull model fitted
in one of the three ways.

Even the right way grows less sure as the study shortens, and it assumes that units are not taken
out *because* they are about to fail.
""",
    question=Question(
        "Of 1,000 laptops sold two years ago, 50 have failed, after 11 months on average. What "
        "can you say of the mean life?",
        {
            "It is about 11 months": "That leaves out the 950 that have already lasted more than "
            "twice as long.",
            "It is about 23 months": "That counts the 950 as failing today, but they still work.",
            "It is over 23 months, perhaps by far": "Even if all 950 failed today, the mean would "
            "be 23 months. To say how much longer takes a model, and trust in its tail.",
        },
        right="It is over 23 months, perhaps by far",
    ),
    formulas={
        "In the likelihood, a failure counts by its density and a running unit by its "
        "survival.": r"L = \prod_{\text{failed}} f(t_i) \prod_{\text{running}} S(t_j)",
        "For a constant hazard, the estimate has a simple form.": r"\text{mean life} = "
        r"\frac{\text{time run by all units}}{\text{number of failures}}",
    },
    onward=("Fit a real censored trial", "pages/fit.py", {"dataset": "gehan"}),
)
