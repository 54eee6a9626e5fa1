"""Survival curves by group as journals print them: bands, censor ticks and numbers at risk."""

import math
from collections.abc import Mapping

import numpy as np
import plotly.graph_objects as go

from lifetimes_core.arrays import Array
from lifetimes_core.formatting import format_number
from lifetimes_core.plots.fit_parts import TimeAxis, add_steps, rising_staircase, survival_staircase
from lifetimes_core.plots.style import line_style, new_figure, plain_text
from lifetimes_core.plots.thinning import thinned
from lifetimes_core.regression.group_curves import GroupCurve
from lifetimes_core.regression.groups import GroupComparison
from lifetimes_core.samples.incidence import Incidence

_CURVES_HEIGHT, _AXIS_HEIGHT, _ROW_HEIGHT = 290, 76, 20
# With more groups than these, bands hide the curves and the numbers crowd them out.
_MOST_BANDS, _MOST_ROWS = 4, 12
_MOST_TICKS = 300
_LONGEST_NAME = 22


def groups_figure(groups: GroupComparison, names: Mapping[str, str], axis: TimeAxis) -> go.Figure:
    curves = groups.curves
    start, end = groups.start, max(curve.estimate.last_seen for curve in curves.values())
    rising = {} if groups.cause is None else groups.incidences[groups.cause]
    title = plain_text(f"Cumulative incidence of “{groups.cause}”") if rising else "Share surviving"
    figure, ticks, fall = new_figure(None, axis.title, title), _round_times(start, end), 1e-6
    for index, (level, curve) in enumerate(curves.items()):
        line = line_style(index, 2)
        banded = len(curves) <= _MOST_BANDS
        fall = max(fall, _add_curve(figure, curve, rising.get(level), names[level], line, banded))
    # Where few fail, the whole scale would leave the curves on top of each other.
    span = min(1.0, 1.2 * fall) if rising or fall <= 0.3 else 1.0
    shown = np.array([-0.02, 1.02]) * span + (0 if rising else 1 - span)
    figure.update_yaxes(range=shown.tolist(), tickformat=".3~%", hoverformat=".1%")
    reach = [start - 0.04 * (end - start), end + 0.03 * (end - start)]
    figure.update_xaxes(range=reach, tickvals=ticks.tolist(), hoverformat=".4~g")
    figure.update_layout(height=_CURVES_HEIGHT + _AXIS_HEIGHT + 40, showlegend=True)
    if len(curves) <= _MOST_ROWS and all(curve.risks is not None for curve in curves.values()):
        _add_numbers_at_risk(figure, curves, names, ticks)
    return figure


def _round_times(start: float, end: float) -> Array:
    power = 10.0 ** math.floor(math.log10((end - start) / 6))
    step = next(power * each for each in (1, 2, 2.5, 5, 10) if (end - start) / (power * each) <= 6)
    ticks = step * np.arange(math.ceil(start / step), math.floor(end / step) + 1)
    return np.array([float(f"{tick:.12g}") for tick in ticks]).clip(start, end)


def _add_curve(
    figure: go.Figure,
    curve: GroupCurve,
    incidence: Incidence | None,
    name: str,
    line: dict[str, object],
    banded: bool,
) -> float:
    """The incidence, if there is one, or else survival. Returns how far it gets from its start."""
    estimate, colour = curve.estimate, str(line["color"])
    corners = survival_staircase(estimate, banded)
    if incidence:
        rows = [incidence.share, *[incidence.low, incidence.high] * banded]
        corners = rising_staircase(incidence.time, rows, estimate.given_age, estimate.last_seen)
    add_steps(figure, corners, name, line)
    if len(curve.censored):
        ticks = curve.censored[thinned(curve.censored, most=_MOST_TICKS)]
        figure.add_scatter(
            x=ticks,
            y=(incidence or estimate).at(ticks),
            name=f"{plain_text(name)}: censored",
            mode="markers",
            marker={"symbol": "line-ns", "size": 7, "line": {"color": colour, "width": 1.2}},
            showlegend=False,
        )
    return float(np.ptp(corners[1:]))


def _add_numbers_at_risk(
    figure: go.Figure, curves: Mapping[str, GroupCurve], names: Mapping[str, str], ticks: Array
) -> None:
    rows = len(curves) * _ROW_HEIGHT
    whole = _CURVES_HEIGHT + _AXIS_HEIGHT + rows
    for index, (level, curve) in enumerate(curves.items()):
        figure.add_scatter(
            x=ticks,
            y=[-index] * len(ticks),
            yaxis="y2",
            text=[format_number(count) for count in curve.at_risk(ticks)],
            name=f"{plain_text(names[level])}: at risk",
            mode="text",
            cliponaxis=False,
            showlegend=False,
            hoverinfo="skip",
        )
    labels = [
        n if len(n) <= _LONGEST_NAME else f"{n[: _LONGEST_NAME - 1]}…" for n in names.values()
    ]
    figure.update_layout(
        height=whole + 56,
        yaxis={"domain": [1 - _CURVES_HEIGHT / whole, 1]},
        yaxis2={
            "domain": [0, rows / whole],
            "range": [0.5 - len(curves), 0.5],
            "tickvals": [-index for index in range(len(curves))],
            "ticktext": [plain_text(label) for label in labels],
            **dict.fromkeys(["showgrid", "zeroline", "showline"], False),
            **dict.fromkeys(["automargin", "fixedrange"], True),
            "ticks": "",
        },
    )
    figure.add_annotation(
        text="Number at risk",
        **{"xref": "paper", "x": 0, "xanchor": "left"},
        **{"yref": "y2 domain", "y": 1, "yanchor": "bottom"},
        showarrow=False,
    )
