"""Failure modes that compete: a fit to each, and the system that they make together."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import NamedTuple, cast

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from lifetimes_core.arrays import Array, Progress, Values
from lifetimes_core.caching import cached_property
from lifetimes_core.distributions.distribution import Distribution
from lifetimes_core.distributions.model import Model
from lifetimes_core.distributions.registry import get_model
from lifetimes_core.engine.observations import Observations
from lifetimes_core.engine.status import WITH_OPTIMUM
from lifetimes_core.errors import DataError, unknown_name
from lifetimes_core.fitting.attempt import try_fit
from lifetimes_core.fitting.fit import Fit
from lifetimes_core.fitting.forecast import LEVEL
from lifetimes_core.fitting.no_failures import SHARE
from lifetimes_core.formatting import counted, listed
from lifetimes_core.inference.parameter_draws import draw_distributions
from lifetimes_core.inference.questions import TIME, Answers, Interval
from lifetimes_core.inference.readable import ReadableFit
from lifetimes_core.inference.time_lived import log_time_lived, panels_around
from lifetimes_core.notes import Note
from lifetimes_core.samples.incidence import aalen_johansen
from lifetimes_core.samples.sample import NO_MODE, Sample

MOST_MODES = 50
FEW_FAILURES = 5
_DRAWS = 2_000
# Lives are sought within e to this power of the oldest age seen, to about nine digits.
_REACH, _HALVINGS = 60.0, 38


@dataclass(frozen=True, eq=False, repr=False)
class ModeFits(ReadableFit, Answers):
    """A unit fails by whichever mode comes first, so the system's hazard is the sum of theirs.

    A mode in `too_few` could not support `model`, and has a constant hazard in its place.
    """

    sample: Sample
    model: Model
    fits: dict[str, Fit]
    too_few: tuple[str, ...] = ()
    removed: tuple[str, ...] = ()
    level: float = 0.95
    # The system before any mode was removed, whose draws this one shares.
    whole: "ModeFits | None" = None

    @property
    def loglik(self) -> float:
        return sum(fit.loglik for fit in self.fits.values())

    @property
    def n_params(self) -> int:
        return sum(fit.n_params for fit in self.fits.values())

    def without(self, label: object) -> "ModeFits":
        """The system with this mode designed out. It assumes that the modes are independent."""
        if (name := str(label)) not in self.fits:
            raise unknown_name("failure mode", name, self.fits)
        if len(self.fits) == 1:
            raise DataError(f"Without “{name}” no failure mode is left, and nothing would fail.")
        fits = {other: fit for other, fit in self.fits.items() if other != name}
        return replace(self, fits=fits, removed=(*self.removed, name), whole=self.whole or self)

    def incidence(self, times: ArrayLike) -> dict[str, Values]:
        """The share of all units lost to each mode by these times, from the data alone."""
        if self.removed:
            raise DataError("The incidence is that of the data, in which no mode was removed.")
        times = TIME.checked(times)
        return {label: curve.at(times) for label, curve in aalen_johansen(self.sample).items()}

    def life(self, share: ArrayLike) -> Interval:
        """The time by which this share of systems has failed: 0.1 for B10."""
        shares = np.asarray(SHARE.checked(share))
        if len(self.fits) == 1:
            return next(iter(self.fits.values())).uncertainty(level=self.level).life(shares)
        return self._interval(lambda parts: self._life(parts, shares.ravel()), shares.shape)

    def mean(self) -> Interval:
        return self._time_lived(np.array(np.inf))

    def restricted_mean(self, time: ArrayLike) -> Interval:
        return self._time_lived(np.asarray(TIME.checked(time)))

    def _time_lived(self, times: Array) -> Interval:
        # Without some of its modes, the system's failures may lie far beyond the data's.
        fitted = [fit.distribution for fit in self.fits.values()]
        own = np.log(self._life(fitted, 1 / (1 + np.exp(np.arange(-12.0, 12, 2)))))
        panels = np.union1d(panels_around(Observations.of(self.sample)), own[np.isfinite(own)])

        def areas(parts: list[Distribution]) -> Array:
            system = cast(Distribution, _Series(parts))
            return np.exp(np.hstack([log_time_lived(system, t, panels) for t in times.ravel()]))

        return self._interval(areas, times.shape)

    def _cumulative_hazard(self, time: ArrayLike, age: ArrayLike) -> Interval:
        times, ages = np.broadcast_arrays(TIME.checked(time), TIME.checked(age))
        start, end = ages.ravel(), (ages + times).ravel()
        return self._interval(lambda ds: _logsf(ds, start) - _logsf(ds, end), times.shape)

    def hazard(self, time: ArrayLike) -> Interval:
        times = np.asarray(TIME.checked(time))
        return self._interval(lambda ds: sum(d.hazard(times.ravel()) for d in ds), times.shape)

    @property
    def table(self) -> pd.DataFrame:
        return pd.concat({label: fit.table for label, fit in self.fits.items()}, names=["mode"])

    @property
    def notes(self) -> tuple[str, ...]:
        """What limits the trust in these fits."""
        notes, few = [], []
        for label, fit in self.fits.items():
            if label in self.too_few:
                notes.append(
                    Note(
                        f"“{label}” has {counted(fit.sample.n_events, 'failure')}, too few to fit "
                        f"the {self.model.label} model. Its hazard is taken to be constant.",
                        "constant_hazard_assumed",
                        "warning",
                    )
                )
            elif fit.status not in WITH_OPTIMUM:
                notes.append(Note(f"“{label}”: {fit.message}", "irregular_optimum", "warning"))
            elif fit.sample.n_events < FEW_FAILURES:
                few.append(f"“{label}”")
        if few:
            notes.append(
                Note(
                    lambda t: (
                        f"With under {FEW_FAILURES} {t.failures}, the fit is rough for "
                        f"{listed(few)}."
                    ),
                    "few_failures",
                    "warning",
                )
            )
        if NO_MODE in self.fits:
            notes.append(
                Note(
                    lambda t: (
                        f"{t.failures.capitalize()} with no {t.either('mode', 'cause')} are "
                        f"fitted as one of their own, {NO_MODE}. If they belong to the others, "
                        "those are understated."
                    ),
                    "unknown_mode",
                    "warning",
                )
            )
        if self.sample.has_intervals:
            notes.append(
                Note(
                    lambda t: (
                        f"For the other {t.either('modes', 'causes')}, a {t.unit} that {t.failed} "
                        f"within an interval counts as {t.either('running', 'at risk')} to its "
                        f"middle. That is close unless many {t.fail} in one interval."
                    ),
                    "interval_midpoints",
                )
            )
        return tuple(notes)

    def _summary(self) -> list[str]:
        without = f", without {listed(self.removed)}" if self.removed else ""
        title = f"{self.model.title}, fitted to {counted(len(self.fits), 'failure mode')}{without}"
        return [title, self.sample.describe(), *self.notes]

    @cached_property
    def _drawn(self) -> dict[str, Distribution]:
        if self.whole:
            return self.whole._drawn
        rng = np.random.default_rng(0)
        return {label: draw_distributions(f, _DRAWS, rng) for label, f in self.fits.items()}

    @np.errstate(all="ignore")
    def _interval(
        self, quantity: Callable[[list[Distribution]], Values], shape: tuple[int, ...]
    ) -> Interval:
        estimate = quantity([fit.distribution for fit in self.fits.values()])
        drawn = quantity([self._drawn[label] for label in self.fits])
        tails = (1 + np.array([-1, 1]) * self.level) / 2
        lower, upper = np.nanquantile(drawn, tails, axis=0, method="nearest")
        ends = estimate, np.minimum(lower, estimate), np.maximum(upper, estimate)
        return Interval(*(values.reshape(shape)[()] for values in ends))

    def _life(self, parts: list[Distribution], shares: Array) -> Array:
        oldest, target = self.sample.time.max(), np.log1p(-shares)
        place, step = np.zeros_like(shares), _REACH / 2
        for _ in range(_HALVINGS):
            place = place + np.where(_logsf(parts, oldest * np.exp(place)) > target, step, -step)
            step /= 2
        return np.where(place > _REACH - 1e-6, np.inf, oldest * np.exp(place))


def _logsf(parts: list[Distribution], time: Array) -> Values:
    return sum(d.logsf(time) for d in parts)


class _Series(NamedTuple):
    """All that the area under a system's survival curve needs."""

    parts: list[Distribution]

    def sf(self, time: Array) -> Values:
        return np.exp(_logsf(self.parts, time))

    def tail_index(self) -> Values:
        return sum(d.tail_index() for d in self.parts)


