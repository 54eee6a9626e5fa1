"""The drawing board as a component, and what it is told of a sketch."""

from functools import cache
from pathlib import Path

from lifetimes_core.plots.drawing import sketch as sketches
from lifetimes_core.plots.drawing.sketch import STARTS, Sketch
from lifetimes_core.plots.live.sources import (
    CHART_SCRIPTS,
    SHARED,
    Component,
    script,
    source,
    styles,
)

OPENING = STARTS["DI"]
_HERE = Path(__file__).parent


def board_component() -> Component:
    css = styles(SHARED, "live.css") + source(_HERE, "board.css")
    js = script(_HERE, *CHART_SCRIPTS, "curves.js", "pen.js", "board.js")
    return Component("drawing_board", source(_HERE, "board.html"), css, js)


def board_data(sketch: Sketch = OPENING, link: int = 0) -> dict[str, object]:
    """The board gives up its own drawing for `sketch` whenever `link` changes."""
    return {"levels": sketch.levels, "link": link, "settings": _settings()}


@cache
def _settings() -> dict[str, object]:
    ages, hazards = sketches.AXES
    return {
        "lastAge": sketches.LAST_AGE,
        "steps": sketches.STEPS,
        "lowest": sketches.LOWEST,
        "highest": sketches.HIGHEST,
        "shake": sketches.SHAKE,
        "ageAxis": ages._asdict(),
        "hazardAxis": hazards._asdict(),
        "names": sketches.shape_names(),
        "starts": [{"pattern": name, "levels": s.levels} for name, s in STARTS.items()],
    }
