"""The look that all figures share."""

from html import escape

import plotly.graph_objects as go

from lifetimes_core.formatting import UNKNOWN_UNIT

# Okabe and Ito's colour-blind-safe set, without the yellow and black that vanish on one theme.
PALETTE = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9")
DASHES = ("solid", "dash", "dot", "dashdot", "longdash")
DATA_COLOUR = "#8A8F98"


def line_style(index: int, width: float = 2.5) -> dict[str, object]:
    """The `index`-th line of a chart. Dashes vary too, so that colour is never the only cue."""
    return {
        "color": PALETTE[index % len(PALETTE)],
        "dash": DASHES[index % len(DASHES)],
        "width": width,
    }


def translucent(colour: str, opacity: float = 0.18) -> str:
    red, green, blue = bytes.fromhex(colour.removeprefix("#"))
    return f"rgba({red},{green},{blue},{opacity})"


def plain_text(text: str) -> str:
    """Users' text, made safe from the HTML, MathJax and hover templates that Plotly renders."""
    return escape(text, quote=False).replace("$", "&#36;").replace("%{", "%&#123;")


def time_title(unit: str | None, what: str = "Time") -> str:
    return f"{what} ({plain_text(unit)})" if unit and unit != UNKNOWN_UNIT else what


def new_figure(title: str | None, x_title: str, y_title: str, height: int = 340) -> go.Figure:
    """An empty chart, with its legend underneath where it cannot cover the data."""
    # Plain numbers from 0.00001 to 9,999,999, and powers of ten beyond.
    numbers = {"exponentformat": "power", "minexponent": 6, "separatethousands": True}
    axis = {"automargin": True, "zeroline": False, **numbers}
    return go.Figure(
        layout={
            "title": {"text": title or "", "font": {"size": 15}},
            "height": height,
            "margin": {"l": 10, "r": 10, "t": 40 if title else 16, "b": 10},
            "xaxis": {"title": {"text": x_title}, **axis},
            "yaxis": {"title": {"text": y_title}, **axis},
            "legend": {"orientation": "h", "yref": "container", "y": 0, "yanchor": "bottom"},
        }
    )
