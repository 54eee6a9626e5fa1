"""Every choice that the Fit page and `hazard-lab fit` offer."""

import dataclasses
from dataclasses import dataclass
from typing import Annotated, Any, Self

from pydantic import AfterValidator, Field

from lifetimes_core.analyses.fit.field_options import FieldOptions
from lifetimes_core.analyses.model_names import ModelName
from lifetimes_core.engine.criteria import METHODS, get_method
from lifetimes_core.errors import DataError
from lifetimes_core.explain.calculator import Question
from lifetimes_core.explain.confidence import Bound, Confidence
from lifetimes_core.explain.wording import CRITERIA
from lifetimes_core.inference.uncertainty import INTERVAL_METHODS, IntervalMethod
from lifetimes_core.plots.probability import PAPERS
from lifetimes_core.schema import Flag, Options, Share, Text, one_of, without_repeats

CHARTS = ("survival", "hazard", "paper")
TIME_SCALES = {"automatic": None, "linear": False, "logarithmic": True}
MOST_QUESTIONS = 50
# In a list of what to answer by, it stands among the models.
KAPLAN_MEIER = "kaplan_meier"


def _checked_question(question: Question) -> Question:
    if min(question.value, question.age) < 0 or (question.kind == "life" and question.value > 1):
        raise DataError("A time cannot be negative, and a share lies between 0 and 1.")
    return question


def _positive(text: str) -> float:
    try:
        if 0 < float(text) < 1e300:
            return float(text)
    except ValueError:
        pass
    raise DataError(f"give a number above 0, not {text!r}")


def _life(text: str) -> Question:
    if (percent := _positive(text)) >= 100:
        raise DataError(f"give a percentage under 100, not {text!r}")
    return Question("life", percent / 100)


def _survival(text: str) -> Question:
    time, _, age = text.partition("@")
    return Question("survival", _positive(time), _positive(age) if age else 0.0)


def _restricted_mean(text: str) -> Question:
    return Question("restricted_mean", _positive(text))


def _held_value(text: str) -> tuple[str, float]:
    name, _, value = text.partition("=")
    try:
        return name.strip(), float(value)
    except ValueError:
        raise DataError(f"write it like shape=2, not {text!r}") from None


ModelNames = Annotated[
    tuple[ModelName, ...], Field(max_length=100), AfterValidator(without_repeats)
]


@dataclass(frozen=True)
class FitOptions(Options):
    """The defaults give the average of the standard panel, and a ranking of the catalogue."""

    # The one model to answer by.
    model: ModelName | None = None
    kaplan_meier: Annotated[
        bool, Flag("Answer by the Kaplan-Meier curve, or Turnbull's, and print its table.")
    ] = False
    fixed: Annotated[
        dict[Text, float],
        Flag("Hold a parameter of the one --model.", "NAME=VALUE", "--fix", _held_value),
    ] = dataclasses.field(default_factory=dict)
    # Without one: the models to average in place of the standard panel.
    averaged: ModelNames = ()
    # Empty for the whole catalogue. None is that too, but only the common models for large data.
    ranked: Annotated[
        ModelNames | None,
        Flag(
            "A name from 'hazard-lab models', 'cure(weibull)', spline_2 or a formula such as "
            "'S(x) = exp(-a*x^2)', to answer by it alone. "
            "Repeat it to average and rank several. Default: average a standard panel, rank all.",
            "NAME",
            "--model",
        ),
    ] = None
    # Those to draw beside the answer, and to set in a table for a paper.
    drawn: ModelNames = ()
    method: Annotated[
        str,
        AfterValidator(lambda name: get_method(name).name),
        Flag(f"{', '.join(METHODS)}. Default: mle.", "NAME"),
    ] = "mle"
    level: Annotated[Share, Flag("The confidence of every interval. Default: 0.95.")] = 0.95
    bound: Annotated[Bound | None, Flag("lower or upper: one-sided bounds on life.", "SIDE")] = None
    intervals: Annotated[
        IntervalMethod | None,
        Flag(f"For one model: {', '.join(INTERVAL_METHODS)}. Default: the best.", "NAME"),
    ] = None
    bootstrap: Annotated[
        Annotated[int, Field(ge=0, le=99_999)] | None,
        Flag("Samples for the test of fit; 0 for none. Default: 199, or none on large data.", "N"),
    ] = None
    seed: Annotated[int, Field(ge=0), Flag("For bootstraps. Default: 0.", "N")] = 0
    # The last is the one in the page's boxes.
    questions: Annotated[
        tuple[Annotated[Question, AfterValidator(_checked_question)], ...],
        AfterValidator(lambda questions: questions[-MOST_QUESTIONS:]),
        Flag("When so many have failed. Each question can repeat.", "PERCENT", "--b-life", _life),
        Flag("The chance to last.", "TIME[@AGE]", "--survive", _survival),
        Flag("The restricted mean.", "TIME", "--mean-up-to", _restricted_mean),
    ] = ()
    field: FieldOptions = dataclasses.field(default_factory=FieldOptions)
    full_ranking: Annotated[bool, Flag("Print every model's row, not the best ten.")] = False
    # Slow work on one formula, which waits to be asked for.
    every_method: bool = False
    bootstrap_methods: bool = False
    bootstrap_sub_models: bool = False
    # The rest change only what is shown.
    chart: Annotated[str, one_of(CHARTS)] = "survival"
    paper: Annotated[str, one_of(PAPERS)] = "weibull"
    marked_percent: Annotated[float, Field(ge=0.001, le=99.9)] = 10.0
    time_scale: Annotated[str, one_of(TIME_SCALES)] = "automatic"
    bins: Annotated[int, Field(ge=2, le=200)] | None = None
    large_charts: bool = False
    smoothing: Annotated[float, Field(ge=0.5, le=2)] = 1.0
    sort: Annotated[str, one_of(CRITERIA)] = "aic"
    surface: tuple[Text, Text] | None = None
    tab: Text = ""

    def __post_init__(self) -> None:
        Confidence(self.level, self.bound)

    @property
    def confidence(self) -> Confidence:
        return Confidence(self.level, self.bound)

    @property
    def answered_by(self) -> str | None:
        return KAPLAN_MEIER if self.kaplan_meier else self.model

    @property
    def named(self) -> tuple[str, ...]:
        """The models that the user has picked, which may be on no list."""
        return without_repeats((*filter(None, [self.model]), *self.drawn))

    def answering_by(self, model: str | None, averaged: tuple[str, ...] = ()) -> dict[str, Any]:
        """The changes that this takes. What was chosen for one model goes with it."""
        if (model, averaged) == (self.answered_by, self.averaged):
            return {}
        own = (
            "fixed intervals bootstrap surface every_method bootstrap_methods bootstrap_sub_models"
        )
        usual = {name: getattr(FitOptions(), name) for name in own.split()}
        if model == KAPLAN_MEIER:
            return usual | {"model": None, "averaged": (), "kaplan_meier": True, "method": "mle"}
        return usual | {"model": model, "averaged": averaged, "kaplan_meier": False}

    def carried(self) -> Self:
        in_sight = "model kaplan_meier drawn averaged level bound chart paper marked_percent tab"
        return type(self)(**{name: getattr(self, name) for name in in_sight.split()})
