"""The charts behind every result's `plot`. Each kind of result names its own, the usual first."""

from collections.abc import Callable, Mapping
from contextlib import suppress
from functools import partial, singledispatch
from typing import Any

import numpy as np
import plotly.graph_objects as go

from lifetimes_core.arrays import Array
from lifetimes_core.distributions.distribution import Distribution
from lifetimes_core.errors import DataError
from lifetimes_core.fitting.averaging.average import Average
from lifetimes_core.fitting.comparison import Comparison
from lifetimes_core.fitting.fit import Fit
from lifetimes_core.fitting.modes import ModeFits
from lifetimes_core.formatting import format_level
from lifetimes_core.inference.questions import Answers
from lifetimes_core.inference.steps import KaplanMeier, StepCurve
from lifetimes_core.inference.uncertainty import Uncertainty
from lifetimes_core.plots import fit_curves, fit_overview, modes, repairs
from lifetimes_core.plots.curves import curve_label, curves_figure
from lifetimes_core.plots.fit_average import curve_of
from lifetimes_core.plots.fit_parts import Curves, TimeAxis, add_band, add_line, curves_of
from lifetimes_core.plots.fleet import events_figure, mcf_figure
from lifetimes_core.plots.groups import groups_figure
from lifetimes_core.plots.probability import paper_figure, qq_figure
from lifetimes_core.plots.process_estimators import four_estimators_figure
from lifetimes_core.plots.studies import error_figure, rank_figure, sampling_figure
from lifetimes_core.plots.style import line_style, new_figure
from lifetimes_core.plots.thinning import thinned
from lifetimes_core.plots.ttt import ttt_figure
from lifetimes_core.processes.fleet_geometric import FleetGeometricFit
from lifetimes_core.processes.fleet_power_law import FleetFit
from lifetimes_core.processes.geometric import GeometricFit
from lifetimes_core.processes.power_law import PowerLawFit
from lifetimes_core.regression.groups import GroupComparison
from lifetimes_core.regression.regress import Baselines
from lifetimes_core.regression.result import Regression
from lifetimes_core.regression.terms import Category
from lifetimes_core.samples.sample import Sample
from lifetimes_core.studies.study import Study

Charts = dict[str, Callable[..., go.Figure]]
_MOST_CURVES, _MOST_BANDS = 5, 3
_TITLES = {"survival": "Share surviving", "cdf": "Share failed", "pdf": "Density"}


@np.errstate(all="ignore")
def plot(result: Any, kind: str | None, unit: str | None) -> go.Figure:
    offered = charts(result, TimeAxis(unit))
    if kind is not None and kind not in offered:
        raise DataError(f"There is no chart {kind!r} of this result. It has {', '.join(offered)}.")
    return offered[kind or next(iter(offered))]()


@singledispatch
def charts(result: Any, axis: TimeAxis) -> Charts:
    return _of_answers({"Predicted": result}, axis)


def _over_data(sample: Sample, curves: Curves, axis: TimeAxis) -> Charts:
    return {
        "survival": partial(fit_curves.survival_figure, sample, curves, axis=axis),
        "hazard": partial(fit_curves.hazard_figure, sample, curves, axis=axis),
        "cumhazard": partial(fit_curves.cumulative_hazard_figure, sample, curves, axis=axis),
        "pdf": partial(fit_overview.density_figure, sample, curves, axis=axis),
        "cdf": partial(fit_overview.cdf_figure, sample, curves, axis=axis),
        "ttt": partial(ttt_figure, sample, curves),
        "pp": partial(fit_overview.pp_figure, sample, curves),
        "qq": partial(qq_figure, sample, curves, axis=axis),
    }


def _with_bands(drawn: Charts, source: Callable[[], Any], axis: TimeAxis) -> Charts:
    def banded(kind: str) -> go.Figure:
        return drawn[kind](bands=fit_curves.Bands(source(), axis))

    return drawn | {kind: partial(banded, kind) for kind in ("survival", "hazard")}


@charts.register
def _(result: Fit | Uncertainty, axis: TimeAxis) -> Charts:
    fit: Any = result if isinstance(result, Fit) else result.fit

    def intervals() -> Uncertainty:
        return result.usual_uncertainty if isinstance(result, Fit) else result

    paper = "lognormal" if fit.model.name == "lognormal" else "weibull"
    curves = curves_of([fit]) or {"": fit.distribution}  # A failed fit raises its reason.
    drawn = _with_bands(_over_data(fit.sample, curves, axis), intervals, axis)
    return drawn | {"probability": lambda: paper_figure(intervals(), paper, axis=axis)}


