"""Likelihood, by fitting by eye."""

from lifetimes_core.course.lesson import Lesson, Question
from lifetimes_core.plots.lessons.likelihood import DATA, SCENE

LESSON = Lesson(
    name="likelihood",
    short_title="Likelihood",
    title="Likelihood, by fitting by eye",
    setting=f"In grey are the real waits of {DATA.sample.n} bank customers. Move the blue Weibull "
    "until it follows them and its likelihood will go no higher. Then show the maximum.",
    experiment=SCENE,
    idea="""
The **likelihood** scores a curve by how probable it makes the data. Read the density's height at
each wait, and multiply. The product is tiny, so we add logarithms: the **log-likelihood**. Only its
differences mean anything.

The parameters that score highest are the **maximum likelihood estimate**. It is close to what a
careful eye would choose, but it is the same for everyone, and a computer can find it.

Curves that score nearly as well are plausible too, and they give the **confidence region**. The
maximum is only the best *Weibull*, so the plots still matter: the P-P plot should keep to the
diagonal, and the TTT curves should bend alike.
""",
    question=Question(
        "On the same data, one curve has a log-likelihood of −320 and another of −330. How do "
        "they compare?",
        {
            "The second is better: 330 is larger": "Mind the sign. −320 is the higher of the two.",
            "The first is about 3% better": "A ratio of logarithms means nothing: it would change "
            "with the unit of time. Take their difference.",
            "The first makes the data about 22,000 times as likely": "The difference is 10, and "
            "e¹⁰ is about 22,000.",
        },
        right="The first makes the data about 22,000 times as likely",
    ),
    formulas={
        "Each lifetime adds the logarithm of its density. A censored one would add that of its "
        "survival.": r"\ell(k, \eta) = \sum_i \ln f(t_i;\, k, \eta)",
        "For two parameters, the 95% confidence region lies within 3 of the maximum.": r"\ell_"
        r"{\max} - \ell(k, \eta) \le \frac{\chi^2_{2,\,0.95}}{2} \approx 3",
    },
    onward=("See other models fitted to these waits", "datasets", {"dataset": DATA.name}),
    caption=f"Data: {DATA.source}",
)
