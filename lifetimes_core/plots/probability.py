"""Plots on which a good model is a straight line: Q-Q, and probability paper."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np
import plotly.graph_objects as go

from lifetimes_core.arrays import Array
from lifetimes_core.distributions.catalogue import MODELS
from lifetimes_core.distributions.logs import from_probability
from lifetimes_core.engine.criteria import METHODS, PAPER_SCALES
from lifetimes_core.errors import unknown_name
from lifetimes_core.explain.calculator import Answer, Calculator
from lifetimes_core.explain.confidence import Bound, Confidence
from lifetimes_core.explain.wording import estimates_in_words, fit_label
from lifetimes_core.formatting import format_number
from lifetimes_core.inference.estimate import Estimate
from lifetimes_core.inference.uncertainty import Interval, Uncertainty
from lifetimes_core.plots.fit_parts import (
    HEIGHT,
    Curves,
    Line,
    Styles,
    TimeAxis,
    add_band,
    add_diagonal,
    add_line,
    add_points,
    data_name,
    log_ticks,
    styled,
)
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
from lifetimes_core.samples.positions import PlottingPositions, plotting_positions
from lifetimes_core.samples.sample import Sample
from lifetimes_core.terms import Terms


def _height(paper: str, share: Array) -> Array:
    return PAPER_SCALES[paper](from_probability(share))


# The scale of shares on which each model's CDF is straight against log time.
PAPERS = {name: partial(_height, name) for name in PAPER_SCALES}
# In order of preference, as ticks that would crowd an earlier one are left out.
_PERCENTS = (
    *(10, 1, 63.2, 90, 99, 0.1, 0.01, 0.001, 1e-4, 99.9, 99.99, 99.999),
    *(50, 5, 20, 2, 30, 80, 0.5, 0.2, 0.05, 0.02),
)
_RANKS = "Median ranks"
_BAND_POINTS, _PAPER_HEIGHT = 20, 540
# The share failed by a Weibull's scale.
_CHARACTERISTIC = 0.632
# The paper reaches at most this many times beyond the data.
_FARTHEST = 30
_BOX = {
    # By this name, a small printed figure moves it off the plot.
    "name": "estimates",
    **{"xref": "x domain", "yref": "y domain", "x": 0.01, "y": 0.99, "showarrow": False},
    **{"xanchor": "left", "yanchor": "top", "align": "left", "borderpad": 6},
    **{"bgcolor": "rgba(255,255,255,0.92)", "bordercolor": DATA_COLOUR, "font": {"color": "#111"}},
}


@np.errstate(all="ignore")
def qq_figure(
    sample: Sample,
    distributions: Curves,
    styles: Styles | None = None,
    axis: TimeAxis | None = None,
) -> go.Figure:
    """Each failure's time against the time that each model expects of it."""
    positions, axis = plotting_positions(sample), axis or TimeAxis()
    titles = (time_title(axis.unit, what) for what in ("Expected by the model", "Observed"))
    figure, log = new_figure("Q-Q plot", next(titles), next(titles), HEIGHT), axis.is_log(sample)
    time = positions.time
    add_diagonal(figure, time[0], time[-1])
    drawn = thinned(np.log(time) if log else time, positions.probability, most=400)
    few = replace(positions, time=time[drawn], probability=positions.probability[drawn])
    for name, d, line in styled(distributions, styles):
        add_points(figure, few.model_quantiles(d), few.time, name, line)
    if log:
        scale = {"type": "log", **log_ticks(time[0], time[-1])}
        figure.update_xaxes(scale).update_yaxes(scale)
    return figure


