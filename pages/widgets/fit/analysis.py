"""What the Fit page knows about the chosen data, each part computed once and only when shown.

Work goes to another process, so each `compute` refers to local names and never to `self`.
"""

from collections.abc import Callable, Hashable
from contextlib import suppress
from dataclasses import dataclass, replace

import plotly.graph_objects as go
import streamlit as st

import lifetimes_core as lc
from lifetimes_core.arrays import Progress
from lifetimes_core.caching import cached_property
from lifetimes_core.engine.splines import model_for
from lifetimes_core.explain.adequacy import Adequacy
from lifetimes_core.explain.calculator import Source
from lifetimes_core.explain.finding import Caveat
from lifetimes_core.explain.outlook import Lives, Outlook, Risk
from lifetimes_core.explain.voice import Voice
from lifetimes_core.export.choices import FitChoices
from lifetimes_core.fitting.attempt import try_fit
from lifetimes_core.fitting.averaging.average import Average
from lifetimes_core.formatting import counted
from lifetimes_core.inference.uncertainty import IntervalMethod, Uncertainty
from lifetimes_core.plots.fit_parts import TimeAxis, worded
from pages.widgets.data_input.chosen import ChosenData
from pages.widgets.shared.charts import show_chart
from pages.widgets.shared.frame import as_text
from pages.widgets.shared.remembered import is_remembered, remembered
from pages.widgets.shared.waiting import Result
from pages.widgets.shared.wording import wording_for
from pages.widgets.workers.priority import Priority


def single_fit(data: ChosenData, model: str, method: str = "mle") -> lc.Fit:
    """It is a failed fit if it cannot be made."""
    sample = data.sample
    return remembered(
        data,
        ("fit", model, method),
        "Fitting",
        lambda _: try_fit(sample, model_for(sample, model), method),
    )


def fit_key(fit: lc.Fit) -> Hashable:
    return fit.model.name, fit.method, *fit.fixed.items()


@dataclass(frozen=True)
class Analysis:
    data: ChosenData
    choices: FitChoices
    axis: TimeAxis

    @cached_property
    def voice(self) -> Voice:
        return wording_for(self.data.saved)

    def say(self, text: object) -> str:
        """In the chosen wording, and safe as Markdown."""
        return as_text(self.voice.say(str(text), self.data.unit))

    @property
    def is_averaged(self) -> bool:
        return self.choices.model is None and self.choices.method == "mle"

    @property
    def is_at_hand(self) -> bool:
        """Whether the answer will come without a wait."""
        return not self.is_averaged or is_remembered(self.data, ("average", self.choices.averaged))

    @cached_property
    def average(self) -> Average:
        sample, models = self.data.sample, self.choices.averaged
        found = remembered(
            self.data, ("average", models), "Fitting", lambda _: lc.average(sample, models or None)
        )
        return found.at_level(self.choices.confidence.two_sided)

    @cached_property
    def ranking(self) -> tuple[lc.Comparison, str | None]:
        """With the name of the recommended model."""
        sample, models, method = self.data.sample, self.choices.to_rank, self.choices.method

        def rank(progress: Progress) -> tuple[lc.Comparison, str | None]:
            comparison = lc.compare(sample, models, method, progress)
            best = comparison.recommended
            return comparison, best.model.name if best else None

        doing = f"Ranking {counted(len(models), 'model')}"
        return remembered(self.data, ("ranking", models, method), doing, rank, Priority.RANKING)

    @cached_property
    def formula(self) -> lc.Fit:
        """The chosen model's fit, or else the recommended one, which takes the ranking."""
        sample, choices = self.data.sample, self.choices
        if (model := choices.model) is None:
            comparison, best = self.ranking
            if best is None:
                raise lc.DataError(f"{comparison.reason} Choose one under “Answer by”.")
            return comparison.fits[best]
        key = "named", model, choices.method, *choices.fixed.items()
        fit = remembered(
            self.data,
            key,
            "Fitting",
            lambda _: lc.fit(sample, model, choices.method, choices.fixed),
        )
        if fit.status == "failed":
            raise lc.DataError(f"{fit.model.label} could not be fitted. {fit.message}")
        return fit

    def uncertainty(self, fit: lc.Fit, method: IntervalMethod | None) -> Uncertainty:
        level, seed = self.choices.confidence.two_sided, self.choices.seed
        return remembered(
            self.data,
            ("intervals", fit_key(fit), method, level, seed),
            "Finding intervals",
            lambda progress: fit.uncertainty(method, level, seed=seed, progress=progress),
        )

    @cached_property
    def source(self) -> Source:
        """What the answers and bands come from."""
        if self.is_averaged:
            return self.average
        return self.uncertainty(self.formula, self.choices.intervals)

    @cached_property
    def outlook(self) -> Outlook:
        """Its parts are for `of_answer` to compute."""
        choices, against = self.choices, None
        if not self.is_averaged:
            with suppress(lc.DataError):
                against = self.average
        settings = choices.bound, against, choices.bootstrap, choices.seed
        return Outlook(self.source, self.data.unit, *settings)

    @cached_property
    def lives_and_risk(self) -> tuple[Lives, Risk]:
        outlook = self.outlook
        return self.of_answer("lives", "Answering", lambda _: (outlook.lives, outlook.risk))

    @cached_property
    def trust(self) -> tuple[Adequacy, tuple[Caveat, ...]]:
        outlook, replicates = self.outlook, self.choices.bootstrap

        def judge(progress: Progress) -> tuple[Adequacy, tuple[Caveat, ...]]:
            watched = replace(outlook, progress=progress)
            return watched.adequacy, watched.caveats

        return self.of_answer(("trust", replicates), "Testing the fit", judge, Priority.RANKING)

    def of_answer(
        self,
        key: Hashable,
        doing: str,
        compute: Callable[[Progress], Result],
        priority: Priority = Priority.ANSWER,
    ) -> Result:
        """`remembered`, for a result that depends on the source and the confidence."""
        return remembered(self.data, (self.basis, key), doing, compute, priority)

    def chart(self, name: str, key: Hashable, draw: Callable[[], go.Figure]) -> bool:
        """Show a chart in the chosen wording, or why there is none. `key` is all it depends on."""
        voice, unit = self.voice, self.data.unit
        try:
            figure = remembered(
                self.data,
                ("chart", name, key, self.axis, voice.name),
                "Drawing",
                lambda _: worded(draw(), voice, unit),
            )
        except lc.DataError as error:
            st.info(self.say(error))
            return False
        show_chart(figure, name)
        return True

    @property
    def basis(self) -> Hashable:
        """Changes whenever the answers would."""
        choices = self.choices
        by = choices.averaged if self.is_averaged else (fit_key(self.formula), choices.intervals)
        return by, choices.confidence, choices.seed, self.data.unit
