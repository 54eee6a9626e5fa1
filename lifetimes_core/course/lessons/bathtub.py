"""Where a bathtub comes from."""

from lifetimes_core.course.lesson import Lesson, Question
from lifetimes_core.plots.lessons.bathtub import SCENE
from lifetimes_core.samples.datasets import load_life_table

LESSON = Lesson(
    name="bathtub",
    short_title="Bathtub",
    title="Where a bathtub comes from",
    setting="A machine can fail from a factory defect, an accident or wear, whichever strikes "
    "first. Make the factory better or worse, and watch the total hazard.",
    experiment=SCENE,
    idea="""
When independent causes **compete** to end a life, their hazards add. Defects show themselves
early, so their hazard falls. Accidents strike at any age. Wear builds up. No cause has a
**bathtub** shape, but the sum does: high, then low, then high.

Each wall has its own remedy. Running units before they are sold (**burn-in**) removes early
failures, and replacing them in time removes late ones. Neither prevents accidents, so the floor can
never sink below their line.

People follow the same curve. The first year is dangerous, and about age ten is the safest. Risk
jumps in the late teens, more for males, and from middle age it doubles about every eight years: a
straight line on this scale.
""",
    question=Question(
        "To cut breakdowns, a manager replaces every machine at age 1 instead of waiting for it "
        "to fail. With defects at 15%, what happens?",
        {
            "Breakdowns fall: newer is safer": "Compare the total hazard before age 1 with that "
            "from 1 to 6. Newer is safer only on the right wall.",
            "Nothing changes": "That would hold if the hazard were constant, but it is still "
            "falling at age 1.",
            "Breakdowns rise": "Machines that have just passed the early danger are swapped for "
            "ones that have yet to. Replacement pays only once wear has set in.",
        },
        right="Breakdowns rise",
    ),
    formulas={
        "A unit survives only if it survives every cause, so survivals multiply and hazards "
        "add.": r"S = S_1 S_2 S_3 \quad\Longrightarrow\quad h = h_1 + h_2 + h_3",
        "Adult mortality is close to Gompertz's law, which doubles every (ln 2)/b "
        "years.": r"h(t) = a\,e^{bt}",
    },
    onward=("See the models that can make a bathtub", "shapes", {"shape": "bathtub"}),
    caption=f"Mortality data: {load_life_table().source} Each gridline is ten times the last.",
)
