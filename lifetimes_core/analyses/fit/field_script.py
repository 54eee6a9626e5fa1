"""The lines of a script that answer the field questions."""

from collections.abc import Iterator

from lifetimes_core.analyses.counts_ahead import usual_horizon
from lifetimes_core.analyses.fit.field_sections import has_modes, has_running
from lifetimes_core.analyses.fit.no_failures import with_usual_test
from lifetimes_core.analyses.fit.result import FitResult
from lifetimes_core.analyses.python_code import literal


def field_code(result: FitResult, has_answer: bool) -> Iterator[str]:
    sample, options = result.data.sample, result.options
    asked = with_usual_test(options.field, sample)
    level, two_sided = asked.confidence or options.level, options.confidence.two_sided
    if not sample.n_events:
        yield (
            f"bound = lc.zero_failure_bound(sample, {_values(asked.shape, level)})\n"
            'print("Lower bounds: B10", bound.ppf(0.1), "and scale", bound.params["scale"])'
        )
    if has_modes(sample):
        yield f"modes = lc.fit_modes(sample, {_values(asked.mode_model, two_sided)})\nprint(modes)"
    if has_answer and has_running(sample):
        given = _values(asked.horizon or usual_horizon(sample.time), two_sided)
        yield f'print("Failures ahead:", failures_within(*outlook.weighted_fits, {given}))'
    if has_answer and asked.planned_cost and asked.failure_cost:
        given = _values(asked.planned_cost, asked.failure_cost, options.level)
        yield (
            f"plan = replacement_age(*outlook.weighted_fits, {given})\n"
            'print("Replace at", plan.age, "to save", plan.saving, plan.cost, plan.cost_at_failure)'
        )
    assumed = asked.shape, asked.percent_failed / 100, level
    if asked.life and (asked.units or not asked.duration):
        given = _values(asked.life, asked.units or 10, *assumed)
        yield f'print("Length of test:", demonstration_time({given}))'
    if asked.life and asked.duration:
        given = _values(asked.life, asked.duration, *assumed)
        yield f'print("Units on test:", demonstration_units({given}))'


def _values(*values: object) -> str:
    return ", ".join(map(literal, values))
