"""Late entry, and the life table that allows for it."""

from lifetimes_core.course.lesson import Lesson, Question
from lifetimes_core.plots.lessons.late_entry import RATE, SCENE, UNITS

LESSON = Lesson(
    name="late_entry",
    short_title="Late entry",
    title="Late entry and life tables",
    setting=f"{UNITS:,} valves fail at a constant {RATE:.2f} a year. Records begin when they are "
    "already of mixed ages, and those that failed earlier are never seen. Start the records later.",
    experiment=SCENE,
    idea="""
A valve that enters the records at age 8 is there *because* it lasted 8 years. Count those years as
watched, and you add time in which no failure could have been seen. Life looks too long and youth
too safe, so a constant hazard passes for wear. This is **late entry**, or **left truncation**.

The remedy is to count each unit as at risk only **from its entry**. A **life table** does so in
bands of age: failures divided by years watched give each band's rate, and the rates chain into
survival. That is how one year's deaths give a nation's life expectancy.

It needs some units watched at every age. If none entered before 60, the answer is only about those
who reach 60.
""",
    question=Question(
        "Residents of a retirement home die at 85 on average, and the people of its town at 78. "
        "Does the home lengthen life?",
        {
            "Yes, by about 7 years": "Nobody who died at 50 could have moved in. The residents "
            "would look long-lived in any home.",
            "No: late entry explains all of it": "It might explain all, or part, or more than all. "
            "The two means cannot say.",
            "Compare death rates at the same ages first": "Count each resident from the age of "
            "moving in, and set each age's rate beside the town's.",
        },
        right="Compare death rates at the same ages first",
    ),
    formulas={
        "In a band w years wide, d fail in E years watched. Its rate m carries survival to the "
        "next band.": r"m_j = \frac{d_j}{E_j}, \qquad S_{j+1} = S_j\,e^{-w\,m_j}",
        "In the likelihood, a unit that enters at age a is known to have lasted that "
        "long.": r"L = \prod_i \frac{f(t_i)}{S(a_i)}",
    },
    onward=("Fit the residents of a real home", "fit", {"dataset": "channing_house"}),
)
