"""Short lessons on hazard rates, each with something to move, a question and an exercise."""

import streamlit as st

from lifetimes_core.course.lessons import FOLLOWING, LABELS, LESSONS
from pages.widgets.learn.download import show_course_download
from pages.widgets.learn.homework import show_homework
from pages.widgets.learn.lesson import ask, show_experiment, show_practice
from pages.widgets.shared.frame import start_page
from pages.widgets.shared.links import link_to
from pages.widgets.shared.projector import corner, projector_control, projector_toggle
from pages.widgets.shared.url_choice import linked_choice, url_choice

# It runs again whenever its text changes. Next is at the foot of the page.
TO_TOP = '<script data-for="%s">document.querySelector(".stMain").scrollTo(0, 0)</script>'

start_page("Learn")
switch = projector_control()
with corner():
    projected = projector_toggle(switch)
if projected:
    titles = {name: f"{i} · {LESSONS[name].title}" for i, name in enumerate(LESSONS, start=1)}
    name = linked_choice("lesson", LESSONS, next(iter(LESSONS)), "lesson")(
        st.selectbox,
        "Lesson",
        titles,
        format_func=titles.get,
        label_visibility="collapsed",
        width=640,
    )
    show_experiment(LESSONS[name], projected)
    st.stop()

lesson = LESSONS[url_choice("lesson", LABELS)]
st.html(TO_TOP % lesson.name, unsafe_allow_javascript=True)
st.markdown(f"**{lesson.title}{'' if lesson.title.endswith('?') else '.'}** {lesson.setting}")
with st.container():
    show_experiment(lesson, projected)
    if lesson.caption:
        st.caption(lesson.caption)

idea, question = st.columns(2, gap="medium")
with idea:
    st.subheader("The idea", anchor=False)
    st.markdown(lesson.idea)
with question, st.container(border=True):
    st.subheader("Check yourself", anchor=False)
    ask(lesson.question, key=f"answer_{lesson.name}")

with st.container(border=True):
    st.subheader("Practice", anchor=False)
    show_practice(lesson.name)

with st.expander("The formulas"):
    for meaning, formula in lesson.formulas.items():
        st.markdown(meaning)
        st.latex(formula)

with st.container(horizontal=True, horizontal_alignment="distribute", vertical_alignment="center"):
    label, page, query = lesson.onward
    link_to(label, f"pages/{page}.py", query)
    if following := FOLLOWING.get(lesson.name):
        st.button(
            f"Next: {following.title}",
            key="next_lesson",
            type="primary",
            on_click=st.session_state.update,
            kwargs={"lesson": following.name},
        )

with st.expander("For lecturers: download the course, or set homework"):
    course, homework = st.columns([2, 3], gap="large")
    with course:
        st.subheader("The course as a site", anchor=False)
        show_course_download()
    with homework:
        st.subheader("Homework", anchor=False)
        show_homework()
