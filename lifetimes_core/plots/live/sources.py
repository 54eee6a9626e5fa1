"""The scripts and styles of components, joined so that they can share these."""

from functools import cache
from pathlib import Path
from typing import NamedTuple

SHARED = Path(__file__).parent
# What a component needs in order to draw live charts and sliders, with styles from live.css.
CHART_SCRIPTS = tuple(str(SHARED / name) for name in ("chart.js", "picture.js", "controls.js"))


class Component(NamedTuple):
    """For the app and the static site alike. `js` is a module that exports `mount` by default."""

    name: str
    html: str
    css: str
    js: str


@cache
def source(folder: Path, *names: str) -> str:
    return "\n".join((folder / name).read_text("utf-8") for name in names)


def script(folder: Path, *names: str) -> str:
    """One module: the helpers for elements and axes, and then these files."""
    return f"{source(SHARED, 'axes.js')}\n{source(folder, *names)}"


def styles(folder: Path, *names: str) -> str:
    """The look that every component has, under the class "themed", and then these files."""
    return f"{source(SHARED, 'theme.css')}\n{source(folder, *names)}"


def scene_component() -> Component:
    html, js = '<div class="live themed"></div>\n', script(SHARED, *CHART_SCRIPTS, "scene.js")
    return Component("live_scene", html, styles(SHARED, "live.css"), js)
