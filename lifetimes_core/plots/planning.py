"""Charts for planning: the failures ahead, the age to replace at, and tests without failures."""

import numpy as np
import plotly.graph_objects as go

from lifetimes_core.arrays import Array
from lifetimes_core.explain.confidence import Confidence
from lifetimes_core.fitting.no_failures import zero_failure_bound
from lifetimes_core.fitting.replacement import Replacement
from lifetimes_core.formatting import format_level
from lifetimes_core.inference.uncertainty import Interval
from lifetimes_core.plots.fit_parts import TimeAxis, add_band, add_line
from lifetimes_core.plots.style import DATA_COLOUR, PALETTE, line_style, new_figure, time_title
from lifetimes_core.plots.thinning import thinned
from lifetimes_core.samples.sample import Sample


def _mark(figure: go.Figure, x: float, y: float, name: str) -> go.Figure:
    marker = {"color": PALETTE[1], "symbol": "diamond", "size": 11}
    figure.add_scatter(x=[x], y=[y], name=name, mode="markers", marker=marker, cliponaxis=False)
    return figure.update_xaxes(hoverformat=".4~g").update_yaxes(hoverformat=".4~g")


def counts_ahead_figure(
    horizons: Array, counts: Interval, what: str, unit: str | None, confidence: Confidence
) -> go.Figure:
    """`what` is counted: "Failures" or "Repairs". The middle horizon is the one asked about."""
    figure = new_figure(f"{what} ahead", time_title(unit, "Time from now"), f"{what} in all")
    name, counts = confidence.name("prediction interval"), confidence.kept(counts)
    add_band(figure, horizons, counts.lower, counts.upper, name, PALETTE[0])
    add_line(figure, horizons, counts.estimate, "Expected", line_style(0))
    middle = len(horizons) // 2
    return _mark(figure, horizons[middle], counts.estimate[middle], "As asked")


def replacement_figure(plan: Replacement, sample: Sample, axis: TimeAxis) -> go.Figure:
    x_title, best = time_title(axis.unit, "Age at replacement"), plan.age.estimate
    figure = new_figure("Cost in the long run", x_title, axis.per_unit("Cost"))
    last = max(sample.time.max(), 2 * best if np.isfinite(best) else 0)
    ages, costs = plan.ages[plan.ages <= last], plan.costs[plan.ages <= last]
    top = 2 * max(plan.cost_at_failure, costs.min())
    shown = np.flatnonzero(costs < 2 * top)
    shown = shown[thinned(ages[shown], costs[shown], most=300)]
    add_line(figure, ages[shown], costs[shown], "Replacing at this age", line_style(0))
    level = {**line_style(1, 1.5), "color": DATA_COLOUR}
    ends = np.array([0, last])
    add_line(figure, ends, np.full(2, plan.cost_at_failure), "Running until failure", level)
    if np.isfinite(best):
        _mark(figure, best, plan.cost, "Best age")
    return figure.update_yaxes(range=[0, top])


def bound_by_shape_figure(
    sample: Sample, shape: float, unit: str | None, level: float
) -> go.Figure:
    title = f"Lower {format_level(level)} bound on B10, by shape"
    figure = new_figure(title, "Assumed Weibull shape", time_title(unit, "B10"))
    shapes = np.geomspace(min(0.5, shape), max(5.0, shape), 60)
    lives = zero_failure_bound(sample, [*shapes, shape], level).ppf(0.1)
    add_line(figure, shapes, lives[:-1], "B10 is at least this", line_style(0))
    return _mark(figure, shape, lives[-1], "As assumed").update_yaxes(rangemode="tozero")
