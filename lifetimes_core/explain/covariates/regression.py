"""A fitted regression for readers: finished words and tables, small enough to keep."""

from dataclasses import dataclass

import pandas as pd

from lifetimes_core.arrays import Array
from lifetimes_core.explain.covariates.checks import (
    ProportionalityCheck,
    ResidualCheck,
    baselines_table,
    check_proportionality,
    check_residuals,
    some_of,
)
from lifetimes_core.explain.covariates.effects import Effect, Names, effects_of
from lifetimes_core.explain.covariates.phrases import interval_columns, short
from lifetimes_core.formatting import counted, format_level, format_number, format_pvalue, listed
from lifetimes_core.notes import worded
from lifetimes_core.regression.cox_prediction import CoxPredictor
from lifetimes_core.regression.design import NO_SINGLE_LIFE
from lifetimes_core.regression.parametric import ParametricRegression
from lifetimes_core.regression.prediction import ParametricPredictor
from lifetimes_core.regression.regress import Baselines
from lifetimes_core.regression.result import Regression
from lifetimes_core.regression.terms import quoted
from lifetimes_core.samples.sample import Sample
from lifetimes_core.terms import ENGINEERING, Terms


@dataclass(frozen=True, eq=False)
class RegressionSummary:
    title: str
    kind: str
    level: float
    description: str
    names: Names
    terms: Terms
    # Empty if the fit has an optimum. Otherwise there are no checks and no predictor.
    fault: str
    notes: tuple[str, ...]
    effects: list[Effect]
    table: pd.DataFrame
    caption: str
    shape_text: str
    shape_table: pd.DataFrame | None
    baselines: pd.DataFrame | None
    residuals: ResidualCheck | None
    proportionality: ProportionalityCheck | None
    predictor: ParametricPredictor | CoxPredictor | None
    # What the predictions rest on.
    basis: str
    # Enough of the rows for a chart, with their coded covariates, and the span of all their ages.
    shown: Sample
    shown_matrix: Array
    ages: tuple[float, float]
    cause: str | None = None

    @property
    def ratio_name(self) -> str:
        return _ratio_name(self.kind, self.cause)

    @property
    def cautions(self) -> list[str]:
        checks = self.proportionality, self.residuals
        return [check.text for check in checks if check and check.failed]


def regression_account(
    fit: Regression,
    ranking: Baselines | None = None,
    names: Names | None = None,
    terms: Terms = ENGINEERING,
) -> RegressionSummary:
    sample, sound, effects = fit.sample, fit.has_optimum, effects_of(fit, names or {}, terms)
    at, first = some_of(len(sample.count)), 0.0 if sample.entry is None else sample.entry.min()
    shaped = fit if isinstance(fit, ParametricRegression) and len(fit.on_shape) else None
    averaged = None if shaped else ranking
    notes = [*fit.notes, *[fit.message] * (fit.status == "boundary")]
    # Survival against one cause alone is seen nowhere, but an accelerated test is run to learn it.
    predicts = fit.design.cause is None or bool(fit.design.coding.stresses)
    if sample.recurs:
        notes.append(NO_SINGLE_LIFE)
    elif fit.design.cause is not None:
        what = "Predictions are" if predicts else f"No {terms.lifetime} is predicted: it would be"
        notes.append(f"{what} as if there were no other {terms.mode}.")
    if first:
        notes.append(
            f"No {terms.unit} was watched before {terms.age} {format_number(first)}, so "
            "predictions describe those that reach it."
        )
    return RegressionSummary(
        title=fit.title,
        kind=fit.kind,
        level=fit.level,
        description=_description(fit, ranking, terms),
        names=names or {},
        terms=terms,
        fault="" if sound else worded(fit.message, terms),
        notes=tuple(worded(note, terms) for note in notes),
        effects=effects,
        table=_table(fit, effects),
        caption=_caption(fit),
        shape_text=_shape_text(shaped) if shaped and sound else "",
        shape_table=_coefficients(shaped.shape_coefficients) if shaped else None,
        baselines=baselines_table(ranking) if ranking else None,
        residuals=check_residuals(fit) if sound else None,
        proportionality=check_proportionality(fit) if sound and not shaped else None,
        predictor=(averaged or fit).predictor if sound and predicts and not sample.recurs else None,
        basis=_basis(fit, averaged),
        shown=sample.subset(at),
        shown_matrix=fit.design.matrix[:, at],
        ages=(float(first), float(sample.time.max())),
        cause=fit.design.cause,
    )


