"""The shell of every report: sections of text, tables and charts in one offline HTML file."""

import json
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from datetime import date
from importlib.metadata import version
from itertools import groupby
from typing import TypeAlias

import pandas as pd
import plotly.graph_objects as go
from jinja2 import Environment, PackageLoader, StrictUndefined
from plotly.offline import get_plotlyjs

from lifetimes_core.errors import DataError
from lifetimes_core.export.cells import readable_rows
from lifetimes_core.export.save_figure import save_figure_script

_CHART_HEIGHT, _LEGEND_LINE = 360, 14


@dataclass(frozen=True)
class Aside:
    """Small print."""

    text: str


@dataclass(frozen=True)
class Caution:
    text: str


@dataclass(frozen=True)
class Card:
    """Cards that follow one another stand in a row."""

    title: str
    value: str = ""
    detail: str = ""
    warnings: Sequence[str] = ()


@dataclass(frozen=True)
class Chart:
    """Charts that follow one another stand two abreast, unless `wide`.

    `figure` may be a sentence on why there is none. `name` names the file that it saves as.
    """

    name: str
    figure: go.Figure | str
    caption: str = ""
    wide: bool = False


# A string is a paragraph. All text is plain, and is escaped here.
Block: TypeAlias = str | Aside | Caution | Card | Chart | pd.DataFrame


@dataclass(frozen=True)
class Section:
    """None and empty text among the `blocks` are left out, and so is a section of nothing else."""

    heading: str
    blocks: Sequence[Block | None]


def figure_or_reason(draw: Callable[[], go.Figure]) -> go.Figure | str:
    try:
        return draw()
    except DataError as error:
        return str(error)


def html_document(title: str, subtitle: str, sections: Iterable[Section | None]) -> str:
    environment = Environment(
        loader=PackageLoader("lifetimes_core.export", "."),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    runs = [(section.heading, _runs(section.blocks)) for section in sections if section]
    return environment.get_template("document.html").render(
        title=title,
        subtitle=subtitle,
        sections=[(heading, blocks) for heading, blocks in runs if blocks],
        plotly_js=get_plotlyjs(),
        save_figure_js=save_figure_script(),
        made=f"Hazard Lab {version('hazard-lab')} on {date.today().isoformat()}",
        table_rows=_table_rows,
        chart_json=_chart_json,
    )


def _runs(blocks: Iterable[Block | None]) -> list[tuple[str, list[Block]]]:
    """Blocks of one kind that follow one another, under the kind's name."""
    kept = [b for b in blocks if b is not None and not _is_blank(b)]
    return [(kind, list(run)) for kind, run in groupby(kept, _kind)]


def _is_blank(block: Block) -> bool:
    if isinstance(block, Aside | Caution):
        return not block.text
    return isinstance(block, str) and not block


def _kind(block: Block) -> str:
    return "str" if isinstance(block, str) else type(block).__name__


def _table_rows(table: pd.DataFrame) -> tuple[list[str], list[list[str]], list[bool]]:
    # An index without a name holds identifiers, which are not for readers.
    return readable_rows(table if any(table.index.names) else table.reset_index(drop=True))


def _chart_json(chart: Chart) -> object:
    figure = go.Figure(chart.figure)
    # Inside the app, the default template holds placeholders that only Streamlit can colour.
    figure.layout.template = "plotly_white"
    usual = _CHART_HEIGHT + _LEGEND_LINE * min(len(figure.data), 16)
    figure.layout.height = max(usual, figure.layout.height or 0)
    return json.loads(figure.to_json())
