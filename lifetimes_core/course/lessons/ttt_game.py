"""Reading a TTT plot, with a game."""

from lifetimes_core.course.lesson import Game, Lesson, Question
from lifetimes_core.plots.lessons.ttt_game import draw_mystery, game_scene
from lifetimes_core.plots.shape_gallery import TYPICAL
from lifetimes_core.plots.shape_style import shape_style
from lifetimes_core.samples.ttt_reading import ttt_signature


def _question(seed: int) -> Question:
    hidden = draw_mystery(1, seed).pattern
    style = shape_style(hidden)
    truth = f"The true shape is **{style.title.lower()}**, whose curve {ttt_signature(hidden)}."
    guesses = {shape_style(pattern).label: truth for pattern in TYPICAL}
    return Question("Which shape is it?", guesses, style.label)


LESSON = Lesson(
    name="ttt",
    short_title="TTT plot",
    title="Reading a TTT plot",
    setting="A total time on test (TTT) plot shows a hazard's shape straight from the data. Match "
    "the sample to one of the five signatures, and press your guess below.",
    experiment=Game(game_scene, _question, "New sample"),
    idea="""
Put all the units on test together. At each failure, add up the time that all of them have run so
far: the **total time on test**. Plot it, as a share of its final value, against the share failed.

A **steep** stretch means much running time for each failure: a **low** hazard. A **flat** stretch
means failures in quick succession: a **high** hazard.

So a constant hazard gives the diagonal. A rising one starts steep and flattens, making an arch
(concave). A falling one makes a sag (convex). A bathtub sags and then arches, and an upside-down
bathtub arches and then sags.

Try samples of 10 and of 500. Small samples wander, and a turn takes far more data than a trend.
""",
    question=Question(
        "A TTT plot of 500 lifetimes starts flat, is steep in the middle, and ends flat. What does "
        "the hazard do?",
        {
            "It falls, then rises: a bathtub": "Flat, steep, flat means a hazard that is high, "
            "low, high.",
            "It rises, then falls": "The slope works the other way round: steep means much time "
            "between failures, which is a low hazard.",
            "It rises throughout, as the curve does": "Every TTT curve rises, from 0 to 1. The "
            "shape is in how its slope changes.",
        },
        right="It falls, then rises: a bathtub",
    ),
    formulas={
        "With the n lifetimes in order, plot this against i/n.": r"\frac{x_1 + \dots + x_i + "
        r"(n - i)\,x_i}{x_1 + \dots + x_n}",
        "For a model with mean μ, the slope at the share u that fails by age t is the inverse of "
        "the hazard.": r"\varphi(u) = \frac{1}{\mu}\int_0^{t} S(x)\,dx, \qquad \varphi'(u) = "
        r"\frac{1}{\mu\,h(t)}",
    },
    onward=("Read the TTT plot of real data", "datasets", {"dataset": "lung_cancer"}),
)
