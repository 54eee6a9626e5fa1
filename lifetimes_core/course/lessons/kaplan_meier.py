"""Kaplan-Meier, one step at a time."""

from lifetimes_core.course.lesson import Lesson, Question
from lifetimes_core.plots.lessons.kaplan_meier import SAMPLE, SCENE

LESSON = Lesson(
    name="kaplan_meier",
    short_title="Kaplan-Meier",
    title="Kaplan-Meier, one step at a time",
    setting=f"{SAMPLE.n} pumps start work. Some fail, and others are **censored**: they leave the "
    "study still running. Step through the months, and watch the table build the curve.",
    experiment=SCENE,
    idea="""
To last a year, a pump must get past every failure on the way. So at each failure ask: of those
**at risk**, still working and still watched, what share got past it? Multiply those shares, and
you have the **Kaplan-Meier** estimate of survival. It needs no model.

A **censored** pump never makes the curve drop. It counts among those at risk until it leaves, that
month included. Afterwards each failure is one of fewer, so the steps grow taller.

That is fair only if those who leave have the same prospects as those who stay. The right-hand end
rests on very few pumps, and past the last one the curve says nothing.
""",
    question=Question(
        "Five pumps start. One is censored in month 2, and one fails in month 3. What is the "
        "estimate of survival past month 3?",
        {
            "80%": "That is 4/5, which counts the censored pump as getting past month 3. Nobody "
            "saw whether it did.",
            "75%": "Four were at risk in month 3, and three got past it.",
            "60%": "That is 3/5, which counts the censored pump as a failure.",
        },
        right="75%",
    ),
    formulas={
        "At each failure time, d fail out of n at risk.": r"\hat S(t) = \prod_{t_i \le t} "
        r"\frac{n_i - d_i}{n_i}",
        "Greenwood's formula gives the variance, whose terms grow as n shrinks.": r"\hat S(t)^2 "
        r"\sum_{t_i \le t} \frac{d_i}{n_i\,(n_i - d_i)}",
    },
    onward=("See the curves of a real trial", "compare", {"dataset": "gehan"}),
)
