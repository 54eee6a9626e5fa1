"""Densities that look alike and hazards that do not."""

from lifetimes_core.course.lesson import Lesson, Question
from lifetimes_core.plots.lessons.lookalikes import MEAN, SCENE, SPREAD

LESSON = Lesson(
    name="lookalikes",
    short_title="Look-alikes",
    title="Similar densities, different hazards",
    setting=f"Three common models share a mean life of {MEAN} years and a standard deviation of "
    f"{SPREAD}, and each could pass for the histogram. Uncover their hazards.",
    experiment=SCENE,
    idea="""
Late in life all three densities are close to zero, so the eye cannot tell them apart. The hazard
divides that small density by the small share still working, and so magnifies the tail.

The three tell different stories about old age. The **Weibull's** hazard here climbs without limit,
the **gamma's** levels off, and the **lognormal's** peaks and then falls.

They disagree most where data are scarcest. A good match to a histogram is therefore weak evidence
about old units. Ask which hazard makes sense for the way the thing fails, and compare several
models before you predict beyond the data.
""",
    question=Question(
        "All three models fit your 60 lifetimes about equally well. Which answer depends most on "
        "the one you pick?",
        {
            "The mean life": "The three have exactly the same mean.",
            "The share that fails by age 12": "That lies in the thick of the data, where the "
            "three nearly agree.",
            "The risk to a unit that is 30 years old": "There the Weibull's hazard is more than "
            "twice the lognormal's, and the data hold almost nothing to decide between them.",
        },
        right="The risk to a unit that is 30 years old",
    ),
    formulas={
        "The hazard is the slope of the *logarithm* of survival, so it sees ratios where a "
        "density plot shows only differences.": r"h(t) = \frac{f(t)}{S(t)} = -\frac{d}{dt}\ln S(t)"
    },
    onward=("Compare models on real data", "datasets", {"dataset": "bank_waiting"}),
)
