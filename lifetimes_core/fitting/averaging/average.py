"""The average of a panel of models, and the answers that it gives."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Literal, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from lifetimes_core.arrays import Array, Seed, Values
from lifetimes_core.caching import cached_property
from lifetimes_core.distributions.distribution import Distribution
from lifetimes_core.distributions.model import Model
from lifetimes_core.errors import DataError
from lifetimes_core.fitting.attempt import distinct_models, try_fit
from lifetimes_core.fitting.averaging import shape_support
from lifetimes_core.fitting.averaging.hazard_course import (
    Change,
    HazardCourse,
    ages_to_compare,
    trace_course,
)
from lifetimes_core.fitting.averaging.panel import akaike_weights, candidates_for, supports_a_shape
from lifetimes_core.fitting.fit import Fit
from lifetimes_core.fitting.forecast import failures_within
from lifetimes_core.formatting import format_number, listed
from lifetimes_core.inference.contours import SIGNED_ROOTS, Contours, trace_contours
from lifetimes_core.inference.questions import LEVEL, Interval, Questions
from lifetimes_core.inference.rounding import coarse_grid, readings_of
from lifetimes_core.inference.tail_areas import averaged_quantiles
from lifetimes_core.inference.time_lived import log_time_lived, panels_around
from lifetimes_core.inference.uncertainty import Uncertainty
from lifetimes_core.inference.wald import Quantity
from lifetimes_core.notes import Note
from lifetimes_core.samples.evidence import too_little_known
from lifetimes_core.samples.sample import Sample, SampleLike, as_sample
from lifetimes_core.samples.sandwich import mean_weight

# A member this light cannot move an answer, so its likelihood is not explored.
_NEGLIGIBLE = 3e-4
_WORTH_FOLLOWING_RIDGES = 0.05
_CLEAR_PLATEAU = 0.95
# With this share still alive where the data end, a plateau could lie beyond them.
_MANY_LEFT = 0.15
# A model that is only near the truth errs more in a slope than in a level, and the flexible members
# lead just where none is right. So a hazard's band is wider by this for each parameter past one.
_FOR_A_HAZARD = 0.08


@dataclass(frozen=True, eq=False)
class Member:
    fit: Fit
    weight: float
    contours: Contours
    stretch: float = 1.0

    @property
    def widening(self) -> float:
        """With few failures the deviance runs larger than chi-squared, by about this squared.

        Below ten it follows Student's t. Above, the spread between members does part of the work.
        """
        failures = max(self.fit.sample.n_events / mean_weight(self.fit.sample), 2.5)
        return self.stretch * math.sqrt(1 + self.fit.n_params * (0.25 / failures + 4 / failures**2))


class Plateau(NamedTuple):
    """Whether survival levels off above zero. "too short" means that follow-up cannot tell."""

    verdict: Literal["shown", "too short", "none"]
    # Of the units that never fail.
    share: Interval


@dataclass(frozen=True, eq=False, repr=False)
class Average(Questions):
    """Lives, curves and the hazard's shape, with intervals that allow for the choice of model."""

    sample: Sample
    level: float
    # Those that have a say, the heaviest first. On a coarse grid a model has one for each
    # direction in which the times may have been rounded.
    members: tuple[Member, ...]
    # By model name, the heaviest first, with those that have no weight.
    fits: dict[str, Fit]
    # Whether the caller chose the models.
    is_chosen: bool = False

    @property
    def weights(self) -> dict[str, float]:
        """By model name, the heaviest first. They sum to 1."""
        weights = dict.fromkeys(self.fits, 0.0)
        for member in self.members:
            weights[member.fit.model.name] += member.weight
        return dict(sorted(weights.items(), key=lambda item: -item[1]))

    @property
    def best(self) -> Fit:
        """The fit with the most weight."""
        return self.fits[next(iter(self.weights))]

    def at_level(self, level: float) -> "Average":
        """The same average with intervals of another confidence, at no cost."""
        return replace(self, level=LEVEL.checked(level))

    def interval(self, quantity: Quantity, costly: bool = False) -> Interval:
        if self._alone:
            return self._alone.interval(quantity, costly)
        tail = (1 - self.level) / 2
        return Interval(*self._quantiles(quantity, np.array([0.5, tail, 1 - tail]), costly))

    def _quantiles(self, quantity: Quantity, areas: Array, costly: bool = False) -> Array:
        profiles = np.array([m.contours.profile(quantity, costly) for m in self.members])
        scores = np.array([SIGNED_ROOTS / m.widening for m in self.members])
        weights = np.array([m.weight for m in self.members])
        return averaged_quantiles(profiles, scores, weights, areas)

    def hazard(self, time: ArrayLike) -> Interval:
        if self.is_chosen or self._alone:
            return super().hazard(time)
        wider = (replace(m, stretch=1 + _FOR_A_HAZARD * (m.fit.n_params - 1)) for m in self.members)
        return Questions.hazard(replace(self, members=tuple(wider)), time)

    def density(self, time: ArrayLike) -> Values:
        """The estimated hazard times the estimated survival."""
        hazard, survival = self.hazard(time).estimate, self.survival(time).estimate
        return np.where(survival > 0, hazard, 0) * survival

    def failures_within(self, horizon: ArrayLike, seed: Seed = 0) -> Interval:
        """How many of the units still running will fail within `horizon`, with a prediction
        interval that allows for chance, for the parameters and for the choice of model."""
        weights = {name: weight for name, weight in self.weights.items() if weight}
        fits = {name: self.fits[name] for name in weights}
        return failures_within(fits, weights, horizon, self.level, seed)

    @cached_property
    def hazard_course(self) -> HazardCourse:
        """The `hazard_changes`, with the ages compared and the change that the data still allow."""
        course = trace_course(self._ages, self._quantiles, self.level)
        # In a large sample a slight change can pass its test while no change is still likelier.
        return course._replace(changes=()) if next(iter(self.shapes)) == "constant" else course

    @property
    def hazard_changes(self) -> pd.DataFrame:
        """A row for each rise or fall that the data establish, in order of age.

        `ratio` is the hazard at `end` over that at `start`. It and its interval, `lower` to
        `upper`, allow for the search among ages. The hazard need not move one way all along.
        """
        return pd.DataFrame(self.hazard_course.changes, columns=Change._fields, dtype=float)

    @cached_property
    def constant_fit(self) -> Fit:
        """The exponential, to set the hazard against."""
        return try_fit(self.members[0].fit.sample, "exponential")

    @cached_property
    def shapes(self) -> dict[str, float]:
        """The support for each shape of the hazard over the ages observed. It sums to 1."""
        spans = shape_support.ages_observed(self.best.sample)
        if not spans or len(self._ages) < 2:
            return shape_support.pooled([(1.0, dict.fromkeys(shape_support.SHAPES, 1.0))])
        parts = [
            (
                m.weight / len(spans),
                shape_support.support_among(*m.contours.spread(m.widening), ages),
            )
            for m in self.members
            for ages in spans
        ]
        return shape_support.pooled([*parts, (self._odds_of_constant, {"constant": 1.0})])

    @property
    def shape(self) -> str | None:
        """Such as "bathtub", or None where the data cannot tell."""
        return shape_support.clear_shape(self.shapes, self.sample.n_events)

    @property
    def possible_shapes(self) -> list[str]:
        """Those that the data do not rule out, the best supported first."""
        return shape_support.possible_shapes(self.shapes, self.sample.n_events)

    @cached_property
    def plateau(self) -> Plateau:
        share = self.survival(np.finfo(float).max)
        if self._weight_on_plateaus >= _CLEAR_PLATEAU:
            return Plateau("shown", share)
        last = self.sample.lower.max()
        open_ended = (self.sample.is_right_censored & (self.sample.lower == last)).any()
        doubt = share.upper > 0.001 or (open_ended and self.survival(last).upper > _MANY_LEFT)
        return Plateau("too short" if doubt else "none", share)

    @property
    def notes(self) -> tuple[str, ...]:
        """What was assumed or changed in the data, and what to know about the members."""
        notes = list(self.sample.notes)
        if not self.is_chosen and (step := coarse_grid(self.sample)):
            notes.append(
                Note(
                    f"The times look rounded to steps of {format_number(step)}, which is coarse "
                    "for these data. The answer allows for each direction of rounding that is "
                    "possible. Say which it was, and it will be sharper.",
                    "rounded",
                    "warning",
                )
            )
        if not self.is_chosen and not supports_a_shape(self.sample):
            notes.append(
                Note(
                    lambda t: (
                        f"No {t.unit} outlived the first {t.failure}, so the data cannot tell a "
                        "shape. The answer assumes a constant hazard, and its intervals do not "
                        "allow for any other."
                    ),
                    "constant_hazard_assumed",
                    "warning",
                )
            )
        if self.best.status == "limit":
            notes.append(
                Note(
                    f"{self.best.model.label} has the most weight, though it has no finite "
                    "optimum. Its curves count in full, but its parameters mean little.",
                    "irregular_optimum",
                    "warning",
                )
            )
        unfitted = [f for f in self.fits.values() if f.status == "failed"]
        if unfitted and self.is_chosen:
            names = listed([f.model.label for f in unfitted])
            notes.append(
                Note(
                    f"Left out, for want of a fit: {names}. {unfitted[0].message}",
                    "models_left_out",
                    "warning",
                )
            )
        return tuple(notes)

    @property
    def table(self) -> pd.DataFrame:
        """One row per model, the heaviest first."""
        columns = ("status", "n_params", "loglik", "aic")
        rows = {
            name: {"title": fit.model.label, "weight": weight}
            | {column: getattr(fit, column) for column in columns}
            for (name, weight), fit in zip(self.weights.items(), self.fits.values(), strict=True)
        }
        return pd.DataFrame.from_dict(rows, orient="index").rename_axis("model")

    @cached_property
    def _alone(self) -> Uncertainty | None:
        """One model named alone gives its own answers."""
        return self.best.uncertainty(level=self.level) if len(self.fits) == 1 else None

    def _log_time_lived(self, d: Distribution, until: Array) -> Array:
        if self._alone:
            return self._alone._log_time_lived(d, until)
        return log_time_lived(d, until.item(), self._panels)

    @cached_property
    def _ages(self) -> Array:
        ages = ages_to_compare(self.best.problem.data)
        can_tell = supports_a_shape(self.sample) and not too_little_known(self.sample)
        return ages if can_tell else ages[:0]

    @cached_property
    def _panels(self) -> Array:
        return panels_around(self.best.problem.data)

    @property
    def _weight_on_plateaus(self) -> float:
        return sum(m.weight for m in self.members if m.fit.distribution.sf(np.inf) > 0)

    @property
    def _odds_of_constant(self) -> float:
        """A constant hazard is one point among the members' shapes, so it is weighed apart, by
        BIC: unlike AIC, that can come to favour it clearly."""
        heaviest = self.members[0]
        if heaviest.fit.n_params == 1:
            return 0.0
        lead = (self.constant_fit.loglik - heaviest.fit.loglik) / heaviest.widening**2
        lead /= mean_weight(self.sample)
        # Only the step to a free shape is charged so. Further parameters cost what AIC asks.
        lead += math.log(max(self.sample.n_events, 8)) / 2 + heaviest.fit.n_params - 2
        return 0.0 if math.isnan(lead) else heaviest.weight * math.exp(min(lead, 50))

    def _summary(self) -> list[str]:
        shape = self.shape or f"not clear ({listed(self.possible_shapes)} remain possible)"
        lines = [self.sample.describe(), str(self.hazard_course), f"Shape of the hazard: {shape}"]
        return [*lines, *self._lives_in_words(), *self.notes]

    def _shown(self) -> pd.DataFrame:
        return self.table.drop(columns="title")

    def _number(self, value: float) -> str:
        return f"{value:.3f}"


