"""Every decision from a sample to its answer. Each part is computed when it is first used."""

from collections.abc import Callable, Hashable
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import NamedTuple, Protocol, TypeVar

import pandas as pd
import plotly.graph_objects as go

from lifetimes_core.analyses.data import Data
from lifetimes_core.analyses.fit.options import TIME_SCALES, FitOptions
from lifetimes_core.arrays import Progress
from lifetimes_core.caching import cached_property
from lifetimes_core.distributions.catalogue import MODELS
from lifetimes_core.distributions.formulas import is_typed
from lifetimes_core.document.blocks import Bars, Chart
from lifetimes_core.engine.criteria import METHODS
from lifetimes_core.engine.splines import model_for
from lifetimes_core.errors import DataError
from lifetimes_core.explain.adequacy import Adequacy
from lifetimes_core.explain.by_group import GroupFits, fit_groups
from lifetimes_core.explain.calculator import Answer, Question, Source, label_of
from lifetimes_core.explain.finding import Caveat
from lifetimes_core.explain.hazard_words import shape_bars
from lifetimes_core.explain.headlines import Headlines, Lives
from lifetimes_core.explain.outlook import Outlook, Risk
from lifetimes_core.explain.verdict import reach_verdict
from lifetimes_core.explain.wording import paper_table
from lifetimes_core.fitting.attempt import try_fit
from lifetimes_core.fitting.averaging.average import Average, average
from lifetimes_core.fitting.comparison import Comparison, compare
from lifetimes_core.fitting.fit import Fit, fit
from lifetimes_core.formatting import counted
from lifetimes_core.inference.estimate import Estimate
from lifetimes_core.inference.steps import KaplanMeier, kaplan_meier
from lifetimes_core.inference.uncertainty import IntervalMethod, Uncertainty
from lifetimes_core.plots.fit_average import curve_of
from lifetimes_core.plots.fit_parts import Curves, TimeAxis, curves_of
from lifetimes_core.plots.probability import PAPERS

COMMON_MODELS = ("exponential", "weibull", "gamma", "lognormal", "loglogistic", "gompertz")
# Past this many rows the whole catalogue takes many seconds, so it waits to be asked for.
MANY_ROWS = 20_000

Part = TypeVar("Part")


class Cache(Protocol):
    """Computes a part, perhaps in another process, unless it has it. A `slow` one may wait."""

    def __call__(
        self, key: Hashable, doing: str, compute: Callable[[Progress], Part], slow: bool
    ) -> Part: ...


class Summary(NamedTuple):
    """The parts of an outlook that are quick, and are shown first."""

    lives: Lives
    headlines: Headlines
    quoted: str
    risk: Risk
    shapes: Bars | None


def check(data: Data, options: FitOptions) -> None:
    if options.fixed and options.model is None:
        raise DataError("Holding a parameter (--fix) needs exactly one --model.")
    if options.kaplan_meier and (options.model or options.method != "mle"):
        raise DataError("Kaplan-Meier assumes no model, so it takes no --model or --method.")
    for name in options.fixed:
        model_for(data.sample, str(options.model)).parameter(name)


def fit_key(fit: Estimate) -> Hashable:
    return fit.model.name, fit.method, *fit.fixed.items()


