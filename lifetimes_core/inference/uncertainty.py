"""Intervals for a fit's parameters, curves and lives."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np
import pandas as pd
from scipy import special

from lifetimes_core.arrays import Array, Progress, Seed, Values
from lifetimes_core.caching import cached_property
from lifetimes_core.distributions.distribution import Distribution
from lifetimes_core.distributions.parameters import Domain, Parameter
from lifetimes_core.engine.search import Estimates
from lifetimes_core.errors import DataError, unknown_name
from lifetimes_core.formatting import format_level
from lifetimes_core.inference.contours import SIGNED_ROOTS, trace_contours
from lifetimes_core.inference.estimate import Estimate
from lifetimes_core.inference.profile import Trace, trace_profiles
from lifetimes_core.inference.questions import LEVEL, Interval, Questions
from lifetimes_core.inference.resampling import bootstrap_estimates, check_replicates
from lifetimes_core.inference.time_lived import log_time_lived, panels_around
from lifetimes_core.inference.wald import Quantity, neighbours, robust_stretch, standard_error
from lifetimes_core.notes import Note

IntervalMethod = Literal["wald", "profile", "bootstrap"]
INTERVAL_METHODS: dict[IntervalMethod, str] = {
    "wald": "Wald",
    "profile": "Profile likelihood",
    "bootstrap": "Bootstrap",
}
# From here on, Wald intervals are as good as the profile's and much quicker.
_MANY_FAILURES = 500
_FEW_FAILURES = 30


def available_methods(fit: Estimate) -> list[IntervalMethod]:
    """The interval methods that hold for this fit, the most suitable first."""
    if fit.status == "failed":
        return []
    if not fit.n_params:
        return ["wald"]
    if fit.method != "mle":
        return ["bootstrap"]
    if fit.sample.needs_robust_errors:
        return ["wald" if fit.is_regular else "profile"]
    methods: list[IntervalMethod] = ["profile"]
    if fit.is_regular:
        methods.insert(0 if fit.sample.n_events >= _MANY_FAILURES else 1, "wald")
    return [*methods, "bootstrap"] if fit.sample.has_whole_counts else methods


def uncertainty_of(
    fit: Estimate,
    method: IntervalMethod | None = None,
    level: float = 0.95,
    replicates: int = 999,
    seed: Seed = 0,
    progress: Progress | None = None,
) -> "Uncertainty":
    if fit.status == "failed":
        raise DataError(f"A failed fit has no intervals. {fit.message}")
    available, level = available_methods(fit), LEVEL.checked(level)
    method = method or available[0]
    if method not in INTERVAL_METHODS:
        raise unknown_name("interval method", method, INTERVAL_METHODS)
    if method not in available:
        cause = fit.message if fit.method == "mle" else "They need a maximum-likelihood fit."
        if fit.sample.needs_robust_errors:
            cause = "The rows are weighted, or not independent."
        if method == "bootstrap":
            fit.sample.refuse_fractions("The bootstrap")
        raise DataError(
            f"{INTERVAL_METHODS[method]} intervals do not hold here. {cause} "
            f"Use {' or '.join(available)} intervals."
        )
    if method != "bootstrap":
        return Uncertainty(fit, method, level)
    check_replicates(replicates, fewest=int(np.ceil(2 / (1 - level) - 1.001)))
    return Uncertainty(fit, method, level, bootstrap_estimates(fit, replicates, seed, progress))


@dataclass(frozen=True, eq=False, repr=False)
class Uncertainty(Questions):
    """Intervals that assume that the model is right."""

    fit: Estimate
    method: IntervalMethod
    level: float
    replicates: Estimates | None = None

    def parameters(self) -> pd.DataFrame:
        """Estimate, lower and upper for each parameter that was estimated."""
        free = self.fit.problem.free
        rows = {p.name: self._parameter(p) for p in free}
        return pd.DataFrame(rows, index=Interval._fields).T.rename_axis("parameter")

    def profile(self, parameter: str) -> Trace:
        """The profile likelihood of one parameter, for plotting."""
        if self.method != "profile" or parameter in self.fit.fixed:
            raise DataError("A profile needs the profile method and a parameter that is free.")
        return self._parameter_profiles[self.fit.model.parameter(parameter).name]

    @property
    def notes(self) -> tuple[Note, ...]:
        if not self.fit.n_params:
            text = (
                "Nothing was estimated, so the intervals have no width. They assume this very law."
            )
            return (Note(text, "nothing_estimated", "warning"),)
        notes = []
        has_choice = not self.fit.sample.needs_robust_errors
        if self.fit.sample.n_events < _FEW_FAILURES and self.method == "wald" and has_choice:
            notes.append(
                Note(
                    lambda t: (
                        f"With so few {t.failures} Wald intervals are too narrow; prefer the "
                        "profile."
                    ),
                    "few_failures",
                    "warning",
                )
            )
        if self.fit.status != "converged":
            notes.append(
                Note(
                    "The fit is not at a regular optimum, so these intervals are rough.",
                    "irregular_optimum",
                    "warning",
                )
            )
        if self.replicates is not None:
            status = self.replicates.status
            for kind, outcome in (("failed", "failed and are left out"), ("limit", "ran off")):
                if number := int((status == kind).sum()):
                    notes.append(
                        Note(
                            f"{number:,} of {len(status):,} bootstrap refits {outcome}.",
                            "refits_failed",
                            "warning",
                        )
                    )
        return tuple(notes)

    @property
    def table(self) -> pd.DataFrame:
        return self.parameters()

    def _summary(self) -> list[str]:
        heading = f"{format_level(self.level)} intervals ({INTERVAL_METHODS[self.method]})"
        return [heading, *self.notes]

    @np.errstate(all="ignore")
    def _parameter(self, parameter: Parameter) -> Interval:
        name, domain = parameter.name, parameter.domain
        if self.method == "profile":
            ends = np.array(self._parameter_profiles[name][2:])
        else:
            ends = domain.from_real(np.ravel(self.interval(_on_scale(name, domain.to_real))[1:]))
        if name == self.fit.model.law.threshold:
            ends = np.minimum(ends, self.fit.problem.data.first_failure)
        return Interval(self.fit.params[name], *map(float, ends))

    @cached_property
    @np.errstate(all="ignore")
    def _parameter_profiles(self) -> dict[str, Trace]:
        free, first = self.fit.problem.free, self.fit.problem.data.first_failure[0]
        scales = [_profile_scale(p.domain, first**p.time_power) for p in free]

        def quantity(d: Distribution) -> Array:
            parts = (to(d.params[p.name]) for p, (to, _) in zip(free, scales, strict=True))
            return np.concatenate(np.broadcast_arrays(*parts), axis=-1)

        return {
            p.name: Trace(back(t.values), t.loss, float(back(t.lower)), float(back(t.upper)))
            for p, (_, back), t in zip(free, scales, self._traces(quantity), strict=True)
        }

    @cached_property
    def _estimated(self) -> Distribution:
        return Distribution(self.fit.model, {n: np.array([v]) for n, v in self.fit.params.items()})

    @cached_property
    def _nearby(self) -> Distribution:
        return neighbours(self.fit.problem, self.fit.params, self.fit.sample)

    @cached_property
    def _critical_value(self) -> float:
        fit, plain = self.fit, float(special.ndtri((1 + self.level) / 2))
        if self.method != "profile" or not fit.sample.needs_robust_errors:
            return plain
        point = fit.problem.locate(fit.params)[0]
        return plain * float(robust_stretch(fit.problem, point, fit.sample, False)[0, 0])

    def _traces(self, quantity: Quantity) -> list[Trace]:
        errors = standard_error(self._nearby, quantity)
        errors = np.where(self.fit.is_regular & np.isfinite(errors), errors, np.nan)
        return trace_profiles(
            self.fit.problem, self.fit.params, quantity, errors, self._critical_value
        )

    def interval(self, quantity: Quantity, costly: bool = False) -> Interval:
        estimate = quantity(self._estimated)
        if not self.fit.n_params:
            return Interval(*[np.atleast_1d(estimate)] * 3)
        if self.replicates is not None:
            kept = self.replicates.status != "failed"
            params = {name: values[kept, None] for name, values in self.replicates.params.items()}
            values = quantity(Distribution(self.fit.model, params))
            return Interval(estimate, *_bias_corrected(estimate, values, self._critical_value))
        if self.method == "profile":
            lower, upper = np.array([trace[2:] for trace in self._traces(quantity)]).T
        else:
            margin = self._critical_value * standard_error(self._nearby, quantity)
            lower, upper = estimate - margin, estimate + margin
        # Neither method can start from an infinite estimate, such as a mean that does not exist.
        if (endless := estimate == np.inf).any():
            lower = np.where(endless, self._least(quantity, costly), lower)
            upper = np.where(endless, np.inf, upper)
        return Interval(estimate, lower, upper)

    def _least(self, quantity: Quantity, costly: bool) -> Array:
        """The least value on the first contour outside the interval, so never too high."""
        contours, cured = trace_contours(self.fit), self.fit.model.law.cured
        # No contour lands exactly on a share of zero, which alone makes a mean finite.
        if cured and cured not in self.fit.fixed and costly and self._may_be_zero(cured):
            params = contours.params | {cured: 0 * contours.params[cured]}
            contours = replace(contours, params=params)
        knot = max(int(np.searchsorted(SIGNED_ROOTS, -self._critical_value, "right")) - 1, 0)
        return contours.profile(quantity, costly)[knot]

    def _may_be_zero(self, name: str) -> bool:
        return self._parameter_profiles[name].lower < 1e-4

    def _log_time_lived(self, d: Distribution, until: Array) -> Array:
        if d is self._estimated or not d.model.law.searches_for_quantiles:
            return super()._log_time_lived(d, until)
        return log_time_lived(d, until.item(), self._panels)

    @cached_property
    def _panels(self) -> Array:
        return panels_around(self.fit.problem.data)


def _on_scale(name: str, scale: Callable[[Values], Values]) -> Quantity:
    return lambda d: scale(d.params[name])


def _profile_scale(
    domain: Domain, unit: float
) -> tuple[Callable[[Values], Values], Callable[[Values], Values]]:
    """To and from a scale on which a closed bound can be reached."""
    if not domain.closed:
        return domain.to_real, domain.from_real

    def back(real: Values) -> Values:
        value = domain.lower + unit * np.sinh(real)
        for end in (domain.lower, domain.upper):
            value = np.where(np.abs(value - end) < 1e-6 * unit, end, value)
        return np.clip(value, domain.lower, domain.upper)

    return lambda value: np.arcsinh((value - domain.lower) / unit), back


def _bias_corrected(estimate: Array, values: Array, threshold: float) -> Array:
    """Efron's bias-corrected percentiles. Plain ones would double an estimator's own bias."""
    count = len(values)
    if not count:
        return np.full((2, len(estimate)), np.nan)
    below = ((values < estimate).sum(axis=0) + (values == estimate).sum(axis=0) / 2) / count
    bias = np.clip(special.ndtri(below), -1, 1)
    shares = special.ndtr(2 * bias + np.array([[-threshold], [threshold]]))
    ranks = np.clip(np.round(shares * (count + 1)).astype(int) - 1, 0, count - 1)
    return np.take_along_axis(np.sort(values, axis=0), ranks, axis=0)
