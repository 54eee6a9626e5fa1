"""Why a mixed population shows a falling hazard."""

from lifetimes_core.course.lesson import Lesson, Question
from lifetimes_core.plots.lessons.mixture import SCENE, STRONG_RATE, WEAK_RATE

LESSON = Lesson(
    name="mixture",
    short_title="Mixtures",
    title="A falling hazard, though nobody improves",
    setting=f"A batch mixes weak chips, which last {1 / WEAK_RATE:g} year on average, with strong "
    f"ones, which last {1 / STRONG_RATE:g}. They look the same, and neither kind ages. Change the "
    "mix.",
    experiment=SCENE,
    idea="""
The batch's hazard is the average hazard of *those still working*. The weak fail first, so the
survivors are more and more the strong, and the average sinks towards the strong chips' rate.

This is **selection**, not improvement. Any mix of different constant hazards gives a falling one.
Hidden differences of this kind are called **frailty**.

So a hazard estimated from data describes the population, and need not describe any member of it.
When you see one fall, look for groups that were pooled: two suppliers, two wards, two stages of a
disease.
""",
    question=Question(
        "The rate at which unemployed people find work falls, the longer they have been looking. "
        "Does that prove that a long search harms a person's chances?",
        {
            "Yes: the hazard falls": "The batch's hazard falls too, and no chip changes at all.",
            "No: it proves that each person's chances are constant": "That is one explanation, "
            "but real harm would give a falling curve too. The curve cannot choose.",
            "No: those with good chances may simply leave first": "Selection alone would give "
            "this curve. Harm may be real as well, but it takes other evidence to show it.",
        },
        right="No: those with good chances may simply leave first",
    ),
    formulas={
        "If a share p starts weak, their share w among the survivors shrinks.": r"w(t) = "
        r"\frac{p\,S_1(t)}{p\,S_1(t) + (1-p)\,S_2(t)}",
        "The batch's hazard is the survivors' average.": r"h(t) = w(t)\,h_1 + (1 - w(t))\,h_2",
    },
    onward=("Mix groups that do age, in Explore", "explore", {"model": "weibull_mixture"}),
)
