"""Charts of failure modes that compete."""

from contextlib import suppress

import numpy as np
import plotly.graph_objects as go

from lifetimes_core.errors import DataError
from lifetimes_core.fitting.modes import ModeFits
from lifetimes_core.formatting import format_level
from lifetimes_core.plots.fit_parts import (
    TimeAxis,
    add_band,
    add_estimate,
    add_line,
    add_steps,
    data_name,
    first_age,
    rising_staircase,
)
from lifetimes_core.plots.style import DATA_COLOUR, PALETTE, line_style, plain_text, translucent
from lifetimes_core.samples.incidence import aalen_johansen
from lifetimes_core.samples.survival import estimate_survival

_BAND_POINTS = 60


def _drawn_modes(modes: ModeFits) -> list[str]:
    """Those with the most failures, as many as there are colours."""
    labels = sorted(modes.fits, key=lambda label: -modes.fits[label].sample.n_events)
    return labels[: len(PALETTE)]


@np.errstate(all="ignore")
def stacked_hazards_figure(modes: ModeFits, axis: TimeAxis) -> go.Figure:
    """The top of the stack is the system's hazard, and the thickest layer rules at that age."""
    figure = axis.figure("Hazard, stacked by mode", axis.per_unit("Hazard"), modes.sample)
    x = axis.grid(modes.sample)
    hazards = {label: fit.distribution.hazard(x) for label, fit in modes.fits.items()}
    # A hazard that is infinite at zero is framed from a little way along.
    top = 1.1 * np.nan_to_num(np.sum([*hazards.values()], axis=0), posinf=0)[len(x) // 10 :].max()
    layers = [
        (name, hazards.pop(name), line_style(i, 1.5)) for i, name in enumerate(_drawn_modes(modes))
    ]
    if hazards:
        rest = np.sum([*hazards.values()], axis=0)
        layers.append((f"{len(hazards)} more", rest, {"color": DATA_COLOUR, "width": 1}))
    for name, hazard, line in layers:
        figure.add_scatter(
            x=x,
            y=np.fmin(hazard, 100 * top),
            name=plain_text(name),
            mode="lines",
            line=line,
            stackgroup="modes",
            fillcolor=translucent(str(line["color"]), 0.5),
        )
    return figure.update_yaxes(range=[0, top]).update_layout(legend_traceorder="normal")


def incidence_figure(modes: ModeFits, axis: TimeAxis) -> go.Figure:
    curves, sample = aalen_johansen(modes.sample, modes.level), modes.sample
    title = f"Share lost to each mode, with {format_level(modes.level)} bands"
    figure = axis.figure(title, "Share of all units (Aalen-Johansen)", sample)
    for index, label in enumerate(_drawn_modes(modes)):
        curve = curves[label]
        ends = max(curve.given_age, axis.grid(sample)[0] * axis.is_log(sample)), sample.time.max()
        corners = rising_staircase(curve.time, [curve.share, curve.low, curve.high], *ends)
        add_steps(figure, corners, label, line_style(index), most=600)
    return figure.update_yaxes(rangemode="tozero")


@np.errstate(all="ignore")
def system_figure(modes: ModeFits, axis: TimeAxis) -> go.Figure:
    """Survival under all the modes beside the data's own, and with each mode removed."""
    sample, start = modes.sample, first_age(modes.sample)
    figure = axis.figure("Survival of the system", "Share surviving", sample)
    x = axis.grid(sample, _BAND_POINTS)
    _, low, high = modes.survival(x - start, start)
    add_band(figure, x, low, high, f"{format_level(modes.level)} band", DATA_COLOUR)
    with suppress(DataError):
        curve = estimate_survival(sample)
        add_estimate(figure, curve, data_name(sample, curve.method))
    parts = {
        label: fit.distribution.logsf(x) - fit.distribution.logsf(start)
        for label, fit in modes.fits.items()
    }
    total = np.sum([*parts.values()], axis=0)
    add_line(figure, x, np.exp(total), "All modes", {"color": DATA_COLOUR, "width": 4})
    for index, label in enumerate(_drawn_modes(modes) if len(parts) > 1 else ()):
        add_line(figure, x, np.exp(total - parts[label]), f"Without {label}", line_style(index))
    return figure
