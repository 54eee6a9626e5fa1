"""What ignoring censoring does to an estimate."""

from lifetimes_core.course.lesson import Lesson, Question
from lifetimes_core.plots.lessons.censoring import SCENE, UNITS

LESSON = Lesson(
    name="censoring",
    short_title="Censoring",
    title="What ignoring censoring does",
    setting=f"{UNITS} bearings are installed during the first half of a study. Those still "
    "running at its end are **censored**: we know only that they last longer. Change its length.",
    experiment=SCENE,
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
    onward=("Fit a real censored trial", "fit", {"dataset": "gehan"}),
)
