"""The five classic shapes together, and one shape's typical pictures."""

import plotly.graph_objects as go
import streamlit as st

from lifetimes_core.plots.shape_gallery import (
    TYPICAL,
    five_shapes_figure,
    hazard_figure,
    signatures_figure,
)
from lifetimes_core.plots.shape_style import shape_style
from lifetimes_core.samples.datasets import load_dataset
from lifetimes_core.samples.ttt_reading import ttt_signature
from pages.widgets.shapes.cards import cards_of
from pages.widgets.shapes.stories import STORIES, ShapeStory
from pages.widgets.shared.charts import saved_together, show_chart
from pages.widgets.shared.links import link_to

_TOGETHER_HEIGHT, _ALONE_HEIGHT = 350, 270


@st.cache_resource(show_spinner=False)
def _together() -> tuple[go.Figure, go.Figure]:
    signatures = signatures_figure(
        TYPICAL.values(), "The same five on a TTT plot", _TOGETHER_HEIGHT
    )
    return five_shapes_figure(_TOGETHER_HEIGHT), signatures.update_layout(showlegend=False)


@st.cache_resource(show_spinner=False)
def _alone(group: str) -> tuple[go.Figure, go.Figure, str]:
    plain = (card.distribution for card in cards_of(group) if card.visible)
    typical = TYPICAL.get(STORIES[group].pattern) or next(plain)
    signature = signatures_figure([typical], "Its TTT signature", _ALONE_HEIGHT)
    return (
        hazard_figure(typical, "A typical hazard", _ALONE_HEIGHT),
        signature.update_layout(showlegend=False),
        ttt_signature(typical.hazard_shape().pattern),
    )


def _link_to_data(story: ShapeStory) -> None:
    if story.dataset:
        link_to(load_dataset(story.dataset).title, "pages/datasets.py", {"dataset": story.dataset})


def show_five_shapes() -> None:
    hazards, signatures = _together()
    with saved_together("five_shapes"):
        left, right = st.columns([3, 2])
        with left:
            show_chart(hazards, "five_hazards", save=False)
        with right:
            show_chart(signatures, "five_signatures", save=False)
    classic = [story for story in STORIES.values() if story.pattern in TYPICAL]
    st.html("<style>.st-key-five_stories a * {white-space: normal; line-height: 1.3}</style>")
    columns = st.container(key="five_stories").columns(len(classic))
    for column, story in zip(columns, classic, strict=True):
        with column.container(gap="xxsmall"):
            st.markdown(f"**{shape_style(story.pattern).label}**  \n:small[{story.meaning}]")
            _link_to_data(story)


def show_one_shape(group: str) -> None:
    story, (typical, signature, bends) = STORIES[group], _alone(group)
    left, middle, words = st.columns([3, 3, 4])
    with left:
        show_chart(typical, "typical_hazard")
    with middle:
        show_chart(signature, "ttt_signature")
    with words.container(gap="xsmall"):
        st.markdown(story.meaning)
        st.markdown(f"**{'A real case' if story.dataset else 'How it could arise'}.** {story.case}")
        _link_to_data(story)
        st.markdown(f"**In data.** The total time on test (TTT) plot of the lifetimes {bends}.")
        link_to("How to read a TTT plot", "pages/learn.py", {"lesson": "ttt"})
