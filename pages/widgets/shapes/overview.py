"""The five classic shapes together, and one shape's typical pictures."""

import streamlit as st

from lifetimes_core.course.gallery import five_together, one_alone
from lifetimes_core.course.stories import STORIES, ShapeStory
from lifetimes_core.plots.shape_gallery import TYPICAL
from lifetimes_core.plots.shape_style import shape_style
from lifetimes_core.samples.datasets import load_dataset
from pages.widgets.shared.charts import saved_together, show_chart
from pages.widgets.shared.links import link_to


def _link_to_data(story: ShapeStory) -> None:
    if story.dataset:
        link_to(load_dataset(story.dataset).title, "pages/datasets.py", {"dataset": story.dataset})


def show_five_shapes() -> None:
    hazards, signatures = five_together()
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
    story, (typical, signature, in_data) = STORIES[group], one_alone(group)
    left, middle, words = st.columns([3, 3, 4])
    with left:
        show_chart(typical, "typical_hazard")
    with middle:
        show_chart(signature, "ttt_signature")
    with words.container(gap="xsmall"):
        st.markdown(story.meaning)
        st.markdown(story.example)
        _link_to_data(story)
        st.markdown(in_data)
        link_to("How to read a TTT plot", "pages/learn.py", {"lesson": "ttt"})