def fit_modes(
    sample: Sample,
    model: str | Model = "weibull",
    level: float = 0.95,
    progress: Progress | None = None,
) -> ModeFits:
    """Competing risks: a fit to each failure mode, with the others' failures right-censored.

    Args:
        sample: a Sample with a `mode` for each failure.
        model: the one to fit to every mode, by name or as a Model.
        level: the confidence of the intervals.
        progress: called with the work done and the total.

    >>> times, causes = [31, 45, 52, 60, 74, 80], ["seal", "shaft", "seal", "shaft", "seal", "seal"]
    >>> modes = fit_modes(Sample(times, mode=causes))
    >>> list(modes.fits), list(modes.without("seal").fits)
    (['seal', 'shaft'], ['shaft'])
    """
    model, level = get_model(model), LEVEL.checked(level)
    labels = _checked_labels(sample)
    fits, too_few = {}, []
    for label in labels:
        own = sample.for_cause(label).replaced(notes=(), group=None)
        fit = try_fit(own, model)
        unsound = fit.status not in WITH_OPTIMUM and own.n_events < FEW_FAILURES
        if own.n_events < len(model.parameters) or unsound or fit.status == "failed":
            fit = try_fit(own, "exponential")
            if fit.status == "failed":
                raise DataError(f"The failure mode “{label}” cannot be fitted. {fit.message}")
            if fit.model is not model:
                too_few.append(label)
        fits[label] = fit
        if progress:
            progress(len(fits), len(labels))
    return ModeFits(sample, model, fits, tuple(too_few), level=level)


def _checked_labels(sample: Sample) -> list[str]:
    if not isinstance(sample, Sample) or sample.mode is None:
        raise DataError("These data name no failure modes. Give the cause of each failure as mode.")
    if sample.has_cutoff:
        raise DataError(
            "Failure modes cannot be fitted one by one where failures past a cutoff go unseen."
        )
    labels = list(sample.modes)
    if not labels:
        raise DataError("There are no failures, so no failure mode can be fitted.")
    if len(labels) > MOST_MODES:
        raise DataError(
            f"The data name {len(labels):,} failure modes, and at most {MOST_MODES} can be fitted. "
            "Give like causes one name."
        )
    return labels
