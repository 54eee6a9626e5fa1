"""Each hazard shape's look. It keeps one colour throughout, and never only a colour."""

from typing import NamedTuple

from lifetimes_core.distributions.shapes.classifier import shape_name
from lifetimes_core.plots.style import DATA_COLOUR, PALETTE

_BLUE, _VERMILION, _GREEN, _PINK, _ORANGE, _SKY = PALETTE
# Colour, line dash and marker symbol. The rare shapes with three turns or more share the last.
_LOOKS = {
    "C": (DATA_COLOUR, "solid", "square"),
    "I": (_VERMILION, "solid", "triangle-up"),
    "D": (_BLUE, "dash", "triangle-down"),
    "DI": (_GREEN, "dashdot", "circle"),
    "ID": (_ORANGE, "dot", "diamond"),
    "DID": (_SKY, "longdash", "cross"),
    "IDI": (_PINK, "longdashdot", "x"),
}
_MANY_TURNS = ("#8E6BBF", "solid", "star")
# The selector after each arrow stops phones from drawing it as an emoji.
_ARROWS = str.maketrans({"C": "→", "I": "↗\ufe0e", "D": "↘\ufe0e"})


class ShapeStyle(NamedTuple):
    colour: str
    dash: str
    symbol: str
    # The pattern drawn in text: ↘↗ for a bathtub.
    arrows: str
    # Short enough for a legend or a button.
    title: str

    @property
    def label(self) -> str:
        return f"{self.arrows} {self.title}"


def shape_style(pattern: str) -> ShapeStyle:
    if len(pattern) < 3:
        title = shape_name(pattern)
    elif len(pattern) == 3:
        title = ", ".join("rises" if letter == "I" else "falls" for letter in pattern)
    else:
        title = "roller coaster"
    look = _LOOKS.get(pattern, _MANY_TURNS)
    return ShapeStyle(*look, pattern.translate(_ARROWS), title.capitalize())


def shape_headline(pattern: str, visible_pattern: str) -> str:
    """The shape that most units live through: '↗ Mainly increasing' if there is more to it."""
    style = shape_style(visible_pattern)
    if pattern == visible_pattern or len(visible_pattern) > 2:
        return style.label
    article = {"DI": "a ", "ID": "an "}.get(visible_pattern, "")
    return f"{style.arrows} Mainly {article}{style.title.lower()}"