@np.errstate(all="ignore")
def paper_figure(
    uncertainty: Uncertainty,
    paper: str = "weibull",
    line: Line | None = None,
    axis: TimeAxis | None = None,
    share: float = 0.1,
    bound: Bound | None = None,
) -> go.Figure:
    """A fit's data, line and bounds on one of `PAPERS`. The line is straight for that model.

    A box has the estimates, and a marker the life by which that `share` has failed.
    """
    if paper not in PAPERS:
        raise unknown_name("probability paper", paper, PAPERS)
    fit, scale, line = uncertainty.fit, PAPERS[paper], line or line_style(0)
    positions, axis = _positions(fit), axis or TimeAxis()
    confidence, start = Confidence.behind(uncertainty.level, bound), positions.given_age
    life = Calculator(uncertainty, unit=axis.unit, bound=bound, terms=axis.terms).life(share)
    marks = np.array(confidence.kept(Interval(life.estimate, life.lower, life.upper)))
    x = _ages(positions, fit, marks)
    band = confidence.kept(uncertainty.survival(x - start, start))
    fitted, low, high = (scale(1 - end) for end in band)
    heights = scale(positions.probability)
    shown = np.append(heights, scale(np.array([share, _CHARACTERISTIC])))
    margin = 0.4 + 0.05 * np.ptp(shown)
    span = [shown.min() - margin, shown.max() + margin]

    figure = new_figure(paper_title(paper), axis.title, axis.share_title, _PAPER_HEIGHT)
    low, high = (np.clip(end, span[0] - 50, span[1] + 50) for end in (low, high))
    # Across the paper it bounds the life, and up the paper the share failed.
    name = f"{confidence.name('band')} on {axis.terms.life}" if bound else confidence.name("band")
    add_band(figure, x, low, high, name, str(line["color"]))
    add_line(figure, x, fitted, fit_label(fit), line)
    figure.update_traces(hoverinfo="skip")
    _add_data(figure, fit.sample, positions, heights, span[0] + 0.02 * np.ptp(span), axis.terms)
    label = axis.terms.either(f"B{100 * share:g}", life.label)
    # With late entry the paper is of those that reach the first age, and a life counts from new.
    if start == 0 and np.isfinite(life.estimate):
        _add_life(figure, life, label, marks, scale(np.array(share)), x, span)
    lines = _estimates(uncertainty, life, label, axis.terms)
    if METHODS[fit.method].by_ranks and fit.model.name == paper:
        straightness = np.corrcoef(np.log(positions.time), heights)[0, 1] ** 2
        lines.insert(0, f"{METHODS[fit.method].title}, r² {format_number(straightness)}")
    text = "<br>".join([f"<b>{plain_text(fit.model.label)}</b>", *map(plain_text, lines)])
    figure.add_annotation(text=text, **_BOX)
    return _ruled(figure, x, span, scale)


def paper_title(paper: str) -> str:
    return f"{MODELS[paper].label} plot"


def _positions(fit: Estimate) -> PlottingPositions:
    """Rank regression is drawn with the points that its line was fitted to."""
    if not METHODS[fit.method].by_ranks:
        return plotting_positions(fit.sample)
    data = fit.problem.data
    assert data.ranks is not None
    return PlottingPositions(data.failed.x.ravel(), data.ranks.ravel(), _RANKS, 0.0, ())


def _ages(positions: PlottingPositions, fit: Estimate, marks: Array) -> Array:
    """Across the data, the marked life and the characteristic life, within reason."""
    first, last, start = positions.time[0], fit.sample.time.max(), positions.given_age
    wanted = np.append(marks, fit.distribution.ppf(_CHARACTERISTIC))
    wanted = wanted[(wanted > max(first / _FARTHEST, start)) & (wanted < last * _FARTHEST)]
    low, high = wanted.min(initial=first), wanted.max(initial=last)
    room = min(1.3, 1.01 * (high / low) ** 0.2)
    return np.geomspace(max(low / room, (start + low) / 2), room * high, _BAND_POINTS)


