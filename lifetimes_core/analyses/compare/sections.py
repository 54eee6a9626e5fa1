"""All of a result's sections, with the values of its JSON."""

from collections.abc import Iterator
from typing import Any

from lifetimes_core.analyses.compare import regression_sections as parts
from lifetimes_core.analyses.compare.group_sections import group_fits_section, groups_section
from lifetimes_core.analyses.compare.result import CompareResult
from lifetimes_core.analyses.registry import Medium
from lifetimes_core.document.blocks import Caution, Section
from lifetimes_core.errors import DataError
from lifetimes_core.plots.fit_parts import TimeAxis
from lifetimes_core.regression.parametric import ParametricRegression


def sections(result: CompareResult, medium: Medium) -> list[Section]:
    """In a report, a part that the data refuse gives its reason, and leaves the other standing."""
    options, data = result.options, result.data
    axis = TimeAxis(data.unit, data.quantity, terms=data.terms)
    found = [Section("Choices set aside", [*map(Caution, result.set_aside)])]
    values: dict[str, Any] = {
        "level": options.level,
        "cause": options.cause or None,
        "groups": None,
        "regression": None,
    }
    for key, chosen, needed, make in (
        ("groups", options.groups.column, result.needs_groups, _groups),
        ("regression", options.regression.covariates, True, _regression),
    ):
        try:
            for section in make(result, axis) if chosen else ():
                own = section.values() if callable(section.values) else section.values
                values[key] = {**(values[key] or {}), **own}
                found.append(Section(section.heading, section.blocks))
        except DataError as error:
            if needed and medium != "report":
                raise
            found.append(Section(key.capitalize(), [Caution(str(error))] * needed))
    return [*found, Section("", [], values)]


def _groups(result: CompareResult, axis: TimeAxis) -> Iterator[Section]:
    given = result.groups, result.options, axis
    yield groups_section(*given)
    if result.options.groups.model:
        yield group_fits_section(*given, result.progress)


def _regression(result: CompareResult, axis: TimeAxis) -> Iterator[Section]:
    summary = result.summary
    yield Section("", [], _fit_values(result))
    yield parts.effects_section(summary)
    yield parts.coefficients_section(summary)
    if summary.predictor:
        yield parts.predictions_section(summary, result.options.regression.at or {}, axis)
    yield parts.checks_section(summary, axis)
    yield parts.baselines_section(summary)


def _fit_values(result: CompareResult) -> dict[str, Any]:
    (fit, ranking), check = result.regression, result.summary.proportionality
    found = {
        **{"model": "cox", "n": fit.sample.n, "n_events": fit.sample.n_events},
        **{n: getattr(fit, n) for n in ("kind", "status", "message", "loglik", "aic", "notes")},
        "coefficients": fit.coefficients.to_dict("index"),
        "overall_test": fit.overall_test()._asdict(),
        "warnings": result.summary.cautions,
    }
    if isinstance(fit, ParametricRegression):
        found |= {"model": fit.model.name, "baseline": fit.baseline.params}
        if len(fit.on_shape):
            found["shape_coefficients"] = fit.shape_coefficients.to_dict("index")
            found["shape_test"] = fit.shape_test()._asdict()
    if ranking:
        found["baselines"] = ranking.table.reset_index().to_dict("records")
    if check and check.table is not None:
        tests = fit.proportional_hazards_test()
        found["proportional_hazards_test"] = tests.reset_index().to_dict("records")
    return found
