"""Every choice that the Fit page and `hazard-lab fit` offer, as a saved analysis holds them."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass, field, replace
from typing import Any, Self

from lifetimes_core.distributions.catalogue import MODELS
from lifetimes_core.engine.criteria import METHODS
from lifetimes_core.engine.splines import checked_name
from lifetimes_core.explain.calculator import QUESTION_KINDS, Question
from lifetimes_core.explain.confidence import BOUNDS, Bound, Confidence
from lifetimes_core.explain.field.questions import FieldQuestions
from lifetimes_core.explain.voice import VOICES
from lifetimes_core.export.saved_analysis import Choices
from lifetimes_core.inference.uncertainty import INTERVAL_METHODS, IntervalMethod
from lifetimes_core.plots.probability import PAPERS

CHARTS = ("survival", "hazard", "paper")
TIME_SCALES = {"automatic": None, "linear": False, "logarithmic": True}
MOST_REPLICATES, MOST_QUESTIONS, MOST_MODELS = 99_999, 50, 100


@dataclass(frozen=True)
class FitChoices:
    """The defaults give the average of the standard panel, and a ranking of the catalogue."""

    # The one model to answer by, with its parameters that are held.
    model: str | None = None
    fixed: Mapping[str, float] = field(default_factory=dict)
    # Without one: the models to average in place of the standard panel.
    averaged: tuple[str, ...] = ()
    ranked: tuple[str, ...] = ()
    # Those to draw beside the answer, and to set in a table for a paper.
    drawn: tuple[str, ...] = ()
    method: str = "mle"
    level: float = 0.95
    bound: Bound | None = None
    intervals: IntervalMethod | None = None
    bootstrap: int | None = None
    seed: int = 0
    wording: str = "engineering"
    # The last is the one in the page's boxes.
    questions: tuple[Question, ...] = ()
    engineering: FieldQuestions = field(default_factory=FieldQuestions)
    # The rest change only what is shown.
    chart: str = "survival"
    paper: str = "weibull"
    marked_percent: float = 10.0
    time_scale: str = "automatic"
    bins: int | None = None
    large_charts: bool = False
    smoothing: float = 1.0
    sort: str = "aic"
    tab: str = ""

    @property
    def confidence(self) -> Confidence:
        return Confidence(self.level, self.bound)

    @property
    def to_rank(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys([*(self.ranked or MODELS), *filter(None, [self.model])]))

    def to_json(self) -> dict[str, Any]:
        values = asdict(self)
        del values["engineering"]
        return values | {"field": self.engineering.keywords()}

    @classmethod
    def from_saved(cls, saved: Choices) -> Self:
        def models(name: str) -> tuple[str, ...]:
            return tuple(dict.fromkeys(map(checked_name, saved.texts(name, ()))))[:MOST_MODELS]

        model, fixed, usual = saved.text("model"), saved.section("fixed"), cls()
        choices = cls(
            model=checked_name(model) if model else None,
            fixed={name: fixed.number(name) for name, v in fixed.values.items() if v is not None},
            averaged=models("averaged"),
            ranked=models("ranked"),
            drawn=models("drawn"),
            method=saved.one_of("method", METHODS, usual.method),
            level=saved.number("level", usual.level, 0, 1),
            bound=saved.one_of("bound", BOUNDS),
            intervals=saved.one_of("intervals", INTERVAL_METHODS),
            bootstrap=saved.whole("bootstrap", high=MOST_REPLICATES),
            seed=saved.whole("seed", usual.seed),
            wording=saved.one_of("wording", VOICES, usual.wording),
            questions=tuple(map(_question, saved.sections("questions")[-MOST_QUESTIONS:])),
            engineering=FieldQuestions.from_keywords(saved.section("field").values),
            chart=saved.one_of("chart", CHARTS, usual.chart),
            paper=saved.one_of("paper", PAPERS, usual.paper),
            marked_percent=saved.number("marked_percent", usual.marked_percent, 0.001, 99.9),
            time_scale=saved.one_of("time_scale", TIME_SCALES, usual.time_scale),
            bins=saved.whole("bins", None, 2, 200),
            large_charts=saved.flag("large_charts", False),
            smoothing=saved.number("smoothing", usual.smoothing, 0.5, 2),
            sort=saved.text("sort", usual.sort),
            tab=saved.text("tab", ""),
        )
        Confidence(choices.level, choices.bound)
        # One model alone is no ranking, and would be taken for the model to answer by.
        return replace(choices, ranked=()) if len(choices.to_rank) == 1 and not model else choices


def _question(saved: Choices) -> Question:
    kind = saved.one_of("kind", QUESTION_KINDS, "survival")
    value = saved.number("value", 0.0, 0, 1 if kind == "life" else 1e300)
    return Question(kind, value, saved.number("age", 0.0, 0))
