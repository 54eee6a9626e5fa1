"""How sharply the data pin down a fit: profiles, the likelihood surface, and rival answers."""

import numpy as np
import plotly.graph_objects as go
from scipy import special

from lifetimes_core.arrays import Array
from lifetimes_core.explain.calculator import Answer
from lifetimes_core.explain.confidence import Bound, Confidence
from lifetimes_core.fitting.fit import Fit
from lifetimes_core.formatting import format_level
from lifetimes_core.inference.estimate import Estimate
from lifetimes_core.inference.surface import likelihood_surface
from lifetimes_core.inference.uncertainty import Uncertainty
from lifetimes_core.plots.fit_parts import add_line, log_ticks
from lifetimes_core.plots.style import (
    DATA_COLOUR,
    PALETTE,
    line_style,
    new_figure,
    plain_text,
    time_title,
    translucent,
)

_WIDE_RANGE = 20


def _scale_for(values: Array) -> dict[str, object]:
    values = values[np.isfinite(values)]
    if len(values) and values.max() > _WIDE_RANGE * values.min() > 0:
        return {"type": "log", "hoverformat": ".4~g", **log_ticks(values.min(), values.max())}
    return {"hoverformat": ".4~g"}


def _parameter_title(fit: Estimate, name: str, unit: str | None) -> str:
    parameter = fit.model.parameter(name)
    units = {1: unit, -1: unit and f"1/{unit}"}
    return time_title(units.get(parameter.time_power), parameter.symbol)


def profile_figure(
    uncertainty: Uncertainty, parameter: str, unit: str | None = None, bound: Bound | None = None
) -> go.Figure:
    """The best log-likelihood at each value of a parameter. Its interval is above the cut-off."""
    trace, fit = uncertainty.profile(parameter), uncertainty.fit
    cutoff = special.chdtri(1, 1 - uncertainty.level) / 2
    title = f"Profile of {fit.model.parameter(parameter).symbol}"
    figure = new_figure(title, _parameter_title(fit, parameter, unit), "Log-likelihood − best", 300)
    add_line(figure, trace.values, -trace.loss, "Profile", line_style(0))
    name = f"Cut-off for the {Confidence.behind(uncertainty.level, bound).name()}"
    dashed = {"color": DATA_COLOUR, "dash": "dash"}
    add_line(figure, trace.values[[0, -1]], np.full(2, -cutoff), name, dashed)
    figure.update_xaxes(_scale_for(trace.values))
    return figure.update_yaxes(range=[-1.5 * cutoff, 0.12 * cutoff], hoverformat=".2f")


def likelihood_figure(
    fit: Fit, x: str, y: str, unit: str | None = None, level: float = 0.95
) -> go.Figure:
    """Joint confidence regions for two parameters, with any others at their best."""
    surface = likelihood_surface(fit, x, y)
    titles = [_parameter_title(fit, name, unit) for name in (x, y)]
    figure = new_figure("Likelihood surface", titles[0], titles[1], 400)
    # The square root of the loss is nearly a cone, so its contours interpolate well.
    height = np.sqrt(np.clip(np.nan_to_num(surface.loss, nan=1e3), 0, 1e3))
    for index, share in enumerate(sorted({0.5, level, 0.99})):
        figure.add_contour(
            x=surface.x,
            y=surface.y,
            z=height,
            customdata=surface.loss,
            name=f"{format_level(share)} region",
            contours={"type": "constraint", "operation": ">", "value": np.sqrt(-np.log1p(-share))},
            fillcolor=translucent(PALETTE[0], 0.14),
            line={**line_style(index, 1.5), "color": PALETTE[0]},
            hovertemplate="%{x}, %{y}: %{customdata:.2f} below the best<extra></extra>",
        )
    marker = {"color": PALETTE[1], "size": 10, "symbol": "x"}
    figure.add_scatter(
        x=[fit.params[x]], y=[fit.params[y]], name="Estimate", mode="markers", marker=marker
    )
    return figure.update_xaxes(_scale_for(surface.x)).update_yaxes(_scale_for(surface.y))


def answer_figure(answer: Answer, label: str) -> go.Figure:
    """An answer and its interval, by the model called `label`, above the other models' answers."""
    factor = 100 if answer.is_chance else 1
    others = dict(sorted(answer.others.items(), key=lambda item: item[1]))
    title = "Chance (%)" if answer.is_chance else time_title(answer.unit)
    figure = new_figure("The answer by each plausible model", title, "", 150 + 22 * len(others))
    values = factor * np.array([answer.estimate, *others.values()])
    ends = factor * np.array([answer.lower, answer.upper])
    shown = np.append(values, ends)
    scale = {} if answer.is_chance else _scale_for(shown[shown > 0])
    names = [
        plain_text(name) + " (infinite)" * bool(np.isinf(value))
        for name, value in zip([label, *others], values, strict=True)
    ]
    if not np.isnan(ends).any() and (finite := shown[np.isfinite(shown) & (shown > 0)]).size:
        figure.add_scatter(
            x=np.clip(ends, finite.min() if "type" in scale else 0, finite.max()),
            y=[names[0]] * 2,
            name=answer.interval.partition(":")[0]
            + " (open)" * bool(np.isinf(ends[1]) and not answer.bound),
            mode="lines+markers",
            line={"color": translucent(PALETTE[0], 0.4), "width": 10},
            marker={"symbol": "line-ns-open", "color": PALETTE[0], "size": 12},
            hoverinfo="skip",
        )
    marker = {"color": [PALETTE[0]] + [DATA_COLOUR] * len(others), "size": 9}
    points = np.where(np.isfinite(values), values, np.nan)
    figure.add_scatter(x=points, y=names, name="Answer", mode="markers", marker=marker)
    figure.update_yaxes(
        type="category", categoryarray=names, range=[len(names) - 0.5, -0.5], dtick=1
    )
    return figure.update_xaxes(scale)
