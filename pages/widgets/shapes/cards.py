"""The gallery's small charts, and its table of models. Both lead into Explore."""

from collections.abc import Sequence
from functools import cache
from typing import NamedTuple
from urllib.parse import urlencode

import streamlit as st

import lifetimes_core as lc
from lifetimes_core.distributions.distribution import Distribution
from lifetimes_core.distributions.shapes.atlas import shape_examples
from lifetimes_core.plots.presets import framing
from lifetimes_core.plots.shape_gallery import hazard_thumbnail
from lifetimes_core.plots.shape_style import shape_style
from pages.widgets.shapes.stories import STORIES, group_of

# Stretches each card's link over its chart, and lets a long name wrap.
_CARD_STYLE = """<style>
[class*="st-key-card_"] {position: relative}
[class*="st-key-card_"] :is(.stElementContainer, .stPageLink, a) {position: static}
[class*="st-key-card_"] a {padding: 0; background: none !important}
[class*="st-key-card_"] a::after {content: ""; position: absolute; inset: 0; z-index: 1}
[class*="st-key-card_"] a * {white-space: normal; font-size: 0.875rem; line-height: 1.3}
[class*="st-key-card_"]:is(:hover, :focus-within) a p {text-decoration: underline}
</style>"""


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
    for model in lc.MODELS.values():
        found = [
            _card(model(**example.params), pattern, example.visible)
            for pattern, example in shape_examples(model).items()
            if group_of(pattern) == group
        ]
        cards += sorted(found, key=lambda card: not card.visible)[:1]
    return tuple(cards)


@cache
def _thumbnail(card: Card) -> str:
    return hazard_thumbnail(card.distribution, card.pattern)


def show_cards(cards: Sequence[Card], key: str) -> None:
    st.html(_CARD_STYLE)
    with st.container(horizontal=True, gap="small"):
        for card in cards:
            model = card.distribution.model
            with st.container(key=f"card_{key}_{model.name}", width=150, gap="xxsmall"):
                st.image(_thumbnail(card), width=150)
                st.page_link("pages/explore.py", label=model.title, query_params=card.query)
                if not card.visible:
                    st.caption("A turn is too slight or too far out to see.")


def model_table(wanted: Sequence[str]) -> tuple[int, str]:
    """How many models can take every wanted shape, and a Markdown table of them."""
    cells = {
        group: {card.distribution.model.name: _cell(card) for card in cards_of(group)}
        for group in STORIES
    }
    rows = [
        [model.title, str(len(model.parameters)), *(cells[g].get(name, "") for g in STORIES)]
        for name, model in lc.MODELS.items()
        if all(name in cells[group] for group in wanted)
    ]
    header = ["Model", "Parameters", *(shape_style(s.pattern).title for s in STORIES.values())]
    rule = [":--", *[":-:"] * (len(header) - 1)]
    return len(rows), "\n".join(f"| {' | '.join(row)} |" for row in [header, rule, *rows])


def _cell(card: Card) -> str:
    link = f"[{shape_style(card.pattern).arrows}](explore?{urlencode(card.query)})"
    return link if card.visible else f"({link})"
