"""What a shape parameter does, and what a scale does."""

from lifetimes_core.course.lesson import Lesson, Question
from lifetimes_core.plots.lessons.shape_and_scale import SCENE

LESSON = Lesson(
    name="scale",
    short_title="Scale",
    title="Shape against scale",
    setting="A Weibull has two parameters. Move each in turn, and find the chart that one of them "
    "cannot change.",
    experiment=SCENE,
    idea="""
The **scale** sets the clock. Double it and every life is twice as long: the curves stretch
sideways, and the hazard drops because the same risk is spread over twice the time. Going from years
to months changes only the scale.

The **shape** sets the story. Below 1 the hazard falls, at 1 it is level, and above 1 it rises. No
change of scale turns one story into another, which is why the last chart ignores it.

So the shape hints at *why* things fail, and the scale says *when*. Most models have one scale, or a
rate that is its inverse, and their other parameters are shapes.
""",
    question=Question(
        "A Weibull fitted to lifetimes in years has shape 2 and scale 10. You fit the same "
        "lifetimes in months. What do you get?",
        {
            "Shape 24, scale 120": "A shape has no unit. The hazard rises in the same way "
            "whatever the clock.",
            "Shape 2, scale 120": "The scale is an age, so it takes the new unit. The shape is a "
            "pure number, and stays.",
            "Shape 2, scale 10": "That would have 63% fail within 10 months, when it takes 10 "
            "years.",
        },
        right="Shape 2, scale 120",
    ),
    formulas={
        "With shape k and scale η, age enters only as t/η. At t = η survival is 1/e, whatever k "
        "is.": r"S(t) = e^{-(t/\eta)^k}",
        "Doubling the age multiplies the hazard by a factor that has no η in it.": r"h(t) = "
        r"\frac{k}{\eta}\left(\frac{t}{\eta}\right)^{k-1}, \qquad \frac{h(2t)}{h(t)} = 2^{k-1}",
    },
    onward=(
        "Try a model with two shapes in Explore",
        "explore",
        {"model": "exponentiated_weibull"},
    ),
)
