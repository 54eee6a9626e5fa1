"""What a paper shows of its model: curves at chosen values, and a table of moments over a grid."""

import re
from collections.abc import Sequence
from itertools import product
from math import prod

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from lifetimes_core.distributions.distribution import Distribution
from lifetimes_core.distributions.measures.summary import measured
from lifetimes_core.distributions.shapes.atlas import in_usual_order
from lifetimes_core.distributions.shapes.clarity import clarity
from lifetimes_core.distributions.shapes.regions import telling_pair
from lifetimes_core.distributions.sliders import Slider
from lifetimes_core.errors import DataError
from lifetimes_core.formatting import listed
from lifetimes_core.plots.curve_axes import Axis, covering, fitted_axes, turns_of
from lifetimes_core.plots.curves import CURVES, curve_label, plotly_axis
from lifetimes_core.plots.fan import round_values
from lifetimes_core.plots.style import line_style, new_figure, plain_text
from lifetimes_core.studies.fields import typed_numbers

MOST_CURVES, MOST_ROWS = 8, 200
MOMENTS = ("Mean", "Variance", "Skewness", "Kurtosis")
# The settings of the GRL paper's Table 1, and of the GKM paper's Table 2.
PUBLISHED_GRIDS = {
    "grl": "λ = 2; α = 0.5, 0.7, 2.5, 3.5\nλ = 3.1; α = 0.5, 0.7, 2.5, 3.1\n"
    "λ = 4; α = 1.5, 3.5, 5, 10\nλ = 5.5; α = 3.5, 5, 5.5, 10",
    "gkme": "λ = 0.5, 0.75, 1, 1.5, 2.5; α = 0.5, 1.5, 5, 10, 20",
}
_TRIED = 600
_SHARES = np.linspace(0.001, 0.999, 200)


def read_settings(
    text: str, d: Distribution, most: int, others: Sequence[Distribution] = ()
) -> list[Distribution]:
    """Each line, such as "α = 0.5, 2; λ = 1", gives every combination of its values.

    A parameter that is left out keeps its value in `d`. A line that starts with the label of one
    of the `others`' models and a colon is about that model.
    """
    labels, found = _labels([*others, d]), list[Distribution]()
    bases = {labels[each.model.name]: each for each in (*others, d)}
    for line in filter(str.strip, text.splitlines()):
        label, _, rest = line.rpartition(":")
        if not (base := bases.get(label.strip()) if label else d):
            raise DataError(f"Pin a curve of “{label[:40]}” first, or choose that model.")
        names = {p.symbol: p.name for p in base.model.parameters} | {"lambda": "lam"}
        stray, *parts = re.split(r"([^\s,;=]+)\s*=", rest)
        if stray.strip():
            raise DataError(f"“{line[:40]}” should read like “{settings_text([d], d)}”.")
        grid = {}
        for word, values in zip(parts[::2], parts[1::2], strict=True):
            name = base.model.parameter(word if word in base.params else names.get(word, word)).name
            if name in grid or not (numbers := typed_numbers(word, values)):
                raise DataError(f"“{line[:40]}” must give {word} one list of values.")
            grid[name] = numbers
        if len(found) + prod(map(len, grid.values())) > most:
            raise DataError(f"These values make more than {most} settings. Give fewer.")
        rows = (dict(zip(grid, row, strict=True)) for row in product(*grid.values()))
        found += [base.model(**{**base.params, **row}) for row in rows]
    return found or [d]


def _labels(members: Sequence[Distribution]) -> dict[str, str]:
    """By model's name. Two typed formulas may have one label, and are then numbered."""
    labels = {d.model.name: d.model.label for d in members}
    shared = len(set(labels.values())) < len(labels)
    return {name: labels[name] + f" {i}" * shared for i, name in enumerate(labels, 1)}


def _line(d: Distribution, lists: dict[str, list[float]]) -> str:
    values = {p.symbol: lists.get(p.name, [d.params[p.name]]) for p in d.model.parameters}
    return "; ".join(f"{k} = {', '.join(f'{v:.12g}' for v in row)}" for k, row in values.items())


def settings_text(members: Sequence[Distribution], d: Distribution) -> str:
    """As `read_settings` reads it."""
    labels = _labels([*members, d])
    lines = (
        f"{labels[each.model.name]}: " * (len(labels) > 1) + _line(each, {}) for each in members
    )
    return "\n".join(dict.fromkeys(lines))


def usual_grid(d: Distribution) -> str:
    """The model's own paper's, or else five round values of two parameters."""
    pair = telling_pair(d.model) if len(d.params) > 1 else list(d.params)
    values = {name: round_values(Slider.around(d, name), d.params[name]) for name in pair}
    return PUBLISHED_GRIDS.get(d.model.name) or _line(d, values)


