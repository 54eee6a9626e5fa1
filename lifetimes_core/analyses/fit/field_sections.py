"""The field questions that the data call for, among them the forecast and the replacement age."""

from collections.abc import Iterator, Mapping
from functools import partial

import numpy as np

from lifetimes_core.analyses.counts_ahead import counts_ahead, usual_horizon
from lifetimes_core.analyses.data import Data
from lifetimes_core.analyses.fit.failure_modes import modes_section
from lifetimes_core.analyses.fit.field_options import FieldOptions
from lifetimes_core.analyses.fit.no_failures import demonstration_section, no_failures_section
from lifetimes_core.document.blocks import (
    Aside,
    Chart,
    Lead,
    Section,
    answer_section,
    section_or_reason,
)
from lifetimes_core.errors import DataError
from lifetimes_core.explain.confidence import Bound, Confidence
from lifetimes_core.explain.wording import fit_label
from lifetimes_core.fitting.forecast import failures_within
from lifetimes_core.fitting.replacement import LEAST_SAVING, Replacement, replacement_age
from lifetimes_core.formatting import (
    counted,
    format_interval,
    format_level,
    format_number,
    format_percent,
    format_time,
)
from lifetimes_core.inference.estimate import Estimate
from lifetimes_core.plots.fit_parts import TimeAxis
from lifetimes_core.plots.planning import replacement_figure
from lifetimes_core.samples.sample import Sample

Fits = Mapping[str, Estimate]
Weights = Mapping[str, float]


def has_modes(sample: Sample) -> bool:
    return len(sample.modes) > 1


def has_running(sample: Sample) -> bool:
    return bool(sample.is_right_censored.any())


def field_sections(
    data: Data,
    fits: Fits,
    weights: Weights,
    asked: FieldOptions,
    axis: TimeAxis,
    level: float = 0.95,
    bound: Bound | None = None,
) -> Iterator[Section]:
    """`fits` and `weights` are an average's, those of one model, or empty without failures."""
    sample, confidence = data.sample, Confidence(level, bound)
    if not sample.n_events:
        yield no_failures_section(data, asked.shape, asked.confidence or level)
    if has_modes(sample):
        modes = partial(modes_section, data, asked.mode_model, axis, confidence)
        yield section_or_reason("modes", data.terms.modes.capitalize(), modes)
    if fits and (has_running(sample) or asked.horizon is not None):
        forecast = partial(forecast_section, data, fits, weights, asked.horizon, confidence)
        yield section_or_reason("forecast", "Forecast", forecast)
    if fits and asked.planned_cost is not None and asked.failure_cost is not None:
        costs = asked.planned_cost, asked.failure_cost
        replacement = partial(replacement_section, data, fits, weights, costs, axis, level)
        yield section_or_reason("replacement", "Replacement age", replacement)
    if asked.life is not None:
        yield demonstration_section(
            asked.life, asked, data.unit, asked.confidence or level, data.terms
        )


def forecast_section(
    data: Data, fits: Fits, weights: Weights, horizon: float | None, confidence: Confidence
) -> Section:
    """A lower bound on lives is an upper one on the failures."""
    sample, t = data.sample, data.terms
    if not has_running(sample):
        raise DataError(f"No {t.unit} is {t.running}, so there are no {t.failures} to forecast.")
    horizon, running = horizon or usual_horizon(sample.time), sample.n - sample.n_events
    within = partial(failures_within, fits, weights)
    ahead = counts_ahead(within, horizon, data.unit, confidence.mirrored)
    headline = (
        f"In the next {format_time(horizon, data.unit)}, expect about "
        f"{format_number(ahead.expected.estimate, 2)} of the {counted(running, t.unit)} "
        f"{t.either('still running', 'still at risk')} to {t.fail} ({ahead.interval})."
    )
    assumed = t.either(
        "Every unit that has not failed is taken to be still in service, and to run for all that "
        "time; new units and replacements are not counted.",
        "Every censored patient is taken to be followed for all that time, even one who has left "
        "the study; new patients are not counted.",
    )
    footnote = (
        f"By {_basis(fits)}. The interval allows for chance and for the uncertainty of the fit. "
        f"{assumed}"
    )
    warnings = ahead.warnings(sample.time.max(), t.age, t.either("mode of failure", "cause"))
    evidence = *ahead.evidence(t.failures), Aside(footnote)
    lead, values = Lead(headline, warnings=warnings), {"running": running, **ahead.values}
    return answer_section("forecast", "Forecast", lead, *evidence, values=values)


def replacement_section(
    data: Data,
    fits: Fits,
    weights: Weights,
    costs: tuple[float, float],
    axis: TimeAxis,
    level: float,
) -> Section:
    """`costs` are those of a planned replacement and of a failure."""
    plan = replacement_age(fits, weights, *costs, level)
    footnote = (
        f"By {_basis(fits)}, with a cost of {format_number(costs[0])} for a planned replacement "
        f"and {format_number(costs[1])} for a failure. Each replacement is taken to be as good as "
        "new."
    )
    values = {
        **{"planned_cost": costs[0], "failure_cost": costs[1]},
        **{"age": plan.age._asdict(), "saving": plan.saving._asdict()},
        **{name: getattr(plan, name) for name in ("cost", "cost_at_failure", "hazard_rises")},
    }
    lead = (_never_replace if np.isinf(plan.age.estimate) else _replace_at)(plan, data, costs)
    chart = Chart("replacement_cost", partial(replacement_figure, plan, data.sample, axis))
    evidence = chart, Aside(footnote)
    return answer_section("replacement", "Replacement age", lead, *evidence, values=values)


def _replace_at(plan: Replacement, data: Data, _: tuple[float, float]) -> Lead:
    age, oldest = format_time(plan.age.estimate, data.unit), data.sample.time.max()
    saving, least, most = (format_percent(share, 2) for share in plan.saving)
    text = (
        f"With {format_level(plan.level)} confidence, the best age is "
        f"{format_interval(*plan.age[1:])}"
    )
    headline = (
        f"Replacing at {age} may save about {saving}, but these data do not show that it pays."
    )
    if plan.saving.lower > 0:
        headline = f"Replace each unit at {age}, and save about {saving}."
        text += f", and the saving {least} to {most}"
    detail = (
        f"The cost for each unit of time in service is then {format_number(plan.cost, 3)}, "
        f"against {format_number(plan.cost_at_failure, 3)} if units run until they fail."
    )
    beyond = (
        f"That age is past the oldest unit, at {format_time(oldest, data.unit)}, so it rests on "
        "the model alone."
    )
    return Lead(headline, f"{text}.", detail, [beyond] * bool(oldest < plan.age.estimate))


def _never_replace(plan: Replacement, data: Data, costs: tuple[float, float]) -> Lead:
    why = (
        "The hazard does not rise enough to give a reason to replace early: at these costs, no "
        f"age saves even {format_percent(LEAST_SAVING)}."
    )
    if costs[1] <= costs[0]:
        why = "A failure costs no more than a planned replacement, so nothing can be saved."
    elif not plan.hazard_rises:
        why = "The hazard does not rise with age, so it gives no reason to replace early."
    doubt = (
        "The data do not rule out that replacing pays, at an age of "
        f"{format_time(plan.age.lower, data.unit)} or more."
    )
    return Lead(f"Run each unit until it fails. {why}", doubt * bool(np.isfinite(plan.age.lower)))


def _basis(fits: Fits) -> str:
    if len(fits) > 1:
        return f"the average of {len(fits)} models"
    return f"the {fit_label(next(iter(fits.values())))} model, taken to be right"