@charts.register
def _(result: Average, axis: TimeAxis) -> Charts:
    curves = {fit_curves.label_of(result): curve_of(result)}
    return _with_bands(_over_data(result.sample, curves, axis), lambda: result, axis)


@charts.register
def _(result: Comparison, axis: TimeAxis) -> Charts:
    fits = list(result.fits.values())
    if len(fits) > _MOST_CURVES:
        fits = list(filter(None, dict.fromkeys([result.recommended, *result.contenders])))
    return _over_data(result.sample, curves_of(fits[:_MOST_CURVES]), axis)


@charts.register
def _(result: KaplanMeier, axis: TimeAxis) -> Charts:
    sample, level = result.sample, fit_curves.Confidence(result.level)
    drawn = {k: v for k, v in _over_data(sample, {}, axis).items() if k not in ("pp", "qq")}
    drawn |= {k: partial(drawn[k], confidence=level) for k in ("survival", "hazard", "cumhazard")}

    def hazard() -> go.Figure:
        with suppress(DataError):  # Too few failure times to smooth, or none that are exact.
            return drawn["hazard"]()
        return _of_answers({"Data": result}, axis)["hazard"]()

    return drawn | {"hazard": hazard}


@charts.register
def _(result: GroupComparison, axis: TimeAxis) -> Charts:
    survival = partial(groups_figure, result, {name: name for name in result.curves}, axis)
    if result.cause is not None:
        return {"incidence": survival}
    return _of_answers(result.curves, axis) | {"survival": survival}


@charts.register
def _(result: Regression | Baselines, axis: TimeAxis) -> Charts:
    """A typical unit, with the first covariate at each of its levels, or across its range."""
    coding = result.predictor.coding
    term = coding.terms[0]
    values: Any = term.levels if isinstance(term, Category) else (term.low, term.typical, term.high)
    units = {
        f"{term.column} = {value if isinstance(value, str) else f'{value:g}'}": result.at(
            coding.typical | {term.column: value}
        )
        for value in values
    }
    return _of_answers(units, axis, result.at(coding.typical))


@charts.register
def _(result: ModeFits, axis: TimeAxis) -> Charts:
    return _of_answers({"System": result}, axis) | {
        "survival": partial(modes.system_figure, result, axis),
        "hazard": partial(modes.stacked_hazards_figure, result, axis),
        **({} if result.removed else {"incidence": partial(modes.incidence_figure, result, axis)}),
    }


@charts.register
def _(result: Distribution, axis: TimeAxis) -> Charts:
    if result.batch_shape:
        raise DataError("A chart shows one distribution, not an array of them.")
    each = _of_distributions({curve_label(result): result}, axis)
    return {"curves": partial(curves_figure, result), **each}


@charts.register
def _(result: GeometricFit, axis: TimeAxis) -> Charts:
    return {
        "gaps": partial(repairs.gaps_figure, result, axis.unit),
        "log_gaps": partial(repairs.log_gaps_figure, result, axis.unit),
        "cumulative": partial(repairs.cumulative_figure, {result.title: result}, axis.unit),
        "residuals": partial(repairs.residual_figure, result),
        "residual_cdf": partial(repairs.residual_cdf_figure, result),
        "estimators": partial(four_estimators_figure, result.sample, result.model, axis.unit),
        "forecast": lambda: repairs.forecast_figure(result, result.forecast(), unit=axis.unit),
        **_of_distributions({"First gap": result.distribution}, axis),
    }


@charts.register
def _(result: FleetGeometricFit, axis: TimeAxis) -> Charts:
    first_gap = _of_distributions({"First gap": result.model(**result.params)}, axis)
    return first_gap | {"events": partial(events_figure, result.fleet, axis.unit)}


@charts.register
def _(result: FleetFit | PowerLawFit, axis: TimeAxis) -> Charts:
    """The "hazard" of a Poisson process is its rate of repairs."""
    fit = result if isinstance(result, FleetFit) else result.fleet_fit
    if isinstance(result, FleetFit):
        drawn = {
            "mcf": partial(mcf_figure, result.fleet, result, axis.unit),
            "events": partial(events_figure, result.fleet, axis.unit),
        }
    else:
        times = partial(repairs.cumulative_figure, {result.title: result}, axis.unit)
        drawn = {"cumulative": times}
    first = fit.fleet.watched_from.min()
    x = first + _grid(fit.fleet.watched_to.max() - first)
    rate = {"Power law": (x, fit.rate(x))}
    return {**drawn, "hazard": partial(_figure, "repairs", rate, axis)}


