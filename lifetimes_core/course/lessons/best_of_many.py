"""Why the best-fitting of many models misleads."""

from lifetimes_core.course.lesson import Lesson, Question, Samples
from lifetimes_core.plots.lessons.best_of_many import SHARE, SIZE, many_samples_scene

LESSON = Lesson(
    name="best-fit",
    short_title="Best fit",
    title="Why the best of many models misleads",
    setting=f"Each line is a 95% interval, from its own sample of {SIZE} lifetimes, for the age by "
    f"which {SHARE:.0%} fail. Try fewer models and more, and count the lines that miss the truth.",
    experiment=Samples(many_samples_scene, "New samples"),
    idea="""
Try enough models and one will fit best by luck. Its interval then allows for doubt about its
*parameters*, but treats the *model* as certain. It is too narrow, or in the wrong place, and
nothing in the output says so.

The harm is greatest in the tails, where look-alike models part and data are scarce. That is just
where warranties and safety limits are set.

The remedy is to keep the doubt. **Average** the models, weighting each by how well it fits, so that
the interval widens where they disagree. Hazard Lab's Fit page answers in this way.
""",
    question=Question(
        f"You fit eight models to {SIZE} lifetimes and report the winner's 95% interval for the "
        f"age by which {SHARE:.0%} fail. How often will such an interval miss?",
        {
            "Less than 1 time in 20: it is the best model": "It is the best at matching this "
            "sample, accidents included. That does not make it the true one.",
            "1 time in 20, as promised": "The promise holds for a true model that was chosen "
            "before seeing the data. Set the models tried to 1 to see it kept.",
            "Far more than 1 time in 20": "Here about 1 time in 4, even though the true model is "
            "among the eight.",
        },
        right="Far more than 1 time in 20",
    ),
    formulas={
        "A model's weight falls with its AIC.": r"w_m = \frac{e^{-\mathrm{AIC}_m/2}}{\sum_j "
        r"e^{-\mathrm{AIC}_j/2}}",
        "With each model's estimate θ̂ and standard error s, on a log scale, the average's limits "
        "are where the weighted t tails come to 2.5%.": r"\sum_m w_m\,T\!\left(\frac{\theta - "
        r"\hat\theta_m}{s_m}\right) = 0.025,\ 0.975",
    },
    onward=("See the averaged answer for real data", "fit", {"dataset": "bank_waiting"}),
)
