"""The gallery of hazard shapes, by shape and by model."""

import streamlit as st

import lifetimes_core as lc
from lifetimes_core.course.gallery import ABOUT_CARDS, LEAD, Card, cards_of
from lifetimes_core.course.stories import J_SHAPES, STORIES
from lifetimes_core.formatting import counted
from lifetimes_core.plots.shape_gallery import J_EXAMPLES
from lifetimes_core.plots.shape_style import shape_style
from pages.widgets.shapes.cards import model_table, show_cards
from pages.widgets.shapes.overview import show_five_shapes, show_one_shape
from pages.widgets.shared.frame import start_page
from pages.widgets.shared.url_choice import url_choice

ALL = "all"
LABELS = {name: shape_style(story.pattern).label for name, story in STORIES.items()}


def show_gallery() -> None:
    group = url_choice("shape", {ALL: "The five together", **LABELS})
    if group == ALL:
        show_five_shapes()
        return
    show_one_shape(group)
    story, cards = STORIES[group], cards_of(group)
    st.subheader(f"{counted(len(cards), 'model')} can take this shape", anchor=False)
    st.caption(f"{ABOUT_CARDS} Click it to open it in Explore.")
    if story.pattern in J_SHAPES:
        st.markdown(J_SHAPES[story.pattern])
        show_cards([Card(example, story.pattern) for example in J_EXAMPLES[story.pattern]], "j")
        st.markdown(f"All {len(cards)} models, several of which can also take that form:")
    show_cards(cards, "all")


def show_table() -> None:
    wanted = st.pills(
        "Show only the models that can take all of",
        list(LABELS),
        format_func=LABELS.__getitem__,
        selection_mode="multi",
        key="wanted_shapes",
        wrap=True,
        persist_state="session",
    )
    found, table = model_table(wanted)
    st.caption(
        f"{found} of {len(lc.MODELS)} models. Arrows open an example in Explore; in brackets, a "
        "turn is too slight or too far out to see. The shapes come from a search of each model's "
        "parameters, which can miss one that needs extreme values."
    )
    if found:
        st.html("<style>.st-key-model_table {overflow-x: auto}</style>")
        st.container(key="model_table").markdown(table)
    else:
        st.info("No model in the catalogue can take all of those shapes.")


start_page("Hazard shapes", LEAD)
by_shape, by_model = st.tabs(["By shape", "By model"], key="view", bind="query-params")
for tab, show in ((by_shape, show_gallery), (by_model, show_table)):
    if tab.open:
        with tab:
            show()
