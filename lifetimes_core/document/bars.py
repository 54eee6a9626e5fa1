"""Small bars as HTML, the same on a page and in a report."""

from html import escape

from lifetimes_core.distributions.shapes.classifier import shape_name
from lifetimes_core.document.blocks import Bars
from lifetimes_core.plots.shape_style import shape_style
from lifetimes_core.plots.style import DATA_COLOUR, translucent

_COLOURS = {shape_name(each): shape_style(each).colour for each in ("I", "D", "DI", "ID")}
_TRACK = f"height: .35rem; background: {translucent(DATA_COLOUR)}; print-color-adjust: exact"


def bars_html(bars: Bars) -> str:
    columns = "".join(
        f'<div><div style="{_TRACK}"><div style="height: 100%; width: {share:.1%}; '
        f'background: {_COLOURS.get(label, DATA_COLOUR)}"></div></div>'
        f"<b>{escape(text)}</b> {escape(label)}</div>"
        for label, share, text in bars.rows
    )
    return (
        f'<div class="bars" style="max-width: 34rem; font-size: .82rem">{escape(bars.title)}'
        '<div style="display: grid; grid-template-columns: repeat(auto-fit, minmax(3.3rem, 1fr)); '
        f'gap: .4rem; font-size: .72rem; line-height: 1.15">{columns}</div></div>'
    )