@np.errstate(all="ignore")
def usual_curves(d: Distribution) -> str:
    """`d`, a clear curve of each other shape of hazard, and then the most unlike, up to five.

    All have lives of about the same length, and none soars, so that they can share axes.
    """
    if not d.params:
        return ""
    rng = np.random.default_rng(0)
    tried = {
        name: np.append(value, rng.choice(Slider.around(d, name).stops(21), _TRIED))
        for name, value in d.params.items()
    }
    batch = Distribution(d.model, tried)
    shape, (median, end) = batch.hazard_shape(), batch.failure_ppf([[0.5], [0.95]])
    misfit = (
        np.log(end / end[0]) ** 2 + (batch.hazard(end) * end / 15) ** 2 + (end / median / 20) ** 2
    )
    suits = np.nan_to_num(np.exp(-misfit))
    score = suits * np.nan_to_num(clarity(batch, shape.pattern, shape.turning_points.T))
    patterns = set(shape.pattern[score > 0.02].tolist()) - {"", shape.pattern[0]}
    chosen = [0, *(int(np.argmax(score * (shape.pattern == p))) for p in in_usual_order(patterns))]
    lines = np.nan_to_num(batch.cdf(np.linspace(0.1, 1, 10)[:, None] * end[0])).T
    for _ in range(5 - len(chosen)):
        apart = np.linalg.norm(lines[:, None] - lines[chosen], axis=-1).min(axis=1)
        chosen.append(int(np.argmax(apart * suits)))
    rows = (_line(d, {name: [tried[name][i]] for name in tried}) for i in chosen[:MOST_CURVES])
    return "\n".join(dict.fromkeys(rows))


def moments_table(members: Sequence[Distribution]) -> pd.DataFrame:
    """A row for each distribution of one model. A moment that does not exist is inf or NaN."""
    model = members[0].model
    values = {name: np.array([d.params[name] for d in members]) for name in model.parameter_names}
    # The parameter that changes least often comes first, as its rows are grouped.
    order = sorted(values, key=lambda name: np.count_nonzero(np.diff(values[name])))
    batch = model(**values)
    table = pd.DataFrame(
        {model.parameter(name).symbol: values[name] for name in order}
        | {name: np.broadcast_to(measured(batch, name), len(members)) for name in MOMENTS}
    )
    table.attrs["digits"] = 6
    return table


def _time_axis(members: Sequence[Distribution], end: float | None, log: bool) -> Axis:
    time = fitted_axes(members, log).time
    if end:
        return Axis(min(time.low, end / 100) if log else 0.0, end, log)
    # One long tail must not squeeze the other curves, but every median and turn is shown.
    medians, most, lasts = np.transpose([d.failure_ppf([0.5, 0.95, 0.995]) for d in members])
    turns = np.concatenate([1.25 * turns_of(d)[0] for d in members])
    needed = max(np.median(lasts), *np.minimum(5 * medians, most), *turns)
    return time if log or needed > time.high else covering(time.low, needed, False)


@np.errstate(all="ignore")
def paper_figure(
    members: Sequence[Distribution],
    curve: str,
    end: float | None = None,
    logs: tuple[bool, bool] = (False, False),
) -> tuple[go.Figure, list[str]]:
    """One of `CURVES` for each member, and a remark on any line that no axis could hold whole."""
    time = _time_axis(members, end, logs[0])
    lines, lived, spikes = [], [], []
    for d in members:
        start, median, last = d.failure_ppf([0, 0.5, 0.999])
        marks = [*d.failure_ppf(_SHARES), *turns_of(d)[0], d.mode()]
        x = np.union1d(time.at(np.linspace(0, 1, 400)), np.clip(marks, time.low, time.high))
        y = getattr(d, curve)(x)
        spikes.append(bool(np.isinf(getattr(d, curve)(start))))
        # A spike is framed from a little way along it, but never past a turn or the median.
        clear = min(time._replace(low=max(start, time.low)).at(0.02), median, *turns_of(d)[0])
        usable = np.isfinite(y) & (y > 0) & (x >= clear * spikes[-1])
        lines.append((x, y, y[usable].max(initial=0), last))
        lived.append(y[usable & (x <= last)].max(initial=0))
    whole = max(top for _, _, top, _ in lines)
    # A hazard that soars when nobody is left would flatten all the others.
    top = whole if whole <= (1e3 if logs[1] else 3) * max(lived) else max(lived)
    lowest = min((peak for peak in lived if peak), default=1) / 1000
    height = covering(lowest if logs[1] else 0, 1.08 * (top or 1), logs[1])
    if curve in ("sf", "cdf"):
        height = height._replace(high=1.02)

    figure, ended = new_figure(None, "x", CURVES[curve][0], 420), []
    labels = _labels(members)
    for index, (d, (x, y, peak, last)) in enumerate(zip(members, lines, strict=True)):
        name = curve_label(d, d)
        if len(labels) > 1:
            name = labels[d.model.name] + f": {name}" * bool(d.params)
        if peak > top:
            ended.append(f"({name})")
        y = np.where((x > last) & (y > top), np.nan, np.minimum(y, 100 * height.high))
        style = line_style(index, 2)
        figure.add_scatter(x=x, y=y, name=plain_text(name), mode="lines", line=style)
    remarks = ["A line that comes in from above is infinite at its start."] * any(spikes)
    if ended:
        what = CURVES[curve][0].lower()
        remarks.append(f"The {what} stops early, after 99.9% have failed, for {listed(ended)}.")
    figure.update_layout(xaxis=plotly_axis(time), yaxis=plotly_axis(height), showlegend=True)
    return figure, remarks
