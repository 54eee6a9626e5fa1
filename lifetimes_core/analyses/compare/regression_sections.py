"""A regression: its effects in words, its predictions, its tables and its checks."""

from collections.abc import Mapping
from functools import cache, partial
from typing import Any

from lifetimes_core.document.blocks import (
    Aside,
    Block,
    Caution,
    Chart,
    Figure,
    Lead,
    Section,
    Table,
)
from lifetimes_core.explain.covariates.checks import Check
from lifetimes_core.explain.covariates.regression import RegressionSummary
from lifetimes_core.explain.covariates.unit import life_texts, unit_account
from lifetimes_core.plots.fit_parts import TimeAxis
from lifetimes_core.plots.regression import cox_snell_figure, forest_figure, schoenfeld_figure
from lifetimes_core.plots.unit_predictions import life_stress_figure, prediction_figures

_BASELINE_RULE = (
    "Effects come from the most familiar baseline within 2 of the lowest AIC. Predictions are "
    "averaged by the weights, so their intervals allow for the choice. The exponential has no "
    "weight, because it takes the hazard's shape as known."
)


def effects_section(summary: RegressionSummary) -> Section:
    blocks = [
        *map(Caution, [summary.fault, *summary.cautions]),
        *(f"{effect.label}: {effect.words}." for effect in summary.effects),
        summary.shape_text,
        *map(Aside, [summary.description, *summary.notes]),
        None if summary.fault else Chart("effects", lambda: forest_figure(summary), wide=True),
    ]
    return Section("What the covariates do", blocks)


def predictions_section(
    summary: RegressionSummary, at: Mapping[str, Any], axis: TimeAxis
) -> Section:
    unit, t = unit_account(summary, at, axis.unit), summary.terms
    heading = f"Predictions for {unit.description}"
    lives = {name.lower(): ends._asdict() for name, ends in unit.lives.items()}
    values: dict[str, object] = {
        "prediction": {"at": unit.values, **lives, "warnings": unit.cautions}
    }
    blocks: list[Block | None] = [
        Lead(unit.lead) if unit.lead else None,
        *map(Caution, unit.cautions),
    ]
    if summary.predictor and unit.acceleration is not None:
        for number, term in enumerate(summary.predictor.coding.stresses, 1):
            draw = partial(life_stress_figure, summary, unit, term, axis)
            blocks.append(Chart(f"life_against_stress_{number}", draw))
        blocks += [
            Table(unit.acceleration, f"Acceleration against {unit.description}", "acceleration"),
            Aside(f"The factor is the median {t.life} at the use condition over that in the test."),
        ]
        factors = unit.acceleration.set_axis(["test", "estimate", "lower", "upper"], axis=1)
        values["acceleration"] = factors.to_dict("records")
    titles = {"B10": f"10% have {t.failed} by ({t.life_name(0.1)})"}
    for name, ends in unit.lives.items():
        blocks.append(Figure(titles.get(name, name), *life_texts(ends, axis.unit, summary)))
    figures = cache(lambda: prediction_figures(summary, unit, axis))
    blocks += [
        Aside(summary.basis),
        Chart("predicted_survival", lambda: figures()["survival"], panel_of="predictions"),
        Chart("predicted_hazard", lambda: figures()["hazard"], panel_of="predictions")
        if "Mean" in unit.lives
        else None,
    ]
    table = Table(unit.table, heading, "predicted_lives", download_only=True)
    return Section(heading, [*blocks, table], values)


def coefficients_section(summary: RegressionSummary) -> Section:
    blocks: list[Block] = [
        Table(summary.table, summary.title, "coefficients"),
        Aside(summary.caption),
    ]
    if (shape := summary.shape_table) is not None:
        blocks.append(Table(shape, "On the logarithm of the shape", "shape_coefficients"))
    return Section("Coefficients", blocks)


def checks_section(summary: RegressionSummary, axis: TimeAxis, only: str | None = None) -> Section:
    """With `only`, that one coefficient is drawn over time."""
    fit, ratios = summary.residuals, summary.proportionality
    blocks = [_finding(fit), _finding(ratios)]
    if fit and fit.residuals:
        blocks.append(Chart("residuals", partial(cox_snell_figure, fit.residuals)))
    if ratios and ratios.residuals and ratios.table is not None:
        for index, name in enumerate(summary.table["Term"]):
            draw = partial(schoenfeld_figure, ratios.residuals, index, name, summary.level, axis)
            blocks += [Chart(f"effect_over_time_{index + 1}", draw)] * (only in (None, name))
        blocks.append(Table(ratios.table, "Tests of proportional hazards", "proportional_hazards"))
    return Section("Check of fit", blocks)


def _finding(check: Check | None) -> Block | None:
    return (Caution(check.text) if check.failed else check.text) if check else None


def baselines_section(summary: RegressionSummary) -> Section:
    if summary.baselines is None:
        return Section("Baselines", [])
    table = Table(summary.baselines, "The same covariates on each baseline", "baselines")
    return Section("Baselines", [table, Aside(_BASELINE_RULE)])