def _ratio_name(kind: str, cause: str | None) -> str:
    name = "Time ratio" if kind == "aft" else "Hazard ratio"
    return name if cause is None else f"Cause-specific {name.lower()}"


def _description(fit: Regression, ranking: Baselines | None, t: Terms) -> str:
    chosen = f", chosen from {counted(len(ranking.fits), 'baseline')}" if ranking else ""
    units, failures = (format_number(n, 6) for n in (fit.sample.n, fit.sample.n_events))
    held = " Each effect holds the others equal." * (len(fit.design.coding.terms) > 1)
    return f"{fit.title}{chosen}, on {units} {t.units} with {failures} {t.failures}.{held}"


def _coefficients(table: pd.DataFrame) -> pd.DataFrame:
    headings = {"estimate": "Coefficient", "stderr": "Standard error", "p": "p-value"}
    return table[list(headings)].rename(columns=headings).rename_axis("Term").reset_index()


def _table(fit: Regression, effects: list[Effect]) -> pd.DataFrame:
    name = _ratio_name(fit.kind, fit.design.cause)
    ratios = [{"Step": e.label, **interval_columns(name, e.ratio, fit.level)} for e in effects]
    return pd.concat([_coefficients(fit.coefficients), pd.DataFrame(ratios)], axis=1)


def _caption(fit: Regression) -> str:
    scale, test = "log time" if fit.kind == "aft" else "the log hazard", fit.overall_test()
    parts = [
        f"Coefficients act on {scale}, and ratios have {format_level(fit.level)} Wald intervals."
    ]
    if fit.sample.needs_robust_errors:
        parts.append("Standard errors are robust (sandwich) ones.")
    if fit.kind == "aft" and any(term.scale.unit for term in fit.design.coding.stresses):
        parts.append("An Arrhenius coefficient is the activation energy, in electronvolts.")
    if fit.has_optimum:
        parts.append(
            f"All covariates together: {fit.test_name} χ² = {short(test.statistic)} on {test.df} "
            f"df, {format_pvalue(test.p)}. Log-likelihood {format_number(fit.loglik, 7)}."
        )
    if isinstance(fit, ParametricRegression) and fit.status != "failed":
        params = fit.baseline.params
        values = listed(f"{p.symbol} {format_number(params[p.name])}" for p in fit.model.parameters)
        parts.append(f"At average covariates the baseline has {values}.")
    return " ".join(parts)


def _shape_text(fit: ParametricRegression) -> str:
    owners, test, shape = fit.design.coding.owners, fit.shape_test(), fit.wald_predictor.shape
    assert shape is not None
    columns = quoted(owners[place] for place in fit.on_shape)
    what = f"the {fit.model.label} {shape.symbol}"
    how = f"{fit.test_name.replace('-', ' ')}, {format_pvalue(test.p)}"
    if test.p < 1 - fit.level:
        verdict = f"Letting {what} change with {columns} is needed ({how})."
    else:
        verdict = f"Letting {what} change with {columns} is not needed ({how}): one value will do."
    return f"{verdict} While it changes, a ratio holds at one point of the curve only."


def _basis(fit: Regression, averaged: Baselines | None) -> str:
    if averaged and len(averaged.weights) > 1:
        return (
            f"Averaged over {len(averaged.weights)} baselines, each as far as the data support it."
        )
    return f"These assume that the model is right: {fit.title}."