def average(
    sample: SampleLike, models: Iterable[str | Model] | None = None, level: float = 0.95
) -> Average:
    """Model averaging with Akaike weights: answers that allow for not knowing the model.

    Args:
        sample: a Sample, a list of failure times, or SciPy's CensoredData.
        models: names or Models; by default a standard panel.
        level: the confidence of the intervals.

    >>> import lifetimes_core as lc
    >>> answer = lc.average(lc.load_dataset("bank_waiting").sample)
    >>> b10, lower, upper = answer.life(0.1)
    """
    sample, level = as_sample(sample), LEVEL.checked(level)
    chosen = None if models is None else distinct_models(sample, models)
    readings = [sample] if chosen else readings_of(sample).values()
    candidates = [each for reading in readings for each in candidates_for(reading, chosen)]
    if not any(math.isfinite(each.score) for each in candidates):
        raise DataError(f"No model could be fitted. {candidates[0].fit.message}")
    # Sampling weights inflate a log-likelihood, but not the price of a parameter.
    excess = 2 * (1 - 1 / mean_weight(sample))
    weights = akaike_weights([each.score + excess * each.fit.loglik for each in candidates])
    ranked = sorted(zip(weights, candidates, strict=True), key=lambda pair: -pair[0])
    total = sum(weight for weight in weights if weight >= _NEGLIGIBLE)
    members = tuple(
        Member(fit, weight / total, trace_contours(fit, weight >= _WORTH_FOLLOWING_RIDGES))
        for weight, (fit, _) in ranked
        if weight >= _NEGLIGIBLE
    )
    fits = {fit.model.name: fit for _, (fit, _) in reversed(ranked)}
    result = Average(sample, level, members, fits, chosen is not None)
    return replace(result, fits={name: fits[name] for name in result.weights})
