"""Constant hazard, ageing and mean residual life."""

from lifetimes_core.course.lesson import Lesson, Question
from lifetimes_core.plots.lessons.memory import MEAN_LIFE, SCENE

LESSON = Lesson(
    name="memory",
    short_title="Ageing",
    title="Does age matter?",
    setting=f"Three kinds of part each last {MEAN_LIFE} years on average when new. Let them grow "
    "older, and watch for the one whose outlook never changes.",
    experiment=SCENE,
    idea="""
With a **constant hazard**, a used part is exactly as good as a new one. This is **lack of
memory**, and only the exponential distribution has it. It suits failures that strike from outside,
like a nail in a tyre.

An **increasing hazard** is what **ageing** means: the older the part, the less life it has left.
Only then can it pay to replace a part that still works.

With a **decreasing hazard**, having survived is good news, and an old part can expect *more* years
than a new one.

So a mean life alone, such as a quoted "mean time to failure", says little about the part in your
hand.
""",
    question=Question(
        f"A fuse has a constant hazard and a mean life of {MEAN_LIFE} years. Yours has worked for "
        f"{MEAN_LIFE - 2}. How much longer can you expect it to last?",
        {
            "2 years": "That takes the mean for an allowance that gets used up. Set the age to "
            f"{MEAN_LIFE - 2} and read the level line.",
            f"{MEAN_LIFE} years": "The fuse has no memory of its past, so a new one would be no "
            "better.",
            f"More than {MEAN_LIFE} years: it has proved itself": "That takes a decreasing "
            "hazard. With a constant one, survival is neither good news nor bad.",
        },
        right=f"{MEAN_LIFE} years",
    ),
    formulas={
        "With a constant hazard λ, the chance of lasting a further s does not depend on the age "
        "t.": r"\frac{S(t+s)}{S(t)} = \frac{e^{-\lambda (t+s)}}{e^{-\lambda t}} = e^{-\lambda s}",
        "The mean residual life is the area under the outlook curve: 1/λ if the hazard is "
        "constant.": r"m(t) = \int_0^\infty \frac{S(t+s)}{S(t)}\,ds",
    },
    onward=(
        "In Explore, move the Weibull's shape either side of 1",
        "explore",
        {"model": "weibull", "shape": "1", "scale": str(MEAN_LIFE)},
    ),
)
