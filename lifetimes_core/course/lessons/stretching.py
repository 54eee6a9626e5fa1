"""Accelerated life beside proportional hazards."""

from lifetimes_core.course.lesson import Lesson, Question
from lifetimes_core.plots.lessons.stretching import SCENE

LESSON = Lesson(
    name="stretch",
    short_title="Treatments",
    title="Stretching time, or multiplying the hazard",
    setting="Two treatments change the median life equally, in different ways. Make them stronger, "
    "and watch the hump. Then try them on a Weibull.",
    experiment=SCENE,
    idea="""
One treatment **stretches time**: everything happens as before, only more slowly, so the hump comes
later. This is **accelerated life**, and its effect is a **time ratio**: "lasts twice as long". It
suits heat, load or voltage, which speed up the same decay.

The other **multiplies the hazard** by one number at every age, so the hump stays where it was. This
is **proportional hazards**, as in Cox's model, and its effect is a **hazard ratio**: "half the
risk".

They agree at the median here, and part on either side of it. Only the Weibull, with the exponential
as a special case, makes them one thing. For any other hazard, check which of the two the data bear
out.
""",
    question=Question(
        "A trial reports a hazard ratio of 0.5. Do treated patients live twice as long?",
        {
            "Yes: half the risk is twice the life": "That holds for a constant hazard. Choose the "
            "Weibull and find the factor at which the hazard is halved: it is about 1.6.",
            "Not necessarily: it depends on the hazard's shape": "The more steeply the hazard "
            "rises, the less time is gained by halving it. With a falling hazard, life more than "
            "doubles.",
            "No: they live half as long": "A hazard ratio below 1 means less risk, and so a "
            "longer life.",
        },
        right="Not necessarily: it depends on the hazard's shape",
    ),
    formulas={
        "Stretching time by c moves the hazard sideways, and lowers it.": r"S_1(t) = S_0(t/c), "
        r"\qquad h_1(t) = \frac{1}{c}\,h_0(t/c)",
        "Multiplying the hazard by r raises survival to that power.": r"h_1(t) = r\,h_0(t), "
        r"\qquad S_1(t) = S_0(t)^{\,r}",
        "For a Weibull with shape k, each is the other.": r"r = c^{-k}",
    },
    onward=("Measure both ratios in real data", "compare", {}),
)