@charts.register
def _(result: Study, axis: TimeAxis) -> Charts:
    design, names = result.design, [p.name for p in result.design.parameters]
    truths = {
        design.setting_label(setting): design.model(
            **{name: setting[names.index(name)] for name in design.model.parameter_names}
        )
        for setting in design.settings[:_MOST_CURVES]
    }
    return {
        "ranks": partial(rank_figure, result),
        **{f"mse_{name}": partial(error_figure, result, name) for name in names},
        **{f"bias_{name}": partial(error_figure, result, name, "bias") for name in names},
        **{f"estimates_{name}": partial(sampling_figure, result, name) for name in names},
        **_of_distributions(truths, axis),
    }


def _grid(last: float) -> Array:
    return last * np.linspace(0, 1, 121)[1:] ** 1.5


def _of_distributions(curves: Curves, axis: TimeAxis) -> Charts:
    def draw(kind: str) -> go.Figure:
        x = _grid(max(d.failure_ppf(0.99) for d in curves.values()))
        name = "sf" if kind == "survival" else kind
        lines = {label: (x, getattr(d, name)(x)) for label, d in curves.items()}
        return _figure(kind, lines, axis)

    return {kind: partial(draw, kind) for kind in ("survival", "hazard", "pdf", "cdf")}


def _of_answers(
    sources: Mapping[str, Answers], axis: TimeAxis, typical: Answers | None = None
) -> Charts:
    """Smooth curves run until nearly all of the `typical` units have failed."""

    def traced(source: Answers, kind: str) -> tuple[Array, ...]:
        if not isinstance(source, StepCurve):
            lives = (typical or source).life([0.95, *0.5 ** np.arange(1, 30)]).estimate
            x = _grid(np.max(lives, where=np.isfinite(lives), initial=0))
            return x, *getattr(source, kind)(x)
        if kind == "hazard":
            return _mean_hazards(source)
        x = np.concatenate([[0], source.steps[thinned(source.steps, most=600)], [source.last_seen]])
        return np.repeat(x, 2)[1:], *np.repeat(getattr(source, kind)(x), 2, axis=1)[:, :-1]

    def draw(kind: str) -> go.Figure:
        lines = {name: traced(source, kind) for name, source in sources.items()}
        level = next(iter(sources.values())).level
        return _figure(kind, lines, axis, level)

    return {kind: partial(draw, kind) for kind in ("survival", "hazard", "cdf")}


def _mean_hazards(curve: StepCurve) -> tuple[Array, ...]:
    """Over a few spans of age that have equally many steps. A drop to zero has no finite rate."""
    steps = curve.steps[curve.survival(curve.steps).estimate > 0]
    if not len(steps):
        return np.empty(0), np.empty(0)
    spans = np.array_split(steps, round(len(steps) ** (1 / 3) + 0.4))
    edges = np.array([curve.ages[0], *(span[-1] for span in spans)])
    # Each span ends just past its last step, which rounding must not leave out.
    width = np.minimum(np.diff(edges) * (1 + 1e-12), curve.last_seen - edges[:-1])
    survival, lower, upper = curve.survival(width, edges[:-1])
    rates = -np.log([survival, upper, lower]) / width
    return np.repeat(edges, 2)[1:-1], *np.repeat(rates, 2, axis=1)


def _figure(
    kind: str, lines: Mapping[str, tuple[Array, ...]], axis: TimeAxis, level: float = 0.95
) -> go.Figure:
    """Each line is its times and values, and perhaps the two ends of a band."""
    title = _TITLES.get(kind) or axis.per_unit(kind.capitalize())
    figure, heights = new_figure(None, axis.title, title, 400), [0.0]
    for index, (name, (x, y, *band)) in enumerate(lines.items()):
        line = line_style(index)
        if band and len(lines) <= _MOST_BANDS:
            label = None if index else f"{format_level(level)} band"
            add_band(figure, x, band[0], band[1], label, str(line["color"]))
        add_line(figure, x, y, name, line)
        # A curve that starts at infinity must not flatten the rest.
        heights += [value for value in y[len(y) // 10 :] if np.isfinite(value)]
    if kind in ("survival", "cdf"):
        return figure.update_yaxes(rangemode="tozero", tickformat="~%")
    return figure.update_yaxes(range=[0, 1.4 * max(heights)]).update_layout(showlegend=True)
