"""What a hazard is."""

from lifetimes_core.course.lesson import Lesson, Question
from lifetimes_core.plots.lessons.cohort import SCENE, UNITS

LESSON = Lesson(
    name="hazard",
    short_title="Hazard",
    title="What a hazard is",
    setting=f"{UNITS:,} new pumps start work on the same day. Move through their lives, and "
    "compare the failures in a month with the number of pumps that are left to fail.",
    experiment=SCENE,
    idea="""
The **hazard** is the rate of failure *among those that have lasted this long*. It answers an
owner's question: mine works today, so how much danger is it in?

The **density** counts the same failures against the whole starting group. It must fall in the end,
because hardly any are left. The hazard need not: here it climbs for ever.

A hazard is a rate, like a speed, and not a probability. 8% a month is 0.96 a year, and it can be
above 1. Multiply it by a *short* time to get the chance of failing in that time.

It is also called the failure rate or the force of mortality.
""",
    question=Question(
        "Fewer pumps fail in month 60 than in month 30. Is a pump that works at month 60 safer "
        "than one that works at month 30?",
        {
            "Yes: fewer failures mean less risk": "That reads the density. Move to month 60 and "
            "see how few pumps those failures come from.",
            "No: it is in more danger": "There are fewer failures only because few pumps are "
            "left. Each survivor's risk, the hazard, is nearly three times what it was.",
            "The risk is the same": "That would need a level hazard. Compare its height at "
            "months 30 and 60.",
        },
        right="No: it is in more danger",
    ),
    formulas={
        "Survival S is the chance that the lifetime T exceeds t. The density f is how fast it "
        "falls.": r"S(t) = P(T > t), \qquad f(t) = -S'(t)",
        "The hazard h is the density among the survivors.": r"h(t) = \frac{f(t)}{S(t)} \approx "
        r"\frac{P(T \le t + \Delta \mid T > t)}{\Delta}",
        "Any one of the three fixes the others. H is the cumulative hazard.": r"S(t) = e^{-H(t)}, "
        r"\qquad H(t) = \int_0^t h(u)\,du",
    },
    onward=(
        "Change these pumps in Explore",
        "explore",
        {"model": "weibull", "shape": "2.5", "scale": "40"},
    ),
)