@dataclass(frozen=True, eq=False, repr=False)
class FitResult:
    """A page gives a `cache`. So each `compute` refers to local names, and never to `self`."""

    data: Data
    options: FitOptions
    progress: Progress | None = None
    cache: Cache | None = None

    def __post_init__(self) -> None:
        if (lifetimes := self.data.sample.first_failures()) is not self.data.sample:
            object.__setattr__(self, "data", replace(self.data, sample=lifetimes))

    def kept(
        self, key: Hashable, doing: str, compute: Callable[[Progress], Part], slow: bool = False
    ) -> Part:
        """`key` is all that the part depends on, but for the data."""
        if self.cache:
            return self.cache(key, doing, compute, slow)
        parts = vars(self).setdefault("parts", {})
        if key not in parts:
            parts[key] = compute(self.progress or (lambda done, total: None))
        return parts[key]

    def of_answer(self, key: Hashable, compute: Callable[[Progress], Part]) -> Part:
        """`kept`, for a part that depends on the source and the confidence."""
        return self.kept((self.basis, key), "Answering", compute)

    def chart(
        self, name: str, key: Hashable, draw: Callable[[], go.Figure], caption: str = ""
    ) -> Chart:
        whole = "chart", name, key, self.axis
        return Chart(name, lambda: self.kept(whole, "Drawing", lambda _: draw()), caption)

    @property
    def axis(self) -> TimeAxis:
        data = self.data
        return TimeAxis(data.unit, data.quantity, TIME_SCALES[self.options.time_scale], data.terms)

    @property
    def is_averaged(self) -> bool:
        return self.options.model is None and self.options.method == "mle"

    @property
    def basis(self) -> Hashable:
        """Changes whenever the answers would."""
        options = self.options
        by = options.averaged if self.is_averaged else (fit_key(self.fit), options.intervals)
        return by, options.averaged, options.kaplan_meier, options.confidence, options.seed

    @cached_property
    def average(self) -> Average:
        sample, models = self.data.sample, self.options.averaged
        found = self.kept(("average", models), "Fitting", lambda _: average(sample, models or None))
        return found.at_level(self.options.confidence.two_sided)

    @property
    def against(self) -> Average | None:
        """The average, unless none can be made. One model's answers are checked against it."""
        with suppress(DataError):
            return self.average
        return None

    @property
    def ranked(self) -> tuple[str, ...]:
        """As in the options, with their None decided."""
        usual = COMMON_MODELS if len(self.data.sample.count) > MANY_ROWS else ()
        return usual if self.options.ranked is None else self.options.ranked

    @cached_property
    def comparison(self) -> Comparison:
        sample, method, model = self.data.sample, self.options.method, self.options.model
        own = (name for name in self.options.named if name == model or is_typed(name))
        models = tuple(dict.fromkeys([*(self.ranked or MODELS), *own]))
        if models == (model,):
            return Comparison(sample, {self.chosen.model.name: self.chosen})

        def rank(progress: Progress) -> Comparison:
            comparison = compare(sample, models, method, progress)
            # Choosing takes time too, and the comparison keeps the choice.
            _ = comparison.recommended
            return comparison

        doing = f"Ranking {counted(len(models), 'model')}"
        return self.kept(("ranking", models, method), doing, rank, slow=True)

    @cached_property
    def chosen(self) -> Fit:
        """Of the options' model. It may be a failed fit."""
        sample, options = self.data.sample, self.options
        model, method, fixed = str(options.model), options.method, options.fixed
        key = "named", model, method, *fixed.items()
        return self.kept(key, "Fitting", lambda _: fit(sample, model, method, fixed))

    @property
    def formula(self) -> Fit | None:
        """The chosen fit, or else the recommended one, which takes the ranking."""
        return self.chosen if self.options.model else self.comparison.recommended

    @property
    def has_fit(self) -> bool:
        return self.formula is not None and self.formula.status != "failed"

    @property
    def fit(self) -> Fit:
        """The `formula`. It raises if there is none that could be fitted."""
        if self.formula is None or not self.has_fit:
            sample, formula = self.data.sample, self.formula
            ranked = Comparison(sample, {formula.model.name: formula}) if formula else None
            raise DataError(str(reach_verdict(ranked or self.comparison, formula).choice))
        return self.formula

    def single_fit(self, model: str, method: str = "mle") -> Fit:
        """It is a failed fit if it cannot be made."""
        sample = self.data.sample
        return self.kept(
            ("fit", model, method), "Fitting", lambda _: try_fit(sample, model, method)
        )

    def intervals(self, fit: Fit, method: IntervalMethod | None) -> Uncertainty:
        level, seed = self.options.confidence.two_sided, self.options.seed
        return self.kept(
            ("intervals", fit_key(fit), method, level, seed),
            "Finding intervals",
            lambda progress: fit.uncertainty(method, level, seed=seed, progress=progress),
        )

    @property
    def uncertainty(self) -> Uncertainty:
        """Of the formula."""
        return self.intervals(self.fit, self.options.intervals)

    @property
    def by_ranks(self) -> bool:
        return METHODS[self.options.method].by_ranks

    @property
    def paper(self) -> str:
        """Rank regression is shown on the paper on which it was done."""
        model = self.options.model
        if model and self.by_ranks:
            return model if model in PAPERS else "weibull"
        return self.options.paper

    @property
    def paper_fit(self) -> Fit:
        """The model that is straight on the paper, or the one fitted to its ranks. It may fail."""
        model = self.options.model
        if model and (model == self.paper or self.by_ranks):
            return self.chosen
        return self.single_fit(self.paper, self.options.method if self.by_ranks else "mle")

    @property
    def on_paper(self) -> Uncertainty:
        fit = self.paper_fit
        is_chosen = fit.model.name == self.options.model
        return self.uncertainty if is_chosen else self.intervals(fit, None)

    @cached_property
    def curve(self) -> KaplanMeier | None:
        """If the answer is by it."""
        sample, level = self.data.sample, self.options.confidence.two_sided
        if not self.options.kaplan_meier:
            return None
        return self.kept(("curve", level), "Counting", lambda _: kaplan_meier(sample, level))

    @property
    def source(self) -> Source:
        """What the answers and bands come from."""
        return self.average if self.is_averaged else self.uncertainty

    @cached_property
    def outlook(self) -> Outlook:
        data, options, source = self.data, self.options, self.source
        against = None if self.is_averaged else self.against
        settings = options.bound, against, options.bootstrap, options.seed
        return Outlook(source, data.unit, *settings, terms=data.terms, curve=self.curve)

    @cached_property
    def summary(self) -> Summary:
        outlook = self.outlook

        def summarise(_: Progress) -> Summary:
            bars = outlook.average and shape_bars(outlook.average)
            shapes = Bars(*bars) if bars else None
            return Summary(outlook.lives, outlook.headlines, outlook.quoted, outlook.risk, shapes)

        return self.of_answer("lives", summarise)

    @cached_property
    def trust(self) -> tuple[Adequacy, tuple[Caveat, ...]]:
        outlook, key = self.outlook, (self.basis, "trust", self.options.bootstrap)

        def judge(progress: Progress) -> tuple[Adequacy, tuple[Caveat, ...]]:
            watched = replace(outlook, progress=progress)
            return watched.adequacy, watched.caveats

        return self.kept(key, "Testing the fit", judge, slow=True)

    @property
    def questions(self) -> tuple[Question, ...]:
        """The user's own, or else an example."""
        return self.options.questions or (Question("survival", self.typical_time),)

    @property
    def typical_time(self) -> float:
        return float(f"{self.data.sample.time.mean():.1g}")

    def answer(self, question: Question) -> Answer:
        outlook = self.outlook
        return self.of_answer(question, lambda _: outlook.calculator.ask(question))

    @cached_property
    def drawn(self) -> tuple[Curves, pd.DataFrame | None]:
        """The curves of the four charts, and the table of the models that were picked for them."""
        sample, names, method = self.data.sample, self.options.drawn, self.options.method
        curves, table = {}, None
        if not (names and self.is_averaged):
            source = self.source
            curves[label_of(source)] = self.of_answer("curve", lambda _: curve_of(source))
        if names:

            def fit_them(progress: Progress) -> tuple[Curves, pd.DataFrame]:
                comparison = compare(sample, names, method, progress)
                return curves_of(comparison.fits[n] for n in names), paper_table(comparison)

            theirs, table = self.kept(("drawn", names, method), "Fitting", fit_them)
            curves |= theirs
        return curves, table

    @cached_property
    def groups(self) -> GroupFits | None:
        """None unless there is a fit, and groups that can be compared."""
        data = self.data
        with suppress(DataError):
            return fit_groups(
                data.sample, self.fit.model, self.fit.fixed, self.progress, data.terms
            )
        return None
