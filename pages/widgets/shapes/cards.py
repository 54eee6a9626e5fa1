"""The gallery's small charts, and its table of models. Both lead into Explore."""

from collections.abc import Sequence
from urllib.parse import urlencode

import streamlit as st

import lifetimes_core as lc
from lifetimes_core.course.gallery import UNSEEN_TURN, Card, cards_of, thumbnail
from lifetimes_core.course.stories import STORIES
from lifetimes_core.plots.shape_style import shape_style

# Stretches each card's link over its chart, and lets a long name wrap.
_CARD_STYLE = """<style>
[class*="st-key-card_"] {position: relative}
[class*="st-key-card_"] :is(.stElementContainer, .stPageLink, a) {position: static}
[class*="st-key-card_"] a {padding: 0; background: none !important}
[class*="st-key-card_"] a::after {content: ""; position: absolute; inset: 0; z-index: 1}
[class*="st-key-card_"] a * {white-space: normal; font-size: 0.875rem; line-height: 1.3}
[class*="st-key-card_"]:is(:hover, :focus-within) a p {text-decoration: underline}
</style>"""


def show_cards(cards: Sequence[Card], key: str) -> None:
    st.html(_CARD_STYLE)
    with st.container(horizontal=True, gap="small"):
        for card in cards:
            model = card.distribution.model
            with st.container(key=f"card_{key}_{model.name}", width=150, gap="xxsmall"):
                st.image(thumbnail(card), width=150)
                st.page_link("pages/explore.py", label=model.title, query_params=card.query)
                if not card.visible:
                    st.caption(UNSEEN_TURN)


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