def _add_data(
    figure: go.Figure,
    sample: Sample,
    positions: PlottingPositions,
    heights: Array,
    foot: float,
    t: Terms,
) -> None:
    drawn = thinned(np.log(positions.time), heights, most=400)
    figure.add_scatter(
        x=positions.time[drawn],
        y=heights[drawn],
        customdata=positions.probability[drawn],
        name=_RANKS if positions.method == _RANKS else data_name(sample, positions.method),
        mode="markers",
        marker={"color": DATA_COLOUR, "size": 8 if len(drawn) < 60 else 5},
        hovertemplate="%{customdata:.3~p} by %{x:.4~g}<extra></extra>",
    )
    running = np.unique(sample.lower[sample.is_right_censored & (sample.lower > 0)])
    if len(running := running[thinned(np.log(running), most=200)]):
        figure.add_scatter(
            x=running,
            y=np.full(len(running), foot),
            name=t.running.capitalize(),
            mode="markers",
            marker={"color": DATA_COLOUR, "size": 7, "symbol": "triangle-right-open"},
            hovertemplate="%{x:.4~g}<extra></extra>",
        )


def _add_life(
    figure: go.Figure,
    life: Answer,
    name: str,
    marks: Array,
    height: Array,
    x: Array,
    span: list[float],
) -> None:
    guide = {"color": PALETTE[1], "width": 1.2, "dash": "dash"}
    figure.add_scatter(
        x=[x[0], life.estimate, life.estimate],
        y=[height, height, span[0]],
        mode="lines",
        line=guide,
        showlegend=False,
        hoverinfo="skip",
    )
    # An end that lies off the paper runs off it.
    ends = np.clip(np.nan_to_num(marks, nan=life.estimate), x[0] / 2, 2 * x[-1])
    figure.add_scatter(
        x=ends[:1],
        y=[height],
        error_x={"array": [ends[2] - ends[0]], "arrayminus": [ends[0] - ends[1]], "width": 6},
        name=name,
        mode="markers",
        marker={"color": PALETTE[1], "size": 10, "symbol": "diamond"},
        hovertemplate=plain_text(f"{name}: {life.value}. {life.interval}") + "<extra></extra>",
    )


def _estimates(uncertainty: Uncertainty, life: Answer, label: str, t: Terms) -> list[str]:
    fit, estimates = uncertainty.fit, estimates_in_words(uncertainty, not life.bound)
    failed, n = (format_number(count, 7) for count in (fit.sample.n_events, fit.sample.n))
    return [f"{failed} of {n} {t.with_failure}", *estimates, f"{label} {life.value}", life.interval]


def _ruled(
    figure: go.Figure, x: Array, span: list[float], scale: Callable[[Array], Array]
) -> go.Figure:
    """Probability paper: a line at every digit of each decade, of time and of the share failed."""
    ticks: dict[float, str] = {}
    for percent in _PERCENTS:
        height = float(scale(np.array(percent / 100)))
        if all(abs(height - other) > np.ptp(span) / 24 for other in ticks):
            ticks[height] = f"{percent:g}%"
    major = {"showgrid": True, "gridcolor": translucent(DATA_COLOUR, 0.45)}
    major |= {"showline": True, "mirror": True, "linecolor": DATA_COLOUR}
    minor = {"showgrid": True, "gridcolor": translucent(DATA_COLOUR, 0.18)}
    decades = np.log10(x[[0, -1]])
    times = np.outer(10.0 ** np.arange(np.floor(decades[0]), decades[1]), np.arange(1, 10))
    shares = np.append(np.outer(10.0 ** np.arange(-6, 0), np.arange(1, 10)), [0.95, 0.99])
    figure.update_xaxes(major, type="log", range=decades.tolist(), **log_ticks(x[0], x[-1]))
    if 0.4 < np.ptp(decades) < 1.2:
        labelled = times[:, [0, 1, 2, 4, 6]].ravel().tolist()
        figure.update_xaxes(tickvals=labelled, ticktext=[format_number(t) for t in labelled])
    figure.update_xaxes(minor=minor | {"tickvals": times.ravel().tolist()[:90] * (len(times) < 10)})
    figure.update_yaxes(major, range=span, tickvals=list(ticks), ticktext=list(ticks.values()))
    return figure.update_yaxes(minor=minor | {"tickvals": scale(shares).tolist()})
