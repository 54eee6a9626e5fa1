"""Short lessons on hazard rates, each with something to move and one question."""

import streamlit as st

from pages.widgets.learn import LESSONS
from pages.widgets.learn.lesson import ask
from pages.widgets.shared.frame import start_page
from pages.widgets.shared.links import link_to
from pages.widgets.shared.url_choice import url_choice

start_page("Learn")

names = list(LESSONS)
labels = {name: f"{i} · {LESSONS[name].short_title}" for i, name in enumerate(names, start=1)}
lesson = LESSONS[url_choice("lesson", labels)]

st.markdown(f"**{lesson.title}{'' if lesson.title.endswith('?') else '.'}** {lesson.setting}")
lesson.experiment()

idea, question = st.columns(2, gap="medium")
with idea:
    st.subheader("The idea", anchor=False)
    st.markdown(lesson.idea)
with question, st.container(border=True):
    st.subheader("Check yourself", anchor=False)
    ask(lesson.question, key=f"answer_{lesson.name}")

with st.expander("The formulas"):
    for meaning, formula in lesson.formulas.items():
        st.markdown(meaning)
        st.latex(formula)

with st.container(horizontal=True, horizontal_alignment="distribute", vertical_alignment="center"):
    link_to(*lesson.onward)
    for following in names[names.index(lesson.name) + 1 :][:1]:
        st.button(
            f"Next: {LESSONS[following].title}",
            key="next_lesson",
            type="primary",
            on_click=st.session_state.update,
            kwargs={"lesson": following},
        )
