"""What the gallery of shapes shows, on the app's page and in the static site."""

from functools import cache
from typing import NamedTuple

import plotly.graph_objects as go

from lifetimes_core.course.stories import STORIES, group_of
from lifetimes_core.distributions.catalogue import MODELS
from lifetimes_core.distributions.distribution import Distribution
from lifetimes_core.distributions.shapes.atlas import shape_examples
from lifetimes_core.plots.presets import framing
from lifetimes_core.plots.shape_gallery import (
    TYPICAL,
    five_shapes_figure,
    hazard_figure,
    hazard_thumbnail,
    signatures_figure,
)
from lifetimes_core.samples.ttt_reading import ttt_signature

LEAD = (
    "The **hazard** is the rate of failure among units that have lasted so far. Its shape says how "
    "they fail, and so which models are worth trying."
)
ABOUT_CARDS = (
    "Each chart is one example: hazard against age, over 99% of the failures, with slight turns "
    "magnified."
)
UNSEEN_TURN = "A turn is too slight or too far out to see."
_TOGETHER_HEIGHT, _ALONE_HEIGHT = 350, 270


class Card(NamedTuple):
    distribution: Distribution
    pattern: str
    visible: bool = True
    # The options of a link to axes that show a slight turn.
    framed_by: tuple[tuple[str, str], ...] = ()

    @property
    def query(self) -> dict[str, str]:
        values = {name: f"{value:.12g}" for name, value in self.distribution.params.items()}
        return {"model": self.distribution.model.name, **values, **dict(self.framed_by)}


def _card(d: Distribution, pattern: str, visible: bool) -> Card:
    # Only a turn can be too slight for the usual axes.
    close_up, log_time = (len(pattern) > 1 and framing(d)) or (False, False)
    options = (("zoom", "turns"),) * close_up + (("log", "time"),) * log_time
    return Card(d, pattern, visible, options)


@cache
def cards_of(group: str) -> tuple[Card, ...]:
    """Each model's clearest example in one group of shapes."""
    cards = []
    for model in MODELS.values():
        found = [
            _card(model(**example.params), pattern, example.visible)
            for pattern, example in shape_examples(model).items()
            if group_of(pattern) == group
        ]
        cards += sorted(found, key=lambda card: not card.visible)[:1]
    return tuple(cards)


@cache
def thumbnail(card: Card) -> str:
    return hazard_thumbnail(card.distribution, card.pattern)


@cache
def five_together() -> tuple[go.Figure, go.Figure]:
    title = "The same five on a TTT plot"
    signatures = signatures_figure(TYPICAL.values(), title, _TOGETHER_HEIGHT)
    return five_shapes_figure(_TOGETHER_HEIGHT), signatures.update_layout(showlegend=False)


@cache
def one_alone(group: str) -> tuple[go.Figure, go.Figure, str]:
    """A typical hazard, its TTT curve, and how that curve looks in words."""
    plain = (card.distribution for card in cards_of(group) if card.visible)
    typical = TYPICAL.get(STORIES[group].pattern) or next(plain)
    signature = signatures_figure([typical], "Its TTT signature", _ALONE_HEIGHT)
    bends = ttt_signature(typical.hazard_shape().pattern)
    return (
        hazard_figure(typical, "A typical hazard", _ALONE_HEIGHT),
        signature.update_layout(showlegend=False),
        f"**In data.** The total time on test (TTT) plot of the lifetimes {bends}.",
    )
