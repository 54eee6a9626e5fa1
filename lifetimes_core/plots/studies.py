"""Charts of an estimator study."""

import numpy as np
import plotly.graph_objects as go

from lifetimes_core.arrays import Array
from lifetimes_core.engine.criteria import METHODS
from lifetimes_core.errors import unknown_name
from lifetimes_core.formatting import format_number
from lifetimes_core.plots.fit_parts import log_ticks
from lifetimes_core.plots.style import DATA_COLOUR, PALETTE, line_style, new_figure, translucent
from lifetimes_core.studies.accuracy import MEASURES, CellResult
from lifetimes_core.studies.ranking import Basis
from lifetimes_core.studies.study import Study

_SYMBOLS = ("circle", "square", "diamond", "triangle-up", "x", "triangle-down", "star", "cross")
_SHORT = {
    "mle": "Likelihood",
    "mps": "Spacings",
    "wls": "Weighted squares",
    "rad": "Right-tail A-D",
}


def _height(study: Study) -> int:
    """More methods need a taller legend, or more rows."""
    return 310 + 14 * len(study.design.methods)


def method_labels(study: Study) -> list[str]:
    return [_SHORT.get(name, METHODS[name].title) for name in study.design.methods]


def results_of_setting(study: Study, setting: int) -> list[CellResult]:
    return [r for r in study.results if r.cell.setting == study.design.settings[setting]]


def parameter_place(study: Study, parameter: str) -> tuple[int, str]:
    names = [p.name for p in study.design.parameters]
    if parameter not in names:
        raise unknown_name("parameter", parameter, names)
    return names.index(parameter), study.design.parameters[names.index(parameter)].symbol


def _log_if_wide(values: Array, ratio: float) -> dict[str, object]:
    values = values[np.isfinite(values)]
    if not values.size or values.min() <= 0 or values.max() < ratio * values.min():
        return {}
    return {"type": "log", **log_ticks(values.min(), values.max())}


def error_figure(study: Study, parameter: str, measure: str = "mse", setting: int = 0) -> go.Figure:
    """One of `MEASURES` against n, or by method if there is one n. `setting` counts from 0."""
    if measure not in MEASURES:
        raise unknown_name("measure", measure, MEASURES)
    (index, symbol), results = parameter_place(study, parameter), results_of_setting(study, setting)
    values, errors = (
        np.array([r.measures[name][:, index] for r in results]).T
        for name in (measure, "mean_se" if measure == "bias" else f"{measure}_se")
    )
    values, what = np.where(np.isfinite(values), values, np.nan), f"{MEASURES[measure]} of {symbol}"
    sizes, labels = [r.cell.n for r in results], method_labels(study)
    if len(sizes) == 1:
        figure = new_figure(f"Error at n = {sizes[0]:,}", what, "", _height(study))
        figure.add_scatter(
            x=values[:, 0],
            y=labels,
            error_x={"array": 2 * errors[:, 0], "thickness": 1.5},
            mode="markers",
            marker={"color": PALETTE[0], "size": 10},
            name="± 2 Monte Carlo standard errors",
            showlegend=True,
            hovertemplate="%{y}: %{x:.3g}<extra></extra>",
        )
        return figure.update_xaxes(rangemode="tozero").update_yaxes(autorange="reversed")

    figure = new_figure("Error against sample size", "Sample size n", what, _height(study))
    for number, label in enumerate(labels):
        figure.add_scatter(
            x=sizes,
            y=values[number],
            customdata=errors[number],
            name=label,
            mode="lines+markers",
            line=line_style(number, 2),
            marker={"symbol": _SYMBOLS[number % len(_SYMBOLS)], "size": 8},
            hovertemplate="%{y:.3g} (standard error %{customdata:.2g})",
        )
    figure.update_xaxes(type="log", tickvals=sizes).update_layout(showlegend=True)
    if measure == "bias":
        return figure.update_yaxes(zeroline=True, zerolinecolor=DATA_COLOUR, rangemode="tozero")
    return figure.update_yaxes(_log_if_wide(values, 8))


def rank_figure(study: Study, by: Basis | None = None, setting: int = 0) -> go.Figure:
    """Partial ranks at each n of one setting, beside the overall ranks of the whole study."""
    design, overall = study.design, study.overall_ranks(by)
    partial = study.ranks(by).set_index("method")
    partial = partial[partial["setting"] == design.setting_label(design.settings[setting])]
    columns = {f"{n:,}": ranks.loc[overall.index] for n, ranks in partial.groupby("n")}
    if len(study.results) > 1:
        columns["Overall"] = overall
    ranks, close = (
        np.column_stack([column[name] for column in columns.values()])
        for name in ("rank", "within_noise")
    )
    text = [
        [f"<b>{r:g}*</b>" if near else f"{r:g}" for r, near in zip(*row, strict=True)]
        for row in zip(ranks, close, strict=True)
    ]
    label = dict(zip(design.methods, method_labels(study), strict=True))
    figure = new_figure("Ranks, 1 is best", "Sample size n", "", _height(study))
    figure.add_heatmap(
        z=ranks,
        x=list(columns),
        y=[label[method] for method in overall.index],
        text=text,
        texttemplate="%{text}",
        textfont={"size": 13, "color": "#111111"},
        colorscale=["#3FA0DB", "#F0F6FA"],
        zmin=1,
        zmax=len(design.methods),
        showscale=False,
        xgap=2,
        ygap=2,
        hovertemplate="%{y}: rank %{z}<extra></extra>",
    )
    figure.update_xaxes(type="category", showgrid=False)
    return figure.update_yaxes(autorange="reversed", showgrid=False)


def sampling_figure(study: Study, parameter: str, cell: int = 0) -> go.Figure:
    """Each method's estimates in one cell: the middle half as a box, and the middle 95%."""
    (index, symbol), result = parameter_place(study, parameter), study.results[cell]
    labels, truth = method_labels(study), result.cell.setting[index]
    found = [row[~np.isnan(row)] for row in result.estimates[..., index]]
    shares = [0.025, 0.25, 0.5, 0.75, 0.975]
    ends = np.array([np.quantile(row, shares) if len(row) else [np.nan] * 5 for row in found]).T
    title = f"Estimates at n = {result.cell.n:,}"
    figure = new_figure(title, f"Estimate of {symbol}", "", 170 + 32 * len(labels))
    figure.add_box(
        y=labels,
        **dict(zip(["lowerfence", "q1", "median", "q3", "upperfence"], ends, strict=True)),
        orientation="h",
        name="Median, middle half and middle 95%",
        line={"color": PALETTE[0], "width": 1.5},
        fillcolor=translucent(PALETTE[0]),
        xhoverformat=".4g",
    )
    means = result.measures["mean"][:, index]
    figure.add_scatter(
        x=means,
        y=labels,
        name="Mean",
        mode="markers",
        marker={"color": PALETTE[1], "symbol": "diamond", "size": 9},
        hovertemplate="%{x:.4g}",
    )
    figure.add_vline(
        truth,
        line={"color": DATA_COLOUR, "dash": "dash"},
        name=f"True value, {format_number(truth)}",
        showlegend=True,
    )
    # Estimates that ran off span many powers of ten.
    figure.update_xaxes(_log_if_wide(np.append([*ends, means], truth), 30))
    return figure.update_yaxes(autorange="reversed")
