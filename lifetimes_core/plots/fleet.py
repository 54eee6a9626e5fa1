"""Charts of a fleet's repairs."""

import numpy as np
import plotly.graph_objects as go

from lifetimes_core.formatting import format_level, format_number
from lifetimes_core.plots.fit_parts import add_line, add_steps, rising_staircase, staircase
from lifetimes_core.plots.style import (
    DATA_COLOUR,
    PALETTE,
    line_style,
    new_figure,
    plain_text,
    time_title,
)
from lifetimes_core.processes.fleet_power_law import FleetFit
from lifetimes_core.samples.fleet import Fleet

_MOST_SYSTEMS, _MOST_NAMED, _MOST_MARKS, _HEIGHT = 60, 15, 3_000, 380


def events_figure(fleet: Fleet, unit: str | None = None, picked: str | None = None) -> go.Figure:
    """A line for each system's watch, longest on top, with a mark at each repair."""
    by_length = np.argsort(fleet.watched_to, kind="stable")
    drawn = np.zeros(fleet.n_systems, dtype=bool)
    drawn[by_length[np.linspace(0, fleet.n_systems - 1, _MOST_SYSTEMS).round().astype(int)]] = True
    is_picked = fleet.systems == picked
    shown = by_length[(drawn | is_picked)[by_length]]
    height = np.full(fleet.n_systems, np.nan)
    height[shown] = np.arange(len(shown))
    some = f" ({len(shown)} of {fleet.n_systems:,})" * (len(shown) < fleet.n_systems)
    figure = new_figure(f"Repairs to each system{some}", time_title(unit, "Age"), "System", _HEIGHT)

    styles = [
        (drawn & ~is_picked, "Watched", "Repair", DATA_COLOUR, PALETTE[0], 1),
        (is_picked, f"System {picked}", None, PALETTE[1], PALETTE[1], 3),
    ]
    for systems, watch, repair, line_colour, colour, width in styles:
        if not systems.any():
            continue
        ends = fleet.watched_from, fleet.watched_to, np.full(fleet.n_systems, np.nan)
        x = np.column_stack(ends)[systems].ravel()
        add_line(
            figure, x, np.repeat(height[systems], 3), watch, {"color": line_colour, "width": width}
        )
        figure.data[-1].hoverinfo = "skip"
        rows = np.flatnonzero(systems[fleet.owner])
        rows = rows[:: (step := len(rows) // _MOST_MARKS + 1)]
        figure.add_scatter(
            x=fleet.ages[rows],
            y=height[fleet.owner[rows]],
            text=[plain_text(name) for name in fleet.systems[fleet.owner[rows]]],
            hovertemplate="System %{text}, at %{x:.6~g}<extra></extra>",
            name=f"{repair}{f' (1 in {step:,} shown)' * (step > 1)}",
            showlegend=repair is not None,
            mode="markers",
            marker={"color": colour, "size": 5 + 1.5 * width},
        )
    named = shown if len(shown) <= _MOST_NAMED else np.flatnonzero(is_picked)
    labels = [plain_text(name[:20]) for name in fleet.systems[named]]
    figure.update_yaxes(tickmode="array", tickvals=height[named], ticktext=labels, showgrid=False)
    return figure.update_yaxes(showticklabels=bool(labels)).update_xaxes(rangemode="tozero")


def mcf_figure(
    fleet: Fleet,
    fit: FleetFit | None = None,
    unit: str | None = None,
    picked: str | None = None,
    level: float = 0.95,
) -> go.Figure:
    """It bends upwards if repairs come faster with age."""
    title, last = "Mean cumulative function", float(fleet.watched_to.max())
    first = float(fleet.watched_from.min())
    since = f" since {format_number(first, 6)}" * bool(first)
    figure = new_figure(title, time_title(unit, "Age"), f"Repairs per system{since}", _HEIGHT)
    table = fleet.mcf(level=level)
    levels = [table[name] for name in ("mcf", "lower", "upper")]
    corners = rising_staircase(table.index.to_numpy(), levels, first, last)
    grey = {"color": DATA_COLOUR, "width": 2}
    add_steps(figure, corners, "Data", grey, f"{format_level(level)} band", most=800)
    if fit:
        grid = np.linspace(first, last, 150)
        add_line(figure, grid, fit.watched_mcf(grid), "Power law", line_style(0))
    if picked is not None:
        place = fleet.place_of(picked)
        own = fleet.ages[fleet.owner == place]
        # A system that joins late sets out from the fleet's curve.
        began = fleet.watched_from[place]
        counts = np.arange(len(own) + 1) + (fleet.mcf(began)["mcf"].item() if began else 0)
        corners = staircase(own, own, counts, began, fleet.watched_to[place])
        add_steps(figure, corners, f"System {picked}", line_style(1), most=800)
    return figure.update_yaxes(rangemode="tozero", hoverformat=".4~g")
