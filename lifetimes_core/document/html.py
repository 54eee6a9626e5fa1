"""Sections as one HTML file that opens offline."""

import json
from collections.abc import Iterable
from datetime import date
from functools import cache
from importlib.metadata import version

import plotly.graph_objects as go
from jinja2 import Environment, PackageLoader, StrictUndefined, Template
from plotly.offline import get_plotlyjs

from lifetimes_core.document.bars import bars_html
from lifetimes_core.document.blocks import Chart, Section
from lifetimes_core.export.cells import readable_rows
from lifetimes_core.export.save_figure import save_figure_script

_CHART_HEIGHT, _LEGEND_LINE = 360, 14


def as_html(title: str, subtitle: str, sections: Iterable[Section], dated: bool = True) -> str:
    runs = [(section.heading, section.drawn().runs()) for section in sections]
    has_charts = any(kind is Chart for _, blocks in runs for kind, _ in blocks)
    return _template().render(
        title=title,
        subtitle=subtitle,
        sections=[(heading, blocks) for heading, blocks in runs if blocks],
        plotly_js=get_plotlyjs() if has_charts else "",
        save_figure_js=save_figure_script(),
        made=f"Hazard Lab {version('hazard-lab')}" + f" on {date.today().isoformat()}" * dated,
        table_rows=readable_rows,
        bars_html=bars_html,
        chart_json=_chart_json,
    )


@cache
def _template() -> Template:
    return Environment(
        loader=PackageLoader("lifetimes_core.document", "."),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    ).get_template("report.html")


def _chart_json(original: go.Figure) -> object:
    figure = go.Figure(original)
    # Inside the app, the default template holds placeholders that only Streamlit can colour.
    figure.layout.template = "plotly_white"
    usual = _CHART_HEIGHT + _LEGEND_LINE * min(len(figure.data), 16)
    figure.layout.height = max(usual, figure.layout.height or 0)
    return json.loads(figure.to_json())
