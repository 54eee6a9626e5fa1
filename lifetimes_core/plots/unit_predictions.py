"""What a regression predicts for one unit: survival, hazard, and life against stress."""

import numpy as np
import plotly.graph_objects as go

from lifetimes_core.arrays import Array
from lifetimes_core.explain.covariates.regression import RegressionSummary
from lifetimes_core.explain.covariates.unit import UnitPrediction, stress_values, usual_values
from lifetimes_core.formatting import format_level, format_number
from lifetimes_core.inference.questions import Interval
from lifetimes_core.plots.fit_parts import TimeAxis, add_band, add_line, log_ticks
from lifetimes_core.plots.style import (
    DATA_COLOUR,
    PALETTE,
    line_style,
    new_figure,
    plain_text,
    time_title,
    translucent,
)
from lifetimes_core.plots.thinning import thinned
from lifetimes_core.regression.cox_prediction import CoxPrediction
from lifetimes_core.regression.prediction import ParametricPredictor, Prediction
from lifetimes_core.regression.terms import Number

_USUAL = {"color": DATA_COLOUR, "width": 1.5, "dash": "dash"}


def prediction_figures(
    summary: RegressionSummary, unit: UnitPrediction, axis: TimeAxis
) -> dict[str, go.Figure]:
    """The "survival" and, but for Cox, the "hazard". A grey curve is for the usual values."""
    assert summary.predictor is not None
    usual = usual_values(summary.predictor.coding)
    units = [
        unit.prediction,
        *[summary.predictor.at(usual)] * (usual != unit.values and not unit.lead),
    ]
    age, times = summary.ages[0], _times(summary, unit)
    survival = new_figure("Predicted survival", axis.title, "Share surviving")
    _add_curves(survival, times, [each.survival(times - age, age) for each in units], summary.level)
    figures = {"survival": survival.update_yaxes(range=[0, 1.02], tickformat=".0%")}
    if rates := [each.hazard(times[1:]) for each in units if isinstance(each, Prediction)]:
        figures["hazard"] = hazard = new_figure(
            "Predicted hazard", axis.title, axis.per_unit("Hazard")
        )
        _add_curves(hazard, times[1:], rates, summary.level)
        # A hazard that starts at infinity must not flatten the rest.
        heights = np.nan_to_num([rate.estimate[len(times) // 8 :] for rate in rates], posinf=0)
        top = 1.5 * heights[0].max()
        hazard.update_yaxes(range=[0, max(top, min(1.1 * heights.max(), 2 * top))])
    for figure in figures.values():
        figure.update_xaxes(range=[age, times[-1]], hoverformat=".4~g")
    return figures


def _times(summary: RegressionSummary, unit: UnitPrediction) -> Array:
    (start, end), prediction = summary.ages, unit.prediction
    if isinstance(prediction, CoxPrediction):
        baseline = prediction.baseline
        steps = baseline.time[thinned(baseline.time, most=500)]
        before = np.maximum(steps - 1e-9 * (end - start), start)
        return np.sort([start, *before, *steps, baseline.last_seen])
    # A use condition may lie far beyond the test, and a harsh one be over in a moment.
    late = prediction.life_from(start, 0.95).estimate
    if np.isfinite(late) and (unit.lead or late - start < (end - start) / 10):
        end = late
    return start + (end - start) * np.linspace(0, 1, 121) ** 1.5


def _add_curves(figure: go.Figure, x: Array, curves: list[Interval], level: float) -> None:
    chosen, *usual = curves
    add_band(figure, x, chosen.lower, chosen.upper, f"{format_level(level)} band", PALETTE[0])
    add_line(figure, x, chosen.estimate, "As chosen", line_style(0))
    for curve in usual:
        add_line(figure, x, curve.estimate, "At the starting values", _USUAL)


def life_stress_figure(
    summary: RegressionSummary, unit: UnitPrediction, term: Number, axis: TimeAxis
) -> go.Figure:
    """On the scales that make the law a straight line, with any other covariate as chosen."""
    predictor, use = summary.predictor, float(unit.values[term.column])
    assert isinstance(predictor, ParametricPredictor)
    # Stress rises to the right, whichever way the law's own scale runs.
    sign = np.sign(term.scale.apply(term.high) - term.scale.apply(term.low))

    def across(stress: Array | float) -> Array:
        return sign * term.scale.apply(stress)

    x_title = plain_text(f"{term.column} ({term.scale.unit})" if term.scale.unit else term.column)
    what = summary.terms.life.capitalize()
    figure = new_figure(f"{what} against stress", x_title, time_title(axis.unit, what), 400)
    grid = np.linspace(min(use, term.low), max(use, term.high), 15)
    units = [predictor.at(unit.values | {term.column: stress}) for stress in grid]
    lives = np.array([each.life([0.5, 0.1]) for each in units]).transpose(2, 1, 0)
    for index, (name, (life, low, high)) in enumerate(zip(("Median", "B10"), lives, strict=True)):
        add_band(figure, across(grid), low, high, None, PALETTE[index])
        add_line(figure, across(grid), life, name, line_style(index))
    stress = stress_values(summary, term)
    _add_units(figure, summary, unit, term, across(stress))
    figure.add_vline(across(use), line=_USUAL, annotation={"text": "Use"})
    if not term.low <= use <= term.high:
        edge = across(term.low if use < term.low else term.high)
        shade = translucent(DATA_COLOUR, 0.12)
        label = {"annotation_text": "Extrapolation", "annotation_position": "bottom"}
        figure.add_vrect(across(use), edge, fillcolor=shade, line_width=0, **label)
    ticks = np.unique(stress)
    ticks = np.union1d(ticks if len(ticks) <= 8 else np.linspace(term.low, term.high, 4), [use])
    figure.update_xaxes(tickvals=across(ticks), ticktext=[format_number(tick) for tick in ticks])
    drawn = np.concatenate([lives.ravel(), *(trace.y for trace in figure.data[-2:])])
    drawn = drawn[np.isfinite(drawn) & (drawn > 0)]
    return figure.update_yaxes(log_ticks(drawn.min(), drawn.max()), type="log", hoverformat=".4~g")


def _add_units(
    figure: go.Figure, summary: RegressionSummary, unit: UnitPrediction, term: Number, x: Array
) -> None:
    """The data, moved to the other covariates' chosen values where the model says how."""
    predictor, sample = summary.predictor, summary.shown
    assert isinstance(predictor, ParametricPredictor)
    coding, times, moved = predictor.coding, sample.time, ""
    if len(coding.terms) > 1:
        if summary.kind != "aft" or predictor.shape:
            return
        change = coding.row(unit.values)[:, None] - summary.shown_matrix
        change[coding.places([term.column])] = 0
        times, moved = times * np.exp(predictor.slopes @ change), ", adjusted"
    t, running = summary.terms, sample.is_right_censored
    kinds = {t.with_failure.capitalize(): ~running, t.running.capitalize(): running}
    for (name, rows), symbol in zip(kinds.items(), ("circle", "triangle-up-open"), strict=True):
        marker = {"color": DATA_COLOUR, "symbol": symbol, "size": 7}
        figure.add_scatter(
            x=x[rows], y=times[rows], name=name + moved, mode="markers", marker=marker
        )
