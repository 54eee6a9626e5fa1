"""One HTML file that tells a set of results, and opens with no network."""

import json
from collections.abc import Callable
from dataclasses import fields
from datetime import date
from functools import partial
from importlib.metadata import version

import plotly.graph_objects as go
from jinja2 import Environment, PackageLoader, StrictUndefined
from plotly.offline import get_plotlyjs

from lifetimes_core.engine.criteria import METHODS
from lifetimes_core.errors import DataError
from lifetimes_core.explain import wording
from lifetimes_core.export.cells import readable_rows
from lifetimes_core.export.results import Results
from lifetimes_core.formatting import format_number
from lifetimes_core.inference.goodness import TEXTBOOK_CAVEAT
from lifetimes_core.inference.uncertainty import INTERVAL_METHODS
from lifetimes_core.plots.fit_curves import Bands, group_figures, hazard_figure, survival_figure
from lifetimes_core.plots.fit_overview import overview_figures, overview_notes
from lifetimes_core.plots.fit_parts import Curves, TimeAxis, curves_of
from lifetimes_core.reading import ReadOptions
from lifetimes_core.samples.datasets import load_dataset

_MOST_CURVES = 3
_CHART_HEIGHT, _LEGEND_LINE = 360, 14


def html_report(
    results: Results, curves: Curves | None = None, axis: TimeAxis | None = None
) -> str:
    """`curves` are the models to draw beside the chosen one: by default, its closest rivals."""
    origin, comparison, fit = results.origin, results.comparison, results.fit
    axis = axis or TimeAxis(origin.unit, origin.quantity)
    if curves is None:
        leaders = curves_of(filter(None, [fit, comparison.recommended, *comparison.contenders]))
        curves = dict(list(leaders.items())[:_MOST_CURVES])
    curves = {**curves_of([fit] if fit else []), **curves}
    charts = overview_figures(comparison.sample, curves, axis=axis)
    if fit:
        bands = Bands(results.uncertainty, axis)
        for name, draw in (("survival", survival_figure), ("hazard", hazard_figure)):
            charts[name] = _or_reason(partial(draw, fit.sample, curves, axis=axis, bands=bands))
    if groups := results.groups:
        for name, figure in group_figures(comparison.sample, groups.fits, axis).items():
            charts[f"{name}_by_group"] = figure

    environment = Environment(
        loader=PackageLoader("lifetimes_core.export", "."),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    return environment.get_template("report.html").render(
        results=results,
        dataset=origin.dataset and load_dataset(origin.dataset),
        method=METHODS[results.method],
        fit_method=fit and METHODS[fit.method],
        charts={name: _for_page(chart) for name, chart in charts.items()},
        chart_notes=overview_notes(comparison.sample),
        plotly_js=get_plotlyjs(),
        made=f"Hazard Lab {version('hazard-lab')} on {date.today().isoformat()}",
        wording=wording,
        readable_rows=readable_rows,
        format_number=format_number,
        interval_methods=INTERVAL_METHODS,
        textbook_caveat=TEXTBOOK_CAVEAT,
        option_labels={option.name: option.metadata["label"] for option in fields(ReadOptions)},
    )


def _or_reason(draw: Callable[[], go.Figure]) -> go.Figure | str:
    try:
        return draw()
    except DataError as error:
        return str(error)


def _for_page(chart: go.Figure | str) -> dict[str, object] | str:
    if isinstance(chart, str):
        return chart
    # Inside the app, the default template holds placeholders that only Streamlit can colour.
    chart.layout.template = "plotly_white"
    chart.layout.height = _CHART_HEIGHT + _LEGEND_LINE * min(len(chart.data), 16)
    return json.loads(chart.to_json())
