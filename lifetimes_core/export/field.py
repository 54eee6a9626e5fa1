"""An engineer's questions about a sample, each worked out and told with its charts."""

from collections.abc import Mapping
from contextlib import suppress

from lifetimes_core.errors import DataError
from lifetimes_core.explain.confidence import Bound, Confidence
from lifetimes_core.explain.field import forecast, no_failures
from lifetimes_core.explain.field.modes import modes_account
from lifetimes_core.explain.field.questions import FieldQuestions
from lifetimes_core.export.told import Told, told_or_reason
from lifetimes_core.fitting.forecast import failures_within
from lifetimes_core.fitting.modes import fit_modes
from lifetimes_core.fitting.replacement import replacement_age
from lifetimes_core.inference.estimate import Estimate
from lifetimes_core.plots import modes as mode_plots
from lifetimes_core.plots import planning
from lifetimes_core.plots.fit_parts import TimeAxis
from lifetimes_core.samples.sample import Sample

Fits = Mapping[str, Estimate]
Weights = Mapping[str, float]


def has_modes(sample: Sample) -> bool:
    return len(sample.modes) > 1


def has_running(sample: Sample) -> bool:
    return bool(sample.is_right_censored.any())


def field_sections(
    sample: Sample,
    fits: Fits,
    weights: Weights,
    asked: FieldQuestions,
    axis: TimeAxis,
    level: float = 0.95,
    bound: Bound | None = None,
) -> dict[str, Told]:
    """Whatever was `asked` or the data call for, by its key in JSON."""
    told: dict[str, Told] = {}
    confidence = asked.confidence or level
    if not sample.n_events:
        told["no_failures"] = tell_no_failures(sample, asked.shape, axis, confidence)
    if has_modes(sample):
        told["modes"] = told_or_reason(
            "Failure modes", lambda: tell_modes(sample, asked.mode_model, axis, level, bound)
        )
    if fits and (has_running(sample) or asked.horizon is not None):
        told["forecast"] = told_or_reason(
            "Forecast",
            lambda: tell_forecast(sample, fits, weights, asked.horizon, axis, level, bound),
        )
    if fits and asked.planned_cost is not None and asked.failure_cost is not None:
        prices = asked.planned_cost, asked.failure_cost
        told["replacement"] = told_or_reason(
            "Replacement age", lambda: tell_replacement(sample, fits, weights, prices, axis, level)
        )
    if asked.life is not None:
        plan = no_failures.demonstration_account(asked.life, asked, axis.unit, confidence)
        told["demonstration"] = Told(plan)
    return told


def tell_modes(
    sample: Sample, model: str, axis: TimeAxis, level: float, bound: Bound | None = None
) -> Told:
    modes = fit_modes(sample, model, level)
    figures = {"hazard_by_mode": mode_plots.stacked_hazards_figure(modes, axis)}
    # The account says why there is none.
    with suppress(DataError):
        figures["incidence_by_mode"] = mode_plots.incidence_figure(modes, axis)
    figures["system_survival"] = mode_plots.system_figure(modes, axis)
    return Told(modes_account(modes, axis.unit, bound), figures)


def tell_forecast(
    sample: Sample,
    fits: Fits,
    weights: Weights,
    horizon: float | None,
    axis: TimeAxis,
    level: float,
    bound: Bound | None = None,
) -> Told:
    """A lower `bound` on lives is an upper one on the failures."""
    if not has_running(sample):
        raise DataError("No unit is still running, so there are no failures to forecast.")
    horizon = forecast.checked_horizon(horizon, sample.time)
    horizons = forecast.horizons_around(horizon)
    confidence, basis = Confidence(level, bound).mirrored, forecast.basis_of(fits)
    curve = failures_within(fits, weights, horizons, confidence.two_sided)
    account = forecast.forecast_account(sample, horizon, curve, basis, axis.unit, confidence)
    figure = planning.counts_ahead_figure(horizons, curve, "Failures", axis.unit, confidence)
    return Told(account, {"failures_ahead": figure})


def tell_replacement(
    sample: Sample,
    fits: Fits,
    weights: Weights,
    prices: tuple[float, float],
    axis: TimeAxis,
    level: float,
) -> Told:
    plan, basis = replacement_age(fits, weights, *prices, level), forecast.basis_of(fits)
    account = forecast.replacement_account(plan, sample, prices, basis, axis.unit)
    return Told(account, {"replacement_cost": planning.replacement_figure(plan, sample, axis)})


def tell_no_failures(sample: Sample, shape: float, axis: TimeAxis, level: float) -> Told:
    account = no_failures.no_failures_account(sample, shape, axis.unit, level)
    figure = planning.bound_by_shape_figure(sample, shape, axis.unit, level)
    return Told(account, {"bound_by_shape": figure})
